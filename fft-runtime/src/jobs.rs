//! The contract between generated code and the safe traits, for an analysis or a convolution.

use crate::compiled::Kernel;
use crate::error::check_len;
use crate::{Complex, Error, Info, scratch};

/// The kind of an [`Analyze`](crate::Analyze), which reads samples and writes bins.
pub struct AnalysisKind;

/// The kind of a [`Convolve`](crate::Convolve), which reads a response and changes the data.
pub struct ConvolutionKind;

/// A call that reads `READ` values of `A`, and writes `WRITTEN` of `B`.
///
/// # Safety
/// `run` stays within those arrays and `scratch_here` values of scratch, and reads no scratch that it has not written.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no analysis or convolution for these arrays",
    note = "`convolve` needs `convolve = true`, and `analyze` needs one of the options `input`, `offset`, `samples`, `window`, `bins` and `output`"
)]
pub unsafe trait Job<T, A, B, Kind, const READ: usize, const WRITTEN: usize>: Kernel {
    /// The scalars of scratch that the most demanding variant uses.
    const SCRATCH: usize;

    /// The scalars of scratch that the variant for this CPU uses.
    fn scratch_here() -> usize;

    /// Describes the variant that runs on this CPU.
    fn describe() -> Info;

    /// A convolution may `CONJUGATE` its response.
    ///
    /// # Safety
    /// `lent` is valid for `scratch_here` values, and disjoint from the arrays.
    unsafe fn run<const CONJUGATE: bool>(read: &[A; READ], written: &mut [B; WRITTEN], lent: Option<*mut T>);
}

/// The scratch of a call, if the caller lends it.
pub type Lent<'a, T> = Option<&'a mut [Complex<T>]>;

/// A job's table of lengths.
///
/// # Safety
/// Only generated code implements this, which seals the traits for slices.
pub unsafe trait JobByLength<T, A, B, Kind>: Kernel {
    /// The lengths of the signals, in the order that the user listed them.
    const LENGTHS: &'static [usize];

    /// The largest [`Job::SCRATCH`] among the lengths.
    const MOST_SCRATCH: usize;

    /// Calls [`run_job`] for signals of length `len`, or returns `None` if that is not listed.
    fn run_by_length<const CONJUGATE: bool>(
        len: usize,
        read: &[A],
        written: &mut [B],
        scratch: Lent<T>,
    ) -> Option<Result<(), Error>>;
}

/// Checks the slices, and runs a job.
#[inline]
pub fn run_job<
    K: Job<T, A, B, Kind, READ, WRITTEN>,
    T,
    A,
    B,
    Kind,
    const READ: usize,
    const WRITTEN: usize,
    const CONJUGATE: bool,
>(
    read: &[A],
    written: &mut [B],
    scratch: Lent<T>,
) -> Result<(), Error> {
    check_len(READ, read.len())?;
    check_len(WRITTEN, written.len())?;
    let lent = scratch.map(|lent| scratch::borrow(lent, K::scratch_here())).transpose()?;
    // SAFETY: all three lengths were checked, and the borrows keep the slices disjoint.
    unsafe { K::run::<CONJUGATE>(&*read.as_ptr().cast(), &mut *written.as_mut_ptr().cast(), lent) };
    Ok(())
}

/// `actual` is the length of the signal.
#[inline]
pub(crate) fn by_length<K: JobByLength<T, A, B, Kind>, T, A, B, Kind, const CONJUGATE: bool>(
    actual: usize,
    read: &[A],
    written: &mut [B],
    scratch: Lent<T>,
) -> Result<(), Error> {
    K::run_by_length::<CONJUGATE>(actual, read, written, scratch).unwrap_or(Err(Error::unlisted(K::LENGTHS, actual)))
}
