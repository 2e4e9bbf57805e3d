//! What the passes of `auto` would cost, from their radices alone.
//!
//! `done` is the product of the radices before a pass, and `left` that of those after it.

use super::{Context, tensor};
use crate::codelets::operations;
use crate::cost::{Butterfly, Item, Position, Twiddles, price};
use crate::formula::{Kernel, MAX_RADIX, running};
use crate::machine::{Machine, SECOND_LEVEL_BYTES};
use crate::math::integers::is_prime;

/// How the passes move the data.
#[derive(Clone, Copy, PartialEq)]
pub enum Flow {
    /// Each writes another buffer, and sorts one digit.
    Stockham,
    /// The first does the whole digit reversal, and the others work in place.
    SortedFirst,
}

impl Flow {
    /// A first pass can sort everything if both ends of the index fill whole vectors.
    pub fn of(radices: &[usize], context: &Context) -> Self {
        let is_whole = |radix: usize| radix.is_multiple_of(context.machine.lanes) && radix <= MAX_RADIX;
        match *radices {
            [first, _, .., last] if context.inner == 1 && is_whole(first) && is_whole(last) => Self::SortedFirst,
            _ => Self::Stockham,
        }
    }
}

/// The elements of a block that is taken through several passes while it stays in the second-level cache.
pub fn cached(machine: &Machine) -> usize {
    SECOND_LEVEL_BYTES / 2 / machine.number_bytes()
}

/// Of one transform.
pub fn of(radices: &[usize], context: &Context) -> f64 {
    let estimate = Estimate { n: radices.iter().product(), flow: Flow::of(radices, context), context };
    let placed = if estimate.flow == Flow::SortedFirst { tensor::twiddles(radices) } else { vec![] };
    running(radices).enumerate().map(|(at, (done, radix))| estimate.pass(done, radix, placed.get(at).copied())).sum()
}

/// A real transform of an odd length: its pairs of subsequences side by side, the one left over, and the last pass.
///
/// `inner` prices that many complex transforms of length n/`radix` side by side.
pub fn odd_real(n: usize, radix: usize, context: &Context, inner: impl Fn(usize) -> f64) -> f64 {
    let (machine, m, call) = (&context.machine, n / radix, context.machine.backend.weights.call);
    let pass = |kernel, twiddles: usize, butterflies: usize| {
        let vector = |width| {
            let moves = price(Item::Load, width, machine) + price(Item::Store, width, machine);
            operations(kernel, machine.fused).price(width, machine)
                + twiddles as f64 * price(Item::LaneTwiddle, width, machine)
                + radix as f64 * moves
        };
        let in_lanes = |width| along(butterflies * context.inner, width, radix, machine, vector);
        call + machine.widths().map(in_lanes).fold(f64::INFINITY, f64::min)
    };
    let origin = pass(Kernel::HalfSpectrum { radix, inverse: false }, 0, 1);
    if m == 1 {
        return origin;
    }
    // The subsequence that is left over is loaded lane by lane. The others are stored so, unless all fill whole vectors.
    let by_lane = if (radix / 2 + 1).is_multiple_of(machine.lanes) { m } else { n / 2 };
    let pieces = if machine.lanes > 1 { by_lane as f64 * price(Item::Piece, machine.lanes, machine) } else { 0.0 };
    inner(radix / 2) + inner(1) + pieces + origin + pass(Kernel::OddReal { radix, inverse: false }, radix, m / 2)
}

/// `len` butterflies of `points` each, in vectors of `width` lanes and a narrower one for the rest.
fn along(len: usize, width: usize, points: usize, machine: &Machine, vector: impl Fn(usize) -> f64) -> f64 {
    let (whole, rest) = (len / width, len % width);
    let main = if whole > 0 { whole as f64 * vector(width) } else { 0.0 };
    if rest == 0 {
        return main;
    }
    let narrow = rest.next_power_of_two();
    let moves = 2.0 * points as f64;
    main + vector(narrow) + moves * (partial_move(rest, machine) + whole as f64 * price(Item::Straddle, width, machine))
}

/// What it costs more to move only the first `count` lanes of the narrowest register that holds them.
fn partial_move(count: usize, machine: &Machine) -> f64 {
    match count.next_power_of_two() {
        width if width == count => 0.0,
        width if machine.backend.masks && width == machine.interleaved_lanes() => price(Item::Mask, width, machine),
        width => {
            f64::from(count.count_ones() - 1) * (price(Item::Piece, width, machine) + price(Item::Store, 1, machine))
        }
    }
}

/// The exchanges of `registers`, with spans from `from` up to `to`.
fn exchanges(registers: usize, [from, to]: [usize; 2], width: usize, machine: &Machine) -> f64 {
    (from.ilog2()..to.ilog2())
        .map(|bit| registers as f64 * price(Item::Shuffle { span: 1 << bit }, width, machine))
        .sum()
}

/// What it costs more to store `radix` registers so that runs of `run` lanes from each follow each other.
fn transposition(radix: usize, run: usize, width: usize, machine: &Machine) -> f64 {
    let (square, store) = (width / run, price(Item::Store, width, machine));
    let rest = radix % square;
    let in_pieces = |registers: usize| {
        let piece = price(Item::Store, registers * run, machine) + price(Item::Piece, width, machine);
        let by_pieces = exchanges(registers, [run, registers * run], width, machine) + square as f64 * piece
            - registers as f64 * store;
        // All of the registers can also be shuffled into whole vectors.
        if registers == radix { by_pieces.min(exchanges(radix, [run, width], width, machine)) } else { by_pieces }
    };
    let by_bits: f64 =
        (0..square.ilog2()).map(|bit| rest & 1 << bit).filter(|&registers| registers > 0).map(in_pieces).sum();
    let padded = exchanges(square, [run, width], width, machine)
        + square as f64 * (store + partial_move((rest * run).max(1), machine))
        - rest as f64 * store;
    let straddles = if rest == 0 { 0.0 } else { radix as f64 * price(Item::Straddle, width, machine) };
    exchanges(radix - rest, [run, width], width, machine) + by_bits.min(padded) + straddles
}

pub struct Estimate<'a> {
    pub n: usize,
    pub flow: Flow,
    pub context: &'a Context<'a>,
}

impl Estimate<'_> {
    /// Infinite if the flow cannot have this pass. Its twiddles are those of a Stockham pass unless they are `placed`.
    pub fn pass(&self, done: usize, radix: usize, placed: Option<Twiddles>) -> f64 {
        let Context { machine, inner, .. } = self.context;
        let (elements, left, weights) = (self.n * inner, self.n / (done * radix), machine.backend.weights);
        if self.flow == Flow::SortedFirst && (done == 1 || left == 1) && !radix.is_multiple_of(machine.lanes) {
            return f64::INFINITY;
        }
        if radix > MAX_RADIX {
            // A convolution, by its order of growth. Anywhere but in the last pass, its twiddles take a pass of their own.
            let levels = 2.0 * f64::from(radix.ilog2()) * weights.twiddle / machine.lanes as f64;
            return elements as f64 * (2.0 * weights.gather + levels) * if left > 1 { 2.0 } else { 1.0 };
        }
        let butterfly = self.butterfly(done, radix, placed);
        // On one lane, the stores between passes are no better than the spills of one codelet, which has fewer operations.
        if radix == elements && machine.lanes == 1 && !machine.backend.in_order && !is_prime(radix) {
            return butterfly.operations.price(1, machine);
        }
        let best = machine.widths().map(|width| self.in_lanes(done, &butterfly, width)).fold(f64::INFINITY, f64::min);
        if self.is_resident() {
            best
        } else {
            best + (elements / machine.interleaved_lanes()) as f64 * butterfly.traffic(machine) + weights.call
        }
    }

    fn is_resident(&self) -> bool {
        !self.context.machine.backend.in_order && self.n * self.context.inner <= self.context.machine.resident()
    }

    fn butterfly(&self, done: usize, radix: usize, placed: Option<Twiddles>) -> Butterfly {
        let (machine, elements) = (&self.context.machine, self.n * self.context.inner);
        let position = match done {
            _ if done * radix == self.n => Position::Last,
            1 => Position::First,
            _ => Position::Middle,
        };
        let copies = self.flow == Flow::Stockham || done == 1;
        let footprint = match self.flow {
            _ if copies => 2 * elements,
            _ if done * radix <= cached(machine) => elements.min(cached(machine)),
            _ => elements,
        };
        Butterfly {
            radix,
            operations: operations(Kernel::Dft(radix), machine.fused),
            twiddles: placed.unwrap_or(match position {
                Position::Last => Twiddles::default(),
                _ if done * self.context.inner < machine.lanes => {
                    Twiddles { shared: 0, by_lane: radix - 1, table_len: self.n / done }
                }
                _ => Twiddles { shared: radix - 1, by_lane: 0, table_len: self.n / done },
            }),
            position,
            stride: if copies { elements / radix } else { done },
            footprint: footprint * machine.number_bytes(),
            copies,
        }
    }

    /// All butterflies of a pass, on the best loop for `width` lanes.
    fn in_lanes(&self, done: usize, butterfly: &Butterfly, width: usize) -> f64 {
        let (&Context { ref machine, outer, inner, .. }, radix) = (self.context, butterfly.radix);
        let (run, left) = (done * inner, self.n / (done * radix));
        let is_alone = radix == self.n && outer > 1;
        let vector = |width| {
            if self.is_resident() && !is_alone {
                butterfly.in_registers(width, machine)
            } else {
                butterfly.looped(width, machine)
            }
        };
        // Planar vectors are converted at the ends, and wherever the two passes do not move the same whole ones.
        let conversions = usize::from(done == 1 || !run.is_multiple_of(width))
            + usize::from(left == 1 || !(run * radix).is_multiple_of(width));
        let vector = |width| {
            let converted = if machine.is_planar(width) { conversions * radix } else { 0 };
            vector(width) + converted as f64 * price(Item::Conversion, width, machine)
        };
        let along_run = left as f64 * along(run, width, radix, machine, vector);
        if !width.is_multiple_of(run) || run == width {
            return along_run;
        }
        let transposed = |times: f64| {
            move |width: usize| {
                vector(width) + if width > run { times * transposition(radix, run, width, machine) } else { 0.0 }
            }
        };
        let along_input = along(left * run, width, radix, machine, transposed(1.0));
        // The lanes can also take several rows of a batch, which are then transposed on the way in too.
        let along_rows =
            along(outer * left * run, width, radix, machine, transposed(if radix == self.n { 2.0 } else { 1.0 }))
                / outer as f64;
        // Between passes in registers, each bit of a radix need only change places with one bit of the lanes.
        let traded = exchanges(radix, [run, width.min(run * radix)], width, machine);
        let trades = self.is_resident() && radix < self.n && self.n.is_power_of_two() && outer.is_multiple_of(width);
        let by_trading = if trades { (left * run) as f64 / width as f64 * (vector(width) + traded) } else { along_run };
        along_run.min(along_input).min(along_rows).min(by_trading)
    }
}
