//! Codelets for the planner: one tile of a Stockham pass, whose strides and counts are left open until run time.

use super::lanes::{Nest, Tile};
use super::{Style, Vectorizer};
use crate::formula::Kernel;
use crate::machine::Machine;
use crate::passes::{Affine, Factor, Loop, Pass, Port, Region, Side, Weighting};
use crate::program::{Block, Buffer, Id, Node, Op, Routine, Spread};

/// Stands for the stride that is not known. Its multiples become entries of a table.
const OPEN: isize = 1 << 20;

/// The cursors after those of the ports.
pub const WEIGHTS: usize = 4;
pub const FACTOR: usize = 5;
pub const OFFSETS: usize = 6;

/// The factor is a whole vector. It scales, and conjugates for the inverse, so that one codelet serves both directions.
#[derive(Clone, Copy, PartialEq)]
pub enum Position {
    /// Applies the factor to its inputs, has a twiddle for each lane, and stores its outputs side by side.
    First,
    /// Has one twiddle for all lanes.
    Middle,
    /// Has no twiddles, and applies the factor to its outputs.
    Last,
    /// Applies the factor to its inputs, and then a weight for each lane.
    Product,
    /// Applies the factor to its inputs, and untangles a real transform.
    Untangle,
    /// A whole transform. Applies the factor to its inputs, and another, in the place of the weights, to its outputs.
    Whole,
}

pub struct OpenCodelet {
    pub routine: Routine,
    /// For each port, the scalars from one lane to the next.
    pub lane_steps: Vec<isize>,
}

pub fn open_codelet(machine: Machine, position: Position, radix: usize) -> OpenCodelet {
    let (pass, width) = (pass(position, radix, machine.lanes), machine.lanes);
    let tile = Tile { width, lanes: vec![(1, width)], span: vec![1, width] };
    let mut tables = Vec::new();
    let mut vectorizer = Vectorizer::new(machine, Style::Compact, &mut tables);
    vectorizer.looped(&pass, &Nest { tile, origin: vec![0; 2], counts: vec![2; 2] });
    let routine = vectorizer.into_routines().remove(0);
    let block = opened(routine.block.clone(), pass.inputs.len(), position);
    OpenCodelet {
        routine: Routine { block, ..routine },
        lane_steps: pass.ports().map(|port| port.address.step(1)).collect(),
    }
}

/// Its loops are the rows and the lanes.
fn pass(position: Position, radix: usize, width: usize) -> Pass {
    let port = |point_step: isize, lane_step: isize| Port {
        region: Region::interleaved(Buffer::Input),
        address: Affine::new((0..radix as isize).map(|point| point * point_step), [0, lane_step]),
        lookup: None,
        maps: vec![],
        handoff: None,
    };
    // Only the layout of the table matters here. The planner computes its entries.
    let weights = |side, first: isize, steps: [isize; 2]| {
        let (left, right) = (Affine::new(first..first + radix as isize, [0; 2]), Affine::new(vec![0; radix], steps));
        vec![Weighting::complex(side, vec![Factor::Root { order: OPEN as usize, left, right }])]
    };
    let (open, mirrored) = (|| vec![port(OPEN, 2)], || vec![port(0, 2), port(0, -2)]);
    let (kernel, inputs, outputs, weights) = match position {
        Position::First => {
            (Kernel::Dft(radix), open(), vec![port(2, 2 * radix as isize)], weights(Side::After, 0, [0, 1]))
        }
        Position::Middle => (Kernel::Dft(radix), open(), open(), weights(Side::After, 0, [1, 0])),
        Position::Last | Position::Whole => (Kernel::Dft(radix), open(), open(), vec![]),
        Position::Product => (Kernel::Dft(1), open(), open(), weights(Side::After, 1, [0, 1])),
        Position::Untangle => (Kernel::Blend, mirrored(), mirrored(), weights(Side::Inside, 1, [0, 1])),
    };
    Pass { weights, ..Pass::new("", kernel, vec![Loop::free(2), Loop::free(2 * width)], [inputs, outputs]) }
}

/// Looks the open strides up in tables, and multiplies by the factor.
pub fn opened(block: Block, input_ports: usize, position: Position) -> Block {
    let (mut opened, mut moved): (Block, Vec<Id>) = (Vec::new(), Vec::new());
    let mut push = |op, width| {
        opened.push(Node { op, width });
        Id(opened.len() - 1)
    };
    let mut factors: [[Option<Id>; 4]; 2] = [[None; 4]; 2];
    for Node { mut op, width } in block {
        op.operands_mut().into_iter().for_each(|operand| *operand = moved[operand.0]);
        if let Op::Load { at, .. } | Op::Store { at, .. } = &mut op
            && at.offset >= OPEN
        {
            let cursor = OFFSETS + usize::from(at.cursor >= input_ports);
            (at.via, at.offset) = (Some(push(Op::Entry { cursor, offset: at.offset / OPEN }, 1)), at.offset % OPEN);
        }
        let mut scaled = |a: Id, cursor: usize, push: &mut dyn FnMut(Op, usize) -> Id| {
            let load = || push(Op::Factor { cursor, offset: 0, spread: Spread::Whole }, width);
            let factor = *factors[usize::from(cursor == FACTOR)][width.ilog2() as usize].get_or_insert_with(load);
            push(Op::Mul { a, factor }, width)
        };
        match (&mut op, position) {
            (Op::Factor { cursor, .. }, _) => *cursor = WEIGHTS,
            (Op::Store { value, .. }, Position::Last) => *value = scaled(*value, FACTOR, &mut push),
            (Op::Store { value, .. }, Position::Whole) => *value = scaled(*value, WEIGHTS, &mut push),
            _ => {}
        }
        let scales_result = matches!(op, Op::Load { .. }) && !matches!(position, Position::Middle | Position::Last);
        let id = push(op, width);
        moved.push(if scales_result { scaled(id, FACTOR, &mut push) } else { id });
    }
    opened
}
