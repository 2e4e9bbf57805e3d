//! Builds the code of a single *tile*, which is the iterations of a pass that fill one vector. The caller supplies the loops
//! around it, as the generator of plans' routines does.

use super::lanes::{LaneDigit, Tile, reach};
use super::memory::{Memory, Place};
use super::tile::TileBuilder;
use super::twiddles::{Packing, Slots};
use crate::codelets::graph::Graph;
use crate::codelets::schedule::{Agenda, Scheduler};
use crate::machine::Machine;
use crate::passes::{Pass, Port};
use crate::program::Block;

/// The code of one tile. Its cursors are one for each port of the pass, and then one for the table of weights.
pub struct TileCode {
    pub block: Block,
    /// The scalars that the tile reads from the table. It has one entry for each point whose weight is not constant, in the
    /// order of the points.
    pub table_len: usize,
    /// What each scalar of an entry holds: 2·l is the real part of the weight of lane l, and 2·l + 1 its imaginary part.
    pub layout: Vec<usize>,
}

/// Builds `pass`, whose first loop has one iteration for each lane of a vector. It has at most one weighting.
///
/// A planar vector reads planar weights. Any other reads them with each part twice if the table is `doubled`.
pub fn one_tile(pass: &Pass, machine: &Machine, doubled: bool) -> TileCode {
    let width = pass.loops[0].count;
    let mut span = vec![1; pass.loops.len()];
    span[0] = width;
    let tile = Tile { width, lanes: vec![LaneDigit { index: 0, count: width }], span };
    let memory = |(cursor, port): (usize, &Port)| Memory {
        reach: reach(port, machine, pass.access(cursor)),
        place: Place::Direct { cursor, format: port.region.format, base: 0, via: None },
    };
    let memories: Vec<Memory> = pass.ports().enumerate().map(memory).collect();
    let packing = Packing::of(machine, width, doubled);
    let slots = pass.weights.iter().map(|_| Some(Slots::new(memories.len(), packing))).collect();

    let mut builder = TileBuilder { machine, pass, memories, slots, may_loop: false };
    let (mut graph, mut agenda, mut scheduler) = (Graph::default(), Agenda::default(), Scheduler::default());
    builder.build(&mut graph, &tile, &vec![0; pass.loops.len()], &mut agenda);
    scheduler.append(&graph, &agenda);
    let (table_len, layout) =
        builder.slots.pop().flatten().map(|slots| (slots.len(), slots.layout(machine))).unwrap_or_default();
    TileCode { block: scheduler.finish(&graph), table_len, layout }
}
