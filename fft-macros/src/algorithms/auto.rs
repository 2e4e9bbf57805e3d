//! `algo = auto`: chooses by the cost model and the size of the caches, never by timing.

use super::{Built, Butterflies, Context, Design, Scrambled, convolution, cost, firmware, iterative, tensor};
use crate::formula::{Formula, MAX_RADIX, f, i, kron, l};
use crate::math::integers::{divisor_up_to, divisors, is_prime};
use crate::passes::Scratch;
use crate::spec::Radix;

/// Half of a first-level cache.
const NEAR_BYTES: usize = 16 << 10;

pub fn design(n: usize, context: &Context) -> Built<Design> {
    let is_free = *context.radix == Radix::Auto;
    let is_long_prime = n > MAX_RADIX && is_prime(n);
    let mut design = if context.scratch == Scratch::Avoided && context.machine.lanes == 1 && !is_long_prime {
        context.design("cooley_tukey", with_primes(firmware::cooley_tukey(n, context)?, context), Scratch::Avoided)
    } else if context.scratch == Scratch::Avoided
        && !is_long_prime
        && (n * context.inner > context.machine.resident() || !is_free)
    {
        context.design(
            "cooley_tukey",
            with_primes(iterative::cooley_tukey(&context.for_reversal(n)?), context),
            Scratch::Avoided,
        )
    } else if is_free && is_long_prime {
        let (name, formula) = convolution::prime(n, context);
        context.design(name, formula, Scratch::Free)
    } else if is_free && let Some(prime) = convolution::short_prime(n, context) {
        let (name, convolved) = convolution::prime(prime, context);
        let others = cost::cheapest(n / prime, &context.within(prime * context.inner)).0;
        let radices: Vec<usize> = others.into_iter().filter(|&radix| radix > 1).chain([prime]).collect();
        let expand = |radix| if radix == prime { convolved.clone() } else { f(radix) };
        let formula = iterative::stockham_dif(&radices).with_dfts(&expand);
        context.design(if n == prime { name } else { "stockham_dif" }, formula, Scratch::Free)
    } else if is_free && let Some(radices) = trading_lanes(n, context) {
        context.design("stockham_dif", iterative::stockham_dif(radices), context.scratch)
    } else if is_free && context.inner > 1 {
        Design { formula: columns(n, context.inner, context), ..context.design("auto", i(n), context.scratch) }
    } else {
        let (name, formula) = with_radices(&context.for_frequency(n)?, context);
        context.design(name, formula, context.scratch)
    };
    design.policy.min_block = 0;
    Ok(design)
}

/// The radices for rows of one or two registers of f32, when several go through the registers together. Each short pass
/// trades a bit of the lanes for one of the registers, in fewer shuffles than the cost model's transpositions.
fn trading_lanes(n: usize, context: &Context) -> Option<&'static [usize]> {
    let machine = &context.machine;
    let applies = context.inner == 1 && context.together >= machine.lanes && machine.scalar.bytes() == 4;
    match (machine.lanes, n) {
        _ if !applies || context.butterflies == Butterflies::Shortest => None,
        (4, 8) => Some(&[4, 2]),
        (8, 8) => Some(&[2, 2, 2]),
        (8, 16) => Some(&[2, 2, 4]),
        _ => None,
    }
}

pub fn scrambled(n: usize, context: &Context) -> Built<Scrambled> {
    // In place, the strides are those of `sorted_first` in reverse. A last radix of 8 makes the tile that stays turned.
    let mirrored = iterative::reversed(&cost::cheapest(n, context).0);
    let suits = *context.radix == Radix::Auto && mirrored.last() == Some(&8) && cost::sorts_first(&mirrored, context);
    let radices = if suits { mirrored } else { context.for_reversal(n)? };
    let passes = match cost::sorts_first(&radices, context) {
        true => tensor::unsorted(&radices, cached(context)),
        false => iterative::gentleman_sande_scrambled(&radices),
    };
    Ok(Scrambled::of_digits(with_primes(passes, context), &radices, context))
}

/// The elements that the second-level cache holds.
fn cached(context: &Context) -> usize {
    cost::FAR_BYTES / (2 * context.machine.scalar.bytes())
}

/// F(n) inside another algorithm.
pub fn dft(n: usize, context: &Context) -> Formula {
    with_radices(&cost::cheapest(n, context).0, context).1
}

/// F(n) in a formula that the user wrote.
pub fn expand(n: usize, context: &Context) -> Formula {
    if n <= MAX_RADIX { f(n) } else { dft(n, &context.within(1)) }
}

fn with_radices(radices: &[usize], context: &Context) -> (&'static str, Formula) {
    let (name, formula) = if cost::sorts_first(radices, context) {
        ("auto", tensor::sorted_first(radices, cached(context)))
    } else {
        ("stockham_dif", iterative::stockham_dif(radices))
    };
    (name, with_primes(formula, context))
}

fn with_primes(formula: Formula, context: &Context) -> Formula {
    formula.with_dfts(&|n| if n <= MAX_RADIX { f(n) } else { convolution::prime(n, context).1 })
}

/// The columns that are transformed together.
fn strip(n: usize, count: usize, context: &Context) -> usize {
    let (line, element) = (context.machine.line(), 2 * context.machine.scalar.bytes());
    let widest = (NEAR_BYTES / (element * n)).max(2 * line);
    let whole_lines = divisors(count).into_iter().filter(|&width| width <= widest && width.is_multiple_of(line)).max();
    whole_lines.or(Some(divisor_up_to(count, 4 * widest)).filter(|&width| width >= line)).unwrap_or(count)
}

/// F(n) ⊗ I(count), one strip of columns at a time.
pub fn columns(n: usize, count: usize, context: &Context) -> Formula {
    let width = strip(n, count, context);
    let column = dft(n, &context.within(width));
    if column.passes() == 1 {
        return kron([column, i(count)]);
    }
    let gather = kron([l(n * count / width, count / width), i(width)]);
    gather.transposed() * kron([i(count / width), column, i(width)]) * gather
}

/// L(n·count, count)·(F(n) ⊗ I(count)): each column becomes a row.
pub fn transposed_columns(n: usize, count: usize, context: &Context) -> Formula {
    let width = strip(n, count, context);
    let body = l(n * width, width) * kron([dft(n, &context.within(width)), i(width)]);
    kron([i(count / width), body]) * kron([l(n * count / width, count / width), i(width)])
}
