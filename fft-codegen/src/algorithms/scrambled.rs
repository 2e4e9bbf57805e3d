//! Transforms that skip their reordering (Swarztrauber, §3), for `order = scrambled`.

use super::context::Context;
use super::iterative::before;
use super::reversal;
use crate::formula::{Formula, digit_reversal, i, kron, l};
use crate::math::integers::gcd;
use crate::request::Refusal;

/// A DFT whose bins are left out of order: `formula` equals `permutation` times the DFT.
pub struct Scrambled {
    pub formula: Formula,
    pub permutation: Formula,
}

/// The scrambled form of an algorithm whose `passes` leave the digits of the bins reversed.
pub fn by(passes: fn(&[usize]) -> Formula, n: usize, context: &Context) -> Result<Scrambled, Refusal> {
    let radices = reversal::radices(n, context)?;
    Ok(Scrambled::of_digits(passes(&radices), &radices, context))
}

impl Scrambled {
    /// Describes `passes` of these `radices` that leave the digits of the bins reversed.
    pub(super) fn of_digits(passes: Formula, radices: &[usize], context: &Context) -> Self {
        Self { formula: passes, permutation: digit_reversal(radices).transposed() }.leaving_last_tile(radices, context)
    }

    /// Spares the last pass half of its shuffles.
    ///
    /// The points of each of its butterflies are adjacent, so the pass transposes a tile to get one butterfly into each
    /// lane. Any order of the bins will do, so the results are stored without transposing them back. This applies only
    /// to tiles of up to 64 elements, and not to columns, whose lanes need no transposition.
    pub(super) fn leaving_last_tile(self, radices: &[usize], context: &Context) -> Self {
        let n = self.formula.size();
        let last = radices[radices.len() - 1];
        let lanes = last_tile_lanes(radices);
        if context.inner > 1 || lanes * last > 64 {
            return self;
        }
        let transposition = kron([i(n / (lanes * last)), l(lanes * last, last)]);
        Self {
            formula: before(transposition.clone(), self.formula),
            permutation: before(transposition, self.permutation),
        }
    }
}

/// How many butterflies of the last pass make a tile: the power of two, up to 8, that the radices before it provide.
fn last_tile_lanes(radices: &[usize]) -> usize {
    let mut lanes = 1;
    for &radix in radices.iter().rev().skip(1) {
        lanes *= gcd(radix, 8 / lanes);
        if !radix.is_power_of_two() {
            break;
        }
    }
    lanes
}
