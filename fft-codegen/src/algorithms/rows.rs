//! Chooses among designs for a batch of short rows, and how many rows go through the registers together.
//!
//! The shuffles of a short transform are too irregular to estimate, so each design is built and counted.

use super::context::Context;
use super::design::Design;
use crate::cost::Census;
use crate::formula::Formula;
use crate::math::integers::gcd;
use crate::passes::{Ends, Lowering, Policy, Region, Room, Scope, Spectra, Step, View, lower};
use crate::program::Buffer;
use crate::vectorize;

/// The cheapest of `designs`, which are all for one length, with the best number of rows going `together`.
pub fn cheapest(designs: Vec<Design>, context: &Context) -> Design {
    let mut candidates = Vec::new();
    for design in &designs {
        for together in group_sizes(&design.formula, context) {
            candidates.push(Design { together, ..design.clone() });
        }
    }
    if candidates.len() == 1 {
        return candidates.remove(0);
    }
    let priced = candidates.into_iter().map(|design| (census(&design, context).price(&context.machine), design));
    priced.min_by(|(a, _), (b, _)| a.total_cmp(b)).map(|(_, design)| design).expect("there is a design")
}

/// The numbers of rows that are worth trying together. One is the largest power of two that divides the batch, stays in
/// registers and is no more than the lanes. The other is half of that.
fn group_sizes(formula: &Formula, &Context { machine, rows, .. }: &Context) -> Vec<usize> {
    let fitting = (machine.resident() / formula.size()).checked_ilog2().map_or(1, |log| 1 << log);
    match gcd(rows, fitting.min(machine.lanes)) {
        most if most > 1 && formula.passes() > 1 => vec![most, most / 2],
        _ => vec![1],
    }
}

/// Builds the vector code of `design` and counts its operations.
pub fn census(design: &Design, context: &Context) -> Census {
    vectorize::census(&steps(design, context), context.machine)
}

/// The steps that transform a batch from one dense array into another.
pub fn steps(design: &Design, context: &Context) -> Vec<Step> {
    let (formula, spectra) = (design.batched(context.rows), Spectra::default());
    let source = View::dense(Region::interleaved(Buffer::Input), formula.size());
    let destination = View::dense(Region::interleaved(Buffer::Output), formula.size()).with_room(Room::Same);
    let policy = Policy { fused_up_to: context.fused_up_to, ..design.policy };
    let lowering = Lowering::new(context.machine, &spectra);
    let lowered = lower(&lowering, &formula, Ends::new(&source, &destination), policy, &Scope::default());
    let mut steps = lowered.expect("a short transform has short tables");
    steps.iter_mut().for_each(|step| step.for_each_pass(&mut |pass| pass.merge_loops()));
    steps
}
