//! Short cosine and sine transforms, and the butterflies that make long ones from a DFT.

use super::algebra::{Algebra, Value};
use super::dft::dft;
use super::formal::{Formal, Formals};
use super::inner_weights::InnerWeights;
use crate::formula::wave::{Family, Wave};
use crate::math::roots::root;

/// The points of the weights of a whole transform.
const OUTPUT_WEIGHT: usize = 0;
const OUTPUT_EDGE_WEIGHT: usize = 1;
const INPUT_EDGE_WEIGHT: usize = 2;

/// The last step of a DCT-II of length n. It takes bins k and n/2 − k of the DFT inside, and untangles them as a real
/// transform does. Each of the two bins, once it is multiplied by its twiddle, has two results as its parts.
///
/// The weights are ω^k and −i·ω^(5k), where ω has the order 4n.
pub fn untangle(algebra: &mut Algebra, x: &[Value], weights: &mut dyn InnerWeights) -> Vec<Value> {
    let mirrored = algebra.conj(x[1]);
    let (even, odd) = algebra.butterfly(x[0], mirrored);
    let (even, odd) = (weights.apply(algebra, 0, even), weights.apply(algebra, 1, odd));
    let (low, difference) = algebra.butterfly(even, odd);
    // The twiddle of bin n/2 − k differs from that of bin k by an eighth root of unity, and by a conjugation.
    let high = algebra.times_constant(difference, root(7, 8));
    let [low, high] = [low, high].map(|value| Value::from(algebra.settle(value)));
    vec![low, low.times_i(), high, high.times_minus_i()]
}

/// The transpose of `untangle`.
pub fn tangle(algebra: &mut Algebra, x: &[Value], weights: &mut dyn InnerWeights) -> Vec<Value> {
    let [low, high] = [0, 2].map(|at| algebra.pick([x[at], x[at + 1]], [false; 2]));
    let low = algebra.conj(low);
    let high = algebra.times_constant(high, root(7, 8));
    let (even, odd) = algebra.butterfly(low, high);
    let (even, odd) = (weights.apply(algebra, 0, even), weights.apply(algebra, 1, odd));
    let (direct, mirrored) = algebra.butterfly(even, odd);
    vec![direct, algebra.conj(mirrored)]
}

/// A whole transform, with the weights of its edges and its gain.
pub fn weighted(algebra: &mut Algebra, wave: Wave, x: &[Value], weights: &mut dyn InnerWeights) -> Vec<Value> {
    let n = x.len();
    let mut x = x.to_vec();
    for j in (0..n).filter(|&j| wave.input(n).is_edge(j)) {
        x[j] = weights.apply(algebra, INPUT_EDGE_WEIGHT, x[j]);
    }
    let y = sums(algebra, wave, &x);
    let point = |k: usize| if wave.output(n).is_edge(k) { OUTPUT_EDGE_WEIGHT } else { OUTPUT_WEIGHT };
    (0..n).map(|k| weights.apply(algebra, point(k), y[k])).collect()
}

/// Transforms two rows of reals, whose inputs each hold two neighbouring samples of one row.
///
/// The samples are first regrouped so that one row lies in the real parts and the other in the imaginary parts.
pub fn two_rows(algebra: &mut Algebra, wave: Wave, x: &[Value], weights: &mut dyn InnerWeights) -> Vec<Value> {
    let half = x.len() / 2;
    let columns: Vec<Value> =
        (0..x.len()).map(|j| algebra.pick([x[j / 2], x[half + j / 2]], [j % 2 == 1; 2])).collect();
    let y = weighted(algebra, wave, &columns, weights);
    (0..x.len()).map(|at| algebra.pick([y[at % half * 2], y[at % half * 2 + 1]], [at >= half; 2])).collect()
}

/// The sums of the definition, without its factor of 2.
///
/// A sine transform of an even length is a cosine transform with one side reversed and every other sign of the other side
/// changed. A cosine transform of type II or III splits into one of the same type and one of type IV, each half as long.
fn sums(algebra: &mut Algebra, wave: Wave, x: &[Value]) -> Vec<Value> {
    let cosine = Wave { sine: false, ..wave };
    match wave.family {
        _ if x.len() % 2 == 1 => by_definition(algebra, wave, x),
        Family::One | Family::Lapped { .. } => by_definition(algebra, wave, x),
        Family::Two if wave.sine => reversed(&sums(algebra, cosine, &alternated(x))),
        Family::Three | Family::Four if wave.sine => alternated(&sums(algebra, cosine, &reversed(x))),
        Family::Two => type_two(algebra, x),
        Family::Three => type_three(algebra, x),
        Family::Four => type_four(algebra, x),
    }
}

fn cosine_sums(algebra: &mut Algebra, family: Family, x: &[Value]) -> Vec<Value> {
    sums(algebra, Wave { sine: false, family }, x)
}

fn alternated(x: &[Value]) -> Vec<Value> {
    x.iter().zip([1.0, -1.0].into_iter().cycle()).map(|(value, sign)| value.times(sign)).collect()
}

fn reversed(x: &[Value]) -> Vec<Value> {
    x.iter().rev().copied().collect()
}

fn type_two(algebra: &mut Algebra, x: &[Value]) -> Vec<Value> {
    let n = x.len();
    let (sums, differences): (Vec<_>, Vec<_>) = (0..n / 2).map(|j| algebra.butterfly(x[j], x[n - 1 - j])).unzip();
    let even = cosine_sums(algebra, Family::Two, &sums);
    let odd = cosine_sums(algebra, Family::Four, &differences);
    even.into_iter().zip(odd).flat_map(<[Value; 2]>::from).collect()
}

fn type_three(algebra: &mut Algebra, x: &[Value]) -> Vec<Value> {
    let (even, odd): (Vec<_>, Vec<_>) = x.chunks(2).map(|pair| (pair[0], pair[1])).unzip();
    let even = cosine_sums(algebra, Family::Three, &even);
    let odd = cosine_sums(algebra, Family::Four, &odd);
    let (low, high): (Vec<_>, Vec<_>) = even.into_iter().zip(odd).map(|(a, b)| algebra.butterfly(a, b)).unzip();
    [low, reversed(&high)].concat()
}

/// Type IV is a DFT of half the length between two diagonals. The factor of i is kept apart, so all arithmetic is real.
fn type_four(algebra: &mut Algebra, x: &[Value]) -> Vec<Value> {
    let n = x.len();
    let formals = &mut Formals(algebra);
    let twiddled = |j: usize| formals.times_constant(Formal::new(x[2 * j], x[n - 1 - 2 * j]), root(4 * j + 1, 8 * n));
    let numbers: Vec<Formal> = (0..n / 2).map(twiddled).collect();
    let mut y = x.to_vec();
    for (k, bin) in dft(formals, &numbers).into_iter().enumerate() {
        [y[2 * k], y[n - 1 - 2 * k]] = formals.times_constant(bin, root(k, 2 * n)).mirrored().parts();
    }
    y
}

fn by_definition(algebra: &mut Algebra, wave: Wave, x: &[Value]) -> Vec<Value> {
    let n = x.len();
    let (a, b) = (wave.input(n).doubled_offset, wave.output(n).doubled_offset);
    let order = 8 * wave.period(n);
    let output = |k: usize| {
        let roots = (0..).map(|j| root((2 * j + a) * (2 * k + b) % order, order));
        let terms = x.iter().zip(roots.map(|root| if wave.sine { -root.im } else { root.re }));
        algebra.sum(terms.filter(|term| term.1 != 0.0).map(|(value, factor)| value.times(factor)))
    };
    (0..n).map(output).collect()
}
