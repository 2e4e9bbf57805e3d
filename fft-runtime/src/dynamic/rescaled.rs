//! A generated kernel that is made to give the scale of a plan, which need not be its own.
//!
//! The kernel multiplies by its own factor, and one more pass multiplies by a *correction*. The numbers between those two
//! steps must not overflow or underflow where the input and the result do not, and that decides the order of the steps.

use super::Float;
use super::baked::{Baked, BakedKind, Direction};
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

#[derive(Clone, Copy)]
pub struct Rescaled<T> {
    kernel: Baked<T>,
    /// The forward and the inverse transform each have their own correction.
    corrections: [Correction<T>; 2],
}

impl<T: Float> Rescaled<T> {
    /// Gives `kernel` these `scales`, unless they are too far from its own.
    pub fn new(kernel: Baked<T>, [forward, inverse]: [f64; 2]) -> Option<Self> {
        let corrections = [Correction::new(kernel.scales[0], forward)?, Correction::new(kernel.scales[1], inverse)?];
        Some(Self { kernel, corrections })
    }

    /// Makes the forward transform of `kernel` unscaled, for a caller that never runs the inverse.
    pub fn unscaled_forward(kernel: Baked<T>) -> Option<Self> {
        Self::new(kernel, [1.0, kernel.scales[1]])
    }

    /// Counts the scratch in complex numbers. A kernel that cannot work in place may need room for a corrected copy of
    /// its input.
    pub fn scratch_len(&self) -> usize {
        let may_correct_first = self.corrections.iter().any(|each| matches!(each, Correction::ByData { .. }));
        let copy = if may_correct_first && !self.kernel.works_in_place() { self.kernel.n + 1 } else { 0 };
        self.kernel.scratch_len + copy
    }

    /// # Safety
    /// As for `Baked::run`, and the scratch is valid for `scratch_len` numbers.
    #[inline]
    pub unsafe fn run(&self, direction: Direction, arrays: [*mut T; 3]) {
        // SAFETY: the caller's promise.
        unsafe {
            match self.corrections[direction as usize] {
                Correction::None => self.kernel.run(direction, arrays),
                Correction::ByData { factor, enlarges } if enlarges == self.is_faint(direction, arrays) => {
                    self.correct_then_transform(direction, factor, arrays)
                }
                Correction::After(factor) | Correction::ByData { factor, .. } => {
                    self.transform_then_correct(direction, factor, arrays)
                }
            }
        }
    }

    /// Whether the input is faint. The search nearly always ends among the first few numbers.
    ///
    /// # Safety
    /// As for `run`, here and in the other methods.
    unsafe fn is_faint(&self, direction: Direction, [input, output, _]: [*mut T; 3]) -> bool {
        let [read, _] = self.kernel.scalars(direction, input == output);
        let has_real_bins = self.kernel.kind == BakedKind::Real && direction == Direction::Inverse && input != output;
        // SAFETY: the caller's promise.
        let parts = unsafe { slice::from_raw_parts(input, read) };
        // The imaginary parts of bin 0 and of the Nyquist bin are ignored, and may hold anything.
        if has_real_bins { all_faint(&parts[..1]) && all_faint(&parts[2..=self.kernel.n]) } else { all_faint(parts) }
    }

    unsafe fn transform_then_correct(&self, direction: Direction, factor: T, arrays @ [input, output, _]: [*mut T; 3]) {
        let [_, written] = self.kernel.scalars(direction, input == output);
        // SAFETY: the caller's promise. The kernel writes all of the output.
        unsafe {
            self.kernel.run(direction, arrays);
            multiply(output, factor, output, written);
        }
    }

    /// The input may not be changed, so its corrected copy goes in the output, or else after the kernel's scratch.
    unsafe fn correct_then_transform(&self, direction: Direction, factor: T, [input, output, scratch]: [*mut T; 3]) {
        let [read, written] = self.kernel.scalars(direction, input == output);
        // SAFETY: the caller's promise. No input has more than n + 1 numbers, which `scratch_len` has room for. A kernel
        // that works in place has arrays of different lengths only if it is real, and then they differ by one bin.
        unsafe {
            if !self.kernel.works_in_place() {
                let copy = scratch.add(2 * self.kernel.scratch_len);
                multiply(input, factor, copy, read);
                return self.kernel.run(direction, [copy, output, scratch]);
            }
            multiply(input, factor, output, read.min(written));
            // A real transform in place has the packed form, whose Nyquist bin is in the imaginary part of bin 0.
            if read > written {
                output.add(1).write(*input.add(written) * factor);
            }
            self.kernel.run(direction, [output, output, scratch]);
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
/// Both arrays are valid for `len` scalars, and are equal or apart.
unsafe fn multiply<T: Float>(input: *mut T, factor: T, output: *mut T, len: usize) {
    // SAFETY: the caller's promise. LLVM vectorizes a loop over one array, but not one over two that turn out to be equal.
    unsafe {
        if input != output {
            input.copy_to_nonoverlapping(output, len);
        }
        slice::from_raw_parts_mut(output, len).iter_mut().for_each(|part| *part *= factor);
    }
}
