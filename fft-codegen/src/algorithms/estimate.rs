//! Estimates what the passes of `auto` would cost, from their radices alone.
//!
//! `done` is the product of the radices before a pass, and `left` is the product of those after it. For the radices
//! [4, 8, 2], the second pass has `done` = 4 and `left` = 2. Its eight butterflies form `left` *runs* of `done`
//! butterflies whose results are adjacent in memory. A vector of 4 lanes can take one run as it is. A vector of 8 lanes
//! has to take two runs, and then needs shuffles before it stores.
//!
//! The estimate of a pass is that of its butterflies in the cheapest such arrangement, plus its traffic in the caches.

use super::context::Context;
use super::lane_costs::{TransposedStores, exchanges, vector_loop};
use super::twiddle_placement::{self, TwiddleSide};
use crate::codelets::operations;
use crate::cost::{Butterfly, Item, Position, TwiddleCounts, price};
use crate::formula::{Codelet, MAX_RADIX, running};
use crate::machine::Machine;
use crate::math::integers::is_prime;

/// How the passes move the data.
#[derive(Clone, Copy, PartialEq)]
pub enum Flow {
    /// Each pass writes another buffer than it reads, and moves one digit of the index to its final place.
    Stockham,
    /// The first pass does the whole digit reversal, and the others work in place.
    SortedFirst,
}

impl Flow {
    /// The flow that `auto` uses for these radices. The first of three or more passes can do the whole reversal if it can
    /// load and store whole vectors.
    pub fn of(radices: &[usize], context: &Context) -> Self {
        let machine = &context.machine;
        match *radices {
            [first, _, .., last]
                if context.inner == 1 && can_sort_first(first, machine) && can_follow_sort(last, machine) =>
            {
                Self::SortedFirst
            }
            _ => Self::Stockham,
        }
    }
}

/// The results of each butterfly of a pass that sorts are neighbours, and must fill the widest vectors.
fn can_sort_first(radix: usize, machine: &Machine) -> bool {
    radix.is_multiple_of(machine.lanes) && radix <= MAX_RADIX
}

/// The lanes of a pass that sorts run along the digit of the last radix. Its vectors need not be planar.
fn can_follow_sort(last_radix: usize, machine: &Machine) -> bool {
    last_radix.is_multiple_of(machine.interleaved_lanes()) && last_radix <= MAX_RADIX
}

/// The estimate for one transform with these radices. It covers the context's `inner` columns, but only one of its
/// `outer` blocks.
pub fn of(radices: &[usize], context: &Context) -> f64 {
    let (flow, side) = (Flow::of(radices, context), TwiddleSide::of(radices, &context.machine));
    let estimate = Estimate { n: radices.iter().product(), flow, side, context };
    let is_placed = flow == Flow::SortedFirst;
    let placed = if is_placed { twiddle_placement::counts_by_pass(radices, &context.machine) } else { vec![] };
    running(radices).enumerate().map(|(at, (done, radix))| estimate.pass(done, radix, placed.get(at).copied())).sum()
}

/// Estimates single passes of a transform of length `n`.
pub(super) struct Estimate<'a> {
    pub n: usize,
    pub flow: Flow,
    pub side: TwiddleSide,
    pub context: &'a Context<'a>,
}

impl Estimate<'_> {
    /// The price of one pass, which is infinite if the flow cannot have that pass.
    ///
    /// `placed` gives the twiddles of the pass. Without it, they are taken to be the usual ones.
    pub fn pass(&self, done: usize, radix: usize, placed: Option<TwiddleCounts>) -> f64 {
        let machine = &self.context.machine;
        let is_last = done * radix == self.n;
        let can_sort = (done > 1 || can_sort_first(radix, machine)) && (!is_last || can_follow_sort(radix, machine));
        if self.flow == Flow::SortedFirst && !can_sort {
            return f64::INFINITY;
        }
        if radix > MAX_RADIX {
            return self.convolution(radix, is_last);
        }
        let butterfly = self.butterfly(done, radix, placed);
        // A whole transform on one lane is charged for no spills. They are no worse than the stores between several
        // passes, and one codelet has fewer operations.
        if radix == self.elements() && machine.lanes == 1 && !machine.backend.in_order && !is_prime(radix) {
            return butterfly.operations.price(1, machine);
        }
        let costs = machine.widths().map(|width| PassInLanes::new(self, done, &butterfly, width).cheapest());
        let best = costs.fold(f64::INFINITY, f64::min);
        if self.is_resident() {
            return best;
        }
        let vectors = self.elements() / machine.interleaved_lanes();
        best + vectors as f64 * butterfly.traffic(machine) + machine.backend.prices.call
    }

    fn elements(&self) -> usize {
        self.n * self.context.inner
    }

    /// Whether the data stays in registers from pass to pass.
    fn is_resident(&self) -> bool {
        !self.context.machine.backend.in_order && self.elements() <= self.context.machine.resident()
    }

    /// A rough price, by its order of growth, for a pass whose `prime` needs a convolution. Anywhere but in the last
    /// pass it counts twice, because its twiddles take a pass of their own.
    fn convolution(&self, prime: usize, is_last: bool) -> f64 {
        let machine = &self.context.machine;
        let prices = machine.backend.prices;
        let levels = 2.0 * f64::from(prime.ilog2()) * prices.twiddle / machine.lanes as f64;
        self.elements() as f64 * (2.0 * prices.gather + levels) * if is_last { 1.0 } else { 2.0 }
    }

    fn butterfly(&self, done: usize, radix: usize, placed: Option<TwiddleCounts>) -> Butterfly {
        let machine = &self.context.machine;
        let elements = self.elements();
        let position = match done {
            _ if done * radix == self.n => Position::Last,
            1 => Position::First,
            _ => Position::Middle,
        };
        let copies = self.flow == Flow::Stockham || done == 1;
        let block = machine.cached_blocks().into_iter().find(|&block| done * radix <= block).unwrap_or(elements);
        let footprint = if copies { 2 * elements } else { block.min(elements) };
        Butterfly {
            radix,
            operations: operations(Codelet::Dft(radix), machine.fused),
            twiddles: placed.unwrap_or_else(|| self.usual_twiddles(done, radix)),
            position,
            stride: if copies { elements / radix } else { done },
            footprint: footprint * machine.number_bytes(),
            copies,
            fuses_twiddles: self.side == TwiddleSide::Loads,
        }
    }

    /// The twiddles of a pass where those of two digits lie as far apart as they can: all after the earlier pass, or all
    /// before the later one. Either way, every point but the first has one.
    fn usual_twiddles(&self, done: usize, radix: usize) -> TwiddleCounts {
        let &Context { machine, inner, .. } = self.context;
        // The butterflies of one run share the twiddles that come after them, and only columns share those that come before.
        let (has_none, sharers, table_len) = match self.side {
            TwiddleSide::Either => (done * radix == self.n, done * inner, self.n / done),
            TwiddleSide::Loads => (done == 1, inner, done * radix),
        };
        if has_none {
            TwiddleCounts::default()
        } else if sharers < machine.lanes {
            TwiddleCounts { shared: 0, by_lane: radix - 1, table_len }
        } else {
            TwiddleCounts { shared: radix - 1, by_lane: 0, table_len }
        }
    }
}

/// All butterflies of one pass, in vectors of `width` lanes.
struct PassInLanes<'a> {
    machine: &'a Machine,
    butterfly: &'a Butterfly,
    width: usize,
    /// The number of butterflies whose results are adjacent in memory.
    run: usize,
    /// The number of such runs in one transform.
    left: usize,
    /// The number of transforms in the batch.
    outer: usize,
    /// The length of the transform.
    n: usize,
    is_resident: bool,
    /// How often each point is converted between planar and interleaved: on its load, on its store, both or neither.
    conversions: usize,
}

impl<'a> PassInLanes<'a> {
    fn new(estimate: &Estimate<'a>, done: usize, butterfly: &'a Butterfly, width: usize) -> Self {
        let &Estimate { n, context, .. } = estimate;
        let run = done * context.inner;
        let left = n / (done * butterfly.radix);
        // Planar vectors are converted at the ends of the transform, and between two passes unless both move the same
        // whole vectors. An interleaved pass among planar ones converts wherever it has a neighbour.
        let converts_loads = done == 1 || !run.is_multiple_of(width);
        let converts_stores = left == 1 || !(run * butterfly.radix).is_multiple_of(width);
        Self {
            machine: &context.machine,
            butterfly,
            width,
            run,
            left,
            outer: context.outer,
            n,
            is_resident: estimate.is_resident(),
            conversions: match context.machine.is_planar(width) {
                true => usize::from(converts_loads) + usize::from(converts_stores),
                false if context.machine.planar => usize::from(done > 1) + usize::from(left > 1),
                false => 0,
            },
        }
    }

    /// The price for one transform, with the lanes along the best loop.
    fn cheapest(&self) -> f64 {
        let along_runs = self.along_runs();
        let holds_several_runs = self.width.is_multiple_of(self.run) && self.run < self.width;
        if !holds_several_runs {
            return along_runs;
        }
        along_runs.min(self.across_runs()).min(self.across_rows()).min(self.by_trading_bits())
    }

    /// The lanes take the butterflies of one run, which needs no shuffles.
    fn along_runs(&self) -> f64 {
        let one_run = vector_loop(self.run, self.width, self.butterfly.radix, self.machine, |width| self.tile(width));
        self.left as f64 * one_run
    }

    /// The lanes take several runs, whose inputs are adjacent but whose results must be transposed.
    fn across_runs(&self) -> f64 {
        self.transposing_loop(self.left * self.run, 1.0)
    }

    /// The lanes take several rows of a batch. If each row is one butterfly, the inputs must be transposed too.
    fn across_rows(&self) -> f64 {
        let transpositions = if self.is_only_pass() { 2.0 } else { 1.0 };
        self.transposing_loop(self.outer * self.left * self.run, transpositions) / self.outer as f64
    }

    /// Between passes that stay in registers, no full transposition is needed: each bit of the radix only changes
    /// places with one bit of the lanes. The price is infinite unless the length is a power of two and the rows of the
    /// batch fill whole vectors.
    fn by_trading_bits(&self) -> f64 {
        let &Self { machine, width, run, left, .. } = self;
        if !self.is_resident || self.is_only_pass() || !self.n.is_power_of_two() || !self.outer.is_multiple_of(width) {
            return f64::INFINITY;
        }
        let radix = self.butterfly.radix;
        let trades = exchanges(radix, run..width.min(run * radix), width, machine);
        (left * run) as f64 / width as f64 * (self.tile(width) + trades)
    }

    /// The price of `count` butterflies, where a tile that holds several runs takes that many `transpositions`.
    fn transposing_loop(&self, count: usize, transpositions: f64) -> f64 {
        let &Self { machine, run, .. } = self;
        let radix = self.butterfly.radix;
        vector_loop(count, self.width, radix, machine, |width| {
            let stores = TransposedStores { radix, run, width, machine };
            self.tile(width) + if width > run { transpositions * stores.surcharge() } else { 0.0 }
        })
    }

    /// The price of one butterfly in each of `width` lanes, without shuffles.
    fn tile(&self, width: usize) -> f64 {
        let &Self { machine, butterfly, .. } = self;
        // A batch of single butterflies is a loop over the rows, however short they are.
        let is_looped = !self.is_resident || (self.is_only_pass() && self.outer > 1);
        let cost = if is_looped { butterfly.looped(width, machine) } else { butterfly.in_registers(width, machine) };
        cost + (self.conversions * butterfly.radix) as f64 * price(Item::Conversion, width, machine)
    }

    fn is_only_pass(&self) -> bool {
        self.butterfly.radix == self.n
    }
}
