//! What a macro call asks for, once it has been checked.

use fft_codegen::formula::wave::Wave;
use fft_codegen::machine::Scalar;
use fft_codegen::math::windows::Window;
use std::ops::Range;

pub use fft_codegen::request::{Algo, Output, Radix, Refusal, refuse};

/// One transform. A kernel declared with `sizes` has several.
#[derive(Clone, Debug)]
pub struct Spec {
    pub kind: Kind,
    /// The length of each dimension.
    pub dims: Vec<usize>,
    pub batch: Batch,
    pub scalar: Scalar,
    pub norm: Norm,
    pub algo: Algo,
    pub radix: Radix,
    /// The most scalars in a register.
    pub simd: Option<usize>,
    pub fma: Option<bool>,
    pub style: Style,
    pub threads: usize,
    pub stack: usize,
    pub job: Job,
}

/// The work around the transform.
#[derive(Clone, Debug, Default)]
pub enum Job {
    #[default]
    None,
    Convolution,
    /// A window on the samples of an MDCT.
    Window(Window),
    Analysis(Analysis),
}

#[derive(Clone, Debug)]
pub struct Analysis {
    /// The name of the samples' primitive type, if that is not the kernel's scalar.
    pub input: Option<&'static str>,
    pub offset: f64,
    pub samples: usize,
    pub window: Option<Window>,
    pub bins: Range<usize>,
    pub output: Output,
}

/// The kinds of transform. Each holds the options that only it has, and is implemented in `transforms`.
#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    Complex(Complex),
    Real(Real),
    Fixed(Fixed),
    Cosine(Cosine),
}

/// A cosine or sine transform, or the MDCT.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cosine {
    /// The forward transform.
    pub wave: Wave,
}

/// The DFT of complex floats.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Complex {
    pub layout: Layout,
    pub order: Order,
}

/// The DFT of real floats.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Real;

/// The DFT in fixed point.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fixed {
    pub domain: Domain,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Domain {
    #[default]
    Complex,
    Real,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Layout {
    #[default]
    Interleaved,
    Split,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Order {
    #[default]
    Natural,
    /// The bins stay where the last pass leaves them.
    Scrambled,
    /// Bin 0 is in the middle of each dimension.
    Shifted,
}

/// The array is I(outer) ⊗ F ⊗ I(inner): a batch is `outer` rows or `inner` columns.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Batch {
    pub outer: usize,
    pub inner: usize,
}

impl Batch {
    pub const ONE: Self = Self { outer: 1, inner: 1 };

    /// The number of transforms.
    pub fn count(self) -> usize {
        self.outer * self.inner
    }
}

/// What the options `unroll` and `optimize` ask for together.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Style {
    /// Loops, except that short transforms stay in registers.
    Fast,
    /// Loops around one butterfly.
    Looped,
    /// Loops around short butterflies, with the shortest tables.
    Compact,
    /// No loops and no tables.
    Unrolled,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Norm {
    #[default]
    Backward,
    None,
    Forward,
    Ortho,
    /// The option `scale`.
    Factors([f64; 2]),
}

impl Spec {
    /// The elements of one transform.
    pub fn n(&self) -> usize {
        self.dims.iter().product()
    }

    /// The elements of the whole array.
    pub fn elements(&self) -> usize {
        self.batch.outer * self.n() * self.batch.inner
    }

    /// The length of the last dimension.
    pub fn row(&self) -> usize {
        self.dims[self.dims.len() - 1]
    }

    /// Whether the array is one transform of one dimension.
    pub fn is_one_row(&self) -> bool {
        self.dims.len() == 1 && self.elements() == self.n()
    }

    /// What the unscaled transform and its unscaled inverse multiply by together.
    fn round_trip_gain(&self) -> f64 {
        match self.kind {
            Kind::Cosine(Cosine { wave }) if wave.is_lapped() => self.n() as f64 / 2.0,
            Kind::Cosine(Cosine { wave }) => self.dims.iter().map(|&n| 2.0 * wave.period(n) as f64).product(),
            Kind::Complex(_) | Kind::Real(_) | Kind::Fixed(_) => self.n() as f64,
        }
    }

    /// The factors of the forward and the inverse transform.
    pub fn scales(&self) -> [f64; 2] {
        let whole = 1.0 / self.round_trip_gain();
        match self.norm {
            Norm::Backward => [1.0, whole],
            Norm::None => [1.0, 1.0],
            Norm::Forward => [whole, 1.0],
            Norm::Ortho => [whole.sqrt(); 2],
            Norm::Factors(factors) => factors,
        }
    }
}
