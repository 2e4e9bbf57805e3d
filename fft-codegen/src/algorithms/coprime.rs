//! The algorithms for coprime factors, over which a DFT is a multi-dimensional one with no twiddles.
//!
//! For example, F(15) is F(5) ⊗ F(3) between two permutations.

use super::context::Context;
use super::lengths::require;
use super::radices::check_product;
use super::subtransform::dft;
use crate::codelets::winograd;
use crate::formula::{Codelet, Formula, Nested, i, in_sequence, kron, product, running};
use crate::math::C64;
use crate::math::integers::{gcd, prime_powers};
use crate::request::{Radix, Refusal, refuse};

/// The length has a limit because both index maps are tables as long as the array.
const MAX_LENGTH: usize = 1 << 20;

pub fn fits_prime_factor(n: usize) -> Result<(), String> {
    require(
        prime_powers(n).len() > 1 && n <= MAX_LENGTH,
        format!("two coprime factors, and a length up to {MAX_LENGTH}"),
    )
}

pub fn fits_winograd(n: usize) -> Result<(), String> {
    let has_modules = n > 1 && prime_powers(n).iter().all(|factor| winograd::SIZES.contains(factor));
    require(has_modules, format!("coprime factors from {:?}, that is, a divisor of 5040 above 1", winograd::SIZES))
}

/// The coprime factors of `n`. Unless the user orders them, the power of two comes last, where it lies along the lanes.
fn factors(n: usize, context: &Context) -> Result<Vec<usize>, Refusal> {
    let factors = match *context.radix {
        Radix::Auto => prime_powers(n).into_iter().rev().collect(),
        Radix::One(first) if first < n && n.is_multiple_of(first) => [vec![first], prime_powers(n / first)].concat(),
        Radix::One(first) => vec![first],
        Radix::List(ref factors) => factors.clone(),
    };
    check_product(&factors, n)?;
    if running(&factors).any(|(done, factor)| gcd(done, factor) > 1) {
        return refuse("radix", format!("this algorithm needs coprime factors, such as {:?}", prime_powers(n)));
    }
    Ok(factors)
}

/// Good and Thomas's prime-factor algorithm.
pub fn prime_factor(n: usize, context: &Context) -> Result<Formula, Refusal> {
    let factors = factors(n, context)?;
    if factors.len() < 2 {
        return refuse(
            "radix",
            format!("`prime_factor` needs two or more coprime factors, such as {:?}", prime_powers(n)),
        );
    }
    let body = in_sequence(running(&factors).map(|(done, factor)| {
        let columns = n / (done * factor);
        kron([i(done), dft(factor, &context.within(columns)), i(columns)])
    }));
    Ok(Nested::Coprime { factors, body }.into())
}

/// Winograd's algorithm. The short DFT of each factor, its *module*, is C·D·A, where A and C only add and D is
/// diagonal. In their tensor product, all the additions A come first, and all the multiplications D are one diagonal.
pub fn winograd(n: usize, context: &Context) -> Result<Formula, Refusal> {
    let factors = factors(n, context)?;
    if let Some(factor) = factors.iter().find(|factor| !winograd::SIZES.contains(factor)) {
        return refuse(
            "radix",
            format!("there is no Winograd module of length {factor}; the factors of {n} are {:?}", prime_powers(n)),
        );
    }
    let diagonal = factors.iter().fold(vec![C64::from(1.0)], |outer, &factor| {
        let inner = winograd::constants(factor);
        outer.iter().flat_map(|a| inner.iter().map(move |b| a * b)).collect()
    });
    let body = product([
        in_every_dimension(&factors, Codelet::WinogradCollect),
        Formula::Diagonal(diagonal.into()),
        in_every_dimension(&factors, Codelet::WinogradSpread),
    ]);
    Ok(if factors.len() == 1 { body } else { Nested::Coprime { factors, body }.into() })
}

/// The tensor product of one codelet for each of the `factors`.
fn in_every_dimension(factors: &[usize], codelet: fn(usize) -> Codelet) -> Formula {
    kron(factors.iter().map(|&factor| Formula::Codelet(codelet(factor))))
}
