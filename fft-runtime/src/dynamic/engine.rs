//! An unscaled forward transform of one length, with its tables.

use super::codelets::{PartScales, Scalar, Sets, Whole};
use super::convolution::{Convolution, SmoothDft, generator_powers};
use super::direct::Direct;
use super::radices::{PRIMES, SHORT, has_passes, without};
use super::stockham::Stockham;
use crate::{Complex, Error};
use triomphe::Arc;

/// A `Direct` is faster than Rader's convolution while its table is within the first of these sizes. It is faster than
/// Bluestein's, or than passes whose rows leave lanes empty, within the second.
const DIRECT_BYTES: [usize; 2] = [12 << 10, 64 << 10];

#[allow(clippy::large_enum_variant)] // It is shared, and a box would be one more step in each call.
pub enum Engine<T> {
    /// The transform of length 1 only applies the scale factors.
    Identity,
    Whole(Whole<T>),
    Direct(Direct<T>),
    Stockham(Stockham<T>),
    Convolution(Convolution<T, Self>),
}

/// A function that gives the engine of another length, so that the planner can share the one inside a convolution.
pub type EngineSource<'a, T> = &'a mut dyn FnMut(usize) -> Result<Arc<Engine<T>>, Error>;

impl<T: Scalar> Engine<T> {
    pub fn new(n: usize, sets: Sets<T>, inner: EngineSource<T>) -> Result<Self, Error> {
        if let Some(&(_, whole)) = sets.iter().flat_map(|set| set.whole).find(|whole| whole.0 == n) {
            return Ok(Self::Whole(whole));
        }
        // The pass of a long prime runs its lanes along the short factors, and is slow if their product is too small to
        // fill a vector.
        let short = n / without(&PRIMES[..SHORT], n);
        let is_narrow = short < n && short * size_of::<Complex<T>>() < 32;
        let has_rival = || short == 1 && generator_powers(n).is_some();
        Ok(match n {
            1 => Self::Identity,
            _ if is_narrow
                && Direct::<T>::fits(n, DIRECT_BYTES[1])
                && (Direct::<T>::fits(n, DIRECT_BYTES[0]) || !has_rival()) =>
            {
                Self::Direct(Direct::new(n, sets)?)
            }
            _ if has_passes(n) => Self::Stockham(Stockham::new(n, sets)?),
            _ => Self::Convolution(Convolution::new(n, sets, inner)?),
        })
    }

    pub fn scratch_len(&self) -> usize {
        match self {
            Self::Identity | Self::Whole(_) | Self::Direct(_) => 0,
            Self::Stockham(passes) => passes.scratch_len(),
            Self::Convolution(convolution) => convolution.scratch_len(),
        }
    }

    /// # Safety
    /// As for `Stockham::run`.
    #[inline(always)]
    pub unsafe fn run(&self, arrays: [*mut Complex<T>; 3], factors: [&PartScales<T>; 2]) {
        let ([input, output, _], [before, after]) = (arrays, factors);
        // SAFETY: the caller's promise. Each output of a whole codelet depends on every input, so it works in place.
        unsafe {
            match self {
                Self::Identity => output.write(after.apply(before.apply(*input))),
                Self::Whole(whole) => whole(input.cast(), output.cast(), before.pointer(), after.pointer()),
                Self::Direct(direct) => direct.run(input, output, factors),
                Self::Stockham(passes) => passes.run(arrays, factors),
                Self::Convolution(convolution) => convolution.run(arrays, factors),
            }
        }
    }
}

impl<T: Scalar> SmoothDft<T> for Engine<T> {
    fn scratch_len(&self) -> usize {
        Engine::scratch_len(self)
    }

    #[inline(always)]
    unsafe fn run(&self, arrays: [*mut Complex<T>; 3], factors: [&PartScales<T>; 2]) {
        // SAFETY: the caller's promise.
        unsafe { Engine::run(self, arrays, factors) }
    }
}
