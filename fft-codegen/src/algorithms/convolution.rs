//! A DFT as a cyclic convolution, which two DFTs of a friendlier length compute.

use super::{Built, Context, auto, estimate, require, search};
use crate::cost::{Item, price};
use crate::formula::{Formula, MAX_RADIX, Nested};
use crate::math::integers::{divisors, is_prime, largest_prime_factor};
use crate::passes::Scratch;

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

/// The cheaper of the two for a prime.
pub fn prime(n: usize, context: &Context) -> (&'static str, Formula) {
    let context = context.within(1);
    let [by_rader, by_bluestein] = costs(n, &context);
    let (name, build): (_, fn(usize, &Context) -> Built) =
        if by_rader < by_bluestein { ("rader", rader) } else { ("bluestein", bluestein) };
    (name, build(n, &context).expect("no radix is given"))
}

/// Of Rader's and of Bluestein's. Rader within Rader would lose digits.
pub fn costs(prime: usize, context: &Context) -> [f64; 2] {
    let (machine, weights) = (&context.machine, context.machine.backend.weights);
    let convolution = |len: usize| {
        let products = (len / machine.lanes) as f64 * price(Item::LaneTwiddle, machine.lanes, machine);
        2.0 * (search::cheapest(len, context).1 + weights.call) + products
    };
    let by_rader = convolution(prime - 1) + 2.0 * prime as f64 * weights.gather + weights.convolution;
    let by_bluestein =
        convolution(padded(prime)) + (padded(prime) / machine.lanes) as f64 * weights.product + weights.convolution;
    [if largest_prime_factor(prime - 1) <= search::LONGEST { by_rader } else { f64::INFINITY }, by_bluestein]
}

/// Whether the largest prime factor of `n` has a codelet, and is faster as a convolution.
///
/// The codelet takes about p²/2 operations, and its lanes idle unless there are transforms to run beside it.
pub fn beats_codelet(n: usize, context: &Context) -> bool {
    let prime = largest_prime_factor(n);
    if context.scratch == Scratch::Avoided || !(3..=MAX_RADIX).contains(&prime) {
        return false;
    }
    let count = n / prime * context.inner * if n == prime { context.outer } else { 1 };
    let by_codelets = estimate::of(&[prime], &context.within(count));
    // Its gathers alone may be dearer, which spares the search for its radices.
    let by_convolutions = |each: f64| count as f64 * each;
    by_convolutions(2.0 * prime as f64 * context.machine.backend.weights.gather) < by_codelets
        && costs(prime, &context.within(1)).into_iter().any(|each| by_convolutions(each) < by_codelets)
}
