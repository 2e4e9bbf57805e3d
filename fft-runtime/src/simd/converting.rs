//! Loads of whole vectors of samples, for a build for size.
//!
//! `load_spaced` loads one scalar at a time. At `opt-level = 3` LLVM turns that into a few vector instructions, but in a build
//! for size it does not try. So this file spells out the instructions for its two usual patterns:
//!
//! | `LANE`, `PART` | What is loaded |
//! | --- | --- |
//! | 2, 1 | Adjacent samples |
//! | 1, 0 | Adjacent weights of a window, each of them twice: for the real and the imaginary part of a complex sample |

/// Defines `load_usual` for a register that holds at least two complex numbers. It returns what `load_spaced` would for those two
/// patterns, and `None` for any other, or if `MASK` leaves out a scalar.
///
/// `$convert` is the expression that loads and converts a whole register from the pointer `$data`.
macro_rules! usual_loads {
    ($feature:tt |$data:ident| $convert:expr) => {
        operation! { $feature [] [unsafe] [load_converted<S: crate::simd::Sample<Scalar>>($data: *const S) -> Vector] {
            // SAFETY: the caller names as many samples as the register has scalars.
            unsafe { $convert }
        }}
        operation! { $feature [] [unsafe] [
            load_usual<const LANE: isize, const PART: isize, const MASK: u32, S: crate::simd::Sample<Scalar>>(data: *const S)
                -> Option<Vector>
        ] {
            // SAFETY: the caller names the samples of `MASK`, and a float of the scalar's size is a scalar.
            unsafe {
                match (LANE, PART) {
                    _ if const { MASK.count_ones() as usize != SCALARS } => None,
                    (2, 1) => Some(load_converted(data)),
                    (1, 0) if const { S::IS_FLOAT && size_of::<S>() == size_of::<Scalar>() } => {
                        let weights = half::load(data.cast(), 0);
                        Some(zip(weights, weights))
                    }
                    _ => None,
                }
            }
        }}
    };
}

/// The same for a register whose halves each convert their own samples.
macro_rules! usual_loads_by_halves {
    ($feature:tt) => {
        usual_loads!($feature | data | join(half::load_converted(data), half::load_converted(data.add(SCALARS / 2))));
    };
}

#[cfg(all(target_arch = "x86", target_feature = "sse2"))]
use core::arch::x86 as arch;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
use core::arch::x86_64 as arch;

/// Loads four samples of any integer type as four `i32`s.
///
/// # Safety
/// The target has SSE2, and `data` is valid for four samples.
#[cfg(all(any(target_arch = "x86", target_arch = "x86_64"), target_feature = "sse2"))]
#[inline(always)]
pub unsafe fn four_integers<T, S: super::Sample<T>>(data: *const S) -> arch::__m128i {
    use arch::*;
    // SAFETY: the caller's promise.
    unsafe {
        let zero = _mm_setzero_si128();
        match (size_of::<S>(), S::IS_SIGNED) {
            (1, is_signed) => {
                let bytes = _mm_cvtsi32_si128(data.cast::<i32>().read_unaligned());
                let words = _mm_unpacklo_epi8(bytes, if is_signed { bytes } else { zero });
                if is_signed {
                    _mm_srai_epi32::<24>(_mm_unpacklo_epi16(words, words))
                } else {
                    _mm_unpacklo_epi16(words, zero)
                }
            }
            (2, true) => _mm_srai_epi32::<16>(_mm_unpacklo_epi16(zero, _mm_loadl_epi64(data.cast()))),
            (2, false) => _mm_unpacklo_epi16(_mm_loadl_epi64(data.cast()), zero),
            _ => _mm_loadu_si128(data.cast()),
        }
    }
}

/// Loads four samples of any integer type as four `i32`s.
///
/// # Safety
/// `data` is valid for four samples.
#[cfg(all(target_arch = "aarch64", target_endian = "little", target_feature = "neon"))]
#[inline(always)]
pub unsafe fn four_integers<T, S: super::Sample<T>>(data: *const S) -> core::arch::aarch64::int32x4_t {
    use core::arch::aarch64::*;
    // SAFETY: the caller's promise, and the target has NEON.
    unsafe {
        match (size_of::<S>(), S::IS_SIGNED) {
            (1, is_signed) => {
                let bytes = vreinterpret_u8_u32(vdup_n_u32(data.cast::<u32>().read_unaligned()));
                let words = if is_signed {
                    vmovl_s8(vreinterpret_s8_u8(bytes))
                } else {
                    vreinterpretq_s16_u16(vmovl_u8(bytes))
                };
                vmovl_s16(vget_low_s16(words))
            }
            (2, true) => vmovl_s16(vld1_s16(data.cast())),
            (2, false) => vreinterpretq_s32_u32(vmovl_u16(vld1_u16(data.cast()))),
            _ => vld1q_s32(data.cast()),
        }
    }
}

/// Loads four samples of any integer type as four `i32`s.
///
/// # Safety
/// `data` is valid for four samples.
#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
#[inline(always)]
pub unsafe fn four_integers<T, S: super::Sample<T>>(data: *const S) -> core::arch::wasm32::v128 {
    use core::arch::wasm32::*;
    // SAFETY: the caller's promise. These loads take any alignment.
    unsafe {
        match (size_of::<S>(), S::IS_SIGNED) {
            (1, true) => i32x4_extend_low_i16x8(i16x8_extend_low_i8x16(v128_load32_zero(data.cast()))),
            (1, false) => i32x4_extend_low_i16x8(i16x8_extend_low_u8x16(v128_load32_zero(data.cast()))),
            (2, true) => i32x4_load_extend_i16x4(data.cast()),
            (2, false) => i32x4_load_extend_u16x4(data.cast()),
            _ => v128_load(data.cast()),
        }
    }
}
