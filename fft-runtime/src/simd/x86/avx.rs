//! 256-bit registers.

pub mod f32x8 {
    use super::super::{arch::*, f32x4 as half};
    pub type Scalar = f32;
    pub type Vector = __m256;
    const SCALARS: usize = 8;

    x86_register!(
        "avx2",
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
        _mm256_fmsubadd_ps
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
    whole_register!(#[target_feature(enable = "avx2")]);
    two_halves!(#[target_feature(enable = "avx2")]);
    twiddle_parts!("avx2", _mm256_moveldup_ps, _mm256_movehdup_ps at 0);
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
    planar!(f32x8 [#[target_feature(enable = "avx2")]] by_shuffles [#[target_feature(enable = "avx2,fma")]]);
}

pub mod f64x4 {
    use super::super::{arch::*, f64x2 as half};
    pub type Scalar = f64;
    pub type Vector = __m256d;
    const SCALARS: usize = 4;

    x86_register!(
        "avx2",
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
        _mm256_fmsubadd_pd
    );
    primitives! { [#[target_feature(enable = "avx2")]]
        fn swap(a: Vector) -> Vector = _mm256_permute_pd::<0b0101>(a);
        fn join(a: half::Vector, b: half::Vector) -> Vector = _mm256_set_m128d(b, a);
        fn low(a: Vector) -> half::Vector = _mm256_castpd256_pd128(a);
        fn high(a: Vector) -> half::Vector = _mm256_extractf128_pd::<1>(a);
        fn zip(re: half::Vector, im: half::Vector) -> Vector = unzip(join(re, im));
        fn unzip(a: Vector) -> Vector = _mm256_permute4x64_pd::<0b11_01_10_00>(a);
        fn reverse(a: Vector) -> Vector = _mm256_permute2f128_pd::<0x01>(a, a);
        fn slide(a: Vector, b: Vector) -> Vector = _mm256_permute2f128_pd::<0x21>(a, b);
        fn lows<const SPAN: usize>(a: Vector, b: Vector) -> Vector = _mm256_permute2f128_pd::<0x20>(a, b);
        fn highs<const SPAN: usize>(a: Vector, b: Vector) -> Vector = _mm256_permute2f128_pd::<0x31>(a, b);
    }
    whole_register!(#[target_feature(enable = "avx2")]);
    two_halves!(#[target_feature(enable = "avx2")]);
    // Only the even doubles can be duplicated by the load itself, so the odd ones are loaded one scalar further on.
    twiddle_parts!("avx2", _mm256_movedup_pd, _mm256_movedup_pd at 1);
    primitives! { [#[target_feature(enable = "avx2")]]
        fn evens(a: Vector, b: Vector) -> Vector = scalar_lows(lows::<1>(a, b), highs::<1>(a, b));
        fn odds(a: Vector, b: Vector) -> Vector = scalar_highs(lows::<1>(a, b), highs::<1>(a, b));
        fn zip_low(a: Vector, b: Vector) -> Vector = lows::<1>(scalar_lows(a, b), scalar_highs(a, b));
        fn zip_high(a: Vector, b: Vector) -> Vector = highs::<1>(scalar_lows(a, b), scalar_highs(a, b));
        fn scalar_lows(a: Vector, b: Vector) -> Vector = _mm256_unpacklo_pd(a, b);
        fn scalar_highs(a: Vector, b: Vector) -> Vector = _mm256_unpackhi_pd(a, b);
    }
    planar!(f64x4 [#[target_feature(enable = "avx2")]] by_shuffles [#[target_feature(enable = "avx2,fma")]]);
}
