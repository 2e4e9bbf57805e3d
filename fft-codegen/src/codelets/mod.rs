//! Small matrices to scheduled straight-line code.

pub mod algebra;
mod cosine;
mod dft;
mod formal;
pub mod graph;
pub mod pipeline;
mod real;
pub mod schedule;
pub mod winograd;

use crate::cost::Operations;
use crate::formula::Kernel;
use crate::program::{Id, Op};
use algebra::{Algebra, Value};
use formal::Formals;
use graph::Graph;
use std::cell::RefCell;
use std::collections::HashMap;

/// The weights that a kernel applies itself.
pub trait Weights {
    fn apply(&mut self, algebra: &mut Algebra, point: usize, value: Value) -> Value;

    /// The two real factors of a point.
    fn parts(&mut self, algebra: &mut Algebra, point: usize) -> (Id, Id);
}

/// Builds the codelet of `kernel` on the inputs `x`.
pub fn apply(kernel: Kernel, algebra: &mut Algebra, x: &[Value], weights: &mut dyn Weights) -> Vec<Value> {
    match kernel {
        Kernel::Dft(_) => Formals::apply(algebra, x, dft::dft),
        Kernel::Grid(dims) => Formals::apply(algebra, x, |sums, x| dft::grid(sums, x, &dims.map(usize::from))),
        Kernel::Goedecker => goedecker(algebra, [x[0], x[1], x[2], x[3]], weights),
        Kernel::SplitButterfly { transposed: false } => Formals::apply(algebra, x, dft::split_butterfly),
        Kernel::SplitButterfly { transposed: true } => Formals::apply(algebra, x, dft::split_butterfly_transposed),
        Kernel::WinogradSpread(_) => winograd::spread(algebra, x),
        Kernel::WinogradCollect(size) => winograd::collect(algebra, size, x),
        Kernel::RaderOrigin { prime } => {
            vec![algebra.add(x[0], x[1]), algebra.sub(x[0], x[1].times(1.0 / (prime - 1) as f64))]
        }
        Kernel::Parts(parts) => cosine::from_parts(algebra, x, parts),
        Kernel::CosineUntangle { transposed: false } => cosine::untangle(algebra, x, weights),
        Kernel::CosineUntangle { transposed: true } => cosine::tangle(algebra, x, weights),
        Kernel::Wave { wave, rows: false, .. } => cosine::weighted(algebra, wave, x, weights),
        Kernel::Wave { wave, rows: true, .. } => cosine::two_rows(algebra, wave, x, weights),
        Kernel::Swap => vec![x[1], x[0]],
        Kernel::Zero => vec![algebra.op(Op::Zero).into()],
        Kernel::Untangle { inverse } => real::untangle(algebra, x, weights, if inverse { 1.0 } else { 0.5 }),
        Kernel::Blend => real::blend(algebra, x, weights),
        Kernel::OddReal { inverse: false, .. } => real::odd_forward(algebra, x, weights),
        Kernel::OddReal { inverse: true, .. } => real::odd_inverse(algebra, x, weights),
        Kernel::HalfSpectrum { inverse: false, .. } => real::half_spectrum(algebra, x),
        Kernel::HalfSpectrum { inverse: true, .. } => real::from_half_spectrum(algebra, x),
    }
}

/// The vector operations of one iteration, for the cost model.
pub fn operations(kernel: Kernel, fused: bool) -> Operations {
    thread_local!(static COUNTED: RefCell<HashMap<(Kernel, bool), Operations>> = RefCell::default());
    COUNTED.with_borrow_mut(|counted| *counted.entry((kernel, fused)).or_insert_with(|| count(kernel, fused)))
}

fn count(kernel: Kernel, fused: bool) -> Operations {
    struct Unweighted;
    impl Weights for Unweighted {
        fn apply(&mut self, _: &mut Algebra, _: usize, value: Value) -> Value {
            value
        }
        fn parts(&mut self, algebra: &mut Algebra, _: usize) -> (Id, Id) {
            (algebra.literal(&[1.0]), algebra.literal(&[0.0]))
        }
    }
    let mut graph = Graph::default();
    let mut algebra = Algebra { graph: &mut graph, width: 1, fused, interleaved: true, backward: false };
    let inputs: Vec<Value> = (0..kernel.inputs()).map(|point| algebra.literal(&[point as f64]).into()).collect();
    let outputs = apply(kernel, &mut algebra, &inputs, &mut Unweighted);
    let outputs: Vec<Id> = outputs.into_iter().map(|value| algebra.settle(value)).collect();
    let needed =
        graph.nodes.iter().zip(graph.needed_by(&outputs, 0)).filter_map(|(node, needed)| needed.then_some(&node.op));
    Operations {
        arithmetic: needed.clone().filter(|op| !matches!(op, Op::Literal(_))).count(),
        // Two additions share the shuffle of a factor of i.
        turns: needed.filter(|op| matches!(op, Op::Add { turn: 1, .. } | Op::AddMul { turn: 1, .. })).count(),
    }
}

/// Each weight is a cosine and a tangent, and the third cosine has been divided by the first.
fn goedecker(algebra: &mut Algebra, x: [Value; 4], weights: &mut dyn Weights) -> Vec<Value> {
    let x = x.map(|value| algebra.settle(value));
    let [(b1, cos1), (b2, cos2), (b3, cos3)] = [1, 2, 3].map(|point| {
        let (cosine, tangent) = weights.parts(algebra, point);
        (algebra.add_mul(x[point], x[point], tangent, 1), cosine)
    });
    let even = [0, 2].map(|turn| algebra.add_mul(x[0], b2, cos2, turn));
    let odd = [0, 2].map(|turn| algebra.add_mul(b1, b3, cos3, turn));
    (0..4).map(|k| algebra.add_mul(even[k % 2], odd[k % 2], cos1, (4 - k as u8) % 4).into()).collect()
}
