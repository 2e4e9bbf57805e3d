//! Transforms of more than 2^18 points, in every bin and in both directions.
//!
//! The double-double reference would take too long, so the one here is a textbook FFT in f64. Each long test has
//! `beyond_the_cache` in its name, which the emulated runs skip.

mod support;

use kronfft::prelude::*;
use kronfft::{Plan, RealPlan};
use std::f64::consts::FRAC_PI_2;
use support::{Float, complex_noise, error, exact, noise, widen};

/// exp(−2πi·k/n), from an angle of at most π/4 so that its rounding error stays small.
fn root(k: usize, n: usize) -> Complex<f64> {
    let quarters = (4 * k + n / 2) / n;
    let (sin, cos) = (FRAC_PI_2 * (((4 * k) as f64 - (quarters * n) as f64) / n as f64)).sin_cos();
    let (re, im) = [(cos, -sin), (-sin, -cos), (-cos, sin), (sin, cos)][quarters % 4];
    Complex::new(re, im)
}

/// The DFT by Stockham's passes, one for each prime factor. The arithmetic is spelled out to be quick in a debug build.
fn reference(signal: &[Complex<f64>]) -> Vec<Complex<f64>> {
    let n = signal.len();
    let roots: Vec<_> = (0..n).map(|k| root(k, n)).collect();
    let (mut from, mut to) = (signal.to_vec(), signal.to_vec());
    // `from[k * columns + c]` is bin k of the samples whose index is c modulo `columns`.
    let (roots, mut columns) = (&roots[..], n);
    while let Some(radix) = (2..=columns).find(|radix| columns.is_multiple_of(*radix)) {
        let (input, output, merged) = (&from[..], &mut to[..], columns / radix);
        let mut at = 0;
        while at < n {
            let (bin, column) = (at / merged, at % merged);
            let first = bin * columns % n + column;
            let (mut sum, mut j) = (input[first], 1);
            while j < radix {
                let (x, w) = (input[first + j * merged], roots[j * bin * merged % n]);
                sum.re += x.re * w.re - x.im * w.im;
                sum.im += x.re * w.im + x.im * w.re;
                j += 1;
            }
            output[at] = sum;
            at += 1;
        }
        (from, to, columns) = (to, from, merged);
    }
    from
}

fn narrow<T: Float>(values: &[Complex<f64>]) -> Vec<Complex<T>> {
    values.iter().map(|z| Complex::new(T::round(z.re), T::round(z.im))).collect()
}

/// Allows 3ε on average, which includes the reference's own error, and 20ε in any one number.
#[track_caller]
fn assert_close<T: Float>(found: &[Complex<T>], expected: &[Complex<f64>]) {
    assert_eq!(found.len(), expected.len());
    let (mut power, mut squares, mut worst) = (0.0, 0.0, 0.0_f64);
    for (found, expected) in found.iter().zip(expected) {
        let (re, im) = (found.re.into() - expected.re, found.im.into() - expected.im);
        power += expected.re * expected.re + expected.im * expected.im;
        squares += re * re + im * im;
        worst = worst.max(re * re + im * im);
    }
    let [average, worst] = [squares, worst * found.len() as f64].map(|sum| (sum / power).sqrt() / T::EPSILON);
    assert!(average <= 3.0 && worst <= 20.0, "off by {average} ε on average, and by {worst} ε at most");
}

/// Noise that an f32 holds exactly, and its spectrum.
fn complex_pair(n: usize) -> [Vec<Complex<f64>>; 2] {
    let signal = widen(&complex_noise::<f32>(n, 1));
    let spectrum = reference(&signal);
    [signal, spectrum]
}

#[track_caller]
fn check_complex<T: Float>(kernel: &dyn DynFft<T>, [signal, spectrum]: &[Vec<Complex<f64>>; 2]) {
    let mut data = vec![Complex::default(); signal.len()];
    kernel.try_forward_into(&narrow(signal), &mut data).unwrap();
    assert_close(&data, spectrum);
    data = narrow(spectrum);
    kernel.try_inverse(&mut data).unwrap();
    assert_close(&data, signal);
}

#[test]
fn a_power_of_two_beyond_the_cache() {
    check_complex(&fft!(n = 1 << 20), &complex_pair(1 << 20));
}

#[test]
fn a_smooth_length_beyond_the_cache() {
    let pair = complex_pair(270_000);
    check_complex(&fft!(n = 270_000, scalar = f64), &pair);
    check_complex(&Plan::<f32>::new(270_000).unwrap(), &pair);
    check_complex(&Plan::<f64>::new(270_000).unwrap(), &pair);
}

#[test]
fn a_real_signal_beyond_the_cache() {
    const N: usize = 1 << 19;
    let samples = noise::<f64>(N, 2);
    let signal: Vec<Complex<f64>> = samples.iter().map(Complex::from).collect();
    let spectrum = &reference(&signal)[..=N / 2];
    let (kernel, plan) = (fft!(n = 1 << 19, domain = real, scalar = f64), RealPlan::new(N).unwrap());
    for transform in [&kernel as &dyn DynRealFft<f64>, &plan] {
        let (mut bins, mut restored) = (vec![Complex::ZERO; N / 2 + 1], vec![0.0; N]);
        transform.try_forward_into(&samples, &mut bins).unwrap();
        assert_close(&bins, spectrum);
        transform.try_inverse_into(spectrum, &mut restored).unwrap();
        assert_close(&restored.iter().map(Complex::from).collect::<Vec<_>>(), &signal);
    }
}

#[test]
fn the_reference_agrees_with_the_exact_one() {
    let [signal, spectrum] = complex_pair(360);
    assert!(error(&spectrum, &exact::transform(&signal, &[360], 1, false)) <= 1.5);
}
