//! Small DFTs as the textbook has them. `Algebra` specializes the twiddles.

use super::formal::{Formal, Formals};
use crate::math::integers::{coprime_maps, prime_factors, prime_powers};
use crate::math::roots::root;

/// The outputs so far. Where the inputs are plain, output −k is the mirror image of output k and is not computed.
struct Outputs {
    y: Vec<Option<Formal>>,
    dims: Vec<usize>,
    symmetric: bool,
}

impl Outputs {
    fn new(x: &[Formal], dims: &[usize]) -> Self {
        Self { y: vec![None; x.len()], dims: dims.to_vec(), symmetric: x.iter().all(Formal::is_plain) }
    }

    fn lacks(&self, k: usize) -> bool {
        self.y[k].is_none()
    }

    fn set(&mut self, k: usize, value: Formal) {
        let negate = |(mirror, unit), &n: &usize| (mirror + (n - k / unit % n) % n * unit, unit * n);
        let mirror = self.dims.iter().rev().fold((0, 1), negate).0;
        self.y[k].get_or_insert(value);
        if self.symmetric {
            self.y[mirror].get_or_insert(value.mirrored());
        }
    }

    fn finish(self) -> Vec<Formal> {
        self.y.into_iter().map(|value| value.expect("every output is set")).collect()
    }
}

pub fn dft(sums: &mut Formals, x: &[Formal]) -> Vec<Formal> {
    let n = x.len();
    match (&prime_powers(n)[..], &prime_factors(n)[..]) {
        ([], _) => x.to_vec(),
        ([2], _) => <[Formal; 2]>::from(sums.butterfly(x[0], x[1])).to_vec(),
        ([_], [2, ..]) => conjugate_pair(sums, x),
        ([_], [_]) => odd_prime(sums, x),
        ([_], &[prime, ..]) => two_factors(sums, x, prime),
        (&[first, ..], _) => {
            let (inputs, outputs) = coprime_maps(&[n / first, first]);
            let gathered: Vec<Formal> = inputs.iter().map(|&j| x[j]).collect();
            let mut y = x.to_vec();
            grid(sums, &gathered, &[n / first, first]).into_iter().zip(outputs).for_each(|(value, k)| y[k] = value);
            y
        }
    }
}

/// The DFT of a row-major array.
pub fn grid(sums: &mut Formals, x: &[Formal], dims: &[usize]) -> Vec<Formal> {
    let Some((&columns, others)) = dims.split_last() else { return x.to_vec() };
    let done: Vec<Vec<Formal>> = (0..columns).map(|column| grid(sums, &decimate(x, column, columns), others)).collect();
    let mut y = Outputs::new(x, dims);
    for row in 0..x.len() / columns {
        if y.lacks(row * columns) {
            let inputs: Vec<Formal> = done.iter().map(|column| column[row]).collect();
            dft(sums, &inputs).into_iter().enumerate().for_each(|(k, value)| y.set(row * columns + k, value));
        }
    }
    y.finish()
}

/// Decimation in time by `radix`.
fn two_factors(sums: &mut Formals, x: &[Formal], radix: usize) -> Vec<Formal> {
    let (n, rest) = (x.len(), x.len() / radix);
    let parts: Vec<Vec<Formal>> = (0..radix).map(|j| dft(sums, &decimate(x, j, radix))).collect();
    let mut y = Outputs::new(x, &[n]);
    for k in 0..rest {
        if y.lacks(k) {
            let column: Vec<Formal> =
                parts.iter().zip(0..).map(|(part, j)| sums.times_constant(part[k], root(j * k, n))).collect();
            dft(sums, &column).into_iter().enumerate().for_each(|(q, value)| y.set(k + q * rest, value));
        }
    }
    y.finish()
}

fn decimate(x: &[Formal], first: usize, step: usize) -> Vec<Formal> {
    (0..x.len() / step).map(|j| x[(first + j * step) % x.len()]).collect()
}

/// Split radix on x[4j + 1] and x[4j − 1], whose twiddles share a cosine.
fn conjugate_pair(sums: &mut Formals, x: &[Formal]) -> Vec<Formal> {
    let (n, quarter) = (x.len(), x.len() / 4);
    let [even, after, before] = [(0, 2), (1, 4), (n - 1, 4)].map(|(first, step)| dft(sums, &decimate(x, first, step)));
    let mut y = Outputs::new(x, &[n]);
    for k in 0..quarter {
        if y.lacks(k) {
            let odd = [sums.times_constant(after[k], root(k, n)), sums.times_constant(before[k], root(n - k, n))];
            let outputs = split_butterfly(sums, &[even[k], even[k + quarter], odd[0], odd[1]]);
            [0, 2, 1, 3].into_iter().for_each(|q| y.set(k + q * quarter, outputs[q]));
        }
    }
    y.finish()
}

/// The L-shaped butterfly of split radix.
pub fn split_butterfly(sums: &mut Formals, x: &[Formal]) -> Vec<Formal> {
    let (sum, difference) = sums.butterfly(x[2], x[3]);
    let (y0, y2) = sums.butterfly(x[0], sum);
    let (y3, y1) = sums.butterfly(x[1], difference.times_i());
    vec![y0, y1, y2, y3]
}

pub fn split_butterfly_transposed(sums: &mut Formals, x: &[Formal]) -> Vec<Formal> {
    let (y0, sum) = sums.butterfly(x[0], x[2]);
    let (y1, difference) = sums.butterfly(x[1], x[3]);
    let (y3, y2) = sums.butterfly(sum, difference.times_i());
    vec![y0, y1, y2, y3]
}

/// Outputs k and n − k share the cosine sum of x[j] + x[n − j] and the sine sum of x[j] − x[n − j].
fn odd_prime(sums: &mut Formals, x: &[Formal]) -> Vec<Formal> {
    let n = x.len();
    let (even, odd): (Vec<_>, Vec<_>) = (1..=n / 2).map(|j| sums.butterfly(x[j], x[n - j])).unzip();
    let total = sums.sum(even.iter().copied());
    let mut y = vec![sums.add(x[0], total); n];
    for k in 1..=n / 2 {
        let roots = (1..).map(|j| root(j * k, n));
        let cosines = if n == 5 {
            // cos 72° and cos 144° are −¼ ± √5/4, which saves two multiplications.
            let (mean, gap) = (sums.sub(x[0], total.times(0.25)), sums.sub(even[0], even[1]));
            sums.add(mean, gap.times(5.0_f64.sqrt() / if k == 1 { 4.0 } else { -4.0 }))
        } else {
            sums.sum([x[0]].into_iter().chain(even.iter().zip(roots.clone()).map(|(term, root)| term.times(root.re))))
        };
        let sines = sums.sum(odd.iter().zip(roots).map(|(term, root)| term.times(root.im)));
        (y[k], y[n - k]) = sums.butterfly(cosines, sines.times_i());
    }
    y
}
