//! The contract between generated code and the safe traits.
//!
//! Users can name all of this, hidden or not. So each trait is `unsafe` to implement, and each function is either sound
//! for any arguments or `unsafe` to call.

use crate::error::check_len;
use crate::{Complex, Error, Info, scratch};
use core::fmt::Debug;

/// A type that the macros have made into a kernel.
///
/// # Safety
/// The code was generated for the target and the runtime that it is built with.
pub unsafe trait Kernel: Debug + Send + Sync {}

/// The signature of [`Fft`](crate::Fft): `input` and `output` are `N` complex numbers.
pub struct Interleaved<const N: usize>;

/// The signature of [`RealFft`](crate::RealFft): `N` reals to `BINS` complex numbers and back, or `N` reals in place.
pub struct Real<const N: usize, const BINS: usize>;

/// The signature of [`SplitFft`](crate::SplitFft): `input` is `N` real parts and `output` `N` imaginary ones.
pub struct Split<const N: usize>;

/// The values of the parameter `INVERSE`.
pub const FORWARD: bool = false;
pub const BACKWARD: bool = true;

/// The values of the parameter `IN_PLACE`.
pub const APART: bool = false;
pub const OVERWRITING: bool = true;

/// One generated transform.
///
/// # Safety
/// `run` stays within the arrays that `Signature` describes and `SCRATCH` values of scratch, reads no scratch that it
/// has not written, does not write its input unless `IN_PLACE`, and uses only instructions that this CPU has.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no kernel for this array",
    note = "the array's length and element type must be those of the options `n` or `sizes`, and `scalar`",
    note = "with `domain = real` the methods are `forward_into` and `forward_packed`, and their inverses",
    note = "with `layout = split` they are `forward_split` and `inverse_split`"
)]
pub unsafe trait Compiled<T, Signature>: Kernel {
    /// The scalars of scratch that the most demanding variant uses.
    const SCRATCH: usize;

    /// Transforms `input` to `output`, with the `lent` scratch if there is one.
    ///
    /// # Safety
    /// The pointers are valid as `Signature` describes and `lent` for `SCRATCH` values. They do not overlap, except that
    /// `input` and `output` are equal when they are of one array that is transformed `IN_PLACE`.
    unsafe fn run<const INVERSE: bool, const IN_PLACE: bool>(input: *mut T, output: *mut T, lent: Option<*mut T>);

    /// Describes the variant that `run` chooses on this CPU.
    fn describe() -> Info;

    /// The frequency bin that the forward transform leaves at `position`.
    fn bin(position: usize) -> usize {
        position
    }
}

/// The block-floating-point form of a fixed-point transform.
///
/// # Safety
/// As for [`Compiled`].
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no block-floating-point kernel for this array",
    note = "that needs `scalar = q15` or `q31`"
)]
pub unsafe trait CompiledBlock<T, Signature>: Kernel {
    /// Like [`Compiled::run`], and returns the exponent.
    ///
    /// # Safety
    /// As for [`Compiled::run`].
    unsafe fn run_block<const INVERSE: bool, const IN_PLACE: bool>(input: *mut T, output: *mut T) -> u32;
}

/// Chooses among the lengths of a complex kernel at run time.
///
/// # Safety
/// Only generated code implements this, which seals [`DynFft`](crate::DynFft).
pub unsafe trait ByLength: Kernel {
    /// The type of a real or imaginary part.
    type Scalar;

    /// The lengths, as they were listed.
    const LENGTHS: &'static [usize];

    /// The largest [`Compiled::SCRATCH`] among the lengths.
    const MOST_SCRATCH: usize;

    /// Calls [`run_slice`] for the length of `data`, or returns `None` if that is not listed.
    fn run_by_length<const INVERSE: bool>(
        data: &mut [Complex<Self::Scalar>],
        scratch: Option<&mut [Complex<Self::Scalar>]>,
    ) -> Option<Result<(), Error>>;
}

/// Transforms a slice of length `N` in place.
#[inline]
pub fn run_slice<K: Compiled<T, Interleaved<N>>, T, const N: usize, const INVERSE: bool>(
    data: &mut [Complex<T>],
    scratch: Option<&mut [Complex<T>]>,
) -> Result<(), Error> {
    check_len(N, data.len())?;
    let lent = scratch.map(|scratch| scratch::borrow(scratch, K::SCRATCH)).transpose()?;
    let data = data.as_mut_ptr().cast();
    // SAFETY: both lengths were checked, and two exclusive borrows do not overlap.
    unsafe { K::run::<INVERSE, OVERWRITING>(data, data, lent) };
    Ok(())
}
