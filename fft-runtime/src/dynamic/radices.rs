//! Chooses the passes of a plan, and the width of each, by a count of their operations.

use super::codelets::{MAX_PRIME, MAX_RADIX, Scalar, Set, sets};
use crate::Complex;

/// Those up to `MAX_PRIME`. The first `SHORT` have straight-line codelets.
pub const PRIMES: [usize; 18] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, MAX_PRIME];
pub const SHORT: usize = 6;

/// What is left of `n` without these factors.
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

/// In the order that they run. There is room for more than any length needs.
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
fn suits<T: Scalar>(radix: usize, elements: usize) -> bool {
    // Beyond the first-level cache, more than eight points a power of two apart evict each other.
    let is_crowded = elements.is_multiple_of(4096) && elements * size_of::<Complex<T>>() > 32_768;
    let widest = sets::<T>().next().expect("one set runs everywhere");
    let longest = if is_crowded {
        8
    } else if widest.registers > 16 {
        MAX_RADIX
    } else {
        13
    };
    widest.last[radix].is_some() && radix <= longest.max(13 * (radix % 2))
}

/// The passes after the first, as few and as even as the codelets allow, for columns of length `n` in an array of `elements`.
pub fn later<T: Scalar>(mut n: usize, elements: usize) -> Radices {
    let mut radices = Radices::default();
    while n > 1 {
        let short = (2..=MAX_RADIX).rev().filter(|&radix| n.is_multiple_of(radix) && suits::<T>(radix, elements));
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
            both.is_multiple_of(radix) && suits::<T>(radix, elements) && suits::<T>(both / radix, elements)
        };
        if let Some(evener) = (usize::from(*least) + 1..=both.isqrt()).rfind(is_pair) {
            (*least, *most) = (evener as u8, (both / evener) as u8);
        }
    }
    // The last pass has no twiddles, so the longest radix gains most there.
    radices.list[..radices.count].sort_unstable();
    radices
}

/// The time of `operations` on each vector of a row of `len`.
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

/// Of one butterfly, with its twiddles, loads and stores.
fn operations(radix: usize) -> usize {
    const ARITHMETIC: [usize; MAX_RADIX + 1] = [0, 0, 2, 7, 9, 18, 20, 33, 29, 48, 46, 75, 55, 102, 80, 89, 83];
    5 * radix + ARITHMETIC.get(radix).copied().unwrap_or(radix * (radix + 4) / 2)
}

/// The best set for a pass after the first, and the cost of one row.
pub fn set_for<T: Scalar>(radix: usize, len: usize) -> (&'static Set<T>, u64) {
    let priced = sets().filter(|set| set.lanes <= len).map(|set| (set, row_cost(set, len, operations(radix))));
    priced.min_by_key(|choice| choice.1).expect("the last set has one lane")
}

/// Of these passes after the first, which has left rows of `done` in an array of `elements`.
pub fn cost<T: Scalar>(radices: &Radices, mut done: usize, elements: usize) -> u64 {
    let pass = |radix: usize| {
        let row = set_for::<T>(radix, done).1;
        done *= radix;
        200 + row * (elements / done) as u64
    };
    radices.iter().map(pass).sum()
}

/// The first pass's set and radix, and at least one pass more, for a length that `has_passes`.
pub fn cheapest<T: Scalar>(n: usize) -> (&'static Set<T>, usize, Radices) {
    let with_first = |radix: usize| {
        let fitting = sets::<T>().filter(|set| set.first[radix].is_some() && set.lanes <= n / radix);
        let shuffles = |set: &Set<T>| radix.next_multiple_of(set.lanes) * set.lanes.ilog2() as usize;
        let priced = fitting.map(|set| (set, row_cost(set, n / radix, operations(radix) + radix + shuffles(set))));
        let ((set, first), mut rest) = (priced.min_by_key(|choice| choice.1)?, later::<T>(n / radix, n));
        if rest.count == 0 {
            rest.push(1);
        }
        Some((first + cost::<T>(&rest, radix, n), (set, radix, rest)))
    };
    let firsts = (2..=MAX_RADIX).filter(|&radix| n.is_multiple_of(radix) && suits::<T>(radix, n));
    firsts.filter_map(with_first).min_by_key(|choice| choice.0).expect("one lane takes any radix").1
}
