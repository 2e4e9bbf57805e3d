//! Chooses the passes of a plan, and the width of each, by a count of their operations.

use super::codelets::{MAX_PRIME, MAX_RADIX, Scalar, Set, Sets};
use crate::Complex;

/// The primes up to `MAX_PRIME`. The first `SHORT` of them have straight-line codelets, and the others are called long.
pub const PRIMES: [usize; 18] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, MAX_PRIME];
pub const SHORT: usize = 6;

/// Divides every power of these primes out of `n`.
pub fn without(primes: &[usize], mut n: usize) -> usize {
    for &prime in primes {
        while n > 1 && n.is_multiple_of(prime) {
            n /= prime;
        }
    }
    n
}

/// Whether `n` has a radix for each factor, and a short one for the first pass.
pub fn has_passes(n: usize) -> bool {
    let long = without(&PRIMES[..SHORT], n);
    long < n && without(&PRIMES[SHORT..], long) == 1
}

/// The radices of some passes, in the order that they run. The list has room for more than any length needs.
#[derive(Clone, Copy, Default)]
pub struct Radices {
    list: [u8; 28],
    count: usize,
}

impl Radices {
    pub fn iter(&self) -> impl ExactSizeIterator<Item = usize> + '_ {
        self.list[..self.count].iter().map(|&radix| radix.into())
    }

    fn push(&mut self, radix: usize) {
        (self.list[self.count], self.count) = (radix as u8, self.count + 1);
    }
}

/// Whether a codelet of this radix suits an array of `elements`.
fn suits<T: Scalar>(radix: usize, elements: usize, sets: Sets<T>) -> bool {
    // Beyond the first-level cache, more than eight points a power of two apart evict each other.
    let is_crowded = elements.is_multiple_of(4096) && elements * size_of::<Complex<T>>() > 32_768;
    let widest = sets.widest(usize::MAX);
    let longest = if is_crowded {
        8
    } else if widest.registers > 16 {
        MAX_RADIX
    } else {
        13
    };
    widest.last[radix].is_some() && radix <= longest.max(13 * (radix % 2))
}

/// Chooses the passes after the first, for columns of length `n` in an array of `elements`. They are as few, and their
/// radices as nearly equal, as the codelets allow.
pub fn later<T: Scalar>(mut n: usize, elements: usize, sets: Sets<T>) -> Radices {
    let mut radices = Radices::default();
    while n > 1 {
        let short = (2..=MAX_RADIX).rev().filter(|&radix| n.is_multiple_of(radix) && suits(radix, elements, sets));
        let leaves_no_lone_two = short
            .clone()
            .find(|&radix| n / radix % 4 != 2 || (n / radix).is_multiple_of(3) || (n / radix).is_multiple_of(5));
        let long = || PRIMES.into_iter().find(|&prime| n.is_multiple_of(prime));
        let radix = leaves_no_lone_two.or_else(|| short.clone().next()).or_else(long).expect("the length has passes");
        radices.push(radix);
        n /= radix;
    }
    radices.list[..radices.count].sort_unstable();
    let short = radices.list[..radices.count].partition_point(|&radix| usize::from(radix) <= MAX_RADIX);
    if let [least, .., most] = &mut radices.list[..short] {
        let both = usize::from(*least) * usize::from(*most);
        let is_pair = |&radix: &usize| {
            both.is_multiple_of(radix) && suits(radix, elements, sets) && suits(both / radix, elements, sets)
        };
        if let Some(evener) = (usize::from(*least) + 1..=both.isqrt()).rfind(is_pair) {
            (*least, *most) = (evener as u8, (both / evener) as u8);
        }
    }
    // The last pass has no twiddles, so the longest radix gains most there.
    radices.list[..radices.count].sort_unstable();
    radices
}

/// Prices a row of `len` numbers in which each vector takes this many `operations`.
pub fn row_cost<T>(set: &Set<T>, len: usize, operations: usize) -> u64 {
    let width = if set.lanes * size_of::<Complex<T>>() > 32 {
        13
    } else if set.fused {
        8
    } else {
        10
    };
    let straddles = if len & (set.lanes - 1) == 0 { 0 } else { width / 5 };
    ((len + set.lanes - 1) >> set.lanes.trailing_zeros()) as u64 * (operations * (width + straddles)) as u64 + 40
}

/// Counts the operations of one butterfly, with its twiddles, loads and stores.
fn operations(radix: usize) -> usize {
    const ARITHMETIC: [usize; MAX_RADIX + 1] = [0, 0, 2, 7, 9, 18, 20, 33, 29, 48, 46, 75, 55, 102, 80, 89, 83];
    5 * radix + ARITHMETIC.get(radix).copied().unwrap_or(radix * (radix + 4) / 2)
}

/// Returns the cheapest set for a pass after the first, and its price for one row.
pub fn set_for<T: Scalar>(radix: usize, len: usize, sets: Sets<T>) -> (&'static Set<T>, u64) {
    let priced = sets.iter().filter(|set| set.lanes <= len).map(|set| (set, row_cost(set, len, operations(radix))));
    priced.min_by_key(|choice| choice.1).expect("the last set has one lane")
}

/// Prices the passes after the first, which has left rows of `done` numbers in an array of `elements`.
pub fn cost<T: Scalar>(radices: &Radices, mut done: usize, elements: usize, sets: Sets<T>) -> u64 {
    let pass = |radix: usize| {
        let row = set_for(radix, done, sets).1;
        done *= radix;
        200 + row * (elements / done) as u64
    };
    radices.iter().map(pass).sum()
}

/// Chooses the passes of a length for which `has_passes` is true. Returns the set and the radix of the first pass, and
/// the radices of the later ones, of which there is at least one.
pub fn cheapest<T: Scalar>(n: usize, sets: Sets<T>) -> (&'static Set<T>, usize, Radices) {
    let with_first = |radix: usize| {
        let fitting = sets.iter().filter(|set| set.first[radix].is_some() && set.lanes <= n / radix);
        let shuffles = |set: &Set<T>| radix.next_multiple_of(set.lanes) * set.lanes.ilog2() as usize;
        let priced = fitting.map(|set| (set, row_cost(set, n / radix, operations(radix) + radix + shuffles(set))));
        let ((set, first), mut rest) = (priced.min_by_key(|choice| choice.1)?, later(n / radix, n, sets));
        if rest.count == 0 {
            rest.push(1);
        }
        Some((first + cost(&rest, radix, n, sets), (set, radix, rest)))
    };
    let firsts = (2..=MAX_RADIX).filter(|&radix| n.is_multiple_of(radix) && suits(radix, n, sets));
    firsts.filter_map(with_first).min_by_key(|choice| choice.0).expect("one lane takes any radix").1
}
