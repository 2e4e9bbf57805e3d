//! The formula for a DFT inside another algorithm, where the user has no say in the radices.
//!
//! These functions are mutually recursive. A DFT with a long prime factor contains a convolution, and the convolution
//! contains a DFT of another length. For example, F(2·97) may contain Rader's F(97), which contains F(96).

use super::context::Context;
use super::estimate::Flow;
use super::primes::ConvolutionMethod;
use super::twiddle_placement::TwiddleSide;
use super::{iterative, search, tensor};
use crate::formula::{Formula, MAX_RADIX, Nested, f, i, kron};

/// F(n) with the radices that the cost model prices lowest.
pub fn dft(n: usize, context: &Context) -> Formula {
    with_radices(&search::cheapest(n, context).radices, context)
}

/// F(n) ⊗ I(count): the DFTs of `count` adjacent columns.
pub fn side_by_side(n: usize, count: usize, context: &Context) -> Formula {
    kron([dft(n, &context.within(count)), i(count)])
}

/// F(n) in a formula that the user wrote. It stays one codelet if it is short enough.
pub fn codelet_or_dft(n: usize, context: &Context) -> Formula {
    if n <= MAX_RADIX { f(n) } else { dft(n, &context.within(1)) }
}

/// The DFT with one pass for each of the `radices`, in the flow that they allow.
pub fn with_radices(radices: &[usize], context: &Context) -> Formula {
    let machine = &context.machine;
    let passes = match (Flow::of(radices, context), TwiddleSide::of(radices, machine)) {
        (Flow::SortedFirst, _) => tensor::sorted_first(radices, machine),
        (Flow::Stockham, TwiddleSide::Loads) => tensor::self_sorting(radices, machine),
        (Flow::Stockham, TwiddleSide::Either) => iterative::stockham_dif(radices),
    };
    with_long_primes(passes, context)
}

/// Replaces each F(p) in `formula` whose prime p is too long for a codelet with the cheaper convolution.
pub fn with_long_primes(formula: Formula, context: &Context) -> Formula {
    formula.with_dfts(&|n| {
        if n <= MAX_RADIX { f(n) } else { convolved(ConvolutionMethod::cheaper(n, context), n, context) }
    })
}

/// F(n) as a cyclic convolution.
pub fn convolved(convolution: ConvolutionMethod, n: usize, context: &Context) -> Formula {
    let inner = dft(convolution.length(n), &context.within(1));
    match convolution {
        ConvolutionMethod::Rader => Nested::Rader { inner }.into(),
        ConvolutionMethod::Bluestein => Nested::Bluestein { size: n, inner }.into(),
    }
}
