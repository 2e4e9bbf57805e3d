//! `auto` where memory is scarce and there are no vectors: equation 9, in place.

use super::{Built, Context, search};
use crate::formula::{Formula, digit_reversal, f, i, in_turn, kron, running, t};
use crate::math::integers::prime_factors;

/// Reverses the prime digits and not the radices. For a power of two that is the bit reversal, which only swaps.
pub fn cooley_tukey(n: usize, context: &Context) -> Built {
    let radices = match context.given(n)? {
        Some(given) => given,
        None => search::cheapest(n, context).0.into_iter().rev().collect(),
    };
    if let [_] = radices[..] {
        return Ok(f(n));
    }
    let passes = running(&radices).map(|(done, radix)| {
        let (left, digits) = (i(n / (done * radix)), digit_reversal(&prime_factors(radix)).transposed());
        kron([left.clone(), f(radix), i(done)])
            * kron([left.clone(), t(radix * done, done)])
            * kron([left, digits, i(done)])
    });
    let reversal = digit_reversal(&radices.iter().flat_map(|&radix| prime_factors(radix)).collect::<Vec<_>>());
    // In place, a pass of its own is quicker than holding two tiles in too few registers.
    let reversal: Formula = if context.in_place { kron([reversal, f(1)]) } else { reversal };
    Ok(in_turn([reversal].into_iter().chain(passes)))
}
