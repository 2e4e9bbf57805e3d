//! A pass that applies one weight to each number, together with its table of weights.

use super::codelets::{PartScales, PassFn, RowSweep, Scalar, Sets, vectors};
use super::memory::AlignedTable;
use crate::{Complex, Error};

/// The table holds the weights in the order that the pass reads them. It is reserved first and filled afterwards, so
/// that a lack of memory shows before any weight is computed.
pub struct WeightingPass<T> {
    codelet: PassFn<T>,
    lanes: usize,
    sweep: RowSweep<T>,
    table: AlignedTable<T>,
}

impl<T: Scalar> WeightingPass<T> {
    /// Reserves a pass that sets `output[k]` to `factor(input[k])` times weight k.
    pub fn for_product(len: usize, sets: Sets<T>) -> Result<Self, Error> {
        let set = sets.widest(len);
        Self::reserve(set.product, set.lanes, len, 0)
    }

    /// Reserves a pass that untangles number k with number `count` − 1 − k, for a real transform.
    pub fn for_untangling(count: usize, sets: Sets<T>) -> Result<Self, Error> {
        let set = sets.widest(count.div_ceil(2));
        Self::reserve(set.untangle, set.lanes, count.div_ceil(2), 2 * count.saturating_sub(1))
    }

    fn reserve(codelet: PassFn<T>, lanes: usize, len: usize, span: usize) -> Result<Self, Error> {
        let sweep = RowSweep { weights_step: 2 * lanes, span, ..RowSweep::row(len) };
        Ok(Self { codelet, lanes, sweep, table: AlignedTable::reserve(len.next_multiple_of(lanes))? })
    }

    pub fn fill(mut self, weight: impl Fn(usize) -> Complex<f64>) -> Self {
        vectors(self.sweep.len, self.lanes).for_each(|vector| self.table.extend(vector.map(&weight)));
        self.sweep.weights = self.table.pointer();
        self
    }

    /// # Safety
    /// The weights have been filled. Both arrays are valid for the numbers that they were made for, and do not overlap.
    #[inline]
    pub unsafe fn apply(&self, input: *mut Complex<T>, factor: &PartScales<T>, output: *mut Complex<T>) {
        // SAFETY: the caller's promise.
        unsafe { (self.codelet)(&self.sweep, input.cast(), output.cast(), factor.pointer()) }
    }
}
