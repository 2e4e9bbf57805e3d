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
        pub fn $float(mut value: $float) -> $float {
            // SAFETY: the instruction changes only its register and the FPU's flags.
            unsafe { core::arch::asm!("vsqrt.f32 {0}, {0}", inout(sreg) value, options(pure, nomem, nostack)) };
            value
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
