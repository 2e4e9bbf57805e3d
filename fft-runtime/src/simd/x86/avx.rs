//! 256-bit registers.

/// Defines `hidden`, which returns its argument, but LLVM cannot tell where the result came from.
macro_rules! hidden_in_ymm {
    () => {
        #[inline]
        #[target_feature(enable = "avx2")]
        #[allow(unused_mut)]
        fn hidden(mut value: Vector) -> Vector {
            // Miri cannot run assembly.
            #[cfg(not(miri))]
            // SAFETY: the assembly is empty.
            unsafe {
                core::arch::asm!("/* {0} */", inout(ymm_reg) value, options(pure, nomem, nostack, preserves_flags))
            };
            value
        }
    };
}

pub mod f32x8 {
    use super::super::{arch::*, f32x4 as half};
    pub type Scalar = f32;
    pub type Vector = __m256;
    const SCALARS: usize = 8;

    x86_register!(
        [0 1 2 3], "avx2",
        "avx2,fma",
        _mm256_set1_ps,
        _mm256_add_ps,
        _mm256_sub_ps,
        _mm256_mul_ps,
        _mm256_sqrt_ps,
        _mm256_and_ps,
        _mm256_xor_ps,
        _mm256_fmadd_ps,
        _mm256_fnmadd_ps,
        _mm256_fmaddsub_ps,
        _mm256_fmsubadd_ps,
        hidden
    );
    primitives! { [#[target_feature(enable = "avx2")]]
        fn swap(a: Vector) -> Vector = _mm256_permute_ps::<0b10_11_00_01>(a);
        fn join(a: half::Vector, b: half::Vector) -> Vector = _mm256_set_m128(b, a);
        fn low(a: Vector) -> half::Vector = _mm256_castps256_ps128(a);
        fn high(a: Vector) -> half::Vector = _mm256_extractf128_ps::<1>(a);
        fn zip(re: half::Vector, im: half::Vector) -> Vector = join(_mm_unpacklo_ps(re, im), _mm_unpackhi_ps(re, im));
        fn unzip(a: Vector) -> Vector = _mm256_permutevar8x32_ps(a, _mm256_setr_epi32(0, 2, 4, 6, 1, 3, 5, 7));
        fn reverse(a: Vector) -> Vector = _mm256_castpd_ps(_mm256_permute4x64_pd::<0b00_01_10_11>(_mm256_castps_pd(a)));
        fn slide(a: Vector, b: Vector) -> Vector =
            _mm256_shuffle_ps::<0b01_00_11_10>(a, _mm256_permute2f128_ps::<0x21>(a, b));
        fn lows<const SPAN: usize>(a: Vector, b: Vector) -> Vector =
            if SPAN == 1 { _mm256_shuffle_ps::<0x44>(a, b) } else { _mm256_permute2f128_ps::<0x20>(a, b) };
        fn highs<const SPAN: usize>(a: Vector, b: Vector) -> Vector =
            if SPAN == 1 { _mm256_shuffle_ps::<0xee>(a, b) } else { _mm256_permute2f128_ps::<0x31>(a, b) };
    }
    hidden_in_ymm!();
    whole_register!([#[target_feature(enable = "avx2")]]);
    two_halves!([#[target_feature(enable = "avx2")]]);
    #[cfg(for_size)]
    usual_loads! { [#[target_feature(enable = "avx2")]] |data| match (size_of::<S>(), S::IS_SIGNED) {
        _ if S::IS_FLOAT => load(data.cast(), 0),
        (1, true) => _mm256_cvtepi32_ps(_mm256_cvtepi8_epi32(_mm_loadl_epi64(data.cast()))),
        (1, false) => _mm256_cvtepi32_ps(_mm256_cvtepu8_epi32(_mm_loadl_epi64(data.cast()))),
        (2, true) => _mm256_cvtepi32_ps(_mm256_cvtepi16_epi32(_mm_loadu_si128(data.cast()))),
        (2, false) => _mm256_cvtepi32_ps(_mm256_cvtepu16_epi32(_mm_loadu_si128(data.cast()))),
        _ => _mm256_cvtepi32_ps(_mm256_loadu_si256(data.cast())),
    }}
    twiddle_parts!([#[target_feature(enable = "avx2")]] _mm256_moveldup_ps, _mm256_movehdup_ps at 0);
    primitives! { [#[target_feature(enable = "avx2")]]
        fn evens(a: Vector, b: Vector) -> Vector =
            _mm256_shuffle_ps::<0x88>(lows::<2>(a, b), highs::<2>(a, b));
        fn odds(a: Vector, b: Vector) -> Vector =
            _mm256_shuffle_ps::<0xdd>(lows::<2>(a, b), highs::<2>(a, b));
        fn zip_low(a: Vector, b: Vector) -> Vector =
            lows::<2>(_mm256_unpacklo_ps(a, b), _mm256_unpackhi_ps(a, b));
        fn zip_high(a: Vector, b: Vector) -> Vector =
            highs::<2>(_mm256_unpacklo_ps(a, b), _mm256_unpackhi_ps(a, b));
        fn scalar_lows(a: Vector, b: Vector) -> Vector =
            lows::<1>(_mm256_unpacklo_ps(a, b), _mm256_unpackhi_ps(a, b));
        fn scalar_highs(a: Vector, b: Vector) -> Vector =
            highs::<1>(_mm256_unpacklo_ps(a, b), _mm256_unpackhi_ps(a, b));
    }
    primitives! { [#[target_feature(enable = "avx2")]]
        fn evens_in_halves(a: Vector, b: Vector) -> Vector = _mm256_shuffle_ps::<0x88>(a, b);
        fn odds_in_halves(a: Vector, b: Vector) -> Vector = _mm256_shuffle_ps::<0xdd>(a, b);
        fn zip_low_in_halves(a: Vector, b: Vector) -> Vector = _mm256_unpacklo_ps(a, b);
        fn zip_high_in_halves(a: Vector, b: Vector) -> Vector = _mm256_unpackhi_ps(a, b);
        fn swap_middle_quarters(a: Vector) -> Vector = _mm256_castpd_ps(_mm256_permute4x64_pd::<0b11_01_10_00>(_mm256_castps_pd(a)));
    }
    planar!(f32x8::mixed [#[target_feature(enable = "avx2")]] quarters_mixed by_shuffles [#[target_feature(enable = "avx2,fma")]]);
    planar!(f32x8::planar [#[target_feature(enable = "avx2")]] in_order by_shuffles [#[target_feature(enable = "avx2,fma")]]);
}

pub mod f64x4 {
    use super::super::{arch::*, f64x2 as half};
    pub type Scalar = f64;
    pub type Vector = __m256d;
    const SCALARS: usize = 4;

    x86_register!(
        [0 1], "avx2",
        "avx2,fma",
        _mm256_set1_pd,
        _mm256_add_pd,
        _mm256_sub_pd,
        _mm256_mul_pd,
        _mm256_sqrt_pd,
        _mm256_and_pd,
        _mm256_xor_pd,
        _mm256_fmadd_pd,
        _mm256_fnmadd_pd,
        _mm256_fmaddsub_pd,
        _mm256_fmsubadd_pd,
        hidden
    );
    primitives! { [#[target_feature(enable = "avx2")]]
        fn swap(a: Vector) -> Vector = _mm256_permute_pd::<0b0101>(a);
        fn join(a: half::Vector, b: half::Vector) -> Vector = _mm256_set_m128d(b, a);
        fn low(a: Vector) -> half::Vector = _mm256_castpd256_pd128(a);
        fn high(a: Vector) -> half::Vector = _mm256_extractf128_pd::<1>(a);
        fn zip(re: half::Vector, im: half::Vector) -> Vector = unzip(join(re, im));
        fn unzip(a: Vector) -> Vector = _mm256_permute4x64_pd::<0b11_01_10_00>(a);
        // With one register as both operands, LLVM would choose `vpermpd`, which takes twice as long on Zen 2 and Zen 3.
        fn reverse(a: Vector) -> Vector = _mm256_permute2f128_pd::<0x21>(a, hidden(a));
        fn slide(a: Vector, b: Vector) -> Vector = _mm256_permute2f128_pd::<0x21>(a, b);
        fn lows<const SPAN: usize>(a: Vector, b: Vector) -> Vector = _mm256_permute2f128_pd::<0x20>(a, b);
        fn highs<const SPAN: usize>(a: Vector, b: Vector) -> Vector = _mm256_permute2f128_pd::<0x31>(a, b);
    }
    hidden_in_ymm!();
    whole_register!([#[target_feature(enable = "avx2")]]);
    two_halves!([#[target_feature(enable = "avx2")]]);
    #[cfg(for_size)]
    usual_loads! { [#[target_feature(enable = "avx2")]] |data| match (S::IS_FLOAT, size_of::<S>()) {
        (true, 8) => load(data.cast(), 0),
        (true, _) => _mm256_cvtps_pd(_mm_loadu_ps(data.cast())),
        (false, _) => _mm256_cvtepi32_pd(crate::simd::converting::four_integers::<Scalar, S>(data)),
    }}
    // Only the even doubles can be duplicated by the load itself, so the odd ones are loaded one scalar further on.
    twiddle_parts!([#[target_feature(enable = "avx2")]] _mm256_movedup_pd, _mm256_movedup_pd at 1);
    primitives! { [#[target_feature(enable = "avx2")]]
        fn evens(a: Vector, b: Vector) -> Vector = scalar_lows(lows::<1>(a, b), highs::<1>(a, b));
        fn odds(a: Vector, b: Vector) -> Vector = scalar_highs(lows::<1>(a, b), highs::<1>(a, b));
        fn zip_low(a: Vector, b: Vector) -> Vector = lows::<1>(scalar_lows(a, b), scalar_highs(a, b));
        fn zip_high(a: Vector, b: Vector) -> Vector = highs::<1>(scalar_lows(a, b), scalar_highs(a, b));
        fn scalar_lows(a: Vector, b: Vector) -> Vector = _mm256_unpacklo_pd(a, b);
        fn scalar_highs(a: Vector, b: Vector) -> Vector = _mm256_unpackhi_pd(a, b);
    }
    pub use {
        scalar_highs as odds_in_halves, scalar_highs as zip_high_in_halves, scalar_lows as evens_in_halves,
        scalar_lows as zip_low_in_halves, unzip as swap_middle_quarters,
    };
    planar!(f64x4::mixed [#[target_feature(enable = "avx2")]] quarters_mixed by_shuffles [#[target_feature(enable = "avx2,fma")]]);
    planar!(f64x4::planar [#[target_feature(enable = "avx2")]] in_order by_shuffles [#[target_feature(enable = "avx2,fma")]]);
}
