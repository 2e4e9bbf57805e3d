//! Spares a real transform the work for bins that the caller does not keep.
//!
//! The vectorizer drops whatever no store needs, but only within one pass. Here the untangling is limited to the bins that
//! are kept, and the pass before it learns which of its results are then read at all.

use super::end::End;
use super::pass::{Pass, Role};
use super::port::Port;
use std::ops::Range;

/// The passes of a bridge's bands, each with only the span of iterations that store something which `end` keeps.
pub fn limit_to_kept(passes: Vec<Pass>, end: &End) -> Vec<Pass> {
    passes.into_iter().filter_map(|pass| limited(pass, end)).collect()
}

/// The pass of a band has at most one free loop, because a transform with such an end has no batch of its own.
fn limited(mut pass: Pass, end: &End) -> Option<Pass> {
    let free = pass.loops_that_are(Role::Free).pop();
    let is_kept = |&iteration: &usize| {
        pass.outputs.iter().flat_map(|port| addresses(port, free, iteration)).any(|address| end.kept.contains(&address))
    };
    let first = (0..pass.free_iterations()).find(is_kept)?;
    let last = (0..pass.free_iterations()).rfind(is_kept)?;
    if let Some(index) = free {
        pass.limit_loop(index, first..last + 1);
    }
    Some(pass)
}

/// The addresses that `passes` read, widened to whole vectors of this many `lanes`.
pub fn addresses_read(passes: &[Pass], lanes: usize) -> Vec<Range<isize>> {
    let vector = 2 * lanes as isize;
    let mut ranges = Vec::new();
    for pass in passes {
        let free = pass.loops_that_are(Role::Free).pop();
        for port in &pass.inputs {
            for (first, last) in addresses(port, free, 0).zip(addresses(port, free, pass.free_iterations() - 1)) {
                ranges.push(first.min(last) / vector * vector..(first.max(last) / vector + 1) * vector);
            }
        }
    }
    ranges
}

/// The address of each point in one `iteration` of the `free` loop, in the first frame.
fn addresses(port: &Port, free: Option<usize>, iteration: usize) -> impl Iterator<Item = isize> {
    let offset = free.map_or(0, |index| port.address.step(index) * iteration as isize);
    port.address.points.iter().map(move |point| point + offset)
}
