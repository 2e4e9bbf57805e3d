//! The functions of a kernel.

use super::operations::{Block, Op};
use super::scaling::{Narrowing, Precision};

/// A function: a loop nest around one block.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Routine {
    pub cursors: Vec<Cursor>,
    /// The loops around the block, outermost first.
    pub loops: Vec<Sweep>,
    /// Whether each iteration of the innermost loop stores only after the next has loaded.
    pub deferred: bool,
    /// Whether LLVM must be kept from unrolling the loops.
    pub stays_rolled: bool,
    /// How many bits the sums have, if the routine is in fixed point.
    pub precision: Precision,
    pub block: Block,
}

impl Routine {
    /// A routine without loops.
    pub fn straight(cursors: Vec<Cursor>, block: Block) -> Self {
        Self { cursors, loops: vec![], deferred: false, stays_rolled: false, precision: Precision::Wide, block }
    }

    pub fn uses_exponent(&self) -> bool {
        self.block.iter().any(|node| matches!(node.op, Op::Narrow { narrowing: Narrowing::Block(_), .. }))
    }
}

/// What a cursor points to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Cursor {
    Data,
    Weights,
    /// A caller's array that may lack the padding or the unwanted bins, so that the cursor may point outside it. If it
    /// `converts`, it holds samples of the option `input`, and otherwise scalars.
    End {
        converts: bool,
    },
    /// A table of offsets, which have 32 bits if they are `wide`, and otherwise 16.
    Offsets {
        wide: bool,
    },
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Sweep {
    pub count: usize,
    /// What an iteration adds to each cursor.
    pub steps: Vec<isize>,
}
