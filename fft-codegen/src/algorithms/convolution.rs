//! `algo = rader` and `algo = bluestein`: a DFT as a cyclic convolution, which two DFTs of a friendlier length compute.

use super::context::Context;
use super::lengths::require;
use super::primes::ConvolutionMethod;
use super::subtransform::convolved;
use crate::formula::Formula;
use crate::math::integers::is_prime;
use crate::request::Refusal;

/// Bluestein's tables are three times as long as the array, so the length has a limit.
const MAX_BLUESTEIN: usize = 1 << 18;

pub fn fits_rader(n: usize) -> Result<(), String> {
    require(n > 2 && is_prime(n), "an odd prime")
}

pub fn fits_bluestein(n: usize) -> Result<(), String> {
    require((2..=MAX_BLUESTEIN).contains(&n), format!("a length from 2 to {MAX_BLUESTEIN}"))
}

pub fn rader(n: usize, context: &Context) -> Result<Formula, Refusal> {
    context.without_radix("rader", "`auto` factors its convolution")?;
    Ok(convolved(ConvolutionMethod::Rader, n, context))
}

pub fn bluestein(n: usize, context: &Context) -> Result<Formula, Refusal> {
    context.without_radix("bluestein", "`auto` factors its convolution")?;
    Ok(convolved(ConvolutionMethod::Bluestein, n, context))
}
