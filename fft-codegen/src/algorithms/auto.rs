//! `algo = auto`: chooses by the cost model and the size of the caches, never by timing.

use super::estimate::{Flow, cached};
use super::radices::LONGEST_UNTILED;
use super::{Built, Context, Design, Scrambled, convolution, firmware, iterative, search, tensor};
use crate::formula::{Formula, MAX_RADIX, f, i, kron, l};
use crate::machine::FIRST_LEVEL_BYTES;
use crate::math::integers::{divisor_up_to, divisors, is_prime, largest_prime_factor};
use crate::passes::Scratch;
use crate::request::Radix;

/// How many lists of radices are built and counted for a short transform, and how far above the lowest their estimates go.
const SHORTLIST: usize = 4;
const MARGIN: f64 = 1.4;

/// How `auto` computes a DFT.
#[derive(Clone, Debug, PartialEq)]
pub enum Recipe {
    /// One pass for each radix.
    Passes(Vec<usize>),
    /// Passes of the `others`, and then a convolution for the `prime`.
    Convolved { others: Vec<usize>, prime: usize },
    /// Cooley and Tukey's passes, which need no scratch.
    InPlace,
}

/// The designs that `rows::cheapest` is to choose from.
pub fn designs(n: usize, context: &Context) -> Built<Vec<Design>> {
    let design = |recipe: Recipe| {
        let mut design = recipe.design(n, context)?;
        design.policy.min_block = 0;
        Ok(design)
    };
    recipes(n, context)?.into_iter().map(design).collect()
}

pub fn recipes(n: usize, context: &Context) -> Built<Vec<Recipe>> {
    let (given, prime) = (context.given(n), largest_prime_factor(n));
    let is_short = context.is_short(n);
    let is_long_prime = n > MAX_RADIX && is_prime(n);
    // In registers, any passes work in place.
    if context.scratch == Scratch::Avoided && !is_long_prime && (!is_short || *context.radix != Radix::Auto) {
        return Ok(vec![Recipe::InPlace]);
    }
    if let Some(radices) = given? {
        return Ok(vec![Recipe::Passes(radices)]);
    }
    let lists = search::shortlist(n, context, if is_short { SHORTLIST } else { 1 });
    let lowest = lists[0].1;
    if is_long_prime || convolution::beats_codelet(n, context) {
        let others = search::cheapest(n / prime, &context.within(prime * context.inner)).0;
        return Ok(vec![Recipe::Convolved { others: others.into_iter().filter(|&radix| radix > 1).collect(), prime }]);
    }
    Ok(lists.into_iter().filter(|list| list.1 <= MARGIN * lowest).map(|list| Recipe::Passes(list.0)).collect())
}

impl Recipe {
    fn design(self, n: usize, context: &Context) -> Built<Design> {
        Ok(match self {
            Self::Passes(_) if context.inner > 1 && *context.radix == Radix::Auto && !context.is_short(n) => {
                Design { formula: columns(n, context.inner, context), ..context.design("auto", i(n), context.scratch) }
            }
            Self::Passes(radices) => {
                let (name, formula) = with_radices(&radices, context);
                context.design(name, formula, context.scratch)
            }
            Self::Convolved { others, prime } => {
                let (name, convolved) = convolution::prime(prime, context);
                let expand = |radix| if radix == prime { convolved.clone() } else { f(radix) };
                let formula = iterative::stockham_dif(&[others, vec![prime]].concat()).with_dfts(&expand);
                context.design(if n == prime { name } else { "stockham_dif" }, formula, Scratch::Free)
            }
            Self::InPlace => {
                let formula = match context.machine.lanes {
                    1 if n <= LONGEST_UNTILED || n.is_power_of_two() => firmware::cooley_tukey(n, context)?,
                    _ => iterative::cooley_tukey(&context.for_reversal(n)?),
                };
                context.design("cooley_tukey", with_primes(formula, context), Scratch::Avoided)
            }
        })
    }
}

pub fn scrambled(n: usize, context: &Context) -> Built<Scrambled> {
    // In place, the strides are those of `sorted_first` in reverse. A last radix of 8 makes the tile that stays turned.
    let mirrored = iterative::reversed(&search::cheapest(n, context).0);
    let sorts_first = |radices: &[usize]| Flow::of(radices, context) == Flow::SortedFirst;
    let suits = *context.radix == Radix::Auto && mirrored.last() == Some(&8) && sorts_first(&mirrored);
    let radices = if suits { mirrored } else { context.for_reversal(n)? };
    let passes = match sorts_first(&radices) {
        true => tensor::unsorted(&radices, cached(&context.machine)),
        false => iterative::gentleman_sande_scrambled(&radices),
    };
    Ok(Scrambled::of_digits(with_primes(passes, context), &radices, context))
}

/// F(n) inside another algorithm.
pub fn dft(n: usize, context: &Context) -> Formula {
    with_radices(&search::cheapest(n, context).0, context).1
}

/// F(n) in a formula that the user wrote.
pub fn expand(n: usize, context: &Context) -> Formula {
    if n <= MAX_RADIX { f(n) } else { dft(n, &context.within(1)) }
}

fn with_radices(radices: &[usize], context: &Context) -> (&'static str, Formula) {
    let (name, formula) = if Flow::of(radices, context) == Flow::SortedFirst {
        ("auto", tensor::sorted_first(radices, cached(&context.machine)))
    } else {
        ("stockham_dif", iterative::stockham_dif(radices))
    };
    (name, with_primes(formula, context))
}

fn with_primes(formula: Formula, context: &Context) -> Formula {
    formula.with_dfts(&|n| if n <= MAX_RADIX { f(n) } else { convolution::prime(n, context).1 })
}

/// The columns that are transformed together: a *strip* of whole lines that fills half of the first-level cache.
fn strip(n: usize, count: usize, context: &Context) -> usize {
    let (line, element) = (context.machine.line(), 2 * context.machine.scalar.bytes());
    let widest = (FIRST_LEVEL_BYTES / 2 / (element * n)).max(2 * line);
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
