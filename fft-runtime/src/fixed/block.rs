//! Block floating point: one exponent for the whole array, and a shift in each pass that follows the data's size.

use core::marker::PhantomData;
use core::ops::Shl;

/// The true values are the stored ones times 2^`exponent`.
pub struct Block<T> {
    exponent: i32,
    /// Has the highest bit of any part that was observed since the last pass began.
    peak: u32,
    shift: i32,
    scalar: PhantomData<T>,
}

impl<T: Copy + Into<i32> + Shl<u32, Output = T>> Block<T> {
    const BITS: i32 = 8 * size_of::<T>() as i32;

    /// The result is to be scaled by 2^`exponent`.
    #[inline]
    pub fn new(exponent: i32) -> Self {
        Self { exponent, peak: 0, shift: 0, scalar: PhantomData }
    }

    #[inline]
    pub(super) fn shift(&self) -> i32 {
        self.shift
    }

    #[inline]
    pub(super) fn observe(&mut self, part: T) {
        let part: i32 = part.into();
        self.peak |= (part ^ (part >> 31)) as u32;
    }

    /// Observes some of the input.
    ///
    /// # Safety
    /// `data` is valid for `len` scalars.
    pub unsafe fn measure(&mut self, data: *const T, len: usize) {
        // SAFETY: the caller's promise.
        unsafe { core::slice::from_raw_parts(data, len) }.iter().for_each(|&part| self.observe(part));
    }

    /// Before a pass that divides by 2^`log_divisor`, after which no magnitude exceeds 2^`slack` times the largest part.
    #[inline]
    pub fn next(&mut self, log_divisor: i32, slack: i32) {
        self.shift_by(self.safe_shift(slack), log_divisor);
    }

    /// Before the last pass, which saturates to reach the exponent 0, or with `floating` stays above it if it must.
    #[inline]
    pub fn last(&mut self, log_divisor: i32, slack: i32, floating: bool) {
        let to_zero = Self::BITS - log_divisor - self.exponent;
        self.shift_by(if floating { to_zero.max(self.safe_shift(slack)) } else { to_zero }, log_divisor);
    }

    #[inline]
    fn safe_shift(&self, slack: i32) -> i32 {
        (u32::BITS - self.peak.leading_zeros()) as i32 + slack + 1
    }

    #[inline]
    fn shift_by(&mut self, shift: i32, log_divisor: i32) {
        (self.shift, self.exponent, self.peak) = (shift, self.exponent + log_divisor + shift - Self::BITS, 0);
    }

    /// Takes back what the last pass shifted in vain, and returns the smallest exponent at which the result fits.
    ///
    /// # Safety
    /// `data` is valid for `len` scalars.
    pub unsafe fn finish(self, data: *mut T, len: usize) -> u32 {
        let spare = (Self::BITS - self.safe_shift(0)).min(self.exponent).unsigned_abs();
        if spare > 0 {
            // SAFETY: the caller's promise.
            unsafe { core::slice::from_raw_parts_mut(data, len) }.iter_mut().for_each(|part| *part = *part << spare);
        }
        self.exponent.unsigned_abs() - spare
    }
}
