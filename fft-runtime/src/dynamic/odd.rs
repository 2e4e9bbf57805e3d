//! A real transform of odd length r·m.
//!
//! After a first pass of radix r, column q holds the bins that are q modulo r. Those of column r − q are their conjugates,
//! so only the lower half of the columns is computed.

use super::Float;
use super::codelets::{MAX_PRIME, PartScales, RowSweep, Sets};
use super::ends::Sort;
use super::engine::{Engine, EngineSource};
use super::memory::AlignedTable;
use super::radices::{PRIMES, cost, later, row_cost, without};
use super::roots::Roots;
use super::stockham::Stockham;
use crate::{Complex, Error};
use triomphe::Arc;

/// The first pass is a plain sum of as many terms as its radix. A longer sum would lose accuracy, so a larger radix is
/// used only if it is prime and cannot be split.
const LONGEST_SUM: usize = 25;

/// The price of the short loops that move one row of bins into place.
const SORTING_COST: u64 = 60;

pub struct Odd<T> {
    n: usize,
    /// The radix of the first pass. `columns` counts the columns that it computes, rounded up to whole vectors.
    radix: usize,
    columns: usize,
    passes: OddMethod<T>,
    one: PartScales<T>,
}

enum OddMethod<T> {
    Half(Stockham<T>, Sort<T>),
    /// A length that needs a convolution runs a complex transform, with zeros for the imaginary parts.
    Complex(Arc<Engine<T>>),
}

impl<T: Float> Odd<T> {
    pub fn new(n: usize, sets: Sets<T>, inner: EngineSource<T>) -> Result<Self, Error> {
        let one = PartScales::scaling(1.0);
        let is_radix = |&radix: &usize| n.is_multiple_of(radix) && (radix <= LONGEST_SUM || PRIMES.contains(&radix));
        let radices = (3..=MAX_PRIME).step_by(2).filter(is_radix).filter(|_| without(&PRIMES, n) == 1);
        let priced = radices.flat_map(|radix| {
            let (rows, later) = (n / radix, later(n / radix, n, sets));
            sets.iter().map(move |set| {
                let columns = radix.div_ceil(2).next_multiple_of(set.lanes);
                let first = rows.next_multiple_of(4) as u64
                    * (row_cost(set, columns, radix / 2 + 7) + 4 * radix as u64 + SORTING_COST);
                (first + cost(&later, columns, rows * columns, sets), (set, radix, columns, later))
            })
        });
        let Some((_, (set, radix, columns, later))) = priced.min_by_key(|choice| choice.0) else {
            return Ok(Self { n, radix: 1, columns: 1, passes: OddMethod::Complex(inner(n)?), one });
        };
        let (rows, short, long) = (n / radix, Roots::table::<MAX_PRIME>(radix), Roots::new(n));
        let mut weights = AlignedTable::reserve((radix / 2 + 1 + rows) * columns)?;
        (0..=radix / 2).for_each(|j| weights.extend((0..columns).map(|q| short[j * q % radix])));
        let sweep = RowSweep { rows, span: radix, weights_step: weights.scalars(), ..RowSweep::row(columns) };
        let twiddle = |row: usize, q: usize| if 2 * q < radix { long.get(row * q) } else { Complex::ZERO };
        (0..rows).for_each(|row| weights.extend((0..columns).map(|q| twiddle(row, q))));
        let passes = OddMethod::Half(
            Stockham::after((set.real_first, sweep), weights, columns, &later, sets)?,
            sets.widest(radix / 2).ends.sort,
        );
        Ok(Self { n, radix, columns, passes, one })
    }

    /// The length of the unsorted spectrum that the passes leave, rounded up to a cache line.
    fn work_len(&self) -> usize {
        (self.n / self.radix * self.columns).next_multiple_of(8)
    }

    pub fn scratch_len(&self) -> usize {
        let passes = match &self.passes {
            OddMethod::Half(passes, _) => passes.scratch_len(),
            OddMethod::Complex(engine) => engine.scratch_len().max(self.n / 2 + 1),
        };
        self.work_len() + passes
    }

    /// # Safety
    /// The arrays are valid for n samples, n/2 + 1 bins and `scratch_len` numbers, and apart. Or the bins follow `work_len`.
    pub unsafe fn forward(
        &self,
        samples: *mut T,
        bins: *mut Complex<T>,
        work: *mut Complex<T>,
        factor: &PartScales<T>,
    ) {
        let &Self { n, radix, columns, .. } = self;
        // SAFETY: the caller's promise. The first pass of `Half` reads n reals, and the passes are done with their scratch
        // before any bin is written.
        unsafe {
            let (scratch, factors) = (work.add(self.work_len()), [factor, &self.one]);
            match &self.passes {
                OddMethod::Half(passes, sort) => {
                    passes.run([samples.cast(), work, scratch], factors);
                    sort(n / radix, columns, radix, work.cast(), bins.cast());
                }
                OddMethod::Complex(engine) => {
                    (0..n).for_each(|at| work.add(at).write(Complex::new(*samples.add(at), T::zero())));
                    engine.run([work, work, scratch], factors);
                    work.copy_to_nonoverlapping(bins, n / 2 + 1);
                }
            }
            (*bins).im = T::zero();
        }
    }

    /// Computes the inverse with the forward passes. The real part of a spectrum minus its imaginary part is Hartley's
    /// transform, which is its own inverse.
    ///
    /// # Safety
    /// As for `forward`.
    pub unsafe fn inverse(
        &self,
        samples: *mut T,
        bins: *mut Complex<T>,
        work: *mut Complex<T>,
        factor: &PartScales<T>,
    ) {
        // SAFETY: the caller's promise. The scratch of the passes holds at least n/2 + 1 numbers.
        unsafe {
            let hartley = |bins: *mut Complex<T>| {
                samples.write((*bins).re);
                for k in 1..self.n / 2 + 1 {
                    let Complex { re, im } = *bins.add(k);
                    (*samples.add(k), *samples.add(self.n - k)) = (re - im, re + im);
                }
            };
            let spectrum = work.add(self.work_len());
            hartley(bins);
            self.forward(samples, spectrum, work, factor);
            hartley(spectrum);
        }
    }
}
