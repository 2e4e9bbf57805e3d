//! The butterflies that turn complex transforms into real ones.
//!
//! The spectrum Z of a + i·b holds those of both real signals: 2·A[k] = Z[k] + conj Z[−k] and
//! 2i·B[k] = Z[k] − conj Z[−k]. The weights of a forward kernel include the ½.

use super::Weights;
use super::algebra::{Algebra, Value};
use super::dft::dft;
use super::formal::Formals;

/// Z[k] and Z[m − k] of the even and odd samples, to X[k] and X[m − k]. With −i for i and no ½, it is its own inverse.
pub fn untangle(algebra: &mut Algebra, x: &[Value], weights: &mut dyn Weights, scale: f64) -> Vec<Value> {
    let mirrored = algebra.conj(x[1]);
    let (even, odd) = algebra.butterfly(x[0], mirrored);
    let odd = weights.apply(algebra, 0, odd);
    let (low, high) = algebra.butterfly(odd, even.times(scale));
    vec![low, algebra.conj(high.times(-1.0))]
}

/// `untangle` forward, in fewer operations: X[k] = Z′ + A·(Z[k] − Z′) with Z′ = conj Z[m − k] and A = (1 − i·ω^k)/2.
pub fn blend(algebra: &mut Algebra, x: &[Value], weights: &mut dyn Weights) -> Vec<Value> {
    let mirrored = algebra.conj(x[1]);
    let difference = algebra.sub(x[0], mirrored);
    let step = weights.apply(algebra, 0, difference);
    // Between scalars a conjugate is free as an operand, but not as a result.
    let high = if algebra.interleaved {
        let conjugate = algebra.sub(x[0], step);
        algebra.conj(conjugate)
    } else {
        let (first, step) = (algebra.conj(x[0]), algebra.conj(step));
        algebra.sub(first, step)
    };
    vec![algebra.add(mirrored, step), high]
}

/// The last pass of an odd length r·m. Takes bin k of each pair of subsequences and of the last one alone, then bin
/// m − k of the same. Gives X[k + q·m] for the q that stay in the lower half, then the mirror images of the others.
pub fn odd_forward(algebra: &mut Algebra, x: &[Value], weights: &mut dyn Weights) -> Vec<Value> {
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
pub fn odd_inverse(algebra: &mut Algebra, x: &[Value], weights: &mut dyn Weights) -> Vec<Value> {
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

/// `odd_forward` at k = 0, where the r parts are real: the lower half of their DFT.
pub fn half_spectrum(algebra: &mut Algebra, x: &[Value]) -> Vec<Value> {
    let mut y = Formals::apply(algebra, x, dft);
    y[0] = algebra.real_part(y[0]);
    y[..=x.len() / 2].to_vec()
}

/// The DFT of the sequence with this lower half whose upper half is its conjugate. Only the real parts are right.
pub fn from_half_spectrum(algebra: &mut Algebra, x: &[Value]) -> Vec<Value> {
    let mut whole = x.to_vec();
    whole[0] = algebra.real_part(x[0]);
    whole.extend(x[1..].iter().rev().map(|&value| algebra.conj(value)));
    Formals::apply(algebra, &whole, dft)
}
