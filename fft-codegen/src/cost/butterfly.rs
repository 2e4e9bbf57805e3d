//! One butterfly of a pass that has not been built.

use super::{Item, first_level_misses, misses, price};
use crate::machine::{FIRST_LEVEL_BYTES, Machine, SECOND_LEVEL_BYTES, WAY_BYTES};
use crate::math::integers::gcd;

/// Those of one codelet, in vectors.
#[derive(Clone, Copy, Debug)]
pub struct Operations {
    pub arithmetic: usize,
    pub turns: usize,
}

impl Operations {
    pub fn price(self, width: usize, machine: &Machine) -> f64 {
        self.arithmetic as f64 * price(Item::Arithmetic, width, machine)
            + self.turns as f64 * price(Item::Turn, width, machine)
    }
}

/// Where a pass stands in its transform. One that is alone counts as the last.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Position {
    First,
    Middle,
    Last,
}

/// Those of one butterfly.
#[derive(Clone, Copy, Debug, Default)]
pub struct Twiddles {
    /// How many are the same in every lane, and how many are not.
    pub shared: usize,
    pub by_lane: usize,
    /// The complex numbers in the tables of the whole pass.
    pub table_len: usize,
}

#[derive(Clone, Copy, Debug)]
pub struct Butterfly {
    pub radix: usize,
    pub operations: Operations,
    pub twiddles: Twiddles,
    pub position: Position,
    /// The elements from one point to the next.
    pub stride: usize,
    /// The bytes of data that the pass goes through before it comes back to any.
    pub footprint: usize,
    /// Whether the pass writes another buffer than it reads.
    pub copies: bool,
}

impl Butterfly {
    /// Its codelet, twiddles and spills, on `width` lanes.
    pub fn in_registers(&self, width: usize, machine: &Machine) -> f64 {
        let (weights, points, one) =
            (machine.backend.weights, self.radix as f64, price(Item::Arithmetic, width, machine));
        let twiddles = self.twiddles.shared as f64 * price(Item::Twiddle, width, machine)
            + self.twiddles.by_lane as f64 * price(Item::LaneTwiddle, width, machine);
        let chain =
            if self.position == Position::Last { points * f64::from(self.radix.ilog2()) * weights.chain } else { 0.0 };
        let factors = (self.twiddles.shared + self.twiddles.by_lane) as f64 * weights.live_twiddle;
        let live = factors + points * self.by_position([weights.live_first, weights.live_middle, weights.live_last]);
        let spilled = (live + weights.live_besides - machine.registers() as f64).max(0.0);
        let spill = weights.spill
            + weights.odd_spill * (self.radix % 2) as f64
            + weights.far_spill * first_level_misses(self.footprint);
        self.operations.price(width, machine) + twiddles + (chain + spilled * spill) * one
    }

    /// As one turn of a loop, with its loads and stores, while all of them hit the first-level cache.
    pub fn looped(&self, width: usize, machine: &Machine) -> f64 {
        let moves = self.radix as f64 * (price(Item::Load, width, machine) + price(Item::Store, width, machine));
        self.in_registers(width, machine) + moves + machine.backend.weights.iteration
    }

    /// What the caches add for each full vector of data.
    pub fn traffic(&self, machine: &Machine) -> f64 {
        let weights = machine.backend.weights;
        // Points a multiple of a way apart share a set of the cache, and too many evict each other.
        let fill =
            (self.radix * gcd(self.stride * machine.number_bytes(), WAY_BYTES)) as f64 / FIRST_LEVEL_BYTES as f64;
        let eviction = self.by_position([weights.eviction_first, weights.eviction_middle, weights.eviction_last]);
        let conflicts = weights.crowding * fill.min(1.0) + eviction * (fill - 1.0).max(0.0);
        let table_bytes = self.twiddles.table_len * machine.number_bytes();
        let (near, far) =
            (first_level_misses(self.footprint + table_bytes), misses(self.footprint, SECOND_LEVEL_BYTES));
        let fetches = (weights.second_level * near + weights.third_level * far)
            * (1.0 + if self.copies { weights.copy } else { 0.0 });
        let table = self.twiddles.by_lane as f64 / self.radix as f64
            * weights.table
            * near
            * first_level_misses(4 * table_bytes);
        // The wait for a far cache hides some of the wait for a near one.
        (conflicts + table) / (1.0 + weights.overlap * far) + fetches
    }

    fn by_position(&self, weights: [f64; 3]) -> f64 {
        weights[self.position as usize]
    }
}
