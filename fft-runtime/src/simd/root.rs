//! The square root of a scalar that is not negative. `core` has none, so without `std` it is an instruction of the FPU
//! where the target is known to have one, and otherwise a few divisions.

/// Defines the function `$float`. `$has_fpu` is the build script's `cfg` for an Arm or RISC-V core with that instruction.
macro_rules! root {
    ($float:ident, $has_fpu:ident, $steps:literal) => {
        #[cfg_attr(all(for_size, $has_fpu), inline(always))]
        #[cfg_attr(not(all(for_size, $has_fpu)), inline)]
        #[allow(unreachable_code)] // Each target returns by the first of these ways that it has.
        pub fn $float(value: $float) -> $float {
            #[cfg(feature = "std")]
            return value.sqrt();
            #[cfg(all(
                not(feature = "std"),
                any(
                    $has_fpu,
                    all(target_arch = "x86_64", target_feature = "sse2"),
                    all(target_arch = "aarch64", target_feature = "neon")
                )
            ))]
            return fpu::$float(value);

            if value == 0.0 || !value.is_finite() {
                return value;
            }
            // Halving the exponent gives a first guess within 7%, and each of Heron's steps then doubles the correct digits.
            let scale = if value.is_normal() { 1.0 } else { $float::EPSILON };
            let value = value / (scale * scale);
            let guess = $float::from_bits(value.to_bits() / 2 + $float::to_bits(1.0) / 2);
            let step = |root: $float| 0.5 * (root + value / root);
            let root = step(step(step(guess)));
            scale * if $steps > 3 { step(root) } else { root }
        }
    };
}

root!(f32, fpu_f32, 3);
root!(f64, fpu_f64, 4);

/// Rust lets assembly take a float in an FPU register only if the FPU has doubles, so these go through core registers.
#[cfg(all(not(feature = "std"), target_arch = "arm"))]
mod fpu {
    #[cfg(fpu_f32)]
    #[inline(always)]
    pub fn f32(value: f32) -> f32 {
        let mut bits = value.to_bits();
        // SAFETY: the build script has found the instructions, and they change only the registers that are named.
        unsafe {
            core::arch::asm!(
                "vmov s15, {0}", "vsqrt.f32 s15, s15", "vmov {0}, s15",
                inout(reg) bits, out("s15") _, options(pure, nomem, nostack),
            )
        };
        f32::from_bits(bits)
    }

    #[cfg(fpu_f64)]
    #[inline(always)]
    pub fn f64(value: f64) -> f64 {
        let (mut low, mut high) = (value.to_bits() as u32, (value.to_bits() >> 32) as u32);
        // SAFETY: as for `f32`.
        unsafe {
            core::arch::asm!(
                "vmov d7, {0}, {1}", "vsqrt.f64 d7, d7", "vmov {0}, {1}, d7",
                inout(reg) low, inout(reg) high, out("d7") _, options(pure, nomem, nostack),
            )
        };
        f64::from_bits(u64::from(high) << 32 | u64::from(low))
    }
}

#[cfg(all(not(feature = "std"), any(target_arch = "riscv32", target_arch = "riscv64")))]
mod fpu {
    #[cfg(fpu_f32)]
    #[inline(always)]
    pub fn f32(mut value: f32) -> f32 {
        // SAFETY: the build script has found the instruction, and it changes only its register and the flags.
        unsafe { core::arch::asm!("fsqrt.s {0}, {0}", inout(freg) value, options(pure, nomem, nostack)) };
        value
    }

    #[cfg(fpu_f64)]
    #[inline(always)]
    pub fn f64(mut value: f64) -> f64 {
        // SAFETY: as for `f32`.
        unsafe { core::arch::asm!("fsqrt.d {0}, {0}", inout(freg) value, options(pure, nomem, nostack)) };
        value
    }
}

#[cfg(all(not(feature = "std"), target_arch = "x86_64", target_feature = "sse2"))]
mod fpu {
    use core::arch::x86_64::*;

    #[inline(always)]
    pub fn f32(value: f32) -> f32 {
        // SAFETY: the target has SSE2.
        unsafe { _mm_cvtss_f32(_mm_sqrt_ss(_mm_set_ss(value))) }
    }

    #[inline(always)]
    pub fn f64(value: f64) -> f64 {
        // SAFETY: the target has SSE2.
        unsafe { _mm_cvtsd_f64(_mm_sqrt_pd(_mm_set_sd(value))) }
    }
}

#[cfg(all(not(feature = "std"), target_arch = "aarch64", target_feature = "neon"))]
mod fpu {
    use core::arch::aarch64::*;

    #[inline(always)]
    pub fn f32(value: f32) -> f32 {
        // SAFETY: the target has NEON.
        unsafe { vget_lane_f32::<0>(vsqrt_f32(vdup_n_f32(value))) }
    }

    #[inline(always)]
    pub fn f64(value: f64) -> f64 {
        // SAFETY: the target has NEON.
        unsafe { vget_lane_f64::<0>(vsqrt_f64(vdup_n_f64(value))) }
    }
}
