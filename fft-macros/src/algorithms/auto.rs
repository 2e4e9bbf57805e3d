//! `algo = auto`: chooses by the cost model and the size of the caches, never by timing.

use super::{Built, Context, Design, Scrambled, convolution, cost, iterative, recursive, scrambled};
use crate::codelets::MAX_RADIX;
use crate::formula::{Formula, f, i, kron, l, product, t};
use crate::math::integers::{divisor_up_to, divisors, gcd, is_prime};
use crate::options::Radix;

pub fn knob(name: &str, default: usize) -> usize {
    std::env::var(name).ok().and_then(|v| v.parse().ok()).unwrap_or(default)
}

pub fn design(n: usize, context: &Context) -> Built<Design> {
    let bytes = 2 * context.machine.scalar.bytes() * n * context.inner;
    let mut design = if context.frugal {
        context.design("cooley_tukey", with_primes(iterative::cooley_tukey(&context.for_reversal(n)?), context), true)
    } else if *context.radix != Radix::Auto {
        context.design("stockham_dif", with_primes(iterative::stockham_dif(&context.for_frequency(n)?), context), false)
    } else if n > MAX_RADIX && is_prime(n) {
        let (name, formula) = convolution::prime(n, context);
        context.design(name, formula, false)
    } else if context.inner > 1 {
        Design { formula: columns(n, context.inner, context), ..context.design("stockham_dif", i(n), false) }
    } else if bytes > knob("LARGE", 1 << 19) {
        context.design("four_step", blocked(n, context), false)
    } else {
        context.design("stockham_dif", sweeps(n, context), false)
    };
    design.policy.min_block = 0;
    Ok(design)
}

pub fn scrambled(n: usize, context: &Context) -> Built<(&'static str, Scrambled)> {
    let Scrambled { formula, permutation } = scrambled::by(recursive::in_frequency_scrambled, n, context)?;
    Ok(("recursive_dif", Scrambled { formula: with_primes(formula, context), permutation }))
}

/// F(n) inside another formula.
pub fn dft(n: usize, context: &Context) -> Formula {
    sweeps(n, &context.within(context.inner))
}

/// F(n) in a formula that the user wrote.
pub fn expand(n: usize, context: &Context) -> Formula {
    if n <= MAX_RADIX { f(n) } else { sweeps(n, &context.within(1)) }
}

fn sweeps(n: usize, context: &Context) -> Formula {
    with_primes(iterative::stockham_dif(&cost::cheapest(n, context).0), context)
}

fn with_primes(formula: Formula, context: &Context) -> Formula {
    formula.with_dfts(&|n| if n <= MAX_RADIX { f(n) } else { convolution::prime(n, context).1 })
}

/// The columns that are transformed together.
fn strip(n: usize, count: usize, context: &Context) -> usize {
    let (line, element) = (context.machine.line(), 2 * context.machine.scalar.bytes());
    let widest = (knob("STRIP_BYTES", 16_384) / (element * n)).max(knob("STRIP_LINES", 2) * line);
    let whole_lines = divisors(count).into_iter().filter(|&width| width <= widest && width.is_multiple_of(line)).max();
    whole_lines.or(Some(divisor_up_to(count, 4 * widest)).filter(|&width| width >= line)).unwrap_or(count)
}

/// F(n) ⊗ I(count), one strip of columns at a time.
pub fn columns(n: usize, count: usize, context: &Context) -> Formula {
    let width = strip(n, count, context);
    let body = kron([sweeps(n, &context.within(width)), i(width)]);
    if body.passes() == 1 {
        return kron([sweeps(n, &context.within(width)), i(count)]);
    }
    let gather = kron([l(n * count / width, count / width), i(width)]);
    gather.transposed() * kron([i(count / width), body]) * gather
}

/// L(n·count, count)·(F(n) ⊗ I(count)): each column becomes a row.
pub fn transposed_columns(n: usize, count: usize, context: &Context) -> Formula {
    let width = strip(n, count, context);
    let body = l(n * width, width) * kron([sweeps(n, &context.within(width)), i(width)]);
    kron([i(count / width), body]) * kron([l(n * count / width, count / width), i(width)])
}

/// Equation 15, in strips that stay in the cache.
fn blocked(n: usize, context: &Context) -> Formula {
    let line = context.machine.line();
    let splits = divisors(n).into_iter().filter(|&k| k > 1 && k * k <= n);
    let k = splits.max_by_key(|&k| (k * k * 64 >= n, gcd(gcd(k, n / k), line), k)).unwrap_or(1);
    let m = n / k;
    product([columns(k, m, context), product([t(n, m), transposed_columns(m, k, context)])])
}
