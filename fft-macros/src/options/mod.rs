//! Tokens to a checked description of a kernel.

mod candidates;
mod formula;
mod integer;
pub mod parse;
mod validate;

use crate::algorithms::Algorithm;
use crate::formula::Formula;

pub use parse::Options;

/// One transform. A kernel declared with `sizes` has several.
#[derive(Clone, Debug)]
pub struct Spec {
    /// The length of each dimension.
    pub dims: Vec<usize>,
    pub scalar: Scalar,
    pub algo: Algo,
    pub radix: Radix,
    pub simd: Option<usize>,
    pub fma: Option<bool>,
    pub unroll: Unroll,
    /// `optimize = size`
    pub small: bool,
    pub norm: Norm,
    pub real: bool,
    pub split: bool,
    pub scrambled: bool,
    pub batch: usize,
    /// Whether the transforms of a batch are interleaved.
    pub columns: bool,
    pub threads: usize,
    pub stack: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scalar {
    F32,
    F64,
    Q15,
    Q31,
}

#[derive(Clone, Debug)]
pub enum Algo {
    Auto,
    Named(&'static Algorithm),
    RowColumn,
    VectorRadix,
    Formula(Formula),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Radix {
    Auto,
    One(usize),
    List(Vec<usize>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unroll {
    Auto,
    Full,
    None,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Norm {
    Backward,
    None,
    Forward,
    Ortho,
}

/// Why a kernel cannot be built, for the stages that know no tokens.
#[derive(Debug)]
pub struct Refusal {
    /// The option to point at. If it was not given, the length is pointed at.
    pub option: &'static str,
    pub message: String,
}

pub fn refuse<T>(option: &'static str, message: impl Into<String>) -> Result<T, Refusal> {
    Err(Refusal { option, message: message.into() })
}

impl Default for Spec {
    fn default() -> Self {
        Self {
            dims: vec![],
            scalar: Scalar::F32,
            algo: Algo::Auto,
            radix: Radix::Auto,
            simd: None,
            fma: None,
            unroll: Unroll::Auto,
            small: false,
            norm: Norm::Backward,
            real: false,
            split: false,
            scrambled: false,
            batch: 1,
            columns: false,
            threads: 1,
            stack: 32_768,
        }
    }
}

impl Spec {
    /// The elements of one transform.
    pub fn n(&self) -> usize {
        self.dims.iter().product()
    }

    /// The elements of the whole array.
    pub fn elements(&self) -> usize {
        self.n() * self.batch
    }

    /// The length of the last dimension.
    pub fn row(&self) -> usize {
        self.dims[self.dims.len() - 1]
    }

    /// The bins of the whole array of a real transform.
    pub fn bins(&self) -> usize {
        self.elements() / self.row() * (self.row() / 2 + 1)
    }

    /// The batch is I(outer) ⊗ F ⊗ I(inner).
    pub fn outer_and_inner(&self) -> (usize, usize) {
        if self.columns { (1, self.batch) } else { (self.batch, 1) }
    }

    /// The factors of the forward and the inverse transform.
    pub fn scales(&self) -> [f64; 2] {
        let whole = 1.0 / self.n() as f64;
        match self.norm {
            Norm::Backward => [1.0, whole],
            Norm::None => [1.0, 1.0],
            Norm::Forward => [whole, 1.0],
            Norm::Ortho => [whole.sqrt(); 2],
        }
    }
}

impl Scalar {
    /// The Rust type.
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

    /// Of a float.
    pub fn epsilon(self) -> f64 {
        if self == Self::F32 { f32::EPSILON.into() } else { f64::EPSILON }
    }
}
