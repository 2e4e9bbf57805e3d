//! Small DFTs, written as the textbook has them. `Algebra` simplifies the twiddles that are 1, i or real.
//!
//! The prime factors of the length choose the algorithm. For example, 36 = 4·9 has coprime factors, so Good–Thomas
//! makes it a 9 × 4 grid without twiddles. Then 4 is a power of two and takes split radix, 9 is decimated by 3, and 3
//! is an odd prime, whose outputs are computed in pairs.

use super::formal::{Formal, Formals};
use crate::math::integers::{coprime_maps, generator_powers, prime_factors, prime_powers};
use crate::math::roots::root;

/// From this prime on, a codelet's sums are a loop. Straight-line code would be no faster, and slow to compile.
const SHORTEST_LOOPED_PRIME: usize = 29;

/// Collects the outputs of a DFT. If all inputs are plain, output −k is output k with −i for i, so setting one of them
/// sets both, and the caller skips the other.
struct Outputs {
    y: Vec<Option<Formal>>,
    /// The shape of the row-major array of outputs.
    dims: Vec<usize>,
    /// Whether all inputs are plain.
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
        self.y[k].get_or_insert(value);
        if self.symmetric {
            let mirror = self.negated(k);
            self.y[mirror].get_or_insert(value.mirrored());
        }
    }

    /// The position of output −k, whose index is negated along every dimension.
    fn negated(&self, k: usize) -> usize {
        let mut position = 0;
        let mut stride = 1;
        for &n in self.dims.iter().rev() {
            position += (n - k / stride % n) % n * stride;
            stride *= n;
        }
        position
    }

    fn finish(self) -> Vec<Formal> {
        self.y.into_iter().map(|value| value.expect("every output is set")).collect()
    }
}

/// Returns the DFT of `x`, by the algorithm that suits its length.
pub fn dft(sums: &mut Formals, x: &[Formal]) -> Vec<Formal> {
    let n = x.len();
    match (&prime_powers(n)[..], &prime_factors(n)[..]) {
        ([], _) => x.to_vec(),
        ([2], _) => <[Formal; 2]>::from(sums.butterfly(x[0], x[1])).to_vec(),
        ([_], [2, ..]) => conjugate_pair(sums, x),
        ([_], [_]) if n >= SHORTEST_LOOPED_PRIME && sums.0.may_loop => looped_prime(sums, x),
        ([_], [_]) => odd_prime(sums, x),
        ([_], &[prime, ..]) => two_factors(sums, x, prime),
        (&[first, ..], _) => good_thomas(sums, x, [n / first, first]),
    }
}

/// Permutes a DFT whose length is the product of the coprime `dims` into a two-dimensional one, which has no twiddles.
fn good_thomas(sums: &mut Formals, x: &[Formal], dims: [usize; 2]) -> Vec<Formal> {
    let (inputs, outputs) = coprime_maps(&dims);
    let gathered: Vec<Formal> = inputs.iter().map(|&j| x[j]).collect();
    let mut y = x.to_vec();
    for (value, k) in grid(sums, &gathered, &dims).into_iter().zip(outputs) {
        y[k] = value;
    }
    y
}

/// Returns the DFT of a row-major array along all of its `dims`. The last dimension is transformed last.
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

/// Computes the DFT by one step of decimation in time by `radix`.
fn two_factors(sums: &mut Formals, x: &[Formal], radix: usize) -> Vec<Formal> {
    let n = x.len();
    let rest = n / radix;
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

/// Takes every `step`th element from `first` on, wrapping around at the end.
fn decimate(x: &[Formal], first: usize, step: usize) -> Vec<Formal> {
    (0..x.len() / step).map(|j| x[(first + j * step) % x.len()]).collect()
}

/// Computes the DFT by split radix on x[2j], x[4j + 1] and x[4j − 1]. The twiddles of the last two are conjugates, so
/// they share a cosine.
fn conjugate_pair(sums: &mut Formals, x: &[Formal]) -> Vec<Formal> {
    let n = x.len();
    let quarter = n / 4;
    let even = dft(sums, &decimate(x, 0, 2));
    let after = dft(sums, &decimate(x, 1, 4));
    let before = dft(sums, &decimate(x, n - 1, 4));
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

/// Applies the L-shaped butterfly of split radix to two outputs of the even half and one of each odd quarter.
pub fn split_butterfly(sums: &mut Formals, x: &[Formal]) -> Vec<Formal> {
    let (sum, difference) = sums.butterfly(x[2], x[3]);
    let (y0, y2) = sums.butterfly(x[0], sum);
    let (y3, y1) = sums.butterfly(x[1], difference.times_i());
    vec![y0, y1, y2, y3]
}

/// Applies the transpose of `split_butterfly`, for decimation in frequency.
pub fn split_butterfly_transposed(sums: &mut Formals, x: &[Formal]) -> Vec<Formal> {
    let (y0, sum) = sums.butterfly(x[0], x[2]);
    let (y1, difference) = sums.butterfly(x[1], x[3]);
    let (y3, y2) = sums.butterfly(sum, difference.times_i());
    vec![y0, y1, y2, y3]
}

/// Computes a DFT of odd prime length from its definition.
///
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
            let mean = sums.sub(x[0], total.times(0.25));
            let gap = sums.sub(even[0], even[1]);
            sums.add(mean, gap.times(5.0_f64.sqrt() / if k == 1 { 4.0 } else { -4.0 }))
        } else {
            sums.sum([x[0]].into_iter().chain(even.iter().zip(roots.clone()).map(|(term, root)| term.times(root.re))))
        };
        let sines = sums.sum(odd.iter().zip(roots).map(|(term, root)| term.times(root.im)));
        (y[k], y[n - k]) = sums.butterfly(cosines, sines.times_i());
    }
    y
}

/// Computes the sums of `odd_prime` by loops, with inputs and outputs in the order of the powers of a generator g.
///
/// Input gʲ meets output gᵏ at the angle gʲ⁺ᵏ, so each matrix has only one entry for each j + k, as in Rader's algorithm.
fn looped_prime(sums: &mut Formals, x: &[Formal]) -> Vec<Formal> {
    let n = x.len();
    let powers = generator_powers(n);
    let (even, odd): (Vec<_>, Vec<_>) = powers[..n / 2].iter().map(|&j| sums.butterfly(x[j], x[n - j])).unzip();
    let (cosines, sines): (Vec<f64>, Vec<f64>) = powers.iter().map(|&j| (root(j, n).re, root(j, n).im)).unzip();
    let total = sums.sum(even.iter().copied());
    let mut y = vec![sums.add(x[0], total); n];
    let cosine_sums = sums.hankel(Some(x[0]), &even, &cosines);
    let sine_sums = sums.hankel(None, &odd, &sines);
    for ((&k, cosine_sum), sine_sum) in powers.iter().zip(cosine_sums).zip(sine_sums) {
        (y[k], y[n - k]) = sums.butterfly(cosine_sum, sine_sum.times_i());
    }
    y
}
