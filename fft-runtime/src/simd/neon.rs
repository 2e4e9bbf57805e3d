//! NEON on AArch64.

use core::arch::aarch64::*;

/// What every register type does in the same way, given the names of its intrinsics.
macro_rules! neon_register {
    ($lanes:tt, $arrangement:literal, $splat:ident, $add:ident, $sub:ident, $mul:ident, $root:ident, $fma:ident, $fms:ident) => {
        primitives! { [#[target_feature(enable = "neon")]]
            fn splat(k: Scalar) -> Vector = $splat(k);
            fn add(a: Vector, b: Vector) -> Vector = $add(a, b);
            fn sub(a: Vector, b: Vector) -> Vector = $sub(a, b);
            fn mul(a: Vector, k: Vector) -> Vector = $mul(a, k);
            fn root(a: Vector) -> Vector = $root(a);
            fn negate_re(a: Vector) -> Vector = flip(a, from_pair(-0.0, 0.0));
            fn conj(a: Vector) -> Vector = flip(a, from_pair(0.0, -0.0));
            fn real_part(a: Vector) -> Vector = blend(a, zero());
            fn add_mul(a: Vector, b: Vector, k: Vector) -> Vector = $fma(a, b, k);
            fn sub_mul(a: Vector, b: Vector, k: Vector) -> Vector = $fms(a, b, k);
            fn alternate<const INV: bool>(a: Vector, b: Vector, k: Vector) -> Vector = add_mul(signs_of_i::<INV>(a), b, k);
        }
        #[cfg(not(small_stack))]
        whole_register!([#[target_feature(enable = "neon")]]);
        #[cfg(small_stack)]
        by_elements!($arrangement);
        arithmetic!([#[target_feature(enable = "neon")]] $lanes);
        fused!([#[target_feature(enable = "neon")]]);
    };
}

/// `load` and `store` for a target that may run before its MMU is on, where every access must be aligned.
///
/// `ld1` and `st1` need only the alignment of one scalar. LLVM does not know that, and would copy each vector through the stack.
#[cfg(small_stack)]
macro_rules! by_elements {
    ($arrangement:literal) => {
        accesses! { [#[target_feature(enable = "neon")]]
            fn load(data: *const Scalar, offset: isize) -> Vector = {
                let vector;
                core::arch::asm!(concat!("ld1 {{{:v}.", $arrangement, "}}, [{}]"), lateout(vreg) vector, in(reg) data.offset(offset),
                    options(pure, readonly, nostack, preserves_flags));
                vector
            };
            fn store(data: *mut Scalar, offset: isize, a: Vector) =
                core::arch::asm!(concat!("st1 {{{:v}.", $arrangement, "}}, [{}]"), in(vreg) a, in(reg) data.offset(offset),
                    options(nostack, preserves_flags));
        }
    };
}

/// `load`, `store` and `broadcast` of `planar`. NEON separates the parts as it loads them.
#[cfg(not(small_stack))]
macro_rules! by_structures {
    ($attributes:tt) => {
        accesses! { $attributes
            fn load(data: *const Scalar, offset: isize) -> Vector = {
                let parts = part::load_parts(data.offset(offset));
                Vector(parts.0, parts.1)
            };
            fn store(data: *mut Scalar, offset: isize, a: Vector) = part::store_parts(data.offset(offset), part::Parts(a.0, a.1));
            // Both parts of a twiddle come in one load, and a multiplication takes either as an element of that register.
            fn broadcast(table: *const Scalar, offset: isize) -> Factor = part::element(part::load_pair(table.offset(offset & !1)), offset & 1);
        }
    };
}

/// The intrinsics for those loads would go through the stack too, so these targets use `ld1` and shuffles.
#[cfg(small_stack)]
macro_rules! by_structures {
    ($attributes:tt) => {
        by_shuffles!($attributes);
    };
}

pub mod f32x2 {
    use super::*;
    pub type Scalar = f32;
    pub type Vector = float32x2_t;
    const SCALARS: usize = 2;

    neon_register!([0], "2s", vdup_n_f32, vadd_f32, vsub_f32, vmul_f32, vsqrt_f32, vfma_f32, vfms_f32);
    primitives! { [#[target_feature(enable = "neon")]]
        fn blend(re: Vector, im: Vector) -> Vector = vcopy_lane_f32::<1, 1>(re, im);
        fn flip(a: Vector, signs: Vector) -> Vector = vreinterpret_f32_u8(veor_u8(vreinterpret_u8_f32(a), vreinterpret_u8_f32(signs)));
        fn from_pair(re: Scalar, im: Scalar) -> Vector = literal([re, im]);
        fn swap(a: Vector) -> Vector = vrev64_f32(a);
        fn from_parts(re: Scalar, im: Scalar) -> Vector = vset_lane_f32::<1>(im, splat(re));
        fn parts(a: Vector) -> [Scalar; 2] = [vget_lane_f32::<0>(a), vget_lane_f32::<1>(a)];
    }
    single_lane!([#[target_feature(enable = "neon")]]);
}

pub mod f32x4 {
    use super::{f32x2 as half, *};
    pub type Scalar = f32;
    pub type Vector = float32x4_t;
    const SCALARS: usize = 4;

    neon_register!([0 1], "4s", vdupq_n_f32, vaddq_f32, vsubq_f32, vmulq_f32, vsqrtq_f32, vfmaq_f32, vfmsq_f32);
    primitives! { [#[target_feature(enable = "neon")]]
        fn blend(re: Vector, im: Vector) -> Vector = vbslq_f32(vreinterpretq_u32_u64(vdupq_n_u64(0xffff_ffff)), re, im);
        fn flip(a: Vector, signs: Vector) -> Vector = vreinterpretq_f32_u8(veorq_u8(vreinterpretq_u8_f32(a), vreinterpretq_u8_f32(signs)));
        fn from_pair(re: Scalar, im: Scalar) -> Vector = literal([re, im, re, im]);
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
    two_halves!([#[target_feature(enable = "neon")]]);
    #[cfg(for_size)]
    usual_loads! { [#[target_feature(enable = "neon")]] |data|
        if S::IS_FLOAT { load(data.cast(), 0) } else { vcvtq_f32_s32(crate::simd::converting::four_integers::<Scalar, S>(data)) }
    }
    twiddle_parts!([#[target_feature(enable = "neon")]] even, odd at 0);
    primitives! { [#[target_feature(enable = "neon")]]
        fn evens(a: Vector, b: Vector) -> Vector = vuzp1q_f32(a, b);
        fn odds(a: Vector, b: Vector) -> Vector = vuzp2q_f32(a, b);
        fn zip_low(a: Vector, b: Vector) -> Vector = vzip1q_f32(a, b);
        fn zip_high(a: Vector, b: Vector) -> Vector = vzip2q_f32(a, b);
        fn scalar_lows(a: Vector, b: Vector) -> Vector = vtrn1q_f32(a, b);
        fn scalar_highs(a: Vector, b: Vector) -> Vector = vtrn2q_f32(a, b);
    }
    primitives! { [#[target_feature(enable = "neon")]]
        fn element(a: half::Vector, at: isize) -> Vector = if at == 0 { vdupq_lane_f32::<0>(a) } else { vdupq_lane_f32::<1>(a) };
    }
    #[cfg(not(small_stack))]
    use core::arch::aarch64::{
        float32x4x2_t as Parts, vld1_f32 as load_pair, vld2q_f32 as load_parts, vst2q_f32 as store_parts,
    };
    planar!(f32x4::planar [#[target_feature(enable = "neon")]] in_order by_structures [#[target_feature(enable = "neon")]]);
}

pub mod f64x2 {
    use super::*;
    pub type Scalar = f64;
    pub type Vector = float64x2_t;
    const SCALARS: usize = 2;

    neon_register!([0], "2d", vdupq_n_f64, vaddq_f64, vsubq_f64, vmulq_f64, vsqrtq_f64, vfmaq_f64, vfmsq_f64);
    primitives! { [#[target_feature(enable = "neon")]]
        fn blend(re: Vector, im: Vector) -> Vector = vcopyq_laneq_f64::<1, 1>(re, im);
        fn flip(a: Vector, signs: Vector) -> Vector = vreinterpretq_f64_u8(veorq_u8(vreinterpretq_u8_f64(a), vreinterpretq_u8_f64(signs)));
        fn from_pair(re: Scalar, im: Scalar) -> Vector = literal([re, im]);
        fn swap(a: Vector) -> Vector = vextq_f64::<1>(a, a);
        fn from_parts(re: Scalar, im: Scalar) -> Vector = vsetq_lane_f64::<1>(im, splat(re));
        fn parts(a: Vector) -> [Scalar; 2] = [vgetq_lane_f64::<0>(a), vgetq_lane_f64::<1>(a)];
    }
    single_lane!([#[target_feature(enable = "neon")]]);
    one_number!([#[target_feature(enable = "neon")]] vzip1q_f64, vzip2q_f64);
    primitives! { [#[target_feature(enable = "neon")]]
        fn element(a: Vector, at: isize) -> Vector = if at == 0 { vdupq_laneq_f64::<0>(a) } else { vdupq_laneq_f64::<1>(a) };
    }
    #[cfg(not(small_stack))]
    use core::arch::aarch64::{
        float64x2x2_t as Parts, vld1q_f64 as load_pair, vld2q_f64 as load_parts, vst2q_f64 as store_parts,
    };
    planar!(f64x2::planar [#[target_feature(enable = "neon")]] in_order by_structures [#[target_feature(enable = "neon")]]);
}

/// Scalar fused multiply-adds. `mul_add` is not in `core`.
pub(super) mod fma {
    use super::*;

    primitives! { [#[target_feature(enable = "neon")]]
        fn f32(a: f32, b: f32, c: f32) -> f32 = vfmas_lane_f32::<0>(c, a, vdup_n_f32(b));
        fn f64(a: f64, b: f64, c: f64) -> f64 = vfmad_lane_f64::<0>(c, a, vdup_n_f64(b));
    }
}
