//! A kernel's lengths as constants.

use crate::compiled::OneLength;

/// The lengths of a kernel as constants, so that you write the length only once, in the macro. A kernel with `sizes` has none.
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
    /// The number of elements in the signal's array. It is `n`, `n × batch`, or the product of `shape`, and for the MDCT twice that.
    /// If the kernel has the option `samples`, its value replaces `n` in this count.
    const LEN: usize;

    /// The number of elements in the spectrum's array.
    const BINS: usize;

    /// How many complex numbers of scratch to lend. With `scalar = [f32, f64]`, it is enough for either.
    const SCRATCH_LEN: usize;
}

impl<K: OneLength> FixedLength for K {
    const LEN: usize = K::LENS[0];
    const BINS: usize = K::LENS[1];
    const SCRATCH_LEN: usize = K::LENS[2];
}
