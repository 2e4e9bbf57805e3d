//! Chooses the loops that the lanes of a vector run along.
//!
//! Any free loop may be chosen, so where the innermost one is short the lanes take another (Swarztrauber's loop inversion).
//! Each choice is priced by its arithmetic and by the loads, stores and shuffles that it needs.
//!
//! For example, take four lanes and a pass with two loops, of 6 and of 2 iterations. The lanes could take four iterations
//! of the first loop, which leaves two for a second, narrower routine. Or they could take two iterations of each loop.

use super::shuffle::{Reach, Row};
use crate::codelets::operations;
use crate::cost::{Item, price};
use crate::formula::Codelet;
use crate::machine::Machine;
use crate::math::integers::indices;
use crate::passes::{Access, Body, Loop, Pass, Port, Role, Weighting};
use crate::program::{Buffer, Format};

/// The most results that a tile may hold where it takes several iterations of a second loop.
const MOST_RESULTS_OF_UNROLLED_TILE: usize = 16;

/// The iterations of a pass that one block of code does.
#[derive(Clone, Debug)]
pub struct Tile {
    /// The lanes of each of its vectors.
    pub width: usize,
    /// The digits of a lane's number, least significant first.
    pub lanes: Vec<LaneDigit>,
    /// For each loop, how many consecutive iterations the tile has. Those that are not in the lanes take further vectors.
    pub span: Vec<usize>,
}

/// `count` consecutive iterations of the loop at `index`, which lie in different lanes of one vector.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct LaneDigit {
    pub index: usize,
    pub count: usize,
}

/// A tile, repeated over a box of iterations.
#[derive(Clone, Debug)]
pub struct Nest {
    pub tile: Tile,
    /// The first iteration of each loop.
    pub origin: Vec<usize>,
    /// The number of tiles along each loop. It is 1 for a shared loop, which the routine's caller runs.
    pub counts: Vec<usize>,
}

/// The nests that cover a pass. There is one, and a second for what is left where the lanes do not divide their loop.
pub struct PricedNests {
    pub nests: Vec<Nest>,
    pub cost: f64,
}

/// For each lane of a vector that is in use, its iteration of each loop.
pub type Lanes = Vec<Vec<usize>>;

/// What stands for the address of a port that looks it up in a table.
#[derive(Clone, Copy, PartialEq)]
pub enum Lookups {
    /// The address itself does, because straight-line code can read the table while it is compiled.
    Resolved,
    /// Its position in the table does.
    AtRunTime,
}

impl Tile {
    /// How many iterations of the loop at `index` one vector has.
    fn lanes_along(&self, index: usize) -> usize {
        self.lanes.iter().find(|digit| digit.index == index).map_or(1, |digit| digit.count)
    }

    fn vectors_along(&self, index: usize) -> usize {
        self.span[index].div_ceil(self.lanes_along(index))
    }

    /// The vectors of the tile whose first iteration is `origin`.
    pub fn vectors(&self, origin: &[usize]) -> Vec<Lanes> {
        let counts: Vec<usize> = (0..self.span.len()).map(|index| self.vectors_along(index)).collect();
        indices(&counts).map(|position| self.vector(&position, origin)).collect()
    }

    /// The vector that has this `position` along each loop. Lanes that would lie beyond the tile are left out.
    fn vector(&self, position: &[usize], origin: &[usize]) -> Lanes {
        let first: Vec<usize> = position.iter().enumerate().map(|(index, at)| at * self.lanes_along(index)).collect();
        let digit_sizes: Vec<usize> = self.lanes.iter().rev().map(|digit| digit.count).collect();
        let lane = |values: Vec<usize>| {
            let mut iteration = first.clone();
            self.lanes.iter().rev().zip(values).for_each(|(digit, value)| iteration[digit.index] += value);
            let is_inside = iteration.iter().zip(&self.span).all(|(at, span)| at < span);
            is_inside.then(|| iteration.iter().zip(origin).map(|(at, origin)| at + origin).collect())
        };
        indices(&digit_sizes).filter_map(lane).collect()
    }
}

impl Nest {
    fn tiles(&self) -> usize {
        self.counts.iter().product()
    }

    fn vectors(&self) -> usize {
        self.tiles() * (0..self.counts.len()).map(|index| self.tile.vectors_along(index)).product::<usize>()
    }
}

/// The address of each lane, for each point of each of the `vectors`.
pub fn rows(port: &Port, vectors: &[Lanes], width: usize, lookups: Lookups) -> Vec<Row> {
    let mut rows = Vec::new();
    for lanes in vectors {
        let offsets: Vec<isize> = lanes.iter().map(|iteration| port.address.offset(iteration)).collect();
        for (point, start) in port.address.points.iter().enumerate() {
            let address = |lane: usize| match (&port.lookup, lookups) {
                (None, _) => start + offsets[lane],
                (Some(lookup), Lookups::AtRunTime) => lookup.index.at(point, &lanes[lane]),
                (Some(lookup), Lookups::Resolved) => {
                    start + offsets[lane] + lookup.offsets[lookup.index.at(point, &lanes[lane]) as usize]
                }
            };
            rows.push((0..width).map(|lane| (lane < lanes.len()).then(|| address(lane))).collect());
        }
    }
    rows
}

/// The loads or stores that `port` can use on `machine`.
pub fn reach(port: &Port, machine: &Machine, access: Access) -> Reach {
    let format = port.region.format;
    let whole_register = Some(Machine::new(machine.backend, machine.scalar).lanes);
    Reach {
        machine: *machine,
        unit: port.lookup.is_none().then_some(format.unit()),
        masked_width: whole_register.filter(|_| machine.backend.masks && format.unit() == 2),
        deals: whole_register.filter(|_| machine.backend.bits == 512),
        access,
        in_registers: port.region.buffer == Buffer::Registers,
        format: match &port.end {
            _ if port.handoff.is_some() => Format::Blocked,
            // Like real parts, powers take shuffles only if they come from interleaved vectors.
            Some(end) if end.drops_phase() && machine.planar => Format::Real,
            _ => format,
        },
    }
}

/// The cheapest way to cover a pass with vectors of at most `widest` lanes.
pub fn cheapest_nests(pass: &Pass, widest: usize, machine: &Machine) -> PricedNests {
    let mut best = PricedNests { nests: vec![], cost: f64::INFINITY };
    for tile in machine.widths().filter(|&width| width <= widest).flat_map(|width| candidate_tiles(pass, width)) {
        let nests = cover(pass, tile);
        if let Some(cost) = cost_below(best.cost, pass, &nests, machine) {
            best = PricedNests { nests, cost };
        }
    }
    best
}

/// The cost of `nests`, if it is below `limit`. Finding the shuffles is slow, and most candidates lose before that.
fn cost_below(limit: f64, pass: &Pass, nests: &[Nest], machine: &Machine) -> Option<f64> {
    let mut cost: f64 = nests.iter().map(|nest| arithmetic(pass, nest, machine) + far_moves(pass, nest, machine)).sum();
    for nest in nests {
        for (index, port) in pass.ports().enumerate() {
            if cost >= limit {
                return None;
            }
            let rows = rows(port, &nest.tile.vectors(&nest.origin), nest.tile.width, Lookups::AtRunTime);
            cost += nest.tiles() as f64 * reach(port, machine, pass.access(index)).cheapest_transfer(rows).cost;
        }
    }
    (cost < limit).then_some(cost)
}

/// The cost of a nest without its loads, stores and shuffles.
fn arithmetic(pass: &Pass, nest: &Nest, machine: &Machine) -> f64 {
    let width = nest.tile.width;
    let codelet = |codelet: Codelet| operations(codelet, machine.fused).price(width, machine);
    let twiddles =
        pass.weights.iter().map(Weighting::points).sum::<usize>() as f64 * price(Item::Twiddle, width, machine);
    let besides_butterflies = match &pass.body {
        Body::Plain => twiddles,
        Body::RoundTrip { .. } => 2.0 * twiddles,
        Body::Bridged(wiring) => twiddles + wiring.links.iter().map(|link| codelet(link.codelet)).sum::<f64>(),
    };
    nest.vectors() as f64 * (pass.butterflies() as f64 * codelet(pass.codelet) + besides_butterflies)
}

/// Beyond the second-level cache, a load waits for its line however little of it it takes, which favours wide vectors.
fn far_moves(pass: &Pass, nest: &Nest, machine: &Machine) -> f64 {
    let is_far =
        pass.free_iterations() * pass.codelet.inputs() * machine.number_bytes() > machine.backend.second_level_bytes;
    if is_far { (nest.vectors() * pass.codelet.inputs()) as f64 * machine.backend.prices.third_level } else { 0.0 }
}

fn candidate_tiles(pass: &Pass, width: usize) -> Vec<Tile> {
    let least_span = |each: &Loop| if each.role == Role::Whole { each.count } else { 1 };
    let smallest = Tile { width, lanes: vec![], span: pass.loops.iter().map(least_span).collect() };
    if width == 1 {
        return vec![smallest];
    }
    let orders: Vec<Vec<usize>> = pass.ports().map(|port| loops_by_stride(pass, port)).collect();
    let mut tiles = Vec::new();
    for lanes in candidate_lanes(pass, &orders, width) {
        let mut tile = Tile { lanes, ..smallest.clone() };
        tile.lanes.iter().for_each(|digit| tile.span[digit.index] = tile.span[digit.index].max(digit.count));
        tiles.extend(orders.iter().flat_map(|order| unrolled_tiles(pass, &tile, order)));
        // Of two tiles that cost the same, the earlier one wins, and that should be one which is not unrolled.
        tiles.insert(0, tile);
    }
    tiles
}

/// The loops that the lanes may take, from the smallest stride of `port` to the largest.
fn loops_by_stride(pass: &Pass, port: &Port) -> Vec<usize> {
    let mut loops = [pass.loops_that_are(Role::Free), pass.loops_that_are(Role::Whole)].concat();
    loops.sort_by_key(|&index| port.position().step(index).abs());
    loops
}

/// The lanes start with one of the two loops that have the smallest strides in some port. `orders` has the loops of each.
fn candidate_lanes(pass: &Pass, orders: &[Vec<usize>], width: usize) -> Vec<Vec<LaneDigit>> {
    let mut candidates = Vec::new();
    for order in orders {
        for first in 0..order.len().min(2) {
            let fills_most_lanes = pass.loops[order[first]].count > width / 2;
            candidates.extend(fills_most_lanes.then(|| vec![LaneDigit { index: order[first], count: width }]));
            candidates.extend(lanes_along_several(pass, &order[first..], width));
        }
    }
    candidates.sort();
    candidates.dedup();
    candidates
}

/// Lanes that take all of the first loops in `order`, and as much of the next one as fills the vector exactly.
fn lanes_along_several(pass: &Pass, order: &[usize], width: usize) -> Option<Vec<LaneDigit>> {
    let mut lanes = Vec::new();
    let mut room = width;
    for &index in order {
        let count = pass.loops[index].count.min(room);
        if !room.is_multiple_of(count) || !pass.loops[index].count.is_multiple_of(count) {
            return None;
        }
        lanes.push(LaneDigit { index, count });
        room /= count;
        if room == 1 {
            return Some(lanes);
        }
    }
    None
}

/// `tile` with a few iterations of the first loop in `order` that it does not have yet.
///
/// Those iterations are neighbours in the port that `order` is of. With them in registers, the tile can be transposed there
/// and move whole vectors on both of its sides.
fn unrolled_tiles(pass: &Pass, tile: &Tile, order: &[usize]) -> Vec<Tile> {
    let Some(&index) = order.iter().find(|&&index| tile.span[index] == 1) else { return vec![] };
    let fits = |&count: &usize| {
        count <= tile.width
            && count * pass.codelet.outputs() <= MOST_RESULTS_OF_UNROLLED_TILE
            && pass.loops[index].count.is_multiple_of(count)
    };
    let unrolled = |count: usize| {
        let mut unrolled = tile.clone();
        unrolled.span[index] = count;
        unrolled
    };
    [2, 4, 8].into_iter().filter(fits).map(unrolled).collect()
}

/// As many whole tiles as fit the loops, and a narrower one for the iterations that the lanes leave over.
fn cover(pass: &Pass, tile: Tile) -> Vec<Nest> {
    let tiles_along = |(each, span): (&Loop, &usize)| if each.role == Role::Shared { 1 } else { each.count / span };
    let counts = pass.loops.iter().zip(&tile.span).map(tiles_along).collect();
    let main = Nest { counts, origin: vec![0; pass.loops.len()], tile };
    let rest = left_over(pass, &main);
    [main].into_iter().chain(rest).filter(|nest| nest.tiles() > 0).collect()
}

fn left_over(pass: &Pass, main: &Nest) -> Option<Nest> {
    let [LaneDigit { index, .. }] = main.tile.lanes[..] else { return None };
    let count = Some(pass.loops[index].count % main.tile.span[index]).filter(|&count| count > 0)?;
    let mut rest = main.clone();
    rest.origin[index] = pass.loops[index].count - count;
    rest.counts[index] = 1;
    rest.tile.width = count.next_power_of_two();
    rest.tile.span[index] = count;
    rest.tile.lanes[0].count = count;
    Some(rest)
}
