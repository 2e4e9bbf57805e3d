//! The diagonals of a pass.

use super::affine::Affine;
use crate::formula::Side;
use crate::machine::Scalar;
use crate::math::C64;
use crate::math::integers::gcd;
use crate::math::roots::root;
use std::rc::Rc;

/// One multiplication of each point of a codelet. Its weights are literals in the code, or make up one table.
#[derive(Clone, Debug, PartialEq)]
pub struct Weighting {
    pub side: Side,
    pub form: Form,
    /// The weight is the product of these.
    pub terms: Vec<WeightTerm>,
    /// Which butterfly or which links of a `Body::Bridged` apply the weights. In any other pass it is 0.
    pub owner: usize,
}

/// What the table holds for a weight w.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Form {
    Complex,
    /// The weight is real, so its imaginary part is never loaded.
    Real,
    /// The table holds a cosine and a tangent, for Goedecker's butterfly in this scalar.
    Tangent(Scalar),
    /// The table holds (1 − i·w)/2, for `Codelet::Blend`.
    Blend,
    /// The weight includes the gain of a fixed-point pass, and is applied as the input is widened.
    WithGain,
}

#[derive(Clone, Debug, PartialEq)]
pub enum WeightTerm {
    /// The root of unity exp(−2πi·`left`·`right`/`order`).
    Root { order: usize, left: Affine, right: Affine },
    /// The one of the `values` that is at `index`.
    Listed { values: Rc<[C64]>, index: Affine },
}

impl WeightTerm {
    fn affines(&self) -> Vec<&Affine> {
        match self {
            Self::Root { left, right, .. } => vec![left, right],
            Self::Listed { index, .. } => vec![index],
        }
    }

    fn affines_mut(&mut self) -> Vec<&mut Affine> {
        match self {
            Self::Root { left, right, .. } => vec![left, right],
            Self::Listed { index, .. } => vec![index],
        }
    }

    fn is_constant_at(&self, point: usize) -> bool {
        match self {
            Self::Root { left, right, .. } if left.vanishes_at(point) || right.vanishes_at(point) => true,
            _ => self.affines().iter().all(|affine| (0..affine.strides.len()).all(|index| !affine.depends_on(index))),
        }
    }
}

impl Weighting {
    pub fn complex(side: Side, terms: Vec<WeightTerm>) -> Self {
        Self { side, form: Form::Complex, terms, owner: 0 }
    }

    pub(super) fn affines_mut(&mut self) -> Vec<&mut Affine> {
        self.terms.iter_mut().flat_map(WeightTerm::affines_mut).collect()
    }

    /// Whether any weight changes along the loop at `index`.
    pub fn depends_on(&self, index: usize) -> bool {
        self.terms.iter().flat_map(WeightTerm::affines).any(|affine| affine.depends_on(index))
    }

    pub fn points(&self) -> usize {
        self.terms[0].affines()[0].points.len()
    }

    /// Whether the weight of `point` is the same in every iteration.
    pub fn is_constant_at(&self, point: usize) -> bool {
        self.terms.iter().all(|term| term.is_constant_at(point))
    }

    /// What the table holds for `point` in the iteration `index`.
    pub fn entry(&self, point: usize, index: &[usize]) -> C64 {
        match self.form {
            Form::Complex | Form::Real | Form::WithGain => self.weight(point, index),
            Form::Blend => (1.0 - C64::I * self.weight(point, index)) / 2.0,
            Form::Tangent(scalar) => self.cosine_and_tangent(point, index, scalar),
        }
    }

    /// Goedecker's butterfly wants the cosine of point 3 divided by that of point 1.
    fn cosine_and_tangent(&self, point: usize, index: &[usize], scalar: Scalar) -> C64 {
        let weight = self.weight(point, index);
        let cosine = nonzero_cosine(weight, scalar);
        let divisor = if point == 3 { nonzero_cosine(self.weight(1, index), scalar) } else { 1.0 };
        C64::new(cosine / divisor, weight.im / cosine)
    }

    /// The angles of the roots are added in integers, over a common denominator, so that their product is rounded once.
    fn weight(&self, point: usize, index: &[usize]) -> C64 {
        let mut numerator = 0;
        let mut denominator = 1;
        let mut listed = None;
        for term in &self.terms {
            match term {
                WeightTerm::Root { order, left, right } => {
                    let exponent = left.at(point, index) as i64 * right.at(point, index) as i64;
                    let common = if denominator == 1 { *order } else { denominator / gcd(denominator, *order) * order };
                    numerator *= common / denominator;
                    numerator += exponent.rem_euclid(*order as i64) as usize * (common / order);
                    denominator = common;
                }
                WeightTerm::Listed { values, index: position } => {
                    let value = values[position.at(point, index) as usize];
                    listed = Some(listed.map_or(value, |earlier| earlier * value));
                }
            }
        }
        match listed {
            Some(value) if numerator == 0 => value,
            Some(value) => value * root(numerator, denominator),
            None => root(numerator, denominator),
        }
    }
}

/// The cosine of a right angle becomes a number that is too small to change a sum, so that the tangent is finite.
fn nonzero_cosine(weight: C64, scalar: Scalar) -> f64 {
    if weight.re == 0.0 { scalar.epsilon() / 16.0 } else { weight.re }
}
