//! The stores of a first pass, for the planner's codelets.

use super::lanes::{Nest, Tile};
use super::{Style, Vectorizer};
use crate::formula::Kernel;
use crate::machine::Machine;
use crate::passes::{Loop, Pass, Region, View};
use crate::program::{Buffer, Routine};

/// Reads `count` whole vectors at cursor 0. At cursor 1 it writes the first lane of each, then the second, and so on.
pub fn transposition(count: usize, machine: Machine) -> Routine {
    let (width, mut tables) = (machine.lanes, Vec::new());
    let port = |strides: [usize; 2]| {
        vec![
            View::new(Region::interleaved(Buffer::Input), 0, &[]).port([0], &strides.map(|stride| 2 * stride as isize)),
        ]
    };
    let pass =
        Pass::new("", Kernel::Dft(1), [count, width].map(Loop::free).to_vec(), [[width, 1], [1, count]].map(port));
    let tile = Tile { width, lanes: vec![(1, width)], span: vec![count, width] };
    let mut vectorizer = Vectorizer::new(machine, Style::Compact, &mut tables);
    vectorizer.looped(&pass, &Nest { tile, origin: vec![0; 2], counts: vec![1; 2] });
    vectorizer.into_routines().remove(0)
}
