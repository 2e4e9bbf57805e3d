//! What all formulas of one program share while they are lowered: the machine, and the scratch that they have taken.

use super::buffers::Scratch;
use super::pass::{Loop, Role};
use super::port::{Handoff, Region};
use super::view::{Room, View};
use crate::machine::Machine;
use crate::math::C64;
use crate::program::Buffer;
use crate::request::Refusal;
use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::rc::Rc;

/// A table would be longer than is reasonable to compile.
#[derive(Debug)]
pub struct TooLarge;

impl From<TooLarge> for Refusal {
    fn from(_: TooLarge) -> Self {
        let message = "at this length, these options need larger tables than is reasonable to compile; \
         use `algo = auto`, or `Plan`";
        Self { option: "algo", message: message.into() }
    }
}

/// What an algorithm and a kernel's options ask of the lowering, beyond the formula.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Policy {
    pub scratch: Scratch,
    /// A block of fewer elements than this has no loop to vectorize, so each pass then takes all blocks together.
    pub min_block: usize,
    /// Passes over at most this many elements hand their data on in registers.
    pub fused_up_to: usize,
    /// Whether threads will share each pass.
    pub shares_passes: bool,
    /// Whether a bridge may become a part of the pass beside it, which takes more code.
    pub folds_bridges: bool,
    /// Passes over at most this many elements hand their data on in a temporary, even if the caller's array has room for it.
    /// That is faster where the array is not aligned.
    pub aligned_up_to: usize,
}

/// The diagonals of Rader's and Bluestein's algorithms, by the length of the DFT and that of its convolution.
///
/// They are slow to compute, so all variants of a kernel share them.
pub type Spectra = RefCell<HashMap<(usize, usize), Rc<[C64]>>>;

/// An amount of each kind of scratch, in scalars.
#[derive(Clone, Copy, Debug, Default)]
pub struct ScratchUse {
    /// The amount of `Buffer::Scratch`.
    pub shared: usize,
    /// The amount of `Buffer::Local`, which each thread has for itself.
    pub local: usize,
}

pub struct Lowering<'a> {
    pub machine: Machine,
    pub(super) spectra: &'a Spectra,
    most_used: Cell<ScratchUse>,
    /// The number of handoffs that have been named.
    handoffs: Cell<usize>,
}

/// The surroundings of a formula: the loops around it, and the scratch that is in use there.
#[derive(Clone, Default)]
pub struct Scope {
    /// The counts of the loops, outermost first.
    pub outer: Vec<usize>,
    taken: ScratchUse,
}

impl Scope {
    /// The scope inside one more loop. A loop of one iteration is left out.
    pub fn inside_loop(&self, count: usize) -> Self {
        Self { outer: self.outer.iter().copied().chain((count > 1).then_some(count)).collect(), taken: self.taken }
    }

    pub(super) fn shared_loops(&self) -> Vec<Loop> {
        self.outer.iter().map(|&count| Loop { count, role: Role::Shared }).collect()
    }
}

impl<'a> Lowering<'a> {
    pub fn new(machine: Machine, spectra: &'a Spectra) -> Self {
        Self { machine, spectra, most_used: Cell::default(), handoffs: Cell::default() }
    }

    /// A lowering for passes that are only priced and then thrown away, whose scratch must not count.
    pub fn trial(&self) -> Self {
        Self::new(self.machine, self.spectra)
    }

    /// The most scratch that has been in use at once.
    pub fn most_used(&self) -> ScratchUse {
        self.most_used.get()
    }

    /// Sets aside room for `size` complex numbers, for as long as `scope` or a copy of it is used.
    pub fn temporary(&self, scope: &mut Scope, size: usize) -> View {
        self.reserve(scope, size, !scope.outer.is_empty())
    }

    /// A temporary inside a loop must be `local`, because threads may share the loop's iterations.
    pub(super) fn reserve(&self, scope: &mut Scope, size: usize, local: bool) -> View {
        let (buffer, taken) =
            if local { (Buffer::Local, &mut scope.taken.local) } else { (Buffer::Scratch, &mut scope.taken.shared) };
        let offset = taken.next_multiple_of(2 * self.machine.line());
        *taken = offset + 2 * size;
        let most = self.most_used();
        self.most_used
            .set(ScratchUse { shared: most.shared.max(scope.taken.shared), local: most.local.max(scope.taken.local) });
        let view = View::new(Region::interleaved(buffer), offset as isize, &[(size, 2)]);
        View { outer: vec![0; scope.outer.len()], ..view.with_room(Room::Same) }
    }

    pub(super) fn new_handoff(&self) -> Handoff {
        Handoff(self.handoffs.replace(self.handoffs.get() + 1))
    }
}
