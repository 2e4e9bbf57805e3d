//! The stages of a whole formula, from the walk through its factors to the folding of its bridges.

use super::end::End;
use super::folding::fold_bridges;
use super::lowering::Policy;
use super::mirror::there_and_back;
use super::stage::{Stage, Work};
use super::view::View;
use super::walk::{Copies, walk};
use crate::formula::{Formula, Nested};
use crate::machine::Machine;

/// The stages that apply `formula` to `source`. `result` is the destination, or for a convolution the response.
pub fn stages(formula: &Formula, source: &View, result: &View, policy: Policy, machine: &Machine) -> Vec<Stage> {
    if let Formula::Convolution(convolution) = formula {
        let forward = stages_with_copies(&convolution.transform, source, result, policy, can_take_response);
        return there_and_back(forward, convolution, machine);
    }
    let can_be_last = |stage: &Stage| can_touch(stage, result, policy);
    fold_bridges(stages_with_copies(formula, source, result, policy, can_be_last), source, result, policy, machine)
}

/// Walks the formula, and adds a stage that only copies at each end where the formula's own stage cannot be.
fn stages_with_copies(
    formula: &Formula,
    source: &View,
    result: &View,
    policy: Policy,
    can_be_last: impl Fn(&Stage) -> bool,
) -> Vec<Stage> {
    let stages = walk(formula, source, result, policy.min_block, Copies::default());
    let copies =
        Copies { first: !can_touch(&stages[0], source, policy), last: !can_be_last(&stages[stages.len() - 1]) };
    if copies == Copies::default() { stages } else { walk(formula, source, result, policy.min_block, copies) }
}

/// The response multiplies every bin, so the stage must have every bin in its registers at some time.
fn can_take_response(stage: &Stage) -> bool {
    stage.is_sweep() || matches!(stage.work, Work::Bridge(_))
}

/// Whether the passes of `stage` can do to the elements of `view` what its end asks for.
///
/// Their addresses must be known at compile time. If the end has bounds, the iterations on each side of a bound get code of
/// their own, which a loop that is shared with other stages or among threads does not allow.
fn can_touch(stage: &Stage, view: &View, policy: Policy) -> bool {
    let Some(end): Option<&End> = view.end.as_deref().filter(|end| !end.is_dense()) else { return true };
    let can_cut_loops = !end.has_bounds() || stage.groups.is_empty() && !policy.shares_passes;
    match &stage.work {
        Work::Codelet(_) => stage.chosen.is_none() && can_cut_loops,
        Work::Bridge(_) | Work::Folded(_) => true,
        Work::Nested(nested) => match **nested {
            Nested::Bluestein { .. } => stage.loop_digits().is_empty(),
            Nested::Rader { .. } | Nested::Coprime { .. } => false,
        },
    }
}
