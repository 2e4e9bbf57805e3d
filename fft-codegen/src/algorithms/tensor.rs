//! The formulas of `auto` for three passes and more, written in terms of the digits of the index.
//!
//! The array is a tensor with one digit for each radix, and pass s applies a DFT along digit s. With the radices
//! [4, 8, 2], the digits of a sample lie in the order 0, 1, 2, with the strides 16, 2 and 1. The bins are in natural
//! order when their digits lie in the order 2, 1, 0. `sorted_first` lets the first pass store them in that order, and
//! `unsorted` never reorders them. `twiddle_placement` says which twiddles come between the passes.

use super::twiddle_placement::{self, DigitPair, TwiddleSide};
use crate::formula::{Formula, f, i, in_sequence, kron, l, t, t_of_order};
use crate::machine::Machine;

/// The DFT in which the first pass puts every digit in its final place, and the others work in place.
///
/// The early passes among those stay within blocks that fit a cache, so they finish one block before they begin the next.
pub fn sorted_first(radices: &[usize], machine: &Machine) -> Formula {
    let mut passes =
        passes(radices, twiddle_placement::place(radices, machine), TwiddleSide::of(radices, machine), |_| {
            (0..radices.len()).rev().collect()
        });
    for cached in machine.cached_blocks() {
        let fitting = (0..=radices.len()).rfind(|&end| radices[..end].iter().product::<usize>() <= cached).unwrap_or(0);
        // The passes of a shorter block have become one formula already, so the list is counted from its end.
        let end = passes.len().saturating_sub(radices.len() - fitting);
        if (3..passes.len()).contains(&end) {
            let body = Box::new(in_sequence(passes.drain(1..end)));
            passes.insert(1, Formula::Blockwise { blocks: radices[fitting..].iter().product(), body });
        }
    }
    in_sequence(passes)
}

/// Like `sorted_first`, but every pass works in place, and the digits stay reversed.
pub fn unsorted(radices: &[usize], machine: &Machine) -> Formula {
    let twiddles = twiddle_placement::in_short_tables(radices);
    let mut passes = passes(radices, twiddles, TwiddleSide::Either, |_| (0..radices.len()).collect());
    let cached = machine.cached_blocks().into_iter().max().unwrap_or(0);
    let fitting = (0..radices.len()).find(|&start| radices[start..].iter().product::<usize>() <= cached).unwrap_or(0);
    if (1..radices.len() - 1).contains(&fitting) {
        let body = Box::new(in_sequence(passes.drain(fitting..)));
        passes.push(Formula::Blockwise { blocks: radices[..fitting].iter().product(), body });
    }
    in_sequence(passes)
}

/// The DFT in which each pass moves its own digit to its final place, as in Stockham's algorithm, and applies its twiddles
/// as it loads.
pub fn self_sorting(radices: &[usize], machine: &Machine) -> Formula {
    let order_after = |digit: usize| (digit + 1..radices.len()).chain((0..=digit).rev()).collect();
    in_sequence(passes(radices, twiddle_placement::place(radices, machine), TwiddleSide::Loads, order_after))
}

/// One formula for each pass. `twiddles` has those that follow each pass, and `order_after` gives the order in which the pass
/// of a digit leaves all digits.
fn passes(
    radices: &[usize],
    twiddles: Vec<Vec<DigitPair>>,
    side: TwiddleSide,
    order_after: impl Fn(usize) -> Vec<usize>,
) -> Vec<Formula> {
    let mut tensor = Tensor::new(radices);
    let mut passes = Vec::new();
    // These are the twiddles that the previous pass left for the loads of this one.
    let mut owed: &[DigitPair] = &[];
    for digit in 0..radices.len() {
        let owes_all = side == TwiddleSide::Loads
            && digit > 0
            && owed.len() == digit
            && owed.iter().all(|pair| pair.late == digit);
        let mut factors = if owes_all { tensor.all_twiddles_of(digit) } else { tensor.twiddles(owed) };
        factors.push(tensor.dft(digit));
        owed = twiddles.get(digit).map_or(&[], Vec::as_slice);
        if side.goes_with_stores(owed, digit) {
            factors.extend(tensor.twiddles(owed));
            owed = &[];
        }
        factors.extend(tensor.reorder(&order_after(digit)));
        passes.push(in_sequence(factors));
    }
    passes
}

/// Tracks the order of the digits while the factors are written. A list of factors is in the order that they run.
struct Tensor<'a> {
    radices: &'a [usize],
    /// The digits as they lie in memory, most significant first.
    order: Vec<usize>,
}

impl<'a> Tensor<'a> {
    fn new(radices: &'a [usize]) -> Self {
        Self { radices, order: (0..radices.len()).collect() }
    }

    fn size(&self, digits: &[usize]) -> usize {
        digits.iter().map(|&digit| self.radices[digit]).product()
    }

    fn position(&self, digit: usize) -> usize {
        self.order.iter().position(|&other| other == digit).expect("every digit is in the order")
    }

    /// Applies `factor` to the digits that lie from position `start` on, as many as its size covers.
    fn at(&self, start: usize, factor: Formula) -> Formula {
        let outer = self.size(&self.order[..start]);
        let inner = self.size(&self.order[start..]) / factor.size();
        kron([i(outer), factor, i(inner)])
    }

    fn dft(&self, digit: usize) -> Formula {
        self.at(self.position(digit), f(self.radices[digit]))
    }

    /// The stride permutations that bring the digits into the `wanted` order. Each moves one run of digits forward.
    fn reorder(&mut self, wanted: &[usize]) -> Vec<Formula> {
        let mut factors = Vec::new();
        while let Some(start) = (0..wanted.len()).find(|&at| self.order[at] != wanted[at]) {
            let from = self.position(wanted[start]);
            let run = self.order[from..].iter().zip(&wanted[start..]).take_while(|(a, b)| a == b).count();
            factors.push(
                self.at(start, l(self.size(&self.order[start..from + run]), self.size(&self.order[from..from + run]))),
            );
            self.order[start..from + run].rotate_right(run);
        }
        factors
    }

    /// The factors that apply the twiddles between `digit` and all earlier digits, which lie last and in descending order.
    /// Together they are the one matrix T of Cooley and Tukey's algorithm.
    fn all_twiddles_of(&mut self, digit: usize) -> Vec<Formula> {
        let original = self.order.clone();
        let adjacent: Vec<usize> =
            original.iter().copied().filter(|&other| other > digit).chain((0..=digit).rev()).collect();
        let done: usize = self.radices[..digit].iter().product();
        let mut factors = self.reorder(&adjacent);
        factors.push(self.at(self.position(digit), t(done * self.radices[digit], done)));
        factors.extend(self.reorder(&original));
        factors
    }

    /// The factors that apply the twiddles of `pairs`. A twiddle matrix acts on adjacent digits, so each pair is
    /// brought together and then moved back. Those permutations cancel, and move no data.
    fn twiddles(&mut self, pairs: &[DigitPair]) -> Vec<Formula> {
        let mut factors = Vec::new();
        for &DigitPair { early, late } in pairs {
            let first = self.position(early).min(self.position(late));
            let second = self.position(early).max(self.position(late));
            let original = self.order.clone();
            let mut adjacent = self.order.clone();
            adjacent[first + 1..=second].rotate_right(1);
            factors.extend(self.reorder(&adjacent));
            let size = self.radices[early] * self.radices[late];
            let root_order = self.radices[early..=late].iter().product();
            factors.push(self.at(first, t_of_order(size, self.radices[adjacent[first + 1]], root_order)));
            factors.extend(self.reorder(&original));
        }
        factors
    }
}
