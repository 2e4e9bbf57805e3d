//! Hands the outermost loop of each step to the threads, which wait for each other before the next step.

use super::pass::{Pass, Role};
use super::step::Step;
use crate::math::integers::divisors;

/// A pass over this many elements is shared even if two threads must then write to the same cache lines.
const ALWAYS_SHARED: usize = 512;

/// Makes a parallel loop of each step that can be shared. A cache line holds `line` complex numbers.
pub fn share_among_threads(steps: Vec<Step>, threads: usize, line: usize) -> Vec<Step> {
    let share = |step: Step| match step {
        Step::Repeat { counts, body, .. } => vec![Step::Repeat { counts, parallel: is_independent(&body), body }],
        Step::Pass(pass) => shared_pass(pass, threads, line),
        Step::Fused(_) | Step::Rescale(_) => vec![step],
    };
    steps.into_iter().flat_map(share).collect()
}

/// Whether the iterations of a loop around `body` may run at the same time.
///
/// The only loop whose iterations need the earlier ones is the listed one that `grouping` makes.
fn is_independent(body: &[Step]) -> bool {
    let is_listed =
        |pass: &Pass| pass.clone().affines().iter().any(|affine| affine.depends_on(0) && affine.step(0) == 0);
    !body.iter().flat_map(Step::passes).any(is_listed)
}

/// A parallel loop over equal shares of a pass, and then the few iterations that are left over, if there are any.
fn shared_pass(mut pass: Pass, threads: usize, line: usize) -> Vec<Step> {
    // All shares run the same code, which the iterations on the two sides of a bound cannot.
    let has_bounds = pass.ports().any(|port| !port.bounds().is_empty());
    let reach = |index: usize| pass.outputs[0].address.step(index).unsigned_abs() * pass.loops[index].count;
    let widest = pass.loops_that_are(Role::Free).into_iter().max_by_key(|&index| reach(index));
    let Some(index) = widest.filter(|_| !has_bounds) else { return vec![Step::Pass(pass)] };
    let count = pass.loops[index].count;
    let elements = pass.codelet.outputs() * pass.free_iterations();
    let lines = (reach(index) / (2 * line)).max(if elements >= ALWAYS_SHARED { threads } else { 0 });
    let Some(shares) = share_count(count, lines, threads) else { return vec![Step::Pass(pass)] };

    let (shared, mut rest) = (count - count % shares, pass.clone());
    rest.limit_loop(index, shared..count);
    pass.limit_loop(index, 0..shared);
    if shares < shared {
        pass.split_loop(index, shared / shares);
    }
    pass.hoist_loop(index);
    let parallel = Step::Repeat { counts: vec![shares], parallel: true, body: vec![Step::Pass(pass)] };
    [parallel].into_iter().chain((shared < count).then_some(Step::Pass(rest))).collect()
}

/// How many shares to make of `count` iterations that write this many cache `lines`.
///
/// The best choice is the smallest divisor of `count` that is a multiple of `threads`. The next best is a divisor that gives
/// each thread so many shares that one more hardly matters. Where no divisor will do, as for a prime count, each thread
/// gets one share and some iterations are left over.
fn share_count(count: usize, lines: usize, threads: usize) -> Option<usize> {
    let exact = divisors(count).into_iter().filter(|&shares| shares > 1 && shares <= lines);
    let even = exact.clone().find(|shares| shares.is_multiple_of(threads) && *shares <= 16 * threads);
    let balanced = exact.clone().find(|&shares| shares >= 8 * threads);
    even.or(balanced).or(exact.max()).or(Some(threads.min(lines).min(count)).filter(|&shares| shares > 1))
}
