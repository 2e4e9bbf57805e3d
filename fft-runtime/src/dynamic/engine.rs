//! An unscaled forward transform of one length, with its tables.

use super::codelets::{Factor, Scalar};
use super::convolution::Convolution;
use super::stockham::Stockham;
use crate::Complex;

pub enum Engine<T: 'static> {
    /// Length 1.
    Identity,
    Stockham(Stockham<T>),
    Convolution(Convolution<T>),
}

impl<T: Scalar> Engine<T> {
    pub fn scratch_len(&self) -> usize {
        match self {
            Self::Identity => 0,
            Self::Stockham(passes) => passes.scratch_len(),
            Self::Convolution(convolution) => convolution.scratch_len(),
        }
    }

    /// # Safety
    /// As for `Stockham::run`.
    #[inline]
    pub unsafe fn run(&self, arrays: [*mut Complex<T>; 3], factors: [&Factor<T>; 2]) {
        // SAFETY: the caller's promise.
        unsafe {
            match self {
                Self::Identity => arrays[1].write(factors[1].apply(factors[0].apply(*arrays[0]))),
                Self::Stockham(passes) => passes.run(arrays, factors),
                Self::Convolution(convolution) => convolution.run(arrays, factors),
            }
        }
    }
}
