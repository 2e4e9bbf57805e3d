//! What a macro call asks for, once it has been checked.

use fft_codegen::formula::wave::{Family, Wave};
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
    /// On the samples of an MDCT.
    Window(Window),
    Analysis(Analysis),
}

#[derive(Clone, Debug)]
pub struct Analysis {
    /// The name of a primitive type, unless it is the scalar.
    pub input: Option<&'static str>,
    pub samples: usize,
    pub window: Option<Window>,
    pub bins: Range<usize>,
    pub output: Output,
}

/// Each kind holds what only it has, and has a file in `transforms`.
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
    /// As the last pass leaves the bins.
    Scrambled,
    /// With bin 0 in the middle of each dimension.
    Shifted,
}

/// The array is I(outer) ⊗ F ⊗ I(inner): a batch is `outer` rows or `inner` columns.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Batch {
    pub outer: usize,
    pub inner: usize,
}

/// The options `unroll` and `optimize`.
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

    /// The factors of the forward and the inverse transform.
    pub fn scales(&self) -> [f64; 2] {
        let whole = 1.0
            / match self.kind {
                Kind::Cosine(Cosine { wave: Wave { family: Family::Lapped { .. }, .. } }) => self.n() as f64 / 2.0,
                Kind::Cosine(Cosine { wave }) => self.dims.iter().map(|&n| 2.0 * wave.period(n) as f64).product(),
                _ => self.n() as f64,
            };
        match self.norm {
            Norm::Backward => [1.0, whole],
            Norm::None => [1.0, 1.0],
            Norm::Forward => [whole, 1.0],
            Norm::Ortho => [whole.sqrt(); 2],
            Norm::Factors(factors) => factors,
        }
    }
}
