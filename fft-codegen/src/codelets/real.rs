//! The butterflies that turn complex transforms into real ones.
//!
//! The spectrum Z of a + i·b holds those of both real signals: 2·A[k] = Z[k] + conj Z[−k] and
//! 2i·B[k] = Z[k] − conj Z[−k]. The weights of a forward codelet include the ½.

use super::algebra::{Algebra, Value};
use super::dft::dft;
use super::formal::{Formal, Formals};
use super::inner_weights::InnerWeights;
use crate::program::Op;

/// Gives X[0] and X[m], which are the sum and the difference of the two parts of Z[0].
pub fn outer_bins(algebra: &mut Algebra, first: Value) -> Vec<Value> {
    let zero = algebra.op(Op::Zero).into();
    let even = algebra.pick([first, zero], [false, false]);
    let odd = algebra.pick([first, zero], [true, false]);
    <[Value; 2]>::from(algebra.butterfly(even, odd)).to_vec()
}

/// The transpose of `outer_bins`. It ignores the imaginary parts of its inputs.
pub fn from_outer_bins(algebra: &mut Algebra, x: &[Value]) -> Vec<Value> {
    let parts = algebra.butterfly(x[0], x[1]);
    vec![algebra.pick(parts.into(), [false, false])]
}

/// Takes Z[k] and Z[m − k], where Z is the transform of the sample pairs, and gives 2·`scale` times X[k] and X[m − k].
///
/// The weight is −i·`scale`·ω^k, where ω has the order 2m.
pub fn untangle(algebra: &mut Algebra, x: &[Value], weights: &mut dyn InnerWeights, scale: f64) -> Vec<Value> {
    let mirrored = algebra.conj(x[1]);
    let (even, odd) = algebra.butterfly(x[0], mirrored);
    let odd = weights.apply(algebra, 0, odd);
    let (low, high) = algebra.butterfly(odd, even.times(scale));
    vec![low, algebra.conj(high.times(-1.0))]
}

/// Gives the results of `untangle` in fewer operations: X[k] = Z′ + A·(Z[k] − Z′) with Z′ = conj Z[m − k] and A = (1 − i·ω^k)/2.
pub fn blend(algebra: &mut Algebra, x: &[Value], weights: &mut dyn InnerWeights) -> Vec<Value> {
    let mirrored = algebra.conj(x[1]);
    let difference = algebra.sub(x[0], mirrored);
    let step = weights.apply(algebra, 0, difference);
    // Where the parts have registers of their own, a conjugated operand is free, but a conjugated result costs a negation.
    let high = if algebra.interleaved {
        let conjugate = algebra.sub(x[0], step);
        algebra.conj(conjugate)
    } else {
        let (first, step) = (algebra.conj(x[0]), algebra.conj(step));
        algebra.sub(first, step)
    };
    vec![algebra.add(mirrored, step), high]
}

/// The last step of a real transform of the odd length r·m, whose r subsequences have been transformed in pairs.
///
/// The inputs are bin k of each pair and of the subsequence that is left over, and then bin m − k of the same. The codelet
/// separates the pairs, applies the twiddles, and takes a DFT of length r, whose result q is X[k + q·m]. The results in
/// the upper half of the spectrum are conjugated, because they are stored as their mirror images in the lower half.
pub fn odd_forward(algebra: &mut Algebra, x: &[Value], weights: &mut dyn InnerWeights) -> Vec<Value> {
    let (direct, mirrored) = x.split_at(x.len() / 2);
    let mut parts = Vec::new();
    for (&direct, &mirrored) in direct.iter().zip(mirrored) {
        let mirrored = algebra.conj(mirrored);
        parts.extend(<[Value; 2]>::from(algebra.butterfly(direct, mirrored)));
    }
    let parts: Vec<Value> = (0..x.len() - 1).map(|j| weights.apply(algebra, j, parts[j])).collect();
    let mut y = Formals::apply(algebra, &parts, dft);
    y[direct.len()..].iter_mut().for_each(|value| *value = algebra.conj(*value));
    y
}

/// The transpose of `odd_forward`.
pub fn odd_inverse(algebra: &mut Algebra, x: &[Value], weights: &mut dyn InnerWeights) -> Vec<Value> {
    let mut x = x.to_vec();
    let lower = x.len().div_ceil(2);
    x[lower..].iter_mut().for_each(|value| *value = algebra.conj(*value));
    let parts = Formals::apply(algebra, &x, dft);
    let parts: Vec<Value> = parts.into_iter().enumerate().map(|(j, part)| weights.apply(algebra, j, part)).collect();
    let tangle = |pair: &[Value]| if let [a, b] = *pair { algebra.butterfly(a, b) } else { (pair[0], pair[0]) };
    let (mut y, mirrored): (Vec<Value>, Vec<Value>) = parts.chunks(2).map(tangle).unzip();
    y.extend(mirrored.into_iter().map(|value| algebra.conj(value)));
    y
}

/// Takes the place of `odd_forward` at k = 0, where bin 0 of each subsequence is real. Gives the lower half of their DFT.
pub fn half_spectrum(algebra: &mut Algebra, x: &[Value]) -> Vec<Value> {
    let mut y = Formals::apply(algebra, x, dft);
    y[0] = algebra.real_part(y[0]);
    y[..=x.len() / 2].to_vec()
}

/// Completes a lower half of bins with its conjugates, and takes the DFT. Only the real parts of the results are right.
pub fn from_half_spectrum(algebra: &mut Algebra, x: &[Value]) -> Vec<Value> {
    let mut whole = x.to_vec();
    whole[0] = algebra.real_part(x[0]);
    whole.extend(x[1..].iter().rev().map(|&value| algebra.conj(value)));
    Formals::apply(algebra, &whole, dft)
}

/// Gives the lower half of the DFT of the real parts of `x`, whose length is odd, and then that of its imaginary parts.
///
/// A formal sum keeps the cosine and the sine sums apart. For real inputs, those are the two parts of a bin.
pub fn two_half_spectra(algebra: &mut Algebra, x: &[Value]) -> Vec<Value> {
    let y = dft(&mut Formals(algebra), &x.iter().copied().map(Formal::from).collect::<Vec<_>>());
    let zero: Value = algebra.op(Op::Zero).into();
    let mut bins = Vec::new();
    for imaginary in [false, true] {
        bins.extend(y[..=x.len() / 2].iter().map(|bin| algebra.pick(bin.parts_or(zero), [imaginary; 2])));
    }
    bins
}
