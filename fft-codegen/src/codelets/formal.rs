//! Sums that keep their factor of i apart.
//!
//! A DFT is C·x − i·S·x with real matrices C and S. Treating the inputs as if they were real computes both products
//! with the operations of a real transform, and multiplies by i only once for each pair of outputs. The count of
//! additions and multiplications is unchanged, but each factor of i is a shuffle: 7 for length 16, instead of 17.

use super::algebra::{Algebra, Value};
use crate::math::C64;

/// The sum `plain + i·with_i`, whose addition has not been carried out. Both parts are complex, and `None` is zero.
#[derive(Clone, Copy)]
pub struct Formal {
    plain: Option<Value>,
    with_i: Option<Value>,
}

impl From<Value> for Formal {
    fn from(plain: Value) -> Self {
        Self { plain: Some(plain), with_i: None }
    }
}

impl Formal {
    const ZERO: Self = Self { plain: None, with_i: None };

    pub fn new(plain: Value, with_i: Value) -> Self {
        Self { plain: Some(plain), with_i: Some(with_i) }
    }

    /// Returns `plain` and `with_i`. Neither may be zero.
    pub fn parts(self) -> [Value; 2] {
        [self.plain, self.with_i].map(|part| part.expect("the sum has both parts"))
    }

    /// Returns `plain` and `with_i`, with `zero` for a part that the sum does not have.
    pub fn parts_or(self, zero: Value) -> [Value; 2] {
        [self.plain, self.with_i].map(|part| part.unwrap_or(zero))
    }

    /// Whether the sum has no part that is multiplied by i.
    pub fn is_plain(&self) -> bool {
        self.with_i.is_none()
    }

    /// The same sum with −i in the place of i. For plain inputs, that makes output −k of a DFT from output k.
    pub fn mirrored(self) -> Self {
        Self { with_i: self.with_i.map(|part| part.times(-1.0)), ..self }
    }

    pub fn times(self, factor: f64) -> Self {
        if factor == 0.0 {
            return Self::ZERO;
        }
        Self { plain: self.plain.map(|part| part.times(factor)), with_i: self.with_i.map(|part| part.times(factor)) }
    }

    pub fn times_i(self) -> Self {
        Self { plain: self.mirrored().with_i, with_i: self.plain }
    }
}

/// Does arithmetic on formal sums, by applying the algebra to each of their two parts.
pub struct Formals<'a, 'graph>(pub &'a mut Algebra<'graph>);

impl Formals<'_, '_> {
    /// Runs the linear map `linear` on `x` as formal sums, and then adds up the two parts of each result.
    pub fn apply(
        algebra: &mut Algebra,
        x: &[Value],
        linear: impl FnOnce(&mut Formals, &[Formal]) -> Vec<Formal>,
    ) -> Vec<Value> {
        let x: Vec<Formal> = x.iter().copied().map(Formal::from).collect();
        let y = linear(&mut Formals(algebra), &x);
        // Outputs k and n − k share their parts, and finishing them together frees both.
        let mut values = vec![None; y.len()];
        for k in (0..y.len()).flat_map(|k| [k, (y.len() - k) % y.len()]) {
            values[k].get_or_insert_with(|| algebra.sum(y[k].plain.into_iter().chain(y[k].with_i.map(Value::times_i))));
        }
        values.into_iter().flatten().collect()
    }

    pub fn add(&mut self, x: Formal, y: Formal) -> Formal {
        Formal { plain: self.add_parts(x.plain, y.plain), with_i: self.add_parts(x.with_i, y.with_i) }
    }

    fn add_parts(&mut self, x: Option<Value>, y: Option<Value>) -> Option<Value> {
        match (x, y) {
            (Some(x), Some(y)) => Some(self.0.add(x, y)),
            _ => x.or(y),
        }
    }

    pub fn sub(&mut self, x: Formal, y: Formal) -> Formal {
        self.add(x, y.times(-1.0))
    }

    /// Returns x + y and x − y.
    pub fn butterfly(&mut self, x: Formal, y: Formal) -> (Formal, Formal) {
        if let (Formal { plain: Some(x), with_i: None }, Formal { plain: Some(y), with_i: None }) = (x, y) {
            let (sum, difference) = self.0.butterfly(x, y);
            return (sum.into(), difference.into());
        }
        (self.add(x, y), self.sub(x, y))
    }

    pub fn sum(&mut self, terms: impl IntoIterator<Item = Formal>) -> Formal {
        terms.into_iter().fold(Formal::ZERO, |sum, term| self.add(sum, term))
    }

    /// Returns `start` + Σ `coefficients[j + k]`·`inputs[j]` for each k, computed by a loop.
    pub fn hankel(&mut self, start: Option<Formal>, inputs: &[Formal], coefficients: &[f64]) -> Vec<Formal> {
        let plain = self.hankel_of_part(start, inputs, coefficients, |sum| sum.plain);
        let with_i = self.hankel_of_part(start, inputs, coefficients, |sum| sum.with_i);
        plain.into_iter().zip(with_i).map(|(plain, with_i)| Formal { plain, with_i }).collect()
    }

    /// Computes the sums of `hankel` for one of the two parts. If that part of every input is zero, no loop is needed.
    fn hankel_of_part(
        &mut self,
        start: Option<Formal>,
        inputs: &[Formal],
        coefficients: &[f64],
        part: fn(Formal) -> Option<Value>,
    ) -> Vec<Option<Value>> {
        let start = start.and_then(part);
        let inputs: Vec<Option<Value>> = inputs.iter().copied().map(part).collect();
        if inputs.iter().all(Option::is_none) {
            return vec![start; inputs.len()];
        }
        self.0.hankel(start, &inputs, coefficients).into_iter().map(Some).collect()
    }

    pub fn times_constant(&mut self, x: Formal, constant: C64) -> Formal {
        self.add(x.times(constant.re), x.times(constant.im).times_i())
    }
}
