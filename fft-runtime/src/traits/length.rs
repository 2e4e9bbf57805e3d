//! A kernel's lengths as constants.

use crate::compiled::OneLength;

/// The lengths of a kernel without `sizes`, so that a program writes its length once.
///
/// ```
/// use kronfft::prelude::*;
///
/// #[kernel(n = 960, domain = real)]
/// struct Frame;
///
/// let (samples, mut bins) = ([1.0; Frame::LEN], [Complex::default(); Frame::BINS]);
/// let mut scratch = [Complex::default(); Frame::SCRATCH_LEN];
/// Frame.forward_into_with_scratch(&samples, &mut bins, &mut scratch)?;
/// assert_eq!((bins.len(), bins[0].re), (481, 960.0));
/// # Ok::<(), kronfft::Error>(())
/// ```
pub trait FixedLength: super::sealed::Lengths {
    /// The elements of the signal's array: `n`, `n × batch`, or the product of `shape`. For the MDCT, twice that.
    const LEN: usize;

    /// The elements of the spectrum's array.
    const BINS: usize;

    /// The complex numbers of scratch to lend, which are enough for each `scalar`.
    const SCRATCH_LEN: usize;
}

impl<K: OneLength> FixedLength for K {
    const LEN: usize = K::LENS[0];
    const BINS: usize = K::LENS[1];
    const SCRATCH_LEN: usize = K::LENS[2];
}
