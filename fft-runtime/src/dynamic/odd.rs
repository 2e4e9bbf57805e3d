//! A real transform of odd length r·m.
//!
//! After a first pass of radix r, column q holds the bins that are q modulo r. Those of column r − q are their conjugates,
//! so only the lower half of the columns is computed.

use super::Float;
use super::codelets::{Factor, MAX_PRIME, Sweep, sets};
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
const SORTING_COST: u64 = 100;

pub struct Odd<T> {
    n: usize,
    /// The radix of the first pass, and its columns with those that fill the last vector.
    radix: usize,
    columns: usize,
    passes: Passes<T>,
    one: Factor<T>,
}

enum Passes<T> {
    Half(Stockham<T>),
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
                let first = rows.next_multiple_of(4) as u64 * (row_cost(set, columns, radix + 6) + SORTING_COST);
                (first + cost::<T>(&later, columns, rows * columns), (set, radix, columns, later))
            })
        });
        let Some((_, (set, radix, columns, later))) = priced.min_by_key(|choice| choice.0) else {
            return Ok(Self { n, radix: 1, columns: 1, passes: Passes::Complex(inner(n)?), one });
        };
        let (rows, short, long) = (n / radix, Roots::table::<MAX_PRIME>(radix), Roots::new(n));
        let mut weights = Table::reserve((radix + rows) * columns)?;
        (0..radix).for_each(|j| weights.extend((0..columns).map(|q| short[j * q % radix])));
        let sweep = Sweep { rows, span: radix, weights_step: weights.scalars(), ..Sweep::row(columns) };
        let twiddle = |row: usize, q: usize| if 2 * q < radix { long.get(row * q) } else { Complex::ZERO };
        (0..rows).for_each(|row| weights.extend((0..columns).map(|q| twiddle(row, q))));
        let passes = Passes::Half(Stockham::after((set.real_first, sweep), weights, columns, &later)?);
        Ok(Self { n, radix, columns, passes, one })
    }

    /// Of the spectrum that the passes leave, up to a cache line.
    fn work_len(&self) -> usize {
        (self.n / self.radix * self.columns).next_multiple_of(8)
    }

    pub fn scratch_len(&self) -> usize {
        let passes = match &self.passes {
            Passes::Half(passes) => passes.scratch_len(),
            Passes::Complex(engine) => engine.scratch_len(),
        };
        self.work_len() + passes
    }

    /// Calls `put` with each index up to n/2 and its bin, after all samples have been read.
    ///
    /// # Safety
    /// The arrays are valid for n samples and `scratch_len` numbers, and apart.
    #[inline]
    unsafe fn spectrum(
        &self,
        samples: *mut T,
        work: *mut Complex<T>,
        factor: &Factor<T>,
        put: impl Fn(usize, Complex<T>),
    ) {
        let &Self { n, radix, columns, .. } = self;
        // SAFETY: the caller's promise. The first pass of `Half` reads n reals.
        unsafe {
            let (scratch, factors) = (work.add(self.work_len()), [factor, &self.one]);
            match &self.passes {
                Passes::Half(passes) => passes.run([samples.cast(), work, scratch], factors),
                Passes::Complex(engine) => {
                    (0..n).for_each(|at| work.add(at).write(Complex::new(*samples.add(at), T::zero())));
                    engine.run([work, work, scratch], factors);
                    return (0..n / 2 + 1).for_each(|k| put(k, *work.add(k)));
                }
            }
            let rows = n / radix;
            for row in 0..rows / 2 + 1 {
                let (direct, mirrored) = (work.add(row * columns), work.add((rows - 1 - row) * columns));
                (0..radix / 2 + 1).for_each(|q| put(row * radix + q, *direct.add(q)));
                if row < rows / 2 {
                    (1..radix / 2 + 1).for_each(|q| put((row + 1) * radix - q, (*mirrored.add(q)).conj()));
                }
            }
        }
    }

    /// # Safety
    /// The arrays are valid for n samples, n/2 + 1 bins and `scratch_len` numbers, and apart.
    pub unsafe fn forward(&self, samples: *mut T, bins: *mut Complex<T>, work: *mut Complex<T>, factor: &Factor<T>) {
        // SAFETY: the caller's promise.
        unsafe {
            self.spectrum(samples, work, factor, |k, bin| bins.add(k).write(bin));
            (*bins).im = T::zero();
        }
    }

    /// The real part of a spectrum minus its imaginary part is Hartley's transform, which is its own inverse.
    ///
    /// # Safety
    /// As for `forward`.
    pub unsafe fn inverse(&self, samples: *mut T, bins: *mut Complex<T>, work: *mut Complex<T>, factor: &Factor<T>) {
        // SAFETY: the caller's promise.
        unsafe {
            let hartley = |k: usize, bin: Complex<T>| {
                if k == 0 {
                    return samples.write(bin.re);
                }
                samples.add(k).write(bin.re - bin.im);
                samples.add(self.n - k).write(bin.re + bin.im);
            };
            (0..self.n / 2 + 1).for_each(|k| hartley(k, *bins.add(k)));
            self.spectrum(samples, work, factor, hartley);
        }
    }
}
