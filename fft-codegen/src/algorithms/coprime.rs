//! Over coprime factors, a DFT is a multi-dimensional one with no twiddles.

use super::radices::multiply_to;
use super::{Built, Context, auto, require};
use crate::codelets::winograd;
use crate::formula::{Formula, Kernel, Nested, i, in_turn, kron, product, running};
use crate::math::C64;
use crate::math::integers::{gcd, prime_powers};
use crate::request::{Radix, refuse};

/// Both index maps are tables as long as the array.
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

/// The power of two comes last, where it lies along the lanes.
fn factors(n: usize, context: &Context) -> Built<Vec<usize>> {
    let factors = match *context.radix {
        Radix::Auto => prime_powers(n).into_iter().rev().collect(),
        Radix::One(first) if first < n && n.is_multiple_of(first) => [vec![first], prime_powers(n / first)].concat(),
        Radix::One(first) => vec![first],
        Radix::List(ref factors) => factors.clone(),
    };
    multiply_to(&factors, n)?;
    if running(&factors).any(|(done, factor)| gcd(done, factor) > 1) {
        return refuse("radix", format!("this algorithm needs coprime factors, such as {:?}", prime_powers(n)));
    }
    Ok(factors)
}

/// Good and Thomas.
pub fn prime_factor(n: usize, context: &Context) -> Built {
    let factors = factors(n, context)?;
    if factors.len() < 2 {
        return refuse(
            "radix",
            format!("`prime_factor` needs two or more coprime factors, such as {:?}", prime_powers(n)),
        );
    }
    let dimension = |(done, factor)| {
        let columns = n / (done * factor);
        kron([i(done), auto::dft(factor, &context.within(columns)), i(columns)])
    };
    let body = in_turn(running(&factors).map(dimension));
    Ok(Nested::Coprime { factors, body }.into())
}

/// With each module as C·D·A, all the additions A come first and all the multiplications D are one diagonal.
pub fn winograd(n: usize, context: &Context) -> Built {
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
    let modules = |half: fn(usize) -> Kernel| kron(factors.iter().map(|&factor| Formula::Kernel(half(factor))));
    let body = product([
        modules(Kernel::WinogradCollect),
        Formula::Diagonal(diagonal.into()),
        modules(Kernel::WinogradSpread),
    ]);
    Ok(if factors.len() == 1 { body } else { Nested::Coprime { factors, body }.into() })
}
