//! Every length in a range, on every back end that this CPU runs.

mod support;

use kronfft::prelude::*;
use support::{case, check};

macro_rules! sweeps {
    ($sizes:tt $($name:ident: $scalar:ident, $options:tt;)*) => {
        $(#[test]
        fn $name() {
            sweeps!(@each $sizes $scalar $options);
        })*
    };
    (@each [$($n:literal)*] $scalar:ident [$($options:tt)*]) => {
        let kernel = fft!(sizes = [$($n),*], scalar = $scalar, $($options)*);
        $(check::<$scalar, $n>(&kernel, case(&[$n]));)*
    };
}

sweeps! {
    [1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 30 32 35 48 60 64 77 128 143 360]
    widest_f32: f32, [];
    widest_f64: f64, [];
    bits_256_f32: f32, [simd = 8];
    bits_256_f64: f64, [simd = 4];
    bits_128_f32: f32, [simd = 4];
    bits_128_f64: f64, [simd = 2];
    bits_128_unfused_f32: f32, [simd = 4, fma = false];
    bits_128_unfused_f64: f64, [simd = 2, fma = false];
    scalar_f32: f32, [simd = 1];
    scalar_unfused_f64: f64, [simd = 1, fma = false];
}
