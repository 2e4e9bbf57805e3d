//! Unrolls the shortest loops of a routine for a microcontroller, where the loop's overhead would be much of its time.
//!
//! LLVM does the same at `opt-level = 3`, but not in a build for size. This file also lets the unrolled iterations share what they
//! read from a permutation's table of offsets, so that each address is one register and a constant.

use crate::program::{Block, Id, Node, Op, Precision, Routine, Sweep};

/// An innermost loop is unrolled if that makes a block of at most this many operations.
const LONGEST_BLOCK: usize = 32;

/// A loop of fewer iterations would not save enough to be worth a second copy of its block.
const SHORTEST_DOUBLED: usize = 64;

pub fn unroll_short_loops(routine: &mut Routine) {
    if routine.deferred {
        return;
    }
    while let Some(sweep) = routine.loops.pop_if(|sweep| sweep.count * routine.block.len() <= LONGEST_BLOCK) {
        routine.block = unrolled(&routine.block, &sweep);
    }
    // The early passes of a fixed-point transform have the shortest butterflies, so their loops are unrolled by two.
    if let Some(sweep) = routine.loops.last_mut()
        && routine.precision == Precision::Rough
        && sweep.count >= SHORTEST_DOUBLED
        && sweep.count.is_multiple_of(2)
    {
        routine.block = unrolled(&routine.block, &Sweep { count: 2, ..sweep.clone() });
        sweep.count /= 2;
        sweep.steps.iter_mut().for_each(|step| *step *= 2);
    }
}

fn unrolled(block: &[Node], sweep: &Sweep) -> Block {
    let mut unrolled = Block::new();
    for iteration in 0..sweep.count as isize {
        let mut new_ids: Vec<Id> = Vec::new();
        for node in block {
            let mut node = node.clone();
            node.op.operands_mut().into_iter().for_each(|operand| *operand = new_ids[operand.0]);
            advance(&mut node.op, |cursor| iteration * sweep.steps[cursor]);
            let is_entry = matches!(node.op, Op::Entry { .. });
            let earlier = unrolled.iter().position(|other| is_entry && *other == node);
            new_ids.push(Id(earlier.unwrap_or(unrolled.len())));
            unrolled.extend(earlier.is_none().then_some(node));
        }
    }
    unrolled
}

/// Moves the address of `op`, if it has one, by the `distance` of its cursor.
fn advance(op: &mut Op, distance: impl Fn(usize) -> isize) {
    match op {
        Op::Load { at, .. } | Op::Store { at, .. } => at.offset += distance(at.cursor),
        Op::Entry { cursor, offset } | Op::Factor { cursor, offset, .. } | Op::Prefetch { cursor, offset } => {
            *offset += distance(*cursor)
        }
        _ => {}
    }
}
