//! Conditions on the length that several algorithms share. Each error completes the sentence "it needs …".

use crate::formula::MAX_RADIX;
use crate::math::integers::{largest_prime_factor, prime_factors};

pub fn require(condition: bool, lack: impl Into<String>) -> Result<(), String> {
    if condition { Ok(()) } else { Err(lack.into()) }
}

/// Every prime factor must have a codelet.
pub fn smooth(n: usize) -> Result<(), String> {
    let prime = largest_prime_factor(n);
    require(prime <= MAX_RADIX, format!("prime factors below {MAX_RADIX}, not {prime}"))
}

pub fn composite(n: usize) -> Result<(), String> {
    require(prime_factors(n).len() > 1, "a length with two factors")
}

pub fn multiple_of_four(n: usize) -> Result<(), String> {
    require(n.is_multiple_of(4), "a multiple of 4, so that both factors hold whole vectors")
}
