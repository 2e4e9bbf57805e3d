//! Counts the operations of finished code.

use super::{Item, converts, first_level_misses, price};
use crate::machine::Machine;
use crate::program::{Cursor, Id, Node, Op, Program, Routine, Spread};

/// The registers that constants and the halves of operations take.
const TEMPORARIES: usize = 3;

/// The operations that a core looks ahead. A shorter block overlaps with its next run.
const WINDOW: f64 = 128.0;

/// What one run of a program does. It does not depend on the weights, so a fit can price it again and again.
#[derive(Clone, Debug, Default)]
pub struct Census {
    /// Each item and width, and how often it runs.
    items: Vec<(Item, usize, f64)>,
    spills: f64,
    /// For each level of each block, its operations in full vectors, and how often other work cannot fill its gaps.
    levels: Vec<(f64, f64)>,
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
        let (mut computing, mut moving) = (0.0, 0.0);
        for &(item, width, times) in &self.items {
            let is_move = matches!(item, Item::Load | Item::Store | Item::Literal | Item::Mask | Item::Straddle);
            *if is_move { &mut moving } else { &mut computing } += times * price(item, width, machine);
        }
        let stalls: f64 = self.levels.iter().map(|(work, times)| times * (weights.latency - work).max(0.0)).sum();
        // The loads and stores have units of their own, which matter more the busier they are.
        computing
            + moving
            + weights.busy_moves * moving * moving / (computing + moving).max(1.0)
            + self.spills * weights.counted_spill * price(Item::Arithmetic, machine.lanes, machine)
            + stalls * weights.stall
            + self.iterations * weights.iteration
            + self.calls * weights.call
            + self.misses * weights.second_level
    }

    fn add(&mut self, routine: &Routine, calls: f64, machine: &Machine) {
        let iterations: usize = routine.loops.iter().map(|sweep| sweep.count).product();
        let (times, mut moved) = (calls * iterations as f64, 0);
        for node in &routine.block {
            for item in items(node, routine, machine).into_iter().flatten() {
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
        let exposed = times * (routine.block.len() as f64 / WINDOW).min(1.0);
        self.levels.extend(levels(&routine.block, machine).into_iter().map(|work| (work, exposed)));
        self.calls += calls;
        self.misses += calls
            * (moved / 2 / machine.interleaved_lanes()) as f64
            * first_level_misses(moved * machine.number_bytes());
    }
}

fn items(&Node { ref op, width }: &Node, routine: &Routine, machine: &Machine) -> [Option<Item>; 3] {
    let operand = |id: Id| &routine.block[id.0].op;
    let is_load = |id| matches!(operand(id), Op::Load { .. });
    let one = |item| [Some(item), None, None];
    match *op {
        Op::Load { at, count } | Op::Store { at, count, .. } => {
            let is_off = |scalars: isize| scalars % (at.format.unit() * width as isize) != 0;
            let straddles = routine.cursors[at.cursor] == Cursor::Data
                && (is_off(at.offset) || routine.loops.iter().any(|sweep| is_off(sweep.steps[at.cursor])));
            let extra = if count < width {
                Some(Item::Mask)
            } else {
                converts(at.format, width, machine).then_some(Item::Conversion)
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
        Op::Factor { .. } | Op::Literal(_) | Op::Zero | Op::Normalize(_) => [None; 3],
        Op::Half { high: false, .. } if !machine.is_planar(2 * width) => [None; 3],
        Op::Rotate { re, .. } if matches!(operand(re), Op::Factor { spread: Spread::Broadcast, .. }) => {
            one(Item::Twiddle)
        }
        Op::Rotate { .. } => one(Item::LaneTwiddle),
        // Two additions share the shuffle of a factor of i.
        Op::Add { turn: 1, .. } | Op::AddMul { turn: 1, .. } | Op::Turn { turn: 1 | 3, .. } => {
            [Some(Item::Arithmetic), Some(Item::Turn), None]
        }
        Op::Join(..) if machine.is_planar(width) => one(Item::Conversion),
        Op::Half { .. } if machine.is_planar(2 * width) => one(Item::Conversion),
        Op::Exchange { span, .. } => one(Item::Shuffle { span }),
        Op::Join(_, high) if is_load(high) => one(Item::Piece),
        Op::Half { .. } => one(Item::Piece),
        Op::Join(..) | Op::Deal { .. } | Op::Reverse(_) | Op::Slide(..) => one(Item::Shuffle { span: width / 2 }),
        _ => one(Item::Arithmetic),
    }
}

/// The work at each distance from the loads, in full vectors. The operations of a level do not wait for each other.
fn levels(block: &[Node], machine: &Machine) -> Vec<f64> {
    let (mut depths, mut levels): (Vec<usize>, Vec<f64>) = (Vec::with_capacity(block.len()), Vec::new());
    for Node { op, width } in block {
        let steps = match op {
            Op::Load { .. } | Op::Store { .. } | Op::Entry { .. } | Op::Literal(_) | Op::Factor { .. } => 0,
            Op::Zero | Op::Half { high: false, .. } | Op::Normalize(_) => 0,
            Op::Rotate { .. } => 2,
            _ => 1,
        };
        let start = op.operands().iter().map(|operand| depths[operand.0]).max().unwrap_or(0);
        levels.resize(levels.len().max(start + steps), 0.0);
        levels[start..start + steps].iter_mut().for_each(|work| {
            *work += (*width as f64 / machine.capacity() as f64 * machine.backend.registers as f64).max(0.5)
        });
        depths.push(start + steps);
    }
    levels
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
