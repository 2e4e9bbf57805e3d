//! The circumstances of a transform, which an algorithm takes into account.

use crate::machine::Machine;
use crate::passes::Scratch;
use crate::request::{Radix, Refusal, refuse};

/// The usual limit on the radices that the search tries. Longer codelets are slow to build.
pub const LONGEST_RADIX: usize = 32;

/// What an algorithm may take into account.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub machine: Machine,
    pub radix: &'a Radix,
    /// The transform runs as I(`outer`) ⊗ F ⊗ I(`inner`), so `outer` counts the blocks that are transformed separately.
    pub outer: usize,
    /// The number of adjacent columns that are transformed side by side.
    pub inner: usize,
    /// How many of the `outer` transforms follow each other, and so may go through the registers together.
    pub rows: usize,
    /// The longest array whose passes are fused into one block, as in `Policy`.
    pub fused_up_to: usize,
    pub threads: usize,
    pub scratch: Scratch,
    /// Whether the result overwrites the input.
    pub in_place: bool,
    pub butterflies: Butterflies,
    /// The longest radix that `auto` considers. Primes, and whole transforms on one lane, may be longer.
    pub longest_radix: usize,
}

/// Which radices to take where the user names none.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Butterflies {
    /// The radices that the cost model prices lowest.
    Fastest,
    /// Radix 4 and primes, which need the least code and the fewest registers.
    Shortest,
}

impl Context<'static> {
    /// The context of a single transform for which the user has given no options.
    pub fn alone(machine: Machine) -> Self {
        Self {
            machine,
            radix: &Radix::Auto,
            outer: 1,
            inner: 1,
            rows: 1,
            fused_up_to: machine.resident(),
            threads: 1,
            scratch: Scratch::Free,
            in_place: false,
            butterflies: Butterflies::Fastest,
            longest_radix: LONGEST_RADIX,
        }
    }
}

impl Context<'_> {
    /// Whether a transform of length `n` stays in vector registers.
    pub fn is_short(&self, n: usize) -> bool {
        self.machine.lanes > 1 && n * self.inner <= self.machine.resident()
    }

    /// The context of a transform inside an algorithm, which runs on `inner` columns side by side.
    pub(super) fn within(&self, inner: usize) -> Context<'static> {
        Context { radix: &Radix::Auto, outer: 1, inner, rows: 1, scratch: Scratch::Free, ..*self }
    }

    /// Refuses the option `radix` for the algorithm `name`. `instead` tells the user what decides the radices.
    pub(super) fn without_radix(&self, name: &str, instead: &str) -> Result<(), Refusal> {
        if *self.radix == Radix::Auto {
            Ok(())
        } else {
            refuse("radix", format!("`{name}` has no choice of radix: {instead}; remove `radix`"))
        }
    }
}
