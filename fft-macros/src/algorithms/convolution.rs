//! A DFT as a cyclic convolution, which two DFTs of a friendlier length compute.

use super::{Built, Context, auto, cost, require};
use crate::formula::{Formula, Nested};
use crate::math::integers::{divisors, is_prime, largest_prime_factor};

/// The tables are three times as long as the array.
const MAX_BLUESTEIN: usize = 1 << 18;

pub fn fits_rader(n: usize) -> Result<(), String> {
    require(n > 2 && is_prime(n), "an odd prime")
}

pub fn fits_bluestein(n: usize) -> Result<(), String> {
    require((2..=MAX_BLUESTEIN).contains(&n), format!("a length from 2 to {MAX_BLUESTEIN}"))
}

pub fn rader(n: usize, context: &Context) -> Built {
    context.without_radix("rader", "`auto` factors its convolution")?;
    Ok(Nested::Rader { inner: auto::dft(n - 1, &context.within(1)) }.into())
}

pub fn bluestein(n: usize, context: &Context) -> Built {
    context.without_radix("bluestein", "`auto` factors its convolution")?;
    Ok(Nested::Bluestein { size: n, inner: auto::dft(padded(n), &context.within(1)) }.into())
}

/// A length of at least 2n − 1 that is mostly twos. It does not depend on the machine, so all variants share its table.
fn padded(n: usize) -> usize {
    let candidates = divisors(45).into_iter().map(|odd| odd * (2 * n - 1).div_ceil(odd).next_power_of_two());
    candidates.filter(|length| length % 16 == 0 || length.is_power_of_two()).min().unwrap_or(1)
}

/// The cheaper of the two for a long prime. Rader within Rader would lose digits.
pub fn prime(n: usize, context: &Context) -> (&'static str, Formula) {
    let context = context.within(1);
    let gathers = 4.0 * n as f64;
    let rader_wins = largest_prime_factor(n - 1) <= 32
        && 2.0 * cost::cheapest(n - 1, &context).1 + gathers < 2.3 * cost::cheapest(padded(n), &context).1;
    let (name, build): (_, fn(usize, &Context) -> Built) =
        if rader_wins { ("rader", rader) } else { ("bluestein", bluestein) };
    (name, build(n, &context).expect("no radix is given"))
}
