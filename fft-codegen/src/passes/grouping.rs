//! Groups Goedecker's butterflies by weight (Postpischil §6.1 and §6.2).
//!
//! Block k₀ has the same weight in every pass, and needs only block k₀/4 of the pass before. So the loop over k₀ goes
//! outside the one over passes, and block 0, whose weight is 1, gets the weightless butterfly.

use super::{Pass, Role, Step, Stride};
use crate::formula::Kernel;
use crate::math::integers::indices;

/// Shorter blocks stay with the last two passes, whose lanes run across the weights.
const MIN_BUTTERFLIES: usize = 16;

pub fn group_by_weight(steps: Vec<Step>) -> Vec<Step> {
    let runs = steps.chunk_by(|a, b| weighted(a).is_some() && weighted(b).is_some());
    let regroup = |run: &[Step]| match run.iter().map(weighted).collect::<Option<Vec<_>>>() {
        Some(passes) => interleave(&passes),
        None => run.to_vec(),
    };
    runs.flat_map(regroup).collect()
}

/// A pass in place, outside any group, and the loops that spell k₀.
fn weighted(step: &Step) -> Option<(&Pass, Vec<usize>)> {
    let Step::Pass(pass) = step else { return None };
    let in_place = pass.inputs.first()?.address.strides == pass.outputs[0].address.strides
        && pass.inputs[0].region == pass.outputs[0].region;
    if pass.kernel != Kernel::Goedecker || !in_place || pass.loops.iter().any(|each| each.role != Role::Free) {
        return None;
    }
    let (blocks, others): (Vec<usize>, Vec<usize>) =
        (0..pass.loops.len()).partition(|&at| pass.weights[0].depends_on(at));
    let dense = |pair: &[usize]| {
        pass.inputs[0].address.step(pair[0])
            == pass.inputs[0].address.step(pair[1]) * pass.loops[pair[1]].count as isize
    };
    (pass.counts(&others).iter().product::<usize>() >= MIN_BUTTERFLIES && blocks.windows(2).all(dense))
        .then_some((pass, blocks))
}

fn interleave(passes: &[(&Pass, Vec<usize>)]) -> Vec<Step> {
    let weightless = passes.iter().map(|(pass, blocks)| {
        let mut first = Pass { kernel: Kernel::Dft(4), weights: vec![], ..(*pass).clone() };
        blocks.iter().rev().for_each(|&index| first.fix_loop(index, 0));
        Step::Pass(first)
    });
    let mut steps: Vec<Step> = weightless.collect();
    let mut start = 1;
    for (lowest, (pass, blocks)) in passes.iter().enumerate() {
        let end = pass.counts(blocks).iter().product();
        let body =
            passes[lowest..].iter().map(|(pass, blocks)| Step::Pass(only_blocks(pass, blocks, start, end))).collect();
        steps.push(Step::Repeat { counts: vec![end - start], parallel: false, body });
        start = end;
    }
    steps
}

/// The blocks `start..end` of a pass, as a shared loop.
fn only_blocks(pass: &Pass, blocks: &[usize], start: usize, end: usize) -> Pass {
    let mut part = pass.clone();
    let visits: Vec<Vec<usize>> = indices(&pass.counts(blocks)).take(end).skip(start).collect();
    part.list_loops(blocks, &visits, Role::Listed);
    part.hoist_loop(part.loops.len() - 1);
    let stride = pass.inputs[0].address.step(blocks[blocks.len() - 1]);
    for port in part.inputs.iter_mut().chain(&mut part.outputs) {
        port.address.strides[0] = Stride::Linear(stride);
        port.address.shift(stride * start as isize);
    }
    part
}
