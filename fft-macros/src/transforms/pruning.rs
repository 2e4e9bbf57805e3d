//! Spares a real transform the bins that nobody wants.
//!
//! The vectorizer drops whatever no store needs, but only within one pass. Here that reaches the pass before the untangling.

use fft_codegen::formula::Kernel;
use fft_codegen::passes::{Map, Pass, Port, Role, Step};
use std::ops::Range;

/// Limits the untangling to the scalars in `kept`, and the pass before it to what that reads, in whole vectors of `lanes`.
pub fn untangle_only(steps: &mut Vec<Step>, kept: &Range<isize>, lanes: usize) {
    let [.., before, Step::Pass(_), Step::Pass(untangling)] = &mut steps[..] else { return };
    let (Kernel::Blend | Kernel::Untangle { .. }, [bins]) = (untangling.kernel, &untangling.loops[..]) else { return };
    let is_wanted = |&at: &usize| untangling.outputs.iter().any(|port| kept.contains(&port.address.at(0, &[at])));
    let (all, first) = (bins.count, (0..bins.count).find(is_wanted));
    let Some((first, last)) = first.zip((0..all).rfind(is_wanted)) else { return drop(steps.pop()) };
    if last - first + 1 == all {
        return;
    }
    let vector = 2 * lanes as isize;
    let read = |port: &Port| {
        let [a, b] = [first, last].map(|at| port.address.at(0, &[at]) / vector);
        a.min(b) * vector..(a.max(b) + 1) * vector
    };
    // The first bin and the last are made of the number at 0.
    let origin = (kept.start == 0 || kept.end > untangling.inputs[1].address.points[0] + 2).then_some(0..vector);
    let ranges = untangling.inputs.iter().map(read).chain(origin).collect();
    untangling.limit_loop(0, first..last + 1);
    if let Step::Pass(Pass { loops, outputs, .. }) = before
        && let [output] = &mut outputs[..]
        && loops.iter().all(|each| matches!(each.role, Role::Free | Role::Whole))
        && output.lookup.is_none()
    {
        output.maps.push(Map::Only(ranges));
    }
}
