//! A nest as loops around one tile, with its twiddles and listed offsets in tables.

use super::lanes::{Nest, reach};
use super::memory::{Memory, Place};
use super::tile::TileBuilder;
use super::twiddles::{Packing, Slots, pays_to_double};
use super::{Argument, Cursors, Piece, Style, Vectorizer};
use crate::codelets::graph::Graph;
use crate::codelets::schedule::{Batch, Scheduler};
use crate::machine::Machine;
use crate::passes::{Access, Affine, Pass, Role, Stride};
use crate::program::{Base, Buffer, Op, Routine, Sweep, Table};

/// The twiddles that a microcontroller can hold beside a butterfly: floats, and integers.
const KEPT_TWIDDLE_BYTES: [usize; 2] = [64, 16];

impl Vectorizer<'_> {
    pub(super) fn looped(&mut self, pass: &Pass, nest: &Nest) -> Option<Piece> {
        let (mut graph, mut cursors) = (Graph::default(), Cursors::default());
        let steps_of = |affine: &Affine| {
            Vec::from_iter((0..pass.loops.len()).map(|at| affine.step(at) * nest.tile.span[at] as isize))
        };

        // The tile's addresses leave out what the tables of listed loops add.
        let mut linear = pass.clone();
        let mut memories: Vec<Memory> = Vec::new();
        for (index, port) in linear.ports_mut().enumerate() {
            let mut via = None;
            let shared = (port.region.buffer == Buffer::Output).then(|| &memories[index - pass.inputs.len()]);
            if let Some(&Memory { place: Place::Direct { cursor, format, base, via }, .. }) = shared {
                port.address
                    .strides
                    .iter_mut()
                    .filter(|stride| matches!(stride, Stride::Listed(_)))
                    .for_each(|stride| *stride = Stride::Linear(0));
                memories.push(Memory {
                    reach: reach(port, &self.machine, Access::Store),
                    place: Place::Direct { cursor, format, base, via },
                });
                continue;
            }
            for (at, stride) in port.address.strides.iter_mut().enumerate() {
                if let Stride::Listed(offsets) = stride {
                    let steps = (0..pass.loops.len()).map(|other| isize::from(other == at)).collect();
                    let cursor = self.table_cursor(&mut cursors, Table::Offsets(offsets.to_vec()), 0, steps);
                    via = Some(graph.add(1, Op::Entry { cursor, offset: 0 }));
                    *stride = Stride::Linear(0);
                }
            }
            let (base, format) = (port.address.at(0, &nest.origin), port.region.format);
            let (access, steps) = (pass.access(index), steps_of(&port.address));
            let reach = reach(port, &self.machine, access);
            if let Some(place) = self.edge_place(&mut cursors, port, access, (base, &steps)) {
                memories.push(Memory { reach, place: Place::Edge(place) });
                continue;
            }
            let cursor = cursors.port(index, port, base, steps);
            let place = match &port.lookup {
                None => Place::Direct { cursor, format, base, via },
                Some((offsets, position)) => {
                    let base = position.at(0, &nest.origin);
                    let table =
                        self.table_cursor(&mut cursors, Table::Offsets(offsets.to_vec()), base, steps_of(position));
                    Place::Lookup { cursor, format, base, table }
                }
            };
            memories.push(Memory { reach, place });
        }

        // Shared loops come first, and the rest in the order that they nest.
        let order = [pass.loops_that_are(Role::Shared), loop_order(pass, nest, &self.machine)].concat();
        let tiles_along =
            |at: usize| if pass.loops[at].role == Role::Shared { pass.loops[at].count } else { nest.counts[at] };
        let advancing: Vec<Vec<(usize, usize, usize)>> = (pass.weights.iter())
            .map(|weighting| {
                order
                    .iter()
                    .filter(|&&at| weighting.depends_on(at))
                    .map(|&at| (at, tiles_along(at), nest.tile.span[at]))
                    .collect()
            })
            .collect();
        let mut next_cursor = cursors.kinds.len()..;
        let slots = |(loops, weighting): (&Vec<_>, _)| {
            let cursor = next_cursor.by_ref().take(loops.len().min(1)).next()?;
            let packing = match self.style {
                _ if self.machine.is_planar(nest.tile.width) => Packing::Planar,
                Style::Fast if pays_to_double(pass, weighting, &self.machine) => Packing::Doubled,
                _ => Packing::Interleaved,
            };
            Some(Slots::new(cursor, packing))
        };
        let slots = advancing.iter().zip(&pass.weights).map(slots).collect();

        let mut builder = TileBuilder { machine: &self.machine, pass: &linear, memories, slots };
        let deferred = !pass.loops_that_are(Role::Cycles).is_empty();
        let (mut batch, mut scheduler) = (Batch { deferred, ..Batch::default() }, Scheduler::default());
        builder.build(&mut graph, &nest.tile, &nest.origin, &mut batch);
        scheduler.append(&graph, &batch);

        for ((slots, weighting), loops) in builder.slots.into_iter().zip(&pass.weights).zip(&advancing) {
            let Some(slots) = slots else { continue };
            let (mut steps, mut step) = (vec![0; pass.loops.len()], slots.len());
            for &(at, count, _) in loops.iter().rev() {
                steps[at] = step as isize;
                step *= count;
            }
            let table = if self.style == Style::Draft { Table::Weights(vec![]) } else { slots.table(weighting, loops) };
            self.table_cursor(&mut cursors, table, 0, steps);
        }

        let sweep = |&at: &usize| Sweep {
            count: nest.counts[at],
            steps: cursors.steps.iter().map(|steps| steps[at]).collect(),
        };
        let loops = merged(loop_order(pass, nest, &self.machine).iter().map(sweep));
        let routine = Routine {
            cursors: cursors.kinds.clone(),
            loops,
            deferred,
            stays_rolled: self.style == Style::Compact,
            precision: pass.scaling.map(|scaling| scaling.precision).unwrap_or_default(),
            block: scheduler.finish(&graph),
        };
        self.piece(routine, cursors, pass.loops_that_are(Role::Shared).len())
    }

    fn table_cursor(&mut self, cursors: &mut Cursors, table: Table, offset: isize, steps: Vec<isize>) -> usize {
        let kind = table.cursor();
        cursors.push(kind, Argument::Known { base: Base::Table(self.table(table)), offset }, steps)
    }
}

/// The loops that run more than one tile, outermost first: small strides go inside, and cycles innermost.
fn loop_order(pass: &Pass, nest: &Nest, machine: &Machine) -> Vec<usize> {
    let mut loops: Vec<usize> =
        (0..pass.loops.len()).filter(|&at| nest.counts[at] > 1 || pass.loops[at].role == Role::Cycles).collect();
    loops.sort_by_key(|&at| {
        let strides =
            pass.ports().map(|port| port.lookup.as_ref().map_or(&port.address, |lookup| &lookup.1).step(at).abs());
        let strides: Vec<isize> = strides.collect();
        std::cmp::Reverse(match pass.loops[at].role {
            Role::Cycles => (-1, 0),
            Role::Listed => (isize::MAX, 0),
            _ => (strides.iter().copied().min().unwrap_or(0), strides[strides.len() - 1]),
        })
    });
    // With no cache, strides are free. An inner loop that keeps its twiddles loads them once, if they fit the registers.
    if let (true, [weighting]) = (machine.backend.in_order, &pass.weights[..]) {
        let keeps_twiddles =
            |&at: &usize| pass.loops[at].role == Role::Free && !weighting.depends_on(at) && nest.counts[at] > 4;
        if weighting.points() * machine.number_bytes() <= KEPT_TWIDDLE_BYTES[usize::from(machine.scalar.is_fixed())] {
            loops.sort_by_key(keeps_twiddles);
        }
    }
    loops
}

fn merged(sweeps: impl Iterator<Item = Sweep>) -> Vec<Sweep> {
    let mut merged: Vec<Sweep> = Vec::new();
    for inner in sweeps {
        let continues = |outer: &Sweep| {
            outer.steps.iter().zip(&inner.steps).all(|(outer, step)| *outer == step * inner.count as isize)
        };
        match merged.last_mut() {
            Some(outer) if continues(outer) => *outer = Sweep { count: outer.count * inner.count, ..inner },
            _ => merged.push(inner),
        }
    }
    merged
}
