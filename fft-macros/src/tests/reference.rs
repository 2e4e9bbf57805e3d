//! A DFT for the tests. It shares nothing with the compiler: its roots are the C library's.

use fft_codegen::math::C64;
use std::f64::consts::FRAC_PI_2;

type Transform = Box<dyn Fn(&[C64]) -> Vec<C64>>;

/// exp(−2πi·k/n), with the angle reduced to an eighth of a turn in integers.
fn root(k: usize, n: usize) -> C64 {
    let quarters = (4 * k + n / 2) / n;
    let (sin, cos) = (-FRAC_PI_2 * ((4 * k) as f64 - (quarters * n) as f64) / n as f64).sin_cos();
    C64::new(cos, sin) * (-C64::I).powu(quarters as u32)
}

/// The forward transform of length `n`.
pub fn dft(n: usize) -> Transform {
    if (2..100).fold(n, |rest, factor| (0..30).fold(rest, |r, _| if r % factor == 0 { r / factor } else { r })) == 1 {
        let roots: Vec<C64> = (0..n).map(|k| root(k, n)).collect();
        return Box::new(move |x| by_factors(x, &roots));
    }
    // jk = (j² + k² − (k − j)²)/2 makes it a convolution.
    let padded = (2 * n).next_power_of_two();
    let (inner, chirp) = (dft(padded), (0..n).map(|j| root(j * j % (2 * n), 2 * n)).collect::<Vec<_>>());
    let wrapped = (0..padded).map(|j| chirp.get(j.min(padded - j)).map_or(C64::ZERO, C64::conj));
    let response = inner(&wrapped.collect::<Vec<_>>());
    Box::new(move |x| {
        let mut weighted: Vec<C64> = x.iter().zip(&chirp).map(|(x, chirp)| x * chirp).collect();
        weighted.resize(padded, C64::ZERO);
        let product: Vec<C64> = inner(&weighted).iter().zip(&response).map(|(a, b)| (a * b).conj()).collect();
        inner(&product).iter().zip(&chirp).map(|(y, chirp)| y.conj() * chirp / padded as f64).collect()
    })
}

fn by_factors(x: &[C64], roots: &[C64]) -> Vec<C64> {
    let n = x.len();
    let Some(radix) = (2..=n).find(|radix| n.is_multiple_of(*radix)) else { return x.to_vec() };
    let part = |j: usize| by_factors(&x[j..].iter().step_by(radix).copied().collect::<Vec<_>>(), roots);
    let parts: Vec<Vec<C64>> = (0..radix).map(part).collect();
    (0..n).map(|k| (0..radix).map(|j| parts[j][k % (n / radix)] * roots[j * k % n * (roots.len() / n)]).sum()).collect()
}
