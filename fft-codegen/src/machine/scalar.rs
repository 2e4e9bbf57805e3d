//! The type of a real or imaginary part.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Scalar {
    #[default]
    F32,
    F64,
    Q15,
    Q31,
}

impl Scalar {
    /// The name of the Rust type.
    pub fn name(self) -> &'static str {
        match self {
            Self::F32 => "f32",
            Self::F64 => "f64",
            Self::Q15 => "i16",
            Self::Q31 => "i32",
        }
    }

    pub fn bits(self) -> u32 {
        match self {
            Self::Q15 => 16,
            Self::F32 | Self::Q31 => 32,
            Self::F64 => 64,
        }
    }

    pub fn bytes(self) -> usize {
        self.bits() as usize / 8
    }

    pub fn is_fixed(self) -> bool {
        matches!(self, Self::Q15 | Self::Q31)
    }

    /// The distance from 1 to the next larger number. It has a meaning only for the floating-point types.
    pub fn epsilon(self) -> f64 {
        if self == Self::F32 { f32::EPSILON.into() } else { f64::EPSILON }
    }
}
