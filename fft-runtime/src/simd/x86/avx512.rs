//! 512-bit registers.

/// `load_first` and `store_first`, which touch only the first `COUNT` complex numbers.
macro_rules! masked {
    ($load:ident, $store:ident) => {
        accesses! { [#[target_feature(enable = "avx512dq")]]
            fn load_first<const COUNT: usize>(data: *const Scalar, offset: isize) -> Vector =
                $load((1 << (2 * COUNT)) - 1, data.offset(offset));
            fn store_first<const COUNT: usize>(data: *mut Scalar, offset: isize, a: Vector) =
                $store(data.offset(offset), (1 << (2 * COUNT)) - 1, a);
        }
    };
}

pub mod f32x16 {
    use super::super::{arch::*, f32x8 as half, f64x8};
    pub type Scalar = f32;
    pub type Vector = __m512;
    const SCALARS: usize = 16;

    x86_register!(
        [0 1 2 3 4 5 6 7], "avx512dq",
        "avx512dq",
        _mm512_set1_ps,
        _mm512_add_ps,
        _mm512_sub_ps,
        _mm512_mul_ps,
        _mm512_sqrt_ps,
        _mm512_and_ps,
        _mm512_xor_ps,
        _mm512_fmadd_ps,
        _mm512_fnmadd_ps,
        _mm512_fmaddsub_ps,
        _mm512_fmsubadd_ps
    );
    primitives! { [#[target_feature(enable = "avx512dq")]]
        fn swap(a: Vector) -> Vector = _mm512_permute_ps::<0b10_11_00_01>(a);
        fn join(a: half::Vector, b: half::Vector) -> Vector = _mm512_insertf32x8::<1>(_mm512_castps256_ps512(a), b);
        fn low(a: Vector) -> half::Vector = _mm512_castps512_ps256(a);
        fn high(a: Vector) -> half::Vector = _mm512_extractf32x8_ps::<1>(a);
        fn zip(re: half::Vector, im: half::Vector) -> Vector =
            _mm512_permutexvar_ps(_mm512_setr_epi32(0, 8, 1, 9, 2, 10, 3, 11, 4, 12, 5, 13, 6, 14, 7, 15), join(re, im));
        fn unzip(a: Vector) -> Vector =
            _mm512_permutexvar_ps(_mm512_setr_epi32(0, 2, 4, 6, 8, 10, 12, 14, 1, 3, 5, 7, 9, 11, 13, 15), a);
        fn reverse(a: Vector) -> Vector =
            _mm512_castpd_ps(_mm512_permutexvar_pd(_mm512_setr_epi64(7, 6, 5, 4, 3, 2, 1, 0), _mm512_castps_pd(a)));
        fn slide(a: Vector, b: Vector) -> Vector =
            _mm512_castsi512_ps(_mm512_alignr_epi64::<1>(_mm512_castps_si512(b), _mm512_castps_si512(a)));
        fn lows<const SPAN: usize>(a: Vector, b: Vector) -> Vector = match SPAN {
            1 => _mm512_shuffle_ps::<0x44>(a, b),
            2 => _mm512_castpd_ps(f64x8::lows::<1>(_mm512_castps_pd(a), _mm512_castps_pd(b))),
            _ => _mm512_shuffle_f32x4::<0x44>(a, b),
        };
        fn highs<const SPAN: usize>(a: Vector, b: Vector) -> Vector = match SPAN {
            1 => _mm512_shuffle_ps::<0xee>(a, b),
            2 => _mm512_castpd_ps(f64x8::highs::<1>(_mm512_castps_pd(a), _mm512_castps_pd(b))),
            _ => _mm512_shuffle_f32x4::<0xee>(a, b),
        };
        fn deal<const ODD: bool>(a: Vector, b: Vector) -> Vector =
            if ODD { _mm512_shuffle_f32x4::<0xdd>(a, b) } else { _mm512_shuffle_f32x4::<0x88>(a, b) };
    }
    whole_register!([#[target_feature(enable = "avx512dq")]]);
    two_halves!([#[target_feature(enable = "avx512dq")]]);
    #[cfg(for_size)]
    usual_loads_by_halves!([#[target_feature(enable = "avx512dq")]]);
    twiddle_parts!([#[target_feature(enable = "avx512dq")]] _mm512_moveldup_ps, _mm512_movehdup_ps at 0);
    masked!(_mm512_maskz_loadu_ps, _mm512_mask_storeu_ps);
    primitives! { [#[target_feature(enable = "avx512dq")]]
        fn evens(a: Vector, b: Vector) -> Vector =
            _mm512_permutex2var_ps(a, _mm512_setr_epi32(0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30), b);
        fn odds(a: Vector, b: Vector) -> Vector =
            _mm512_permutex2var_ps(a, _mm512_setr_epi32(1, 3, 5, 7, 9, 11, 13, 15, 17, 19, 21, 23, 25, 27, 29, 31), b);
        fn zip_low(a: Vector, b: Vector) -> Vector =
            _mm512_permutex2var_ps(a, _mm512_setr_epi32(0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23), b);
        fn zip_high(a: Vector, b: Vector) -> Vector =
            _mm512_permutex2var_ps(a, _mm512_setr_epi32(8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31), b);
        fn scalar_lows(a: Vector, b: Vector) -> Vector =
            lows::<1>(_mm512_unpacklo_ps(a, b), _mm512_unpackhi_ps(a, b));
        fn scalar_highs(a: Vector, b: Vector) -> Vector =
            highs::<1>(_mm512_unpacklo_ps(a, b), _mm512_unpackhi_ps(a, b));
    }
    planar!(f32x16::planar [#[target_feature(enable = "avx512dq")]] in_order by_shuffles [#[target_feature(enable = "avx512dq")]]);
}

pub mod f64x8 {
    use super::super::{arch::*, f64x4 as half};
    pub type Scalar = f64;
    pub type Vector = __m512d;
    const SCALARS: usize = 8;

    x86_register!(
        [0 1 2 3], "avx512dq",
        "avx512dq",
        _mm512_set1_pd,
        _mm512_add_pd,
        _mm512_sub_pd,
        _mm512_mul_pd,
        _mm512_sqrt_pd,
        _mm512_and_pd,
        _mm512_xor_pd,
        _mm512_fmadd_pd,
        _mm512_fnmadd_pd,
        _mm512_fmaddsub_pd,
        _mm512_fmsubadd_pd
    );
    primitives! { [#[target_feature(enable = "avx512dq")]]
        fn swap(a: Vector) -> Vector = _mm512_permute_pd::<0b0101_0101>(a);
        fn join(a: half::Vector, b: half::Vector) -> Vector = _mm512_insertf64x4::<1>(_mm512_castpd256_pd512(a), b);
        fn low(a: Vector) -> half::Vector = _mm512_castpd512_pd256(a);
        fn high(a: Vector) -> half::Vector = _mm512_extractf64x4_pd::<1>(a);
        fn zip(re: half::Vector, im: half::Vector) -> Vector =
            _mm512_permutexvar_pd(_mm512_setr_epi64(0, 4, 1, 5, 2, 6, 3, 7), join(re, im));
        fn unzip(a: Vector) -> Vector = _mm512_permutexvar_pd(_mm512_setr_epi64(0, 2, 4, 6, 1, 3, 5, 7), a);
        fn reverse(a: Vector) -> Vector = _mm512_shuffle_f64x2::<0b00_01_10_11>(a, a);
        fn slide(a: Vector, b: Vector) -> Vector =
            _mm512_castsi512_pd(_mm512_alignr_epi64::<2>(_mm512_castpd_si512(b), _mm512_castpd_si512(a)));
        fn lows<const SPAN: usize>(a: Vector, b: Vector) -> Vector = match SPAN {
            1 => _mm512_permutex2var_pd(a, _mm512_setr_epi64(0, 1, 8, 9, 4, 5, 12, 13), b),
            _ => _mm512_shuffle_f64x2::<0x44>(a, b),
        };
        fn highs<const SPAN: usize>(a: Vector, b: Vector) -> Vector = match SPAN {
            1 => _mm512_permutex2var_pd(a, _mm512_setr_epi64(2, 3, 10, 11, 6, 7, 14, 15), b),
            _ => _mm512_shuffle_f64x2::<0xee>(a, b),
        };
        fn deal<const ODD: bool>(a: Vector, b: Vector) -> Vector =
            if ODD { _mm512_shuffle_f64x2::<0xdd>(a, b) } else { _mm512_shuffle_f64x2::<0x88>(a, b) };
    }
    whole_register!([#[target_feature(enable = "avx512dq")]]);
    two_halves!([#[target_feature(enable = "avx512dq")]]);
    #[cfg(for_size)]
    usual_loads_by_halves!([#[target_feature(enable = "avx512dq")]]);
    twiddle_parts!([#[target_feature(enable = "avx512dq")]] _mm512_movedup_pd, _mm512_movedup_pd at 1);
    masked!(_mm512_maskz_loadu_pd, _mm512_mask_storeu_pd);
    primitives! { [#[target_feature(enable = "avx512dq")]]
        fn evens(a: Vector, b: Vector) -> Vector =
            _mm512_permutex2var_pd(a, _mm512_setr_epi64(0, 2, 4, 6, 8, 10, 12, 14), b);
        fn odds(a: Vector, b: Vector) -> Vector =
            _mm512_permutex2var_pd(a, _mm512_setr_epi64(1, 3, 5, 7, 9, 11, 13, 15), b);
        fn zip_low(a: Vector, b: Vector) -> Vector =
            _mm512_permutex2var_pd(a, _mm512_setr_epi64(0, 8, 1, 9, 2, 10, 3, 11), b);
        fn zip_high(a: Vector, b: Vector) -> Vector =
            _mm512_permutex2var_pd(a, _mm512_setr_epi64(4, 12, 5, 13, 6, 14, 7, 15), b);
        fn scalar_lows(a: Vector, b: Vector) -> Vector = _mm512_unpacklo_pd(a, b);
        fn scalar_highs(a: Vector, b: Vector) -> Vector = _mm512_unpackhi_pd(a, b);
    }
    planar!(f64x8::planar [#[target_feature(enable = "avx512dq")]] in_order by_shuffles [#[target_feature(enable = "avx512dq")]]);
}
