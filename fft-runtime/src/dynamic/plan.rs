//! Complex transforms of any length.

use super::baked::Direction;
use super::codelets::Factor;
use super::engine::Engine;
use super::memory::with_scratch;
use super::roots::square_root;
use super::{Baked, Float, Planner};
use crate::error::check_len;
use crate::traits::sealed;
use crate::{Complex, DynFft, Error, scratch};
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
    /// Forward and inverse.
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
pub struct Plan<T: Float> {
    n: usize,
    scales: [f64; 2],
    /// For each direction, before and after. The inverse is the conjugate of the transform of the conjugate.
    factors: [[Factor<T>; 2]; 2],
    code: Code<Arc<Engine<T>>, T>,
}

#[derive(Clone)]
pub(super) enum Code<Planned, T> {
    Planned(Planned),
    Baked(Baked<T>),
}

impl<T: Float> Plan<T> {
    /// The longest transform: 2²⁸, or less where the address space could not hold its tables and scratch.
    pub const MAX_LEN: usize = {
        let addressable = (isize::MAX as usize / size_of::<Complex<T>>() + 1) / 16;
        if addressable < 1 << 28 { addressable } else { 1 << 28 }
    };

    /// Plans a transform with [`Norm::Backward`]. A [`Planner`] offers the others.
    ///
    /// # Errors
    /// If `n` is 0 or past [`MAX_LEN`](Self::MAX_LEN), or there is no memory for the tables.
    pub fn new(n: usize) -> Result<Self, Error> {
        Planner::new().plan(n)
    }

    pub(super) fn with_code(n: usize, norm: Norm, code: Code<Arc<Engine<T>>, T>) -> Self {
        let scales = norm.scales(n);
        let factors = [[1.0, scales[0]].map(Factor::scaling), [1.0, scales[1]].map(Factor::conjugating)];
        Self { n, scales, factors, code }
    }

    /// Whether it runs a generated kernel that was registered with its planner.
    pub fn is_baked(&self) -> bool {
        matches!(self.code, Code::Baked(_))
    }

    /// Writes the spectrum of `input` to `output`.
    ///
    /// # Errors
    /// If a slice has the wrong length, or there is no memory for scratch.
    pub fn try_forward_into(&self, input: &[Complex<T>], output: &mut [Complex<T>]) -> Result<(), Error> {
        self.run(Direction::Forward, Some(input), output, None)
    }

    /// Writes the signal of the spectrum `input` to `output`.
    ///
    /// # Errors
    /// As for [`try_forward_into`](Self::try_forward_into).
    pub fn try_inverse_into(&self, input: &[Complex<T>], output: &mut [Complex<T>]) -> Result<(), Error> {
        self.run(Direction::Inverse, Some(input), output, None)
    }

    /// [`try_forward_into`](Self::try_forward_into) with lent scratch. Never allocates.
    ///
    /// # Errors
    /// If a slice has the wrong length, or the scratch is shorter than [`DynFft::max_scratch_len`].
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

    fn scratch_numbers(&self) -> usize {
        match &self.code {
            Code::Planned(engine) => engine.scratch_len(),
            Code::Baked(baked) => baked.scratch_len,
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
        let (output, scale) = (output.as_mut_ptr(), self.scales[direction as usize]);
        let input = input.map_or(output, |input| input.as_ptr().cast_mut());
        // SAFETY: the lengths were checked, the borrows keep the arrays apart, and a distinct input is only read.
        with_scratch(self.scratch_numbers(), lent, |scratch| unsafe {
            match &self.code {
                Code::Planned(engine) => {
                    engine.run([input, output, scratch], self.factors[direction as usize].each_ref())
                }
                Code::Baked(baked) => {
                    baked.run(direction, scale, [input, output, scratch].map(<*mut _>::cast), 2 * self.n)
                }
            }
        })
    }
}

impl<T: Float> sealed::Slices<T> for Plan<T> {}

impl<T: Float> DynFft<T> for Plan<T> {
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
        scratch::lent_len::<T>(2 * self.scratch_numbers())
    }

    fn lengths(&self) -> &[usize] {
        core::slice::from_ref(&self.n)
    }
}

impl<T: Float> fmt::Debug for Plan<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Plan").field("n", &self.n).field("baked", &self.is_baked()).finish_non_exhaustive()
    }
}
