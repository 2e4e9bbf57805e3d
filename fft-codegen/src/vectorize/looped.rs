//! Builds a nest as loops around the code of one tile, with its twiddles and its listed offsets in tables.

use super::cursors::{CodeStyle, Cursors, Draft, Workshop};
use super::ends::EndCursors;
use super::lanes::{Nest, reach};
use super::memory::{Memory, Place};
use super::short_loops::unroll_short_loops;
use super::streaming::{add_prefetches, sorts_more_than};
use super::tile::TileBuilder;
use super::twiddles::{Packing, Slots, TableLoop, pays_to_double};
use crate::codelets::graph::Graph;
use crate::codelets::schedule::{Agenda, Scheduler};
use crate::machine::{FIRST_LEVEL_BYTES, Machine};
use crate::passes::{Affine, Pass, Port, Role, Stride, Weighting};
use crate::program::{Buffer, Id, Op, Routine, Sweep, Table};
use std::cmp::Reverse;

/// The bytes of twiddles that a microcontroller can keep in its float registers beside a butterfly.
const KEPT_FLOAT_TWIDDLE_BYTES: usize = 64;

/// The same for its integer registers, which also hold the cursors.
const KEPT_INTEGER_TWIDDLE_BYTES: usize = 16;

struct LoopBuilder<'a, 'tables> {
    workshop: &'a mut Workshop<'tables>,
    pass: &'a Pass,
    nest: &'a Nest,
    /// The loops that the routine runs, outermost first.
    loop_order: Vec<usize>,
    graph: Graph,
    cursors: Cursors,
}

pub fn looped(workshop: &mut Workshop, pass: &Pass, nest: &Nest) -> Draft {
    let machine = workshop.machine;
    let may_loop = workshop.style != CodeStyle::Counted;
    let loop_order = loop_order(pass, nest, &machine);
    let mut builder =
        LoopBuilder { workshop, pass, nest, loop_order, graph: Graph::default(), cursors: Cursors::default() };

    let memories = builder.memories();
    let slots = builder.empty_slots();
    let mut tile = TileBuilder { machine: &machine, pass: &without_listed_offsets(pass), memories, slots, may_loop };
    let deferred = !pass.loops_that_are(Role::Cycles).is_empty();
    let mut agenda = Agenda { deferred, ..Agenda::default() };
    tile.build(&mut builder.graph, &nest.tile, &nest.origin, &mut agenda);

    for (weighting, slots) in pass.weights.iter().zip(tile.slots) {
        slots.into_iter().for_each(|slots| builder.add_table_of_weights(weighting, &slots));
    }
    builder.finish(&agenda)
}

/// What a listed loop adds to an address is read from a table at run time, so the addresses of the tile leave it out.
fn without_listed_offsets(pass: &Pass) -> Pass {
    let mut pass = pass.clone();
    let strides = pass.ports_mut().flat_map(|port| &mut port.address.strides);
    strides.filter(|stride| matches!(stride, Stride::Listed(_))).for_each(|stride| *stride = Stride::Linear(0));
    pass
}

impl LoopBuilder<'_, '_> {
    /// What `affine` advances by from one tile to the next along each loop.
    fn tile_steps(&self, affine: &Affine) -> Vec<isize> {
        self.nest.tile.span.iter().enumerate().map(|(at, &span)| affine.step(at) * span as isize).collect()
    }

    /// The value of `affine` for the first point of the first tile, without what listed loops add.
    fn start(&self, affine: &Affine) -> isize {
        affine.points[0]
            + self.nest.origin.iter().enumerate().map(|(at, &index)| affine.step(at) * index as isize).sum::<isize>()
    }

    /// Gives each port its cursors.
    fn memories(&mut self) -> Vec<Memory<'static>> {
        let mut memories: Vec<Memory> = Vec::new();
        for (index, port) in self.pass.ports().enumerate() {
            // An output that `for_any_buffers` has marked so shares the cursor of its input.
            let place = match port.region.buffer {
                Buffer::Output => memories[index - self.pass.inputs.len()].place.clone(),
                _ => self.place(index, port),
            };
            memories.push(Memory { reach: reach(port, &self.workshop.machine, self.pass.access(index)), place });
        }
        memories
    }

    fn place(&mut self, index: usize, port: &Port) -> Place<'static> {
        let via = self.listed_offset(port);
        let (base, steps, format) = (self.start(&port.address), self.tile_steps(&port.address), port.region.format);
        if let Some(end) = EndCursors::new(self.workshop, &mut self.cursors, port, base, &steps) {
            return Place::End(end);
        }
        let cursor = self.cursors.push_port(index, port, base, steps);
        let Some(lookup) = &port.lookup else { return Place::Direct { cursor, format, base, via } };
        let (base, steps) = (self.start(&lookup.index), self.tile_steps(&lookup.index));
        let table = self.cursors.push_table(self.workshop, Table::Offsets(lookup.offsets.to_vec()), base, steps);
        Place::Lookup { cursor, format, base, table }
    }

    /// If the pass has a listed loop, this is the node that reads what the present iteration adds to the port's addresses.
    fn listed_offset(&mut self, port: &Port) -> Option<Id> {
        let (listed, offsets) = port.address.strides.iter().enumerate().find_map(|(at, stride)| match stride {
            Stride::Listed(offsets) => Some((at, offsets)),
            Stride::Linear(_) => None,
        })?;
        let steps = (0..self.pass.loops.len()).map(|at| isize::from(at == listed)).collect();
        let cursor = self.cursors.push_table(self.workshop, Table::Offsets(offsets.to_vec()), 0, steps);
        Some(self.graph.add(1, Op::Entry { cursor, offset: 0 }))
    }

    /// The loops along which the table of `weighting` advances, in the order that they nest. Shared loops are outermost.
    fn table_loops(&self, weighting: &Weighting) -> Vec<TableLoop> {
        let shared = self.pass.loops_that_are(Role::Shared);
        let table_loop = |index: usize| TableLoop {
            index,
            tiles: if shared.contains(&index) { self.pass.loops[index].count } else { self.nest.counts[index] },
            span: self.nest.tile.span[index],
        };
        shared.iter().chain(&self.loop_order).copied().filter(|&at| weighting.depends_on(at)).map(table_loop).collect()
    }

    /// A weighting that is the same in every tile becomes literals. Each other one gets the next cursor after the ports'.
    fn empty_slots(&self) -> Vec<Option<Slots>> {
        let mut cursors = self.cursors.kinds.len()..;
        let slots = |weighting: &Weighting| {
            let cursor = (!self.table_loops(weighting).is_empty()).then(|| cursors.next())??;
            Some(Slots::new(cursor, self.packing(weighting)))
        };
        self.pass.weights.iter().map(slots).collect()
    }

    fn packing(&self, weighting: &Weighting) -> Packing {
        let machine = &self.workshop.machine;
        let doubled = self.workshop.style == CodeStyle::Fast && pays_to_double(self.pass, weighting, machine);
        Packing::of(machine, self.nest.tile.width, doubled)
    }

    /// The table has the entries of one tile after another, in the order that the loops reach the tiles.
    fn add_table_of_weights(&mut self, weighting: &Weighting, slots: &Slots) {
        let loops = self.table_loops(weighting);
        let mut steps = vec![0; self.pass.loops.len()];
        let mut step = slots.len();
        for each in loops.iter().rev() {
            steps[each.index] = step as isize;
            step *= each.tiles;
        }
        let is_counted = self.workshop.style == CodeStyle::Counted;
        let table =
            if is_counted { Table::Weights(vec![]) } else { slots.table(weighting, &loops, &self.workshop.machine) };
        self.cursors.push_table(self.workshop, table, 0, steps);
    }

    fn finish(self, agenda: &Agenda) -> Draft {
        let mut scheduler = Scheduler::default();
        scheduler.append(&self.graph, agenda);
        let sweep = |&at: &usize| Sweep {
            count: self.nest.counts[at],
            steps: self.cursors.steps.iter().map(|steps| steps[at]).collect(),
        };
        let mut routine = Routine {
            cursors: self.cursors.kinds.clone(),
            loops: merged(self.loop_order.iter().map(sweep)),
            deferred: agenda.deferred,
            stays_rolled: self.workshop.style == CodeStyle::Compact,
            precision: self.pass.scaling.map(|scaling| scaling.precision).unwrap_or_default(),
            block: scheduler.finish(&self.graph),
        };
        if sorts_more_than(self.workshop.machine.backend.second_level_bytes, self.pass, &self.workshop.machine) {
            add_prefetches(&mut routine, &self.workshop.machine);
        }
        if self.workshop.machine.backend.in_order && self.workshop.style == CodeStyle::Fast {
            unroll_short_loops(&mut routine);
        }
        Draft { routine, cursors: self.cursors }
    }
}

/// The loops that run more than one tile, outermost first. Loops with small strides go inside, for the sake of the cache.
fn loop_order(pass: &Pass, nest: &Nest, machine: &Machine) -> Vec<usize> {
    let is_run = |&at: &usize| nest.counts[at] > 1 || pass.loops[at].role == Role::Cycles;
    let mut loops: Vec<usize> = (0..pass.loops.len()).filter(is_run).collect();
    loops.sort_by_key(|&at| Reverse(reach_of_loop(pass, at)));
    if sorts_more_than(FIRST_LEVEL_BYTES / 2, pass, machine) {
        loops.sort_by_key(|&at| Reverse(pass.inputs[0].address.step(at).abs()));
    }
    // Without a cache, strides cost nothing. A loop along which the twiddles stay the same then goes inside, so that they are
    // loaded only once.
    if let Some(weighting) = twiddles_to_keep(pass, machine) {
        loops.sort_by_key(|&at| pass.loops[at].role == Role::Free && !weighting.depends_on(at) && nest.counts[at] > 4);
    }
    loops
}

/// The smallest stride that any port has along the loop, and then the stride of the last output, which breaks a tie.
fn reach_of_loop(pass: &Pass, at: usize) -> (isize, isize) {
    let strides: Vec<isize> = pass.ports().map(|port| port.position().step(at).abs()).collect();
    match pass.loops[at].role {
        // Only the innermost loop can store after the next iteration's loads, so a loop over cycles must be that one.
        Role::Cycles => (-1, 0),
        Role::Listed => (isize::MAX, 0),
        Role::Free | Role::Shared | Role::Whole => {
            (strides.iter().copied().min().unwrap_or(0), strides[strides.len() - 1])
        }
    }
}

/// The twiddles of the pass, if the machine is a microcontroller that can keep them in registers while an inner loop runs.
fn twiddles_to_keep<'a>(pass: &'a Pass, machine: &Machine) -> Option<&'a Weighting> {
    let [weighting] = &pass.weights[..] else { return None };
    let room = if machine.scalar.is_fixed() { KEPT_INTEGER_TWIDDLE_BYTES } else { KEPT_FLOAT_TWIDDLE_BYTES };
    let follows_cycles = !pass.loops_that_are(Role::Cycles).is_empty();
    (machine.backend.in_order && !follows_cycles && weighting.points() * machine.number_bytes() <= room)
        .then_some(weighting)
}

/// Merges each loop with the one around it, if that one continues it for every cursor.
fn merged(sweeps: impl Iterator<Item = Sweep>) -> Vec<Sweep> {
    let mut merged: Vec<Sweep> = Vec::new();
    for inner in sweeps {
        match merged.last_mut() {
            Some(outer)
                if outer.steps.iter().zip(&inner.steps).all(|(outer, step)| *outer == step * inner.count as isize) =>
            {
                *outer = Sweep { count: outer.count * inner.count, ..inner }
            }
            _ => merged.push(inner),
        }
    }
    merged
}
