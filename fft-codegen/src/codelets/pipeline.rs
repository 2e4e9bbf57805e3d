//! Reorders a block so that an operation seldom follows right after the one that it waits for.
//!
//! A CPU looks only a few dozen vector operations ahead, and depth-first order fills that window with one chain.

use crate::machine::Machine;
use crate::program::{Block, Id, Node, Op};

/// How far an operation may move up.
const WINDOW: usize = 32;

/// In the time that one operation takes to issue.
fn latency(op: &Op) -> usize {
    match op {
        Op::Literal(_) | Op::Zero | Op::Entry { .. } | Op::Store { .. } | Op::Factor { .. } | Op::Load { .. } => 0,
        Op::Rotate { .. } => 18,
        Op::AddMul { turn: 1 | 3, .. } | Op::Add { turn: 1 | 3, .. } => 11,
        Op::Exchange { span: 1, .. } | Op::Conj(_) | Op::Turn { .. } => 3,
        _ => 8,
    }
}

fn issue_time(op: &Op) -> usize {
    match op {
        Op::Rotate { .. } => 3,
        op => usize::from(latency(op) > 0),
    }
}

/// Keeps a quarter of the registers free where the given order did, and loads and stores in order with each other.
/// An in-order core gets the block as it is.
pub fn pipeline(block: Block, machine: &Machine) -> Block {
    if machine.backend.in_order {
        return block;
    }
    let registers = machine.registers() * 3 / 4;
    let operands: Vec<Vec<Id>> = block.iter().map(|node| node.op.operands()).collect();
    let is_leaf = |id: usize| latency(&block[id].op) == 0 && !matches!(block[id].op, Op::Store { .. });
    let takes_register =
        |id: usize| !matches!(block[id].op, Op::Literal(_) | Op::Entry { .. } | Op::Store { .. } | Op::Factor { .. });
    let mut uses = vec![0; block.len()];
    operands.iter().flatten().for_each(|operand| uses[operand.0] += 1);

    let mut waiting: Vec<usize> =
        (0..block.len()).filter(|&id| !is_leaf(id) || matches!(block[id].op, Op::Load { .. })).rev().collect();
    let (mut done_at, mut position) = (vec![None; block.len()], vec![Id(0); block.len()]);
    let (mut ordered, mut now, mut live) = (Vec::<Node>::with_capacity(block.len()), 0, 0);
    while let Some(&oldest) = waiting.last() {
        let (mut best, mut load_waits, mut store_waits) = ((usize::MAX, oldest), false, false);
        for &id in waiting.iter().rev().take(WINDOW) {
            let (is_load, is_store) =
                (matches!(block[id].op, Op::Load { .. }), matches!(block[id].op, Op::Store { .. }));
            let blocked = (is_store && load_waits) || (is_load && store_waits);
            (load_waits, store_waits) = (load_waits || is_load, store_waits || is_store);
            let ready = operands[id].iter().try_fold(now, |ready, operand| match done_at[operand.0] {
                None if is_leaf(operand.0) && !matches!(block[operand.0].op, Op::Load { .. }) => Some(ready),
                done => Some(ready.max(done?)),
            });
            let frees = operands[id].iter().any(|operand| uses[operand.0] == 1 && takes_register(operand.0));
            if let Some(ready) = ready.filter(|_| !blocked && (id == oldest || frees || live < registers)) {
                best = best.min((ready, id));
                if ready == now {
                    break;
                }
            }
        }
        let (ready, chosen) = best;
        waiting.remove(waiting.iter().rposition(|&id| id == chosen).unwrap_or_default());
        let mut pending = vec![chosen];
        while let Some(&id) = pending.last() {
            if let Some(leaf) = operands[id].iter().find(|operand| done_at[operand.0].is_none()) {
                pending.push(leaf.0);
                continue;
            }
            pending.pop();
            let mut node = block[id].clone();
            for operand in node.op.operands_mut() {
                uses[operand.0] -= 1;
                live -= usize::from(uses[operand.0] == 0 && takes_register(operand.0));
                *operand = position[operand.0];
            }
            live += usize::from(takes_register(id));
            (position[id], done_at[id]) = (Id(ordered.len()), Some(ready + latency(&node.op)));
            ordered.push(node);
        }
        now = ready + issue_time(&block[chosen].op);
    }
    ordered
}
