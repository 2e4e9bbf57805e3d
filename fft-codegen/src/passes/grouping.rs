//! Groups Goedecker's butterflies by weight (Postpischil §6.1 and §6.2).
//!
//! The butterflies of a pass that share their weights form a *block*, and k₀ numbers the blocks. Block k₀ has the same
//! weight in every pass, and needs only block k₀/4 of the pass before. So the loop over k₀ goes outside the one over
//! passes, and block 0, whose weight is 1, gets the weightless butterfly. Three passes with 4, 16 and 64 blocks become:
//!
//! ```text
//! block 0 of passes 1, 2 and 3, without weights
//! for k₀ in 1..4:      block k₀ of passes 1, 2 and 3
//! for k₀ in 4..16:     block k₀ of passes 2 and 3
//! for k₀ in 16..64:    block k₀ of pass 3
//! ```

use super::{Pass, Role, Step, Stride};
use crate::formula::Codelet;
use crate::math::integers::indices;

/// The fewest butterflies in a block of a pass that is grouped. The last two passes have shorter blocks and stay as they
/// are, because their lanes run across the weights.
const MIN_BUTTERFLIES: usize = 16;

/// Reorders each run of consecutive passes that can be grouped, and keeps all other steps as they are.
pub fn group_by_weight(steps: Vec<Step>) -> Vec<Step> {
    let mut grouped = Vec::new();
    for run in steps.chunk_by(|a, b| Groupable::new(a).is_some() && Groupable::new(b).is_some()) {
        match run.iter().map(Groupable::new).collect::<Option<Vec<_>>>() {
            Some(passes) => grouped.extend(interleave(&passes)),
            None => grouped.extend_from_slice(run),
        }
    }
    grouped
}

/// Returns the steps that run `passes` block by block, as the example above shows.
fn interleave(passes: &[Groupable]) -> Vec<Step> {
    let mut steps: Vec<Step> = passes.iter().map(|pass| Step::Pass(pass.first_block())).collect();
    let mut start = 1;
    for (earliest, pass) in passes.iter().enumerate() {
        let end = pass.block_count();
        let body = passes[earliest..].iter().map(|pass| Step::Pass(pass.only_blocks(start, end))).collect();
        steps.push(Step::Repeat { counts: vec![end - start], parallel: false, body });
        start = end;
    }
    steps
}

/// A pass of Goedecker's butterflies whose blocks can run one at a time.
struct Groupable<'a> {
    pass: &'a Pass,
    /// The loops that the weights depend on. Their indices are the digits of k₀, most significant first.
    block_loops: Vec<usize>,
}

impl<'a> Groupable<'a> {
    /// Accepts a pass that runs in place, belongs to no `Repeat`, and has evenly spaced blocks that are long enough.
    fn new(step: &'a Step) -> Option<Self> {
        let Step::Pass(pass) = step else { return None };
        let all_free = pass.loops.iter().all(|each| each.role == Role::Free);
        if pass.codelet != Codelet::Goedecker || !runs_in_place(pass) || !all_free {
            return None;
        }
        let (block_loops, others): (Vec<usize>, Vec<usize>) =
            (0..pass.loops.len()).partition(|&index| pass.weights[0].depends_on(index));
        let butterflies: usize = pass.counts(&others).iter().product();
        let evenly_spaced = block_loops.windows(2).all(|pair| continues(pass, pair[0], pair[1]));
        (butterflies >= MIN_BUTTERFLIES && evenly_spaced).then_some(Self { pass, block_loops })
    }

    fn block_count(&self) -> usize {
        self.pass.counts(&self.block_loops).iter().product()
    }

    /// Returns a pass that does only block 0. Its weights are 1, so it is a plain DFT.
    fn first_block(&self) -> Pass {
        let mut first = Pass { codelet: Codelet::Dft(4), weights: vec![], ..self.pass.clone() };
        self.block_loops.iter().rev().for_each(|&index| first.fix_loop(index, 0));
        first
    }

    /// Returns a pass that does the blocks `start..end`, one in each iteration of a `Repeat` around it.
    fn only_blocks(&self, start: usize, end: usize) -> Pass {
        let loops = &self.block_loops;
        let mut part = self.pass.clone();
        let visits: Vec<Vec<usize>> = indices(&part.counts(loops)).take(end).skip(start).collect();
        part.list_loops(loops, &visits, Role::Listed);
        part.hoist_loop(part.loops.len() - 1);
        // The blocks are evenly spaced, so their addresses need no list, although their weights do.
        let stride = self.pass.inputs[0].address.step(loops[loops.len() - 1]);
        for port in part.ports_mut() {
            port.address.strides[0] = Stride::Linear(stride);
            port.address.shift(stride * start as isize);
        }
        part
    }
}

fn runs_in_place(pass: &Pass) -> bool {
    let (input, output) = (&pass.inputs[0], &pass.outputs[0]);
    input.address.strides == output.address.strides && input.region == output.region
}

/// Whether one step of the loop `outer` moves the input as far as the whole loop `inner` does.
fn continues(pass: &Pass, outer: usize, inner: usize) -> bool {
    let address = &pass.inputs[0].address;
    address.step(outer) == address.step(inner) * pass.loops[inner].count as isize
}
