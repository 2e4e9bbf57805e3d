//! Finds the radices with the lowest estimate.

use super::estimate::{self, Estimate, Flow};
use super::{Butterflies, Context};
use crate::formula::MAX_RADIX;
use crate::math::integers::{divisors, is_prime, prime_factors};

/// Longer radices build slowly.
pub const LONGEST: usize = 32;

/// The paths that are kept, because the search does not see how the placement of twiddles ties the passes together.
const PATHS: usize = 6;

/// Radices for decimation in frequency, and their estimate.
pub type Priced = (Vec<usize>, f64);

/// A prime too long for a codelet comes last.
pub fn cheapest(n: usize, context: &Context) -> Priced {
    shortlist(n, context, 1).swap_remove(0)
}

/// Up to `count` lists, the cheapest first.
pub fn shortlist(n: usize, context: &Context, count: usize) -> Vec<Priced> {
    // F(4) only adds, so two passes could only bring in twiddles.
    if context.butterflies == Butterflies::Shortest || n == 1 || n == 4 {
        return vec![(fours(n), if n == 1 { 0.0 } else { estimate::of(&fours(n), context) })];
    }
    let flows = [Flow::Stockham, Flow::SortedFirst].into_iter().take(if context.inner == 1 { 2 } else { 1 });
    let lists = flows.flat_map(|flow| cheapest_paths(&Estimate { n, flow, context }, count.max(PATHS)));
    let mut priced: Vec<Priced> = Vec::new();
    for (radices, _) in lists {
        if priced.iter().all(|known| known.0 != radices) {
            let cost = estimate::of(&radices, context);
            priced.push((radices, cost));
        }
    }
    // Users count on a power of two needing no scratch out of place, which a third Stockham pass would take.
    if n.is_power_of_two() && context.inner == 1 && context.machine.lanes > 1 && !context.is_short(n) {
        let needs_none = |list: &Priced| list.0.len() < 3 || Flow::of(&list.0, context) == Flow::SortedFirst;
        if priced.iter().any(needs_none) {
            priced.retain(needs_none);
        }
    }
    priced.sort_by(|a, b| a.1.total_cmp(&b.1));
    priced.truncate(count);
    priced
}

/// A list of radices is a path from 1 to n through the divisors. This keeps the `count` cheapest paths to each.
fn cheapest_paths(estimate: &Estimate, count: usize) -> Vec<Priced> {
    let (n, machine) = (estimate.n, &estimate.context.machine);
    let longest = match n {
        // The spills of longer codelets would take a microcontroller's stack.
        _ if machine.backend.in_order && n > LONGEST => machine.capacity(),
        ..=MAX_RADIX if machine.lanes == 1 => n,
        _ => estimate.context.longest_radix,
    };
    let lengths = divisors(n);
    let radices: Vec<usize> =
        lengths[1..].iter().copied().filter(|&radix| radix <= longest || is_prime(radix)).collect();
    let mut best: Vec<Vec<Priced>> = vec![vec![(vec![], 0.0)]];
    for &length in &lengths[1..] {
        let mut paths: Vec<(&[usize], usize, f64)> = Vec::new();
        for &radix in radices.iter().filter(|&&radix| length.is_multiple_of(radix)) {
            let before = &best[lengths.partition_point(|&known| known < length / radix)];
            let cost = if before.is_empty() { f64::INFINITY } else { estimate.pass(length / radix, radix, None) };
            paths.extend(before.iter().filter(|_| cost.is_finite()).map(|path| (&path.0[..], radix, path.1 + cost)));
        }
        paths.sort_by(|a, b| a.2.total_cmp(&b.2));
        let kept =
            paths.into_iter().take(count).map(|(before, radix, cost)| ([before, &[radix]].concat(), cost)).collect();
        best.push(kept);
    }
    best.pop().unwrap_or_default()
}

/// The `count` cheapest radices after the very cheapest, among those that differ in their first or last pass.
pub fn runners_up(n: usize, context: &Context, count: usize) -> Vec<Vec<usize>> {
    let ends: Vec<usize> = divisors(n).into_iter().filter(|radix| (2..=LONGEST).contains(radix)).collect();
    let pairs = ends
        .iter()
        .flat_map(|&first| ends.iter().map(move |&last| (first, last)))
        .filter(|(first, last)| n.is_multiple_of(first * last));
    let with_ends = |(first, last): (usize, usize)| {
        let middle = cheapest(n / (first * last), &context.within(first)).0;
        [first].into_iter().chain(middle).chain([last]).filter(|&radix| radix > 1).collect::<Vec<_>>()
    };
    let best = cheapest(n, context).0;
    let mut lists: Vec<(f64, Vec<usize>)> = pairs
        .map(with_ends)
        .filter(|radices| *radices != best)
        .map(|radices| (estimate::of(&radices, context), radices))
        .collect();
    lists.sort_by(|a, b| a.0.total_cmp(&b.0));
    lists.into_iter().take(count).map(|list| list.1).collect()
}

/// Radix 4 and primes, whose butterflies are short and need few registers. A lone 2 comes last, without twiddles.
fn fours(n: usize) -> Vec<usize> {
    let twos = n.trailing_zeros() as usize;
    let (short, long): (Vec<usize>, Vec<usize>) =
        prime_factors(n >> twos).into_iter().rev().partition(|&prime| prime <= MAX_RADIX);
    let radices = [short, vec![4; twos / 2], vec![2; twos % 2], long].concat();
    if radices.is_empty() { vec![1] } else { radices }
}
