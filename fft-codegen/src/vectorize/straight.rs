//! Passes as straight-line code, with every twiddle a literal.

use super::held::Held;
use super::lanes::{Nest, nests, reach};
use super::memory::{Memory, Place};
use super::tile::TileBuilder;
use super::{Cursors, Piece, Vectorizer};
use crate::codelets::graph::Graph;
use crate::codelets::schedule::{Batch, Scheduler};
use crate::cost::{Item, price};
use crate::machine::Machine;
use crate::math::integers::indices;
use crate::passes::{Access, Pass, Port, Role};
use crate::program::{Buffer, Routine};

/// rustc's time grows faster than a function's length, so long code is cut at about this many operations.
const ROUTINE_LEN: usize = 400;

impl Vectorizer<'_> {
    /// One pass, as routines to be called in turn.
    pub(super) fn unrolled(&mut self, pass: &Pass) -> Vec<Piece> {
        let mut cursors = Cursors::default();
        let memories = pass.ports().enumerate().map(|(index, port)| {
            let place = self.place(&mut cursors, index, pass, port, pass.access(index));
            Memory { reach: reach(port, &self.machine, pass.access(index)), place }
        });
        let (memories, machine) = (memories.collect(), self.machine);
        let mut builder = builder(&machine, pass, memories);
        let cycles = pass.loops_that_are(Role::Cycles).pop();
        let (mut graph, mut scheduler, mut pieces) = (Graph::default(), Scheduler::default(), Vec::new());
        let mut cycle_start = None;
        for nest in nests(pass, machine.lanes, &machine).0 {
            for origin in origins(&nest) {
                let mut batch = Batch { deferred: cycles.is_some(), ..Batch::default() };
                builder.build(&mut graph, &nest.tile, &origin, &mut batch);
                scheduler.append(&graph, &batch);
                // A cycle ends when it writes the tile that it began with, and must not be cut before.
                if let Some(at) = cycles {
                    let [read, write] =
                        [&pass.inputs[0], &pass.outputs[0]].map(|port| port.address.strides[at].at(origin[at]));
                    cycle_start = cycle_start.or(Some(read)).filter(|&start| start != write);
                }
                if scheduler.operations() >= ROUTINE_LEN && cycle_start.is_none() {
                    let (graph, scheduler) = (std::mem::take(&mut graph), std::mem::take(&mut scheduler));
                    pieces.extend(self.straight(cursors.clone(), &graph, scheduler));
                }
            }
        }
        pieces.extend(self.straight(cursors, &graph, scheduler));
        pieces
    }

    /// Passes in one routine. Their ports are numbered in turn.
    pub(super) fn fused(&mut self, passes: &[Pass]) -> Option<Piece> {
        let elements_of = |pass: &Pass| {
            pass.kernel.inputs() * pass.counts(&pass.loops_that_are(Role::Free)).iter().product::<usize>()
        };
        let elements = passes.iter().map(elements_of).max().unwrap_or(0);
        let machine = &self.machine;
        // A change of width between passes costs shuffles that no single pass sees, so all get the same limit.
        let mut best = (vec![], f64::INFINITY);
        // Narrow vectors are cheaper only while the data leaves half of the registers free.
        for widest in
            machine.widths().filter(|&lanes| lanes == machine.lanes || 2 * elements / lanes <= machine.registers())
        {
            let (nests, costs): (Vec<_>, Vec<f64>) = passes.iter().map(|pass| nests(pass, widest, machine)).unzip();
            let sweeps = passes.iter().zip(&nests).filter(|(pass, _)| 2 * elements_of(pass) > elements);
            let widths: Vec<usize> = sweeps.map(|(_, nests): (_, &Vec<Nest>)| nests[0].tile.width).collect();
            let changes = widths.windows(2).filter(|pair| pair[0] != pair[1]).count();
            let change = (2 * elements / widest) as f64 * price(Item::Shuffle { span: widest / 2 }, widest, machine);
            let cost = costs.iter().sum::<f64>() + changes as f64 * change;
            if cost < best.1 {
                best = (nests, cost);
            }
            if changes == 0 {
                break;
            }
        }
        let nests = best.0;

        let (mut cursors, mut graph, mut batch) = (Cursors::default(), Graph::default(), Batch::default());
        let (held, mut first_port) = (Held::default(), 0);
        for (pass, nests) in passes.iter().zip(nests) {
            let before = held.clone();
            let memories = pass.ports().enumerate().map(|(index, port)| {
                let access = pass.access(index);
                let place = if port.region.buffer == Buffer::Registers {
                    Place::Registers(if access == Access::Store { &held } else { &before })
                } else {
                    self.place(&mut cursors, first_port + index, pass, port, access)
                };
                Memory { reach: reach(port, &self.machine, access), place }
            });
            let memories = memories.collect();
            let mut builder = builder(&self.machine, pass, memories);
            for nest in nests {
                origins(&nest).iter().for_each(|origin| builder.build(&mut graph, &nest.tile, origin, &mut batch));
            }
            first_port += pass.ports().count();
        }
        let mut scheduler = Scheduler::default();
        scheduler.append(&graph, &batch);
        self.straight(cursors, &graph, scheduler)
    }

    fn straight(&mut self, cursors: Cursors, graph: &Graph, scheduler: Scheduler) -> Option<Piece> {
        let routine = Routine::straight(cursors.kinds.clone(), scheduler.finish(graph));
        // Straight code has no other loops than the shared ones.
        self.piece(routine, cursors, usize::MAX)
    }

    fn place(
        &mut self,
        cursors: &mut Cursors,
        index: usize,
        pass: &Pass,
        port: &Port,
        access: Access,
    ) -> Place<'static> {
        let (base, format) = (port.address.points[0], port.region.format);
        let steps: Vec<isize> = pass.loops_that_are(Role::Shared).into_iter().map(|at| port.address.step(at)).collect();
        match self.edge_place(cursors, port, access, (base, &steps)) {
            Some(place) => Place::Edge(place),
            None => Place::Direct { cursor: cursors.port(index, port, base, steps), format, base, via: None },
        }
    }
}

fn builder<'a, 'memory>(
    machine: &'a Machine,
    pass: &'a Pass,
    memories: Vec<Memory<'memory>>,
) -> TileBuilder<'a, 'memory> {
    TileBuilder { machine, pass, memories, slots: pass.weights.iter().map(|_| None).collect() }
}

fn origins(nest: &Nest) -> Vec<Vec<usize>> {
    let origin = |tile: Vec<usize>| (0..tile.len()).map(|at| nest.origin[at] + tile[at] * nest.tile.span[at]).collect();
    indices(&nest.counts).map(origin).collect()
}
