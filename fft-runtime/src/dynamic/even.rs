//! Computes a real transform of even length. Each pair of samples is taken as a complex number, and a last pass
//! untangles the spectra of the even and the odd samples from their complex DFT.

use super::Float;
use super::baked::Direction;
use super::codelets::{PartScales, Sets};
use super::engine::Engine;
use super::plan::Implementation;
use super::roots::Roots;
use super::weights::WeightingPass;
use crate::{Complex, Error};
use triomphe::Arc;

/// The unscaled forward transform of half the length.
pub type Half<T> = Implementation<Arc<Engine<T>>, T>;

pub struct Even<T> {
    pub complex: Half<T>,
    /// The length of `complex`.
    len: usize,
    weights: WeightingPass<T>,
    one: PartScales<T>,
    conjugate: PartScales<T>,
}

impl<T: Float> Even<T> {
    pub fn new(n: usize, sets: Sets<T>, complex: impl FnOnce() -> Result<Half<T>, Error>) -> Result<Self, Error> {
        let (weights, complex, roots) = (WeightingPass::for_untangling(n / 2 - 1, sets)?, complex()?, Roots::new(n));
        let weights = weights.fill(|k| (1.0 - Complex::<f64>::I * roots.get(k + 1)) / 2.0);
        Ok(Self {
            complex,
            len: n / 2,
            weights,
            one: PartScales::scaling(1.0),
            conjugate: PartScales::conjugating(1.0),
        })
    }

    pub fn scratch_len(&self) -> usize {
        self.len.next_multiple_of(8) + self.complex.scratch_len(Engine::scratch_len)
    }

    /// Converts a plan's scale factors to the `factor` arguments of `forward` and `inverse`.
    pub fn factors([forward, inverse]: [f64; 2]) -> [PartScales<T>; 2] {
        [PartScales::scaling(forward), PartScales::conjugating(2.0 * inverse)]
    }

    /// # Safety
    /// As for `Stockham::run`, with `scratch` after the work array.
    #[inline]
    unsafe fn transform(
        &self,
        input: *mut Complex<T>,
        output: *mut Complex<T>,
        work: *mut Complex<T>,
        after: &PartScales<T>,
    ) {
        // SAFETY: the caller's promise.
        unsafe {
            let arrays = [input, output, work.add(self.len.next_multiple_of(8))];
            match &self.complex {
                Implementation::Planned(engine) => engine.run(arrays, [&self.one, after]),
                Implementation::Baked(baked) => {
                    baked.run(Direction::Forward, arrays.map(<*mut _>::cast));
                    after.apply_to(output, self.len);
                }
            }
        }
    }

    /// # Safety
    /// The arrays are valid for n samples, n/2 + 1 bins and `scratch_len` numbers, and apart. Or the bins are packed in the
    /// samples' place.
    #[inline]
    pub unsafe fn forward(
        &self,
        samples: *mut T,
        bins: *mut Complex<T>,
        work: *mut Complex<T>,
        factor: &PartScales<T>,
    ) {
        // SAFETY: the caller's promise.
        unsafe {
            self.transform(samples.cast(), work, work, &self.one);
            self.weights.apply(work.add(1), factor, bins.add(1));
            let Complex { re, im } = factor.apply(*work);
            if samples == bins.cast() {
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
    pub unsafe fn inverse(
        &self,
        samples: *mut T,
        bins: *mut Complex<T>,
        work: *mut Complex<T>,
        factor: &PartScales<T>,
    ) {
        // SAFETY: the caller's promise.
        unsafe {
            let (first, nyquist) =
                ((*bins).re, if samples == bins.cast() { (*bins).im } else { (*bins.add(self.len)).re });
            work.write(Complex::new(first + nyquist, nyquist - first) * T::nearest(0.5));
            self.weights.apply(bins.add(1), &self.conjugate, work.add(1));
            self.transform(work, samples.cast(), work, factor);
        }
    }
}
