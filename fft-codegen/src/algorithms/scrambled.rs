//! Transforms that skip their reordering (Swarztrauber §3).

use super::iterative::before;
use super::{Built, Context};
use crate::formula::{Formula, digit_reversal, i, kron, l};
use crate::math::integers::gcd;

/// `formula` is `permutation` times the DFT.
pub struct Scrambled {
    pub formula: Formula,
    pub permutation: Formula,
}

/// For an algorithm whose `passes` leave the digits reversed.
pub fn by(passes: fn(&[usize]) -> Formula, n: usize, context: &Context) -> Built<Scrambled> {
    let radices = context.for_reversal(n)?;
    Ok(Scrambled::of_digits(passes(&radices), &radices, context))
}

impl Scrambled {
    /// `passes` of these radices leave the digits reversed.
    pub(super) fn of_digits(passes: Formula, radices: &[usize], context: &Context) -> Self {
        Self { formula: passes, permutation: digit_reversal(radices).transposed() }.leaving_last_tile(radices, context)
    }

    /// The last pass transposes a tile to get its butterflies into lanes. Any order will do, so it is not turned back.
    pub(super) fn leaving_last_tile(self, radices: &[usize], context: &Context) -> Self {
        let (n, last) = (self.formula.size(), radices[radices.len() - 1]);
        let mut lanes = 1;
        for &radix in radices.iter().rev().skip(1) {
            lanes *= gcd(radix, 8 / lanes);
            if !radix.is_power_of_two() {
                break;
            }
        }
        if context.inner > 1 || lanes * last > 64 {
            return self;
        }
        let turn = kron([i(n / (lanes * last)), l(lanes * last, last)]);
        Self { formula: before(turn.clone(), self.formula), permutation: before(turn, self.permutation) }
    }
}
