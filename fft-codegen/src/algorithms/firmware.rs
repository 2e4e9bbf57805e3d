//! The formula of `auto` where memory is scarce and there are no vectors: Cooley and Tukey's passes, in place
//! (equation 9 of Franchetti and Püschel).
//!
//! It reverses the digits of the prime factors, and not those of the radices. For a power of two that is the bit
//! reversal, which only swaps pairs of elements. Each butterfly then finds its points in bit-reversed order: one of
//! radix 4 reads them in the order 0, 2, 1, 3.

use super::context::Context;
use super::radices;
use crate::formula::{Formula, digit_reversal, f, i, in_sequence, kron, running, t};
use crate::math::integers::prime_factors;
use crate::request::Refusal;

pub fn cooley_tukey(n: usize, context: &Context) -> Result<Formula, Refusal> {
    let radices = radices::for_time(n, context)?;
    if let [_] = radices[..] {
        return Ok(f(n));
    }
    let passes = running(&radices).map(|(done, radix)| {
        let left = i(n / (done * radix));
        let digits = digit_reversal(&prime_factors(radix)).transposed();
        kron([left.clone(), f(radix), i(done)])
            * kron([left.clone(), t(radix * done, done)])
            * kron([left, digits, i(done)])
    });
    let reversal = digit_reversal(&radices.iter().flat_map(|&radix| prime_factors(radix)).collect::<Vec<_>>());
    // F(1) gives the reversal a pass of its own. In place, that is quicker than folding it into the first pass, which
    // would have to hold two tiles in too few registers.
    let reversal: Formula = if context.in_place { kron([reversal, f(1)]) } else { reversal };
    Ok(in_sequence([reversal].into_iter().chain(passes)))
}
