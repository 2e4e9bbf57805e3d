//! Cuts a pass that permutes in place into tiles, which it maps onto each other.
//!
//! A tile is the points of the codelet together with the loops that are marked `Role::Whole`, and it is loaded
//! completely before any of it is stored. Its addresses must form the same pattern in the input and in the output. The
//! other loops then only move whole tiles from one place to another.
//!
//! Take a copy that transposes a 4 × 4 matrix. One loop has the stride 1 in the input and 4 in the output, and the
//! other has 4 and 1. To get runs of 2 adjacent elements, each loop is split in two:
//!
//! ```text
//! input stride    output stride    role
//! 1               4                whole: covers the run 1..2 in the input, and so 4..8 in the output
//! 4               1                whole: covers 4..8 in the input, and 1..2 in the output
//! 2               8                moves tiles
//! 8               2                moves tiles
//! ```
//!
//! The tiles are the four 2 × 2 blocks. A range such as 4..8 is the *extent* of a loop: it runs from the loop's stride
//! to that stride times its count, and so says which digits of an address the loop changes.

use super::{Pass, Port, Role};
use std::ops::Range;

/// The most tiles that a pass may move, which is the length of the longest index table.
pub const MAX_TILES: usize = 1 << 18;

/// What one iteration of a loop adds to the address of the input and to that of the output.
#[derive(Clone, Copy, PartialEq)]
pub struct LoopStrides {
    pub input: isize,
    pub output: isize,
}

/// The strides of the loop at `index`.
pub fn strides(pass: &Pass, index: usize) -> LoopStrides {
    LoopStrides { input: pass.inputs[0].address.step(index), output: pass.outputs[0].address.step(index) }
}

/// What `loops` add to the address of the input, where `visit` gives the iteration of each.
pub fn input_offset(pass: &Pass, loops: &[usize], visit: &[usize]) -> isize {
    offset(&pass.inputs[0], loops, visit)
}

/// What `loops` add to the address of the output, where `visit` gives the iteration of each.
pub fn output_offset(pass: &Pass, loops: &[usize], visit: &[usize]) -> isize {
    offset(&pass.outputs[0], loops, visit)
}

fn offset(port: &Port, loops: &[usize], visit: &[usize]) -> isize {
    visit.iter().zip(loops).map(|(&iteration, &index)| iteration as isize * port.address.step(index)).sum()
}

/// The loops outside the tile that have different strides in the input and the output, and so move tiles.
pub fn moving_loops(pass: &Pass) -> Vec<usize> {
    let mut loops = pass.loops_that_are(Role::Free);
    loops.retain(|&index| strides(pass, index).input != strides(pass, index).output);
    loops
}

/// The number of tiles that the moving loops visit.
pub fn moving_tiles(pass: &Pass) -> usize {
    pass.counts(&moving_loops(pass)).iter().product()
}

/// The number of elements in one tile.
pub fn tile_size(pass: &Pass) -> usize {
    pass.codelet.inputs() * pass.counts(&pass.loops_that_are(Role::Whole)).iter().product::<usize>()
}

/// Makes the smallest tile that has the same pattern of addresses in the input and the output, and runs of `run` adjacent
/// elements. Returns `None` if the tile would grow beyond `limit` elements.
pub fn tiled(pass: &Pass, run: usize, limit: usize) -> Option<Pass> {
    let mut pass = pass.clone();
    let mut covered = required_extents(&pass, run);
    while let Some(overlap) = first_overlap(&pass, &covered) {
        if let Some(inner) = overlap.split_count() {
            pass.split_loop(overlap.index, inner);
            continue;
        }
        pass.loops[overlap.index].role = Role::Whole;
        covered.extend(loop_extents(&pass, overlap.index));
        if tile_size(&pass) > limit {
            return None;
        }
    }
    Some(pass)
}

fn extent(stride: isize, count: usize) -> Range<isize> {
    stride..stride * count as isize
}

/// The extents of the loop at `index` in the input and in the output.
fn loop_extents(pass: &Pass, index: usize) -> [Range<isize>; 2] {
    let LoopStrides { input, output } = strides(pass, index);
    let count = pass.loops[index].count;
    [extent(input, count), extent(output, count)]
}

/// The extents that every tile must cover: those of the points, and a run of adjacent elements. The run is not needed
/// if some loop already steps through adjacent elements in both the input and the output.
fn required_extents(pass: &Pass, run: usize) -> Vec<Range<isize>> {
    let spacings = pass.ports().map(|port| port.address.point_spacing().unwrap_or_default());
    let mut extents: Vec<Range<isize>> = spacings.map(|spacing| extent(spacing, pass.codelet.inputs())).collect();
    let unit = pass.inputs[0].region.format.unit();
    let adjacent = LoopStrides { input: unit, output: unit };
    if !pass.loops_that_are(Role::Free).into_iter().any(|index| strides(pass, index) == adjacent) {
        extents.push(extent(unit, run));
    }
    extents.retain(|extent| !extent.is_empty());
    extents
}

/// A loop outside the tile that changes some of the same digits of an address as the tile does.
struct Overlap {
    /// The position of the loop in the pass.
    index: usize,
    /// The extent of the loop, in the input or in the output.
    own: Range<isize>,
    /// The extent of the tile that it overlaps.
    covered: Range<isize>,
}

fn first_overlap(pass: &Pass, covered: &[Range<isize>]) -> Option<Overlap> {
    for index in pass.loops_that_are(Role::Free) {
        for own in loop_extents(pass, index) {
            if let Some(met) = covered.iter().find(|other| own.start < other.end && other.start < own.end) {
                return Some(Overlap { index, own, covered: met.clone() });
            }
        }
    }
    None
}

impl Overlap {
    /// If the loop can be split where the covered extent begins or ends, returns the count of the inner loop. Only one
    /// of the two loops then has to join the tile.
    fn split_count(&self) -> Option<usize> {
        let Range { start, end } = self.own;
        let bounds = [self.covered.start, self.covered.end];
        let cut = bounds.into_iter().find(|&cut| start < cut && cut < end && cut % start == 0 && end % cut == 0)?;
        Some((cut / start) as usize)
    }
}
