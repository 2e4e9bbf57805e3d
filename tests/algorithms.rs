//! Each algorithm, compiled. The compiler's own tests run far more lengths and radices through its interpreter.

mod support;

use kronfft::prelude::*;
use support::{case, check};

macro_rules! algorithms {
    ($($algo:ident: $($n:literal)*;)*) => {
        $(#[test]
        fn $algo() {
            $(let kernel = fft!(n = $n, algo = $algo);
            assert_eq!(kernel.info().algo, stringify!($algo));
            check(&kernel, case(&[$n]));)*
        })*
    };
}

algorithms! {
    stockham: 1024 60;
    stockham_dif: 1000;
    cooley_tukey: 1024 360 30;
    gentleman_sande: 512 1000;
    pease: 512;
    korn_lambiotte: 480;
    recursive_dit: 1024;
    recursive_dif: 1000;
    four_step: 480;
    six_step: 1024 90;
    short_vector: 1024;
    vector_recursion: 2048;
    postpischil: 4 2048 8192;
    split_radix: 2 512;
    prime_factor: 504;
    rader: 3 257;
    bluestein: 2 100;
    winograd: 16 315;
}

#[test]
fn the_headline_runs_radix_4_passes_on_4_lanes() {
    let kernel = fft!(n = 1024, algo = stockham, radix = 4, simd = 4);
    check(&kernel, case(&[1024]));
    assert_eq!(kernel.info().formula.matches("F(4)").count(), 5);
    if cfg!(target_arch = "x86_64") {
        let source = kronfft::fft_source!(n = 1024, algo = stockham, radix = 4, simd = 4);
        assert!(source.contains("f32x4 as w2") && source.contains("w2::add(") && !source.contains("w1::"));
        assert!(["sse2", "fma128"].contains(&kernel.info().backend));
    }
}

#[test]
fn unrolled_kernels_have_no_tables() {
    let (stockham, in_place) =
        (fft!(n = 120, unroll = full), fft!(n = 128, algo = cooley_tukey, radix = 4, unroll = full, simd = 4));
    check(&stockham, case(&[120]));
    check(&in_place, case(&[128]));
    assert_eq!([stockham.info().table_bytes, in_place.info().table_bytes, in_place.info().scratch_bytes], [0; 3]);
    let looped = fft!(n = 256, unroll = none);
    check(&looped, case(&[256]));
    assert!(looped.info().table_bytes > 0);
}

#[test]
fn formulas_compile_like_any_other_kernel() {
    let kernel = fft!(formula = kron(F(2), I(4)) * T(8, 4) * kron(I(2), F(4)) * L(8, 2));
    check(&kernel, case(&[8]));
    assert_eq!(kernel.info().formula, "kron(F(2), I(4)) * T(8, 4) * kron(I(2), F(4)) * L(8, 2)");
    check(
        &fft!(formula = transpose(kron(F(3), I(67)) * T(201, 67) * kron(I(3), F(67)) * L(201, 3)), scalar = f64),
        case(&[201]),
    );
}

#[test]
fn info_counts_the_operations_of_the_variant() {
    let info = fft!(n = 16, simd = 1, fma = false, unroll = full).info();
    assert_eq!((info.backend, info.adds, info.muls, info.fmas), ("scalar", 144, 24, 0));
    assert!(info.to_string().contains("on scalar: 144 adds, 24 muls, 0 fmas"));
    assert_eq!(fft!(n = 1024, fma = false).info().fmas, 0);
}
