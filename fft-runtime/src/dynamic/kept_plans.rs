//! The plans that a planner keeps for its calls on the arrays of `ndarray`.

use super::DctKind;
use super::frames::Frames;
use super::memory::{reserve, with_room};
use crate::Error;
use alloc::vec::Vec;

#[derive(Clone, Copy, PartialEq)]
pub enum PlanKind {
    Complex,
    Real,
    Cosine(DctKind),
}

#[derive(Clone)]
struct KeptPlan<T> {
    plan_kind: PlanKind,
    shape: Vec<usize>,
    axes: Vec<usize>,
    frames: Frames<T>,
}

#[derive(Clone)]
pub struct KeptPlans<T>(Vec<KeptPlan<T>>);

impl<T> KeptPlans<T> {
    pub const NONE: Self = Self(Vec::new());

    /// Returns the position of the plan for this call, if one has been kept.
    pub fn position(&self, plan_kind: PlanKind, shape: &[usize], axes: &[usize]) -> Option<usize> {
        self.0.iter().rposition(|plan| plan.plan_kind == plan_kind && plan.shape == shape && plan.axes == axes)
    }

    pub fn at(&self, position: usize) -> &Frames<T> {
        &self.0[position].frames
    }

    pub fn keep(
        &mut self,
        plan_kind: PlanKind,
        shape: &[usize],
        axes: &[usize],
        frames: Frames<T>,
    ) -> Result<&Frames<T>, Error> {
        let mut plan = KeptPlan { plan_kind, shape: with_room(shape.len())?, axes: with_room(axes.len())?, frames };
        plan.shape.extend(shape);
        plan.axes.extend(axes);
        reserve(&mut self.0, 1)?;
        self.0.push(plan);
        Ok(self.at(self.0.len() - 1))
    }
}
