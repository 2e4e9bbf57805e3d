//! How generated code is called.

use crate::machine::Scalar;

/// All that the emitter needs to know about a transform, besides its code.
#[derive(Clone, Copy, Debug)]
pub struct Interface {
    pub signature: Signature,
    pub scalar: Scalar,
    /// The primitive type of the samples, if they are converted.
    pub input: Option<&'static str>,
    /// The factors of the forward and the inverse transform.
    pub scales: [f64; 2],
    pub threads: usize,
    /// The most bytes of scratch that go on the stack.
    pub stack: usize,
    /// Whether it computes what a `Plan` of its length does, and so can stand in for one.
    pub plannable: bool,
}

/// The arrays of a call. The runtime has a type for each, which selects the kernel's traits.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Signature {
    Interleaved {
        len: usize,
    },
    Split {
        len: usize,
    },
    Real {
        samples: usize,
        bins: usize,
    },
    /// Reals to as many. A planner must know the type's `index`, and whether its edges are those of `norm = ortho`.
    Cosine {
        len: usize,
        index: usize,
        ortho: bool,
    },
    /// From twice as many samples.
    Lapped {
        coefficients: usize,
    },
}

impl Signature {
    /// Whether the inverse runs with −i for i.
    pub fn conjugates(self) -> bool {
        !matches!(self, Self::Cosine { .. } | Self::Lapped { .. })
    }

    /// The elements of the signal and of the spectrum.
    pub fn lens(self) -> [usize; 2] {
        match self {
            Self::Interleaved { len } | Self::Split { len } | Self::Cosine { len, .. } => [len; 2],
            Self::Lapped { coefficients } => [2 * coefficients, coefficients],
            Self::Real { samples, bins } => [samples, bins],
        }
    }
}

/// One way to call a kernel.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Route {
    pub inverse: bool,
    pub in_place: bool,
    /// Block floating point.
    pub block: bool,
    /// Convolves the second array with the response in the first. The inverse of this correlates.
    pub convolves: bool,
}

impl Route {
    /// Every route of a transform, forward and out of place first.
    pub fn all() -> impl Iterator<Item = Self> {
        (0..8).map(|bits| Self {
            in_place: bits & 1 != 0,
            inverse: bits & 2 != 0,
            block: bits & 4 != 0,
            convolves: false,
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Buffer {
    /// The first array of a call; in a split call, the real parts.
    Input,
    /// The second array, or the only one of a call in place.
    Output,
    Scratch,
    /// Scratch that one iteration of a `Repeat` uses. Each thread has its own.
    Local,
    /// Between fused passes.
    Registers,
}

/// A digit of a position in a spectrum: 0 stands for the bin's digit `first`, and that counts `stride` bins.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BinDigit {
    pub size: usize,
    pub first: usize,
    pub stride: usize,
}
