//! Complex transforms of any length.

use super::Float;
use super::baked::Direction;
use super::codelets::{PartScales, Whole};
use super::engine::Engine;
use super::memory::{with_scratch, zeros};
use super::rescaled::Rescaled;
use super::roots::square_root;
use crate::error::{check_frames, check_len};
use crate::slices::ComplexKind;
use crate::traits::{sealed, slice_methods};
use crate::{Complex, DynFft, Error, scratch};
use alloc::vec::Vec;
use core::fmt;
use triomphe::Arc;

/// Which direction of a planned transform carries 1/n, as the option `norm` says for a generated one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Norm {
    /// The inverse, as in NumPy.
    #[default]
    Backward,
    /// Neither, as in FFTW and RustFFT.
    None,
    /// The forward transform.
    Forward,
    /// Each direction carries 1/√n.
    Ortho,
}

impl Norm {
    /// Returns the scale factors of the forward and the inverse transform.
    pub(super) fn scales(self, n: usize) -> [f64; 2] {
        match self {
            Self::Backward => [1.0, 1.0 / n as f64],
            Self::None => [1.0; 2],
            Self::Forward => [1.0 / n as f64, 1.0],
            Self::Ortho => [1.0 / square_root(n); 2],
        }
    }
}

/// A complex transform of a length that is known only at run time. Clones share their tables.
///
/// It has the conventions of a generated kernel, and transforms in place through [`DynFft`]. Scratch of up to 32 KiB is
/// on the stack. More is in a buffer for each thread, or without `std` is allocated by the call, unless it is lent.
///
/// ```
/// use kronfft::{Plan, prelude::*};
///
/// let mut data = vec![Complex::new(1.0, 0.0); 1009];
/// let plan = Plan::<f64>::new(data.len())?;
/// plan.try_forward(&mut data)?;
/// assert_eq!(data[0].re.round(), 1009.0);
/// # Ok::<(), kronfft::Error>(())
/// ```
#[derive(Clone)]
pub struct Plan<T> {
    n: usize,
    /// Each direction has scale factors for its input and for its output. Those of the inverse also conjugate, because
    /// the inverse is the conjugate of the forward transform of the conjugate.
    factors: [[PartScales<T>; 2]; 2],
    pub(super) scratch_len: usize,
    /// If the engine is a single codelet, this is a copy of its pointer. Such a call is so short that going through the
    /// `Arc` and the engine would slow it.
    whole: Option<Whole<T>>,
    code: Implementation<Arc<Engine<T>>, T>,
}

#[derive(Clone)]
pub enum Implementation<Planned, T> {
    Planned(Planned),
    Baked(Rescaled<T>),
}

impl<E, T: Float> Implementation<Arc<E>, T> {
    /// Counts the scratch in complex numbers.
    pub fn scratch_len(&self, of_engine: fn(&E) -> usize) -> usize {
        match self {
            Self::Planned(engine) => of_engine(engine),
            Self::Baked(baked) => baked.scratch_len(),
        }
    }
}

impl<T: Float> Plan<T> {
    /// The longest transform: 2²⁸, or less where the address space could not hold its tables and scratch.
    pub const MAX_LEN: usize = {
        let addressable = (isize::MAX as usize / size_of::<Complex<T>>() + 1) / 16;
        if addressable < 1 << 28 { addressable } else { 1 << 28 }
    };

    pub(super) fn with_code(n: usize, scales: [f64; 2], code: Implementation<Arc<Engine<T>>, T>) -> Self {
        let scratch_len = code.scratch_len(Engine::scratch_len);
        let factors = [[1.0, scales[0]].map(PartScales::scaling), [1.0, scales[1]].map(PartScales::conjugating)];
        let whole = if let Implementation::Planned(engine) = &code
            && let Engine::Whole(whole) = **engine
        {
            Some(whole)
        } else {
            None
        };
        Self { n, factors, scratch_len, whole, code }
    }

    /// Whether it runs a generated kernel that was registered with its planner.
    pub fn is_baked(&self) -> bool {
        matches!(self.code, Implementation::Baked(_))
    }

    /// Writes the spectrum of `input` to `output`.
    ///
    /// # Errors
    /// If a slice has the wrong length, or there is no memory for scratch.
    #[inline]
    pub fn try_forward_into(&self, input: &[Complex<T>], output: &mut [Complex<T>]) -> Result<(), Error> {
        self.run(Direction::Forward, Some(input), output, None)
    }

    /// Writes the signal of the spectrum `input` to `output`.
    ///
    /// # Errors
    /// As for [`try_forward_into`](Self::try_forward_into).
    #[inline]
    pub fn try_inverse_into(&self, input: &[Complex<T>], output: &mut [Complex<T>]) -> Result<(), Error> {
        self.run(Direction::Inverse, Some(input), output, None)
    }

    /// [`try_forward_into`](Self::try_forward_into) with lent scratch. Never allocates.
    ///
    /// # Errors
    /// If a slice has the wrong length, or the scratch is too short.
    pub fn try_forward_into_with_scratch(
        &self,
        input: &[Complex<T>],
        output: &mut [Complex<T>],
        scratch: &mut [Complex<T>],
    ) -> Result<(), Error> {
        self.run(Direction::Forward, Some(input), output, Some(scratch))
    }

    /// [`try_inverse_into`](Self::try_inverse_into) with lent scratch. Never allocates.
    ///
    /// # Errors
    /// As for [`try_forward_into_with_scratch`](Self::try_forward_into_with_scratch).
    pub fn try_inverse_into_with_scratch(
        &self,
        input: &[Complex<T>],
        output: &mut [Complex<T>],
        scratch: &mut [Complex<T>],
    ) -> Result<(), Error> {
        self.run(Direction::Inverse, Some(input), output, Some(scratch))
    }

    /// [`try_forward`](DynFft::try_forward) on each of any whole number of frames, which follow each other in `frames`.
    ///
    /// # Errors
    /// If the slice ends in part of a frame, or there is no memory for scratch.
    pub fn try_forward_many(&self, frames: &mut [Complex<T>]) -> Result<(), Error> {
        self.run_many(Direction::Forward, frames, None)
    }

    /// [`try_forward_many`](Self::try_forward_many) with lent scratch, as much as one frame takes. Never allocates.
    ///
    /// # Errors
    /// If the slice ends in part of a frame, or the scratch is too short.
    pub fn try_forward_many_with_scratch(
        &self,
        frames: &mut [Complex<T>],
        scratch: &mut [Complex<T>],
    ) -> Result<(), Error> {
        self.run_many(Direction::Forward, frames, Some(scratch))
    }

    /// [`try_inverse`](DynFft::try_inverse) on each of any whole number of frames, which follow each other in `frames`.
    ///
    /// # Errors
    /// If the slice ends in part of a frame, or there is no memory for scratch.
    pub fn try_inverse_many(&self, frames: &mut [Complex<T>]) -> Result<(), Error> {
        self.run_many(Direction::Inverse, frames, None)
    }

    /// [`try_inverse_many`](Self::try_inverse_many) with lent scratch, as much as one frame takes. Never allocates.
    ///
    /// # Errors
    /// If the slice ends in part of a frame, or the scratch is too short.
    pub fn try_inverse_many_with_scratch(
        &self,
        frames: &mut [Complex<T>],
        scratch: &mut [Complex<T>],
    ) -> Result<(), Error> {
        self.run_many(Direction::Inverse, frames, Some(scratch))
    }

    /// Scratch to lend, of the length [`DynFft::max_scratch_len`].
    pub fn make_scratch(&self) -> Vec<Complex<T>> {
        zeros(self.max_scratch_len())
    }

    fn run_many(
        &self,
        direction: Direction,
        frames: &mut [Complex<T>],
        lent: Option<&mut [Complex<T>]>,
    ) -> Result<(), Error> {
        check_frames(self.n, frames.len())?;
        with_scratch(self.scratch_len, frames.as_ptr().cast(), lent, |scratch| {
            for frame in frames.chunks_exact_mut(self.n).map(<[_]>::as_mut_ptr) {
                // SAFETY: a frame has the plan's length.
                unsafe { self.transform(direction, [frame, frame, scratch]) }
            }
        })
    }

    /// # Safety
    /// As for `Stockham::run`.
    #[inline]
    pub(super) unsafe fn transform(&self, direction: Direction, arrays: [*mut Complex<T>; 3]) {
        // SAFETY: the caller's promise.
        unsafe {
            match &self.code {
                Implementation::Planned(engine) => engine.run(arrays, self.factors[direction as usize].each_ref()),
                Implementation::Baked(baked) => baked.run(direction, arrays.map(<*mut _>::cast)),
            }
        }
    }

    #[inline]
    fn run(
        &self,
        direction: Direction,
        input: Option<&[Complex<T>]>,
        output: &mut [Complex<T>],
        lent: Option<&mut [Complex<T>]>,
    ) -> Result<(), Error> {
        check_len(self.n, input.map_or(self.n, <[_]>::len))?;
        check_len(self.n, output.len())?;
        let output = output.as_mut_ptr();
        let input = input.map_or(output, |input| input.as_ptr().cast_mut());
        let [before, after] = self.factors[direction as usize].each_ref().map(PartScales::pointer);
        match self.whole {
            // SAFETY: the lengths were checked, the borrows keep the arrays apart, and a distinct input is only read.
            Some(whole) => unsafe { whole(input.cast(), output.cast(), before, after) },
            // SAFETY: as above.
            None => return unsafe { self.run_passes(direction, input, output, lent) },
        }
        Ok(())
    }

    /// # Safety
    /// The arrays have the plan's length, and are equal or apart.
    #[inline(never)]
    unsafe fn run_passes(
        &self,
        direction: Direction,
        input: *mut Complex<T>,
        output: *mut Complex<T>,
        lent: Option<&mut [Complex<T>]>,
    ) -> Result<(), Error> {
        // SAFETY: the caller's promise.
        with_scratch(self.scratch_len, output.cast(), lent, move |scratch| unsafe {
            self.transform(direction, [input, output, scratch])
        })
    }
}

impl<T: Float> sealed::Slices<T, ComplexKind> for Plan<T> {}

impl<T: Float> DynFft<T> for Plan<T> {
    slice_methods!(try_forward_into, try_forward_into_with_scratch, (&self, input: &[Complex<T>], output: &mut [Complex<T>]), |scratch| {
        self.run(Direction::Forward, Some(input), output, scratch)
    });
    slice_methods!(try_inverse_into, try_inverse_into_with_scratch, (&self, input: &[Complex<T>], output: &mut [Complex<T>]), |scratch| {
        self.run(Direction::Inverse, Some(input), output, scratch)
    });

    fn try_forward(&self, data: &mut [Complex<T>]) -> Result<(), Error> {
        self.run(Direction::Forward, None, data, None)
    }

    fn try_inverse(&self, data: &mut [Complex<T>]) -> Result<(), Error> {
        self.run(Direction::Inverse, None, data, None)
    }

    fn try_forward_with_scratch(&self, data: &mut [Complex<T>], scratch: &mut [Complex<T>]) -> Result<(), Error> {
        self.run(Direction::Forward, None, data, Some(scratch))
    }

    fn try_inverse_with_scratch(&self, data: &mut [Complex<T>], scratch: &mut [Complex<T>]) -> Result<(), Error> {
        self.run(Direction::Inverse, None, data, Some(scratch))
    }

    fn max_scratch_len(&self) -> usize {
        scratch::lent_len::<T>(2 * self.scratch_len)
    }

    fn lengths(&self) -> &[usize] {
        core::slice::from_ref(&self.n)
    }
}

impl<T> fmt::Debug for Plan<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Plan")
            .field("n", &self.n)
            .field("baked", &matches!(self.code, Implementation::Baked(_)))
            .finish_non_exhaustive()
    }
}
