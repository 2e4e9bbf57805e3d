//! Computes a real transform of even length. Each pair of samples is taken as a complex number, and a last pass
//! untangles the spectra of the even and the odd samples from their complex DFT.

use super::Float;
use super::baked::Direction;
use super::engine::Engine;
use super::memory::to_cache_lines;
use super::passes::Arrays;
use super::rescaled::Rescaled;
use super::roots::Roots;
use super::routines::{Arguments, Menu, Routines};
use super::scalar::{Lists, PartScales, unscaled};
use super::step::Step;
use crate::{Complex, Error};
use core::slice;

/// The unscaled forward transform of half the length.
pub enum Half<T> {
    Planned(Engine<T>),
    Baked(Rescaled<T>),
}

pub struct Even<T> {
    pub complex: Half<T>,
    /// The length of the complex transform, n/2.
    len: usize,
    /// This step handles the numbers from 1 to `len` − 1. Number 0 gives two real bins, and is handled apart.
    untangle: Step<T>,
    conjugate: PartScales<T>,
}

impl<T: Float> Even<T> {
    pub fn new(n: usize, menu: Menu, complex: impl FnOnce() -> Result<Half<T>, Error>) -> Result<Self, Error> {
        let (len, pairs, roots) = (n / 2, n / 4, Roots::new(n));
        let arguments = Arguments { last: len.saturating_sub(2) as isize, ..Arguments::row(pairs) };
        let untangle = Step::new(menu.widest(Lists::<T>::UNTANGLE, pairs), arguments).with_room_for_weights(1)?;
        let complex = complex()?;
        let untangle = untangle.with_weights(|_, k| (1.0 - Complex::<f64>::I * roots.get(k + 1)) / 2.0);
        Ok(Self { complex, len, untangle, conjugate: PartScales::conjugating(1.0) })
    }

    pub fn scratch_len(&self) -> usize {
        let of_complex = match &self.complex {
            Half::Planned(engine) => engine.scratch_len(),
            Half::Baked(kernel) => kernel.scratch_len(),
        };
        to_cache_lines(self.len) + of_complex
    }

    /// Converts a plan's scale factors to the `factor` arguments of `forward` and `inverse`.
    pub fn factors([forward, inverse]: [f64; 2]) -> [PartScales<T>; 2] {
        [PartScales::scaling(forward), PartScales::conjugating(2.0 * inverse)]
    }

    /// # Safety
    /// As for `Passes::run`, with the scratch after the work array.
    #[inline(always)]
    unsafe fn transform(&self, [input, output, work]: Arrays<T>, after: &PartScales<T>, threads: usize) {
        // SAFETY: the caller's promise.
        unsafe {
            let arrays = [input, output, work.add(to_cache_lines(self.len))];
            match &self.complex {
                Half::Planned(engine) => engine.run(arrays, [unscaled(), after], threads),
                Half::Baked(baked) => {
                    baked.run(Direction::Forward, arrays.map(<*mut _>::cast));
                    if after.changes_data {
                        slice::from_raw_parts_mut(output, self.len).iter_mut().for_each(|z| *z = after.apply(*z));
                    }
                }
            }
        }
    }

    /// # Safety
    /// The arrays are valid for n samples, n/2 + 1 bins and `scratch_len` numbers, and apart. Or the bins are packed in the
    /// samples' place.
    #[inline]
    pub unsafe fn forward(&self, [samples, bins, work]: Arrays<T>, factor: &PartScales<T>, threads: usize) {
        // SAFETY: the caller's promise.
        unsafe {
            self.transform([samples, work, work], unscaled(), threads);
            self.untangle.run(work.add(1), bins.add(1), [factor, unscaled()]);
            let Complex { re, im } = factor.apply(*work);
            if samples == bins {
                bins.write(Complex::new(re + im, re - im));
            } else {
                bins.write(Complex::new(re + im, T::zero()));
                bins.add(self.len).write(Complex::new(re - im, T::zero()));
            }
        }
    }

    /// Computes the inverse by running the forward steps in the opposite order, on conjugated data.
    ///
    /// # Safety
    /// As for `forward`.
    #[inline]
    pub unsafe fn inverse(&self, [bins, samples, work]: Arrays<T>, factor: &PartScales<T>, threads: usize) {
        // SAFETY: the caller's promise.
        unsafe {
            let (first, nyquist) = ((*bins).re, if samples == bins { (*bins).im } else { (*bins.add(self.len)).re });
            work.write(Complex::new(first + nyquist, nyquist - first) * T::nearest(0.5));
            self.untangle.run(bins.add(1), work.add(1), [&self.conjugate, unscaled()]);
            self.transform([work, samples, work], factor, threads);
        }
    }
}
