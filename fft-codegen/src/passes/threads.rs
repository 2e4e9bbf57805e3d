//! Hands the outermost loop of each sweep to the threads.

use super::{Pass, Role, Step};
use crate::math::integers::divisors;

/// Returns whether any sweep could be shared. A share is whole cache lines of `line` complex numbers.
pub fn share_among_threads(steps: &mut [Step], threads: usize, line: usize) -> bool {
    for step in steps.iter_mut() {
        match step {
            Step::Repeat { parallel, body, .. } => *parallel = is_independent(body),
            Step::Pass(pass) => {
                if let Some(count) = hoist(pass, threads, line) {
                    *step = Step::Repeat { counts: vec![count], parallel: true, body: vec![step.clone()] };
                }
            }
            Step::Fused(_) | Step::Rescale(_) => {}
        }
    }
    steps.iter().any(|step| matches!(step, Step::Repeat { parallel: true, .. }))
}

/// Butterflies grouped by weight share a listed loop, whose iterations need the earlier ones.
fn is_independent(body: &[Step]) -> bool {
    let is_listed =
        |pass: &Pass| pass.clone().affines().iter().any(|affine| affine.depends_on(0) && affine.step(0) == 0);
    !body.iter().flat_map(Step::passes).any(is_listed)
}

fn hoist(pass: &mut Pass, threads: usize, line: usize) -> Option<usize> {
    // All shares run the same code, which the iterations on the two sides of a bound cannot.
    if pass.ports().any(|port| !port.bounds().is_empty()) {
        return None;
    }
    let reach = |index: usize| pass.outputs[0].address.step(index).unsigned_abs() * pass.loops[index].count;
    let index = pass.loops_that_are(Role::Free).into_iter().max_by_key(|&index| reach(index))?;
    let (count, lines) = (pass.loops[index].count, reach(index) / (2 * line));
    // As few shares as divide evenly among the threads, or else enough to balance them.
    let shares = divisors(count).into_iter().filter(|&shares| shares > 1 && shares <= lines);
    let even = shares.clone().find(|shares| shares.is_multiple_of(threads) && *shares <= 16 * threads);
    let shares = even.or(shares.clone().find(|&shares| shares >= 8 * threads)).or(shares.max())?;
    if shares < count {
        pass.split_loop(index, count / shares);
    }
    Some(pass.hoist_loop(index))
}
