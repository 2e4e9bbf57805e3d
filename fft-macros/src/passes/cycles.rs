//! Runs a pass in place although it permutes.
//!
//! The pass is cut into tiles that it maps onto each other. An index table walks each cycle of tiles, and a tile is
//! stored only after the one that it overwrites has been loaded (Postpischil §6.4).

use super::lower::TooLarge;
use super::{Affine, Loop, Pass, Port, Role, Stride};
use crate::codelets::Kernel;
use crate::math::integers::indices;
use crate::target::Machine;
use std::cmp::Ordering;
use std::collections::HashMap;
use std::ops::Range;

/// The longest index table.
const MAX_TILES: usize = 1 << 18;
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
    moves.inputs[0].normalize = false;
    for port in moves.inputs.iter_mut().chain(&mut moves.outputs) {
        let spacing = port.address.point_spacing().unwrap_or_default();
        port.address.points = port.address.points.iter().min().into_iter().copied().collect();
        port.address.strides.push(Stride::Linear(spacing));
    }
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

/// Whether a copy only exchanges pairs of elements.
fn is_plain_involution(pass: &Pass) -> bool {
    let loops = moving_loops(pass);
    let mirrors = |a: usize, b: usize| {
        strides(pass, a) == [1, 0].map(|side| strides(pass, b)[side]) && pass.loops[a] == pass.loops[b]
    };
    pass.weights.is_empty() && !pass.inputs[0].normalize && loops.iter().all(|&a| loops.iter().any(|&b| mirrors(a, b)))
}

/// Swaps the tiles that change places, and then the elements within those that stay. Nothing is held over.
fn swaps(pass: &Pass) -> Result<Vec<Pass>, TooLarge> {
    // Small tiles are quicker, and large ones keep the table short.
    let run = [2, 4, 8].into_iter().find(|run| moving_tiles(pass) <= 256 * run * run).unwrap_or(16);
    let mut tiled = tiled(pass, run, 256).unwrap_or_else(|| pass.clone());
    let (between, within) = (moving_loops(&tiled), tiled.loops_that_are(Role::Whole));
    if moving_tiles(&tiled) > MAX_TILES {
        return Err(TooLarge);
    }
    let visits = |loops: &[usize], keep: Ordering| -> Vec<Vec<usize>> {
        let is_kept =
            |visit: &Vec<usize>| offset(&tiled, loops, visit, 0).cmp(&offset(&tiled, loops, visit, 1)) == keep;
        indices(&tiled.counts(loops)).filter(is_kept).collect()
    };
    let (changing, staying, inner) =
        (visits(&between, Ordering::Less), visits(&between, Ordering::Equal), visits(&within, Ordering::Less));
    let elements =
        staying.iter().flat_map(|tile| inner.iter().map(move |element| [&tile[..], element].concat())).collect();

    within.iter().for_each(|&index| tiled.loops[index].role = Role::Free);
    let both: Vec<Port> = tiled.ports().cloned().collect();
    let swap = Pass { kernel: Kernel::Swap, inputs: both.clone(), outputs: both, ..tiled };
    let listing = |(loops, visits): (Vec<usize>, Vec<Vec<usize>>)| {
        let mut swap = swap.clone();
        (!visits.is_empty()).then(|| swap.list_loops(&loops, &visits, Role::Listed)).map(|()| swap)
    };
    Ok([(between.clone(), changing), ([between, within].concat(), elements)].into_iter().filter_map(listing).collect())
}

/// What these iterations of `loops` add to the input (side 0) or the output (side 1).
fn offset(pass: &Pass, loops: &[usize], visit: &[usize], side: usize) -> isize {
    visit.iter().zip(loops).map(|(&at, &index)| at as isize * strides(pass, index)[side]).sum()
}

fn moving_tiles(pass: &Pass) -> usize {
    pass.counts(&moving_loops(pass)).iter().product()
}

fn tile_size(pass: &Pass) -> usize {
    pass.kernel.inputs() * pass.counts(&pass.loops_that_are(Role::Whole)).iter().product::<usize>()
}

fn strides(pass: &Pass, index: usize) -> [isize; 2] {
    [&pass.inputs[0], &pass.outputs[0]].map(|port| port.address.step(index))
}

fn moving_loops(pass: &Pass) -> Vec<usize> {
    let moves = |&index: &usize| strides(pass, index)[0] != strides(pass, index)[1];
    pass.loops_that_are(Role::Free).into_iter().filter(moves).collect()
}

/// Marks the fewest loops that cover, with the points, the same addresses on both sides and `run` neighbours.
fn tiled(pass: &Pass, run: usize, limit: usize) -> Option<Pass> {
    let mut pass = pass.clone();
    let span = |stride: isize, count: usize| stride..stride * count as isize;
    let points = |port: &Port| span(port.address.point_spacing().unwrap_or_default(), pass.kernel.inputs());
    let mut covered: Vec<Range<isize>> = pass.ports().map(points).collect();
    let unit = pass.inputs[0].region.format.unit();
    if !pass.loops_that_are(Role::Free).into_iter().any(|index| strides(&pass, index) == [unit; 2]) {
        covered.push(span(unit, run));
    }
    covered.retain(|range| !range.is_empty());
    loop {
        let overlap = pass.loops_that_are(Role::Free).into_iter().find_map(|index| {
            let spans = strides(&pass, index).map(|stride| span(stride, pass.loops[index].count));
            let meets =
                |own: &Range<isize>| covered.iter().find(|range| own.start < range.end && range.start < own.end);
            spans.iter().find_map(|own| Some((index, own.clone(), meets(own)?.clone(), spans.clone())))
        });
        let Some((index, own, range, spans)) = overlap else { return Some(pass) };
        let divides =
            |edge: &isize| own.start < *edge && *edge < own.end && edge % own.start == 0 && own.end % edge == 0;
        if let Some(edge) = [range.start, range.end].into_iter().find(divides) {
            pass.split_loop(index, (edge / own.start) as usize);
        } else {
            pass.loops[index].role = Role::Whole;
            covered.extend(spans);
            if tile_size(&pass) > limit {
                return None;
            }
        }
    }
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
