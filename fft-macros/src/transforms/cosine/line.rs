//! The transform along one dimension, and the bridges that reduce it to a DFT.

use fft_codegen::formula::Bridge;
use fft_codegen::formula::wave::Wave;

/// One cosine or sine transform of length `n`, with the factors that its `norm` asks for.
#[derive(Clone, Copy)]
pub struct Line {
    pub wave: Wave,
    pub n: usize,
    /// The factor of every sum of the definition.
    pub gain: f64,
    /// The further factor of an input that is its own mirror image, which is called an edge.
    pub input_edge: f64,
    /// The further factor of such an output.
    pub output_edge: f64,
}

/// The transform is `after`·F·`before`, where F is a forward DFT.
pub struct Bridges {
    pub before: Bridge,
    pub after: Bridge,
    /// Whether all three factors run with −i for i.
    pub conjugated: bool,
}

impl Line {
    /// The line with the transposed matrix.
    pub fn transposed(self) -> Self {
        Self { wave: self.wave.transposed(), input_edge: self.output_edge, output_edge: self.input_edge, ..self }
    }
}

impl Bridges {
    pub fn new(before: Bridge, after: Bridge) -> Self {
        Self { before, after, conjugated: false }
    }

    /// The bridges of the transposed transform. Its matrix is real, so its transpose is its adjoint.
    pub fn transposed(self) -> Self {
        Self { before: self.after.transposed(), after: self.before.transposed(), conjugated: !self.conjugated }
    }
}
