//! Builds the code of one tile: its loads, the arithmetic of each of its vectors, and its stores.
//!
//! A tile is the few iterations of a pass that one block of code does (see `lanes`). A `Row` has the address of each lane of
//! one vector.

use super::butterflies::Arithmetic;
use super::ends::{after_load, before_store, finished_stores};
use super::lanes::{Lanes, Lookups, Tile, rows};
use super::memory::{Memory, Place};
use super::shuffle::Row;
use super::twiddles::{Slots, Twiddles};
use crate::codelets::algebra::Algebra;
use crate::codelets::graph::Graph;
use crate::codelets::schedule::Agenda;
use crate::machine::{Machine, Scalar};
use crate::passes::{Pass, Port};
use crate::program::{Id, Precision};

pub struct TileBuilder<'a, 'memory> {
    pub machine: &'a Machine,
    pub pass: &'a Pass,
    /// One for each input port, and then one for each output port.
    pub memories: Vec<Memory<'memory>>,
    /// For each weighting, the entries of its table, or `None` if its weights are literals.
    pub slots: Vec<Option<Slots>>,
    /// Whether a long codelet may have a loop of its own.
    pub may_loop: bool,
}

impl<'a, 'memory> TileBuilder<'a, 'memory> {
    /// A builder for code without tables and loops.
    pub fn with_literals(machine: &'a Machine, pass: &'a Pass, memories: Vec<Memory<'memory>>) -> Self {
        Self { machine, pass, memories, slots: pass.weights.iter().map(|_| None).collect(), may_loop: false }
    }

    /// Adds the tile whose first iteration is `origin` to `graph`, and notes in `agenda` what is to be scheduled.
    pub fn build(&mut self, graph: &mut Graph, tile: &Tile, origin: &[usize], agenda: &mut Agenda) {
        let vectors = tile.vectors(origin);
        let inputs = self.load(graph, &vectors, tile.width);
        let compute = |(lanes, inputs)| self.compute(graph, tile, lanes, inputs, agenda);
        let outputs: Vec<Vec<Id>> = vectors.iter().zip(inputs).map(compute).collect();
        agenda.stores.extend(self.store(graph, &vectors, tile.width, &outputs));
    }

    /// For each of the `vectors`, the points of all input ports.
    fn load(&mut self, graph: &mut Graph, vectors: &[Lanes], width: usize) -> Vec<Vec<Id>> {
        let mut inputs = vec![vec![]; vectors.len()];
        for (port, memory) in self.pass.inputs.iter().zip(&mut self.memories) {
            let rows = rows_at(port, memory, vectors, width);
            for (row, value) in memory.load(graph, rows).into_iter().enumerate() {
                inputs[row / port.address.points.len()].push(after_load(graph, port, value));
            }
        }
        inputs
    }

    fn compute(
        &mut self,
        graph: &mut Graph,
        tile: &Tile,
        lanes: &Lanes,
        inputs: Vec<Id>,
        agenda: &mut Agenda,
    ) -> Vec<Id> {
        let algebra = Algebra {
            graph,
            width: tile.width,
            fused: self.machine.fused,
            fuses_twiddles: self.machine.fuses_twiddles() || has_wide_q15_sums(self.pass, self.machine),
            interleaved: self.machine.backend.bits > 0 && !self.machine.is_planar(tile.width),
            backward: self.pass.conjugated,
            may_loop: self.may_loop,
        };
        let twiddles = Twiddles::new(self.pass, lanes, tile, &mut self.slots);
        Arithmetic { pass: self.pass, scalar: self.machine.scalar, algebra, twiddles, agenda }.run(inputs)
    }

    /// `outputs` has, for each of the `vectors`, the points of all output ports. Returns the stores.
    fn store(&mut self, graph: &mut Graph, vectors: &[Lanes], width: usize, outputs: &[Vec<Id>]) -> Vec<Id> {
        let mut stores = Vec::new();
        let mut first_point = 0;
        for (port, memory) in self.pass.outputs.iter().zip(&mut self.memories[self.pass.inputs.len()..]) {
            let points = first_point..first_point + port.address.points.len();
            let values = outputs.iter().flat_map(|vector| &vector[points.clone()]);
            let values = values.map(|&value| before_store(graph, port, value)).collect();
            let rows = without_unwanted(port, rows_at(port, memory, vectors, width));
            stores.extend(memory.store(graph, rows, values));
            first_point = points.end;
        }
        finished_stores(graph, &self.pass.outputs[0], stores, self.machine)
    }
}

fn rows_at(port: &Port, memory: &Memory, vectors: &[Lanes], width: usize) -> Vec<Row> {
    let lookups = if matches!(memory.place, Place::Lookup { .. }) { Lookups::AtRunTime } else { Lookups::Resolved };
    rows(port, vectors, width, lookups)
}

/// Cancels the store of each vector that the next pass does not read. Its arithmetic is then dropped as dead code.
fn without_unwanted(port: &Port, mut rows: Vec<Row>) -> Vec<Row> {
    if let Some(wanted) = &port.wanted {
        let is_read =
            |row: &Row| row.iter().flatten().any(|address| wanted.iter().any(|range| range.contains(address)));
        rows.iter_mut().filter(|row| !is_read(row)).for_each(|row| row.fill(None));
    }
    rows
}

/// Whether the pass adds up whole products of q15 numbers. Arm's DSP instructions add to such a product at no cost.
fn has_wide_q15_sums(pass: &Pass, machine: &Machine) -> bool {
    machine.scalar == Scalar::Q15 && pass.scaling.is_some_and(|scaling| scaling.precision == Precision::Wide)
}
