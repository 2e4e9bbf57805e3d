//! Sums that keep their factor of i apart.
//!
//! A DFT is C·x − i·S·x with real matrices C and S. Treating the inputs as if they were real computes both products
//! with the operations of a real transform, and multiplies by i only once for each pair of outputs. The count of
//! additions and multiplications is unchanged, but each factor of i is a shuffle: 7 for length 16, instead of 17.

use super::algebra::{Algebra, Value};
use crate::math::C64;

/// `plain + i·turned`, where a missing part is zero.
#[derive(Clone, Copy)]
pub struct Formal {
    plain: Option<Value>,
    turned: Option<Value>,
}

impl Formal {
    pub fn new(plain: Value, turned: Value) -> Self {
        Self { plain: Some(plain), turned: Some(turned) }
    }

    /// For a sum in which neither is zero.
    pub fn parts(self) -> [Value; 2] {
        [self.plain, self.turned].map(|part| part.expect("the sum has both parts"))
    }

    pub fn is_plain(&self) -> bool {
        self.turned.is_none()
    }

    /// With −i in the place of i.
    pub fn mirrored(self) -> Self {
        Self { turned: self.turned.map(|part| part.times(-1.0)), ..self }
    }

    pub fn times(self, factor: f64) -> Self {
        let scale = |part: Option<Value>| part.filter(|_| factor != 0.0).map(|part| part.times(factor));
        Self { plain: scale(self.plain), turned: scale(self.turned) }
    }

    pub fn times_i(self) -> Self {
        Self { plain: self.mirrored().turned, turned: self.plain }
    }
}

pub struct Formals<'a, 'graph>(pub &'a mut Algebra<'graph>);

impl Formals<'_, '_> {
    /// Runs `linear` on formal sums, and adds up its results.
    pub fn apply(
        algebra: &mut Algebra,
        x: &[Value],
        linear: impl FnOnce(&mut Formals, &[Formal]) -> Vec<Formal>,
    ) -> Vec<Value> {
        let x: Vec<Formal> = x.iter().map(|&value| Formal { plain: Some(value), turned: None }).collect();
        let y = linear(&mut Formals(algebra), &x);
        // Outputs k and n − k share their parts, and finishing them together frees both.
        let mut values = vec![None; y.len()];
        for k in (0..y.len()).flat_map(|k| [k, (y.len() - k) % y.len()]) {
            values[k].get_or_insert_with(|| algebra.sum(y[k].plain.into_iter().chain(y[k].turned.map(Value::times_i))));
        }
        values.into_iter().flatten().collect()
    }

    pub fn add(&mut self, x: Formal, y: Formal) -> Formal {
        let mut add = |x, y| if let (Some(x), Some(y)) = (x, y) { Some(self.0.add(x, y)) } else { x.or(y) };
        Formal { plain: add(x.plain, y.plain), turned: add(x.turned, y.turned) }
    }

    pub fn sub(&mut self, x: Formal, y: Formal) -> Formal {
        self.add(x, y.times(-1.0))
    }

    /// The sum and the difference.
    pub fn butterfly(&mut self, x: Formal, y: Formal) -> (Formal, Formal) {
        (self.add(x, y), self.sub(x, y))
    }

    pub fn sum(&mut self, terms: impl IntoIterator<Item = Formal>) -> Formal {
        terms.into_iter().fold(Formal { plain: None, turned: None }, |sum, term| self.add(sum, term))
    }

    pub fn times_constant(&mut self, x: Formal, constant: C64) -> Formal {
        self.add(x.times(constant.re), x.times(constant.im).times_i())
    }
}
