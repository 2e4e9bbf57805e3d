//! How a codelet asks its pass for the weights that it applies itself.

use super::algebra::{Algebra, Value};
use crate::program::Id;

/// The weights on `Side::Inside`. Each codelet that has some says what it expects at each `point`.
pub trait InnerWeights {
    /// Multiplies `value` by the weight of `point`.
    fn apply(&mut self, algebra: &mut Algebra, point: usize, value: Value) -> Value;

    /// The two real numbers that the table holds for `point`, each as a real factor.
    fn parts(&mut self, algebra: &mut Algebra, point: usize) -> (Id, Id);
}
