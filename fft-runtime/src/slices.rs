//! Chooses among the lengths of a kernel at run time.

use crate::compiled::{APART, Compiled, Cosine, Interleaved, Kernel, Lapped, OVERWRITING, Real};
use crate::error::check_len;
use crate::{Complex, Error, scratch};
use core::marker::PhantomData;

/// The kind of a [`DynFft`](crate::DynFft).
pub struct ComplexKind;

/// The kind of a [`DynRealFft`](crate::DynRealFft).
pub struct RealKind;

/// The kind of a [`DynDct`](crate::DynDct).
pub struct CosineKind;

/// The kind of a [`DynMdct`](crate::DynMdct).
pub struct LappedKind;

/// A kernel's table of lengths.
///
/// # Safety
/// Only generated code implements this, which seals the traits for slices.
pub unsafe trait ByLength<T, Kind>: Kernel {
    /// The lengths of the signals, in the order that the user listed them.
    const LENGTHS: &'static [usize];

    /// The largest [`Compiled::SCRATCH`] among the lengths.
    const MOST_SCRATCH: usize;

    /// Runs the transform of signals of length `len`, or returns `None` if that is not listed.
    fn run_by_length<const INVERSE: bool, const IN_PLACE: bool>(len: usize, call: Call<T>)
    -> Option<Result<(), Error>>;
}

/// The borrowed slices of one call, as scalars.
pub struct Call<'a, T> {
    /// The input and the output, which are equal or disjoint. Only the output may be written.
    arrays: [*mut [T]; 2],
    scratch: Option<&'a mut [Complex<T>]>,
    borrows: PhantomData<&'a mut [T]>,
}

/// The element of a caller's slice, which is `T` or `Complex<T>`.
pub(crate) trait Element<T>: Sized {
    const SCALARS: usize;

    fn scalars(slice: *const [Self]) -> *mut [T] {
        core::ptr::slice_from_raw_parts_mut(slice.cast_mut().cast(), Self::SCALARS * slice.len())
    }
}

impl<T> Element<T> for T {
    const SCALARS: usize = 1;
}

impl<T> Element<T> for Complex<T> {
    const SCALARS: usize = 2;
}

type Lent<'a, T> = Option<&'a mut [Complex<T>]>;

impl<'a, T> Call<'a, T> {
    #[inline]
    pub(crate) fn apart<A: Element<T>, B: Element<T>>(
        input: &'a [A],
        output: &'a mut [B],
        scratch: Lent<'a, T>,
    ) -> Self {
        Self { arrays: [A::scalars(input), B::scalars(&raw mut *output)], scratch, borrows: PhantomData }
    }

    #[inline]
    pub(crate) fn in_place<A: Element<T>>(data: &'a mut [A], scratch: Lent<'a, T>) -> Self {
        Self { arrays: [A::scalars(&raw mut *data); 2], scratch, borrows: PhantomData }
    }

    /// `actual` is the length of the signal.
    #[inline]
    pub(crate) fn run<K: ByLength<T, Kind>, Kind, const INVERSE: bool, const IN_PLACE: bool>(
        self,
        actual: usize,
    ) -> Result<(), Error> {
        K::run_by_length::<INVERSE, IN_PLACE>(actual, self).unwrap_or(Err(Error::unlisted(K::LENGTHS, actual)))
    }

    /// `shapes` are the length of the signal and of the spectrum, each with the scalars of an element.
    ///
    /// # Safety
    /// They are those of the signature.
    #[inline]
    unsafe fn checked<K: Compiled<T, Signature>, Signature, const INVERSE: bool, const IN_PLACE: bool>(
        self,
        mut shapes: [(usize, usize); 2],
    ) -> Result<(), Error> {
        shapes.rotate_left(usize::from(INVERSE));
        for (array, (len, scalars)) in self.arrays.into_iter().zip(shapes) {
            check_len(len, array.len() / scalars)?;
        }
        let lent = self.scratch.map(|lent| scratch::borrow(lent, K::scratch_here())).transpose()?;
        // SAFETY: the lengths were checked, and the borrows keep distinct arrays disjoint.
        unsafe { K::run::<INVERSE, IN_PLACE>(self.arrays[0].cast(), self.arrays[1].cast(), lent) };
        Ok(())
    }

    /// Checks the slices, and runs a complex transform.
    #[inline]
    pub fn complex<K: Compiled<T, Interleaved<N>>, const N: usize, const INVERSE: bool, const IN_PLACE: bool>(
        self,
    ) -> Result<(), Error> {
        // SAFETY: both arrays are `N` complex numbers.
        unsafe { self.checked::<K, _, INVERSE, IN_PLACE>([(N, 2); 2]) }
    }

    /// Checks the slices, and runs a real transform.
    #[inline]
    pub fn real<
        K: Compiled<T, Real<N, BINS>>,
        const N: usize,
        const BINS: usize,
        const INVERSE: bool,
        const IN_PLACE: bool,
    >(
        self,
    ) -> Result<(), Error> {
        // SAFETY: the spectrum is `BINS` complex numbers, or packed into the signal's place.
        unsafe {
            self.checked::<K, _, INVERSE, IN_PLACE>([(N, 1), if IN_PLACE == OVERWRITING { (N, 1) } else { (BINS, 2) }])
        }
    }

    /// Checks the slices, and runs a cosine or sine transform.
    #[inline]
    pub fn cosine<K: Compiled<T, Cosine<N>>, const N: usize, const INVERSE: bool, const IN_PLACE: bool>(
        self,
    ) -> Result<(), Error> {
        // SAFETY: both arrays are `N` reals.
        unsafe { self.checked::<K, _, INVERSE, IN_PLACE>([(N, 1); 2]) }
    }

    /// Checks the slices, and runs an MDCT.
    #[inline]
    pub fn lapped<K: Compiled<T, Lapped<SAMPLES, N>>, const SAMPLES: usize, const N: usize, const INVERSE: bool>(
        self,
    ) -> Result<(), Error> {
        // SAFETY: these are the signature's lengths. They differ, so the arrays are not the same.
        unsafe { self.checked::<K, _, INVERSE, APART>([(SAMPLES, 1), (N, 1)]) }
    }

    /// Takes the place of `real` for a kernel that has no packed form.
    #[inline]
    pub fn unpacked<
        K: Compiled<T, Real<N, BINS>>,
        const N: usize,
        const BINS: usize,
        const INVERSE: bool,
        const IN_PLACE: bool,
    >(
        self,
    ) -> Result<(), Error> {
        if IN_PLACE { Err(Error::NoPackedForm { actual: N }) } else { self.real::<K, N, BINS, INVERSE, APART>() }
    }
}
