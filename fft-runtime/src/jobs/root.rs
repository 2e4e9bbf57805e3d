//! Square roots, with or without a libm.

pub trait Root {
    /// For a value that is not negative.
    fn root(self) -> Self;
}

macro_rules! root {
    ($float:ident, $steps:literal) => {
        impl Root for $float {
            #[cfg(feature = "std")]
            #[inline]
            fn root(self) -> Self {
                self.sqrt()
            }

            /// Halving the exponent is within 7%, and each of Heron's steps doubles the digits.
            #[cfg(not(feature = "std"))]
            #[inline]
            fn root(self) -> Self {
                if self == 0.0 || !self.is_finite() {
                    return self;
                }
                let scale = if self.is_normal() { 1.0 } else { Self::EPSILON };
                let value = self / (scale * scale);
                let guess = Self::from_bits(value.to_bits() / 2 + Self::to_bits(1.0) / 2);
                scale * (0..$steps).fold(guess, |root, _| 0.5 * (root + value / root))
            }
        }
    };
}

root!(f32, 3);
root!(f64, 4);
