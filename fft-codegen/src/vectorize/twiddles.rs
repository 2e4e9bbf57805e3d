//! Applies the weights of a pass to a tile, as literals or from tables that are laid out in the order they are read.

use super::lanes::{Lanes, Tile};
use crate::codelets::InnerWeights;
use crate::codelets::algebra::{Algebra, Value};
use crate::formula::Side;
use crate::machine::Machine;
use crate::math::C64;
use crate::math::integers::indices;
use crate::passes::{Form, Pass, Weighting};
use crate::program::{Id, Narrowing, Op, Spread, Table};

/// Whether the table of `weighting` should hold each real and imaginary part twice.
///
/// A load that duplicates each real or imaginary part takes an arithmetic slot on AMD's CPUs, and cannot be a memory
/// operand on any CPU. A table that holds each part twice avoids it, but the widest vectors then soon wait for the cache instead.
pub fn pays_to_double(pass: &Pass, weighting: &Weighting, machine: &Machine) -> bool {
    4 * pass.table_len(weighting) * machine.scalar.bytes() <= machine.backend.doubled_table_bytes
}

/// The entries that one tile reads from a table.
pub struct Slots {
    pub cursor: usize,
    entries: Vec<Slot>,
    /// The complex numbers in an entry.
    width: usize,
    packing: Packing,
}

/// The weights of one point in the lanes of one vector. Where all lanes have the same weight, only the first is listed.
struct Slot {
    point: usize,
    lanes: Lanes,
    /// The scalars from the tile's first entry to this one.
    offset: isize,
}

/// A loop of the pass along which a table advances.
pub struct TableLoop {
    pub index: usize,
    /// The number of tiles along the loop.
    pub tiles: usize,
    /// The iterations of the loop that each tile has.
    pub span: usize,
}

/// How an entry of several lanes lies in its table.
#[derive(Clone, Copy, PartialEq)]
pub enum Packing {
    Interleaved,
    /// A vector of real parts and one of imaginary parts, with each part twice.
    Doubled,
    /// The same, with each part once.
    Planar,
}

impl Packing {
    /// The packing for vectors of `width` lanes. Interleaved ones may ask for a table that is `doubled`.
    pub fn of(machine: &Machine, width: usize, doubled: bool) -> Self {
        match (machine.is_planar(width), doubled) {
            (true, _) => Self::Planar,
            (false, true) => Self::Doubled,
            (false, false) => Self::Interleaved,
        }
    }
}

impl Slots {
    pub fn new(cursor: usize, packing: Packing) -> Self {
        Self { cursor, entries: vec![], width: 1, packing }
    }

    fn packing(&self) -> Packing {
        if self.width > 1 { self.packing } else { Packing::Interleaved }
    }

    /// The number of scalars that one tile reads.
    pub fn len(&self) -> usize {
        self.entries.len() * self.width * if self.packing() == Packing::Doubled { 4 } else { 2 }
    }

    /// The offset of an entry, which is added if the tile has not read it before.
    fn offset(&mut self, point: usize, lanes: Lanes, width: usize) -> isize {
        self.width = width;
        let known =
            self.entries.iter().find(|entry| entry.point == point && entry.lanes == lanes).map(|entry| entry.offset);
        known.unwrap_or_else(|| {
            let offset = self.len() as isize;
            self.entries.push(Slot { point, lanes, offset });
            offset
        })
    }

    /// What each scalar of an entry holds: 2·l is the real part of the weight of lane l, and 2·l + 1 its imaginary part.
    pub fn layout(&self, machine: &Machine) -> Vec<usize> {
        let parts_in_turn = |lanes: Vec<usize>| {
            [0, 1].map(|part| lanes.iter().map(|lane| 2 * lane + part).collect::<Vec<_>>()).concat()
        };
        match self.packing() {
            Packing::Interleaved => (0..2 * self.width).collect(),
            Packing::Doubled => parts_in_turn((0..2 * self.width).map(|scalar| scalar / 2).collect()),
            // Mixed lanes change places in pairs, so the lane at a position is the position of that lane.
            Packing::Planar => {
                parts_in_turn((0..self.width).map(|position| machine.position_of_lane(position)).collect())
            }
        }
    }

    /// The entries of every tile along `loops`.
    pub fn table(&self, weighting: &Weighting, loops: &[TableLoop], machine: &Machine) -> Table {
        let counts: Vec<usize> = loops.iter().map(|each| each.tiles).collect();
        let (layout, mut index) = (self.layout(machine), Vec::new());
        let mut scalars = Vec::with_capacity(self.len() * counts.iter().product::<usize>() + 1);
        // The weights of lanes that are not in use stay zero.
        let mut parts = vec![0.0; 2 * self.width];
        for position in indices(&counts) {
            let moves: Vec<(usize, usize)> =
                loops.iter().zip(position).map(|(each, at)| (each.index, at * each.span)).collect();
            for Slot { point, lanes, .. } in &self.entries {
                parts[2 * lanes.len()..].fill(0.0);
                for (lane, iteration) in lanes.iter().enumerate() {
                    index.clone_from(iteration);
                    for &(moved_loop, distance) in &moves {
                        index[moved_loop] += distance;
                    }
                    C64 { re: parts[2 * lane], im: parts[2 * lane + 1] } = weighting.entry(*point, &index);
                }
                for &part in &layout {
                    scalars.push(parts[part]);
                }
            }
        }
        // `load_im` may read a whole vector that starts one scalar later, so the table is padded to keep that in bounds.
        scalars.extend((self.width > 1 && self.packing == Packing::Interleaved).then_some(0.0));
        Table::Weights(scalars)
    }
}

/// The weights of one vector of a tile. `side` and `choose_owner` say which of the pass's weightings are applied next.
pub struct Twiddles<'a> {
    pub side: Side,
    pass: &'a Pass,
    lanes: &'a Lanes,
    tile: &'a Tile,
    /// For each weighting, the entries of its table, or `None` if its weights are literals.
    slots: &'a mut [Option<Slots>],
    /// The `Link` of the pass's body that the weightings belong to. Several links may use the weightings of one.
    owner: usize,
    /// The points of those weightings are cut into `shares` equal runs, one for each link that uses them. This is the number
    /// of the present link's run.
    share: usize,
    shares: usize,
}

enum Weight {
    /// The weight is known, and is the same in every lane.
    Constant(C64),
    /// The weight's two parts are these nodes, each of which is a real factor.
    Factors(Id, Id),
}

impl<'a> Twiddles<'a> {
    pub fn new(pass: &'a Pass, lanes: &'a Lanes, tile: &'a Tile, slots: &'a mut [Option<Slots>]) -> Self {
        Self { side: Side::Before, pass, lanes, tile, slots, owner: 0, share: 0, shares: 1 }
    }

    pub fn choose_owner(&mut self, owner: usize, share: usize, shares: usize) {
        (self.owner, self.share, self.shares) = (owner, share, shares);
    }

    /// The weight of `point` in the weighting at the position `at`.
    fn weight(&mut self, algebra: &mut Algebra, at: usize, point: usize) -> Weight {
        let weighting = &self.pass.weights[at];
        let point = point + if self.shares > 1 { weighting.points() / self.shares * self.share } else { 0 };
        let differs_by_lane =
            algebra.width > 1 && self.tile.lanes.iter().any(|digit| weighting.depends_on(digit.index));
        let lanes = &self.lanes[..if differs_by_lane { self.lanes.len() } else { 1 }];
        match self.slots[at].as_mut().filter(|_| !weighting.is_constant_at(point)) {
            Some(slots) => loaded_weight(algebra, slots, weighting, point, lanes, differs_by_lane),
            None => literal_weight(algebra, weighting, point, lanes),
        }
    }

    /// Takes a fixed-point input to twice the bits. It is multiplied by the pass's `gain`, or by a twiddle that includes that.
    pub fn widen(&mut self, algebra: &mut Algebra, point: usize, a: Id, gain: i64, bias: Option<Narrowing>) -> Id {
        let with_gain = self.pass.weights.iter().position(|weighting| weighting.form == Form::WithGain);
        match with_gain.map(|at| self.weight(algebra, at, point)) {
            Some(Weight::Factors(weight, _)) => algebra.op(Op::WidenRotate { a, weight }),
            Some(Weight::Constant(_)) | None => algebra.op(Op::Widen { a, gain, bias }),
        }
    }

    /// The positions of the weightings that are to be applied now.
    fn due(&self) -> Vec<usize> {
        let is_due =
            |each: &Weighting| each.side == self.side && each.owner == self.owner && each.form != Form::WithGain;
        (0..self.pass.weights.len()).filter(|&at| is_due(&self.pass.weights[at])).collect()
    }
}

fn literal_weight(algebra: &mut Algebra, weighting: &Weighting, point: usize, lanes: &[Vec<usize>]) -> Weight {
    let values: Vec<C64> = lanes.iter().map(|iteration| weighting.entry(point, iteration)).collect();
    if values.iter().all(|value| *value == values[0]) {
        return Weight::Constant(values[0]);
    }
    let (re, im): (Vec<f64>, Vec<f64>) = values.iter().map(|value| (value.re, value.im)).unzip();
    Weight::Factors(algebra.literal(&re), algebra.literal(&im))
}

fn loaded_weight(
    algebra: &mut Algebra,
    slots: &mut Slots,
    weighting: &Weighting,
    point: usize,
    lanes: &[Vec<usize>],
    differs_by_lane: bool,
) -> Weight {
    // Two vectors of a tile share an entry if they differ only along loops that the weight does not depend on.
    let relevant = |iteration: &Vec<usize>| {
        (0..iteration.len()).map(|at| if weighting.depends_on(at) { iteration[at] } else { 0 }).collect()
    };
    let width = if differs_by_lane { algebra.width } else { 1 };
    let offset = slots.offset(point, lanes.iter().map(relevant).collect(), width);
    let (re_spread, im_spread, to_imaginary) = match slots.packing() {
        _ if weighting.form == Form::WithGain => (Spread::Whole, Spread::Whole, 0),
        Packing::Doubled => (Spread::Whole, Spread::Whole, 2 * width),
        Packing::Planar => (Spread::Planar, Spread::Planar, width),
        Packing::Interleaved if differs_by_lane => (Spread::Re, Spread::Im, 0),
        Packing::Interleaved => (Spread::Broadcast, Spread::Broadcast, 1),
    };
    let re = algebra.op(Op::Factor { cursor: slots.cursor, offset, spread: re_spread });
    let im = algebra.op(Op::Factor { cursor: slots.cursor, offset: offset + to_imaginary as isize, spread: im_spread });
    Weight::Factors(re, im)
}

impl InnerWeights for Twiddles<'_> {
    fn apply(&mut self, algebra: &mut Algebra, point: usize, value: Value) -> Value {
        // The weight of a zero of the padding is left out of the table.
        if algebra.is_zero(value) {
            return value;
        }
        self.due().into_iter().fold(value, |value, at| match self.weight(algebra, at, point) {
            Weight::Constant(constant) => algebra.times_constant(value, constant),
            Weight::Factors(re, _) if self.pass.weights[at].form == Form::Real => algebra.times_factor(value, re),
            Weight::Factors(re, im) => algebra.rotate(value, re, im),
        })
    }

    fn parts(&mut self, algebra: &mut Algebra, point: usize) -> (Id, Id) {
        match self.weight(algebra, self.due()[0], point) {
            Weight::Constant(constant) => (algebra.literal(&[constant.re]), algebra.literal(&[constant.im])),
            Weight::Factors(first, second) => (first, second),
        }
    }
}
