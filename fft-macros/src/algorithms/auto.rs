//! `algo = auto`: chooses by the cost model and the size of the caches, never by timing.

use super::tensor::{Pair, Tensor, place_twiddles};
use super::{Built, Context, Design, Scrambled, convolution, cost, firmware, iterative, recursive, scrambled};
use crate::codelets::MAX_RADIX;
use crate::formula::{Formula, f, i, in_turn, kron, l};
use crate::math::integers::{divisor_up_to, divisors, is_prime};
use crate::options::Radix;

pub fn knob(name: &str, default: usize) -> usize {
    KNOBS.with_borrow(|k| k.split('_').find_map(|p| p.strip_prefix(name)?.parse().ok())).unwrap_or(default)
}
thread_local!(pub static KNOBS: std::cell::RefCell<String> = Default::default());

/// Half of a first-level and of a second-level cache.
const NEAR_BYTES: usize = 16 << 10;
const FAR_BYTES: usize = 512 << 10;

pub fn design(n: usize, context: &Context) -> Built<Design> {
    let is_free = *context.radix == Radix::Auto;
    let is_long_prime = n > MAX_RADIX && is_prime(n);
    let mut design = if context.frugal && context.machine.lanes == 1 && !is_long_prime {
        context.design("cooley_tukey", with_primes(firmware::cooley_tukey(n, context)?, context), true)
    } else if context.frugal && !is_long_prime && (n * context.inner > context.machine.capacity() || !is_free) {
        context.design("cooley_tukey", with_primes(iterative::cooley_tukey(&context.for_reversal(n)?), context), true)
    } else if is_free && is_long_prime {
        let (name, formula) = convolution::prime(n, context);
        context.design(name, formula, false)
    } else if is_free && context.inner > 1 {
        Design { formula: columns(n, context.inner, context), ..context.design("auto", i(n), context.frugal) }
    } else {
        let (name, formula) = with_radices(&context.for_frequency(n)?, context);
        context.design(name, formula, context.frugal)
    };
    design.policy.min_block = 0;
    Ok(design)
}

pub fn scrambled(n: usize, context: &Context) -> Built<Scrambled> {
    let Scrambled { formula, permutation } = scrambled::by(recursive::in_frequency_scrambled, n, context)?;
    Ok(Scrambled { formula: with_primes(formula, context), permutation })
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
    let elements = radices.iter().product::<usize>() * context.inner;
    let (name, formula) = if elements <= context.machine.capacity()
        && knob("DIT", 1) == 1
        && *context.radix == Radix::Auto
    {
        // In registers, decimation in time measures a little faster, with the longer radix first.
        let longer_first = radices.iter().all(|radix| radix.is_multiple_of(context.machine.lanes))
            && radices[0] >= radices[radices.len() - 1];
        ("stockham", iterative::stockham(&if longer_first { radices.to_vec() } else { iterative::reversed(radices) }))
    } else if cost::sorts_first(radices, context) {
        ("auto", sorted_first(radices, context))
    } else {
        ("stockham_dif", iterative::stockham_dif(radices))
    };
    (name, with_primes(formula, context))
}

/// The first pass puts every digit in its final place, and the others work in place.
fn sorted_first(radices: &[usize], context: &Context) -> Formula {
    let (count, mut tensor, twiddles) = (radices.len(), Tensor::new(radices), place_twiddles(radices));
    let (mut passes, mut owed): (Vec<Formula>, &[Pair]) = (Vec::new(), &[]);
    for digit in 0..count {
        let mut factors = [tensor.twiddles(owed), tensor.dft(digit)].concat();
        owed = twiddles.get(digit).map_or(&[], Vec::as_slice);
        // Beside the pass whose digit is in every pair, point 0 has no twiddle.
        if owed.iter().all(|pair| pair.0 == digit) {
            factors.extend(tensor.twiddles(std::mem::take(&mut owed)));
        }
        factors.extend(tensor.reorder(&(0..count).rev().collect::<Vec<_>>()));
        passes.push(in_turn(factors));
    }
    // The passes whose blocks fit the cache take one block at a time.
    let block = |passes: usize| radices[..passes].iter().product::<usize>();
    let fitting =
        (1..=count).rfind(|&passes| block(passes) * 2 * context.machine.scalar.bytes() <= FAR_BYTES).unwrap_or(0);
    if (3..count).contains(&fitting) {
        let body = Box::new(in_turn(passes.drain(1..fitting)));
        passes.insert(1, Formula::Blockwise { blocks: block(count) / block(fitting), body });
    }
    in_turn(passes)
}

fn with_primes(formula: Formula, context: &Context) -> Formula {
    formula.with_dfts(&|n| if n <= MAX_RADIX { f(n) } else { convolution::prime(n, context).1 })
}

/// The columns that are transformed together.
fn strip(n: usize, count: usize, context: &Context) -> usize {
    let (line, element) = (context.machine.line(), 2 * context.machine.scalar.bytes());
    let widest = (knob("STRIPB", NEAR_BYTES) / (element * n)).max(knob("STRIPL", 2) * line);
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
