//! q15 and q31 against the reference: gain, noise, saturation and block floating point.

#[path = "support/bits.rs"]
mod bits;
mod support;

use kronfft::prelude::*;
use support::{array, case, complex_noise};

type Signal = Vec<Complex<f64>>;

trait Fixed: Copy + Default + Into<f64> + 'static {
    const FULL_SCALE: f64;
    /// The promised signal to noise, before 10·log₁₀ n is taken off.
    const DECIBELS: f64;
    fn saturate(value: f64) -> Self;
}

impl Fixed for i16 {
    const FULL_SCALE: f64 = 32_768.0;
    const DECIBELS: f64 = 82.0;
    fn saturate(value: f64) -> Self {
        value.round() as i16
    }
}

impl Fixed for i32 {
    const FULL_SCALE: f64 = 2_147_483_648.0;
    const DECIBELS: f64 = 176.0;
    fn saturate(value: f64) -> Self {
        value.round() as i32
    }
}

fn narrow<T: Fixed>(signal: &[Complex<f64>]) -> Vec<Complex<T>> {
    signal.iter().map(|z| Complex::new(T::saturate(z.re), T::saturate(z.im))).collect()
}

fn widen<T: Fixed>(values: &[Complex<T>]) -> Signal {
    values.iter().map(|z| Complex::new(z.re.into(), z.im.into())).collect()
}

fn dft(signal: &[Complex<f64>], inverse: bool, divisor: f64) -> Signal {
    case(&[signal.len()]).dividing([divisor; 2]).expected(signal, inverse).into_iter().map(|z| z.rounded()).collect()
}

fn peak(signal: impl IntoIterator<Item = Complex<f64>>) -> f64 {
    signal.into_iter().map(|z| z.re.abs().max(z.im.abs())).fold(0.0, f64::max)
}

/// Noise from loud to faint, silence, and the full-scale signals that grow the most.
fn signals<T: Fixed>(n: usize) -> Vec<Signal> {
    let noise = |level: f64| complex_noise::<f64>(n, n as u64).into_iter().map(|z| z * level).collect::<Signal>();
    let square = |k: usize| {
        (0..n).map(|j| Complex::cis(std::f64::consts::TAU * (j * k) as f64 / n as f64 + 1e-3) * 1e20).collect()
    };
    let corner = |sign: f64| vec![Complex::new(sign * 1e20, -1e20); n];
    let all = [
        noise(1e20),
        noise(T::FULL_SCALE),
        noise(T::FULL_SCALE / n as f64),
        noise(9.0),
        noise(0.0),
        square(1),
        square(n / 2),
        corner(1.0),
        corner(-1.0),
    ];
    all.iter().map(|signal| widen(&narrow::<T>(signal))).collect()
}

/// Within a few units of the saturated result, or of the last place of a result that overflows.
#[track_caller]
fn assert_saturates<T: Fixed>(found: &[Complex<f64>], expected: &[Complex<f64>], what: &str) {
    let tolerance = 4.0 + 28.0 * peak(expected.iter().copied()) / T::FULL_SCALE;
    let error = peak(found.iter().zip(widen(&narrow::<T>(expected))).map(|(found, expected)| found - expected));
    assert!(error <= tolerance, "{what}, n = {}: off by {error}, and {tolerance} is allowed", expected.len());
}

#[track_caller]
fn assert_block<T: Fixed>(found: &[Complex<f64>], exponent: u32, expected: &[Complex<f64>]) {
    let scaled: Signal = expected.iter().map(|z| z / 2_f64.powi(exponent as i32)).collect();
    assert_saturates::<T>(found, &scaled, "block floating point");
    let fill = peak(scaled) / T::FULL_SCALE;
    assert!(fill < 1.001 && (exponent == 0 || fill > 0.499), "the exponent {exponent} fills {fill} of the range");
}

fn check<T: Fixed, const N: usize>(kernel: impl Fft<T, N> + BlockFft<T, N>, divisors: [f64; 2]) {
    for signal in signals::<T>(N) {
        for inverse in [false, true] {
            let (mut data, mut output, mut block) =
                (narrow::<T>(&signal), vec![Complex::default(); N], narrow::<T>(&signal));
            let exponent = if inverse {
                kernel.inverse_into(array(&mut data), array(&mut output));
                kernel.inverse(array(&mut data));
                kernel.inverse_block(array(&mut block))
            } else {
                kernel.forward_into(array(&mut data), array(&mut output));
                kernel.forward(array(&mut data));
                kernel.forward_block(array(&mut block))
            };
            assert_eq!(widen(&data), widen(&output));
            assert_saturates::<T>(
                &widen(&data),
                &dft(&signal, inverse, divisors[usize::from(inverse)]),
                kernel.info().algo,
            );
            assert_block::<T>(&widen(&block), exponent, &dft(&signal, inverse, 1.0));
        }
    }
}

fn check_real<T: Fixed, const N: usize, const BINS: usize>(
    kernel: impl RealFft<T, N, BINS> + RealBlockFft<T, N, BINS>,
    divisors: [f64; 2],
) {
    let as_signal = |samples: &[T]| samples.iter().map(|&sample| Complex::from(sample.into())).collect::<Signal>();
    for signal in signals::<T>(N) {
        let (mut samples, mut bins): (Vec<T>, _) =
            (narrow::<T>(&signal).iter().map(|z| z.re).collect(), [Complex::default(); BINS]);
        let reals = as_signal(&samples);
        kernel.forward_into(array(&mut samples), &mut bins);
        assert_saturates::<T>(&widen(&bins), &dft(&reals, false, divisors[0])[..BINS], "real forward");
        assert_eq!([bins[0].im.into(), if N.is_multiple_of(2) { bins[N / 2].im.into() } else { 0.0 }], [0.0; 2]);
        let exponent = kernel.forward_block_into(array(&mut samples), &mut bins);
        assert_block::<T>(&widen(&bins), exponent, &dft(&reals, false, 1.0)[..BINS]);

        let hermitian: Signal = (0..N)
            .map(|k| {
                if 2 * k % N == 0 {
                    signal[k].re.into()
                } else if k < BINS {
                    signal[k]
                } else {
                    signal[N - k].conj()
                }
            })
            .collect();
        let mut bins = narrow::<T>(&signal[..BINS]);
        kernel.inverse_into(array(&mut bins), array(&mut samples));
        assert_saturates::<T>(&as_signal(&samples), &dft(&hermitian, true, divisors[1]), "real inverse");
        let exponent = kernel.inverse_block_into(array(&mut bins), array(&mut samples));
        assert_block::<T>(&as_signal(&samples), exponent, &dft(&hermitian, true, 1.0));
    }
}

macro_rules! each {
    ($check:ident, [$($n:literal)*], $divisors:expr, $options:tt) => { $(each!(@one $check, $n, $divisors, $options);)* };
    (@one $check:ident, $n:literal, $divisors:expr, [$($options:tt)*]) => {
        $check(fft!(n = $n, scalar = q15, $($options)*), ($divisors)(f64::from($n)));
        $check(fft!(n = $n, scalar = q31, $($options)*), ($divisors)(f64::from($n)));
    };
}

#[test]
fn forward_divides_by_n_and_everything_saturates() {
    each!(check, [1 2 3 4 5 6 8 9 25 60 128 1024], |n| [n, 1.0], []);
}

#[test]
fn other_norms_and_algorithms() {
    each!(check, [48], |n| [1.0, n], [norm = backward]);
    each!(check, [32 75], |n: f64| [n.sqrt(); 2], [norm = ortho]);
    each!(check, [64], |_| [1.0; 2], [norm = none, algo = stockham, radix = 8]);
    each!(check, [120], |n| [n, 1.0], [algo = gentleman_sande, radix = 2]);
    each!(check, [16], |n| [n, 1.0], [unroll = full]);
    each!(check, [256], |n| [n, 1.0], [optimize = size]);
}

#[test]
fn real_signals() {
    each!(check_real, [1 2 3 4 6 15 20 256], |n| [n, 1.0], [domain = real]);
    each!(check_real, [24], |n| [1.0, n], [domain = real, norm = backward]);
}

#[test]
fn the_packed_form_has_the_same_bits() {
    let kernel = fft!(n = 40, scalar = q15, domain = real);
    let samples: [i16; 40] = std::array::from_fn(|at| (at * at * 997) as i16);
    let pack = |bins: [Complex<i16>; 21]| {
        std::array::from_fn(|at| if at == 1 { bins[20].re } else { [bins[at / 2].re, bins[at / 2].im][at % 2] })
    };
    let (mut packed, mut bins, mut restored) = (samples, [Complex::default(); 21], [0; 40]);
    assert_eq!(
        (kernel.forward_block_packed(&mut packed), packed),
        (kernel.forward_block_into(&samples, &mut bins), pack(bins))
    );
    assert_eq!(
        (kernel.inverse_block_packed(&mut packed), packed),
        (kernel.inverse_block_into(&bins, &mut restored), restored)
    );

    packed = samples;
    kernel.forward_packed(&mut packed);
    kernel.forward_into(&samples, &mut bins);
    assert_eq!(packed, pack(bins));
    kernel.inverse_packed(&mut packed);
    assert!(packed.iter().zip(samples).all(|(&found, expected)| (i32::from(found) - i32::from(expected)).abs() <= 20));
}

#[test]
fn signal_to_noise_at_half_of_full_scale() {
    fn assert_quiet<T: Fixed>(kernel: &dyn DynFft<T>) {
        for &n in kernel.lengths() {
            let mut data =
                narrow::<T>(&complex_noise::<f64>(n, 3).into_iter().map(|z| z * T::FULL_SCALE).collect::<Signal>());
            let expected = dft(&widen(&data), false, n as f64);
            kernel.try_forward(&mut data).unwrap();
            let noise: f64 =
                widen(&data).iter().zip(&expected).map(|(found, expected)| (found - expected).norm_sqr()).sum();
            let decibels = 10.0 * (expected.iter().map(|z| z.norm_sqr()).sum::<f64>() / noise).log10();
            println!("{decibels:.1} dB for n = {n}, {}", std::any::type_name::<T>());
            assert!(decibels >= T::DECIBELS - 10.0 * (n as f64).log10(), "n = {n}: {decibels} dB");
        }
    }
    assert_quiet(&fft!(sizes = [64, 256, 480, 512, 625, 729, 1024, 4096], scalar = q15));
    assert_quiet(&fft!(sizes = [64, 256, 480, 512, 625, 729, 1024, 4096], scalar = q31));
}

#[test]
fn the_bits_are_the_same_on_every_target() {
    assert_eq!(bits::digest(), bits::EXPECTED);
}
