//! 128-bit registers.

/// What the full and the half-used register of f32 have in common.
macro_rules! sse_f32 {
    ($lanes:tt) => {
        use super::super::arch::*;
        pub type Scalar = f32;
        pub type Vector = __m128;

        x86_register!(
            $lanes,
            "sse2",
            "fma",
            _mm_set1_ps,
            _mm_add_ps,
            _mm_sub_ps,
            _mm_mul_ps,
            _mm_sqrt_ps,
            _mm_and_ps,
            _mm_xor_ps,
            _mm_fmadd_ps,
            _mm_fnmadd_ps,
            _mm_fmaddsub_ps,
            _mm_fmsubadd_ps
        );
        primitives! { [#[target_feature(enable = "sse2")]]
            fn swap(a: Vector) -> Vector = _mm_shuffle_ps::<0b10_11_00_01>(a, a);
        }
    };
}

/// One complex number in the low half of a register. The high half is never stored.
pub mod f32x2 {
    const SCALARS: usize = 2;
    sse_f32!([0]);
    primitives! { [#[target_feature(enable = "sse2")]]
        fn from_parts(re: Scalar, im: Scalar) -> Vector = _mm_setr_ps(re, im, 0.0, 0.0);
        fn parts(a: Vector) -> [Scalar; 2] = [_mm_cvtss_f32(a), _mm_cvtss_f32(swap(a))];
    }
    single_lane!([#[target_feature(enable = "sse2")]]);

    #[repr(C, packed(4))]
    struct Unaligned(f64);

    // The bits of the two scalars move as one f64.
    accesses! { [#[target_feature(enable = "sse2")]]
        fn load(data: *const Scalar, offset: isize) -> Vector =
            _mm_castpd_ps(_mm_set_sd((*data.offset(offset).cast::<Unaligned>()).0));
        fn store(data: *mut Scalar, offset: isize, a: Vector) =
            (*data.offset(offset).cast::<Unaligned>()).0 = _mm_cvtsd_f64(_mm_castps_pd(a));
    }
}

pub mod f32x4 {
    use super::f32x2 as half;
    const SCALARS: usize = 4;
    sse_f32!([0 1]);
    primitives! { [#[target_feature(enable = "sse2")]]
        fn join(a: half::Vector, b: half::Vector) -> Vector = _mm_movelh_ps(a, b);
        fn low(a: Vector) -> half::Vector = a;
        fn high(a: Vector) -> half::Vector = _mm_movehl_ps(a, a);
        fn zip(re: half::Vector, im: half::Vector) -> Vector = _mm_unpacklo_ps(re, im);
        fn unzip(a: Vector) -> Vector = _mm_shuffle_ps::<0b11_01_10_00>(a, a);
        fn reverse(a: Vector) -> Vector = _mm_shuffle_ps::<0b01_00_11_10>(a, a);
        fn slide(a: Vector, b: Vector) -> Vector = _mm_shuffle_ps::<0b01_00_11_10>(a, b);
        fn lows<const SPAN: usize>(a: Vector, b: Vector) -> Vector = _mm_movelh_ps(a, b);
        fn highs<const SPAN: usize>(a: Vector, b: Vector) -> Vector = _mm_movehl_ps(b, a);
        fn even(a: Vector) -> Vector = _mm_shuffle_ps::<0b10_10_00_00>(a, a);
        fn odd(a: Vector) -> Vector = _mm_shuffle_ps::<0b11_11_01_01>(a, a);
    }
    whole_register!([#[target_feature(enable = "sse2")]]);
    two_halves!([#[target_feature(enable = "sse2")]]);
    #[cfg(for_size)]
    usual_loads! { [#[target_feature(enable = "sse2")]] |data|
        if S::IS_FLOAT { load(data.cast(), 0) } else { _mm_cvtepi32_ps(crate::simd::converting::four_integers::<Scalar, S>(data)) }
    }
    twiddle_parts!([#[target_feature(enable = "sse2")]] even, odd at 0);
    primitives! { [#[target_feature(enable = "sse2")]]
        fn evens(a: Vector, b: Vector) -> Vector = _mm_shuffle_ps::<0x88>(a, b);
        fn odds(a: Vector, b: Vector) -> Vector = _mm_shuffle_ps::<0xdd>(a, b);
        fn zip_low(a: Vector, b: Vector) -> Vector = _mm_unpacklo_ps(a, b);
        fn zip_high(a: Vector, b: Vector) -> Vector = _mm_unpackhi_ps(a, b);
        fn scalar_lows(a: Vector, b: Vector) -> Vector = lows::<1>(zip_low(a, b), zip_high(a, b));
        fn scalar_highs(a: Vector, b: Vector) -> Vector = highs::<1>(zip_low(a, b), zip_high(a, b));
    }
    planar!(f32x4::planar [#[target_feature(enable = "sse2")]] in_order by_shuffles [#[target_feature(enable = "fma")]]);
}

pub mod f64x2 {
    use super::super::arch::*;
    pub type Scalar = f64;
    pub type Vector = __m128d;
    const SCALARS: usize = 2;

    x86_register!(
        [0],
        "sse2",
        "fma",
        _mm_set1_pd,
        _mm_add_pd,
        _mm_sub_pd,
        _mm_mul_pd,
        _mm_sqrt_pd,
        _mm_and_pd,
        _mm_xor_pd,
        _mm_fmadd_pd,
        _mm_fnmadd_pd,
        _mm_fmaddsub_pd,
        _mm_fmsubadd_pd
    );
    primitives! { [#[target_feature(enable = "sse2")]]
        fn swap(a: Vector) -> Vector = _mm_shuffle_pd::<0b01>(a, a);
        fn from_parts(re: Scalar, im: Scalar) -> Vector = _mm_setr_pd(re, im);
        fn parts(a: Vector) -> [Scalar; 2] = [_mm_cvtsd_f64(a), _mm_cvtsd_f64(swap(a))];
    }
    whole_register!([#[target_feature(enable = "sse2")]]);
    single_lane!([#[target_feature(enable = "sse2")]]);
    one_number!([#[target_feature(enable = "sse2")]] _mm_unpacklo_pd, _mm_unpackhi_pd);
    planar!(f64x2::planar [#[target_feature(enable = "sse2")]] in_order by_shuffles [#[target_feature(enable = "fma")]]);
}
