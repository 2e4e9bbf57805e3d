//! A real transform of odd length r·m.
//!
//! After a first pass of radix r, column q holds the bins that are q modulo r. Those of column r − q are their conjugates,
//! so only the lower half of the columns is computed.

use super::Float;
use super::codelets::{Factor, MAX_PRIME, Sweep, sets, widest};
use super::ends::Sort;
use super::engine::{Engine, Inner};
use super::memory::Table;
use super::radices::{PRIMES, cost, later, row_cost, without};
use super::roots::Roots;
use super::stockham::Stockham;
use crate::{Complex, Error};
use triomphe::Arc;

/// A longer sum would lose accuracy, and is taken only for a prime.
const LONGEST_SUM: usize = 25;

/// Of the short loops that move one row of bins into place.
const SORTING_COST: u64 = 60;

pub struct Odd<T> {
    n: usize,
    /// The radix of the first pass, and its columns with those that fill the last vector.
    radix: usize,
    columns: usize,
    passes: Passes<T>,
    one: Factor<T>,
}

enum Passes<T> {
    Half(Stockham<T>, Sort<T>),
    /// For a length that needs a convolution.
    Complex(Arc<Engine<T>>),
}

impl<T: Float> Odd<T> {
    pub fn new(n: usize, inner: Inner<T>) -> Result<Self, Error> {
        let one = Factor::scaling(1.0);
        let is_radix = |&radix: &usize| n.is_multiple_of(radix) && (radix <= LONGEST_SUM || PRIMES.contains(&radix));
        let radices = (3..=MAX_PRIME).step_by(2).filter(is_radix).filter(|_| without(&PRIMES, n) == 1);
        let priced = radices.flat_map(|radix| {
            let (rows, later) = (n / radix, later::<T>(n / radix, n));
            sets::<T>().map(move |set| {
                let columns = radix.div_ceil(2).next_multiple_of(set.lanes);
                let first = rows.next_multiple_of(4) as u64
                    * (row_cost(set, columns, radix / 2 + 7) + 4 * radix as u64 + SORTING_COST);
                (first + cost::<T>(&later, columns, rows * columns), (set, radix, columns, later))
            })
        });
        let Some((_, (set, radix, columns, later))) = priced.min_by_key(|choice| choice.0) else {
            return Ok(Self { n, radix: 1, columns: 1, passes: Passes::Complex(inner(n)?), one });
        };
        let (rows, short, long) = (n / radix, Roots::table::<MAX_PRIME>(radix), Roots::new(n));
        let mut weights = Table::reserve((radix / 2 + 1 + rows) * columns)?;
        (0..=radix / 2).for_each(|j| weights.extend((0..columns).map(|q| short[j * q % radix])));
        let sweep = Sweep { rows, span: radix, weights_step: weights.scalars(), ..Sweep::row(columns) };
        let twiddle = |row: usize, q: usize| if 2 * q < radix { long.get(row * q) } else { Complex::ZERO };
        (0..rows).for_each(|row| weights.extend((0..columns).map(|q| twiddle(row, q))));
        let passes = Passes::Half(
            Stockham::after((set.real_first, sweep), weights, columns, &later)?,
            widest::<T>(radix / 2).ends.sort,
        );
        Ok(Self { n, radix, columns, passes, one })
    }

    /// Of the spectrum that the passes leave, up to a cache line.
    fn work_len(&self) -> usize {
        (self.n / self.radix * self.columns).next_multiple_of(8)
    }

    pub fn scratch_len(&self) -> usize {
        let passes = match &self.passes {
            Passes::Half(passes, _) => passes.scratch_len(),
            Passes::Complex(engine) => engine.scratch_len().max(self.n / 2 + 1),
        };
        self.work_len() + passes
    }

    /// # Safety
    /// The arrays are valid for n samples, n/2 + 1 bins and `scratch_len` numbers, and apart. Or the bins follow `work_len`.
    pub unsafe fn forward(&self, samples: *mut T, bins: *mut Complex<T>, work: *mut Complex<T>, factor: &Factor<T>) {
        let &Self { n, radix, columns, .. } = self;
        // SAFETY: the caller's promise. The first pass of `Half` reads n reals, and the passes are done with their scratch
        // before any bin is written.
        unsafe {
            let (scratch, factors) = (work.add(self.work_len()), [factor, &self.one]);
            match &self.passes {
                Passes::Half(passes, sort) => {
                    passes.run([samples.cast(), work, scratch], factors);
                    sort(n / radix, columns, radix, work.cast(), bins.cast());
                }
                Passes::Complex(engine) => {
                    (0..n).for_each(|at| work.add(at).write(Complex::new(*samples.add(at), T::zero())));
                    engine.run([work, work, scratch], factors);
                    work.copy_to_nonoverlapping(bins, n / 2 + 1);
                }
            }
            (*bins).im = T::zero();
        }
    }

    /// The real part of a spectrum minus its imaginary part is Hartley's transform, which is its own inverse.
    ///
    /// # Safety
    /// As for `forward`.
    pub unsafe fn inverse(&self, samples: *mut T, bins: *mut Complex<T>, work: *mut Complex<T>, factor: &Factor<T>) {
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
