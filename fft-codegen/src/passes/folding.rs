//! Decides whether a bridge shares a pass with the stage of butterflies beside it.
//!
//! A bridge is the step between a real or cosine transform and the DFT inside it; `formula/bridge.rs` has an example.
//!
//! Let that DFT have m elements, and write them as a matrix with r rows and K columns, where r is the radix of the stage. The
//! first and the last stage of a DFT have one butterfly for each column. A bridge pairs each element with one at the other end
//! of the array, so it pairs the elements of column c with those of one other column, its *partner*:
//!
//! | Pairing | The element in row q and column c meets the one in | The pass takes the columns |
//! | --- | --- | --- |
//! | `Reversed` | row r − 1 − q and column K − 1 − c | 0 to K/2 − 1, each with its partner |
//! | `Negated` | row r − 1 − q and column K − c | 1 to K/2, each with its partner, and column 0 alone |
//!
//! Two butterflies and r iterations of the bridge then need no other elements, and stay in registers together. That saves one
//! store and one load of the whole array. `bridged` builds the passes.

use super::digits::{Digit, DigitOrder, size};
use super::lowering::Policy;
use super::stage::{Folded, Stage, Work};
use super::view::View;
use crate::formula::{Bridge, Codelet, Pairing, Side};
use crate::machine::Machine;
use std::rc::Rc;

/// Folds a bridge at either end of `stages` into its neighbour, where that is possible and pays.
pub fn fold_bridges(
    mut stages: Vec<Stage>,
    source: &View,
    destination: &View,
    policy: Policy,
    machine: &Machine,
) -> Vec<Stage> {
    if !policy.folds_bridges {
        return stages;
    }
    // Where `samples` or `bins` end, the iterations on each side need code of their own. A folded pass would have too much.
    let is_bounded = |view: &View| view.end.as_ref().is_some_and(|end| end.has_bounds());
    if let [.., butterflies, bridge] = &stages[..]
        && !is_bounded(destination)
        && let Some(folded) = fold(bridge, butterflies, Side::After, policy, machine)
    {
        stages.splice(stages.len() - 2.., [folded]);
    }
    if let [bridge, butterflies, ..] = &stages[..]
        && !is_bounded(source)
        && let Some(folded) = fold(bridge, butterflies, Side::Before, policy, machine)
    {
        stages.splice(..2, [folded]);
    }
    stages
}

fn fold(bridge_stage: &Stage, butterflies: &Stage, side: Side, policy: Policy, machine: &Machine) -> Option<Stage> {
    let (Work::Bridge(bridge), &Work::Codelet(Codelet::Dft(radix))) = (&bridge_stage.work, &butterflies.work) else {
        return None;
    };
    let is_after = side == Side::After;
    let dft_digits = if is_after { &bridge_stage.consumed } else { &bridge_stage.produced };
    let (points, shared_order) =
        if is_after { (&butterflies.produced, &butterflies.write) } else { (&butterflies.consumed, &butterflies.read) };
    let columns = dft_digits.strip_prefix(&points[..])?;
    let is_paired = is_after || !has_independent_outputs(bridge);

    let is_plain = butterflies.is_sweep() && butterflies.groups.is_empty() && radix.is_multiple_of(2);
    let is_fused_anyway = size(shared_order) <= policy.fused_up_to;
    let other_order = if is_after { &butterflies.read } else { &butterflies.write };
    let can_pair = match bridge.pairing? {
        Pairing::Reversed if !is_paired => !columns.is_empty(),
        Pairing::Reversed if columns.first()?.size.is_multiple_of(2) => true,
        Pairing::Reversed | Pairing::Negated => {
            size(columns).is_multiple_of(2) && is_one_loop(columns, other_order, butterflies)
        }
    };
    if !is_plain || is_fused_anyway || !can_pair || !pays(radix, size(columns), bridge.pairing?, is_paired, machine) {
        return None;
    }

    let (first, last) = if is_after { (butterflies, bridge_stage) } else { (bridge_stage, butterflies) };
    let folded = Folded {
        bridge: bridge.clone(),
        bridge_stage: bridge_stage.clone(),
        butterflies: butterflies.clone(),
        side,
        is_paired,
    };
    Some(Stage {
        work: Work::Folded(Rc::new(folded)),
        read: first.read.clone(),
        write: last.write.clone(),
        ..butterflies.clone()
    })
}

/// Whether the two outputs of the bridge share no arithmetic, so that computing one alone wastes only loads.
///
/// A pass after such a bridge needs only one butterfly at a time, and so fewer registers.
fn has_independent_outputs(bridge: &Bridge) -> bool {
    matches!(bridge.bands[..], [ref band] if matches!(band.codelet, Codelet::Parts { .. }) && band.codelet.inputs() == 2)
}

/// Whether every address and every exponent of the stage is linear in the number that the digits `columns` spell.
///
/// Only then can a loop over the columns start and end anywhere.
fn is_one_loop(columns: &[Digit], other_order: &DigitOrder, stage: &Stage) -> bool {
    let has_all_or_none = |order: &DigitOrder| {
        order.windows(columns.len()).any(|digits| digits == columns)
            || !order.iter().any(|digit| columns.contains(digit))
    };
    !columns.is_empty()
        && has_all_or_none(other_order)
        && stage.diagonals().all(|diagonal| has_all_or_none(&diagonal.rows) && has_all_or_none(&diagonal.columns))
}

/// Folding saves nothing if the columns do not fill the lanes, or if the points leave too few registers for the arithmetic.
fn pays(radix: usize, columns: usize, pairing: Pairing, is_paired: bool, machine: &Machine) -> bool {
    let butterflies = if is_paired { 2 } else { 1 };
    // Planar vectors may take every register, because folding also spares them two conversions. It does not if the pairing
    // is negated: the columns then start at 1, so their vectors are not those that the pass before has stored.
    let spares_conversions = machine.planar && pairing == Pairing::Reversed;
    let most_points = if spares_conversions { machine.registers() } else { machine.registers() / 2 };
    butterflies * radix <= most_points && columns / butterflies >= machine.lanes
}
