//! Runs a pass in place although it permutes.
//!
//! The pass is cut into tiles that it maps onto each other. An index table walks each cycle of tiles, and a tile is
//! stored only after the one that it overwrites has been loaded (Postpischil §6.4).
//!
//! `L(6, 2)` sends the elements 1 → 3 → 4 → 2 → 1, and leaves 0 and 5. With tiles of one element, the table of visits is
//! 0, 1, 3, 4, 2, 5. Element 1 is loaded and held; 3 is loaded, and then 1 is stored over it; and so on. The last of the
//! cycle, 2, goes to the place of 1, which was loaded first. So one tile in registers is all the room that it takes.

use super::affine::{Affine, Stride};
use super::lowering::TooLarge;
use super::pass::{Loop, Pass, Role};
use super::port::Port;
use super::swaps::{is_plain_involution, swaps};
use super::tiles::{MAX_TILES, input_offset, moving_loops, moving_tiles, output_offset, tile_size, tiled};
use crate::formula::Codelet;
use crate::machine::Machine;
use crate::math::integers::indices;
use std::collections::HashMap;

/// A table of more visits than this is long, and worth the code of larger tiles to avoid.
const SHORT_TABLE: usize = 1 << 14;

/// The passes that do in place what `pass` does. Its points are evenly spaced on both sides.
pub fn follow_cycles(pass: Pass, machine: &Machine) -> Result<Vec<Pass>, TooLarge> {
    let only_copies = pass.codelet == Codelet::Dft(1);
    if only_copies && machine.lanes == 1 && is_plain_involution(&pass) {
        return swaps(&pass);
    }
    if let Some(tiled) = tiled(&pass, machine.lanes, 64.max(16 * machine.lanes)) {
        // A tile that moves waits in registers while the next one is computed, which only pays if both fit there.
        let fits = tile_size(&tiled) <= machine.capacity() / 2 && moving_tiles(&tiled) <= SHORT_TABLE;
        if moving_tiles(&tiled) == 1 || fits {
            return Ok(vec![visiting_cycles(tiled)?]);
        }
    }
    if only_copies { Ok(vec![permutation(pass, machine)?]) } else { butterflies_and_permutation(pass, machine) }
}

/// Splits a pass into butterflies that stay where they are, and a copy that permutes.
///
/// The butterflies work on whichever side of the pass has its points further apart, because that side has the longer runs
/// of neighbours for the lanes. If that is the output, the permutation comes first.
fn butterflies_and_permutation(pass: Pass, machine: &Machine) -> Result<Vec<Pass>, TooLarge> {
    let permutes_first = pass.outputs[0].address.point_spacing() > pass.inputs[0].address.point_spacing();
    let mut butterflies = pass.clone();
    let mut copy = copy_of_every_point(pass);
    if permutes_first {
        butterflies.inputs[0].address = in_slots_of(&butterflies.inputs[0], &butterflies.outputs[0]);
        (copy.outputs[0].handoff, butterflies.inputs[0].handoff) = (None, None);
        Ok(vec![permutation(copy, machine)?, butterflies])
    } else {
        butterflies.outputs[0].address = in_slots_of(&butterflies.outputs[0], &butterflies.inputs[0]);
        (butterflies.outputs[0].handoff, copy.inputs[0].handoff) = (None, None);
        Ok(vec![butterflies, permutation(copy, machine)?])
    }
}

/// The addresses of `other`, dealt out to the points of `port` so that each point keeps its rank in memory.
///
/// The copy moves the lowest address to the lowest one, and so on, and then puts each point where the pass had it.
fn in_slots_of(port: &Port, other: &Port) -> Affine {
    let mut slots = other.address.points.clone();
    slots.sort_unstable();
    let rank = |point: &isize| port.address.points.iter().filter(|other| *other < point).count();
    Affine { points: port.address.points.iter().map(|point| slots[rank(point)]).collect(), ..other.address.clone() }
}

/// The permutation of `pass` without its arithmetic. The points become one more loop.
fn copy_of_every_point(mut pass: Pass) -> Pass {
    pass.loops.push(Loop::free(pass.codelet.inputs()));
    pass.codelet = Codelet::Dft(1);
    pass.label = format!("the permutation of {}", pass.label).into();
    pass.weights.clear();
    for port in pass.ports_mut() {
        port.end = None;
        port.address.strides.push(Stride::Linear(port.address.point_spacing().unwrap_or_default()));
        port.address.points = port.address.points.iter().min().into_iter().copied().collect();
    }
    pass
}

/// A copy in place, with the smallest tiles that fill the lanes and keep its table short.
fn permutation(pass: Pass, machine: &Machine) -> Result<Pass, TooLarge> {
    let runs = [1, 2, 4, 8, 16].into_iter().filter(|&run| run >= machine.lanes);
    let tilings: Vec<Pass> = runs.filter_map(|run| tiled(&pass, run, 256.min(32 * run))).collect();
    let short = tilings.iter().find(|tiled| moving_tiles(tiled) <= SHORT_TABLE / 16 * tile_size(tiled).min(16));
    visiting_cycles(short.or(tilings.last()).unwrap_or(&pass).clone())
}

/// Replaces the loops that move tiles with one loop that visits the tiles cycle by cycle.
fn visiting_cycles(mut pass: Pass) -> Result<Pass, TooLarge> {
    if moving_tiles(&pass) > MAX_TILES {
        return Err(TooLarge);
    }
    let loops = moving_loops(&pass);
    let counts = pass.counts(&loops);
    // Each visit is known by the address that it reads. The next one of its cycle reads the address that it writes.
    let mut unvisited: HashMap<isize, Vec<usize>> =
        indices(&counts).map(|visit| (input_offset(&pass, &loops, &visit), visit)).collect();
    let mut starts: Vec<isize> = unvisited.keys().copied().collect();
    starts.sort_unstable();
    let mut visits = Vec::new();
    for mut address in starts {
        while let Some(visit) = unvisited.remove(&address) {
            address = output_offset(&pass, &loops, &visit);
            visits.push(visit);
        }
    }
    if !loops.is_empty() {
        pass.list_loops(&loops, &visits, Role::Cycles);
    }
    Ok(pass)
}
