//! Counts the operations of finished code.

use super::{Item, first_level_misses, price};
use crate::machine::Machine;
use crate::program::{Cursor, Format, Id, Node, Op, Program, Routine, Spread};

/// The registers that constants and the halves of operations take.
const TEMPORARIES: usize = 3;

/// What one run of a program does. It does not depend on the weights, so a fit can price it again and again.
#[derive(Clone, Debug, Default)]
pub struct Census {
    /// Each item and width, and how often it runs.
    items: Vec<(Item, usize, f64)>,
    spills: f64,
    depth: f64,
    iterations: f64,
    calls: f64,
    /// The full vectors that come from the second-level cache.
    misses: f64,
}

impl Census {
    pub fn of(program: &Program, routines: &[Routine], machine: &Machine) -> Self {
        let mut census = Self::default();
        program.for_each_call(&mut |routine, _, calls| census.add(&routines[routine], calls as f64, machine));
        census
    }

    pub fn price(&self, machine: &Machine) -> f64 {
        let weights = machine.backend.weights;
        self.items.iter().map(|&(item, width, times)| times * price(item, width, machine)).sum::<f64>()
            + self.spills * weights.spill
            + self.depth * weights.depth
            + self.iterations * weights.iteration
            + self.calls * weights.call
            + self.misses * weights.second_level
    }

    fn add(&mut self, routine: &Routine, calls: f64, machine: &Machine) {
        let iterations: usize = routine.loops.iter().map(|sweep| sweep.count).product();
        let (times, mut moved) = (calls * iterations as f64, 0);
        for node in &routine.block {
            for item in items(node, routine).into_iter().flatten() {
                match self.items.iter_mut().find(|known| known.0 == item && known.1 == node.width) {
                    Some(known) => known.2 += times,
                    None => self.items.push((item, node.width, times)),
                }
            }
            if let Op::Load { count, .. } | Op::Store { count, .. } = node.op {
                moved += count * iterations;
            }
        }
        let excess = (most_alive(&routine.block) + TEMPORARIES).saturating_sub(machine.registers());
        self.spills += times * excess as f64;
        self.iterations += if routine.loops.is_empty() { 0.0 } else { times };
        self.depth += times * depth(&routine.block) as f64;
        self.calls += calls;
        self.misses += calls * (moved / 2 / machine.lanes) as f64 * first_level_misses(moved * machine.number_bytes());
    }
}

fn items(&Node { ref op, width }: &Node, routine: &Routine) -> [Option<Item>; 3] {
    let operand = |id: Id| &routine.block[id.0].op;
    let is_load = |id| matches!(operand(id), Op::Load { .. });
    let one = |item| [Some(item), None, None];
    match *op {
        Op::Load { at, count } | Op::Store { at, count, .. } => {
            let is_off = |scalars: isize| scalars % (at.format.unit() * width as isize) != 0;
            let straddles = routine.cursors[at.cursor] == Cursor::Data
                && (is_off(at.offset) || routine.loops.iter().any(|sweep| is_off(sweep.steps[at.cursor])));
            let extra = match at.format {
                Format::Interleaved => (count < width).then_some(Item::Mask),
                _ => Some(Item::Shuffle { span: width }),
            };
            [
                Some(if matches!(op, Op::Load { .. }) { Item::Load } else { Item::Store }),
                extra,
                straddles.then_some(Item::Straddle),
            ]
        }
        Op::Entry { .. } => one(Item::Load),
        Op::Literal(ref lanes) if lanes.len() > 1 => one(Item::Literal),
        // A twiddle's price includes its factors.
        Op::Factor { .. } | Op::Literal(_) | Op::Zero | Op::Normalize(_) | Op::Half { high: false, .. } => [None; 3],
        Op::Rotate { re, .. } if matches!(operand(re), Op::Factor { spread: Spread::Broadcast, .. }) => {
            one(Item::Twiddle)
        }
        Op::Rotate { .. } => one(Item::LaneTwiddle),
        // Two additions share the shuffle of a factor of i.
        Op::Add { turn: 1, .. } | Op::AddMul { turn: 1, .. } | Op::Turn { turn: 1 | 3, .. } => {
            [Some(Item::Arithmetic), Some(Item::Turn), None]
        }
        Op::Exchange { span, .. } => one(Item::Shuffle { span }),
        Op::Join(_, high) if is_load(high) => one(Item::Piece),
        Op::Half { .. } => one(Item::Piece),
        Op::Join(..) | Op::Deal { .. } | Op::Reverse(_) | Op::Slide(..) => one(Item::Shuffle { span: width / 2 }),
        _ => one(Item::Arithmetic),
    }
}

/// The steps of the longest chain.
fn depth(block: &[Node]) -> usize {
    let mut depths: Vec<usize> = Vec::with_capacity(block.len());
    for Node { op, .. } in block {
        let steps = match op {
            Op::Literal(_) | Op::Factor { .. } | Op::Half { high: false, .. } | Op::Normalize(_) => 0,
            Op::Rotate { .. } => 2,
            _ => 1,
        };
        depths.push(steps + op.operands().iter().map(|operand| depths[operand.0]).max().unwrap_or(0));
    }
    depths.into_iter().max().unwrap_or(0)
}

/// The most values that wait for a later use at once.
fn most_alive(block: &[Node]) -> usize {
    let (mut is_alive, mut alive, mut most) = (vec![false; block.len()], 0, 0);
    for (at, node) in block.iter().enumerate().rev() {
        alive -= usize::from(is_alive[at]);
        for operand in node.op.operands() {
            let takes_register = !matches!(block[operand.0].op, Op::Literal(_) | Op::Factor { .. } | Op::Entry { .. });
            alive += usize::from(takes_register && !is_alive[operand.0]);
            is_alive[operand.0] = takes_register;
        }
        most = most.max(alive);
    }
    most
}
