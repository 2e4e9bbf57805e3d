//! NEON on AArch64.

use core::arch::aarch64::*;

/// What every register type does in the same way, given the names of its intrinsics.
macro_rules! neon_register {
    ($splat:ident, $add:ident, $sub:ident, $mul:ident, $neg:ident, $fma:ident, $fms:ident, $blend:expr) => {
        primitives! { [#[target_feature(enable = "neon")]]
            fn splat(k: Scalar) -> Vector = $splat(k);
            fn add(a: Vector, b: Vector) -> Vector = $add(a, b);
            fn sub(a: Vector, b: Vector) -> Vector = $sub(a, b);
            fn mul(a: Vector, k: Vector) -> Vector = $mul(a, k);
            fn negate_re(a: Vector) -> Vector = $blend($neg(a), a);
            fn conj(a: Vector) -> Vector = $blend(a, $neg(a));
            fn real_part(a: Vector) -> Vector = $blend(a, zero());
            fn add_mul(a: Vector, b: Vector, k: Vector) -> Vector = $fma(a, b, k);
            fn sub_mul(a: Vector, b: Vector, k: Vector) -> Vector = $fms(a, b, k);
            fn alternate<const INV: bool>(a: Vector, b: Vector, k: Vector) -> Vector = add_mul(signs_of_i::<INV>(a), b, k);
        }
        whole_register!(#[target_feature(enable = "neon")]);
        arithmetic!(#[target_feature(enable = "neon")]);
        fused!(#[target_feature(enable = "neon")]);
    };
}

pub mod f32x2 {
    use super::*;
    pub type Scalar = f32;
    pub type Vector = float32x2_t;
    const SCALARS: usize = 2;

    neon_register!(vdup_n_f32, vadd_f32, vsub_f32, vmul_f32, vneg_f32, vfma_f32, vfms_f32, blend);
    primitives! { [#[target_feature(enable = "neon")]]
        fn blend(re: Vector, im: Vector) -> Vector = vcopy_lane_f32::<1, 1>(re, im);
        fn swap(a: Vector) -> Vector = vrev64_f32(a);
        fn from_parts(re: Scalar, im: Scalar) -> Vector = vset_lane_f32::<1>(im, splat(re));
        fn parts(a: Vector) -> [Scalar; 2] = [vget_lane_f32::<0>(a), vget_lane_f32::<1>(a)];
    }
    single_lane!(#[target_feature(enable = "neon")]);
}

pub mod f32x4 {
    use super::{f32x2 as half, *};
    pub type Scalar = f32;
    pub type Vector = float32x4_t;
    const SCALARS: usize = 4;

    neon_register!(vdupq_n_f32, vaddq_f32, vsubq_f32, vmulq_f32, vnegq_f32, vfmaq_f32, vfmsq_f32, blend);
    primitives! { [#[target_feature(enable = "neon")]]
        fn blend(re: Vector, im: Vector) -> Vector = vbslq_f32(vreinterpretq_u32_u64(vdupq_n_u64(0xffff_ffff)), re, im);
        fn swap(a: Vector) -> Vector = vrev64q_f32(a);
        fn join(a: half::Vector, b: half::Vector) -> Vector = vcombine_f32(a, b);
        fn low(a: Vector) -> half::Vector = vget_low_f32(a);
        fn high(a: Vector) -> half::Vector = vget_high_f32(a);
        fn zip(re: half::Vector, im: half::Vector) -> Vector = vzip1q_f32(join(re, re), join(im, im));
        fn unzip(a: Vector) -> Vector = zip(low(a), high(a));
        fn reverse(a: Vector) -> Vector = vextq_f32::<2>(a, a);
        fn slide(a: Vector, b: Vector) -> Vector = vextq_f32::<2>(a, b);
        fn lows<const SPAN: usize>(a: Vector, b: Vector) -> Vector = join(low(a), low(b));
        fn highs<const SPAN: usize>(a: Vector, b: Vector) -> Vector = join(high(a), high(b));
        fn even(a: Vector) -> Vector = vtrn1q_f32(a, a);
        fn odd(a: Vector) -> Vector = vtrn2q_f32(a, a);
    }
    two_halves!(#[target_feature(enable = "neon")]);
    twiddle_parts!("neon", even, odd at 0);
}

pub mod f64x2 {
    use super::*;
    pub type Scalar = f64;
    pub type Vector = float64x2_t;
    const SCALARS: usize = 2;

    neon_register!(vdupq_n_f64, vaddq_f64, vsubq_f64, vmulq_f64, vnegq_f64, vfmaq_f64, vfmsq_f64, blend);
    primitives! { [#[target_feature(enable = "neon")]]
        fn blend(re: Vector, im: Vector) -> Vector = vcopyq_laneq_f64::<1, 1>(re, im);
        fn swap(a: Vector) -> Vector = vextq_f64::<1>(a, a);
        fn from_parts(re: Scalar, im: Scalar) -> Vector = vsetq_lane_f64::<1>(im, splat(re));
        fn parts(a: Vector) -> [Scalar; 2] = [vgetq_lane_f64::<0>(a), vgetq_lane_f64::<1>(a)];
    }
    single_lane!(#[target_feature(enable = "neon")]);
}

/// Scalar fused multiply-adds. `mul_add` is not in `core`.
pub(super) mod fma {
    use super::*;

    primitives! { [#[target_feature(enable = "neon")]]
        fn f32(a: f32, b: f32, c: f32) -> f32 = vfmas_lane_f32::<0>(c, a, vdup_n_f32(b));
        fn f64(a: f64, b: f64, c: f64) -> f64 = vfmad_lane_f64::<0>(c, a, vdup_n_f64(b));
    }
}
