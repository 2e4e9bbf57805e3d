//! Decides between which passes each twiddle of a long transform is applied.
//!
//! With the radices r₀, r₁, …, pass s replaces digit s of the sample's index with digit s of the bin. Every two digits
//! a < b owe one twiddle, of order r_a·…·r_b, which may be applied anywhere after pass a and before pass b. The
//! twiddles at one place share a table, which has an entry for each combination of their digits.
//!
//! With four radices of 8, for example, applying (0, 1), (0, 2) and (0, 3) after pass 0 takes a table of 4096 entries.
//! Applying (0, 2) after pass 1 instead, beside (1, 2), leaves two tables of 512 entries.

use crate::cost::TwiddleCounts;
use crate::machine::Machine;

/// Up to this size of the data, each twiddle may be applied as late as possible, which saves the twiddle of point 0 in every
/// butterfly. The last table is then as long as the data, so beyond this size its cache misses cost more than is saved.
const LONGEST_LATE_BYTES: usize = 64 << 10;

/// Which side of its butterflies a pass may apply twiddles on.
#[derive(Clone, Copy, PartialEq)]
pub enum TwiddleSide {
    Either,
    /// All twiddles come before a butterfly, so that they can be fused with it. The first pass then has none.
    Loads,
}

impl TwiddleSide {
    /// The side for most passes on `machine`.
    pub fn usual(machine: &Machine) -> Self {
        if machine.fuses_twiddles() { Self::Loads } else { Self::Either }
    }

    /// The side for the passes with these `radices`. Where there are only two passes and the second needs every register, it
    /// has no room to load twiddles, so the first pass may apply them as it stores.
    pub fn of(radices: &[usize], machine: &Machine) -> Self {
        match *radices {
            [_, last] if last >= machine.backend.registers => Self::Either,
            _ => Self::usual(machine),
        }
    }

    /// Whether the `pairs` that follow the pass of `digit` are applied by that pass, rather than on the next one's loads.
    ///
    /// That pays if every pair has that digit, because point 0 of each butterfly then needs no twiddle.
    pub fn goes_with_stores(self, pairs: &[DigitPair], digit: usize) -> bool {
        self == Self::Either && pairs.iter().all(|pair| pair.early == digit)
    }
}

/// The twiddle that two digits owe. It is applied after the pass of `early` and before the pass of `late`.
#[derive(Clone, Copy, PartialEq)]
pub struct DigitPair {
    pub early: usize,
    pub late: usize,
}

impl DigitPair {
    fn has(self, digit: usize) -> bool {
        self.early == digit || self.late == digit
    }
}

/// The twiddles to apply after each pass but the last.
///
/// If each twiddle waits for its later pass, point 0 of every butterfly needs none, but the last table is about as long as the
/// data. So that is done only where twiddles come before the butterflies anyway, and the data is short.
pub fn place(radices: &[usize], machine: &Machine) -> Vec<Vec<DigitPair>> {
    let bytes = radices.iter().product::<usize>() * machine.number_bytes();
    if TwiddleSide::of(radices, machine) == TwiddleSide::Either || bytes > LONGEST_LATE_BYTES {
        return in_short_tables(radices);
    }
    (1..radices.len()).map(|late| (0..late).map(|early| DigitPair { early, late }).collect()).collect()
}

/// Like `place`, so that no table depends on many digits.
pub fn in_short_tables(radices: &[usize]) -> Vec<Vec<DigitPair>> {
    let count = radices.len();
    // The twiddle of two neighbouring digits has only one possible place.
    let mut placed: Vec<Vec<DigitPair>> = (1..count).map(|late| vec![DigitPair { early: late - 1, late }]).collect();
    let distant: Vec<DigitPair> =
        (2..count).flat_map(|gap| (gap..count).map(move |late| DigitPair { early: late - gap, late })).collect();
    // Each other pair moves to where it adds least to a table. Three rounds let the places settle.
    for &pair in distant.iter().rev().cycle().take(3 * distant.len()) {
        for pairs in &mut placed {
            pairs.retain(|&other| other != pair);
        }
        let pass = (pair.early..pair.late).min_by_key(|&pass| table_growth(&placed[pass], pair, radices));
        placed[pass.unwrap_or(pair.early)].push(pair);
    }
    placed
}

/// How many entries the table of `pairs` gains from the `added` pair.
fn table_growth(pairs: &[DigitPair], added: DigitPair, radices: &[usize]) -> usize {
    match table_len(&[pairs, &[added]].concat(), radices) {
        // A table that depends on every digit is charged its whole length, not only its growth. All such places then tie, and
        // the earliest is taken, so the long tables gather in one pass.
        whole if whole == radices.iter().product() => whole,
        len => len - table_len(pairs, radices),
    }
}

fn table_len(pairs: &[DigitPair], radices: &[usize]) -> usize {
    let mut digits = 0_u32;
    for pair in pairs {
        digits |= 1 << pair.early | 1 << pair.late;
    }
    (0..radices.len()).filter(|digit| digits >> digit & 1 == 1).map(|digit| radices[digit]).product()
}

/// The twiddles that each pass of `tensor::sorted_first` has to apply.
pub fn counts_by_pass(radices: &[usize], machine: &Machine) -> Vec<TwiddleCounts> {
    let side = TwiddleSide::of(radices, machine);
    let mut counts = vec![TwiddleCounts::default(); radices.len()];
    for (digit, pairs) in place(radices, machine).iter().enumerate() {
        let pass = if side.goes_with_stores(pairs, digit) { digit } else { digit + 1 };
        let spares_point_zero = pairs.iter().all(|pair| pair.has(pass));
        let points = radices[pass] - usize::from(spares_point_zero);
        // The lanes run along the last digit in the first pass, and along the first digit in the others.
        let lane_digit = if pass == 0 { radices.len() - 1 } else { 0 };
        if pairs.iter().any(|pair| pair.has(lane_digit)) {
            counts[pass].by_lane += points;
        } else {
            counts[pass].shared += points;
        }
        counts[pass].table_len += table_len(pairs, radices);
    }
    counts
}
