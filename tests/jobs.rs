//! Analysis and convolution, against their separate steps.

mod support;

use kronfft::Error;
use kronfft::prelude::*;
use std::f64::consts::{PI, TAU};
use support::{Float, Guarded, case, complex_noise, noise, widen};

/// The DFT of the samples, times the window and padded to `n`.
fn spectrum(samples: &[Complex<f64>], n: usize, window: impl Fn(f64) -> f64) -> Vec<Complex<f64>> {
    let mut frame: Vec<_> =
        samples.iter().enumerate().map(|(at, sample)| sample * window(at as f64 / samples.len() as f64)).collect();
    frame.resize(n, Complex::default());
    case(&[n]).expected(&frame, false).into_iter().map(|bin| bin.rounded()).collect()
}

#[track_caller]
fn assert_close<T: Float>(found: &[T], expected: impl IntoIterator<Item = f64>) {
    let expected: Vec<f64> = expected.into_iter().collect();
    let largest = expected.iter().fold(0.0, |largest: f64, value| largest.max(value.abs()));
    assert_eq!(found.len(), expected.len());
    for (at, (&found, expected)) in found.iter().zip(expected).enumerate() {
        assert!((found.into() - expected).abs() <= 6.0 * T::EPSILON * largest, "{found:?} at {at} is not {expected}");
    }
}

fn parts<T: Copy>(numbers: &[Complex<T>]) -> Vec<T> {
    numbers.iter().flat_map(|z| [z.re, z.im]).collect()
}

#[test]
fn pcm_goes_to_the_power_of_a_padded_frame() {
    #[kernel(n = 512, domain = real, input = i16, samples = 400, window = hann, output = power)]
    struct Front;
    let pcm: Vec<i16> = noise::<f64>(Front::LEN, 1).iter().map(|sample| (sample * 1e5) as i16).collect();
    let samples: Vec<_> = pcm.iter().map(|&sample| Complex::from(f64::from(sample))).collect();
    let expected = spectrum(&samples, 512, |time| 0.5 - 0.5 * (TAU * time).cos());
    let (mut power, mut scratch) = (Guarded::nan(Front::BINS, 1), Guarded::nan(2 * Front::SCRATCH_LEN, 2));
    Front.try_analyze_with_scratch(&pcm, power.reals(), scratch.numbers()).unwrap();
    scratch.reals();
    assert_close(power.reals(), expected[..257].iter().map(Complex::norm_sqr));

    let mut again = [7.0; 257];
    assert_eq!(Front.try_analyze(&pcm[1..], &mut again), Err(Error::WrongLength { expected: 400, actual: 399 }));
    assert_eq!(Front.try_analyze(&pcm, &mut again[1..]), Err(Error::WrongLength { expected: 257, actual: 256 }));
    assert!(Front.try_analyze_with_scratch(&pcm, &mut again, &mut []).is_err() && again == [7.0; 257]);
    Front.analyze(pcm[..].try_into().unwrap(), &mut again);
    assert_eq!(again, power.reals());
}

/// Each width of vector has its own conversions, powers, roots and products.
#[test]
fn every_back_end_analyzes_and_convolves() {
    fn analysis<T: Float, I: Copy + Into<f64>>(kernel: &dyn DynAnalyze<T, I, T>, sample: impl Fn(f64) -> I) {
        let input: Vec<I> = noise::<f64>(83, 9).into_iter().map(|value| sample(4.0 * value)).collect();
        let samples: Vec<_> = input.iter().map(|&sample| Complex::from(sample.into())).collect();
        let mut magnitudes = Guarded::<T>::nan(50, 1);
        kernel.try_analyze(&input, magnitudes.reals()).unwrap();
        let expected = spectrum(&samples, 128, |time| 0.54 - 0.46 * (TAU * time).cos());
        assert_close(magnitudes.reals(), expected[1..51].iter().map(|bin| bin.norm_sqr().sqrt()));
    }
    fn convolution<T: Float>(kernel: &(impl DynConvolve<T, T> + DynRealFft<T>)) {
        let (taps, mut data, mut response) = (noise::<T>(64, 10), noise::<T>(64, 11), complex_noise::<T>(33, 0));
        let [signal, wide_taps] =
            [&data, &taps].map(|reals| reals.iter().map(|&real| Complex::from(real.into())).collect::<Vec<_>>());
        kernel.try_forward_into(&taps, &mut response).unwrap();
        kernel.try_correlate(&mut data, &response).unwrap();
        assert_close(&data, circular(&signal, &wide_taps, true).iter().map(|z| z.re));
    }
    macro_rules! check {
        ($($scalar:ident $simd:literal $input:ident),*) => {$(
            let kernel = fft!(n = 128, domain = real, scalar = $scalar, simd = $simd, input = $input, samples = 83,
                window = hamming, bins = 1..51, output = magnitude);
            // A quarter of the samples or more are at full scale.
            analysis(&kernel, |value| (value * $input::MAX as f64) as $input);
            convolution(&fft!(n = 64, domain = real, scalar = $scalar, simd = $simd, convolve = true));
        )*};
    }
    check!(f32 1 u8, f32 4 i8, f32 8 u16, f32 16 i32, f64 2 i16, f64 4 u8, f64 8 i32);
}

/// The odd number of samples leaves a register that is partly padding, from which nothing may be subtracted.
#[test]
fn every_back_end_takes_the_offset_from_the_samples_and_not_from_the_padding() {
    fn adc<T: Float>(kernel: &dyn DynAnalyze<T, u16, Complex<T>>) {
        let codes: Vec<u16> = noise::<f64>(83, 4).iter().map(|value| (2048.0 + 4000.0 * value) as u16).collect();
        let centered: Vec<_> = codes.iter().map(|&code| Complex::from(f64::from(code) - 2048.0)).collect();
        let mut bins = complex_noise::<T>(257, 0);
        kernel.try_analyze(&codes, &mut bins).unwrap();
        assert_close(&parts(&bins), parts(&spectrum(&centered, 512, |_| 1.0)[..257]));
    }
    macro_rules! check {
        ($($scalar:ident $simd:literal),*) => {$(
            adc(&fft!(n = 512, domain = real, scalar = $scalar, simd = $simd, input = u16, offset = 2048, samples = 83));
        )*};
    }
    check!(f32 1, f32 4, f32 16, f64 4);
}

#[test]
fn both_parts_of_a_complex_sample_lose_the_offset_before_the_window() {
    let bytes: Vec<_> = complex_noise::<f64>(512, 5).iter().map(|z| z * 200.0 + Complex::new(128.0, 128.0)).collect();
    let bytes: Vec<Complex<u8>> = bytes.iter().map(|z| Complex::new(z.re as u8, z.im as u8)).collect();
    let centered: Vec<_> =
        bytes.iter().map(|z| Complex::new(f64::from(z.re) - 127.5, f64::from(z.im) - 127.5)).collect();
    let mut bins = [Complex::default(); 512];
    fft!(n = 512, input = u8, offset = 127.5, window = hann).try_analyze(&bytes, &mut bins).unwrap();
    assert_close(&parts(&bins), parts(&spectrum(&centered, 512, |time| 0.5 - 0.5 * (TAU * time).cos())));

    // Nothing is converted here, so whole vectors are loaded as they are.
    let floats: Vec<_> = bytes.iter().map(|z| Complex::new(f32::from(z.re), f32::from(z.im))).collect();
    fft!(n = 512, offset = 255 / 2).try_analyze(&floats, &mut bins).unwrap();
    assert_close(&parts(&bins), parts(&spectrum(&centered, 512, |_| 1.0)));
}

#[test]
fn complex_frames_in_rows_and_columns_keep_some_shifted_bins() {
    const WEIGHTS: [f64; 5] = [1.0, 2.0, 3.0, 4.0, 5.0];
    let input: [_; 10] = std::array::from_fn(|at| Complex::new(i32::MIN >> at, i32::MAX >> (at % 3)));
    let expected = |indices: [usize; 5]| {
        let samples = indices.map(|at| Complex::new(f64::from(input[at].re), f64::from(input[at].im)));
        let bins = spectrum(&samples, 7, |time| (1.0 + 5.0 * time).round());
        [6, 0, 1].map(|bin| bins[bin] / 7.0)
    };
    let mut bins = [Complex::default(); 6];
    fft!(
        n = 7,
        scalar = f64,
        input = i32,
        samples = 5,
        window = &WEIGHTS,
        bins = 2..5,
        order = shifted,
        norm = forward,
        batch = 2
    )
    .analyze(&input, &mut bins);
    assert_close(&parts(&bins), parts(&[expected([0, 1, 2, 3, 4]), expected([5, 6, 7, 8, 9])].concat()));

    let (mut magnitudes, columns) = ([0.0; 6], [expected([0, 2, 4, 6, 8]), expected([1, 3, 5, 7, 9])]);
    fft!(
        n = 7,
        scalar = f64,
        input = i32,
        samples = 5,
        window = &WEIGHTS,
        bins = 2..5,
        order = shifted,
        norm = forward,
        batch = 2,
        batch_layout = columns,
        output = magnitude
    )
    .analyze(&input, &mut magnitudes);
    assert_close(&magnitudes, (0..6).map(|at| columns[at % 2][at / 2].norm()));
}

#[test]
fn a_scale_moves_the_range_of_the_magnitudes() {
    let (mut bare, mut scaled) = ([0.0], [0.0]);
    fft!(n = 2, domain = real, bins = ..1, output = magnitude).analyze(&[1e25; 2], &mut bare);
    fft!(n = 2, domain = real, bins = ..1, output = magnitude, scale = [1e-10, 1]).analyze(&[1e25; 2], &mut scaled);
    assert_eq!(bare, [f32::INFINITY]);
    assert_close(&scaled, [2e15]);
}

#[test]
fn each_window_is_its_formula() {
    fn check(kernel: &dyn DynAnalyze<f64, f64, Complex<f64>>, window: impl Fn(f64, f64) -> f64) {
        for &n in kernel.lengths() {
            let (samples, mut bins) = (noise::<f64>(n, 2), vec![Complex::default(); n / 2 + 1]);
            kernel.try_analyze(&samples, &mut bins).unwrap();
            let window = |time| if n == 1 { 1.0 } else { window(time, n as f64) };
            let expected = spectrum(&samples.into_iter().map(Complex::from).collect::<Vec<_>>(), n, window);
            assert_close(&parts(&bins), parts(&expected[..=n / 2]));
        }
    }
    macro_rules! with {
        ($($window:tt)*) => { &fft!(sizes = [1, 2, 5], domain = real, scalar = f64, simd = 1, window = $($window)*) };
    }
    let cosines = |weights: &'static [f64]| {
        move |time: f64, _| (0..weights.len()).map(|k| weights[k] * (k as f64 * (TAU * time - PI)).cos()).sum()
    };
    let sine = |time: f64, n: f64| (PI * (time + 0.5 / n)).sin();
    // I₀ as the mean of exp(x·cos θ).
    let bessel = |x: f64| (0..16).map(|at| (x * (TAU * f64::from(at) / 16.0).cos()).exp()).sum::<f64>();
    check(with!(hamming), cosines(&[0.54, 0.46]));
    check(with!(blackman), cosines(&[0.42, 0.5, 0.08]));
    check(with!(blackman_harris), cosines(&[0.35875, 0.48829, 0.14128, 0.01168]));
    check(with!(flat_top), cosines(&[0.21557895, 0.41663158, 0.277263158, 0.083578947, 0.006947368]));
    check(with!(sine), sine);
    check(with!(vorbis), |time, n| (PI / 2.0 * sine(time, n).powi(2)).sin());
    check(with!(kaiser(1.25)), |time, _| bessel(1.25 * (1.0 - (2.0 * time - 1.0).powi(2)).sqrt()) / bessel(1.25));
}

/// The weights are those of SciPy's `kaiser_bessel_derived`. The first window is AAC's, whose alpha is 4.
#[test]
fn the_kaiser_bessel_derived_window_is_scipys() {
    fn check(kernel: &dyn DynAnalyze<f64, f64, Complex<f64>>, half: &[f64]) {
        let weights: Vec<_> = half.iter().chain(half.iter().rev()).map(Complex::from).collect();
        let mut bins = vec![Complex::default(); half.len() + 1];
        kernel.try_analyze(&vec![1.0; weights.len()], &mut bins).unwrap();
        assert_close(&parts(&bins), parts(&spectrum(&weights, weights.len(), |_| 1.0)[..=half.len()]));
    }
    check(
        &fft!(n = 8, domain = real, scalar = f64, simd = 1, window = kbd(4.0 * std::f64::consts::PI)),
        &[0.004680578328088983, 0.37791453199274117, 0.9258404865357247, 0.9999890460332627],
    );
    check(
        &fft!(n = 6, domain = real, scalar = f64, simd = 1, window = kbd(2.5)),
        &[0.3556761260018366, std::f64::consts::FRAC_1_SQRT_2, 0.9346092731148806],
    );
}

#[test]
fn a_windowed_mdct_returns_the_overlap_of_two_frames() {
    let (kernel, signal) =
        (fft!(n = 16, transform = mdct, window = vorbis, batch = 2, scalar = [f32, f64]), noise::<f32>(48, 3));
    let (mut frames, mut coefficients) = ([&signal[..32], &signal[16..]].concat(), [0.0; 32]);
    kernel.try_forward_into(&frames, &mut coefficients).unwrap();
    kernel.try_inverse_into(&coefficients, &mut frames).unwrap();
    let overlap: Vec<f32> = (16..32).map(|at| frames[at] + frames[at + 16]).collect();
    assert_close(&overlap, signal[16..32].iter().map(|&sample| sample.into()));
}

/// Σ data[at − lag]·taps[lag] around the circle, or Σ data[at + lag]·conj(taps[lag]).
fn circular(data: &[Complex<f64>], taps: &[Complex<f64>], correlates: bool) -> Vec<Complex<f64>> {
    let n = data.len();
    let term = |at: usize, lag: usize| {
        if correlates { data[(at + lag) % n] * taps[lag].conj() } else { data[(at + n - lag) % n] * taps[lag] }
    };
    (0..n).map(|at| (0..n).map(|lag| term(at, lag)).sum()).collect()
}

#[test]
fn convolution_and_correlation_are_circular() {
    let (scrambled, taps, signal) =
        (fft!(n = 96, order = scrambled, convolve = true), complex_noise::<f32>(96, 4), complex_noise::<f32>(96, 5));
    let mut response = taps.clone();
    scrambled.try_forward(&mut response).unwrap();
    let (mut convolved, mut correlated) = (signal.clone(), signal.clone());
    scrambled.try_convolve(&mut convolved, &response).unwrap();
    scrambled.try_correlate(&mut correlated, &response).unwrap();
    assert_close(&parts(&convolved), parts(&circular(&widen(&signal), &widen(&taps), false)));
    assert_close(&parts(&correlated), parts(&circular(&widen(&signal), &widen(&taps), true)));
    assert_eq!(
        scrambled.try_convolve(&mut convolved, &response[1..]),
        Err(Error::WrongLength { expected: 96, actual: 95 })
    );
}

#[test]
fn one_response_serves_each_real_transform_of_a_batch() {
    // A delay by one sample.
    let response: [_; 3] = std::array::from_fn(|bin| Complex::from_polar(1.0, -TAU * bin as f64 / 5.0));
    let (rows, original) =
        (fft!(n = 5, domain = real, batch = 2, scalar = f64, convolve = true), std::array::from_fn(|at| at as f64));
    let (mut data, mut scratch) = (original, Guarded::nan(2 * rows.scratch_len(), 2));
    rows.convolve_with_scratch(&mut data, &response, scratch.numbers()).unwrap();
    scratch.reals();
    assert_close(&data, [4, 0, 1, 2, 3, 9, 5, 6, 7, 8].map(f64::from));
    data = original;
    fft!(n = 5, domain = real, batch = 2, batch_layout = columns, scalar = [f32, f64], convolve = true)
        .correlate(&mut data, &response);
    assert_close(&data, [2, 3, 4, 5, 6, 7, 8, 9, 0, 1].map(f64::from));
}

#[test]
fn products_accumulate() {
    let [mut sum, a, b] = [6, 7, 8].map(|seed| complex_noise::<f32>(37, seed));
    let expected: Vec<_> = (0..37).map(|at| sum[at] + a[at] * b[at]).collect();
    assert_eq!(kronfft::multiply_add(&mut sum, &a, &b[1..]), Err(Error::WrongLength { expected: 37, actual: 36 }));
    kronfft::multiply_add(&mut sum, &a, &b).unwrap();
    assert_eq!(sum, expected);
}
