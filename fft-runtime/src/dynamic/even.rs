//! A real transform of even length: a complex one of the sample pairs, untangled.

use super::Float;
use super::baked::Direction;
use super::codelets::Factor;
use super::engine::Engine;
use super::plan::Code;
use super::roots::Roots;
use super::weights::Weights;
use crate::{Complex, Error};
use triomphe::Arc;

pub type Half<T> = Code<Arc<Engine<T>>, T>;

pub struct Even<T> {
    pub complex: Half<T>,
    /// The length of `complex`.
    len: usize,
    weights: Weights<T>,
    one: Factor<T>,
    conjugate: Factor<T>,
}

impl<T: Float> Even<T> {
    pub fn new(n: usize, complex: impl FnOnce() -> Result<Half<T>, Error>) -> Result<Self, Error> {
        let (weights, complex, roots) = (Weights::for_untangling(n / 2 - 1)?, complex()?, Roots::new(n));
        let weights = weights.fill(|k| (1.0 - Complex::<f64>::I * roots.get(k + 1)) / 2.0);
        Ok(Self { complex, len: n / 2, weights, one: Factor::scaling(1.0), conjugate: Factor::conjugating(1.0) })
    }

    pub fn scratch_len(&self) -> usize {
        self.len.next_multiple_of(8) + self.complex.scratch_len(Engine::scratch_len)
    }

    /// What `forward` and `inverse` take for these scales. They make up for a kernel's own.
    pub fn factors(&self, [forward, inverse]: [f64; 2]) -> [Factor<T>; 2] {
        let own = if let Code::Baked(baked) = &self.complex { baked.scales[0] } else { 1.0 };
        [Factor::scaling(forward / own), Factor::conjugating(2.0 * inverse / own)]
    }

    /// # Safety
    /// As for `Stockham::run`, with `scratch` after the work array.
    #[inline]
    unsafe fn transform(
        &self,
        input: *mut Complex<T>,
        output: *mut Complex<T>,
        work: *mut Complex<T>,
        after: &Factor<T>,
    ) {
        // SAFETY: the caller's promise.
        unsafe {
            let arrays = [input, output, work.add(self.len.next_multiple_of(8))];
            match &self.complex {
                Code::Planned(engine) => engine.run(arrays, [&self.one, after]),
                Code::Baked(baked) => {
                    baked.run(Direction::Forward, baked.scales[0], arrays.map(<*mut _>::cast), 0);
                    after.apply_to(output, self.len);
                }
            }
        }
    }

    /// # Safety
    /// The arrays are valid for n samples, n/2 + 1 bins and `scratch_len` numbers, and apart. Or the bins are packed in the
    /// samples' place.
    #[inline]
    pub unsafe fn forward(&self, samples: *mut T, bins: *mut Complex<T>, work: *mut Complex<T>, factor: &Factor<T>) {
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

    /// The conjugate of the forward steps, in the other order.
    ///
    /// # Safety
    /// As for `forward`.
    #[inline]
    pub unsafe fn inverse(&self, samples: *mut T, bins: *mut Complex<T>, work: *mut Complex<T>, factor: &Factor<T>) {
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
