//! The result of choosing an algorithm.

use super::context::Context;
use crate::formula::{Formula, i, kron, product};
use crate::passes::{Policy, Scratch};

/// A formula for F(n) ⊗ I(inner), and how to lower it.
#[derive(Clone)]
pub struct Design {
    pub name: &'static str,
    pub formula: Formula,
    pub policy: Policy,
    /// The rows of a batch that go through the registers together.
    pub together: usize,
}

impl Design {
    /// The design that applies the DFT `formula` to each of the context's columns.
    pub(super) fn new(name: &'static str, formula: Formula, scratch: Scratch, context: &Context) -> Self {
        let policy = Policy { scratch, min_block: context.machine.lanes.pow(2).max(16), ..Policy::default() };
        Self { name, formula: kron([formula, i(context.inner)]), policy, together: 1 }
    }

    /// The formula for a batch, I(`rows`) ⊗ `formula`, written so that each pass works on `together` rows at a time.
    pub fn batched(&self, rows: usize) -> Formula {
        let factors = self.formula.clone().into_factors().into_iter().map(|factor| kron([i(self.together), factor]));
        kron([i(rows / self.together), product(factors)])
    }
}
