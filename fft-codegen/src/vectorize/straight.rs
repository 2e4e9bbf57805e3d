//! Builds passes as straight-line code, in which every twiddle is a literal.

use super::cursors::{Cursors, Draft, Workshop};
use super::ends::EndCursors;
use super::held::Held;
use super::lanes::{Nest, PricedNests, cheapest_nests, reach};
use super::memory::{Memory, Place};
use super::tile::TileBuilder;
use crate::codelets::graph::Graph;
use crate::codelets::schedule::{Agenda, Scheduler};
use crate::cost::{Item, price};
use crate::machine::Machine;
use crate::math::integers::indices;
use crate::passes::{Access, Pass, Port, Role};
use crate::program::{Buffer, Routine};

/// rustc's time grows faster than a function's length, so long code is cut into routines of about this many operations.
const ROUTINE_LEN: usize = 400;

/// One pass without loops, as routines that are to be called one after another.
pub fn unrolled(workshop: &mut Workshop, pass: &Pass) -> Vec<Draft> {
    let machine = workshop.machine;
    let mut cursors = Cursors::default();
    let memory = |(index, port)| {
        let place = place_in_memory(workshop, &mut cursors, pass, index, port);
        Memory { reach: reach(port, &machine, pass.access(index)), place }
    };
    let mut builder = TileBuilder::with_literals(&machine, pass, pass.ports().enumerate().map(memory).collect());

    let cycles = pass.loops_that_are(Role::Cycles).pop();
    let mut open_cycle = None;
    let mut graph = Graph::default();
    let mut scheduler = Scheduler::default();
    let mut drafts = Vec::new();
    for nest in cheapest_nests(pass, machine.lanes, &machine).nests {
        for origin in origins(&nest) {
            let mut agenda = Agenda { deferred: cycles.is_some(), ..Agenda::default() };
            builder.build(&mut graph, &nest.tile, &origin, &mut agenda);
            scheduler.append(&graph, &agenda);
            open_cycle = cycles.and_then(|at| cycle_after(open_cycle, pass, at, origin[at]));
            // A tile waits in registers until its cycle is closed, so a routine cannot end before that.
            if scheduler.operations() >= ROUTINE_LEN && open_cycle.is_none() {
                drafts.push(draft(cursors.clone(), &std::mem::take(&mut graph), std::mem::take(&mut scheduler)));
            }
        }
    }
    drafts.push(draft(cursors, &graph, scheduler));
    drafts
}

/// The address at which the cycle began that is still open after one more `visit` of the loop `at`.
///
/// A cycle is closed when it writes the tile that it read first.
fn cycle_after(open: Option<isize>, pass: &Pass, at: usize, visit: usize) -> Option<isize> {
    let start = open.unwrap_or(pass.inputs[0].address.strides[at].at(visit));
    (start != pass.outputs[0].address.strides[at].at(visit)).then_some(start)
}

/// Several passes as one routine, which keeps the data between them in registers.
pub fn fused(workshop: &mut Workshop, passes: &[Pass]) -> Draft {
    let machine = workshop.machine;
    let mut cursors = Cursors::default();
    let mut graph = Graph::default();
    let mut agenda = Agenda::default();
    let held = Held::default();
    // The ports of all passes are numbered one after another.
    let mut first_port = 0;
    for (pass, nests) in passes.iter().zip(nests_of_fused(passes, &machine)) {
        let held_before = held.clone();
        let memory = |(index, port): (usize, &Port)| {
            let place = match (port.region.buffer, pass.access(index)) {
                (Buffer::Registers, Access::Load) => Place::Registers(&held_before),
                (Buffer::Registers, Access::Store) => Place::Registers(&held),
                _ => place_in_memory(workshop, &mut cursors, pass, first_port + index, port),
            };
            Memory { reach: reach(port, &machine, pass.access(index)), place }
        };
        let mut builder = TileBuilder::with_literals(&machine, pass, pass.ports().enumerate().map(memory).collect());
        for nest in nests {
            origins(&nest).iter().for_each(|origin| builder.build(&mut graph, &nest.tile, origin, &mut agenda));
        }
        first_port += pass.ports().count();
    }
    let mut scheduler = Scheduler::default();
    scheduler.append(&graph, &agenda);
    draft(cursors, &graph, scheduler)
}

/// The nests of each pass. A change of width between two passes costs shuffles that neither pass sees by itself, so all
/// passes get the same limit on their width, and each limit is priced.
fn nests_of_fused(passes: &[Pass], machine: &Machine) -> Vec<Vec<Nest>> {
    let most_elements = passes.iter().map(elements).max().unwrap_or(0);
    // Narrow vectors can be cheaper only while the data leaves half of the registers free.
    let limits =
        machine.widths().filter(|&lanes| lanes == machine.lanes || 2 * most_elements / lanes <= machine.registers());
    let mut best = Vec::new();
    let mut lowest_cost = f64::INFINITY;
    for widest in limits {
        let chosen: Vec<PricedNests> = passes.iter().map(|pass| cheapest_nests(pass, widest, machine)).collect();
        let over_whole_array = passes.iter().zip(&chosen).filter(|(pass, _)| 2 * elements(pass) > most_elements);
        let widths: Vec<usize> = over_whole_array.map(|(_, chosen)| chosen.nests[0].tile.width).collect();
        let changes = widths.windows(2).filter(|pair| pair[0] != pair[1]).count();
        let change = (2 * most_elements / widest) as f64 * price(Item::Shuffle { span: widest / 2 }, widest, machine);
        let cost = chosen.iter().map(|chosen| chosen.cost).sum::<f64>() + changes as f64 * change;
        if cost < lowest_cost {
            (best, lowest_cost) = (chosen, cost);
        }
        if changes == 0 {
            break;
        }
    }
    best.into_iter().map(|chosen| chosen.nests).collect()
}

fn elements(pass: &Pass) -> usize {
    pass.codelet.inputs() * pass.free_iterations()
}

fn draft(cursors: Cursors, graph: &Graph, scheduler: Scheduler) -> Draft {
    Draft { routine: Routine::straight(cursors.kinds.clone(), scheduler.finish(graph)), cursors }
}

/// Gives a port its cursors. `number` is its position among the ports of the routine.
fn place_in_memory(
    workshop: &mut Workshop,
    cursors: &mut Cursors,
    pass: &Pass,
    number: usize,
    port: &Port,
) -> Place<'static> {
    let base = port.address.points[0];
    // Straight-line code has no other loops than those that its caller runs.
    let steps: Vec<isize> = pass.loops_that_are(Role::Shared).into_iter().map(|at| port.address.step(at)).collect();
    match EndCursors::new(workshop, cursors, port, base, &steps) {
        Some(end) => Place::End(end),
        None => Place::Direct {
            cursor: cursors.push_port(number, port, base, steps),
            format: port.region.format,
            base,
            via: None,
        },
    }
}

/// The first iteration of each tile of `nest`.
fn origins(nest: &Nest) -> Vec<Vec<usize>> {
    let origin = |tile: Vec<usize>| (0..tile.len()).map(|at| nest.origin[at] + tile[at] * nest.tile.span[at]).collect();
    indices(&nest.counts).map(origin).collect()
}
