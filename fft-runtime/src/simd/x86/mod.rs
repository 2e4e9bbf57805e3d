//! SSE2, AVX2, AVX-512 and FMA.

#[cfg(target_arch = "x86")]
use core::arch::x86 as arch;
#[cfg(target_arch = "x86_64")]
use core::arch::x86_64 as arch;

/// What every x86 register type does in the same way, given the names of its intrinsics.
macro_rules! x86_register {
    ($lanes:tt, $features:literal, $fused:literal, $splat:ident, $add:ident, $sub:ident, $mul:ident, $root:ident, $and:ident,
     $xor:ident, $fmadd:ident, $fnmadd:ident, $fmaddsub:ident, $fmsubadd:ident $(, $hidden:ident)?) => {
        primitives! { [#[target_feature(enable = $features)]]
            fn splat(k: Scalar) -> Vector = $splat(k);
            fn add(a: Vector, b: Vector) -> Vector = $add(a, b);
            fn sub(a: Vector, b: Vector) -> Vector = $sub(a, b);
            fn mul(a: Vector, k: Vector) -> Vector = $mul(a, k);
            fn root(a: Vector) -> Vector = $root(a);
            fn negate_re(a: Vector) -> Vector = $xor(a, const { repeat(-0.0, 0.0) });
            fn conj(a: Vector) -> Vector = $xor(a, const { repeat(0.0, -0.0) });
            fn real_part(a: Vector) -> Vector = $and(a, const { repeat(Scalar::from_bits(!0), 0.0) });
        }
        primitives! { [#[target_feature(enable = $fused)]]
            fn add_mul(a: Vector, b: Vector, k: Vector) -> Vector = $fmadd(b, k, a);
            fn sub_mul(a: Vector, b: Vector, k: Vector) -> Vector = $fnmadd(b, k, a);
            fn alternate<const INV: bool>(a: Vector, b: Vector, k: Vector) -> Vector = {
                let result = if INV { $fmsubadd(b, k, a) } else { $fmaddsub(b, k, a) };
                // LLVM sees this instruction as two FMAs and a blend. If it can merge the blend with a later shuffle, it leaves
                // the two FMAs, which is slower.
                $(let result = $hidden(result);)?
                result
            };
        }
        arithmetic!([#[target_feature(enable = $features)]] $lanes);
        fused!([#[target_feature(enable = $fused)]]);

        const fn repeat(re: Scalar, im: Scalar) -> Vector {
            // SAFETY: a register is an array of scalars.
            unsafe { core::mem::transmute([[re, im]; size_of::<Vector>() / size_of::<[Scalar; 2]>()]) }
        }
    };
}

mod avx;
mod avx512;
mod detect;
#[cfg(test)]
mod mixed_lanes;
mod sse;

pub use avx::*;
pub use avx512::*;
pub use detect::level;
pub use sse::*;

/// Asks the CPU to fetch the cache line that lies `offset` scalars after `data`.
#[inline]
#[target_feature(enable = "sse2")]
pub fn prefetch<T>(data: *const T, offset: isize) {
    #[allow(unused_unsafe)] // Rust 1.89 declares the intrinsic unsafe.
    // SAFETY: a prefetch never faults, whatever its address.
    unsafe {
        arch::_mm_prefetch::<{ arch::_MM_HINT_T0 }>(data.wrapping_offset(offset).cast())
    }
}

/// Scalar fused multiply-adds. `mul_add` is not in `core`.
pub(super) mod fma {
    use super::arch::*;

    primitives! { [#[target_feature(enable = "fma")]]
        fn f32(a: f32, b: f32, c: f32) -> f32 = _mm_cvtss_f32(_mm_fmadd_ss(_mm_set_ss(a), _mm_set_ss(b), _mm_set_ss(c)));
        fn f64(a: f64, b: f64, c: f64) -> f64 = _mm_cvtsd_f64(_mm_fmadd_sd(_mm_set_sd(a), _mm_set_sd(b), _mm_set_sd(c)));
    }
}
