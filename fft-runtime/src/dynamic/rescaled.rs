//! A generated kernel that is made to give the scale of a plan, which need not be its own.
//!
//! The kernel multiplies by its own factor, and one more pass multiplies by a *correction*. The numbers between those two
//! steps must not overflow or underflow where the input and the result do not, and that decides the order of the steps.

use super::Float;
use super::baked::{Baked, BakedKind, Direction};
use super::engine::{Arrays, Engine, Method};
use super::step::Factors;
use super::transform::Transform;
use crate::Error;
use core::slice;

/// Data is *faint* if no part of it reaches this size.
const FAINT: f64 = 1e-9;

/// The largest *moderate* factor in f32 and in f64. Its reciprocal is the smallest.
///
/// Faint data can be multiplied by such a factor, and any other data divided by it, with enough of the float's range left
/// for the longest transform to make it n times larger or smaller.
const MODERATE: [f64; 2] = [1e18, 1e150];

/// How one direction of a kernel gets the plan's scale.
#[derive(Clone, Copy)]
enum Correction<T> {
    /// The kernel has that scale already.
    None,
    /// The kernel's factor is between 1 and the plan's, so its result is between the unscaled one and the final one.
    After(T),
    /// One step enlarges the data and the other reduces it. Faint data is enlarged first, and any other is reduced first.
    ByData { factor: T, enlarges: bool },
}

impl<T: Float> Correction<T> {
    /// From the kernel's `own` factor to the `wanted` one, if there is an order that is safe for all data.
    fn new(own: f64, wanted: f64) -> Option<Self> {
        let ratio = wanted / own;
        if (ratio - 1.0).abs() <= 2.0 * f64::EPSILON {
            Some(Self::None)
        } else if (wanted.abs().min(1.0)..=wanted.abs().max(1.0)).contains(&own.abs()) {
            Some(Self::After(T::nearest(ratio)))
        } else if is_moderate::<T>(own) && is_moderate::<T>(ratio) {
            Some(Self::ByData { factor: T::nearest(ratio), enlarges: ratio.abs() > 1.0 })
        } else {
            None
        }
    }
}

fn is_moderate<T: Float>(factor: f64) -> bool {
    let largest = MODERATE[usize::from(T::__IS_F64)];
    (1.0 / largest..=largest).contains(&factor.abs())
}

/// One direction of a kernel. A complex one takes the factor `after`.
pub struct Rescaled<T> {
    kernel: Baked<T>,
    direction: Direction,
    correction: Correction<T>,
}

impl<T: Float> Method<T> for Rescaled<T> {
    /// A kernel that cannot work in place may need room for a corrected copy of its input.
    fn scratch_len(&self) -> usize {
        let needs_copy = matches!(self.correction, Correction::ByData { .. }) && !self.kernel.works_in_place();
        self.kernel.scratch_len + if needs_copy { self.kernel.n + 1 } else { 0 }
    }

    fn runs_kernel(&self) -> bool {
        true
    }

    unsafe fn run(&self, [input, output, scratch]: Arrays<T>, [_, after]: Factors<T>, _: usize) {
        let arrays = [input.cast(), output.cast(), scratch.cast()];
        // SAFETY: the caller's promise.
        unsafe {
            match self.correction {
                Correction::None => self.kernel.run(self.direction, arrays),
                Correction::ByData { factor, enlarges } if enlarges == self.is_faint(arrays) => {
                    self.correct_then_transform(factor, arrays)
                }
                Correction::After(factor) | Correction::ByData { factor, .. } => {
                    self.transform_then_correct(factor, arrays)
                }
            }
            if after.changes_data {
                slice::from_raw_parts_mut(output, self.kernel.n).iter_mut().for_each(|z| *z = after.apply(*z));
            }
        }
    }
}

impl<T: Float> Rescaled<T> {
    /// Returns the two directions of `kernel` with these `scales`, unless there is no kernel or they are too far from its own.
    pub fn transforms(kernel: Option<Baked<T>>, scales: [f64; 2]) -> Result<Option<[Transform<T>; 2]>, Error> {
        let corrected = |direction: Direction| {
            let correction = Correction::new(kernel?.scales[direction as usize], scales[direction as usize])?;
            Some(Self { kernel: kernel?, direction, correction })
        };
        let [Some(forward), Some(inverse)] = [Direction::Forward, Direction::Inverse].map(corrected) else {
            return Ok(None);
        };
        let transform = |method: Self| {
            let scalars = method.kernel.scalars(method.direction, false);
            Engine::new(method).map(|engine| Transform::new(engine, scalars))
        };
        Ok(Some([transform(forward)?, transform(inverse)?]))
    }

    /// Whether the input is faint. The search nearly always ends among the first few numbers.
    ///
    /// # Safety
    /// As for `Method::run`, here and in the other methods.
    unsafe fn is_faint(&self, [input, output, _]: [*mut T; 3]) -> bool {
        let [read, _] = self.kernel.scalars(self.direction, input == output);
        let has_real_bins =
            self.kernel.kind == BakedKind::Real && self.direction == Direction::Inverse && input != output;
        // SAFETY: the caller's promise.
        let parts = unsafe { slice::from_raw_parts(input, read) };
        // The imaginary parts of bin 0 and of the Nyquist bin are ignored, and may hold anything.
        if has_real_bins { all_faint(&parts[..1]) && all_faint(&parts[2..=self.kernel.n]) } else { all_faint(parts) }
    }

    unsafe fn transform_then_correct(&self, factor: T, arrays @ [input, output, _]: [*mut T; 3]) {
        let [_, written] = self.kernel.scalars(self.direction, input == output);
        // SAFETY: the caller's promise. The kernel writes all of the output.
        unsafe {
            self.kernel.run(self.direction, arrays);
            multiply(output, factor, output, written);
        }
    }

    /// The input may not be changed, so its corrected copy goes in the output, or else after the kernel's scratch.
    unsafe fn correct_then_transform(&self, factor: T, [input, output, scratch]: [*mut T; 3]) {
        let [read, written] = self.kernel.scalars(self.direction, input == output);
        // SAFETY: the caller's promise. No input has more than n + 1 numbers, which `scratch_len` has room for. A kernel
        // that works in place has arrays of different lengths only if it is real, and then they differ by one bin.
        unsafe {
            if !self.kernel.works_in_place() {
                let copy = scratch.add(2 * self.kernel.scratch_len);
                multiply(input, factor, copy, read);
                return self.kernel.run(self.direction, [copy, output, scratch]);
            }
            multiply(input, factor, output, read.min(written));
            // A real transform in place has the packed form, whose Nyquist bin is in the imaginary part of bin 0.
            if read > written {
                output.add(1).write(*input.add(written) * factor);
            }
            self.kernel.run(self.direction, [output, output, scratch]);
            if written > read {
                output.add(read).write(output.add(1).replace(T::zero()));
                output.add(read + 1).write(T::zero());
            }
        }
    }
}

fn all_faint<T: Float>(parts: &[T]) -> bool {
    let limit = T::nearest(FAINT);
    // There is no branch within a chunk, so that silence is searched with vector instructions.
    parts.chunks(32).all(|chunk| chunk.iter().fold(true, |faint, &part| faint & (part < limit) & (part > -limit)))
}

/// # Safety
/// Both arrays are valid for `len` scalars, and are equal or disjoint.
unsafe fn multiply<T: Float>(input: *mut T, factor: T, output: *mut T, len: usize) {
    // SAFETY: the caller's promise. LLVM vectorizes a loop over one array, but not one over two that turn out to be equal.
    unsafe {
        if input != output {
            input.copy_to_nonoverlapping(output, len);
        }
        slice::from_raw_parts_mut(output, len).iter_mut().for_each(|part| *part *= factor);
    }
}
