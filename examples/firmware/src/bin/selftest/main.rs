//! Checks on the core itself what the tests check on a host: floats against the DFT's definition, and fixed-point bits.
#![no_std]
#![no_main]

#[path = "../../../../../tests/support/bits.rs"]
mod bits;
#[cfg(target_arch = "arm")]
mod cortex;
#[cfg(not(target_arch = "arm"))]
mod user_mode;

use kronfft::prelude::*;

fn signal<const N: usize>() -> [Complex<f32>; N] {
    core::array::from_fn(|at| Complex::new((at * at % 61) as f32 - 30.0, (at * 37 % 53) as f32 - 26.0))
}

fn widen(z: Complex<f32>) -> Complex<f64> {
    Complex::new(z.re.into(), z.im.into())
}

/// Compares every seventh bin with Horner's rule in f64, on a root from its Taylor series.
fn assert_is_dft(input: &[Complex<f32>], output: &[Complex<f32>], sign: f64) {
    let angle = Complex::new(0.0, sign * core::f64::consts::TAU / input.len() as f64);
    let root = (1..40).rev().fold(Complex::ONE, |sum, term| sum * angle / f64::from(term) + 1.0);
    let (mut error, mut energy) = (0.0, 0.0);
    for bin in (1..output.len()).step_by(7) {
        let step = root.powu(bin as u32);
        let expected = input.iter().rev().fold(Complex::ZERO, |sum, &x| sum * step + widen(x));
        (error, energy) = (error + (widen(output[bin]) - expected).norm_sqr(), energy + expected.norm_sqr());
    }
    assert!(error < energy * f64::from(4.0 * f32::EPSILON * f32::EPSILON), "wrong result at n = {}", input.len());
}

#[inline(never)]
fn check<const N: usize>(kernel: impl Fft<f32, N>) {
    let (input, mut output) = (signal::<N>(), signal::<N>());
    assert_eq!(kernel.info().scratch_bytes, 0);
    kernel.forward(&mut output);
    assert_is_dft(&input, &output, -1.0);
    kernel.inverse_into(&input, &mut output);
    assert_is_dft(&input, &output, 1.0);
}

#[inline(never)]
fn check_real<const N: usize, const BINS: usize>(kernel: impl RealFft<f32, N, BINS>) {
    let mut samples = signal::<N>().map(|z| z.re);
    let input = samples.map(Complex::from);
    kernel.forward_packed(&mut samples);
    let bins: [_; BINS] = core::array::from_fn(|bin| Complex::new(samples[2 * bin % N], samples[2 * bin % N + 1]));
    assert_is_dft(&input, &bins[..N / 2], -1.0);
}

/// Against the separate steps, with the kernel that `check_real` has checked.
#[inline(never)]
fn check_analysis() {
    const WINDOW: [f32; 200] = [0.5; 200];
    let pcm: [i16; 200] = core::array::from_fn(|at| (at as i16).wrapping_mul(at as i16).wrapping_mul(997));
    let mut frame: [f32; 256] = core::array::from_fn(|at| pcm.get(at).map_or(0.0, |&sample| f32::from(sample) / 2.0));
    fft!(n = 256, domain = real).forward_packed(&mut frame);
    let mut magnitudes = [0.0; 40];
    fft!(n = 256, domain = real, input = i16, samples = 200, window = &WINDOW, bins = 3..43, output = magnitude)
        .analyze(&pcm, &mut magnitudes);
    for (magnitude, bin) in magnitudes.iter().zip(frame[6..].chunks(2)) {
        let power = bin[0] * bin[0] + bin[1] * bin[1];
        assert!((magnitude * magnitude - power).abs() < 1e-5 * power, "wrong magnitude");
    }
}

/// The magnitude of the one bin of a single number is its own.
#[inline(never)]
fn check_square_roots() {
    let (mut single, mut double) = ([0.0], [0.0]);
    for side in [3.0, 1e-9, 7e12] {
        let number = core::hint::black_box(Complex::new(3.0 * side, 4.0 * side));
        fft!(n = 1, output = magnitude).analyze(&[Complex::new(number.re as f32, number.im as f32)], &mut single);
        fft!(n = 1, output = magnitude, scalar = f64).analyze(&[number], &mut double);
        assert!((f64::from(single[0]) / (5.0 * side) - 1.0).abs() < 2.0 * f64::from(f32::EPSILON), "wrong root in f32");
        assert!((double[0] / (5.0 * side) - 1.0).abs() < 2.0 * f64::EPSILON, "wrong root in f64");
    }
}

/// These need more memory than the smallest core has. With NEON, their vectors are planar.
#[cfg(target_pointer_width = "64")]
fn check_long_transforms() {
    check(fft!(n = 1024, norm = none));
    let mut doubles = signal::<1024>().map(widen);
    fft!(n = 1024, scalar = f64).forward(&mut doubles);
    assert_is_dft(&signal::<1024>(), &doubles.map(|z| Complex::new(z.re as f32, z.im as f32)), -1.0);
}

/// A response of 1 but for its sign at odd bins exchanges the halves of the data.
#[inline(never)]
fn check_convolution() {
    let (kernel, mut data) = (fft!(n = 64, convolve = true), signal::<64>());
    kernel.convolve(&mut data, &core::array::from_fn(|bin| Complex::from([1.0, -1.0][bin % 2])));
    data.rotate_left(32);
    assert!(data.iter().zip(signal::<64>()).all(|(found, expected)| (found - expected).l1_norm() < 3e-5));
    assert_eq!(kernel.info().scratch_bytes, 0);
}

/// Panics, or returns the line to print.
fn run() -> &'static str {
    check(fft!(n = 32, norm = none));
    check(fft!(n = 64, norm = none));
    check(fft!(n = 120, norm = none));
    check(fft!(n = 128, norm = none, fma = true));
    check(fft!(n = 256, norm = none, optimize = size));
    #[cfg(target_pointer_width = "64")]
    check_long_transforms();
    check_real(fft!(n = 256, domain = real));
    check_analysis();
    check_square_roots();
    check_convolution();
    assert_eq!(bits::digest(), bits::EXPECTED);
    "All checks passed\n"
}
