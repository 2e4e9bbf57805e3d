//! A weight for each of some numbers, and the passes that apply them.

use super::codelets::{Codelet, Factor, Scalar, Sweep, vectors, widest};
use super::memory::Table;
use crate::{Complex, Error};

/// In the order that a codelet reads them.
pub struct Weights<T> {
    codelet: Codelet<T>,
    lanes: usize,
    sweep: Sweep<T>,
    table: Table<T>,
}

impl<T: Scalar> Weights<T> {
    /// To set `output[k]` to `factor(input[k])` times weight k.
    pub fn for_product(len: usize) -> Result<Self, Error> {
        Self::reserve(widest(len).product, len, 0)
    }

    /// To untangle the numbers from 0 on with those from `count` − 1 down.
    pub fn for_untangling(count: usize) -> Result<Self, Error> {
        Self::reserve(widest(count.div_ceil(2)).untangle, count.div_ceil(2), 2 * count.saturating_sub(1))
    }

    fn reserve(codelet: Codelet<T>, len: usize, span: usize) -> Result<Self, Error> {
        let lanes = widest::<T>(len).lanes;
        let sweep = Sweep { weights_step: 2 * lanes, span, ..Sweep::row(len) };
        Ok(Self { codelet, lanes, sweep, table: Table::reserve(len.next_multiple_of(lanes))? })
    }

    pub fn fill(mut self, weight: impl Fn(usize) -> Complex<f64>) -> Self {
        vectors(self.sweep.len, self.lanes).for_each(|vector| self.table.extend(vector.map(&weight)));
        self.sweep.weights = self.table.pointer();
        self
    }

    /// # Safety
    /// The weights have been filled. Both arrays are valid for the numbers that they were made for, and do not overlap.
    #[inline]
    pub unsafe fn apply(&self, input: *mut Complex<T>, factor: &Factor<T>, output: *mut Complex<T>) {
        // SAFETY: the caller's promise.
        unsafe { (self.codelet)(&self.sweep, input.cast(), output.cast(), factor.pointer()) }
    }
}
