//! Estimates what it costs to put butterflies into the lanes of vectors: the remainders of loops, and the shuffles.

use crate::cost::{Item, price};
use crate::machine::Machine;
use std::ops::Range;

/// The price of `count` butterflies of `points` points each, in vectors of `width` lanes and a narrower one for the
/// rest. `tile` gives the price of the butterflies in one vector, by its width.
///
/// For example, 11 butterflies at a width of 8 take one vector of 8 lanes, and one of 4 lanes of which 3 are used.
pub fn vector_loop(count: usize, width: usize, points: usize, machine: &Machine, tile: impl Fn(usize) -> f64) -> f64 {
    let whole = count / width;
    let rest = count % width;
    let main = if whole > 0 { whole as f64 * tile(width) } else { 0.0 };
    if rest == 0 {
        return main;
    }
    // A remainder also shifts the whole vectors away from multiples of their width.
    let surcharge_per_move = partial_move(rest, machine) + whole as f64 * price(Item::Straddle, width, machine);
    let moves = 2.0 * points as f64;
    main + tile(rest.next_power_of_two()) + moves * surcharge_per_move
}

/// The surcharge for moving only the first `count` lanes of the narrowest register that holds them.
fn partial_move(count: usize, machine: &Machine) -> f64 {
    match count.next_power_of_two() {
        width if width == count => 0.0,
        width if machine.backend.masks && width == machine.interleaved_lanes() => price(Item::Mask, width, machine),
        width => {
            f64::from(count.count_ones() - 1) * (price(Item::Piece, width, machine) + price(Item::Store, 1, machine))
        }
    }
}

/// The price of one round of exchanges among `registers` registers for each power of two in `spans`.
pub fn exchanges(registers: usize, spans: Range<usize>, width: usize, machine: &Machine) -> f64 {
    (spans.start.ilog2()..spans.end.ilog2())
        .map(|bit| registers as f64 * price(Item::Shuffle { span: 1 << bit }, width, machine))
        .sum()
}

/// The stores of a butterfly whose results must be interleaved: `run` lanes of the first register, then `run` lanes of
/// the second, and so on through all `radix` registers.
///
/// A *square* is `width` / `run` registers, which exchanges transpose into whole vectors. With radix 6, a run of 1 and
/// 4 lanes, four registers make a square and two are left over. Those are stored in pieces or padded to a square.
pub struct TransposedStores<'a> {
    pub radix: usize,
    pub run: usize,
    pub width: usize,
    pub machine: &'a Machine,
}

impl TransposedStores<'_> {
    /// What these stores cost more than storing each register as it is.
    pub fn surcharge(&self) -> f64 {
        let &Self { radix, run, width, machine } = self;
        let left_over = radix % self.square();
        let squares = exchanges(radix - left_over, run..width, width, machine);
        let straddles = if left_over == 0 { 0.0 } else { radix as f64 * price(Item::Straddle, width, machine) };
        squares + self.in_groups(left_over).min(self.padded(left_over)) + straddles
    }

    fn square(&self) -> usize {
        self.width / self.run
    }

    /// The surcharge if the `left_over` registers are split into groups whose sizes are powers of two.
    fn in_groups(&self, left_over: usize) -> f64 {
        let groups = (0..self.square().ilog2()).map(|bit| left_over & 1 << bit).filter(|&registers| registers > 0);
        groups.map(|registers| self.in_pieces(registers)).sum()
    }

    /// The surcharge for a group of `registers`, which is transposed as far as it goes and then stored in pieces.
    fn in_pieces(&self, registers: usize) -> f64 {
        let &Self { radix, run, width, machine } = self;
        let piece = price(Item::Store, registers * run, machine) + price(Item::Piece, width, machine);
        let by_pieces = exchanges(registers, run..registers * run, width, machine) + self.square() as f64 * piece
            - registers as f64 * price(Item::Store, width, machine);
        // If the group is the whole butterfly, its pieces are adjacent and can also be shuffled into whole vectors.
        if registers == radix { by_pieces.min(exchanges(radix, run..width, width, machine)) } else { by_pieces }
    }

    /// The surcharge if the `left_over` registers are transposed as a full square, and each result is stored in part.
    fn padded(&self, left_over: usize) -> f64 {
        let &Self { run, width, machine, .. } = self;
        let store = price(Item::Store, width, machine);
        exchanges(self.square(), run..width, width, machine)
            + self.square() as f64 * (store + partial_move((left_over * run).max(1), machine))
            - left_over as f64 * store
    }
}
