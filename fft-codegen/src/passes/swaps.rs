//! Runs a permutation that is its own inverse in place, on a machine with few registers.
//!
//! Such a permutation only exchanges pairs of elements, so it needs two registers, where following cycles would hold a
//! whole tile. Tiles serve only to keep the table of pairs short. Take the transposition of a 4 × 4 matrix in tiles of
//! 2 × 2:
//!
//! ```text
//! A B    The first pass swaps each element of B with its partner in C. Its table has one entry, for that pair of tiles.
//! C D    The second pass swaps the two elements off the diagonal within A and within D. Its table lists each swap.
//! ```

use super::tiles::{LoopStrides, MAX_TILES, input_offset, moving_loops, moving_tiles, output_offset, strides, tiled};
use super::{Pass, Port, Role, TooLarge};
use crate::formula::Codelet;
use crate::math::integers::indices;
use std::cmp::Ordering;

/// The most elements that a tile may have.
const LARGEST_TILE: usize = 256;

/// The length of table that is short enough to give no reason for larger tiles.
const SHORT_TABLE: usize = 256;

/// Whether a pass that copies does nothing but exchange pairs of elements.
pub fn is_plain_involution(pass: &Pass) -> bool {
    let loops = moving_loops(pass);
    pass.weights.is_empty()
        && !pass.has_an_end()
        && loops.iter().all(|&a| loops.iter().any(|&b| are_mirrored(pass, a, b)))
}

/// Whether each of two loops steps through the output as the other steps through the input.
fn are_mirrored(pass: &Pass, a: usize, b: usize) -> bool {
    let LoopStrides { input, output } = strides(pass, b);
    strides(pass, a) == LoopStrides { input: output, output: input } && pass.loops[a] == pass.loops[b]
}

/// Returns up to two passes that do in place what `pass` does. The first swaps the tiles that change places, and the
/// second swaps the elements within the tiles that stay. Neither keeps a value from one iteration to the next.
pub fn swaps(pass: &Pass) -> Result<Vec<Pass>, TooLarge> {
    let tiled = tiled(pass, run_length(pass), LARGEST_TILE).unwrap_or_else(|| pass.clone());
    if moving_tiles(&tiled) > MAX_TILES {
        return Err(TooLarge);
    }
    let between_tiles = moving_loops(&tiled);
    let within_tile = tiled.loops_that_are(Role::Whole);
    let tile_pairs = visits(&tiled, &between_tiles, Ordering::Less);
    let element_pairs = pairs_in_staying_tiles(&tiled, &between_tiles, &within_tile);

    let swap = as_swap(tiled, &within_tile);
    let of_tiles = restricted(&swap, &between_tiles, &tile_pairs);
    let of_elements = restricted(&swap, &[between_tiles, within_tile].concat(), &element_pairs);
    Ok(of_tiles.into_iter().chain(of_elements).collect())
}

/// Chooses the side of a tile. Small tiles are quicker, and large ones keep the table short.
fn run_length(pass: &Pass) -> usize {
    [2, 4, 8].into_iter().find(|run| moving_tiles(pass) <= SHORT_TABLE * run * run).unwrap_or(16)
}

/// Lists the iterations of `loops` whose input address has this `order` to their output address. `Less` picks one
/// iteration of each pair that changes places, and `Equal` picks those that stay.
fn visits(pass: &Pass, loops: &[usize], order: Ordering) -> Vec<Vec<usize>> {
    indices(&pass.counts(loops))
        .filter(|visit| input_offset(pass, loops, visit).cmp(&output_offset(pass, loops, visit)) == order)
        .collect()
}

/// Lists one element of each pair that changes places within a tile that stays, as an iteration of both sets of loops.
fn pairs_in_staying_tiles(pass: &Pass, between_tiles: &[usize], within_tile: &[usize]) -> Vec<Vec<usize>> {
    let tiles = visits(pass, between_tiles, Ordering::Equal);
    let elements = visits(pass, within_tile, Ordering::Less);
    tiles.iter().flat_map(|tile| elements.iter().map(move |element| [&tile[..], element].concat())).collect()
}

/// Makes a pass that exchanges each input of `copy` with its output. A swap overwrites only what it has loaded, so the
/// loops `within_tile` no longer have to load everything first.
fn as_swap(mut copy: Pass, within_tile: &[usize]) -> Pass {
    for &index in within_tile {
        copy.loops[index].role = Role::Free;
    }
    let both: Vec<Port> = copy.ports().cloned().collect();
    Pass { codelet: Codelet::Swap, inputs: both.clone(), outputs: both, ..copy }
}

/// Returns `swap` with its `loops` replaced by a table of `visits`, or `None` if there is nothing to visit.
fn restricted(swap: &Pass, loops: &[usize], visits: &[Vec<usize>]) -> Option<Pass> {
    if visits.is_empty() {
        return None;
    }
    let mut swap = swap.clone();
    swap.list_loops(loops, visits, Role::Listed);
    Some(swap)
}
