//! Finds addresses that two iterations of a parallel loop share, although one of them writes there.

use fft_codegen::program::Buffer;
use std::cell::RefCell;

/// What the iterations of one parallel loop have touched so far.
#[derive(Default)]
pub struct Races {
    iteration: usize,
    /// The input, the output and the scratch each have a list, which is indexed by a scalar's offset and grows on demand.
    uses: RefCell<[Vec<Option<Use>>; 3]>,
}

#[derive(Clone)]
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
        let uses = &mut self.uses.borrow_mut()[buffer as usize];
        let at = usize::try_from(offset).expect("no access lies before its buffer");
        if at >= uses.len() {
            uses.resize(at + 1, None);
        }
        let known =
            uses[at].get_or_insert(Use { first_iteration: self.iteration, is_shared: false, is_written: false });
        known.is_shared |= known.first_iteration != self.iteration;
        known.is_written |= writes;
        assert!(!(known.is_shared && known.is_written), "two threads race for {buffer:?}[{offset}]");
    }
}
