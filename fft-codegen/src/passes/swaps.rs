//! A permutation that is its own inverse, in place on a machine with few registers.

use super::lower::TooLarge;
use super::tiles::{MAX_TILES, moving_loops, moving_tiles, offset, strides, tiled};
use super::{Pass, Port, Role};
use crate::formula::Kernel;
use crate::math::integers::indices;
use std::cmp::Ordering;

/// Whether a copy only exchanges pairs of elements.
pub fn is_plain_involution(pass: &Pass) -> bool {
    let loops = moving_loops(pass);
    let mirrors = |a: usize, b: usize| {
        strides(pass, a) == [1, 0].map(|side| strides(pass, b)[side]) && pass.loops[a] == pass.loops[b]
    };
    pass.weights.is_empty() && !pass.has_maps() && loops.iter().all(|&a| loops.iter().any(|&b| mirrors(a, b)))
}

/// Swaps the tiles that change places, and then the elements within those that stay. Nothing is held over.
pub fn swaps(pass: &Pass) -> Result<Vec<Pass>, TooLarge> {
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
