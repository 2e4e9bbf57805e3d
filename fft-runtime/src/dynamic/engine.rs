//! The unscaled forward DFT of any one length, with its tables.

use super::convolution::{Convolution, SmoothSource, generator_powers};
use super::memory::into_arc;
use super::passes::Arrays;
use super::routines::Menu;
use super::scalar::Scalar;
use super::search::{has_passes, roots_bytes};
use super::smooth::SmoothDft;
use super::step::Factors;
use crate::Error;
use triomphe::Arc;

/// Rader's convolution is faster than a single pass whose table of roots is larger than this.
const RADER_FROM_BYTES: usize = 12 << 10;

/// Clones share their tables.
#[derive(Clone)]
pub enum Engine<T> {
    Smooth(Arc<SmoothDft<T>>),
    Convolution(Arc<Convolution<T>>),
}

impl<T: Scalar> Engine<T> {
    pub fn new(n: usize, menu: Menu, smooth: SmoothSource<T>) -> Result<Self, Error> {
        // The length is capped so that its square cannot overflow. The table of any longer one is too large as well.
        let prefers_rader = || roots_bytes::<T>(n.min(1 << 10)) > RADER_FROM_BYTES && generator_powers(n).is_some();
        if has_passes::<T>(n) && !prefers_rader() {
            smooth(n).map(Self::Smooth)
        } else {
            into_arc(Convolution::new(n, menu, smooth)?).map(Self::Convolution)
        }
    }

    pub fn scratch_len(&self) -> usize {
        match self {
            Self::Smooth(dft) => dft.scratch_len(),
            Self::Convolution(convolution) => convolution.scratch_len(),
        }
    }

    /// # Safety
    /// As for `Passes::run`.
    #[inline(always)]
    pub unsafe fn run(&self, arrays: Arrays<T>, factors: Factors<T>, threads: usize) {
        // SAFETY: the caller's promise.
        unsafe {
            match self {
                Self::Smooth(dft) => dft.run(arrays, factors, threads),
                Self::Convolution(convolution) => convolution.run(arrays, factors, threads),
            }
        }
    }
}
