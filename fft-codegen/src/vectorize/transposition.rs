//! Builds the transposing stores of a plan's first pass.

use super::cursors::{CodeStyle, Workshop};
use super::lanes::{LaneDigit, Nest, Tile};
use super::looped::looped;
use crate::codelets::pipeline::pipeline;
use crate::formula::Codelet;
use crate::machine::Machine;
use crate::passes::{Loop, Pass, Region, View};
use crate::program::{Buffer, Routine};

/// A routine that reads `count` whole vectors at cursor 0. At cursor 1 it writes the first lane of each, then the second
/// lane of each, and so on.
pub fn transposition(count: usize, machine: Machine) -> Routine {
    let width = machine.lanes;
    let array = View::new(Region::interleaved(Buffer::Input), 0, &[]);
    let (input, output) = (array.port([0], &[2 * width as isize, 2]), array.port([0], &[2, 2 * count as isize]));
    let pass = Pass::new("", Codelet::Dft(1), vec![Loop::free(count), Loop::free(width)], vec![input], vec![output]);
    let tile = Tile { width, lanes: vec![LaneDigit { index: 1, count: width }], span: vec![count, width] };
    let mut workshop = Workshop { machine, style: CodeStyle::Compact, tables: &mut Vec::new() };
    let routine = looped(&mut workshop, &pass, &Nest { tile, origin: vec![0; 2], counts: vec![1; 2] }).routine;
    Routine { block: pipeline(routine.block, &machine), ..routine }
}
