//! Estimates the price of one butterfly of a pass that has not been built, from its radix, twiddles and stride.

use super::item::{Item, price};
use super::misses::{first_level_misses, misses};
use crate::machine::{FIRST_LEVEL_BYTES, Machine, WAY_BYTES};
use crate::math::integers::gcd;

/// The numbers of vector operations in one codelet.
#[derive(Clone, Copy, Debug)]
pub struct Operations {
    pub arithmetic: usize,
    pub factors_of_i: usize,
    /// Those of the `arithmetic` operations that only regroup or conjugate parts. Planar vectors do them for free.
    pub regroupings: usize,
}

impl Operations {
    pub fn price(self, width: usize, machine: &Machine) -> f64 {
        let arithmetic = self.arithmetic - if machine.is_planar(width) { self.regroupings } else { 0 };
        arithmetic as f64 * price(Item::Arithmetic, width, machine)
            + self.factors_of_i as f64 * price(Item::TimesI, width, machine)
    }
}

/// Where a pass stands in its transform. The only pass of a transform counts as the last.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Position {
    First,
    Middle,
    Last,
}

/// The numbers of twiddles that one butterfly applies.
#[derive(Clone, Copy, Debug, Default)]
pub struct TwiddleCounts {
    /// The twiddles that are the same in every lane.
    pub shared: usize,
    /// The twiddles that differ from lane to lane.
    pub by_lane: usize,
    /// The complex numbers in the tables of the whole pass.
    pub table_len: usize,
}

/// What the cost model knows about the butterflies of a pass.
#[derive(Clone, Copy, Debug)]
pub struct Butterfly {
    pub radix: usize,
    pub operations: Operations,
    pub twiddles: TwiddleCounts,
    pub position: Position,
    /// The elements from one point to the next.
    pub stride: usize,
    /// The bytes of data that the pass goes through before it comes back to any.
    pub footprint: usize,
    /// Whether the pass writes another buffer than it reads.
    pub copies: bool,
    /// Whether the twiddles come before the codelet, and are fused with its first additions.
    pub fuses_twiddles: bool,
}

impl Butterfly {
    /// The price of the codelet, the twiddles and the spills on `width` lanes, without any loads and stores of data.
    pub fn in_registers(&self, width: usize, machine: &Machine) -> f64 {
        let twiddles = self.twiddles.shared as f64 * price(Item::Twiddle, width, machine)
            + self.twiddles.by_lane as f64 * price(Item::LaneTwiddle, width, machine);
        let waits =
            self.exposed_latency(machine) + self.spilled_values(width, machine) * self.spill_price(width, machine);
        self.operations.price(width, machine)
            + twiddles
            + (waits - self.fused_twiddles()) * price(Item::Arithmetic, width, machine)
    }

    /// How many twiddles are fused with the first additions of the butterfly. Each saves one operation.
    fn fused_twiddles(&self) -> f64 {
        let has_twiddles = self.twiddles.shared + self.twiddles.by_lane > 0;
        if has_twiddles && self.fuses_twiddles { (self.radix / 2) as f64 } else { 0.0 }
    }

    /// The price of the butterfly as one iteration of a loop, with loads and stores that all hit the first-level cache.
    pub fn looped(&self, width: usize, machine: &Machine) -> f64 {
        let moves = self.radix as f64 * (price(Item::Load, width, machine) + price(Item::Store, width, machine));
        self.in_registers(width, machine) + moves + machine.backend.prices.iteration
    }

    /// What misses in the caches add to the price of the pass, for each full vector of data.
    pub fn traffic(&self, machine: &Machine) -> f64 {
        let prices = machine.backend.prices;
        let table_bytes = self.twiddles.table_len * machine.number_bytes();
        let near_misses = first_level_misses(self.footprint + table_bytes);
        let far_misses = misses(self.footprint, machine.backend.second_level_bytes);
        let data_fetches = (prices.second_level * near_misses + prices.third_level * far_misses)
            * (1.0 + if self.copies { prices.copy } else { 0.0 });
        let twiddles_per_point = self.twiddles.by_lane as f64 / self.radix as f64;
        let table_fetches = twiddles_per_point * prices.table * near_misses * first_level_misses(4 * table_bytes);
        // The wait for a far cache hides some of the wait for a near one.
        (self.set_conflicts(machine) + table_fetches) / (1.0 + prices.overlap * far_misses) + data_fetches
    }

    /// The wait for the codelet's chains of additions, which only a last pass has no later work to hide behind.
    fn exposed_latency(&self, machine: &Machine) -> f64 {
        if self.position != Position::Last {
            return 0.0;
        }
        self.radix as f64 * f64::from(self.radix.ilog2()) * machine.backend.prices.chain
    }

    /// How many more values are expected to be alive at once than there are registers.
    fn spilled_values(&self, width: usize, machine: &Machine) -> f64 {
        let prices = machine.backend.prices;
        let per_point = match self.position {
            Position::First => prices.live_first,
            Position::Middle => prices.live_middle,
            Position::Last => prices.live_last,
        };
        let for_twiddles = (self.twiddles.shared + self.twiddles.by_lane) as f64 * prices.live_twiddle;
        // A conversion needs two vectors at once. So an interleaved pass among planar ones holds half of its results for
        // longer, and the last planar pass needs a spare vector.
        let for_joining = match machine.is_planar(width) {
            false if machine.planar => (self.radix / 2) as f64,
            true if machine.mixed_lanes && self.position == Position::Last => 1.0,
            _ => 0.0,
        };
        let live = for_twiddles + for_joining + self.radix as f64 * per_point + prices.live_besides;
        let share = if machine.is_planar(width) { prices.planar_live } else { 1.0 };
        (share * live - machine.registers_for(width) as f64).max(0.0)
    }

    fn spill_price(&self, width: usize, machine: &Machine) -> f64 {
        let prices = machine.backend.prices;
        let surcharge =
            prices.odd_spill * (self.radix % 2) as f64 + prices.far_spill * first_level_misses(self.footprint);
        (prices.spill + surcharge) * if machine.is_planar(width) { prices.planar_spill } else { 1.0 }
    }

    /// The charge for points that share a set of the first-level cache, because they are a multiple of `WAY_BYTES`
    /// apart. For example, 16 points at a stride of 4096 bytes fill a set of 8 ways twice, and so evict each other.
    fn set_conflicts(&self, machine: &Machine) -> f64 {
        let prices = machine.backend.prices;
        let fill =
            (self.radix * gcd(self.stride * machine.number_bytes(), WAY_BYTES)) as f64 / FIRST_LEVEL_BYTES as f64;
        let eviction = match self.position {
            Position::First => prices.eviction_first,
            Position::Middle => prices.eviction_middle,
            Position::Last => prices.eviction_last,
        };
        prices.crowding * fill.min(1.0) + eviction * (fill - 1.0).max(0.0)
    }
}
