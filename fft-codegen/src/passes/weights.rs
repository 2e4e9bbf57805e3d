//! The diagonals of a pass.

use super::{Affine, Pass};
use crate::machine::Scalar;
use crate::math::C64;
use crate::math::integers::gcd;
use crate::math::roots::root;
use std::rc::Rc;

/// One multiplication of each point, and so one table.
#[derive(Clone, Debug, PartialEq)]
pub struct Weighting {
    pub side: Side,
    pub form: Form,
    pub factors: Vec<Factor>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Side {
    Before,
    /// The kernel says when.
    Inside,
    After,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Form {
    Complex,
    Real,
    /// A cosine and a tangent, for Goedecker's butterfly.
    Tangent(Scalar),
    /// Includes the gain of a fixed-point pass.
    WithGain,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Factor {
    /// exp(−2πi·left·right/order)
    Root {
        order: usize,
        left: Affine,
        right: Affine,
    },
    Listed {
        values: Rc<[C64]>,
        index: Affine,
    },
}

impl Factor {
    fn affines(&self) -> Vec<&Affine> {
        match self {
            Self::Root { left, right, .. } => vec![left, right],
            Self::Listed { index, .. } => vec![index],
        }
    }
}

impl Weighting {
    pub fn complex(side: Side, factors: Vec<Factor>) -> Self {
        Self { side, form: Form::Complex, factors }
    }

    pub(super) fn affines(&mut self) -> Vec<&mut Affine> {
        let of_factor = |factor| match factor {
            &mut Factor::Root { ref mut left, ref mut right, .. } => vec![left, right],
            Factor::Listed { index, .. } => vec![index],
        };
        self.factors.iter_mut().flat_map(of_factor).collect()
    }

    pub fn depends_on(&self, index: usize) -> bool {
        self.factors.iter().flat_map(Factor::affines).any(|affine| affine.depends_on(index))
    }

    pub fn points(&self) -> usize {
        self.factors[0].affines()[0].points.len()
    }

    /// Whether the weight of `point` is the same in every iteration.
    pub fn is_constant_at(&self, point: usize) -> bool {
        self.factors.iter().all(|factor| match factor {
            Factor::Root { left, right, .. } if left.vanishes_at(point) || right.vanishes_at(point) => true,
            _ => factor.affines().iter().all(|affine| (0..affine.strides.len()).all(|index| !affine.depends_on(index))),
        })
    }

    /// The entry of the table.
    pub fn entry(&self, point: usize, index: &[usize]) -> C64 {
        let Form::Tangent(scalar) = self.form else { return self.weight(point, index) };
        // The cosine of a right angle becomes too small to change a sum, so that the tangent is finite.
        let cosine = |weight: C64| if weight.re == 0.0 { scalar.epsilon() / 16.0 } else { weight.re };
        let weight = self.weight(point, index);
        let first = if point == 3 { cosine(self.weight(1, index)) } else { 1.0 };
        C64::new(cosine(weight) / first, weight.im / cosine(weight))
    }

    /// The angles are added in integers, so that a product of roots is rounded once.
    fn weight(&self, point: usize, index: &[usize]) -> C64 {
        let (mut turns, mut common, mut listed) = (0, 1, None);
        for factor in &self.factors {
            match factor {
                Factor::Root { order, left, right } => {
                    let exponent =
                        (left.at(point, index) as i64 * right.at(point, index) as i64).rem_euclid(*order as i64);
                    let multiple = common / gcd(common, *order) * order;
                    turns = turns * (multiple / common) + exponent as usize * (multiple / order);
                    common = multiple;
                }
                Factor::Listed { values, index: position } => {
                    let value = values[position.at(point, index) as usize];
                    listed = Some(listed.map_or(value, |earlier| earlier * value));
                }
            }
        }
        match listed {
            Some(value) if turns == 0 => value,
            Some(value) => value * root(turns, common),
            None => root(turns, common),
        }
    }
}

impl Pass {
    /// The complex numbers in the table of a weighting.
    pub fn table_len(&self, weighting: &Weighting) -> usize {
        let loops = (0..self.loops.len()).filter(|&index| weighting.depends_on(index));
        let points = (0..weighting.points()).filter(|&point| !weighting.is_constant_at(point)).count();
        points * loops.map(|index| self.loops[index].count).product::<usize>()
    }
}
