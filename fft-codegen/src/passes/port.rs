//! Where the inputs or outputs of a pass lie in memory.

use super::affine::Affine;
use super::end::End;
use crate::program::{Buffer, Format};
use std::ops::Range;
use std::rc::Rc;

/// The addresses of some of a codelet's inputs or outputs, its *points*, in every iteration of a pass.
#[derive(Clone, Debug, PartialEq)]
pub struct Port {
    pub region: Region,
    /// The address of each point, in scalars.
    pub address: Affine,
    /// Present if a table holds a further offset for each point, as it does for Rader's permutation.
    pub lookup: Option<Lookup>,
    /// Present if the port is on a caller's array to which something is done.
    pub end: Option<Rc<End>>,
    /// Present if the next pass reads only these addresses, so that vectors without any of them need not be stored.
    pub wanted: Option<Vec<Range<isize>>>,
    pub handoff: Option<Handoff>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Lookup {
    pub offsets: Rc<[isize]>,
    /// Which of the offsets each point takes.
    pub index: Affine,
}

/// A buffer, and how numbers lie in it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Region {
    pub buffer: Buffer,
    pub format: Format,
    /// For the split format, the buffer of the imaginary parts, and what they add to the addresses of the real parts.
    pub imaginary: Option<(Buffer, isize)>,
}

/// Names the data that one pass writes only for the next to read. Those two passes may agree on any format for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Handoff(pub usize);

impl Region {
    pub fn interleaved(buffer: Buffer) -> Self {
        Self { buffer, format: Format::Interleaved, imaginary: None }
    }

    pub fn real(buffer: Buffer) -> Self {
        Self { buffer, format: Format::Real, imaginary: None }
    }

    pub fn split(buffer: Buffer, imaginary: (Buffer, isize)) -> Self {
        Self { buffer, format: Format::Split, imaginary: Some(imaginary) }
    }

    /// The reals of `buffer` taken as complex numbers, each of which has its imaginary part `distance` after its real one.
    pub fn pairs(buffer: Buffer, distance: isize) -> Self {
        if distance == 1 { Self::interleaved(buffer) } else { Self::split(buffer, (buffer, distance)) }
    }
}

impl Port {
    /// The port's end, if its addresses are not those of the caller's array.
    pub fn translating_end(&self) -> Option<&Rc<End>> {
        self.end.as_ref().filter(|end| !end.is_dense())
    }

    /// What says where neighbouring iterations lie: the position in the table if there is one, and otherwise the address.
    pub fn position(&self) -> &Affine {
        self.lookup.as_ref().map_or(&self.address, |lookup| &lookup.index)
    }

    /// The addresses at which the port begins or ceases to move data.
    pub fn bounds(&self) -> Vec<isize> {
        let mut bounds: Vec<isize> = self.wanted.iter().flatten().flat_map(|range| [range.start, range.end]).collect();
        if let Some(end) = &self.end {
            bounds.extend([end.kept.start, end.kept.end].into_iter().filter(|bound| bound % end.len != 0));
        }
        bounds
    }

    /// Adds `offset` to every address.
    pub fn shift(&mut self, offset: isize) {
        self.address.shift(offset);
        self.wanted.iter_mut().flatten().for_each(|range| *range = range.start + offset..range.end + offset);
    }
}
