//! The most floating-point operations that this CPU can do, for the share that a kernel reaches.

use crate::problem::{Job, Real};

const CHAINS: usize = 12;
const ROUNDS: usize = 1000;

/// Independent FMAs on the widest registers, and their operations in a call. It runs in turns with the contestants.
#[cfg(target_arch = "x86_64")]
pub fn job<T: Real>() -> Option<(Job, f64)> {
    use std::arch::x86_64::*;
    use std::hint::black_box;

    macro_rules! chains {
        ($name:ident, $features:literal, $splat:ident, $fma:ident) => {
            #[target_feature(enable = $features)]
            fn $name() {
                let (mut sums, factor) = (black_box([$splat(0.0); CHAINS]), black_box($splat(0.5)));
                for _ in 0..ROUNDS {
                    sums.iter_mut().for_each(|sum| *sum = $fma(factor, factor, *sum));
                }
                black_box(sums);
            }
        };
    }
    chains!(avx512, "avx512f", _mm512_set1_ps, _mm512_fmadd_ps);
    chains!(avx2, "avx2,fma", _mm256_set1_ps, _mm256_fmadd_ps);

    let choices: [(bool, unsafe fn(), usize); 2] = [
        (is_x86_feature_detected!("avx512f"), avx512, 64),
        (is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma"), avx2, 32),
    ];
    let (_, run, bytes) = choices.into_iter().find(|choice| choice.0)?;
    // SAFETY: the CPU has the features. An instruction on doubles takes as long as one on floats.
    Some((Job::new("peak", move || unsafe { run() }), (2 * CHAINS * ROUNDS * bytes / size_of::<T>()) as f64))
}

#[cfg(not(target_arch = "x86_64"))]
pub fn job<T: Real>() -> Option<(Job, f64)> {
    None
}
