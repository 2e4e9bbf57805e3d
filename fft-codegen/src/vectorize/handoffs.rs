//! Lets two passes hand planar vectors to each other as they are, without interleaving their parts.
//!
//! That is possible if the one pass stores and the other loads only whole vectors, at the same addresses.

use super::lanes::{Lookups, Nest, reach, rows};
use super::shuffle::adjacent_pairs;
use crate::machine::Machine;
use crate::passes::{Access, Handoff, Pass, Port, Role, Step, Stride};
use crate::program::Format;
use std::collections::HashSet;

/// Gives `Format::Blocked` to each handoff that can have it. `nests` says how a pass will be cut into vectors.
pub fn block_handoffs(steps: &mut [Step], machine: &Machine, nests: impl Fn(&Pass) -> (Pass, Vec<Nest>)) {
    let mut unfit = HashSet::new();
    find_unfit(steps, &mut unfit, machine, &nests);
    for step in steps {
        step.for_each_pass(&mut |pass| {
            for port in pass.inputs.iter_mut().chain(&mut pass.outputs) {
                if port.handoff.is_some_and(|handoff| !unfit.contains(&handoff)) {
                    port.region.format = Format::Blocked;
                }
            }
        });
    }
}

/// Collects the handoffs that some pass does not move in whole vectors.
fn find_unfit(
    steps: &[Step],
    unfit: &mut HashSet<Handoff>,
    machine: &Machine,
    nests: &impl Fn(&Pass) -> (Pass, Vec<Nest>),
) {
    for step in steps {
        match step {
            Step::Repeat { body, .. } => find_unfit(body, unfit, machine, nests),
            Step::Pass(pass) if pass.ports().any(|port| port.handoff.is_some()) => {
                let (pass, nests) = nests(pass);
                for (index, port) in pass.ports().enumerate() {
                    let fits = |nest| moves_whole_vectors(&pass, port, pass.access(index), nest, machine);
                    unfit.extend(port.handoff.filter(|_| !nests.iter().all(fits)));
                }
            }
            other => unfit.extend(other.passes().into_iter().flat_map(Pass::ports).filter_map(|port| port.handoff)),
        }
    }
}

/// Whether every load or store is a planar vector at a multiple of its own length. Two interleaved vectors that are
/// neighbours in memory count as one, because the pass can convert them together.
fn moves_whole_vectors(pass: &Pass, port: &Port, access: Access, nest: &Nest, machine: &Machine) -> bool {
    let (width, reach) = (nest.tile.width, reach(port, machine, access));
    let is_aligned = |scalars: isize| scalars % (2 * machine.lanes as isize) == 0;
    let keeps_alignment = |(index, stride): (usize, &Stride)| match stride {
        Stride::Listed(offsets) => offsets.iter().copied().all(is_aligned),
        Stride::Linear(_) if nest.counts[index] == 1 && pass.loops[index].role != Role::Shared => true,
        Stride::Linear(step) => is_aligned(step * nest.tile.span[index] as isize),
    };
    if port.region.format != Format::Interleaved || !port.address.strides.iter().enumerate().all(keeps_alignment) {
        return false;
    }
    let mut rows =
        reach.cheapest_transfer(rows(port, &nest.tile.vectors(&nest.origin), width, Lookups::AtRunTime)).rows;
    if !machine.is_planar(width)
        && let Some(pairs) = adjacent_pairs(&rows)
    {
        rows = pairs.into_iter().map(|[low, high]| [&rows[low][..], &rows[high]].concat()).collect();
    }
    rows.iter().all(|row| reach.single_move(row) == Some(machine.lanes) && row[0].is_some_and(is_aligned))
}
