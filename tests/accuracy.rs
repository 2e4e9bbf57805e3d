//! The promised error on uniform noise: 0.45·ε·√log₂n, and 0.85 where a prime factor exceeds 13.

mod support;

use kronfft::prelude::*;
use support::{Float, case, complex_noise, error, exact, widen};

/// Averages enough bins that chance does not decide. Long transforms have some of theirs compared.
#[track_caller]
fn assert_accurate<T: Float>(kernel: &dyn DynFft<T>, limit: f64, options: &str) {
    for &n in kernel.lengths() {
        let (mut found, mut expected) = (Vec::new(), Vec::new());
        for seed in 0..2048_usize.div_ceil(n) {
            let mut data = complex_noise::<T>(n, seed as u64);
            let is_slow = n > 500 && limit > 0.5;
            let bins: Vec<usize> =
                (0..n).step_by(if is_slow { (n * n / 3_000_000).clamp(1, n / 48) } else { 1 }).collect();
            expected.extend(if is_slow {
                exact::bins(&widen(&data), &bins)
            } else {
                case(&[n]).expected(&widen(&data), false)
            });
            kernel.try_forward(&mut data).unwrap();
            found.extend(bins.iter().map(|&bin| data[bin]));
        }
        let error = error(&found, &expected) / (n as f64).log2().sqrt();
        println!("{error:.3} for n = {n}, {} {options}", std::any::type_name::<T>());
        assert!(error <= limit, "n = {n}, {options}: {error}·ε·√log₂n");
    }
}

macro_rules! accurate {
    ($limit:literal, $($options:tt)*) => {
        assert_accurate(&fft!(scalar = f32, $($options)*), $limit, stringify!($($options)*));
        assert_accurate(&fft!(scalar = f64, $($options)*), $limit, stringify!($($options)*));
    };
}

#[test]
fn smooth_lengths() {
    accurate!(0.45, sizes = [64, 81, 169, 480, 1000, 1024, 4410, 65_536]);
}

#[test]
fn smooth_lengths_without_fma() {
    accurate!(0.45, sizes = [64, 81, 125, 169, 243, 1024, 4410], simd = 2, fma = false);
}

#[test]
fn other_algorithms() {
    accurate!(0.45, n = 1024, algo = stockham, radix = 2, simd = 1);
    accurate!(0.45, sizes = [64, 8192], algo = postpischil, simd = 2);
    accurate!(0.45, n = 1024, algo = split_radix, simd = 2);
    accurate!(0.45, n = 1008, algo = prime_factor, simd = 2);
    accurate!(0.45, sizes = [72, 80, 240, 315, 5040], algo = winograd, simd = 2);
}

#[test]
fn large_prime_factors() {
    accurate!(0.85, sizes = [67, 122, 127, 263, 1009, 65_537]);
}

#[test]
fn convolutions() {
    accurate!(0.85, sizes = [107, 719], algo = rader, simd = 2, fma = false);
    accurate!(0.85, sizes = [67, 127, 10_007], algo = bluestein, simd = 2, fma = false);
}
