//! Transforms of slices whose length is checked at run time.

use super::sealed;
use crate::compiled::{BACKWARD, ByLength, FORWARD};
use crate::{Complex, Error, scratch};

/// A complex transform of a slice, usable as `dyn DynFft<T>`.
///
/// A slice of the wrong length is an error that names both lengths, and is left alone. A kernel declared with `sizes`
/// takes each of its lengths.
///
/// ```
/// use kronfft::prelude::*;
///
/// static KERNELS: [&dyn DynFft<f32>; 2] = [&fft!(n = 6), &fft!(n = 8)];
/// let mut data = vec![Complex::new(1.0, 0.0); 8];
/// let error = KERNELS[0].try_forward(&mut data).unwrap_err();
/// assert_eq!(error.to_string(), "the transform takes 6 elements, but the slice has 8");
/// KERNELS[1].try_forward(&mut data)?;
/// assert_eq!(data[0].re, 8.0);
/// # Ok::<(), kronfft::Error>(())
/// ```
pub trait DynFft<T>: sealed::Slices<T> {
    /// Replaces a signal with its spectrum.
    fn try_forward(&self, data: &mut [Complex<T>]) -> Result<(), Error>;

    /// Replaces a spectrum with its signal.
    fn try_inverse(&self, data: &mut [Complex<T>]) -> Result<(), Error>;

    /// [`try_forward`](Self::try_forward) with lent scratch. Never allocates.
    fn try_forward_with_scratch(&self, data: &mut [Complex<T>], scratch: &mut [Complex<T>]) -> Result<(), Error>;

    /// [`try_inverse`](Self::try_inverse) with lent scratch. Never allocates.
    fn try_inverse_with_scratch(&self, data: &mut [Complex<T>], scratch: &mut [Complex<T>]) -> Result<(), Error>;

    /// The length of a slice of scratch that is enough for each of the [`lengths`](Self::lengths).
    fn max_scratch_len(&self) -> usize;

    /// The lengths of the slices that this transform takes.
    fn lengths(&self) -> &[usize];
}

#[inline]
fn run<K: ByLength, const INVERSE: bool>(
    data: &mut [Complex<K::Scalar>],
    scratch: Option<&mut [Complex<K::Scalar>]>,
) -> Result<(), Error> {
    let actual = data.len();
    K::run_by_length::<INVERSE>(data, scratch).unwrap_or(Err(match K::LENGTHS {
        &[expected] => Error::WrongLength { expected, actual },
        listed => Error::UnlistedLength { listed, actual },
    }))
}

impl<K: ByLength> DynFft<K::Scalar> for K {
    fn try_forward(&self, data: &mut [Complex<K::Scalar>]) -> Result<(), Error> {
        run::<K, FORWARD>(data, None)
    }

    fn try_inverse(&self, data: &mut [Complex<K::Scalar>]) -> Result<(), Error> {
        run::<K, BACKWARD>(data, None)
    }

    fn try_forward_with_scratch(
        &self,
        data: &mut [Complex<K::Scalar>],
        scratch: &mut [Complex<K::Scalar>],
    ) -> Result<(), Error> {
        run::<K, FORWARD>(data, Some(scratch))
    }

    fn try_inverse_with_scratch(
        &self,
        data: &mut [Complex<K::Scalar>],
        scratch: &mut [Complex<K::Scalar>],
    ) -> Result<(), Error> {
        run::<K, BACKWARD>(data, Some(scratch))
    }

    fn max_scratch_len(&self) -> usize {
        scratch::lent_len::<K::Scalar>(K::MOST_SCRATCH)
    }

    fn lengths(&self) -> &[usize] {
        K::LENGTHS
    }
}
