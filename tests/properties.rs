//! The laws of the DFT, on seeded random signals.

mod support;

use kronfft::prelude::*;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use std::f64::consts::TAU;
use support::complex_noise;

type Signal = Vec<Complex<f64>>;

#[kernel(sizes = [6, 17, 64, 67, 100, 512], scalar = f64)]
struct Kernels;

fn spectrum(mut signal: Signal) -> Signal {
    Kernels.try_forward(&mut signal).unwrap();
    signal
}

fn energy(signal: impl IntoIterator<Item = Complex<f64>>) -> f64 {
    signal.into_iter().map(|z| z.norm_sqr()).sum()
}

fn is_close(found: Signal, expected: impl Iterator<Item = Complex<f64>>) -> bool {
    energy(found.iter().zip(expected).map(|(a, b)| a - b)).sqrt() <= 6.0 * f64::EPSILON * energy(found).sqrt()
}

fn signals() -> impl Strategy<Value = (Signal, Signal)> {
    let signal =
        |n, seed, exponent| complex_noise::<f64>(n, seed).into_iter().map(|z| z * 2_f64.powi(exponent)).collect();
    (prop::sample::select(Kernels.lengths()), any::<[u64; 2]>(), -200..200)
        .prop_map(move |(n, seeds, exponent)| seeds.map(|seed| signal(n, seed, exponent)).into())
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 64, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn the_transform_is_linear((x, y) in signals(), factor in -2.0..2.0_f64) {
        let mixed = spectrum(x.iter().zip(&y).map(|(x, y)| x * factor + y).collect());
        prop_assert!(is_close(mixed, spectrum(x).into_iter().zip(spectrum(y)).map(|(x, y)| x * factor + y)));
    }

    #[test]
    fn a_delay_turns_each_bin((x, _) in signals(), delay in 0..6_usize) {
        let (n, mut delayed) = (x.len(), x.clone());
        delayed.rotate_right(delay);
        let turn = |(k, bin): (usize, Complex<f64>)| bin * Complex::cis(-TAU * (k * delay % n) as f64 / n as f64);
        prop_assert!(is_close(spectrum(delayed), spectrum(x).into_iter().enumerate().map(turn)));
    }

    #[test]
    fn energy_is_kept((x, _) in signals()) {
        let ratio = energy(spectrum(x.clone())) / x.len() as f64 / energy(x);
        prop_assert!((ratio - 1.0).abs() < 24.0 * f64::EPSILON);
    }

    #[test]
    fn the_inverse_undoes_the_forward((x, _) in signals()) {
        let mut data = spectrum(x.clone());
        Kernels.try_inverse(&mut data).unwrap();
        prop_assert!(is_close(data, x.into_iter()));
    }
}
