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
    /// A cosine or sine transform of `len` reals. A `Planner` must know its type, which is its `index` among all types,
    /// and whether its first and last terms have the weights of `norm = ortho`.
    Cosine {
        len: usize,
        index: usize,
        ortho: bool,
    },
    /// An MDCT, which has twice as many samples as coefficients.
    Lapped {
        coefficients: usize,
    },
}

impl Signature {
    /// Whether the program of the inverse transform is called to run with −i for i.
    pub fn conjugates(self) -> bool {
        match self {
            Self::Interleaved { .. } | Self::Split { .. } | Self::Real { .. } => true,
            Self::Cosine { .. } | Self::Lapped { .. } => false,
        }
    }

    /// The number of elements in the signal, and then that in the spectrum.
    pub fn lens(self) -> [usize; 2] {
        match self {
            Self::Interleaved { len } | Self::Split { len } | Self::Cosine { len, .. } => [len; 2],
            Self::Lapped { coefficients } => [2 * coefficients, coefficients],
            Self::Real { samples, bins } => [samples, bins],
        }
    }
}

/// One way to call a kernel.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Route {
    pub task: Task,
    pub direction: Direction,
    /// Whether the result overwrites the input. For a real transform, that is the packed form.
    pub in_place: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Task {
    Transform,
    /// The transform out of place, for an output that is not aligned to a vector. Its passes work in aligned scratch, so
    /// that only the stores of the last one straddle cache lines.
    UnalignedTransform,
    /// The transform in block floating point.
    BlockTransform,
    /// Convolves the second array with the response in the first. In the inverse direction, it correlates.
    Convolution,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Direction {
    Forward,
    Inverse,
    /// One program serves both directions. For the inverse, it runs with −i for i.
    Both,
}

impl Route {
    /// The routes for `task` in each of these directions and places.
    pub fn each(task: Task, directions: &[Direction], places: &[bool]) -> Vec<Self> {
        directions
            .iter()
            .flat_map(|&direction| places.iter().map(move |&in_place| Self { task, direction, in_place }))
            .collect()
    }

    /// Whether the program of this route can do the `call`, which has one direction.
    pub fn serves(self, call: Self) -> bool {
        self == call || self == Self { direction: Direction::Both, ..call }
    }

    /// Whether the route's passes are those of the inverse transform.
    pub fn is_inverse(self) -> bool {
        match self.direction {
            Direction::Inverse => true,
            Direction::Forward | Direction::Both => false,
        }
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
    /// The data between two fused passes, which has no address.
    Registers,
}

/// One digit of a position in a spectrum. If its value is d, it adds (d + `first`) % `size` · `stride` to the bin's number.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BinDigit {
    pub size: usize,
    pub first: usize,
    pub stride: usize,
}
