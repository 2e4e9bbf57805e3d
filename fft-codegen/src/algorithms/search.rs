//! Finds the radices with the lowest estimate.
//!
//! A list of radices is a path from 1 to n through the divisors of n. For n = 12, the list [4, 3] is the path
//! 1 → 4 → 12, and [2, 2, 3] is 1 → 2 → 4 → 12. The estimate of a pass depends, in the main, only on the two ends of
//! its step, so dynamic programming finds the cheapest paths. Those few are then estimated again as whole transforms.

use super::context::{Butterflies, Context, LONGEST_RADIX};
use super::estimate::{self, Estimate, Flow};
use super::twiddle_placement::TwiddleSide;
use crate::formula::MAX_RADIX;
use crate::math::integers::{divisors, is_prime, prime_factors};

/// The search keeps this many paths to each divisor. One would not do, because the search does not see how the
/// placement of twiddles ties the passes together.
const PATHS: usize = 6;

/// Radices for decimation in frequency, with their estimate.
pub struct PricedRadices {
    /// The radices in the order that their passes run.
    pub radices: Vec<usize>,
    pub cost: f64,
}

impl PricedRadices {
    pub(super) fn new(radices: Vec<usize>, context: &Context) -> Self {
        Self { cost: estimate::of(&radices, context), radices }
    }
}

/// The radices with the lowest estimate. A prime that is too long for a codelet comes last among them.
pub fn cheapest(n: usize, context: &Context) -> PricedRadices {
    ranked(n, context, 1).swap_remove(0)
}

/// Up to `count` lists of radices, the cheapest first.
pub fn ranked(n: usize, context: &Context, count: usize) -> Vec<PricedRadices> {
    if n == 1 {
        return vec![PricedRadices { radices: vec![1], cost: 0.0 }];
    }
    // F(4) only adds, so splitting it into two passes could only bring in twiddles.
    if context.butterflies == Butterflies::Shortest || n == 4 {
        return vec![PricedRadices::new(fours_and_primes(n), context)];
    }
    let mut lists = candidates(n, context, count.max(PATHS));
    // Users count on a power of two needing no scratch out of place.
    let is_long_power_of_two =
        n.is_power_of_two() && context.inner == 1 && context.machine.lanes > 1 && !context.is_short(n);
    if is_long_power_of_two && lists.iter().any(|list| needs_no_scratch(&list.radices, context)) {
        lists.retain(|list| needs_no_scratch(&list.radices, context));
    }
    lists.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    lists.truncate(count);
    lists
}

/// Whether the passes can run out of place without scratch. A third Stockham pass would need some.
fn needs_no_scratch(radices: &[usize], context: &Context) -> bool {
    radices.len() < 3 || Flow::of(radices, context) == Flow::SortedFirst
}

/// The `count` cheapest paths of each possible flow, without repeats, each estimated as a whole transform.
fn candidates(n: usize, context: &Context, count: usize) -> Vec<PricedRadices> {
    let flows: &[Flow] = if context.inner == 1 { &[Flow::Stockham, Flow::SortedFirst] } else { &[Flow::Stockham] };
    let mut lists: Vec<PricedRadices> = Vec::new();
    for &flow in flows {
        for mut path in
            cheapest_paths(&Estimate { n, flow, side: TwiddleSide::usual(&context.machine), context }, count)
        {
            // The estimate hardly tells the orders of the middle radices apart. Ascending order puts the most passes into a
            // block of the first-level cache, and spreads the stores of the first pass over the most sets of that cache.
            if let (Flow::SortedFirst, true, [_, middle @ .., _]) =
                (flow, context.machine.mixed_lanes, &mut path.radices[..])
            {
                middle.sort_unstable();
            }
            if lists.iter().all(|known| known.radices != path.radices) {
                lists.push(PricedRadices::new(path.radices, context));
            }
        }
    }
    lists
}

/// The longest composite radix that the search tries.
fn longest_radix(n: usize, context: &Context) -> usize {
    let machine = &context.machine;
    match n {
        // The spills of longer codelets would take a microcontroller's stack.
        _ if machine.backend.in_order && n > LONGEST_RADIX => machine.capacity(),
        // On one lane, the whole transform may be a single codelet.
        ..=MAX_RADIX if machine.lanes == 1 => n,
        _ => context.longest_radix,
    }
}

/// The `count` cheapest paths from 1 to n, by the sum of the estimates of their passes.
fn cheapest_paths(estimate: &Estimate, count: usize) -> Vec<PricedRadices> {
    let lengths = divisors(estimate.n);
    let longest = longest_radix(estimate.n, estimate.context);
    let radices: Vec<usize> =
        lengths[1..].iter().copied().filter(|&radix| radix <= longest || is_prime(radix)).collect();
    // `paths_to[k]` holds the cheapest paths to `lengths[k]`.
    let mut paths_to = vec![vec![PricedRadices { radices: vec![], cost: 0.0 }]];
    for &length in &lengths[1..] {
        let mut extensions = Vec::new();
        for &radix in radices.iter().filter(|&&radix| length.is_multiple_of(radix)) {
            let done = length / radix;
            let paths = &paths_to[lengths.partition_point(|&known| known < done)];
            extend_paths(paths, done, radix, estimate, &mut extensions);
        }
        let kept = keep_cheapest(extensions, count);
        paths_to.push(kept);
    }
    paths_to.pop().unwrap_or_default()
}

/// A known path with one more pass. It only borrows the path, because most extensions are discarded.
struct PathExtension<'a> {
    before: &'a [usize],
    radix: usize,
    cost: f64,
}

/// Extends each of the `paths` to `done` by a pass of `radix`, if the flow can have that pass.
fn extend_paths<'a>(
    paths: &'a [PricedRadices],
    done: usize,
    radix: usize,
    estimate: &Estimate,
    extensions: &mut Vec<PathExtension<'a>>,
) {
    if paths.is_empty() {
        return;
    }
    let cost = estimate.pass(done, radix, None);
    if cost.is_finite() {
        for path in paths {
            extensions.push(PathExtension { before: &path.radices, radix, cost: path.cost + cost });
        }
    }
}

fn keep_cheapest(mut extensions: Vec<PathExtension>, count: usize) -> Vec<PricedRadices> {
    extensions.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    extensions.truncate(count);
    extensions
        .iter()
        .map(|path| PricedRadices { radices: [path.before, &[path.radix]].concat(), cost: path.cost })
        .collect()
}

/// The `count` cheapest lists after the very cheapest, among lists that differ from each other in their first or last
/// radix. The tuner and the fit of the prices time them.
pub fn runners_up(n: usize, context: &Context, count: usize) -> Vec<Vec<usize>> {
    let outermost: Vec<usize> = divisors(n).into_iter().filter(|radix| (2..=LONGEST_RADIX).contains(radix)).collect();
    let best = cheapest(n, context).radices;
    let mut lists = Vec::new();
    for &first in &outermost {
        for &last in outermost.iter().filter(|&&last| n.is_multiple_of(first * last)) {
            let middle = cheapest(n / (first * last), &context.within(first)).radices;
            let radices = enclosed(first, middle, last);
            if radices != best {
                lists.push(PricedRadices::new(radices, context));
            }
        }
    }
    lists.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    lists.into_iter().take(count).map(|list| list.radices).collect()
}

/// The radices `first`, `middle` and `last`, without the radix 1 that stands for an empty middle.
pub(super) fn enclosed(first: usize, middle: Vec<usize>, last: usize) -> Vec<usize> {
    [first].into_iter().chain(middle).chain([last]).filter(|&radix| radix > 1).collect()
}

/// Radix 4 and primes, whose codelets are short and need few registers.
///
/// A lone 2 comes after the fours, because a last pass has no twiddles. For example, 96 becomes [3, 4, 4, 2].
fn fours_and_primes(n: usize) -> Vec<usize> {
    let twos = n.trailing_zeros() as usize;
    let (short, long): (Vec<usize>, Vec<usize>) =
        prime_factors(n >> twos).into_iter().rev().partition(|&prime| prime <= MAX_RADIX);
    [short, vec![4; twos / 2], vec![2; twos % 2], long].concat()
}
