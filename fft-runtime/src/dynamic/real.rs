//! Real transforms of any length.

use super::Float;
use super::baked::Direction;
use super::codelets::PartScales;
use super::even::Even;
use super::memory::{with_scratch, zeros};
use super::odd::Odd;
use super::plan::Implementation;
use crate::error::check_len;
use crate::slices::RealKind;
use crate::traits::{sealed, slice_methods};
use crate::{Complex, DynRealFft, Error, as_complex_mut, scratch};
use alloc::vec::Vec;
use core::fmt;
use triomphe::Arc;

/// A transform between n real samples and n/2 + 1 bins, for a length that is known only at run time.
///
/// It has the conventions of [`RealFft`](crate::RealFft), has the packed form through [`DynRealFft`], and uses memory as a [`Plan`](crate::Plan) does.
///
/// ```
/// use kronfft::{Complex, RealPlan};
///
/// let (samples, mut bins) = ([1.0, 2.0, 3.0, 4.0], [Complex::default(); 3]);
/// RealPlan::<f32>::new(4)?.try_forward_into(&samples, &mut bins)?;
/// assert_eq!(bins[1], Complex::new(-2.0, 2.0));
/// # Ok::<(), kronfft::Error>(())
/// ```
#[derive(Clone)]
pub struct RealPlan<T> {
    n: usize,
    /// The scale factors that the engine applies, for each direction.
    factors: [PartScales<T>; 2],
    pub(super) scratch_numbers: usize,
    code: Implementation<Arc<RealEngine<T>>, T>,
}

#[allow(clippy::large_enum_variant)] // It is shared, and a box would be one more step in each call.
pub(super) enum RealEngine<T> {
    Even(Even<T>),
    Odd(Odd<T>),
}

impl<T> Implementation<Arc<RealEngine<T>>, T> {
    fn runs_kernel(&self) -> bool {
        match self {
            Self::Planned(engine) => {
                matches!(**engine, RealEngine::Even(Even { complex: Implementation::Baked(_), .. }))
            }
            Self::Baked(_) => true,
        }
    }
}

impl<T: Float> RealPlan<T> {
    pub(super) fn with_code(n: usize, scales: [f64; 2], code: Implementation<Arc<RealEngine<T>>, T>) -> Self {
        let factors = if let Implementation::Planned(engine) = &code
            && let RealEngine::Even(_) = &**engine
        {
            Even::factors(scales)
        } else {
            scales.map(PartScales::scaling)
        };
        let scratch_numbers = code.scratch_len(|engine| match engine {
            RealEngine::Even(even) => even.scratch_len(),
            RealEngine::Odd(odd) => odd.scratch_len(),
        });
        Self { n, factors, scratch_numbers, code }
    }

    /// The number of samples, n.
    pub fn samples(&self) -> usize {
        self.n
    }

    /// The number of bins, n/2 + 1.
    pub fn bins(&self) -> usize {
        self.n / 2 + 1
    }

    /// Whether it runs a generated kernel that was registered with its planner: a real one, or a complex one of length n/2.
    pub fn is_baked(&self) -> bool {
        self.code.runs_kernel()
    }

    /// Scratch to lend, of the length [`scratch_len`](Self::scratch_len).
    pub fn make_scratch(&self) -> Vec<Complex<T>> {
        zeros(self.scratch_len())
    }

    /// The length of the slice to lend.
    pub fn scratch_len(&self) -> usize {
        scratch::lent_len::<T>(2 * self.scratch_numbers)
    }

    /// Writes the bins 0 to n/2. The imaginary parts of bin 0 and of the Nyquist bin are exact zeros.
    ///
    /// # Errors
    /// If a slice has the wrong length, or there is no memory for scratch.
    pub fn try_forward_into(&self, input: &[T], output: &mut [Complex<T>]) -> Result<(), Error> {
        self.run(Direction::Forward, (input as *const [T]).cast_mut(), output, None)
    }

    /// Writes the signal that has these bins, ignoring the imaginary parts of bin 0 and of the Nyquist bin.
    ///
    /// # Errors
    /// As for [`try_forward_into`](Self::try_forward_into).
    pub fn try_inverse_into(&self, input: &[Complex<T>], output: &mut [T]) -> Result<(), Error> {
        self.run(Direction::Inverse, output, (input as *const [Complex<T>]).cast_mut(), None)
    }

    /// [`try_forward_into`](Self::try_forward_into) with lent scratch. Never allocates.
    ///
    /// # Errors
    /// If a slice has the wrong length, or the scratch is too short.
    pub fn try_forward_into_with_scratch(
        &self,
        input: &[T],
        output: &mut [Complex<T>],
        scratch: &mut [Complex<T>],
    ) -> Result<(), Error> {
        self.run(Direction::Forward, (input as *const [T]).cast_mut(), output, Some(scratch))
    }

    /// [`try_inverse_into`](Self::try_inverse_into) with lent scratch. Never allocates.
    ///
    /// # Errors
    /// As for [`try_forward_into_with_scratch`](Self::try_forward_into_with_scratch).
    pub fn try_inverse_into_with_scratch(
        &self,
        input: &[Complex<T>],
        output: &mut [T],
        scratch: &mut [Complex<T>],
    ) -> Result<(), Error> {
        self.run(Direction::Inverse, output, (input as *const [Complex<T>]).cast_mut(), Some(scratch))
    }

    /// The slices are those of the methods above, and only the output among them is written.
    fn run(
        &self,
        direction: Direction,
        samples: *mut [T],
        bins: *mut [Complex<T>],
        lent: Option<&mut [Complex<T>]>,
    ) -> Result<(), Error> {
        check_len(self.n, samples.len())?;
        check_len(self.bins(), bins.len())?;
        // SAFETY: the lengths were checked, and the callers' borrows keep the arrays apart.
        unsafe { self.transform(direction, samples.cast(), bins.cast(), lent) }
    }

    fn run_packed(&self, direction: Direction, data: &mut [T], lent: Option<&mut [Complex<T>]>) -> Result<(), Error> {
        check_len(self.n, data.len())?;
        if self.n % 2 == 1 {
            return Err(Error::NoPackedForm { actual: self.n });
        }
        let data = data.as_mut_ptr();
        // SAFETY: the length was checked, and is even.
        unsafe { self.transform(direction, data, data.cast(), lent) }
    }

    /// # Safety
    /// The arrays have the plan's lengths and are apart, or are the same for the packed form.
    #[inline(never)]
    unsafe fn transform(
        &self,
        direction: Direction,
        samples: *mut T,
        bins: *mut Complex<T>,
        lent: Option<&mut [Complex<T>]>,
    ) -> Result<(), Error> {
        let output = if direction == Direction::Forward { bins.cast() } else { samples };
        // SAFETY: the caller's promise.
        with_scratch(self.scratch_numbers, output, lent, move |work| unsafe {
            self.transform_in(work, direction, samples, bins)
        })
    }

    /// # Safety
    /// As for `transform`, and `work` is valid for `scratch_numbers`.
    #[inline(always)]
    pub(super) unsafe fn transform_in(
        &self,
        work: *mut Complex<T>,
        direction: Direction,
        samples: *mut T,
        bins: *mut Complex<T>,
    ) {
        let (is_forward, factor) = (direction == Direction::Forward, &self.factors[direction as usize]);
        let (input, output) = if is_forward { (samples, bins.cast()) } else { (bins.cast(), samples) };
        // SAFETY: the caller's promise.
        unsafe {
            match &self.code {
                Implementation::Planned(engine) => match &**engine {
                    RealEngine::Even(even) if is_forward => even.forward(samples, bins, work, factor),
                    RealEngine::Even(even) => even.inverse(samples, bins, work, factor),
                    RealEngine::Odd(odd) if is_forward => odd.forward(samples, bins, work, factor),
                    RealEngine::Odd(odd) => odd.inverse(samples, bins, work, factor),
                },
                Implementation::Baked(baked) => baked.run(direction, [input, output, work.cast()]),
            }
        }
    }
}

impl<T: Float> sealed::Slices<T, RealKind> for RealPlan<T> {}

impl<T: Float> DynRealFft<T> for RealPlan<T> {
    slice_methods!(try_forward_into, try_forward_into_with_scratch, (&self, input: &[T], output: &mut [Complex<T>]), |scratch| {
        self.run(Direction::Forward, (input as *const [T]).cast_mut(), output, scratch)
    });
    slice_methods!(try_inverse_into, try_inverse_into_with_scratch, (&self, input: &[Complex<T>], output: &mut [T]), |scratch| {
        self.run(Direction::Inverse, output, (input as *const [Complex<T>]).cast_mut(), scratch)
    });
    slice_methods!(try_inverse_packed, try_inverse_packed_with_scratch, (&self, data: &mut [T]), |scratch| {
        self.run_packed(Direction::Inverse, data, scratch)
    });

    fn try_forward_packed<'a>(&self, data: &'a mut [T]) -> Result<&'a mut [Complex<T>], Error> {
        self.run_packed(Direction::Forward, data, None).and_then(|()| as_complex_mut(data))
    }

    fn try_forward_packed_with_scratch<'a>(
        &self,
        data: &'a mut [T],
        scratch: &mut [Complex<T>],
    ) -> Result<&'a mut [Complex<T>], Error> {
        self.run_packed(Direction::Forward, data, Some(scratch)).and_then(|()| as_complex_mut(data))
    }

    fn max_scratch_len(&self) -> usize {
        self.scratch_len()
    }

    fn lengths(&self) -> &[usize] {
        core::slice::from_ref(&self.n)
    }
}

impl<T> fmt::Debug for RealPlan<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RealPlan").field("n", &self.n).field("baked", &self.code.runs_kernel()).finish_non_exhaustive()
    }
}
