//! The unscaled transform of any one number of real samples, with its tables.

use super::Float;
use super::baked::Direction;
use super::even::{Even, Half};
use super::odd::Odd;
use super::scalar::PartScales;

#[allow(clippy::large_enum_variant)] // It is shared, and a box would be one more step in each call.
pub enum RealEngine<T> {
    Even(Even<T>),
    Odd(Odd<T>),
}

impl<T> RealEngine<T> {
    pub fn runs_kernel(&self) -> bool {
        matches!(self, Self::Even(Even { complex: Half::Baked(_), .. }))
    }
}

impl<T: Float> RealEngine<T> {
    /// Converts a plan's scale factors to the `factors` of `run`.
    pub fn factors(&self, scales: [f64; 2]) -> [PartScales<T>; 2] {
        match self {
            Self::Even(_) => Even::factors(scales),
            Self::Odd(_) => scales.map(PartScales::scaling),
        }
    }

    pub fn scratch_len(&self) -> usize {
        match self {
            Self::Even(even) => even.scratch_len(),
            Self::Odd(odd) => odd.scratch_len(),
        }
    }

    /// # Safety
    /// The arrays are valid for this direction's input, its output and `scratch_len` numbers, and are apart. Or the length is
    /// even, and the bins are packed in the samples' place.
    #[inline(always)]
    pub unsafe fn run(&self, direction: Direction, arrays: [*mut T; 3], factors: &[PartScales<T>; 2], threads: usize) {
        let (arrays, factor) = (arrays.map(<*mut T>::cast), &factors[direction as usize]);
        // SAFETY: the caller's promise.
        unsafe {
            match (self, direction) {
                (Self::Even(even), Direction::Forward) => even.forward(arrays, factor, threads),
                (Self::Even(even), Direction::Inverse) => even.inverse(arrays, factor, threads),
                (Self::Odd(odd), Direction::Forward) => odd.forward(arrays, factor, threads),
                (Self::Odd(odd), Direction::Inverse) => odd.inverse(arrays, factor, threads),
            }
        }
    }
}
