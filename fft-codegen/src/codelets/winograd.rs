//! Winograd's small DFTs, or *modules*: additions, one real multiplication of each result, and more additions.
//!
//! The odd ones are cyclic convolutions over the units of the length, reduced modulo the factors of xᵐ − 1. The factors
//! of i belong to the output additions, so that the diagonal stays real when modules are nested.
//!
//! The three steps are `spread`, `constants` and `collect`, which must list the products in the same order. For length
//! 3:
//!
//! ```text
//! spread                constants    collect
//! x₀ + (x₁ + x₂)        1            y₀ = m₀
//! 2·x₀ − (x₁ + x₂)      ½            y₁ = m₁ − i·m₂
//! x₁ − x₂               sin 120°     y₂ = m₁ + i·m₂
//! ```
//!
//! A module of even length n begins with the products of the module of length n/2, which give its even bins.

use super::algebra::{Algebra, Value};
use crate::math::roots::root;

/// The lengths that have a module.
pub const SIZES: [usize; 8] = [2, 3, 4, 5, 7, 8, 9, 16];

/// Returns the diagonal of the module of length `n`: the real constant for each result of `spread`.
pub fn constants(n: usize) -> Vec<f64> {
    let cos = |k| root(k, n).re;
    let sin = |k| -root(k, n).im;
    match n {
        2 | 4 => vec![1.0; n],
        3 => vec![1.0, 0.5, sin(1)],
        5 => vec![1.0, 0.25, (cos(1) - cos(2)) / 2.0, sin(2), sin(1) - sin(2), sin(1) + sin(2)],
        7 => {
            let (cosine_mean, cosines) = mean_and_deviations([1, 2, 4].map(cos));
            let (sine_mean, sines) = mean_and_deviations([1, 2, 4].map(sin));
            [[1.0, -cosine_mean, sine_mean], cosines, sines].concat()
        }
        8 => [&constants(4)[..], &[1.0, 1.0, cos(1), cos(1)]].concat(),
        9 => [&[1.0, 0.5, 0.5, sin(3), sin(3)][..], &[1, 4, 7].map(cos), &[1, 4, 7].map(sin)].concat(),
        16 => {
            let rotation = [cos(3), cos(1) - cos(3), cos(1) + cos(3)];
            [&constants(8)[..], &[1.0, 1.0, cos(2), cos(2)], &rotation, &rotation].concat()
        }
        _ => unreachable!("no module of length {n}"),
    }
}

fn mean_and_deviations(values: [f64; 3]) -> (f64, [f64; 3]) {
    let mean = values.iter().sum::<f64>() / 3.0;
    (mean, values.map(|value| value - mean))
}

/// Does the additions before the diagonal.
pub fn spread(algebra: &mut Algebra, x: &[Value]) -> Vec<Value> {
    if x.len().is_multiple_of(2) { spread_even(algebra, x) } else { spread_odd(algebra, x) }
}

/// The sums of the two halves of `x` feed the module of half the length, and their differences `d` feed the odd bins.
fn spread_even(algebra: &mut Algebra, x: &[Value]) -> Vec<Value> {
    let n = x.len();
    let (sums, d): (Vec<_>, Vec<_>) = (0..n / 2).map(|j| algebra.butterfly(x[j], x[j + n / 2])).unzip();
    let for_odd_bins = match n {
        2 | 4 => d,
        8 => vec![d[0], d[2], algebra.sub(d[1], d[3]), algebra.add(d[1], d[3])],
        _ => {
            // pⱼ is d[j] plus d[8 − j], and mⱼ is d[j] minus d[8 − j].
            let [(p1, m1), (p2, m2), (p3, m3)] = [1, 2, 3].map(|j| algebra.butterfly(d[j], d[8 - j]));
            vec![d[0], d[4], m2, p2, algebra.add(m1, m3), m1, m3, algebra.add(p3, p1), p3, p1]
        }
    };
    let for_even_bins = if n == 2 { sums } else { spread(algebra, &sums) };
    [for_even_bins, for_odd_bins].concat()
}

/// The sums `s` of x[j] and x[n − j] will meet the cosines, and their differences `d` the sines.
fn spread_odd(algebra: &mut Algebra, x: &[Value]) -> Vec<Value> {
    let n = x.len();
    // Each pair of units ±j modulo n has one member here.
    let units: &[usize] = match n {
        3 => &[1],
        5 => &[1, 2],
        7 => &[1, 2, 4],
        _ => &[1, 4, 7],
    };
    let (s, d): (Vec<_>, Vec<_>) = units.iter().map(|&j| algebra.butterfly(x[j], x[n - j])).unzip();
    let total = algebra.sum(s.iter().copied());
    let mut terms = if n == 9 {
        // Inputs 0, 3 and 6 are not units, and form a module of length 3.
        let (s3, d3) = algebra.butterfly(x[3], x[6]);
        let thirds = algebra.add(x[0], s3);
        let for_bin_3 = mean_cosine_term(algebra, thirds, 1, total);
        let for_unit_bins = mean_cosine_term(algebra, x[0], 1, s3);
        vec![algebra.add(thirds, total), for_bin_3, for_unit_bins, algebra.sum(d.iter().copied()), d3]
    } else {
        vec![algebra.add(x[0], total), mean_cosine_term(algebra, x[0], n / 2, total)]
    };
    match n {
        3 => terms.push(d[0]),
        5 => terms.extend([algebra.sub(s[0], s[1]), algebra.add(d[0], d[1]), d[0], d[1]]),
        _ => {
            if n == 7 {
                terms.push(algebra.sum(d.iter().copied()));
            }
            terms.extend(differences(algebra, &s));
            terms.extend(differences(algebra, &d));
        }
    }
    terms
}

/// Returns 2·`pairs`·`first` − `rest`, which the diagonal then divides by 2·`pairs`.
///
/// The cosines of 1, 2 or 3 pairs of inputs have the mean −1/2, −1/4 or −1/6, so the product is `first` plus that mean
/// times `rest`. Starting from x₀ as `first`, and not from bin 0, avoids a cancellation.
fn mean_cosine_term(algebra: &mut Algebra, first: Value, pairs: usize, rest: Value) -> Value {
    let twice = algebra.add(first, first);
    algebra.sum(std::iter::repeat_n(twice, pairs).chain([rest.times(-1.0)]))
}

/// Prepares a cyclic convolution of length 3 with constants h₀ + h₁ + h₂ = 0. Its three sums Σⱼ h₍ⱼ₊ₖ₎·xⱼ need only
/// three products: each h with one of these differences.
fn differences(algebra: &mut Algebra, x: &[Value]) -> [Value; 3] {
    [algebra.sub(x[0], x[2]), algebra.sub(x[1], x[2]), algebra.sub(x[1], x[0])]
}

/// Bin `k` is `cosines` − i·`sines`, and bin n − `k` is `cosines` + i·`sines`.
struct BinPair {
    k: usize,
    cosines: Value,
    sines: Value,
}

impl BinPair {
    fn new(k: usize, cosines: Value, sines: Value) -> Self {
        Self { k, cosines, sines }
    }
}

/// Does the additions after the diagonal, which make the `n` bins from the products `m`.
pub fn collect(algebra: &mut Algebra, n: usize, m: &[Value]) -> Vec<Value> {
    if n == 2 {
        return m.to_vec();
    }
    let pairs = bin_pairs(algebra, n, m);
    let mut y = vec![m[0]; n];
    if n.is_multiple_of(2) {
        for (k, value) in collect(algebra, n / 2, &m[..n / 2]).into_iter().enumerate() {
            y[2 * k] = value;
        }
    }
    for BinPair { k, cosines, sines } in pairs {
        (y[k], y[n - k]) = algebra.butterfly(cosines, sines.times_minus_i());
    }
    y
}

/// Adds up the cosine and sine parts of the odd bins of an even length, or of all bins but 0 of an odd length.
fn bin_pairs(algebra: &mut Algebra, n: usize, m: &[Value]) -> Vec<BinPair> {
    match n {
        3 => vec![BinPair::new(1, m[1], m[2])],
        4 => vec![BinPair::new(1, m[2], m[3])],
        5 => {
            let (c1, c2) = algebra.butterfly(m[1], m[2]);
            vec![BinPair::new(1, c1, algebra.add(m[3], m[4])), BinPair::new(2, c2, algebra.sub(m[3], m[5]))]
        }
        7 => {
            let cosines = cyclic_sums(algebra, m[1], &m[3..6]);
            let sines = cyclic_sums(algebra, m[2], &m[6..]);
            zip_bins(&[1, 2, 4], &cosines, &sines)
        }
        8 => {
            let (c1, c3) = algebra.butterfly(m[4], m[6]);
            let (s1, s3) = algebra.butterfly(m[7], m[5]);
            zip_bins(&[1, 3], &[c1, c3], &[s1, s3])
        }
        9 => {
            let [c1, c4, c7] = cyclic_sums(algebra, m[2], &m[5..8]);
            let [s1, s4, s7] = cyclic_sums(algebra, m[4], &m[8..]);
            zip_bins(&[3, 1, 4, 7], &[m[1], c1, c4, c7], &[m[3], s1, s4, s7])
        }
        _ => odd_bins_of_16(algebra, m),
    }
}

fn odd_bins_of_16(algebra: &mut Algebra, m: &[Value]) -> Vec<BinPair> {
    // The even inputs contribute as in the module of length 8.
    let (c1, c3) = algebra.butterfly(m[8], m[10]);
    let (s1, s3) = algebra.butterfly(m[11], m[9]);
    // The odd inputs contribute two rotations of three products each: u to the cosines, and v to the sines.
    let [(u1, u3), (v1, v3)] = [12, 15].map(|at| (algebra.add(m[at], m[at + 1]), algebra.sub(m[at], m[at + 2])));
    let (c1, c7) = algebra.butterfly(c1, u1);
    let (c3, c5) = algebra.butterfly(c3, u3);
    let (s1, s7) = algebra.butterfly(v1, s1);
    let (s5, s3) = algebra.butterfly(v3.times(-1.0), s3.times(-1.0));
    zip_bins(&[1, 3, 5, 7], &[c1, c3, c5, c7], &[s1, s3, s5, s7])
}

/// Finishes the convolution that `differences` prepared, from its three products `m`, and adds `mean` to each sum.
fn cyclic_sums(algebra: &mut Algebra, mean: Value, m: &[Value]) -> [Value; 3] {
    [
        algebra.sum([mean, m[0], m[1]]),
        algebra.sum([mean, m[2], m[0].times(-1.0)]),
        algebra.sum([mean, m[1].times(-1.0), m[2].times(-1.0)]),
    ]
}

fn zip_bins(bins: &[usize], cosines: &[Value], sines: &[Value]) -> Vec<BinPair> {
    (0..bins.len()).map(|at| BinPair::new(bins[at], cosines[at], sines[at])).collect()
}
