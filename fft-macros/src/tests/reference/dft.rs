//! The DFT, with the C library's roots of unity.

use super::{along_axis, axes};
use fft_codegen::math::C64;
use fft_codegen::math::integers::largest_prime_factor;
use std::f64::consts::FRAC_PI_2;

pub type Transform = Box<dyn Fn(&[C64]) -> Vec<C64>>;

/// The unscaled forward transform over `dims`, of each transform in an array that has `columns` side by side.
pub fn forward(signal: &[C64], dims: &[usize], columns: usize) -> Vec<C64> {
    let transform_axis = |data: Vec<C64>, (n, stride)| along_axis(&data, n, stride, dft(n));
    axes(dims, columns).into_iter().fold(signal.to_vec(), transform_axis)
}

/// The unscaled inverse of `forward`.
pub fn inverse(spectrum: &[C64], dims: &[usize], columns: usize) -> Vec<C64> {
    forward(&spectrum.iter().map(C64::conj).collect::<Vec<_>>(), dims, columns).iter().map(C64::conj).collect()
}

/// exp(−2πi·k/n), with the angle reduced to an eighth of a turn in integers.
fn root(k: usize, n: usize) -> C64 {
    let quarters = (4 * k + n / 2) / n;
    let (sin, cos) = (-FRAC_PI_2 * ((4 * k) as f64 - (quarters * n) as f64) / n as f64).sin_cos();
    C64::new(cos, sin) * (-C64::I).powu(quarters as u32)
}

/// The forward transform of length `n`.
pub fn dft(n: usize) -> Transform {
    if largest_prime_factor(n) < 100 {
        let roots: Vec<C64> = (0..n).map(|k| root(k, n)).collect();
        return Box::new(move |x| {
            let mut y = x.to_vec();
            by_factors(x, 1, &mut y, &roots);
            y
        });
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

/// Writes to `y` the DFT of every `stride`th element of `x`, by decimation in time.
fn by_factors(x: &[C64], stride: usize, y: &mut [C64], roots: &[C64]) {
    let n = y.len();
    let Some(radix) = (2..=n).find(|radix| n.is_multiple_of(*radix)) else { return y[0] = x[0] };
    let (rest, mut column) = (n / radix, [C64::ZERO; 100]);
    for (j, part) in y.chunks_mut(rest).enumerate() {
        by_factors(&x[j * stride..], stride * radix, part, roots);
    }
    for first in 0..rest {
        (0..radix).for_each(|j| column[j] = y[first + j * rest]);
        for k in (first..n).step_by(rest) {
            y[k] = (0..radix).map(|j| column[j] * roots[j * k % n * stride]).sum();
        }
    }
}
