//! Short cosine and sine transforms, and the butterflies that make long ones from a DFT.

use super::Weights;
use super::algebra::{Algebra, Value};
use super::dft::dft;
use super::formal::{Formal, Formals};
use crate::formula::wave::{Family, Part, Parts, Wave};
use crate::math::roots::root;

pub fn from_parts(algebra: &mut Algebra, x: &[Value], outputs: Parts) -> Vec<Value> {
    let number = |algebra: &mut Algebra, [re, im]: [Part; 2]| {
        let picked = algebra.pick([x[re.input], x[im.input]], [re.imaginary, im.imaginary]);
        if re.negated == im.negated { picked } else { algebra.conj(picked) }.times(if re.negated { -1.0 } else { 1.0 })
    };
    let sum = |terms: &&[[Part; 2]]| {
        let terms: Vec<Value> = terms.iter().map(|&parts| number(algebra, parts)).collect();
        algebra.sum(terms)
    };
    outputs.iter().map(sum).collect()
}

/// The weights are ω^k and −i·ω^(5k), where ω is of order 4n.
pub fn untangle(algebra: &mut Algebra, x: &[Value], weights: &mut dyn Weights) -> Vec<Value> {
    let mirrored = algebra.conj(x[1]);
    let (even, odd) = algebra.butterfly(x[0], mirrored);
    let (even, odd) = (weights.apply(algebra, 0, even), weights.apply(algebra, 1, odd));
    let (low, difference) = algebra.butterfly(even, odd);
    // The conjugate of the number for n/2 − k.
    let high = algebra.times_constant(difference, root(7, 8));
    let [low, high] = [low, high].map(|value| Value::from(algebra.settle(value)));
    vec![low, low.times_i(), high, high.times_minus_i()]
}

/// The conjugate of the transpose of `untangle`, so that a forward DFT can follow.
pub fn tangle(algebra: &mut Algebra, x: &[Value], weights: &mut dyn Weights) -> Vec<Value> {
    let [low, high] = [0, 2].map(|at| algebra.pick([x[at], x[at + 1]], [false; 2]));
    let high = algebra.conj(high);
    let high = algebra.times_constant(high, root(7, 8));
    let (even, odd) = algebra.butterfly(low, high);
    let (even, odd) = (weights.apply(algebra, 0, even), weights.apply(algebra, 1, odd));
    let (direct, mirrored) = algebra.butterfly(even, odd);
    vec![direct, algebra.conj(mirrored)]
}

/// The weights are the factor of an output, that of an output's edge, and that of an input's edge.
pub fn weighted(algebra: &mut Algebra, wave: Wave, x: &[Value], weights: &mut dyn Weights) -> Vec<Value> {
    let n = x.len();
    let x: Vec<Value> =
        (0..n).map(|j| if wave.is_edge(n, 0, j) { weights.apply(algebra, 2, x[j]) } else { x[j] }).collect();
    let y = sums(algebra, wave, &x);
    (0..n).map(|k| weights.apply(algebra, usize::from(wave.is_edge(n, 1, k)), y[k])).collect()
}

/// Transposes each two samples of two rows, so that one row lies in the real parts, and back.
pub fn two_rows(algebra: &mut Algebra, wave: Wave, x: &[Value], weights: &mut dyn Weights) -> Vec<Value> {
    let half = x.len() / 2;
    let columns: Vec<Value> =
        (0..x.len()).map(|j| algebra.pick([x[j / 2], x[half + j / 2]], [j % 2 == 1; 2])).collect();
    let y = weighted(algebra, wave, &columns, weights);
    (0..x.len()).map(|at| algebra.pick([y[at % half * 2], y[at % half * 2 + 1]], [at >= half; 2])).collect()
}

/// The definition without its 2. An even length splits into one of the same type and one of type IV, which never divides.
fn sums(algebra: &mut Algebra, wave: Wave, x: &[Value]) -> Vec<Value> {
    let (n, half) = (x.len(), x.len() / 2);
    let cosine = |family| Wave { sine: false, family };
    let alternated = |x: &[Value]| -> Vec<Value> { (0..n).map(|j| x[j].times([1.0, -1.0][j % 2])).collect() };
    let reversed = |x: &[Value]| -> Vec<Value> { x.iter().rev().copied().collect() };
    match wave.family {
        family if n % 2 == 1 || family == Family::One => by_definition(algebra, wave, x),
        Family::Two if wave.sine => reversed(&sums(algebra, cosine(Family::Two), &alternated(x))),
        family if wave.sine => alternated(&sums(algebra, cosine(family), &reversed(x))),
        Family::Two => {
            let (even, odd): (Vec<_>, Vec<_>) = (0..half).map(|j| algebra.butterfly(x[j], x[n - 1 - j])).unzip();
            let (even, odd) = (sums(algebra, wave, &even), sums(algebra, cosine(Family::Four), &odd));
            even.into_iter().zip(odd).flat_map(<[Value; 2]>::from).collect()
        }
        Family::Three => {
            let (even, odd): (Vec<_>, Vec<_>) = x.chunks(2).map(|pair| (pair[0], pair[1])).unzip();
            let (even, odd) = (sums(algebra, wave, &even), sums(algebra, cosine(Family::Four), &odd));
            let (low, high): (Vec<_>, Vec<_>) = (0..half).map(|k| algebra.butterfly(even[k], odd[k])).unzip();
            [low, reversed(&high)].concat()
        }
        _ => {
            let formals = &mut Formals(algebra);
            let twiddled =
                |j: usize| formals.times_constant(Formal::new(x[2 * j], x[n - 1 - 2 * j]), root(4 * j + 1, 8 * n));
            let numbers: Vec<Formal> = (0..half).map(twiddled).collect();
            let mut y = x.to_vec();
            for (k, bin) in dft(formals, &numbers).into_iter().enumerate() {
                [y[2 * k], y[n - 1 - 2 * k]] = formals.times_constant(bin, root(k, 2 * n)).mirrored().parts();
            }
            y
        }
    }
}

fn by_definition(algebra: &mut Algebra, wave: Wave, x: &[Value]) -> Vec<Value> {
    let ([a, b], order) = (wave.offsets(x.len()), 8 * wave.period(x.len()));
    let output = |k: usize| {
        let roots = (0..).map(|j| root((2 * j + a) * (2 * k + b) % order, order));
        let terms = x.iter().zip(roots.map(|root| if wave.sine { -root.im } else { root.re }));
        algebra.sum(terms.filter(|term| term.1 != 0.0).map(|(value, factor)| value.times(factor)))
    };
    (0..x.len()).map(output).collect()
}
