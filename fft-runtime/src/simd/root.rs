//! The square root of a scalar that is not negative, with or without a libm.

/// `$hardware` says whether the target is an Arm whose FPU is sure to have the instruction.
macro_rules! root {
    ($float:ident, $steps:literal, $hardware:meta) => {
        #[cfg(feature = "std")]
        #[inline]
        pub fn $float(value: $float) -> $float {
            value.sqrt()
        }

        #[cfg(all(not(feature = "std"), $hardware))]
        #[inline]
        pub fn $float(value: $float) -> $float {
            let mut bits = value.to_bits();
            // SAFETY: this changes only the two registers. Rust cannot pass a float to it on a single-precision FPU.
            unsafe {
                core::arch::asm!(
                    "vmov s15, {0}", "vsqrt.f32 s15, s15", "vmov {0}, s15",
                    inout(reg) bits, out("s15") _, options(pure, nomem, nostack),
                )
            };
            $float::from_bits(bits)
        }

        /// Halving the exponent is within 7%, and each of Heron's steps doubles the digits.
        #[cfg(not(any(feature = "std", $hardware)))]
        #[inline]
        pub fn $float(value: $float) -> $float {
            if value == 0.0 || !value.is_finite() {
                return value;
            }
            let scale = if value.is_normal() { 1.0 } else { $float::EPSILON };
            let value = value / (scale * scale);
            let guess = $float::from_bits(value.to_bits() / 2 + $float::to_bits(1.0) / 2);
            scale * (0..$steps).fold(guess, |root, _| 0.5 * (root + value / root))
        }
    };
}

root!(f32, 3, all(target_arch = "arm", target_abi = "eabihf", not(miri)));
root!(f64, 4, any());
