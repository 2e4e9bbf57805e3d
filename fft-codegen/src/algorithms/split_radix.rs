//! The split-radix algorithm: F(n) from F(n/2) of the even samples and two F(n/4) of the odd ones.
//!
//! It works in place, on all blocks of one length before the next longer ones. For n = 32 it transforms blocks 2 and 3
//! of length 4, then blocks 0, 2 and 3 of length 8, then combines block 0 of length 16, and at last the whole array.

use super::context::Context;
use super::lengths::require;
use super::scrambled::Scrambled;
use crate::formula::{Codelet, Formula, f, i, in_sequence, kron, r};
use crate::request::Refusal;

/// Blocks of this length, and of half of it, are one split-radix codelet.
const LEAF: usize = 8;

/// The length has a limit because the index tables grow with it.
const MAX_LENGTH: usize = 1 << 20;

pub fn fits(n: usize) -> Result<(), String> {
    require(n.is_power_of_two() && n <= MAX_LENGTH, format!("a power of two up to {MAX_LENGTH}"))
}

pub fn natural(n: usize, context: &Context) -> Result<Formula, Refusal> {
    let levels = levels(n, context)?;
    Ok(if n <= LEAF { f(n) } else { levels * kron([r(n, 2), f(1)]) })
}

pub fn scrambled(n: usize, context: &Context) -> Result<Scrambled, Refusal> {
    Ok(Scrambled { formula: levels(n, context)?.transposed(), permutation: r(n, 2) })
}

/// The transform of an input in bit-reversed order.
fn levels(n: usize, context: &Context) -> Result<Formula, Refusal> {
    context.without_radix("split_radix", "it mixes 2 and 4 at every level")?;
    let mut levels = Vec::new();
    for (level, chosen) in blocks_by_level(n).into_iter().enumerate().rev() {
        if !chosen.is_empty() {
            levels.push(Formula::Blocks { size: n, chosen: chosen.into(), body: Box::new(block_formula(n >> level)) });
        }
    }
    Ok(in_sequence(levels))
}

/// For each level, the ascending indices of the blocks of length n / 2^level that the recursion visits.
fn blocks_by_level(n: usize) -> Vec<Vec<usize>> {
    let mut blocks: Vec<Vec<usize>> = vec![vec![]; n.ilog2() as usize + 1];
    blocks[0].push(0);
    for level in 0..blocks.len() {
        blocks[level].sort_unstable();
        if n >> level > LEAF {
            // A block consists of one block of half its length and two of a quarter.
            for block in blocks[level].clone() {
                blocks[level + 1].push(2 * block);
                blocks[level + 2].extend([4 * block + 2, 4 * block + 3]);
            }
        }
    }
    blocks
}

/// The work on one block of `size`: a whole DFT for a leaf, or else the butterflies that combine its three parts.
fn block_formula(size: usize) -> Formula {
    if size <= LEAF {
        return f(size) * r(size, 2);
    }
    kron([Formula::Codelet(Codelet::SplitButterfly { transposed: false }), i(size / 4)]) * Formula::SplitTwiddle(size)
}
