//! Chooses how to compute the DFT of a prime: by a codelet, by Rader's algorithm or by Bluestein's.

use super::context::{Context, LONGEST_RADIX};
use super::{estimate, search};
use crate::cost::{Item, price};
use crate::formula::MAX_RADIX;
use crate::math::integers::{divisors, largest_prime_factor};
use crate::passes::Scratch;

/// A way to compute a DFT of length n as a cyclic convolution.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ConvolutionMethod {
    /// Permutes all samples but the first, and convolves n − 1 of them. The length must be prime.
    Rader,
    /// Multiplies the samples by a chirp, and convolves them at a padded length.
    Bluestein,
}

impl ConvolutionMethod {
    /// The convolution with the lower estimate for one transform of length `prime`.
    pub fn cheaper(prime: usize, context: &Context) -> Self {
        let context = &context.within(1);
        if Self::Rader.cost(prime, context) < Self::Bluestein.cost(prime, context) {
            Self::Rader
        } else {
            Self::Bluestein
        }
    }

    /// The value of `algo` that asks for this convolution.
    pub fn name(self) -> &'static str {
        match self {
            Self::Rader => "rader",
            Self::Bluestein => "bluestein",
        }
    }

    /// The length of the convolution for a DFT of length `n`.
    pub fn length(self, n: usize) -> usize {
        match self {
            Self::Rader => n - 1,
            Self::Bluestein => padded(n),
        }
    }

    /// The estimate for one transform of length `prime`. It is infinite where `auto` must not take this convolution.
    pub fn cost(self, prime: usize, context: &Context) -> f64 {
        let machine = &context.machine;
        let prices = machine.backend.prices;
        let length = self.length(prime);
        let vectors = (length / machine.lanes) as f64;
        let preparation = match self {
            // A long prime factor could put one convolution inside another, which would lose digits.
            Self::Rader if largest_prime_factor(length) > LONGEST_RADIX => return f64::INFINITY,
            Self::Rader => rader_gathers(prime, context),
            Self::Bluestein => vectors * prices.product,
        };
        let dfts = 2.0 * (search::cheapest(length, context).cost + prices.call);
        let products = vectors * price(Item::LaneTwiddle, machine.lanes, machine);
        dfts + products + preparation + prices.convolution
    }
}

/// The price of Rader's two permutations, which move each element through a table of offsets.
fn rader_gathers(prime: usize, context: &Context) -> f64 {
    2.0 * prime as f64 * context.machine.backend.prices.gather
}

/// Bluestein's padded length, which is at least 2n − 1 and a power of two times a divisor of 45.
///
/// It does not depend on the machine, so all variants of a kernel share its table.
fn padded(n: usize) -> usize {
    let candidates = divisors(45).into_iter().map(|odd| odd * (2 * n - 1).div_ceil(odd).next_power_of_two());
    candidates.filter(|length| length % 16 == 0 || length.is_power_of_two()).min().unwrap_or(1)
}

/// Whether the largest prime factor of `n` has a codelet, but is faster as a convolution.
///
/// The codelet takes about p²/2 operations, and its lanes idle unless there are transforms to run beside it.
pub fn convolution_beats_codelet(n: usize, context: &Context) -> bool {
    let prime = largest_prime_factor(n);
    if context.scratch == Scratch::Avoided || !(3..=MAX_RADIX).contains(&prime) {
        return false;
    }
    let count = n / prime * context.inner * if n == prime { context.outer } else { 1 };
    let by_codelets = estimate::of(&[prime], &context.within(count));
    // The gathers alone may cost more than the codelets, and then there is no need to search for the inner radices.
    count as f64 * rader_gathers(prime, context) < by_codelets
        && [ConvolutionMethod::Rader, ConvolutionMethod::Bluestein]
            .into_iter()
            .any(|convolution| count as f64 * convolution.cost(prime, &context.within(1)) < by_codelets)
}
