//! Chooses the function that builds each codelet, and counts a codelet's operations.

use super::algebra::{Algebra, Value};
use super::formal::Formals;
use super::graph::Graph;
use super::inner_weights::InnerWeights;
use super::{cosine, dft, parts, real, winograd};
use crate::cost::Operations;
use crate::formula::Codelet;
use crate::program::{Id, Op};
use std::cell::RefCell;
use std::collections::HashMap;

/// Adds the code of `codelet` on the inputs `x` to the algebra's graph, and returns the outputs.
pub fn apply(codelet: Codelet, algebra: &mut Algebra, x: &[Value], weights: &mut dyn InnerWeights) -> Vec<Value> {
    match codelet {
        Codelet::Dft(_) => Formals::apply(algebra, x, dft::dft),
        Codelet::Grid(dims) => Formals::apply(algebra, x, |sums, x| dft::grid(sums, x, &dims.map(usize::from))),
        Codelet::Goedecker => goedecker(algebra, [x[0], x[1], x[2], x[3]], weights),
        Codelet::SplitButterfly { transposed: false } => Formals::apply(algebra, x, dft::split_butterfly),
        Codelet::SplitButterfly { transposed: true } => Formals::apply(algebra, x, dft::split_butterfly_transposed),
        Codelet::WinogradSpread(_) => winograd::spread(algebra, x),
        Codelet::WinogradCollect(size) => winograd::collect(algebra, size, x),
        Codelet::RaderOrigin { prime } => {
            vec![algebra.add(x[0], x[1]), algebra.sub(x[0], x[1].times(1.0 / (prime - 1) as f64))]
        }
        Codelet::Parts { table, transposed: false } => parts::regroup(algebra, x, table),
        Codelet::Parts { table, transposed: true } => parts::regroup_transposed(algebra, x, table, codelet.outputs()),
        Codelet::CosineUntangle { transposed: false } => cosine::untangle(algebra, x, weights),
        Codelet::CosineUntangle { transposed: true } => cosine::tangle(algebra, x, weights),
        Codelet::Wave { wave, rows: false, .. } => cosine::weighted(algebra, wave, x, weights),
        Codelet::Wave { wave, rows: true, .. } => cosine::two_rows(algebra, wave, x, weights),
        Codelet::Swap => vec![x[1], x[0]],
        Codelet::Zero => vec![algebra.op(Op::Zero).into()],
        Codelet::OuterBins { transposed: false } => real::outer_bins(algebra, x[0]),
        Codelet::OuterBins { transposed: true } => real::from_outer_bins(algebra, x),
        Codelet::Untangle { doubled } => real::untangle(algebra, x, weights, if doubled { 1.0 } else { 0.5 }),
        Codelet::Blend => real::blend(algebra, x, weights),
        Codelet::OddReal { transposed: false, .. } => real::odd_forward(algebra, x, weights),
        Codelet::OddReal { transposed: true, .. } => real::odd_inverse(algebra, x, weights),
        Codelet::HalfSpectrum { transposed: false, .. } => real::half_spectrum(algebra, x),
        Codelet::HalfSpectrum { transposed: true, .. } => real::from_half_spectrum(algebra, x),
        Codelet::TwoHalfSpectra(_) => real::two_half_spectra(algebra, x),
    }
}

/// Counts the vector operations of one codelet without its weights, for the cost model.
pub fn operations(codelet: Codelet, fused: bool) -> Operations {
    thread_local!(static COUNTED: RefCell<HashMap<(Codelet, bool), Operations>> = RefCell::default());
    COUNTED.with_borrow_mut(|counted| *counted.entry((codelet, fused)).or_insert_with(|| count(codelet, fused)))
}

fn count(codelet: Codelet, fused: bool) -> Operations {
    struct Unweighted;
    impl InnerWeights for Unweighted {
        fn apply(&mut self, _: &mut Algebra, _: usize, value: Value) -> Value {
            value
        }
        fn parts(&mut self, algebra: &mut Algebra, _: usize) -> (Id, Id) {
            (algebra.literal(&[1.0]), algebra.literal(&[0.0]))
        }
    }
    let mut graph = Graph::default();
    let mut algebra = Algebra {
        graph: &mut graph,
        width: 1,
        fused,
        fuses_twiddles: false,
        interleaved: true,
        backward: false,
        may_loop: false,
    };
    let inputs: Vec<Value> = (0..codelet.inputs()).map(|point| algebra.literal(&[point as f64]).into()).collect();
    let outputs = apply(codelet, &mut algebra, &inputs, &mut Unweighted);
    let outputs: Vec<Id> = outputs.into_iter().map(|value| algebra.settle(value)).collect();
    let needed =
        graph.nodes.iter().zip(graph.needed_by(&outputs, 0)).filter_map(|(node, needed)| needed.then_some(&node.op));
    Operations {
        arithmetic: needed.clone().filter(|op| !matches!(op, Op::Literal(_))).count(),
        regroupings: needed.clone().filter(|op| matches!(op, Op::Pick { .. } | Op::Conj(_))).count(),
        // Two additions share the shuffle of a factor of i.
        factors_of_i: needed.filter(|op| matches!(op, Op::Add { power: 1, .. } | Op::AddMul { power: 1, .. })).count(),
    }
}

/// Goedecker's radix-4 butterfly. It writes each twiddle as cos·(1 + i·tan), so that every multiplication is fused with an
/// addition. The table holds each cosine and tangent, and the third cosine has been divided by the first.
fn goedecker(algebra: &mut Algebra, x: [Value; 4], weights: &mut dyn InnerWeights) -> Vec<Value> {
    let x = x.map(|value| algebra.settle(value));
    let [(b1, cos1), (b2, cos2), (b3, cos3)] = [1, 2, 3].map(|point| {
        let (cosine, tangent) = weights.parts(algebra, point);
        (algebra.add_mul(x[point], x[point], tangent, 1), cosine)
    });
    let even = [0, 2].map(|power| algebra.add_mul(x[0], b2, cos2, power));
    let odd = [0, 2].map(|power| algebra.add_mul(b1, b3, cos3, power));
    (0..4).map(|k| algebra.add_mul(even[k % 2], odd[k % 2], cos1, (4 - k as u8) % 4).into()).collect()
}
