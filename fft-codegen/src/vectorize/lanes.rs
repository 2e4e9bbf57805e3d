//! Chooses the loops that the lanes run along.
//!
//! Any loop may be chosen, so where the innermost one is short the lanes take another (Swarztrauber's loop inversion).

use super::shuffle::{Reach, Row};
use crate::codelets::operations;
use crate::cost::{Item, price};
use crate::machine::{Machine, SECOND_LEVEL_BYTES};
use crate::math::integers::indices;
use crate::passes::{Access, Course, Pass, Port, Role};
use crate::program::{Buffer, Format};

/// The iterations of a pass that one block of code does.
#[derive(Clone, Debug)]
pub struct Tile {
    pub width: usize,
    /// The loops that make up the lane number, least significant first, and how many iterations of each.
    pub lanes: Vec<(usize, usize)>,
    /// The consecutive iterations of each loop.
    pub span: Vec<usize>,
}

/// A tile, repeated over a box of iterations.
#[derive(Clone, Debug)]
pub struct Nest {
    pub tile: Tile,
    pub origin: Vec<usize>,
    /// The tiles along each loop; 1 for a shared loop.
    pub counts: Vec<usize>,
}

/// For each lane that is in use, its iteration of each loop.
pub type Lanes = Vec<Vec<usize>>;

impl Tile {
    /// The vectors of the tile at `origin`.
    pub fn vectors(&self, origin: &[usize]) -> Vec<Lanes> {
        let mut step = vec![1; self.span.len()];
        self.lanes.iter().for_each(|&(index, count)| step[index] = count);
        let counts: Vec<usize> = self.span.iter().zip(&step).map(|(span, step)| span.div_ceil(*step)).collect();
        let lane_counts: Vec<usize> = self.lanes.iter().rev().map(|lane| lane.1).collect();
        let vector = |position: Vec<usize>| {
            let lane = |digits: Vec<usize>| {
                let mut index: Vec<usize> = position.iter().zip(&step).map(|(at, step)| at * step).collect();
                self.lanes.iter().rev().zip(digits).for_each(|(lane, digit)| index[lane.0] += digit);
                let inside = index.iter().zip(&self.span).all(|(at, span)| at < span);
                inside.then(|| index.iter().zip(origin).map(|(at, origin)| at + origin).collect())
            };
            indices(&lane_counts).filter_map(lane).collect()
        };
        indices(&counts).map(vector).collect()
    }
}

/// What stands for the address of a port that looks it up in a table.
#[derive(Clone, Copy, PartialEq)]
pub enum Lookups {
    /// The address itself, for straight-line code.
    Resolved,
    /// Its position in the table.
    AtRunTime,
}

/// One row for each point of each vector.
pub fn rows(port: &Port, vectors: &[Lanes], width: usize, lookups: Lookups) -> Vec<Row> {
    let mut rows = Vec::new();
    for lanes in vectors {
        let offsets: Vec<isize> = lanes.iter().map(|index| port.address.offset(index)).collect();
        for (point, start) in port.address.points.iter().enumerate() {
            let address = |lane: usize| match &port.lookup {
                None => start + offsets[lane],
                Some((table, index)) if lookups == Lookups::Resolved => {
                    start + offsets[lane] + table[index.at(point, &lanes[lane]) as usize]
                }
                Some((_, index)) => index.at(point, &lanes[lane]),
            };
            rows.push((0..width).map(|lane| (lane < lanes.len()).then(|| address(lane))).collect());
        }
    }
    rows
}

pub fn reach(port: &Port, machine: &Machine, access: Access) -> Reach {
    let (format, in_registers) = (port.region.format, port.region.buffer == Buffer::Registers);
    let widest = Some(Machine::new(machine.backend, machine.scalar).lanes);
    Reach {
        machine: *machine,
        unit: port.lookup.is_none().then_some(format.unit()),
        masked_width: widest.filter(|_| machine.backend.masks && format.unit() == 2),
        deals: widest.filter(|_| machine.backend.bits == 512),
        access,
        in_registers,
        format: if port.handoff.is_some() { Format::Blocked } else { format },
    }
}

/// Beyond the second-level cache, a move waits for its line however little of it it takes, which favours wide vectors.
fn far_moves(pass: &Pass, nest: &Nest, machine: &Machine) -> f64 {
    let iterations: usize = pass.counts(&pass.loops_that_are(Role::Free)).iter().product();
    if iterations * pass.kernel.inputs() * machine.number_bytes() <= SECOND_LEVEL_BYTES {
        return 0.0;
    }
    let vectors = nest.counts.iter().product::<usize>() * nest.tile.vectors(&nest.origin).len() * pass.kernel.inputs();
    vectors as f64 * machine.backend.weights.third_level
}

/// The cheapest nests that cover a pass with at most `widest` lanes, and their cost.
///
/// There is one, and a second for what is left where the lanes do not divide their loop.
pub fn nests(pass: &Pass, widest: usize, machine: &Machine) -> (Vec<Nest>, f64) {
    let mut best = (vec![], f64::INFINITY);
    for tile in machine.widths().filter(|&width| width <= widest).flat_map(|width| tiles(pass, width)) {
        let nests = cover(pass, tile);
        let mut cost: f64 =
            nests.iter().map(|nest| arithmetic(pass, nest, machine) + far_moves(pass, nest, machine)).sum();
        // Planning the shuffles is slow, and most tiles have lost before that.
        for (nest, (index, port)) in
            nests.iter().flat_map(|nest| pass.ports().enumerate().map(move |port| (nest, port)))
        {
            if cost < best.1 {
                let rows = rows(port, &nest.tile.vectors(&nest.origin), nest.tile.width, Lookups::AtRunTime);
                cost += nest.counts.iter().product::<usize>() as f64
                    * reach(port, machine, pass.access(index)).plan(rows).cost;
            }
        }
        if cost < best.1 {
            best = (nests, cost);
        }
    }
    best
}

fn tiles(pass: &Pass, width: usize) -> Vec<Tile> {
    let whole = |each: &crate::passes::Loop| if each.role == Role::Whole { each.count } else { 1 };
    let plain = Tile { width, lanes: vec![], span: pass.loops.iter().map(whole).collect() };
    if width == 1 {
        return vec![plain];
    }
    let usable = [pass.loops_that_are(Role::Free), pass.loops_that_are(Role::Whole)].concat();
    let by_stride = |port: &Port| {
        let mut loops = usable.clone();
        let affine = port.lookup.as_ref().map_or(&port.address, |lookup| &lookup.1);
        loops.sort_by_key(|&index| affine.step(index).abs());
        loops
    };
    let orders: Vec<Vec<usize>> = pass.ports().map(by_stride).collect();

    let mut choices: Vec<Vec<(usize, usize)>> = Vec::new();
    for order in &orders {
        for first in 0..order.len().min(2) {
            let count = pass.loops[order[first]].count;
            choices.extend((count > width / 2).then(|| vec![(order[first], width)]));
            choices.extend(joined(pass, &order[first..], width));
        }
    }
    choices.sort();
    choices.dedup();

    let mut tiles = Vec::new();
    for lanes in choices {
        let mut tile = Tile { lanes, ..plain.clone() };
        tile.lanes.iter().for_each(|&(index, count)| tile.span[index] = tile.span[index].max(count));
        // Neighbours on the other side, brought into the tile, can be transposed in registers.
        for order in &orders {
            let Some(&index) = order.iter().find(|&&index| tile.span[index] == 1) else { continue };
            let fits = |&count: &usize| {
                count <= width && count * pass.kernel.outputs() <= 16 && pass.loops[index].count.is_multiple_of(count)
            };
            for count in [2, 4, 8].into_iter().filter(fits) {
                let mut unrolled = tile.clone();
                unrolled.span[index] = count;
                tiles.push(unrolled);
            }
        }
        tiles.insert(0, tile);
    }
    tiles
}

/// Lanes that take all of some short loops, and as much of the next as fills the register.
fn joined(pass: &Pass, order: &[usize], width: usize) -> Option<Vec<(usize, usize)>> {
    let (mut lanes, mut room) = (Vec::new(), width);
    for &index in order {
        let count = pass.loops[index].count;
        let taken = count.min(room);
        if !room.is_multiple_of(taken) || !count.is_multiple_of(taken) {
            return None;
        }
        lanes.push((index, taken));
        room /= taken;
        if room == 1 {
            return Some(lanes);
        }
    }
    None
}

fn cover(pass: &Pass, tile: Tile) -> Vec<Nest> {
    let count =
        |(each, span): (&crate::passes::Loop, &usize)| if each.role == Role::Shared { 1 } else { each.count / span };
    let main = Nest {
        counts: pass.loops.iter().zip(&tile.span).map(count).collect(),
        origin: vec![0; pass.loops.len()],
        tile,
    };
    let mut nests = vec![main.clone()];
    if let [(index, _)] = main.tile.lanes[..]
        && let left @ 1.. = pass.loops[index].count % main.tile.span[index]
    {
        let mut tail = main;
        (tail.origin[index], tail.counts[index]) = (pass.loops[index].count - left, 1);
        (tail.tile.width, tail.tile.span[index], tail.tile.lanes[0].1) = (left.next_power_of_two(), left, left);
        nests.push(tail);
    }
    nests.retain(|nest| !nest.counts.contains(&0));
    nests
}

/// The cost of a nest without its loads, stores and shuffles.
fn arithmetic(pass: &Pass, Nest { tile, counts, .. }: &Nest, machine: &Machine) -> f64 {
    let lanes_along = |index: usize| tile.lanes.iter().find(|lane| lane.0 == index).map_or(1, |lane| lane.1);
    let vectors: usize =
        (0..counts.len()).map(|index| counts[index] * tile.span[index].div_ceil(lanes_along(index))).product();
    let twiddles: usize = pass.weights.iter().map(|weighting| weighting.points()).sum();
    let codelet = operations(pass.kernel, machine.fused).price(tile.width, machine);
    let ways = if matches!(pass.course, Course::RoundTrip { .. }) { 2 } else { 1 };
    (ways * vectors) as f64 * (codelet + twiddles as f64 * price(Item::Twiddle, tile.width, machine))
}
