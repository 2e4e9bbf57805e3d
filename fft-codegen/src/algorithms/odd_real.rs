//! Chooses the radix of the last pass of a real transform of odd length.
//!
//! With n = radix·m, the samples form `radix` real subsequences of length m. Each pair of them is one complex DFT, the
//! one that is left over has a DFT to itself, and the last pass combines their spectra. For n = 45 and radix 5, that is
//! two DFTs of length 9 side by side, a third alone, and then butterflies of radix 5.

use super::context::{Context, LONGEST_RADIX};
use super::{lane_costs, primes, search};
use crate::codelets::operations;
use crate::cost::{Item, price};
use crate::formula::{Codelet, MAX_RADIX};
use crate::math::integers::{divisors, is_prime, prime_factors};

/// The radix of the last pass of an odd real transform, or 1 to run a complex transform of the whole length.
pub fn odd_real_radix(n: usize, context: &Context) -> usize {
    let radices = divisors(n).into_iter().skip(1).filter(|&radix| is_candidate(radix, n));
    let priced = radices.map(|radix| (radix, transform_cost(n, radix, context)));
    let Some((radix, _)) = priced.min_by(|(_, a), (_, b)| a.total_cmp(b)) else { return 1 };
    if radix == n && is_prime(n) && primes::convolution_beats_codelet(n, context) { 1 } else { radix }
}

/// A radix above the usual limit is tried only if `n` has no smaller one.
fn is_candidate(radix: usize, n: usize) -> bool {
    radix <= LONGEST_RADIX || (radix <= MAX_RADIX && radix == prime_factors(n)[0])
}

fn transform_cost(n: usize, radix: usize, context: &Context) -> f64 {
    let machine = &context.machine;
    let m = n / radix;
    // Bin 0 of every subsequence is real, so those bins have a butterfly of their own, without twiddles.
    let first_butterfly = pass_cost(Codelet::HalfSpectrum { radix, transposed: false }, radix, 0, 1, context);
    if m == 1 {
        return first_butterfly;
    }
    let other_butterflies = pass_cost(Codelet::OddReal { radix, transposed: false }, radix, radix, m / 2, context);
    let pairs = search::cheapest(m, &context.within(radix / 2 * context.inner)).cost;
    let left_over = search::cheapest(m, &context.within(context.inner)).cost;
    // The subsequence that is left over is loaded lane by lane. The others are stored lane by lane, unless all of them
    // together fill whole vectors.
    let by_lane = if (radix / 2 + 1).is_multiple_of(machine.lanes) { m } else { n / 2 };
    let pieces = if machine.lanes > 1 { by_lane as f64 * price(Item::Piece, machine.lanes, machine) } else { 0.0 };
    pairs + left_over + pieces + first_butterfly + other_butterflies
}

/// The price of applying `codelet` `count` times, with `twiddles` twiddles each, at the best width of vector.
fn pass_cost(codelet: Codelet, radix: usize, twiddles: usize, count: usize, context: &Context) -> f64 {
    let machine = &context.machine;
    let costs = machine.widths().map(|widest| {
        lane_costs::vector_loop(count * context.inner, widest, radix, machine, |width| {
            let moves = price(Item::Load, width, machine) + price(Item::Store, width, machine);
            operations(codelet, machine.fused).price(width, machine)
                + twiddles as f64 * price(Item::LaneTwiddle, width, machine)
                + radix as f64 * moves
        })
    });
    machine.backend.prices.call + costs.fold(f64::INFINITY, f64::min)
}
