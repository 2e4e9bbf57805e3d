//! Small matrices to scheduled straight-line code.

pub mod algebra;
mod dft;
mod formal;
pub mod graph;
pub mod pipeline;
mod real;
pub mod schedule;
pub mod winograd;

use algebra::{Algebra, Value};
use formal::Formals;
use graph::{Graph, Id, Op};
use std::cell::RefCell;
use std::collections::HashMap;
use std::fmt;

/// The longest DFT that becomes one codelet.
pub const MAX_RADIX: usize = 64;

/// The most dimensions of one codelet.
pub const MAX_RANK: usize = MAX_RADIX.ilog2() as usize;

/// What one iteration of a pass computes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kernel {
    /// Of length 1, a copy.
    Dft(usize),
    /// A multi-dimensional DFT. Unused dimensions are 1.
    Grid([u8; MAX_RANK]),
    /// F(4) with its input twiddles, in Goedecker's 22 fused multiply-adds.
    Goedecker,
    SplitButterfly {
        transposed: bool,
    },
    WinogradSpread(usize),
    WinogradCollect(usize),
    /// Takes x₀ and the sum of the other inputs. Gives y₀, and the bin 0 that adds x₀ to each of the other outputs.
    RaderOrigin {
        prime: usize,
    },
    Zero,
    /// Exchanges two numbers.
    Swap,
    Untangle {
        inverse: bool,
    },
    Blend,
    OddReal {
        radix: usize,
        inverse: bool,
    },
    HalfSpectrum {
        radix: usize,
        inverse: bool,
    },
}

/// The weights that a kernel applies itself.
pub trait Weights {
    fn apply(&mut self, algebra: &mut Algebra, point: usize, value: Value) -> Value;

    /// The two real factors of a point.
    fn parts(&mut self, algebra: &mut Algebra, point: usize) -> (Id, Id);
}

impl Kernel {
    pub fn inputs(self) -> usize {
        match self {
            Self::Zero => 0,
            Self::Grid(dims) => dims.iter().map(|&size| usize::from(size)).product(),
            Self::Swap | Self::Blend | Self::RaderOrigin { .. } | Self::Untangle { .. } => 2,
            Self::Goedecker | Self::SplitButterfly { .. } => 4,
            Self::WinogradCollect(size) => winograd::constants(size).len(),
            Self::HalfSpectrum { radix, inverse: true } => radix / 2 + 1,
            Self::OddReal { radix, inverse: false } => radix + 1,
            Self::Dft(size) | Self::WinogradSpread(size) => size,
            Self::OddReal { radix, .. } | Self::HalfSpectrum { radix, .. } => radix,
        }
    }

    pub fn outputs(self) -> usize {
        if self == Self::Zero { 1 } else { self.transposed().inputs() }
    }

    /// The kernel with the transposed shape; for those that can be scrambled, with the transposed matrix.
    pub fn transposed(self) -> Self {
        match self {
            Self::Goedecker => Self::Dft(4),
            Self::SplitButterfly { transposed } => Self::SplitButterfly { transposed: !transposed },
            Self::WinogradSpread(size) => Self::WinogradCollect(size),
            Self::WinogradCollect(size) => Self::WinogradSpread(size),
            Self::HalfSpectrum { radix, inverse } => Self::HalfSpectrum { radix, inverse: !inverse },
            Self::OddReal { radix, inverse } => Self::OddReal { radix, inverse: !inverse },
            symmetric => symmetric,
        }
    }

    pub fn apply(self, algebra: &mut Algebra, x: &[Value], weights: &mut dyn Weights) -> Vec<Value> {
        match self {
            Self::Dft(_) => Formals::apply(algebra, x, dft::dft),
            Self::Grid(dims) => Formals::apply(algebra, x, |sums, x| dft::grid(sums, x, &dims.map(usize::from))),
            Self::Goedecker => goedecker(algebra, [x[0], x[1], x[2], x[3]], weights),
            Self::SplitButterfly { transposed: false } => Formals::apply(algebra, x, dft::split_butterfly),
            Self::SplitButterfly { transposed: true } => Formals::apply(algebra, x, dft::split_butterfly_transposed),
            Self::WinogradSpread(_) => winograd::spread(algebra, x),
            Self::WinogradCollect(size) => winograd::collect(algebra, size, x),
            Self::RaderOrigin { prime } => {
                vec![algebra.add(x[0], x[1]), algebra.sub(x[0], x[1].times(1.0 / (prime - 1) as f64))]
            }
            Self::Swap => vec![x[1], x[0]],
            Self::Zero => vec![algebra.op(Op::Zero).into()],
            Self::Untangle { inverse } => real::untangle(algebra, x, weights, if inverse { 1.0 } else { 0.5 }),
            Self::Blend => real::blend(algebra, x, weights),
            Self::OddReal { inverse: false, .. } => real::odd_forward(algebra, x, weights),
            Self::OddReal { inverse: true, .. } => real::odd_inverse(algebra, x, weights),
            Self::HalfSpectrum { inverse: false, .. } => real::half_spectrum(algebra, x),
            Self::HalfSpectrum { inverse: true, .. } => real::from_half_spectrum(algebra, x),
        }
    }

    /// The vector operations of one iteration, for the cost models.
    pub fn operations(self, fused: bool) -> usize {
        thread_local!(static COUNTED: RefCell<HashMap<(Kernel, bool), usize>> = RefCell::default());
        COUNTED.with_borrow_mut(|counted| *counted.entry((self, fused)).or_insert_with(|| self.count(fused)))
    }

    fn count(self, fused: bool) -> usize {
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
        let mut algebra = Algebra { graph: &mut graph, width: 1, fused, interleaved: true };
        let inputs: Vec<Value> = (0..self.inputs()).map(|point| algebra.literal(&[point as f64]).into()).collect();
        let outputs = self.apply(&mut algebra, &inputs, &mut Unweighted);
        let outputs: Vec<Id> = outputs.into_iter().map(|value| algebra.settle(value)).collect();
        let needed = graph.nodes.iter().zip(graph.needed_by(&outputs, 0)).filter(|(_, needed)| *needed);
        // Two additions share the shuffle of a factor of i.
        let shuffles = |op: &Op| usize::from(matches!(op, Op::Add { turn: 1, .. } | Op::AddMul { turn: 1, .. }));
        needed.filter(|(node, _)| !matches!(node.op, Op::Literal(_))).map(|(node, _)| 1 + shuffles(&node.op)).sum()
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

impl fmt::Display for Kernel {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Dft(_) | Self::Goedecker => write!(out, "F({})", self.inputs()),
            Self::Grid(dims) => {
                let dfts = dims.iter().filter(|&&size| size > 1).map(|&size| crate::formula::f(size.into()));
                write!(out, "{}", crate::formula::kron(dfts))
            }
            Self::SplitButterfly { transposed: false } => write!(out, "split_butterfly"),
            Self::SplitButterfly { transposed: true } => write!(out, "transpose(split_butterfly)"),
            Self::WinogradSpread(size) => write!(out, "winograd_in({size})"),
            Self::WinogradCollect(size) => write!(out, "winograd_out({size})"),
            Self::RaderOrigin { prime } => write!(out, "rader_origin({prime})"),
            Self::Swap => write!(out, "swap"),
            Self::Zero => write!(out, "zeros"),
            Self::Untangle { .. } | Self::Blend => write!(out, "untangle"),
            Self::OddReal { radix, .. } | Self::HalfSpectrum { radix, .. } => write!(out, "real({radix})"),
        }
    }
}
