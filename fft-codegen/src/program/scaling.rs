//! How a fixed-point pass scales its data.

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scaling {
    /// Multiplies each input as it is widened to twice the bits.
    pub gain: f64,
    pub narrowing: Narrowing,
    pub precision: Precision,
}

/// The runtime has a module for each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Precision {
    /// Sums have twice the bits.
    #[default]
    Wide,
    /// Each twiddled input is rounded.
    Narrow,
    /// Each product may be rounded.
    Rough,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Narrowing {
    Shift(u32),
    /// By the shift that the call's block exponent asks for.
    Block(BlockShift),
}

/// What is known about the shift of a pass in block floating point.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BlockShift {
    /// It is just enough that nothing overflows.
    Least,
    /// It is enough, and may be far more.
    Enough,
    /// It reaches the exponent 0, whatever overflows.
    Saturating,
}

/// What happens to the block exponent between passes.
#[derive(Clone, Debug, PartialEq)]
pub enum Rescale {
    /// Measures the `input`: runs of scalars, as their offset and length.
    Start { exponent: i32, in_place: bool, input: Vec<(usize, usize)> },
    /// For the `last` pass: whether the exponent may stay above 0.
    Shift { log_divisor: u32, slack: u32, last: Option<bool> },
    /// Gives the exponent of a result of `len` scalars.
    Finish { len: usize },
}
