//! `algo = auto`, which chooses by the cost model and the size of the caches, never by timing.
//!
//! It first picks a `Recipe` and then writes that out as a formula. For example, 1000 points might become passes of the
//! radices [10, 10, 10]. But 2·1009 points become a pass of radix 2 and a convolution, because the prime 1009 is too
//! long for a codelet.

use super::context::Context;
use super::design::Design;
use super::estimate::Flow;
use super::primes::{self, ConvolutionMethod};
use super::reversal::{self, LONGEST_UNTILED};
use super::scrambled::Scrambled;
use super::subtransform::{self, with_long_primes};
use super::twiddle_placement::TwiddleSide;
use super::{firmware, iterative, radices, search, strips, tensor};
use crate::formula::{MAX_RADIX, f, i};
use crate::math::integers::{is_prime, largest_prime_factor};
use crate::passes::Scratch;
use crate::request::{Radix, Refusal};

/// For a transform that stays in registers, at most this many lists of radices are built and counted.
const SHORTLIST: usize = 4;

/// A list of radices is not worth building if its estimate is more than this many times the lowest.
const MARGIN: f64 = 1.4;

/// How `auto` computes a DFT.
#[derive(Clone, Debug, PartialEq)]
enum Recipe {
    /// One pass for each radix.
    Passes(Vec<usize>),
    /// Passes of the `others`, and then a convolution for the `prime`.
    Convolved { others: Vec<usize>, prime: usize },
    /// Cooley and Tukey's passes, which need no scratch.
    InPlace,
}

/// The designs that `rows::cheapest` is to choose from.
pub fn designs(n: usize, context: &Context) -> Result<Vec<Design>, Refusal> {
    let mut designs = Vec::new();
    for recipe in recipes(n, context)? {
        let mut design = match recipe {
            Recipe::Passes(radices) => by_passes(n, &radices, context),
            Recipe::Convolved { others, prime } => by_convolution(n, others, prime, context),
            Recipe::InPlace => in_place(n, context)?,
        };
        design.policy.min_block = 0;
        designs.push(design);
    }
    Ok(designs)
}

/// The recipes that are worth building. Only a transform that stays in registers can have more than one.
fn recipes(n: usize, context: &Context) -> Result<Vec<Recipe>, Refusal> {
    let is_short = context.is_short(n);
    let is_long_prime = n > MAX_RADIX && is_prime(n);
    // A transform that stays in registers needs no scratch whatever its passes are, so it can take the fastest ones.
    if context.scratch == Scratch::Avoided && !is_long_prime && (!is_short || *context.radix != Radix::Auto) {
        return Ok(vec![Recipe::InPlace]);
    }
    if let Some(radices) = radices::given(n, context)? {
        return Ok(vec![Recipe::Passes(radices)]);
    }
    if is_long_prime || primes::convolution_beats_codelet(n, context) {
        let prime = largest_prime_factor(n);
        let mut others = search::cheapest(n / prime, &context.within(prime * context.inner)).radices;
        others.retain(|&radix| radix > 1);
        return Ok(vec![Recipe::Convolved { others, prime }]);
    }
    let lists = search::ranked(n, context, if is_short { SHORTLIST } else { 1 });
    let limit = MARGIN * lists[0].cost;
    Ok(lists.into_iter().filter(|list| list.cost <= limit).map(|list| Recipe::Passes(list.radices)).collect())
}

fn by_passes(n: usize, radices: &[usize], context: &Context) -> Design {
    // Long columns are transformed a strip at a time, with radices that suit the width of the strip.
    if context.inner > 1 && *context.radix == Radix::Auto && !context.is_short(n) {
        let formula = strips::columns(n, context.inner, context);
        return Design { formula, ..Design::new("auto", i(n), context.scratch, context) };
    }
    let name = match (Flow::of(radices, context), TwiddleSide::of(radices, &context.machine)) {
        (Flow::Stockham, TwiddleSide::Either) => "stockham_dif",
        (Flow::SortedFirst, _) | (_, TwiddleSide::Loads) => "auto",
    };
    Design::new(name, subtransform::with_radices(radices, context), context.scratch, context)
}

fn by_convolution(n: usize, others: Vec<usize>, prime: usize, context: &Context) -> Design {
    let convolution = ConvolutionMethod::cheaper(prime, context);
    let convolved = subtransform::convolved(convolution, prime, context);
    let passes = iterative::stockham_dif(&[others, vec![prime]].concat());
    let formula = passes.with_dfts(&|radix| if radix == prime { convolved.clone() } else { f(radix) });
    Design::new(if n == prime { convolution.name() } else { "stockham_dif" }, formula, Scratch::Free, context)
}

fn in_place(n: usize, context: &Context) -> Result<Design, Refusal> {
    let formula = match context.machine.lanes {
        1 if n <= LONGEST_UNTILED || n.is_power_of_two() => firmware::cooley_tukey(n, context)?,
        _ => iterative::cooley_tukey(&reversal::radices(n, context)?),
    };
    Ok(Design::new("cooley_tukey", with_long_primes(formula, context), Scratch::Avoided, context))
}

/// The transform for `order = scrambled`, whose passes all work in place.
pub fn scrambled(n: usize, context: &Context) -> Result<Scrambled, Refusal> {
    let radices = scrambled_radices(n, context)?;
    let passes = match Flow::of(&radices, context) {
        Flow::SortedFirst => tensor::unsorted(&radices, &context.machine),
        Flow::Stockham => iterative::gentleman_sande_scrambled(&radices),
    };
    Ok(Scrambled::of_digits(with_long_primes(passes, context), &radices, context))
}

/// The passes of `tensor::unsorted` have the strides of `tensor::sorted_first` in reverse, so the cheapest radices for
/// natural order suit them when reversed. That list is taken only if it ends in 8, because the last pass then works on
/// a tile that `Scrambled::leaving_last_tile` can leave transposed.
fn scrambled_radices(n: usize, context: &Context) -> Result<Vec<usize>, Refusal> {
    let mirrored = iterative::reversed(&search::cheapest(n, context).radices);
    let suits = *context.radix == Radix::Auto
        && mirrored.last() == Some(&8)
        && Flow::of(&mirrored, context) == Flow::SortedFirst;
    if suits { Ok(mirrored) } else { reversal::radices(n, context) }
}
