//! Runs a pass in place although it permutes.
//!
//! The pass is cut into tiles that it maps onto each other. An index table walks each cycle of tiles, and a tile is
//! stored only after the one that it overwrites has been loaded (Postpischil §6.4).
//!
//! `L(6, 2)` sends the elements 1 → 3 → 4 → 2 → 1, and leaves 0 and 5. With tiles of one element, the table of visits is
//! 0, 1, 3, 4, 2, 5. Element 1 is loaded and held; 3 is loaded, and then 1 is stored over it; and so on. The last of the
//! cycle, 2, goes to the place of 1, which was loaded first. So one tile in registers is all the room that it takes.

use super::lower::TooLarge;
use super::swaps::{is_plain_involution, swaps};
use super::tiles::{MAX_TILES, moving_loops, moving_tiles, offset, tile_size, tiled};
use super::{Affine, Loop, Pass, Role, Stride};
use crate::formula::Kernel;
use crate::machine::Machine;
use crate::math::integers::indices;
use std::collections::HashMap;

/// Beyond this many tiles, larger ones are worth their code.
const SHORT_TABLE: usize = 1 << 14;

/// The passes that do in place what `pass` does. Its points are evenly spaced on both sides.
pub fn follow_cycles(pass: Pass, machine: &Machine) -> Result<Vec<Pass>, TooLarge> {
    if pass.kernel == Kernel::Dft(1) && machine.lanes == 1 && is_plain_involution(&pass) {
        return swaps(&pass);
    }
    if let Some(tiled) = tiled(&pass, machine.lanes, 64.max(16 * machine.lanes)) {
        // A tile that moves is held while the next is computed, which only pays if both fit in registers.
        let fits = tile_size(&tiled) <= machine.capacity() / 2 && moving_tiles(&tiled) <= SHORT_TABLE;
        if moving_tiles(&tiled) == 1 || fits {
            return Ok(vec![listed(tiled)?]);
        }
    }
    if pass.kernel == Kernel::Dft(1) {
        return Ok(vec![permutation(pass, machine)?]);
    }
    // The butterflies run in whichever of the two orders spreads their points further, and so has longer vectors.
    let permute_first = pass.outputs[0].address.point_spacing() > pass.inputs[0].address.point_spacing();
    let (mut butterflies, mut moves) = (pass.clone(), pass);
    let (kept, replaced) = if permute_first {
        (&butterflies.outputs[0], &mut butterflies.inputs[0])
    } else {
        (&butterflies.inputs[0], &mut butterflies.outputs[0])
    };
    let mut slots = kept.address.clone();
    slots.points.sort_unstable();
    // Each point keeps its rank in memory, so that the copy sees the points as one more loop.
    let rank = |point: &isize| replaced.address.points.iter().filter(|other| *other < point).count();
    replaced.address =
        Affine { points: replaced.address.points.iter().map(|point| slots.points[rank(point)]).collect(), ..slots };

    moves.loops.push(Loop::free(moves.kernel.inputs()));
    (moves.kernel, moves.label) = (Kernel::Dft(1), format!("the permutation of {}", moves.label).into());
    moves.weights.clear();
    for port in moves.inputs.iter_mut().chain(&mut moves.outputs) {
        port.maps.clear();
        let spacing = port.address.point_spacing().unwrap_or_default();
        port.address.points = port.address.points.iter().min().into_iter().copied().collect();
        port.address.strides.push(Stride::Linear(spacing));
    }
    let (earlier, later) = if permute_first { (&mut moves, &mut butterflies) } else { (&mut butterflies, &mut moves) };
    (earlier.outputs[0].handoff, later.inputs[0].handoff) = (None, None);
    later.outputs[0].maps.append(&mut earlier.outputs[0].maps);
    let moves = permutation(moves, machine)?;
    Ok(if permute_first { vec![moves, butterflies] } else { vec![butterflies, moves] })
}

fn permutation(pass: Pass, machine: &Machine) -> Result<Pass, TooLarge> {
    // Larger tiles keep the table of a long array short.
    let runs = [1, 2, 4, 8, 16].into_iter().filter(|&run| run >= machine.lanes);
    let tilings: Vec<Pass> = runs.filter_map(|run| tiled(&pass, run, 256.min(32 * run))).collect();
    let short = tilings.iter().find(|tiled| moving_tiles(tiled) <= SHORT_TABLE / 16 * tile_size(tiled).min(16));
    listed(short.or(tilings.last()).unwrap_or(&pass).clone())
}

/// Replaces the loops that move tiles with one that visits them cycle by cycle.
fn listed(mut pass: Pass) -> Result<Pass, TooLarge> {
    let loops = moving_loops(&pass);
    let counts = pass.counts(&loops);
    if moving_tiles(&pass) > MAX_TILES {
        return Err(TooLarge);
    }
    let offset = |visit: &[usize], side: usize| offset(&pass, &loops, visit, side);
    let mut unvisited: HashMap<isize, Vec<usize>> = indices(&counts).map(|visit| (offset(&visit, 0), visit)).collect();
    let mut starts: Vec<isize> = unvisited.keys().copied().collect();
    starts.sort_unstable();
    let mut visits = Vec::new();
    for mut read in starts {
        while let Some(visit) = unvisited.remove(&read) {
            read = offset(&visit, 1);
            visits.push(visit);
        }
    }
    if !loops.is_empty() {
        pass.list_loops(&loops, &visits, Role::Cycles);
    }
    Ok(pass)
}
