//! Applies the weights of a pass to a tile, as literals or from tables that are laid out in the order they are read.

use super::lanes::Lanes;
use crate::codelets::Weights;
use crate::codelets::algebra::{Algebra, Value};
use crate::machine::Machine;
use crate::math::C64;
use crate::math::integers::indices;
use crate::passes::{Form, Pass, Side, Weighting};
use crate::program::{Id, Narrowing, Op, Spread, Table};

/// A load that duplicates each real or imaginary part takes an arithmetic slot on AMD's CPUs, and cannot be an operand
/// on any. A table that holds each part twice avoids it, but the widest vectors then soon wait for the cache instead.
pub fn pays_to_double(pass: &Pass, weighting: &Weighting, machine: &Machine) -> bool {
    4 * pass.table_len(weighting) * machine.scalar.bytes() <= machine.backend.doubled_table_bytes
}

/// The entries that one tile reads from a table.
pub struct Slots {
    pub cursor: usize,
    /// The point and lanes of each, and its offset. A broadcast entry has one lane.
    entries: Vec<(usize, Lanes, isize)>,
    /// The complex numbers in an entry.
    width: usize,
    packing: Packing,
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

impl Slots {
    pub fn new(cursor: usize, packing: Packing) -> Self {
        Self { cursor, entries: vec![], width: 1, packing }
    }

    fn packing(&self) -> Packing {
        if self.width > 1 { self.packing } else { Packing::Interleaved }
    }

    /// The scalars that a tile reads.
    pub fn len(&self) -> usize {
        self.entries.len() * self.width * if self.packing() == Packing::Doubled { 4 } else { 2 }
    }

    fn offset(&mut self, point: usize, lanes: Lanes, width: usize) -> isize {
        self.width = width;
        let known = self.entries.iter().find(|entry| entry.0 == point && entry.1 == lanes).map(|entry| entry.2);
        known.unwrap_or_else(|| {
            let offset = self.len() as isize;
            self.entries.push((point, lanes, offset));
            offset
        })
    }

    /// The entries of every tile. `loops` are those that the table advances with: each one's index, count and step.
    pub fn table(&self, weighting: &Weighting, loops: &[(usize, usize, usize)]) -> Table {
        let counts: Vec<usize> = loops.iter().map(|each| each.1).collect();
        let (mut scalars, mut index) = (Vec::new(), Vec::new());
        for position in indices(&counts) {
            for (point, lanes, _) in &self.entries {
                for lane in lanes {
                    index.clone_from(lane);
                    loops.iter().zip(&position).for_each(|(&(at, _, step), tile)| index[at] += tile * step);
                    let weight = weighting.entry(*point, &index);
                    scalars.extend([weight.re, weight.im]);
                }
                scalars.resize(scalars.len() + 2 * (self.width - lanes.len()), 0.0);
            }
        }
        if self.packing() != Packing::Interleaved {
            let copies = if self.packing == Packing::Doubled { 2 } else { 1 };
            let parts = |entry: &[f64]| -> Vec<f64> {
                (0..2)
                    .flat_map(|part| entry.chunks(2).flat_map(move |weight| std::iter::repeat_n(weight[part], copies)))
                    .collect()
            };
            return Table::Weights(scalars.chunks(2 * self.width).flat_map(parts).collect());
        }
        // The imaginary parts of a vector may be loaded from one scalar further on.
        scalars.extend((self.width > 1).then_some(0.0));
        Table::Weights(scalars)
    }
}

/// The weights of one vector of a tile, on one side of the kernel.
pub struct Twiddles<'a> {
    pub pass: &'a Pass,
    pub side: Side,
    pub lanes: &'a Lanes,
    /// The loops along the lanes.
    pub along: &'a [(usize, usize)],
    /// For each weighting, its table, or `None` for literals.
    pub slots: &'a mut [Option<Slots>],
}

enum Weight {
    Constant(C64),
    Factors(Id, Id),
}

impl Twiddles<'_> {
    fn weight(&mut self, algebra: &mut Algebra, at: usize, point: usize) -> Weight {
        let weighting = &self.pass.weights[at];
        let per_lane = algebra.width > 1 && self.along.iter().any(|lane| weighting.depends_on(lane.0));
        let lanes = &self.lanes[..if per_lane { self.lanes.len() } else { 1 }];
        let Some(slots) = self.slots[at].as_mut().filter(|_| !weighting.is_constant_at(point)) else {
            let values: Vec<C64> = lanes.iter().map(|index| weighting.entry(point, index)).collect();
            if values.iter().all(|value| *value == values[0]) {
                return Weight::Constant(values[0]);
            }
            let (re, im): (Vec<f64>, Vec<f64>) = values.iter().map(|value| (value.re, value.im)).unzip();
            return Weight::Factors(algebra.literal(&re), algebra.literal(&im));
        };
        let relevant = |index: &Vec<usize>| {
            (0..index.len()).map(|at| if weighting.depends_on(at) { index[at] } else { 0 }).collect()
        };
        let offset =
            slots.offset(point, lanes.iter().map(relevant).collect(), if per_lane { algebra.width } else { 1 });
        let parts = if weighting.form == Form::WithGain {
            [(offset, Spread::Whole); 2]
        } else if slots.packing() == Packing::Doubled {
            [offset, offset + 2 * algebra.width as isize].map(|at| (at, Spread::Whole))
        } else if slots.packing() == Packing::Planar {
            [offset, offset + algebra.width as isize].map(|at| (at, Spread::Planar))
        } else if per_lane {
            [(offset, Spread::Re), (offset, Spread::Im)]
        } else {
            [offset, offset + 1].map(|at| (at, Spread::Broadcast))
        };
        let [re, im] = parts.map(|(offset, spread)| algebra.op(Op::Factor { cursor: slots.cursor, offset, spread }));
        Weight::Factors(re, im)
    }

    /// Takes a fixed-point input to twice the bits, with the pass's `gain` and any twiddle whose table includes that.
    pub fn widen(&mut self, algebra: &mut Algebra, point: usize, a: Id, gain: i64, bias: Option<Narrowing>) -> Id {
        let folded = self.pass.weights.iter().position(|weighting| weighting.form == Form::WithGain);
        match folded.map(|at| self.weight(algebra, at, point)) {
            Some(Weight::Factors(weight, _)) => algebra.op(Op::WidenRotate { a, weight }),
            _ => algebra.op(Op::Widen { a, gain, bias }),
        }
    }

    fn on_this_side(&self) -> Vec<usize> {
        let applies = |weighting: &Weighting| weighting.side == self.side && weighting.form != Form::WithGain;
        (0..self.pass.weights.len()).filter(|&at| applies(&self.pass.weights[at])).collect()
    }
}

impl Weights for Twiddles<'_> {
    fn apply(&mut self, algebra: &mut Algebra, point: usize, value: Value) -> Value {
        self.on_this_side().into_iter().fold(value, |value, at| match self.weight(algebra, at, point) {
            Weight::Constant(constant) => algebra.times_constant(value, constant),
            Weight::Factors(re, _) if self.pass.weights[at].form == Form::Real => algebra.times_factor(value, re),
            Weight::Factors(re, im) => algebra.rotate(value, re, im),
        })
    }

    fn parts(&mut self, algebra: &mut Algebra, point: usize) -> (Id, Id) {
        match self.weight(algebra, self.on_this_side()[0], point) {
            Weight::Constant(constant) => (algebra.literal(&[constant.re]), algebra.literal(&[constant.im])),
            Weight::Factors(first, second) => (first, second),
        }
    }
}
