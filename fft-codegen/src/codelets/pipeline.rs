//! Reorders a block so that an operation seldom comes right after the one whose result it waits for.
//!
//! A CPU looks only a few dozen vector operations ahead, and the scheduler's depth-first order fills that window with
//! one chain of dependent operations. So this file simulates a simple core with a clock. At each step it issues the
//! operation that can start soonest, among the next few of the given order. Two chains of additions are interleaved:
//!
//! ```text
//! given         pipelined
//! b = a + a     b = a + a     starts at time 0, and is done at 8
//! c = b + b     y = x + x     starts at 1, while c would have to wait for b
//! y = x + x     c = b + b     starts at 8
//! z = y + y     z = y + y     starts at 9
//! ```

use crate::machine::Machine;
use crate::program::{Block, Id, Node, Op};

/// The number of waiting operations from which the next one is chosen. It limits how far an operation moves up.
const WINDOW: usize = 32;

/// Reorders `block` to hide latencies. A block for an in-order core is returned as it is.
///
/// A load never passes a store, nor a store a load, because they may have the same address. A quarter of the registers
/// stay free wherever the given order left them free.
pub fn pipeline(block: Block, machine: &Machine) -> Block {
    if machine.backend.in_order {
        return block;
    }
    let mut pipeline = Pipeline::new(&block, machine.registers() * 3 / 4);
    while let Some(choice) = pipeline.choose() {
        pipeline.issue(choice);
    }
    pipeline.ordered
}

/// The state of the simulation. Nodes are named by their positions in the given `block`.
struct Pipeline<'a> {
    block: &'a [Node],
    /// The operands of each node.
    operands: Vec<Vec<Id>>,
    /// The nodes that have yet to be issued, with the oldest last. Those that are placed on demand are not listed.
    waiting: Vec<usize>,
    /// For each node, the number of its uses that have yet to be placed.
    uses_left: Vec<usize>,
    /// For each node that has been placed, the time at which its result is available.
    done_at: Vec<Option<usize>>,
    /// For each node that has been placed, its position in `ordered`.
    new_position: Vec<Id>,
    /// The reordered block so far.
    ordered: Block,
    /// The earliest time at which the next operation can start.
    now: usize,
    /// The number of registers whose values are still needed.
    live_registers: usize,
    /// Once this many registers are live, an operation moves up only if it frees one.
    register_limit: usize,
}

/// The operation to issue next.
struct Choice {
    /// Its position in `Pipeline::waiting`.
    slot: usize,
    /// The time at which it starts.
    start: usize,
}

impl<'a> Pipeline<'a> {
    fn new(block: &'a [Node], register_limit: usize) -> Self {
        let operands: Vec<Vec<Id>> = block.iter().map(|node| node.op.operands()).collect();
        let mut uses_left = vec![0; block.len()];
        for operand in operands.iter().flatten() {
            uses_left[operand.0] += 1;
        }
        Self {
            block,
            operands,
            waiting: (0..block.len()).rev().filter(|&id| !is_placed_on_demand(&block[id].op)).collect(),
            uses_left,
            done_at: vec![None; block.len()],
            new_position: vec![Id(0); block.len()],
            ordered: Vec::with_capacity(block.len()),
            now: 0,
            live_registers: 0,
            register_limit,
        }
    }

    /// Finds the operation in the window that can start soonest, and the oldest of those if there are several.
    ///
    /// The oldest waiting operation is always allowed, so this returns `None` only when the block is finished.
    fn choose(&self) -> Option<Choice> {
        let oldest = self.waiting.len().checked_sub(1)?;
        let mut best = Choice { slot: oldest, start: usize::MAX };
        let mut passes_load = false;
        let mut passes_store = false;
        for slot in (self.waiting.len().saturating_sub(WINDOW)..self.waiting.len()).rev() {
            let id = self.waiting[slot];
            let is_load = matches!(self.block[id].op, Op::Load { .. });
            let is_store = matches!(self.block[id].op, Op::Store { .. });
            let is_blocked = (is_store && passes_load) || (is_load && passes_store);
            passes_load |= is_load;
            passes_store |= is_store;
            if is_blocked || (slot != oldest && !self.has_room_for(id)) {
                continue;
            }
            let Some(start) = self.earliest_start(id) else { continue };
            if start < best.start {
                best = Choice { slot, start };
            }
            if start == self.now {
                break;
            }
        }
        Some(best)
    }

    /// Whether a register is free for the result of `id`, or `id` frees one by being the last use of an operand.
    fn has_room_for(&self, id: usize) -> bool {
        self.live_registers < self.register_limit
            || self.operands[id]
                .iter()
                .any(|operand| self.uses_left[operand.0] == 1 && takes_register(&self.block[operand.0].op))
    }

    /// The time at which `id` could start, or `None` if one of its operands is still waiting to be issued.
    fn earliest_start(&self, id: usize) -> Option<usize> {
        let mut start = self.now;
        for operand in &self.operands[id] {
            match self.done_at[operand.0] {
                Some(done) => start = start.max(done),
                None if is_placed_on_demand(&self.block[operand.0].op) => {}
                None => return None,
            }
        }
        Some(start)
    }

    /// Places the chosen operation, and advances the clock past it.
    fn issue(&mut self, Choice { slot, start }: Choice) {
        let id = self.waiting.remove(slot);
        self.place(id, start);
        self.now = start + issue_time(&self.block[id].op);
    }

    /// Appends `id` to the new order, after those of its operands that are placed on demand and are not there yet.
    fn place(&mut self, id: usize, start: usize) {
        let mut node = self.block[id].clone();
        for operand in node.op.operands_mut() {
            if self.done_at[operand.0].is_none() {
                self.place(operand.0, start);
            }
            self.count_use(*operand);
            *operand = self.new_position[operand.0];
        }
        self.live_registers += usize::from(takes_register(&node.op));
        self.new_position[id] = Id(self.ordered.len());
        self.done_at[id] = Some(start + latency(&node.op));
        self.ordered.push(node);
    }

    /// Records one use of `operand`. The last use frees its register.
    fn count_use(&mut self, operand: Id) {
        self.uses_left[operand.0] -= 1;
        if self.uses_left[operand.0] == 0 && takes_register(&self.block[operand.0].op) {
            self.live_registers -= 1;
        }
    }
}

/// Whether `op` is a constant or a read of a table. It depends on nothing, so it goes just before its first use.
fn is_placed_on_demand(op: &Op) -> bool {
    matches!(op, Op::Literal(_) | Op::Zero | Op::Entry { .. } | Op::Multiple { .. } | Op::Factor { .. })
}

/// Whether the result of `op` occupies a vector register. A real factor can be read from memory where it is used.
fn takes_register(op: &Op) -> bool {
    !op.is_integer() && !matches!(op, Op::Literal(_) | Op::Store { .. } | Op::Prefetch { .. } | Op::Factor { .. })
}

/// The time from the start of `op` to its result, in units of the time that one arithmetic operation takes to issue.
fn latency(op: &Op) -> usize {
    match op {
        Op::Literal(_) | Op::Zero | Op::Entry { .. } | Op::Store { .. } | Op::Factor { .. } | Op::Load { .. } => 0,
        Op::Prefetch { .. } | Op::Multiple { .. } | Op::ScaleParts { .. } => 0,
        Op::Rotate { .. } | Op::AddRotated { .. } => 18,
        Op::AddMul { power: 1 | 3, .. } | Op::Add { power: 1 | 3, .. } => 11,
        Op::Exchange { span: 1, .. } | Op::Conj(_) | Op::TimesI { .. } => 3,
        _ => 8,
    }
}

/// The time from the start of `op` until the next operation can start. `Op::Rotate` is three instructions.
fn issue_time(op: &Op) -> usize {
    match op {
        Op::Rotate { .. } | Op::AddRotated { .. } => 3,
        op => usize::from(latency(op) > 0),
    }
}
