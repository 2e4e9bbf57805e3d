//! Block floating point, for fixed-point kernels.

use super::sealed;
use crate::Complex;
use crate::compiled::{APART, BACKWARD, CompiledBlock, FORWARD, Interleaved, OVERWRITING, Real};

/// A `q15` or `q31` transform that scales only as much as this input needs, so that quiet signals keep their bits.
///
/// This is called block floating point. Each method returns an exponent, and the unscaled transform is the result times 2 to that power.
/// The kernel's `norm` plays no part. The exponent is the smallest, from 0 up, at which the result fits its integers, so nothing saturates.
///
/// ```
/// use kronfft::prelude::*;
///
/// let kernel = fft!(n = 256, scalar = q15);
/// let mut quiet = [Complex::new(3, 0); 256];
/// assert_eq!((kernel.forward_block(&mut quiet), quiet[0].re), (0, 768));
/// let mut loud = [Complex::new(20_000, 0); 256];
/// assert_eq!((kernel.forward_block(&mut loud), loud[0].re), (8, 20_000));
/// ```
pub trait BlockFft<T, const N: usize>: sealed::Blocks<T, Interleaved<N>> {
    /// Replaces a signal with its spectrum, and returns the exponent.
    #[must_use = "the exponent is part of the result"]
    fn forward_block(&self, data: &mut [Complex<T>; N]) -> u32;

    /// Replaces a spectrum with its unscaled inverse transform, which is n times the signal, and returns the exponent.
    #[must_use = "the exponent is part of the result"]
    fn inverse_block(&self, data: &mut [Complex<T>; N]) -> u32;
}

/// The block floating point of [`BlockFft`] for real signals, with the layouts of [`RealFft`](crate::RealFft).
///
/// ```
/// use kronfft::prelude::*;
///
/// let mut samples = [5, -5, 5, -5, 5, -5, 5, -5];
/// let exponent = fft!(n = 8, scalar = q15, domain = real).forward_block_packed(&mut samples);
/// assert_eq!((exponent, samples), (0, [0, 40, 0, 0, 0, 0, 0, 0]));
/// ```
pub trait RealBlockFft<T, const N: usize, const BINS: usize>: sealed::Blocks<T, Real<N, BINS>> {
    /// Writes the bins 0 to n/2, and returns the exponent.
    #[must_use = "the exponent is part of the result"]
    fn forward_block_into(&self, input: &[T; N], output: &mut [Complex<T>; BINS]) -> u32;

    /// Writes the unscaled inverse transform, which is n times the signal, and returns the exponent.
    #[must_use = "the exponent is part of the result"]
    fn inverse_block_into(&self, input: &[Complex<T>; BINS], output: &mut [T; N]) -> u32;

    /// Replaces a signal of even length with its packed spectrum, and returns the exponent.
    #[must_use = "the exponent is part of the result"]
    fn forward_block_packed(&self, data: &mut [T; N]) -> u32;

    /// Replaces a packed spectrum with n times its signal, and returns the exponent.
    #[must_use = "the exponent is part of the result"]
    fn inverse_block_packed(&self, data: &mut [T; N]) -> u32;
}

macro_rules! method {
    ($name:ident, $inverse:ident, in_place $data:ty) => {
        #[inline]
        fn $name(&self, data: $data) -> u32 {
            let data = data.as_mut_ptr().cast();
            // SAFETY: the array has the signature's type.
            unsafe { K::run_block::<$inverse, OVERWRITING>(data, data) }
        }
    };
    ($name:ident, $inverse:ident, $input:ty => $output:ty) => {
        #[inline]
        fn $name(&self, input: $input, output: $output) -> u32 {
            // SAFETY: the arrays have the signature's types, and the borrows keep them disjoint.
            unsafe { K::run_block::<$inverse, APART>(input.as_ptr().cast_mut().cast(), output.as_mut_ptr().cast()) }
        }
    };
}

impl<K: CompiledBlock<T, Interleaved<N>>, T, const N: usize> BlockFft<T, N> for K {
    method!(forward_block, FORWARD, in_place &mut [Complex<T>; N]);
    method!(inverse_block, BACKWARD, in_place &mut [Complex<T>; N]);
}

impl<K: CompiledBlock<T, Real<N, BINS>>, T, const N: usize, const BINS: usize> RealBlockFft<T, N, BINS> for K {
    method!(forward_block_into, FORWARD, &[T; N] => &mut [Complex<T>; BINS]);
    method!(inverse_block_into, BACKWARD, &[Complex<T>; BINS] => &mut [T; N]);
    method!(forward_block_packed, FORWARD, in_place &mut [T; N]);
    method!(inverse_block_packed, BACKWARD, in_place &mut [T; N]);
}
