//! Counts the operations of finished code, and prices them.
//!
//! For example, a routine that is called twice and loops 8 times over a block with 4 loads counts 64 of `Item::Load`.
//! Besides the operations, the census records what slows them down: spills, waits for operands, and cache misses.

use super::block::{most_alive, node_items, work_by_depth};
use super::item::{Item, instructions, price};
use super::misses::first_level_misses;
use crate::machine::Machine;
use crate::program::{Node, Op, Program, Routine};

/// In the routines of plans, a load or a store costs this much, in vector additions. It needs an address from the arguments.
pub const MOVE_PRICE: f64 = 0.5;

/// Counting an iteration of such a routine, and moving its cursors, costs this much.
const LOOP_PRICE: f64 = 3.0;

/// The registers that constants and the intermediate results within an operation take.
const TEMPORARIES: usize = 3;

/// The operations that a core looks ahead. A shorter block overlaps with its own next run, which hides some waits.
const LOOKAHEAD: f64 = 128.0;

/// The vector instructions that a core could issue while the first loads of a pass wait for the last stores of the one before.
const SLOTS_LOST_IN_A_CALL: f64 = 45.0;

/// How much more often than once a vector is spilled, in a block that has far too few registers.
const SPILL_REPEATS: f64 = 8.0;

/// What one run of a program does. It does not depend on the prices, so a fit can price it again and again.
#[derive(Clone, Debug, Default)]
pub struct Census {
    tallies: Vec<ItemTally>,
    /// The interleaved vectors that do not fit the registers, summed over all runs of all blocks.
    spills: f64,
    /// The same for planar vectors.
    planar_spills: f64,
    /// Those of the `planar_spills` that exceed half of the registers. So many are spilled again and again.
    repeated_spills: f64,
    /// One entry for each depth of each block.
    depths: Vec<DepthLoad>,
    iterations: f64,
    calls: f64,
    /// The full vectors that come from the second-level cache.
    misses: f64,
}

/// How often one item runs on vectors of one width.
#[derive(Clone, Debug)]
struct ItemTally {
    item: Item,
    width: usize,
    times: f64,
}

/// The operations of a block that are equally far from its loads, and so do not wait for each other.
#[derive(Clone, Debug)]
struct DepthLoad {
    /// The number of those operations, in full vectors.
    work: f64,
    /// How often they run without other work that could fill the core's idle slots.
    exposed_runs: f64,
}

impl Census {
    pub fn of(program: &Program, routines: &[Routine], machine: &Machine) -> Self {
        let mut census = Self::default();
        program.for_each_call(&mut |routine, _, calls| census.add(&routines[routine], calls as f64, machine));
        census
    }

    /// The price of one run of a `routine` without loops, as an iteration of a loop that is known only at run time.
    pub fn of_iteration(routine: &Routine, machine: &Machine) -> f64 {
        let mut census = Self::default();
        census.add(routine, 1.0, machine);
        let moves = census.tallies.iter().filter(|tally| matches!(tally.item, Item::Load | Item::Store));
        let moves: f64 = moves.map(|tally| tally.times * if machine.is_planar(tally.width) { 2.0 } else { 1.0 }).sum();
        Self { calls: 0.0, ..census }.vector_instructions(machine) + MOVE_PRICE * moves + LOOP_PRICE
    }

    pub fn price(&self, machine: &Machine) -> f64 {
        let prices = machine.backend.prices;
        let mut computing = 0.0;
        let mut moving = 0.0;
        for &ItemTally { item, width, times } in &self.tallies {
            let cost = times * price(item, width, machine);
            match item {
                Item::Load | Item::Store | Item::Literal | Item::Mask | Item::Straddle => moving += cost,
                _ => computing += cost,
            }
        }
        let stalls: f64 =
            self.depths.iter().map(|depth| depth.exposed_runs * (prices.latency - depth.work).max(0.0)).sum();
        // Loads and stores have execution units of their own, which matter more the larger their share of the work is.
        computing
            + moving
            + prices.busy_moves * moving * moving / (computing + moving).max(1.0)
            + self.spills * prices.counted_spill
            + 2.0 * self.planar_spills * prices.counted_planar_spill
            + stalls * prices.stall
            + self.iterations * prices.iteration
            + self.calls * prices.call
            + self.misses * prices.second_level
    }

    /// The instructions that compete for the vector units: arithmetic and shuffles, the store of each spill, and the
    /// slots that stay empty between two passes.
    ///
    /// On a core that has other units for its loads and stores, this compares planar with interleaved code better than
    /// `price` does, whose fit mostly sees interleaved code.
    pub fn vector_instructions(&self, machine: &Machine) -> f64 {
        let of_items: f64 =
            self.tallies.iter().map(|tally| tally.times * instructions(tally.item, tally.width, machine)).sum();
        of_items
            + self.spills
            + 2.0 * (self.planar_spills + SPILL_REPEATS * self.repeated_spills)
            + SLOTS_LOST_IN_A_CALL * self.calls
    }

    /// Counts `calls` calls of `routine`.
    fn add(&mut self, routine: &Routine, calls: f64, machine: &Machine) {
        let iterations: usize = routine.loops.iter().map(|sweep| sweep.count).product();
        let runs = calls * iterations as f64;
        for node in &routine.block {
            for item in node_items(node, routine, machine) {
                self.tally(item, node.width, runs);
            }
        }
        let width = routine.block.iter().filter(|node| is_arithmetic(node)).map(|node| node.width).max().unwrap_or(1);
        let excess = (most_alive(&routine.block) + TEMPORARIES).saturating_sub(machine.registers_for(width));
        *(if machine.is_planar(width) { &mut self.planar_spills } else { &mut self.spills }) += runs * excess as f64;
        if machine.is_planar(width) {
            self.repeated_spills += runs * excess.saturating_sub(machine.registers() / 2) as f64;
        }
        self.iterations += if routine.loops.is_empty() { 0.0 } else { runs };
        let exposed_runs = runs * (routine.block.len() as f64 / LOOKAHEAD).min(1.0);
        self.depths
            .extend(work_by_depth(&routine.block, machine).into_iter().map(|work| DepthLoad { work, exposed_runs }));
        self.calls += calls;
        // Each element is loaded once and stored once, so half of the moves fetch data.
        let moved = numbers_moved(routine) * iterations;
        self.misses += calls
            * (moved / 2 / machine.interleaved_lanes()) as f64
            * first_level_misses(moved * machine.number_bytes());
    }

    fn tally(&mut self, item: Item, width: usize, times: f64) {
        match self.tallies.iter_mut().find(|known| known.item == item && known.width == width) {
            Some(known) => known.times += times,
            None => self.tallies.push(ItemTally { item, width, times }),
        }
    }
}

fn is_arithmetic(node: &Node) -> bool {
    matches!(node.op, Op::Add { .. } | Op::AddMul { .. } | Op::Rotate { .. } | Op::Hankel { .. })
}

/// The complex numbers that one run of the routine's block loads and stores.
fn numbers_moved(routine: &Routine) -> usize {
    let mut moved = 0;
    for node in &routine.block {
        if let Op::Load { count, .. } | Op::Store { count, .. } = node.op {
            moved += count;
        }
    }
    moved
}
