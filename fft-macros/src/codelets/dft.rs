//! Small DFTs as the textbook has them. `Algebra` specializes the twiddles.

use super::algebra::{Algebra, Value};
use crate::math::integers::{coprime_maps, prime_factors, prime_powers};
use crate::math::roots::root;

pub fn dft(algebra: &mut Algebra, x: &[Value]) -> Vec<Value> {
    let n = x.len();
    match (&prime_powers(n)[..], &prime_factors(n)[..]) {
        ([], _) => x.to_vec(),
        ([2], _) => <[Value; 2]>::from(algebra.butterfly(x[0], x[1])).to_vec(),
        ([_], [2, ..]) => conjugate_pair(algebra, x),
        ([_], [_]) => odd_prime(algebra, x),
        ([_], &[prime, ..]) => two_factors(algebra, x, prime),
        (&[first, ..], _) => {
            let (inputs, outputs) = coprime_maps(&[n / first, first]);
            let gathered: Vec<Value> = inputs.iter().map(|&j| x[j]).collect();
            let mut y = x.to_vec();
            grid(algebra, &gathered, &[n / first, first]).into_iter().zip(outputs).for_each(|(value, k)| y[k] = value);
            y
        }
    }
}

/// The DFT of a row-major array.
pub fn grid(algebra: &mut Algebra, x: &[Value], dims: &[usize]) -> Vec<Value> {
    let Some((&columns, others)) = dims.split_last() else { return x.to_vec() };
    let done: Vec<Vec<Value>> =
        (0..columns).map(|column| grid(algebra, &decimate(x, column, columns), others)).collect();
    let row = |row: usize| dft(algebra, &done.iter().map(|column| column[row]).collect::<Vec<_>>());
    (0..x.len() / columns).flat_map(row).collect()
}

/// Decimation in time by `radix`.
fn two_factors(algebra: &mut Algebra, x: &[Value], radix: usize) -> Vec<Value> {
    let (n, rest) = (x.len(), x.len() / radix);
    let parts: Vec<Vec<Value>> = (0..radix).map(|j| dft(algebra, &decimate(x, j, radix))).collect();
    let mut y = x.to_vec();
    for k in 0..rest {
        let column: Vec<Value> = (0..radix).map(|j| algebra.times_constant(parts[j][k], root(j * k, n))).collect();
        dft(algebra, &column).into_iter().enumerate().for_each(|(q, value)| y[k + q * rest] = value);
    }
    y
}

fn decimate(x: &[Value], first: usize, step: usize) -> Vec<Value> {
    (0..x.len() / step).map(|j| x[(first + j * step) % x.len()]).collect()
}

/// Split radix on x[4j + 1] and x[4j − 1], whose twiddles share a cosine.
fn conjugate_pair(algebra: &mut Algebra, x: &[Value]) -> Vec<Value> {
    let (n, quarter) = (x.len(), x.len() / 4);
    let [even, after, before] =
        [(0, 2), (1, 4), (n - 1, 4)].map(|(first, step)| dft(algebra, &decimate(x, first, step)));
    let mut y = x.to_vec();
    for k in 0..quarter {
        let odd = [algebra.times_constant(after[k], root(k, n)), algebra.times_constant(before[k], root(n - k, n))];
        let outputs = split_butterfly(algebra, [even[k], even[k + quarter], odd[0], odd[1]]);
        (0..4).for_each(|q| y[k + q * quarter] = outputs[q]);
    }
    y
}

/// The L-shaped butterfly of split radix.
pub fn split_butterfly(algebra: &mut Algebra, [low, high, first, third]: [Value; 4]) -> [Value; 4] {
    let (sum, difference) = algebra.butterfly(first, third);
    let (y0, y2) = algebra.butterfly(low, sum);
    let (y1, y3) = algebra.butterfly(high, difference.times_minus_i());
    [y0, y1, y2, y3]
}

pub fn split_butterfly_transposed(algebra: &mut Algebra, x: [Value; 4]) -> [Value; 4] {
    let (low, sum) = algebra.butterfly(x[0], x[2]);
    let (high, difference) = algebra.butterfly(x[1], x[3]);
    let (first, third) = algebra.butterfly(sum, difference.times_minus_i());
    [low, high, first, third]
}

/// Outputs k and n − k share the cosine sum of x[j] + x[n − j] and the sine sum of x[j] − x[n − j].
fn odd_prime(algebra: &mut Algebra, x: &[Value]) -> Vec<Value> {
    let n = x.len();
    let (sums, differences): (Vec<_>, Vec<_>) = (1..=n / 2).map(|j| algebra.butterfly(x[j], x[n - j])).unzip();
    let total = algebra.sum(sums.iter().copied());
    let mut y = vec![algebra.add(x[0], total); n];
    for k in 1..=n / 2 {
        let roots = (1..).map(|j| root(j * k, n));
        let cosines = if n == 5 {
            // cos 72° and cos 144° are −¼ ± √5/4, which saves two multiplications.
            let (mean, gap) = (algebra.sub(x[0], total.times(0.25)), algebra.sub(sums[0], sums[1]));
            algebra.add(mean, gap.times(5.0_f64.sqrt() / if k == 1 { 4.0 } else { -4.0 }))
        } else {
            algebra.sum([x[0]].into_iter().chain(sums.iter().zip(roots.clone()).map(|(sum, root)| sum.times(root.re))))
        };
        let sines = algebra.sum(differences.iter().zip(roots).map(|(difference, root)| difference.times(root.im)));
        (y[k], y[n - k]) = algebra.butterfly(cosines, sines.times_i());
    }
    y
}
