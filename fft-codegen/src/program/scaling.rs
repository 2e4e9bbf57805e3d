//! Describes how a fixed-point pass scales its data.
//!
//! A pass *widens* each input to twice the bits, computes its sums, and *narrows* each result by a right shift. That
//! shift is either a constant, or is chosen at run time from the size of the data. The second way is block floating
//! point: the whole array shares one exponent, which records the shifts.

/// The fixed-point arithmetic of one pass.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scaling {
    /// Each input is multiplied by this as it is widened to twice the bits.
    pub gain: f64,
    pub narrowing: Narrowing,
    pub precision: Precision,
}

/// Where a pass rounds. Rounding earlier is faster and less accurate. The runtime has a module for each choice.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Precision {
    /// Sums have twice the bits, and only the results are rounded.
    #[default]
    Wide,
    /// Each twiddled input is rounded.
    Narrow,
    /// Each product may be rounded.
    Rough,
}

/// How far a widened result is shifted right before it is stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Narrowing {
    /// The shift is this constant number of bits.
    Shift(u32),
    /// The shift is chosen at run time, by the `Rescale::Shift` before the pass.
    Block(BlockShift),
}

/// What is known about the shift of a pass in block floating point.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BlockShift {
    /// The shift is just large enough that nothing overflows.
    Least,
    /// The shift is large enough that nothing overflows, and may be far larger.
    Enough,
    /// The shift brings the exponent to 0, and a result that overflows is saturated.
    Saturating,
}

/// A step between passes that maintains the exponent of block floating point.
#[derive(Clone, Debug, PartialEq)]
pub enum Rescale {
    /// Sets the exponent, and measures the largest scalar of the input before the first pass.
    Start {
        exponent: i32,
        /// Whether the input lies in the output array.
        in_place: bool,
        /// The runs of scalars to measure, each as its offset and its length.
        input: Vec<(usize, usize)>,
    },
    /// Chooses the shift of the next pass from the largest scalar that it will read, and updates the exponent.
    Shift {
        /// The gain of the pass divides by 2 to this power, which makes room for the growth of its sums.
        log_divisor: u32,
        /// The extra bits to shift by, where that divisor alone does not rule out an overflow.
        slack: u32,
        /// This is `None` except for the last pass, where it says whether the exponent may stay above 0.
        last: Option<bool>,
    },
    /// Shifts a result of `len` scalars left as far as it fits, but not to a negative exponent, and gives its exponent.
    Finish { len: usize },
}
