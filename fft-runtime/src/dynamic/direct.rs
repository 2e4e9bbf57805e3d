//! Transforms a short length with a long prime factor, by multiplying with the DFT's matrix. Passes would leave most
//! lanes empty at such a length.

use super::codelets::{DirectFn, MAX_DIRECT, PartScales, RowSweep, Scalar, Set, Sets};
use super::memory::AlignedTable;
use super::radices::row_cost;
use super::roots::Roots;
use crate::{Complex, Error};

pub struct Direct<T> {
    codelet: DirectFn<T>,
    sweep: RowSweep<T>,
    /// The sweep points into this table, which is kept only so that it stays alive.
    _matrix: AlignedTable<T>,
}

impl<T: Scalar> Direct<T> {
    /// Whether the codelet takes length `n`, with a table of at most `bytes`.
    pub fn fits(n: usize, bytes: usize) -> bool {
        n <= MAX_DIRECT && n * n / 4 * size_of::<Complex<T>>() <= bytes
    }

    /// Builds the matrix for a length of at least 2 that `fits`.
    pub fn new(n: usize, sets: Sets<T>) -> Result<Self, Error> {
        let (half, roots) = (n / 2, Roots::table::<MAX_DIRECT>(n));
        let cost = |set: &&Set<T>| row_cost(set, half.next_multiple_of(2 * set.lanes), half);
        let set = sets.iter().filter(|set| set.lanes <= half).min_by_key(cost).expect("the last set has one lane");
        let mut matrix = AlignedTable::reserve(half * half.next_multiple_of(2 * set.lanes))?;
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
            sweep: RowSweep { weights: matrix.pointer(), span: n, ..RowSweep::row(half) },
            _matrix: matrix,
        })
    }

    /// # Safety
    /// As for `Stockham::run`.
    #[inline]
    pub unsafe fn run(&self, input: *mut Complex<T>, output: *mut Complex<T>, [before, after]: [&PartScales<T>; 2]) {
        // SAFETY: the caller's promise. The codelet has read all of its input before it writes.
        unsafe { (self.codelet)(&self.sweep, input.cast(), output.cast(), before.pointer(), after.pointer()) }
    }
}
