//! Block floating point: one exponent for the whole array, and a shift in each pass that follows the data's size.

use core::marker::PhantomData;
use core::ops::Shl;

/// The true values are the stored ones times 2^`exponent`.
pub struct Block<T> {
    exponent: i32,
    /// The bitwise OR of all that `observe` has been given since the last pass began.
    peak: u32,
    shift: i32,
    scalar: PhantomData<T>,
}

impl<T: Copy + Into<i32> + Shl<u32, Output = T>> Block<T> {
    const BITS: i32 = 8 * size_of::<T>() as i32;

    /// Starts a transform whose result is to be scaled by 2^`exponent`.
    #[inline]
    pub fn new(exponent: i32) -> Self {
        Self { exponent, peak: 0, shift: 0, scalar: PhantomData }
    }

    #[inline]
    pub(super) fn shift(&self) -> i32 {
        self.shift
    }

    /// Returns half of the unit that the shift leaves. Adding it first makes the shift round to nearest.
    #[inline]
    pub fn half(&self) -> i64 {
        1 << (self.shift - 1)
    }

    /// Records the size of some values. `changes` is a word of real or imaginary parts, XORed with itself shifted left
    /// by one. Within the bits of each part, the highest one that is set then tells the part's size, whatever its sign.
    /// The lowest bit may come from the neighbouring part, and is ignored.
    #[inline]
    pub(super) fn observe(&mut self, changes: u32) {
        self.peak |= changes;
    }

    /// Records the size of the input, or of one piece of it.
    ///
    /// # Safety
    /// `data` is valid for `len` scalars.
    pub unsafe fn measure(&mut self, data: *const T, len: usize) {
        // SAFETY: the caller's promise, and any bits of integers are a word.
        let (before, words, after) = unsafe { core::slice::from_raw_parts(data, len).align_to::<i32>() };
        let changes = |word: i32| (word ^ word << 1) as u32;
        self.observe(words.iter().fold(0, |all, &word| all | changes(word)));
        before.iter().chain(after).for_each(|&part| self.observe(changes(part.into())));
    }

    /// Chooses the shift of the next pass. That pass divides by 2^`log_divisor`, and then no magnitude exceeds
    /// 2^`slack` times the largest part.
    #[inline]
    pub fn next(&mut self, log_divisor: i32, slack: i32) {
        self.shift_by(self.safe_shift(slack), log_divisor);
    }

    /// Chooses the shift of the last pass. That pass saturates in order to reach the exponent 0, unless `floating` lets
    /// the exponent stay higher where the result would not fit.
    #[inline]
    pub fn last(&mut self, log_divisor: i32, slack: i32, floating: bool) {
        let to_zero = Self::BITS - log_divisor - self.exponent;
        self.shift_by(if floating { to_zero.max(self.safe_shift(slack)) } else { to_zero }, log_divisor);
    }

    #[inline]
    fn safe_shift(&self, slack: i32) -> i32 {
        let peak = if Self::BITS == 16 { (self.peak | self.peak >> 16) & 0xffff } else { self.peak };
        (u32::BITS - (peak >> 1).leading_zeros()) as i32 + slack + 1
    }

    #[inline]
    fn shift_by(&mut self, shift: i32, log_divisor: i32) {
        (self.shift, self.exponent, self.peak) = (shift, self.exponent + log_divisor + shift - Self::BITS, 0);
    }

    /// Shifts the result back up by the bits that the last pass turned out not to need, and returns the smallest
    /// exponent at which the result fits.
    ///
    /// # Safety
    /// `data` is valid for `len` scalars.
    pub unsafe fn finish(self, data: *mut T, len: usize) -> u32 {
        let spare = (Self::BITS - self.safe_shift(0)).min(self.exponent).unsigned_abs();
        if spare > 0 {
            // SAFETY: the caller's promise, and any bits are an integer.
            let (before, words, after) = unsafe { core::slice::from_raw_parts_mut(data, len).align_to_mut::<i32>() };
            // What leaves the low part of a word must not enter the high one.
            let kept = if Self::BITS == 16 { !(((1 << spare) - 1) << 16) } else { -1 };
            words.iter_mut().for_each(|word| *word = *word << spare & kept);
            before.iter_mut().chain(after).for_each(|part| *part = *part << spare);
        }
        self.exponent.unsigned_abs() - spare
    }
}
