//! The ways to declare and call a kernel, and what goes wrong for users of other libraries.

mod support;

use kronfft::prelude::*;
use kronfft::{Error, index};
use support::{array, case, check, check_at, complex_noise};

/// Documented, and with a derive of its own.
#[kernel(n = 3 * 160, scalar = f64)]
#[derive(Clone, PartialEq)]
pub struct Fft480;

#[kernel(sizes = [32, 1 << 8, 1_024usize,], crate = kronfft)]
struct Spectra;

#[test]
fn kernels_are_plain_zero_sized_values() {
    fn is_plain<K: Copy + Default + std::fmt::Debug + Send + Sync>(_: K) -> bool {
        size_of::<K>() == 0
    }
    const CONSTANT: &dyn Fft<f32, 2> = &fft!(n = 2);
    static STATIC: Fft480 = Fft480;
    assert!(is_plain(fft!(n = 4)) && is_plain(STATIC) && is_plain(Spectra));
    assert_eq!(CONSTANT.info().formula, "F(2)");
    check(&STATIC, case(&[480]));
}

#[test]
fn the_arrays_length_picks_the_kernel() {
    fn first_bin<const N: usize>() -> f32
    where
        Spectra: Fft<f32, N>,
    {
        let mut data = [Complex::new(1.0, 0.0); N];
        Spectra.forward(&mut data);
        data[0].re
    }
    assert_eq!([first_bin::<32>(), first_bin::<256>(), first_bin::<1024>()], [32.0, 256.0, 1024.0]);
}

#[test]
fn options_come_through_macro_fragments() {
    macro_rules! through {
        ($n:expr, $scalar:ty, $algo:ident, $radix:expr, $fma:literal) => {
            fft!(n = $n * 2, scalar = $scalar, algo = $algo, radix = $radix, fma = $fma)
        };
    }
    check::<f64, 12>(&through!(4 + 2, f64, pease, [4, 3], false), case(&[12]));
}

#[test]
fn a_wrong_length_names_both_and_changes_nothing() {
    let original = complex_noise::<f32>(100, 0);
    let mut data = original.clone();
    assert_eq!(fft!(n = 64).try_forward(&mut data), Err(Error::WrongLength { expected: 64, actual: 100 }));
    let unlisted = Spectra.try_inverse(&mut data).unwrap_err();
    assert_eq!(unlisted.to_string(), "the transform takes one of the lengths [32, 256, 1024], but the slice has 100");
    assert!(Spectra.try_forward(&mut []).is_err());
    assert_eq!(data, original);
}

#[test]
fn short_scratch_is_refused_and_changes_nothing() {
    let (original, needed) = (complex_noise::<f64>(480, 0), Fft480.info().scratch_bytes / size_of::<Complex<f64>>());
    let (mut data, mut scratch) = (original.clone(), vec![Complex::default(); needed - 1]);
    let refusal = Err(Error::ScratchTooShort { needed, actual: needed - 1 });
    assert_eq!(Fft480.forward_with_scratch(array(&mut data), &mut scratch), refusal);
    assert_eq!(Fft480.try_inverse_with_scratch(&mut data, &mut scratch), refusal);
    assert_eq!((data, Fft480.max_scratch_len()), (original, Fft480.scratch_len()));
}

#[test]
fn every_norm_scales_as_numpy_does() {
    check(&fft!(n = 96, norm = backward), case(&[96]).dividing([1.0, 96.0]));
    check(&fft!(n = 96, norm = none), case(&[96]).dividing([1.0, 1.0]));
    check(&fft!(n = 96, norm = forward), case(&[96]).dividing([96.0, 1.0]));
    check(&fft!(n = 100, norm = ortho), case(&[100]).dividing([10.0, 10.0]));
}

#[test]
fn buffers_may_lie_at_any_offset() {
    for offset in 0..16 {
        check_at(&fft!(n = 105), case(&[105]), offset);
        check_at::<f32, 256>(&Spectra, case(&[256]), offset);
    }
}

#[test]
fn special_values_stay_in_their_own_transform() {
    for special in [f32::NAN, f32::INFINITY, f32::MAX, 1e-42] {
        for (kernel, place) in [
            (&fft!(n = 12, batch = 11) as &dyn DynFft<f32>, (12, 11)),
            (&fft!(n = 12, batch = 11, batch_layout = columns), (1, 11)),
        ] {
            let (mut clean, is_hit) = (complex_noise::<f32>(132, 0), |at: usize| at / place.0 % place.1 == 9);
            let mut spoilt: Vec<_> =
                clean.iter().enumerate().map(|(at, &z)| if is_hit(at) { special.into() } else { z }).collect();
            kernel.try_forward(&mut clean).unwrap();
            kernel.try_forward(&mut spoilt).unwrap();
            assert!((0..132).all(|at| is_hit(at) != (clean[at] == spoilt[at])), "{special}");
        }
    }
}

#[test]
#[cfg(panic = "unwind")]
#[should_panic = "position 480 is outside a spectrum of 480 bins"]
fn bin_at_checks_its_position() {
    Fft480.bin_at(Fft480.bin_at(479) + 1);
}

#[test]
fn permutations_in_place_match_their_tables() {
    let identity = || std::array::from_fn::<usize, 360, _>(|at| at);
    let (mut digits, mut strided, mut bits) = (identity(), identity(), identity());
    index::digit_reverse(&mut digits, &[4, 9, 2, 5]);
    index::stride_permute(&mut strided, 24);
    index::bit_reverse(&mut bits[..256]);
    assert_eq!(digits, index::digit_reversal_table(&[4, 9, 2, 5]));
    assert_eq!(strided, index::stride_permutation_table(24));
    assert_eq!(bits[..256], index::bit_reversal_table::<256>());
    assert_eq!(bits[..256], index::digit_reversal_table::<256>(&[2; 8]));
    assert_eq!((digits[1], digits[4], strided[1], index::bit_reversal(0, 1)), (90, 10, 24, 0));
}

#[test]
fn the_best_back_end_of_this_cpu_runs() {
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    let expected = {
        use std::is_x86_feature_detected as has;
        let wide = if has!("avx2") && has!("fma") { "avx2" } else { "sse2" };
        let narrow = if has!("fma") { "fma128" } else { "sse2" };
        [if has!("avx512dq") && has!("avx512vl") { "avx512" } else { wide }, wide, narrow]
    };
    #[cfg(target_arch = "aarch64")]
    let expected = ["neon"; 3];
    #[cfg(not(any(target_arch = "x86", target_arch = "x86_64", target_arch = "aarch64")))]
    let expected = [if cfg!(target_feature = "simd128") { "simd128" } else { "scalar" }; 3];
    assert_eq!(
        [Fft480.info().backend, fft!(n = 64, simd = 8).info().backend, fft!(n = 64, simd = 4).info().backend],
        expected
    );
    // CI reports these.
    let others = [fft!(n = 2, simd = 4, fma = false).info().backend, fft!(n = 2, simd = 1).info().backend];
    println!("back ends: {} {}", expected.join(" "), others.join(" "));
}
