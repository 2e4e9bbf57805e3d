//! The parts of a program before it has vectors.

use super::pass::Pass;
use crate::program::Rescale;

#[derive(Clone, Debug, PartialEq)]
pub enum Step {
    Pass(Pass),
    /// Passes that hand their data on in registers.
    Fused(Vec<Pass>),
    /// A change of the exponent in block floating point.
    Rescale(Rescale),
    /// Loops around the `body`. Every pass in there has them as its first loops, with `Role::Shared`.
    Repeat {
        counts: Vec<usize>,
        parallel: bool,
        body: Vec<Step>,
    },
}

impl Step {
    /// `body` inside loops with these `counts`, or just `body` if there are none.
    pub fn repeated(counts: Vec<usize>, body: Vec<Self>) -> Vec<Self> {
        if counts.is_empty() { body } else { vec![Self::Repeat { counts, parallel: false, body }] }
    }

    pub fn passes(&self) -> Vec<&Pass> {
        match self {
            Self::Pass(pass) => vec![pass],
            Self::Rescale(_) => vec![],
            Self::Fused(passes) => passes.iter().collect(),
            Self::Repeat { body, .. } => body.iter().flat_map(Self::passes).collect(),
        }
    }

    pub fn for_each_pass(&mut self, change: &mut impl FnMut(&mut Pass)) {
        match self {
            Self::Pass(pass) => change(pass),
            Self::Rescale(_) => {}
            Self::Fused(passes) => passes.iter_mut().for_each(change),
            Self::Repeat { body, .. } => body.iter_mut().for_each(|step| step.for_each_pass(change)),
        }
    }
}
