//! The unscaled forward DFT of a *smooth* length, which is one whose prime factors are all radices.

use super::passes::{Arrays, Passes};
use super::routines::Menu;
use super::scalar::Scalar;
use super::search::complex_passes;
use super::step::Factors;
use super::whole::Whole;
use crate::Error;

#[allow(clippy::large_enum_variant)] // It is shared, and a box would be one more step in each call.
pub enum SmoothDft<T> {
    Whole(Whole<T>),
    Passes(Passes<T>),
}

impl<T: Scalar> SmoothDft<T> {
    pub fn new(n: usize, menu: Menu) -> Result<Self, Error> {
        match Whole::new(n, menu) {
            Some(whole) => Ok(Self::Whole(whole)),
            None => Passes::new(n, false, &complex_passes(n, menu)?, menu).map(Self::Passes),
        }
    }

    /// Counts the scratch in complex numbers. It is at most two arrays of the length, each of whole cache lines.
    pub fn scratch_len(&self) -> usize {
        match self {
            Self::Whole(_) => 0,
            Self::Passes(passes) => passes.scratch_len(),
        }
    }

    /// # Safety
    /// As for `Passes::run`.
    #[inline(always)]
    pub unsafe fn run(&self, arrays @ [input, output, _]: Arrays<T>, factors: Factors<T>, threads: usize) {
        // SAFETY: the caller's promise.
        unsafe {
            match self {
                Self::Whole(whole) => whole.run(input.cast(), output.cast(), factors),
                Self::Passes(passes) => passes.run(arrays, factors, threads),
            }
        }
    }
}
