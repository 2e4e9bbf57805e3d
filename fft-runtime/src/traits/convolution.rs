//! Circular convolution and correlation.

use super::{sealed, slice_methods};
use crate::jobs::{ConvolutionKind, Job, JobByLength, by_length, run_job};
use crate::{Complex, Error};

/// What `convolve = true` adds to a kernel on `N` elements `E`, which are `T` or `Complex<T>`.
///
/// The response is the spectrum of one transform, as this kernel writes it, and serves each transform of a batch. The kernel's
/// `scratch_len()` covers these calls too.
///
/// ```
/// use kronfft::prelude::*;
///
/// let (kernel, mut delay) = (fft!(n = 4, domain = real, convolve = true), [Complex::default(); 3]);
/// kernel.forward_into(&[0.0, 1.0, 0.0, 0.0], &mut delay);
/// let mut data = [1.0, 2.0, 3.0, 4.0];
/// kernel.convolve(&mut data, &delay);
/// assert_eq!(data, [4.0, 1.0, 2.0, 3.0]);
/// ```
pub trait Convolve<T, E, const N: usize, const BINS: usize>:
    sealed::Jobs<T, Complex<T>, E, ConvolutionKind, BINS, N>
{
    /// Replaces `data` with the inverse of its spectrum times `response`.
    fn convolve(&self, data: &mut [E; N], response: &[Complex<T>; BINS]);

    /// [`convolve`](Self::convolve) with lent scratch. Never allocates.
    fn convolve_with_scratch(
        &self,
        data: &mut [E; N],
        response: &[Complex<T>; BINS],
        scratch: &mut [Complex<T>],
    ) -> Result<(), Error>;

    /// The same with `response` conjugated.
    fn correlate(&self, data: &mut [E; N], response: &[Complex<T>; BINS]);

    /// [`correlate`](Self::correlate) with lent scratch. Never allocates.
    fn correlate_with_scratch(
        &self,
        data: &mut [E; N],
        response: &[Complex<T>; BINS],
        scratch: &mut [Complex<T>],
    ) -> Result<(), Error>;
}

impl<K: Job<T, Complex<T>, E, ConvolutionKind, BINS, N>, T, E, const N: usize, const BINS: usize>
    Convolve<T, E, N, BINS> for K
{
    #[inline]
    fn convolve(&self, data: &mut [E; N], response: &[Complex<T>; BINS]) {
        // SAFETY: nothing is lent.
        unsafe { K::run::<false>(response, data, None) }
    }

    #[inline]
    fn convolve_with_scratch(
        &self,
        data: &mut [E; N],
        response: &[Complex<T>; BINS],
        scratch: &mut [Complex<T>],
    ) -> Result<(), Error> {
        run_job::<K, T, _, E, ConvolutionKind, BINS, N, false>(response, data, Some(scratch))
    }

    #[inline]
    fn correlate(&self, data: &mut [E; N], response: &[Complex<T>; BINS]) {
        // SAFETY: nothing is lent.
        unsafe { K::run::<true>(response, data, None) }
    }

    #[inline]
    fn correlate_with_scratch(
        &self,
        data: &mut [E; N],
        response: &[Complex<T>; BINS],
        scratch: &mut [Complex<T>],
    ) -> Result<(), Error> {
        run_job::<K, T, _, E, ConvolutionKind, BINS, N, true>(response, data, Some(scratch))
    }
}

/// [`Convolve`] on slices, usable as `dyn`. A wrong length is an error that names both, and changes nothing.
///
/// ```
/// use kronfft::prelude::*;
///
/// let mut data = vec![Complex::new(1.0, 0.0); 8];
/// fft!(sizes = [4, 8], convolve = true).try_correlate(&mut data, &[Complex::I; 8])?;
/// assert_eq!(data[0], -Complex::I);
/// # Ok::<(), kronfft::Error>(())
/// ```
pub trait DynConvolve<T, E>: sealed::JobsOnSlices<T, Complex<T>, E, ConvolutionKind> {
    /// Replaces `data` with the inverse of its spectrum times `response`.
    fn try_convolve(&self, data: &mut [E], response: &[Complex<T>]) -> Result<(), Error>;

    /// [`try_convolve`](Self::try_convolve) with lent scratch. Never allocates.
    fn try_convolve_with_scratch(
        &self,
        data: &mut [E],
        response: &[Complex<T>],
        scratch: &mut [Complex<T>],
    ) -> Result<(), Error>;

    /// The same with `response` conjugated.
    fn try_correlate(&self, data: &mut [E], response: &[Complex<T>]) -> Result<(), Error>;

    /// [`try_correlate`](Self::try_correlate) with lent scratch. Never allocates.
    fn try_correlate_with_scratch(
        &self,
        data: &mut [E],
        response: &[Complex<T>],
        scratch: &mut [Complex<T>],
    ) -> Result<(), Error>;
}

impl<K: JobByLength<T, Complex<T>, E, ConvolutionKind>, T, E> DynConvolve<T, E> for K {
    slice_methods!(try_convolve, try_convolve_with_scratch, (&self, data: &mut [E], response: &[Complex<T>]), |scratch| {
        by_length::<K, T, _, E, ConvolutionKind, false>(data.len(), response, data, scratch)
    });
    slice_methods!(try_correlate, try_correlate_with_scratch, (&self, data: &mut [E], response: &[Complex<T>]), |scratch| {
        by_length::<K, T, _, E, ConvolutionKind, true>(data.len(), response, data, scratch)
    });
}
