//! Real transforms of any length.

use super::baked::Direction;
use super::codelets::{Factor, Scalar, Weights, narrow, widen};
use super::engine::Engine;
use super::memory::with_scratch;
use super::plan::Code;
use super::roots::Roots;
use super::{Float, Planner};
use crate::error::check_len;
use crate::{Complex, Error, scratch};
use core::fmt;
use triomphe::Arc;

/// A transform between n real samples and n/2 + 1 bins, for a length that is known only at run time.
///
/// It has the conventions of [`RealFft`](crate::RealFft), and uses memory as a [`Plan`](crate::Plan) does.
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
pub struct RealPlan<T: Float> {
    pub(super) n: usize,
    pub(super) scales: [f64; 2],
    pub(super) code: Code<Arc<RealEngine<T>>, T>,
}

/// An even length is a complex transform of the sample pairs, untangled. An odd one is a whole complex transform.
pub(super) struct RealEngine<T: 'static> {
    complex: Arc<Engine<T>>,
    /// The length of `complex`.
    len: usize,
    weights: Option<Weights<T>>,
}

impl<T: Scalar> RealEngine<T> {
    pub(super) fn new(n: usize, plan: impl FnOnce(usize) -> Result<Arc<Engine<T>>, Error>) -> Result<Self, Error> {
        if n % 2 == 1 {
            return Ok(Self { complex: plan(n)?, len: n, weights: None });
        }
        let (weights, complex, roots) = (Weights::reserve(n / 4)?, plan(n / 2)?, Roots::new(n));
        Ok(Self {
            complex,
            len: n / 2,
            weights: Some(weights.fill(|k| (1.0 - Complex::<f64>::I * roots.get(k + 1)) / 2.0)),
        })
    }

    fn scratch_len(&self) -> usize {
        self.len.next_multiple_of(8) + self.complex.scratch_len()
    }

    /// # Safety
    /// The arrays are valid for n samples, n/2 + 1 bins and `scratch_len` numbers, and apart.
    unsafe fn forward(&self, samples: *mut T, bins: *mut Complex<T>, work: *mut Complex<T>, scale: f64) {
        let (len, one, scale) = (self.len, &Factor::scaling(1.0), &Factor::scaling(scale));
        // SAFETY: the caller's promise.
        unsafe {
            let scratch = work.add(len.next_multiple_of(8));
            let Some(weights) = &self.weights else {
                (0..len).for_each(|at| work.add(at).write(Complex::new(*samples.add(at), T::default())));
                self.complex.run([work, work, scratch], [one, scale]);
                (*work).im = T::default();
                return work.copy_to_nonoverlapping(bins, len / 2 + 1);
            };
            self.complex.run([samples.cast(), work, scratch], [one, scale]);
            weights.untangle(work, one, bins, len);
            let Complex { re, im } = widen(*work);
            bins.write(narrow((re + im).into()));
            bins.add(len).write(narrow((re - im).into()));
        }
    }

    /// The conjugate of the forward steps, in the other order.
    ///
    /// # Safety
    /// As for `forward`.
    unsafe fn inverse(&self, samples: *mut T, bins: *mut Complex<T>, work: *mut Complex<T>, scale: f64) {
        let (len, one, conjugate) = (self.len, &Factor::scaling(1.0), &Factor::conjugating(1.0));
        // SAFETY: the caller's promise.
        unsafe {
            let (scratch, first) = (work.add(len.next_multiple_of(8)), widen(*bins).re);
            let Some(weights) = &self.weights else {
                work.write(narrow(first.into()));
                (1..len).for_each(|k| {
                    work.add(k).write(if 2 * k < len { conjugate.apply(*bins.add(k)) } else { *bins.add(len - k) })
                });
                self.complex.run([work, work, scratch], [one, &Factor::scaling(scale)]);
                return (0..len).for_each(|at| samples.add(at).write((*work.add(at)).re));
            };
            let nyquist = widen(*bins.add(len)).re;
            weights.untangle(bins, conjugate, work, len);
            work.write(narrow(Complex::new(first + nyquist, nyquist - first) / 2.0));
            self.complex.run([work, samples.cast(), scratch], [one, &Factor::conjugating(2.0 * scale)]);
        }
    }
}

impl<T: Float> RealPlan<T> {
    /// Plans a transform with [`Norm::Backward`](crate::Norm::Backward). A [`Planner`] offers the others.
    ///
    /// # Errors
    /// As for [`Plan::new`](crate::Plan::new).
    pub fn new(n: usize) -> Result<Self, Error> {
        Planner::new().plan_real(n)
    }

    /// The number of samples, n.
    pub fn samples(&self) -> usize {
        self.n
    }

    /// The number of bins, n/2 + 1.
    pub fn bins(&self) -> usize {
        self.n / 2 + 1
    }

    /// Whether it runs a generated kernel that was registered with its planner.
    pub fn is_baked(&self) -> bool {
        matches!(self.code, Code::Baked(_))
    }

    /// The length of the slice to lend.
    pub fn scratch_len(&self) -> usize {
        scratch::lent_len::<T>(2 * self.scratch_numbers())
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
    /// If a slice has the wrong length, or the scratch is shorter than [`scratch_len`](Self::scratch_len).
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

    fn scratch_numbers(&self) -> usize {
        match &self.code {
            Code::Planned(engine) => engine.scratch_len(),
            Code::Baked(baked) => baked.scratch_len,
        }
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
        let (samples, bins, scale) = (samples.cast::<T>(), bins.cast::<Complex<T>>(), self.scales[direction as usize]);
        // SAFETY: the lengths were checked, and the callers' borrows keep the arrays apart.
        with_scratch(self.scratch_numbers(), lent, |scratch| unsafe {
            match (&self.code, direction) {
                (Code::Planned(engine), Direction::Forward) => engine.forward(samples, bins, scratch, scale),
                (Code::Planned(engine), Direction::Inverse) => engine.inverse(samples, bins, scratch, scale),
                (Code::Baked(baked), Direction::Forward) => {
                    baked.run(Direction::Forward, scale, [samples, bins.cast(), scratch.cast()], 2 * self.bins())
                }
                (Code::Baked(baked), Direction::Inverse) => {
                    baked.run(Direction::Inverse, scale, [bins.cast(), samples, scratch.cast()], self.n)
                }
            }
        })
    }
}

impl<T: Float> fmt::Debug for RealPlan<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RealPlan").field("n", &self.n).field("baked", &self.is_baked()).finish_non_exhaustive()
    }
}
