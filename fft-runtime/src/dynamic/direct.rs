//! A short length with a long prime factor, as its matrix. That needs no passes, which would leave the lanes empty.

use super::codelets::{self, Factor, MAX_DIRECT, Scalar, Set, Sweep, sets};
use super::memory::Table;
use super::radices::row_cost;
use super::roots::Roots;
use crate::{Complex, Error};

pub struct Direct<T> {
    codelet: codelets::Direct<T>,
    sweep: Sweep<T>,
    /// The sweep points into it.
    _matrix: Table<T>,
}

impl<T: Scalar> Direct<T> {
    /// Whether its table takes at most `bytes`.
    pub fn fits(n: usize, bytes: usize) -> bool {
        n <= MAX_DIRECT && n * n / 4 * size_of::<Complex<T>>() <= bytes
    }

    /// For a length of at least 2 that `fits`.
    pub fn new(n: usize) -> Result<Self, Error> {
        let (half, roots) = (n / 2, Roots::table::<MAX_DIRECT>(n));
        let cost = |set: &&Set<T>| row_cost(set, half.next_multiple_of(2 * set.lanes), half);
        let set = sets::<T>().filter(|set| set.lanes <= half).min_by_key(cost).expect("the last set has one lane");
        let mut matrix = Table::reserve(half * half.next_multiple_of(2 * set.lanes))?;
        for next in (0..half).step_by(2 * set.lanes) {
            let mut powers = [0; 16];
            let bin = |lane: usize| 1 + (next + (lane & set.lanes)).min(half - set.lanes) + (lane & (set.lanes - 1));
            for j in 1..=half {
                // The sample in the middle is its own mirror image, and so is added twice.
                let share = if 2 * j == n { 0.5 } else { 1.0 };
                matrix.extend(powers[..2 * set.lanes].iter_mut().enumerate().map(|(lane, power)| {
                    *power += bin(lane);
                    *power -= if *power >= n { n } else { 0 };
                    roots[*power] * share
                }));
            }
        }
        Ok(Self {
            codelet: set.direct,
            sweep: Sweep { weights: matrix.pointer(), span: n, ..Sweep::row(half) },
            _matrix: matrix,
        })
    }

    /// # Safety
    /// As for `Stockham::run`.
    #[inline]
    pub unsafe fn run(&self, input: *mut Complex<T>, output: *mut Complex<T>, [before, after]: [&Factor<T>; 2]) {
        // SAFETY: the caller's promise. The codelet has read all of its input before it writes.
        unsafe { (self.codelet)(&self.sweep, input.cast(), output.cast(), before.pointer(), after.pointer()) }
    }
}
