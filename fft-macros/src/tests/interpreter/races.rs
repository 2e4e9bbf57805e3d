//! Finds addresses that two iterations of a parallel loop share, although one of them writes there.

use fft_codegen::program::Buffer;
use std::cell::RefCell;
use std::collections::HashMap;

/// What the iterations of one parallel loop have touched so far.
#[derive(Default)]
pub struct Races {
    iteration: usize,
    uses: RefCell<HashMap<(Buffer, isize), Use>>,
}

struct Use {
    first_iteration: usize,
    is_shared: bool,
    is_written: bool,
}

impl Races {
    pub fn begin_iteration(&mut self) {
        self.iteration += 1;
    }

    pub fn touch(&self, buffer: Buffer, offset: isize, writes: bool) {
        // Each thread has its own local buffer.
        if buffer == Buffer::Local {
            return;
        }
        let (mut uses, unused) =
            (self.uses.borrow_mut(), Use { first_iteration: self.iteration, is_shared: false, is_written: false });
        let known = uses.entry((buffer, offset)).or_insert(unused);
        known.is_shared |= known.first_iteration != self.iteration;
        known.is_written |= writes;
        assert!(!(known.is_shared && known.is_written), "two threads race for {buffer:?}[{offset}]");
    }
}
