//! A real transform of odd length r·m.
//!
//! The first pass has the radix r. Its input is real, so half of its bins are the conjugates of the others, and only the lower
//! half goes through the later passes. Those give the bins whose remainders modulo r are below r/2. A last step puts them in
//! order, and fills in the others as conjugates.

use super::Float;
use super::engine::Engine;
use super::memory::to_cache_lines;
use super::passes::{Arrays, Passes};
use super::routines::{Arguments, Menu, Routines};
use super::scalar::{Lists, PartScales, unscaled};
use super::search::{has_passes, real_passes};
use super::step::Step;
use crate::{Complex, Error};

pub struct Odd<T> {
    n: usize,
    /// The length of the spectrum that the method leaves in the work array, rounded up to cache lines.
    work_len: usize,
    method: OddMethod<T>,
}

#[allow(clippy::large_enum_variant)] // It is shared, and a box would be one more step in each call.
enum OddMethod<T> {
    HalfOfTheBins {
        passes: Passes<T>,
        sort: Step<T>,
    },
    /// A length that has no such passes runs a complex transform, with zeros for the imaginary parts.
    Complex(Engine<T>),
}

impl<T: Float> Odd<T> {
    pub fn new(n: usize, menu: Menu, complex: impl FnOnce() -> Result<Engine<T>, Error>) -> Result<Self, Error> {
        let Some(choices) = (if has_passes::<T>(n) { real_passes(n, menu)? } else { None }) else {
            return Ok(Self { n, work_len: to_cache_lines(n), method: OddMethod::Complex(complex()?) });
        };
        let radix = choices[0].radix;
        let (rows, columns) = (n / radix, radix / 2 + 1);
        let (stride, last) = (radix as isize, ((rows - 1) * columns) as isize);
        let arguments = Arguments { rows: rows as isize / 2, stride, last, ..Arguments::row(columns) };
        let sort = Step::new(menu.widest(Lists::<T>::SORT, columns), arguments);
        let method = OddMethod::HalfOfTheBins { passes: Passes::new(n, true, &choices, menu)?, sort };
        Ok(Self { n, work_len: to_cache_lines(rows * columns), method })
    }

    pub fn scratch_len(&self) -> usize {
        let of_method = match &self.method {
            OddMethod::HalfOfTheBins { passes, .. } => passes.scratch_len(),
            OddMethod::Complex(engine) => engine.scratch_len().max(self.n / 2 + 1),
        };
        self.work_len + of_method
    }

    /// # Safety
    /// The arrays are valid for n samples, n/2 + 1 bins and `scratch_len` numbers, and apart. The bins may also be
    /// the part of the scratch that starts at `work_len`.
    pub unsafe fn forward(&self, [samples, bins, work]: Arrays<T>, factor: &PartScales<T>, threads: usize) {
        let (n, reals) = (self.n, samples.cast::<T>());
        // SAFETY: the caller's promise. The passes read n reals, and are done with their scratch before any bin is written.
        unsafe {
            let (scratch, factors) = (work.add(self.work_len), [unscaled(), factor]);
            match &self.method {
                OddMethod::HalfOfTheBins { passes, sort } => {
                    passes.run([samples, work, scratch], factors, threads);
                    sort.run(work, bins, [unscaled(); 2]);
                    // The middle row is its own mirror image, so it has no partner in `sort`.
                    let Arguments { rows, columns, stride, .. } = sort.arguments;
                    work.offset(rows * columns).copy_to_nonoverlapping(bins.offset(rows * stride), columns as usize);
                }
                OddMethod::Complex(engine) => {
                    (0..n).for_each(|at| work.add(at).write(Complex::new(*reals.add(at), T::zero())));
                    engine.run([work, work, scratch], factors, threads);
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
    pub unsafe fn inverse(&self, [bins, samples, work]: Arrays<T>, factor: &PartScales<T>, threads: usize) {
        // SAFETY: the caller's promise. The scratch of the passes holds at least n/2 + 1 numbers.
        unsafe {
            let reals = samples.cast::<T>();
            let hartley = |bins: *mut Complex<T>| {
                reals.write((*bins).re);
                for k in 1..self.n / 2 + 1 {
                    let Complex { re, im } = *bins.add(k);
                    (*reals.add(k), *reals.add(self.n - k)) = (re - im, re + im);
                }
            };
            let spectrum = work.add(self.work_len);
            hartley(bins);
            self.forward([samples, spectrum, work], factor, threads);
            hartley(spectrum);
        }
    }
}
