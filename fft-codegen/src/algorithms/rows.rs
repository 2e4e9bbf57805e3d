//! Chooses among designs for a batch of short rows, and how many rows go through the registers together.
//!
//! The shuffles of a short transform are too irregular to estimate, so each design is built and counted.

use super::{Context, Design};
use crate::cost::Census;
use crate::formula::{Formula, i, kron, product};
use crate::math::integers::gcd;
use crate::passes::{Frame, Lowering, Policy, Region, Spectra, Step, View};
use crate::program::Buffer;
use crate::vectorize;

impl Design {
    /// I(`rows`) ⊗ `formula`, with the rows in their groups.
    pub fn batched(&self, rows: usize) -> Formula {
        let factors = self.formula.clone().into_factors().into_iter().map(|factor| kron([i(self.together), factor]));
        kron([i(rows / self.together), product(factors)])
    }
}

/// The cheapest of `designs`, which are for rows of one length, in its cheapest groups.
pub fn cheapest(designs: Vec<Design>, context: &Context) -> Design {
    let grouped = |design: &Design| {
        group_sizes(&design.formula, context)
            .into_iter()
            .map(|together| Design { together, ..design.clone() })
            .collect::<Vec<_>>()
    };
    let mut candidates: Vec<Design> = designs.iter().flat_map(grouped).collect();
    if candidates.len() == 1 {
        return candidates.remove(0);
    }
    let priced = candidates.into_iter().map(|design| (census(&design, context).price(&context.machine), design));
    priced.min_by(|a, b| a.0.total_cmp(&b.0)).expect("there is a design").1
}

/// The powers of two that stay in registers and are worth a try: the largest that can help to fill the lanes, and half of it.
fn group_sizes(formula: &Formula, &Context { machine, rows, .. }: &Context) -> Vec<usize> {
    let fitting = (machine.resident() / formula.size()).checked_ilog2().map_or(1, |log| 1 << log);
    match gcd(rows, fitting.min(machine.lanes)) {
        most if most > 1 && formula.passes() > 1 => vec![most, most / 2],
        _ => vec![1],
    }
}

pub fn census(design: &Design, context: &Context) -> Census {
    vectorize::census(&steps(design, context), context.machine)
}

/// Those of a batch from one dense array to another.
pub fn steps(design: &Design, context: &Context) -> Vec<Step> {
    let (formula, spectra) = (design.batched(context.rows), Spectra::default());
    let ends = [Buffer::Input, Buffer::Output].map(|buffer| View::dense(Region::interleaved(buffer), formula.size()));
    let policy = Policy { fused_up_to: context.fused_up_to, ..design.policy };
    let lowered = Lowering::new(context.machine, &spectra).lower(&formula, ends.each_ref(), policy, &Frame::default());
    let mut steps = lowered.expect("a short transform has short tables");
    steps.iter_mut().for_each(|step| step.for_each_pass(&mut |pass| pass.merge_loops()));
    steps
}
