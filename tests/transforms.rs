//! Real, split, batched, multi-dimensional, scrambled and long transforms, compiled.

mod support;

use kronfft::prelude::*;
use support::{array, case, check, check_packed, check_real, check_split, complex_noise, exact, widen};

macro_rules! real {
    ($check:ident, $scalar:ident, [$($n:literal)*], $options:tt) => { $(real!(@one $check, $scalar, $n, $options);)* };
    (@one $check:ident, $scalar:ident, $n:literal, [$($options:tt)*]) => {
        $check(&fft!(n = $n, domain = real, scalar = $scalar, $($options)*), case(&[$n]))
    };
}

#[test]
fn real_even_lengths_in_both_layouts() {
    real!(check_packed, f32, [2 4 6 8 10 12 30 64 100 122 134 256 1024], []);
    real!(check_packed, f64, [14 16 36 128 256], []);
    real!(check_packed, f32, [60 256], [simd = 8]);
    real!(check_packed, f32, [32 60 256], [simd = 4]);
    real!(check_packed, f64, [32 60 256], [simd = 4]);
    real!(check_packed, f32, [60 256], [simd = 1]);
}

/// `simd` keeps these from AVX-512. The longest has blocks, which go through scratch where the output is not aligned.
#[test]
fn lengths_that_are_planar_on_avx2() {
    check(&fft!(n = 512, simd = 8), case(&[512]));
    check(&fft!(n = 1019, simd = 8), case(&[1019]));
    check(&fft!(n = 4096, scalar = f64, simd = 4), case(&[4096]));
    real!(check_packed, f64, [2048], [simd = 4]);
}

#[test]
fn real_odd_lengths() {
    real!(check_real, f32, [1 3 5 7 9 61 67 225], []);
    real!(check_real, f64, [15 49 201], []);
    real!(check_real, f32, [45], [algo = cooley_tukey, simd = 4]);
}

#[test]
fn dc_and_nyquist_signals_have_one_bin() {
    let kernel = fft!(n = 64, domain = real);
    for (bin, mut signal) in [(0, [1.0; 64]), (32, std::array::from_fn(|at| if at % 2 == 0 { 1.0 } else { -1.0 }))] {
        let mut bins = [Complex::new(f32::NAN, f32::NAN); 33];
        kernel.forward_into(&signal, &mut bins);
        assert_eq!(bins, std::array::from_fn(|at| Complex::from(if at == bin { 64.0 } else { 0.0 })));
        kernel.forward_packed(&mut signal);
        assert_eq!(signal, std::array::from_fn(|at| if at == bin / 32 { 64.0 } else { 0.0 }));
    }
}

#[test]
fn split_arrays() {
    check_split(&fft!(n = 1, layout = split), case(&[1]));
    check_split(&fft!(n = 1024, layout = split), case(&[1024]));
    check_split(&fft!(n = 105, layout = split), case(&[105]));
    check_split(&fft!(n = 127, layout = split, scalar = f64, norm = none), case(&[127]).dividing([1.0; 2]));
    check_split(&fft!(n = 60, layout = split, scalar = f64, simd = 4), case(&[60]));
    check_split(&fft!(n = 12, batch = 7, layout = split, simd = 1), case(&[12]));
    check_split(&fft!(n = 64, layout = split, order = scrambled, simd = 4), case(&[64]));
}

#[test]
fn batches_that_the_lanes_do_not_divide() {
    check(&fft!(n = 8, batch = 19), case(&[8]));
    check(&fft!(n = 5, batch = 15, scalar = f64), case(&[5]));
    check(&fft!(n = 128, batch = 3, norm = forward), case(&[128]).dividing([128.0, 1.0]));
    check(&fft!(n = 48, batch = 13, batch_layout = columns), case(&[48]).columns(13));
    check_packed(&fft!(n = 16, batch = 11, domain = real), case(&[16]));
    check_packed(&fft!(n = 96, batch = 3, domain = real), case(&[96]));
    check_real(&fft!(n = 20, batch = 11, batch_layout = columns, domain = real), case(&[20]).columns(11));
    check_real(&fft!(n = 35, batch = 5, batch_layout = columns, domain = real), case(&[35]).columns(5));
}

#[test]
fn shapes() {
    check(&fft!(shape = [16, 16]), case(&[16, 16]));
    check(&fft!(shape = [64, 48], algo = row_column, scalar = f64), case(&[64, 48]));
    check(&fft!(shape = [16, 24], algo = vector_radix, norm = ortho), case(&[16, 24]).dividing([384_f64.sqrt(); 2]));
    check(&fft!(shape = [4, 6, 8], algo = vector_radix, batch = 2), case(&[4, 6, 8]));
    check_real(&fft!(shape = [12, 20], domain = real), case(&[12, 20]));
    check_real(&fft!(shape = [3, 4, 5], domain = real, scalar = f64), case(&[3, 4, 5]));
}

#[test]
fn scrambled_order_matches_bin_at() {
    let (wide, narrow) = (fft!(n = 1024, order = scrambled), fft!(n = 1024, order = scrambled, simd = 1, scalar = f64));
    check(&wide, case(&[1024]));
    check(&narrow, case(&[1024]));
    assert!((0..1024).all(|position| wide.bin_at(position) == narrow.bin_at(position)));
    assert!((0..1024).any(|position| wide.bin_at(position) != position));
    assert_eq!(wide.info().scratch_bytes, 0);
    check(&fft!(n = 360, order = scrambled, algo = cooley_tukey), case(&[360]));
    check(&fft!(shape = [32, 24], order = scrambled), case(&[32, 24]));
}

#[test]
fn beyond_the_cache() {
    const N: usize = 1 << 18;
    let (kernel, signal) = (fft!(n = 1 << 18), complex_noise::<f32>(N, 1));
    let (mut data, bins) = (signal.clone(), [1, 4097, 77_777, N - 1]);
    kernel.forward(array(&mut data));
    case(&[N]).assert_close(&bins.map(|bin| data[bin]), &exact::bins(&widen(&signal), &bins), &"forward");
    kernel.inverse(array(&mut data));
    case(&[N]).assert_close(&data, &widen(&signal).into_iter().map(Into::into).collect::<Vec<_>>(), &"round trip");
}
