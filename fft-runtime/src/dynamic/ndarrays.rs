//! The calls of NumPy and SciPy on the arrays of the crate `ndarray`.

use super::baked::Direction;
use super::frames::{Frames, Slices};
use super::kept_plans::PlanKind;
use super::memory::with_room;
use super::{DctKind, Float, Planner};
use crate::{Complex, Error};
use alloc::vec::Vec;
use ndarray::{Array, ArrayRef, ArrayViewMut, Dimension};

/// With the feature `ndarray`, a planner transforms the arrays and views of ndarray 0.17.
///
/// The input may have any rank and any strides, and is never changed. The result is a new array of the same rank, in
/// row-major order. The planner keeps a plan for each shape and list of axes, until one of its settings changes.
impl<T: Float> Planner<T> {
    /// Returns the complex transform of `a` along these `axes`, as `fftn` of NumPy and SciPy does.
    ///
    /// ```
    /// use kronfft::{Complex, Planner};
    /// use ndarray::Array2;
    ///
    /// let (mut planner, image) = (Planner::new(), Array2::from_elem((24, 40), Complex::new(1.0_f32, 0.0)));
    /// let spectrum = planner.fftn(&image.t(), &[0, 1])?;
    /// assert_eq!((spectrum.dim(), spectrum[[0, 0]].re), ((40, 24), 960.0));
    /// assert_eq!(planner.ifftn(&spectrum, &[0, 1])?[[5, 7]].re.round(), 1.0);
    /// # Ok::<(), kronfft::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`plan_axes`](Self::plan_axes), and if there is no memory for the result.
    pub fn fftn<D: Dimension>(
        &mut self,
        a: &ArrayRef<Complex<T>, D>,
        axes: &[usize],
    ) -> Result<Array<Complex<T>, D>, Error> {
        apply(self.kept(PlanKind::Complex, a.shape(), axes)?, Direction::Forward, a, a.raw_dim())
    }

    /// Returns the inverse of [`fftn`](Self::fftn).
    ///
    /// # Errors
    /// As for [`fftn`](Self::fftn).
    pub fn ifftn<D: Dimension>(
        &mut self,
        a: &ArrayRef<Complex<T>, D>,
        axes: &[usize],
    ) -> Result<Array<Complex<T>, D>, Error> {
        apply(self.kept(PlanKind::Complex, a.shape(), axes)?, Direction::Inverse, a, a.raw_dim())
    }

    /// Returns the transform of the real array `a` along these `axes`. If the axis that is listed last has the length n, the result
    /// keeps its first n/2 + 1 bins.
    ///
    /// ```
    /// use kronfft::Planner;
    /// use ndarray::Array3;
    ///
    /// let (mut planner, picture) = (Planner::new(), Array3::from_elem((24, 41, 3), 1.0_f64));
    /// let spectrum = planner.rfftn(&picture, &[0, 1])?;
    /// assert_eq!(spectrum.dim(), (24, 21, 3));
    /// assert_eq!(planner.irfftn(&spectrum, &[0, 1], 41)?.dim(), (24, 41, 3));
    /// # Ok::<(), kronfft::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`fftn`](Self::fftn).
    pub fn rfftn<D: Dimension>(&mut self, a: &ArrayRef<T, D>, axes: &[usize]) -> Result<Array<Complex<T>, D>, Error> {
        let (plan, mut shape) = (self.kept(PlanKind::Real, a.shape(), axes)?, a.raw_dim());
        // Planning has checked the axes.
        let halved = axes[axes.len() - 1];
        shape[halved] = shape[halved] / 2 + 1;
        apply(plan, Direction::Forward, a, shape)
    }

    /// Returns the inverse of [`rfftn`](Self::rfftn). The result has the length `n` along the axis that is listed last.
    ///
    /// # Errors
    /// As for [`fftn`](Self::fftn), and if `a` does not have n/2 + 1 bins along that axis. NumPy would pad or crop the array instead.
    pub fn irfftn<D: Dimension>(
        &mut self,
        a: &ArrayRef<Complex<T>, D>,
        axes: &[usize],
        n: usize,
    ) -> Result<Array<T, D>, Error> {
        let mut shape = a.raw_dim();
        // Any other mistake, in the axes or an `n` of 0, is reported by planning.
        if let Some(&axis) = axes.last().filter(|&&axis| axis < a.ndim()) {
            if n > 0 && shape[axis] != n / 2 + 1 {
                return Err(Error::WrongBins { axis, n, actual: shape[axis] });
            }
            shape[axis] = n;
        }
        apply(self.kept(PlanKind::Real, shape.slice(), axes)?, Direction::Inverse, a, shape)
    }

    /// Returns the cosine or sine transform of `a` along these `axes`, as SciPy's `dctn` and `dstn` do.
    ///
    /// ```
    /// use kronfft::{DctKind, Norm, Planner};
    /// use ndarray::Array2;
    ///
    /// let mut planner = Planner::new().norm(Norm::Ortho);
    /// let coefficients = planner.dctn(DctKind::Dct2, &Array2::from_elem((8, 8), 1.0_f32), &[0, 1])?;
    /// assert_eq!(coefficients[[0, 0]].round(), 8.0);
    /// assert_eq!(planner.idctn(DctKind::Dct2, &coefficients, &[0, 1])?[[3, 4]].round(), 1.0);
    /// # Ok::<(), kronfft::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`plan_dct_axes`](Self::plan_dct_axes), and if there is no memory for the result.
    pub fn dctn<D: Dimension>(
        &mut self,
        kind: DctKind,
        a: &ArrayRef<T, D>,
        axes: &[usize],
    ) -> Result<Array<T, D>, Error> {
        apply(self.kept(PlanKind::Cosine(kind), a.shape(), axes)?, Direction::Forward, a, a.raw_dim())
    }

    /// Returns the inverse of [`dctn`](Self::dctn) with the same `kind`.
    ///
    /// # Errors
    /// As for [`dctn`](Self::dctn).
    pub fn idctn<D: Dimension>(
        &mut self,
        kind: DctKind,
        a: &ArrayRef<T, D>,
        axes: &[usize],
    ) -> Result<Array<T, D>, Error> {
        apply(self.kept(PlanKind::Cosine(kind), a.shape(), axes)?, Direction::Inverse, a, a.raw_dim())
    }

    /// Returns the plan that has been kept for this call, and makes it if there is none.
    // Inlining leaves only one arm of the match, so that a program links only the kinds of transform that it calls.
    #[inline(always)]
    fn kept(&mut self, plan_kind: PlanKind, shape: &[usize], axes: &[usize]) -> Result<&Frames<T>, Error> {
        if let Some(position) = self.kept_plans.position(plan_kind, shape, axes) {
            return Ok(self.kept_plans.at(position));
        }
        let frames = match plan_kind {
            PlanKind::Complex => self.plan_axes(shape, axes)?.0,
            PlanKind::Real => self.plan_real_axes(shape, axes)?.0,
            PlanKind::Cosine(kind) => self.plan_dct_axes(kind, shape, axes)?.0,
        };
        self.kept_plans.keep(plan_kind, shape, axes, frames)
    }
}

/// Transforms `a` into a new array of this `shape`. The elements of both are `T` or `Complex<T>`.
fn apply<T: Float, Input: Copy, Output, D: Dimension>(
    plan: &Frames<T>,
    direction: Direction,
    a: &ArrayRef<Input, D>,
    shape: D,
) -> Result<Array<Output, D>, Error> {
    let (len, mut output) = (shape.size(), with_room::<Output>(shape.size())?);
    let room = &mut output.spare_capacity_mut()[..len];
    // SAFETY: the slices are borrowed during each call, and a transform whose two sides have elements of one size has the same
    // shape on both, so it works in place. A call that succeeds has written all of its output.
    unsafe {
        if let Some(input) = a.as_slice() {
            plan.one(direction, Slices::apart(input, room), None)?;
        } else if size_of::<Input>() == size_of::<Output>() {
            copy_in_order(a, room.as_mut_ptr().cast());
            plan.one(direction, Slices::in_place(room), None)?;
        } else {
            let mut copy: Vec<Input> = with_room(a.len())?;
            copy_in_order(a, copy.as_mut_ptr());
            plan.one(direction, Slices::apart(&copy.spare_capacity_mut()[..a.len()], room), None)?;
        }
        output.set_len(len);
    }
    Ok(Array::from_shape_vec(shape, output).expect("the vector has the length of the shape"))
}

/// Writes the elements of `a` in row-major order.
///
/// # Safety
/// The `target` is valid for that many elements.
unsafe fn copy_in_order<E: Copy, D: Dimension>(a: &ArrayRef<E, D>, target: *mut E) {
    // SAFETY: the caller's promise. The view's elements need not be initialized.
    a.assign_to(unsafe { ArrayViewMut::from_shape_ptr(a.raw_dim(), target.cast::<core::mem::MaybeUninit<E>>()) });
}
