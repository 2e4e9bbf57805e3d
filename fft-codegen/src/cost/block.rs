//! What one run of a block of vector code asks of the core: its items, its parallelism and its registers.

use super::item::{Item, converts};
use crate::machine::Machine;
use crate::program::{Address, Cursor, Node, Op, Routine, Spread};

/// The items that the cost model charges for `node`, which is in the block of `routine`.
pub fn node_items(node: &Node, routine: &Routine, machine: &Machine) -> Vec<Item> {
    let width = node.width;
    match node.op {
        Op::Load { at, count } | Op::Store { at, count, .. } => {
            let mut items = vec![if matches!(node.op, Op::Load { .. }) { Item::Load } else { Item::Store }];
            if count < width {
                items.push(Item::Mask);
            } else if converts(at.format, width, machine) {
                items.push(Item::Conversion);
            }
            if straddles(at, width, routine) {
                items.push(Item::Straddle);
            }
            items
        }
        // A factor of i takes a shuffle. `Item::TimesI` allows for two additions sharing one.
        Op::Add { power: 1, .. } | Op::AddMul { power: 1, .. } | Op::TimesI { power: 1 | 3, .. } => {
            vec![Item::Arithmetic, Item::TimesI]
        }
        Op::Powers(..) => [vec![Item::Shuffle { span: 1 }; 2], vec![Item::Arithmetic; 3]].concat(),
        Op::PlanarPowers(_) => vec![Item::Arithmetic; 3],
        _ => Vec::from_iter(single_item(node, &routine.block, machine)),
    }
}

/// Whether the vector of data at `at` starts between two multiples of its width in some iteration.
fn straddles(at: Address, width: usize, routine: &Routine) -> bool {
    let vector_scalars = at.format.unit() * width as isize;
    // A load that gives every lane the same number has a unit of 0.
    routine.cursors[at.cursor] == Cursor::Data
        && vector_scalars != 0
        && (at.offset % vector_scalars != 0
            || routine.loops.iter().any(|sweep| sweep.steps[at.cursor] % vector_scalars != 0))
}

/// The item of a node that has at most one, or `None` if the node is free.
fn single_item(&Node { ref op, width }: &Node, block: &[Node], machine: &Machine) -> Option<Item> {
    Some(match *op {
        Op::Entry { .. } | Op::Prefetch { .. } => Item::Load,
        Op::Literal(ref lanes) if lanes.len() > 1 => Item::Literal,
        // The price of a twiddle includes the loads of its parts, so `Op::Factor` is free.
        Op::Factor { .. } | Op::Literal(_) | Op::Zero | Op::Normalize(_) => return None,
        // Integer units compute the addresses, and most calls have no scale factors.
        Op::Multiple { .. } | Op::ScaleParts { .. } | Op::Sum(_) => return None,
        // A planar vector only renames its registers for these, and the additions around it absorb a sign.
        Op::Pick { .. } | Op::Conj(_) | Op::Part { .. } if machine.is_planar(width) => return None,
        // The low half of a register is that register under another name.
        Op::Half { high: false, .. } if !machine.is_planar(2 * width) => return None,
        Op::Rotate { re, .. } | Op::AddRotated { re, .. }
            if matches!(block[re.0].op, Op::Factor { spread: Spread::Broadcast, .. }) =>
        {
            Item::Twiddle
        }
        Op::Rotate { .. } | Op::AddRotated { .. } => Item::LaneTwiddle,
        Op::Join(..) if machine.is_planar(width) => Item::Conversion,
        Op::Half { .. } if machine.is_planar(2 * width) => Item::Conversion,
        Op::Exchange { span, .. } => Item::Shuffle { span },
        Op::Join(_, high) if matches!(block[high.0].op, Op::Load { .. }) => Item::Piece,
        Op::Half { .. } => Item::Piece,
        Op::Join(..) | Op::Deal { .. } | Op::Reverse(_) | Op::Slide(..) => Item::Shuffle { span: width / 2 },
        _ => Item::Arithmetic,
    })
}

/// The work at each distance from the loads, in full vectors. Operations of one depth do not wait for each other.
pub fn work_by_depth(block: &[Node], machine: &Machine) -> Vec<f64> {
    let mut ready_at: Vec<usize> = Vec::with_capacity(block.len());
    let mut work: Vec<f64> = Vec::new();
    for Node { op, width } in block {
        let start = op.operands().iter().map(|operand| ready_at[operand.0]).max().unwrap_or(0);
        let end = start + dependent_instructions(op);
        let share_of_register = *width as f64 / machine.capacity() as f64 * machine.backend.registers as f64;
        work.resize(work.len().max(end), 0.0);
        for at_depth in &mut work[start..end] {
            *at_depth += share_of_register.max(0.5);
        }
        ready_at.push(end);
    }
    work
}

/// The length of the chain of arithmetic and shuffles from the operands of `op` to its result.
fn dependent_instructions(op: &Op) -> usize {
    match op {
        Op::Load { .. } | Op::Store { .. } | Op::Entry { .. } | Op::Literal(_) | Op::Factor { .. } => 0,
        Op::Zero | Op::Half { high: false, .. } | Op::Normalize(_) | Op::Prefetch { .. } => 0,
        Op::Multiple { .. } | Op::ScaleParts { .. } | Op::Sum(_) => 0,
        Op::Rotate { .. } | Op::AddRotated { .. } => 2,
        _ => 1,
    }
}

/// The most values that wait for a later use at once.
pub fn most_alive(block: &[Node]) -> usize {
    let mut is_alive = vec![false; block.len()];
    let mut alive = 0;
    let mut most = 0;
    // Going backwards, a value becomes alive at its last use and dies at its definition.
    for (at, node) in block.iter().enumerate().rev() {
        alive -= usize::from(is_alive[at]);
        for operand in node.op.operands() {
            let op = &block[operand.0].op;
            let takes_register = !op.is_integer() && !matches!(op, Op::Literal(_) | Op::Factor { .. });
            alive += usize::from(takes_register && !is_alive[operand.0]);
            is_alive[operand.0] = takes_register;
        }
        most = most.max(alive);
    }
    most
}
