//! Transforms of separate arrays of real and imaginary parts.

use super::{methods, sealed};
use crate::compiled::{BACKWARD, Compiled, FORWARD, Split};
use crate::{Complex, Error, Info, scratch};

/// A transform of `N` complex numbers whose parts lie in two arrays (`layout = split`).
///
/// The `_with_scratch` methods behave as those of [`Fft`](crate::Fft).
///
/// ```
/// use kronfft::prelude::*;
///
/// let (mut re, mut im) = ([1.0, 2.0, 3.0, 4.0], [0.0; 4]);
/// fft!(n = 4, layout = split).forward_split(&mut re, &mut im);
/// assert_eq!((re, im), ([10.0, -2.0, -2.0, -2.0], [0.0, 2.0, 0.0, -2.0]));
/// ```
pub trait SplitFft<T, const N: usize>: sealed::Arrays<T, Split<N>> {
    /// Replaces a signal with its spectrum.
    fn forward_split(&self, re: &mut [T; N], im: &mut [T; N]);

    /// Replaces a spectrum with its signal.
    fn inverse_split(&self, re: &mut [T; N], im: &mut [T; N]);

    /// [`forward_split`](Self::forward_split) with lent scratch.
    fn forward_split_with_scratch(
        &self,
        re: &mut [T; N],
        im: &mut [T; N],
        scratch: &mut [Complex<T>],
    ) -> Result<(), Error>;

    /// [`inverse_split`](Self::inverse_split) with lent scratch.
    fn inverse_split_with_scratch(
        &self,
        re: &mut [T; N],
        im: &mut [T; N],
        scratch: &mut [Complex<T>],
    ) -> Result<(), Error>;

    /// The length of the slice to lend. It is the same on every CPU that the program runs on.
    fn scratch_len(&self) -> usize;

    /// As [`Fft::bin_at`](crate::Fft::bin_at).
    fn bin_at(&self, position: usize) -> usize;

    /// Describes the variant that runs on this CPU.
    fn info(&self) -> Info;
}

impl<K: Compiled<T, Split<N>>, T, const N: usize> SplitFft<T, N> for K {
    methods!(forward_split, forward_split_with_scratch, FORWARD, split &mut [T; N]);
    methods!(inverse_split, inverse_split_with_scratch, BACKWARD, split &mut [T; N]);

    fn scratch_len(&self) -> usize {
        scratch::lent_len::<T>(K::SCRATCH)
    }

    #[inline]
    #[track_caller]
    fn bin_at(&self, position: usize) -> usize {
        assert!(position < N, "position {position} is outside a spectrum of {N} bins");
        K::bin(position)
    }

    fn info(&self) -> Info {
        K::describe()
    }
}
