//! Cuts a nest where its ports begin or cease to move data, so that each piece has code of its own.
//!
//! For example, if 400 samples are padded to 512, a pass of radix 4 reads the fourth point in its first 16 iterations. In the other 112 that
//! point is a zero, which is neither loaded nor added.

use super::lanes::{Lookups, Nest, rows};
use crate::passes::{Pass, Port};

/// The pieces of `nest`. Within one piece, no address of the tile crosses a bound as the loops advance.
///
/// The loop with the longest stride is cut first, into the longest pieces that have this property.
pub fn cut_at_bounds(pass: &Pass, nest: Nest) -> Vec<Nest> {
    let ports: Vec<&Port> = pass.ports().filter(|port| !port.bounds().is_empty()).collect();
    let is_uniform = |nest: &Nest| ports.iter().all(|port| stays_on_its_side(port, nest));
    if is_uniform(&nest) {
        return vec![nest];
    }
    let stride = |&at: &usize| ports.iter().map(|port| port.address.step(at).abs() * nest.tile.span[at] as isize).max();
    let at = (0..nest.counts.len()).filter(|&at| nest.counts[at] > 1).max_by_key(stride).expect("one tile is uniform");
    let part = |start: usize, count: usize| {
        let mut part = nest.clone();
        (part.origin[at], part.counts[at]) = (nest.origin[at] + start * nest.tile.span[at], count);
        part
    };
    let (mut pieces, mut start) = (Vec::new(), 0);
    while start < nest.counts[at] {
        let longer: Vec<usize> = (2..=nest.counts[at] - start).collect();
        let count = 1 + longer.partition_point(|&count| is_uniform(&part(start, count)));
        pieces.extend(cut_at_bounds(pass, part(start, count)));
        start += count;
    }
    pieces
}

/// Whether each address of the first tile is on the same side of every bound as that address in all other tiles.
fn stays_on_its_side(port: &Port, Nest { tile, origin, counts }: &Nest) -> bool {
    let reaches = (0..counts.len()).map(|at| port.address.step(at) * (tile.span[at] * (counts[at] - 1)) as isize);
    let (down, up) = reaches.fold((0, 0), |(down, up), reach| (down + reach.min(0), up + reach.max(0)));
    let (bounds, unit) = (port.bounds(), port.region.format.unit());
    let numbers = rows(port, &tile.vectors(origin), tile.width, Lookups::Resolved).into_iter().flatten().flatten();
    let mut scalars = numbers.flat_map(|first| first..first + unit);
    scalars.all(|scalar| bounds.iter().all(|&bound| (scalar + down < bound) == (scalar + up < bound)))
}
