//! Helps the caches in the first pass of a long transform, which does the digit reversal.
//!
//! Such a pass cannot both read and write in order, and it runs fastest if it reads in order. Each point of the butterfly then
//! reads one ascending stream. The stores are scattered, but each fills a cache line, and the CPU does not wait for a store.

use crate::machine::Machine;
use crate::passes::{Pass, Role};
use crate::program::{Node, Op, Routine};

/// How far ahead of its loads a pass asks for its input. A longer distance gained nothing.
const LINES_AHEAD: isize = 3;

/// Whether `pass` does the digit reversal of more than `bytes` of data, has no twiddles, and stores the results of each
/// butterfly side by side. It is always false on a machine whose arithmetic, not its cache, limits the speed of a pass.
pub fn sorts_more_than(bytes: usize, pass: &Pass, machine: &Machine) -> bool {
    let ([input], [output]) = (&pass.inputs[..], &pass.outputs[..]) else { return false };
    machine.backend.waits_for_second_level
        && pass.weights.is_empty()
        && pass.codelet.inputs() > 1
        && pass.loops.iter().all(|each| matches!(each.role, Role::Free | Role::Shared))
        && pass.ports().all(|port| port.lookup.is_none())
        && output.address.point_spacing() == Some(2)
        && input.address.strides != output.address.strides
        && pass.free_iterations() * pass.codelet.inputs() * machine.number_bytes() > bytes
}

/// Adds a prefetch ahead of each cache line that the block of `routine` loads. The CPU does not follow so many streams by itself.
pub fn add_prefetches(routine: &mut Routine, machine: &Machine) {
    let line = 2 * machine.line() as isize;
    let mut prefetches: Vec<Node> = Vec::new();
    for node in &routine.block {
        if let Op::Load { at, .. } = node.op {
            let offset = (at.offset.div_euclid(line) + LINES_AHEAD) * line;
            let prefetch = Node { op: Op::Prefetch { cursor: at.cursor, offset }, width: 1 };
            prefetches.extend((!prefetches.contains(&prefetch)).then_some(prefetch));
        }
    }
    routine.block.extend(prefetches);
}
