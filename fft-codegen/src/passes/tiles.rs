//! Cuts a pass that permutes in place into tiles, which it maps onto each other.

use super::{Pass, Port, Role};
use std::ops::Range;

/// The longest index table.
pub const MAX_TILES: usize = 1 << 18;

/// What these iterations of `loops` add to the input (side 0) or the output (side 1).
pub fn offset(pass: &Pass, loops: &[usize], visit: &[usize], side: usize) -> isize {
    visit.iter().zip(loops).map(|(&at, &index)| at as isize * strides(pass, index)[side]).sum()
}

pub fn moving_tiles(pass: &Pass) -> usize {
    pass.counts(&moving_loops(pass)).iter().product()
}

pub fn tile_size(pass: &Pass) -> usize {
    pass.kernel.inputs() * pass.counts(&pass.loops_that_are(Role::Whole)).iter().product::<usize>()
}

pub fn strides(pass: &Pass, index: usize) -> [isize; 2] {
    [&pass.inputs[0], &pass.outputs[0]].map(|port| port.address.step(index))
}

pub fn moving_loops(pass: &Pass) -> Vec<usize> {
    let moves = |&index: &usize| strides(pass, index)[0] != strides(pass, index)[1];
    pass.loops_that_are(Role::Free).into_iter().filter(moves).collect()
}

/// Marks the fewest loops that cover, with the points, the same addresses on both sides and `run` neighbours.
pub fn tiled(pass: &Pass, run: usize, limit: usize) -> Option<Pass> {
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
