//! The expression of `window = &…` runs once for each call, as safe code that can only give the array.
#![forbid(unsafe_code)]
#![allow(clippy::borrow_deref_ref)] // The option takes an expression only if it starts with `&`.

use kronfft::prelude::*;
use std::cell::Cell;

static TWOS: [f32; 1024] = [2.0; 1024];

thread_local!(static EVALUATIONS: Cell<usize> = const { Cell::new(0) });

fn counted() -> &'static [f32; 1024] {
    EVALUATIONS.set(EVALUATIONS.get() + 1);
    &TWOS
}

/// Checks an analysis of frames of 1024 ones.
#[track_caller]
fn check_analysis(kernel: &dyn DynAnalyze<f32, Complex<f32>, Complex<f32>>, frames: usize) {
    let (samples, mut bins) = (vec![Complex::ONE; 1024 * frames], vec![Complex::ZERO; 1024 * frames]);
    EVALUATIONS.set(0);
    kernel.try_analyze(&samples, &mut bins).unwrap();
    assert_eq!((EVALUATIONS.get(), bins[1024 * (frames - 1)].re), (1, 2048.0));
}

#[test]
fn an_analysis_evaluates_its_window_once() {
    check_analysis(&fft!(n = 1024, window = &*counted()), 1);
    check_analysis(&fft!(n = 1024, batch = 3, stack = 0, window = &*counted()), 3);
}

#[cfg(feature = "parallel")]
#[test]
fn a_kernel_with_threads_evaluates_its_window_once_on_the_callers_thread() {
    check_analysis(&fft!(n = 1024, threads = 2, window = &*counted()), 1);
    check_analysis(&fft!(n = 1024, batch = 4, threads = 2, window = &*counted()), 4);
}

#[test]
fn an_mdct_evaluates_its_window_once_in_each_direction() {
    let kernel = fft!(n = 512, batch = 2, transform = mdct, window = &*counted());
    let (mut samples, mut coefficients) = ([1.0; 2048], [0.0; 1024]);
    EVALUATIONS.set(0);
    kernel.forward_into(&samples, &mut coefficients);
    assert_eq!(EVALUATIONS.get(), 1);
    kernel.inverse_into(&coefficients, &mut samples);
    assert_eq!(EVALUATIONS.get(), 2);
}

#[test]
fn a_return_gives_the_array() {
    static ZEROS: [f32; 1024] = [0.0; 1024];
    let kernel = fft!(
        n = 1024,
        window = &*{
            if TWOS[0] > 0.0 {
                return counted();
            }
            &ZEROS
        }
    );
    check_analysis(&kernel, 1);
}

#[test]
fn a_window_may_belong_to_the_kernel_or_be_computed_on_first_use() {
    #[kernel(n = 1024, window = &Framed::WINDOW)]
    struct Framed;
    impl Framed {
        const WINDOW: [f32; 1024] = [3.0; 1024];
    }
    static LAZY: std::sync::LazyLock<[f32; 1024]> = std::sync::LazyLock::new(|| *counted());

    let mut bins = [Complex::ZERO; 1024];
    Framed.analyze(&[Complex::ONE; 1024], &mut bins);
    assert_eq!(bins[0].re, 3072.0);
    check_analysis(&fft!(n = 1024, window = &LAZY), 1);
}
