//! Cosine and sine transforms, and the MDCT, of any length.

use super::Float;
use super::baked::Direction;
use super::memory::{with_scratch, zeros};
use super::plan::Implementation;
use super::sums::Sums;
use crate::error::check_len;
use crate::slices::{CosineKind, LappedKind};
use crate::traits::{sealed, slice_methods};
use crate::{Complex, DynDct, DynMdct, Error, scratch};
use alloc::vec::Vec;
use core::fmt;
use triomphe::Arc;

/// A cosine or sine transform of a length that is known only at run time. Its methods are those of [`DynDct`].
///
/// ```
/// use kronfft::{DctKind, Planner, prelude::*};
///
/// let mut samples = vec![1.0_f32; 60];
/// Planner::new().plan_dct(DctKind::Dct2, samples.len())?.try_forward(&mut samples)?;
/// assert_eq!(samples[0], 120.0);
/// # Ok::<(), kronfft::Error>(())
/// ```
#[derive(Clone)]
pub struct DctPlan<T>(pub(super) CosinePlan<T>);

/// An MDCT of a length that is known only at run time. Its methods are those of [`DynMdct`].
///
/// ```
/// use kronfft::{Planner, prelude::*};
///
/// let mut samples = vec![1.0_f32; 240];
/// Planner::new().plan_mdct(120)?.try_inverse_into(&[0.0; 120], &mut samples)?;
/// assert_eq!(samples[0], 0.0);
/// # Ok::<(), kronfft::Error>(())
/// ```
#[derive(Clone)]
pub struct MdctPlan<T>(pub(super) CosinePlan<T>);

#[derive(Clone)]
pub(super) struct CosinePlan<T> {
    /// The length of the signal, and then the number of its coefficients.
    lens: [usize; 2],
    scratch_len: usize,
    code: Implementation<Arc<Sums<T>>, T>,
}

impl<T: Float> CosinePlan<T> {
    pub fn new(lens: [usize; 2], code: Implementation<Arc<Sums<T>>, T>) -> Self {
        Self { lens, scratch_len: code.scratch_len(Sums::scratch_len), code }
    }

    fn max_scratch_len(&self) -> usize {
        scratch::lent_len::<T>(2 * self.scratch_len)
    }

    fn run(
        &self,
        direction: Direction,
        input: Option<&[T]>,
        output: &mut [T],
        lent: Option<&mut [Complex<T>]>,
    ) -> Result<(), Error> {
        let (from, to) = (self.lens[direction as usize], self.lens[1 - direction as usize]);
        check_len(from, input.unwrap_or(output).len())?;
        check_len(to, output.len())?;
        let output = output.as_mut_ptr();
        let input = input.map_or(output, |input| input.as_ptr().cast_mut());
        // SAFETY: the lengths were checked, the borrows keep the arrays apart, and a distinct input is only read.
        with_scratch(self.scratch_len, output, lent, move |work| unsafe {
            match &self.code {
                Implementation::Planned(sums) => sums.run(direction, input, output, work),
                Implementation::Baked(baked) => baked.run(direction, [input, output, work.cast()]),
            }
        })
    }
}

macro_rules! plan {
    ($name:ident, $kind:ident) => {
        impl<T: Float> $name<T> {
            /// Whether it runs a generated kernel that was registered with its planner.
            pub fn is_baked(&self) -> bool {
                matches!(self.0.code, Implementation::Baked(_))
            }

            /// Scratch to lend, of the length `max_scratch_len`.
            pub fn make_scratch(&self) -> Vec<Complex<T>> {
                zeros(self.0.max_scratch_len())
            }
        }

        impl<T: Float> sealed::Slices<T, $kind> for $name<T> {}

        impl<T> fmt::Debug for $name<T> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_struct(stringify!($name)).field("n", &self.0.lens[1]).finish_non_exhaustive()
            }
        }
    };
}

plan!(DctPlan, CosineKind);
plan!(MdctPlan, LappedKind);

impl<T: Float> DynDct<T> for DctPlan<T> {
    slice_methods!(try_forward, try_forward_with_scratch, (&self, data: &mut [T]), |scratch| {
        self.0.run(Direction::Forward, None, data, scratch)
    });
    slice_methods!(try_forward_into, try_forward_into_with_scratch, (&self, input: &[T], output: &mut [T]), |scratch| {
        self.0.run(Direction::Forward, Some(input), output, scratch)
    });
    slice_methods!(try_inverse, try_inverse_with_scratch, (&self, data: &mut [T]), |scratch| {
        self.0.run(Direction::Inverse, None, data, scratch)
    });
    slice_methods!(try_inverse_into, try_inverse_into_with_scratch, (&self, input: &[T], output: &mut [T]), |scratch| {
        self.0.run(Direction::Inverse, Some(input), output, scratch)
    });

    fn max_scratch_len(&self) -> usize {
        self.0.max_scratch_len()
    }

    fn lengths(&self) -> &[usize] {
        &self.0.lens[..1]
    }
}

impl<T: Float> DynMdct<T> for MdctPlan<T> {
    slice_methods!(try_forward_into, try_forward_into_with_scratch, (&self, input: &[T], output: &mut [T]), |scratch| {
        self.0.run(Direction::Forward, Some(input), output, scratch)
    });
    slice_methods!(try_inverse_into, try_inverse_into_with_scratch, (&self, input: &[T], output: &mut [T]), |scratch| {
        self.0.run(Direction::Inverse, Some(input), output, scratch)
    });

    fn max_scratch_len(&self) -> usize {
        self.0.max_scratch_len()
    }

    fn lengths(&self) -> &[usize] {
        &self.0.lens[..1]
    }
}
