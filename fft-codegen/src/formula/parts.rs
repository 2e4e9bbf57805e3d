//! Tables that describe how a codelet makes complex numbers from the real and imaginary parts of others.

/// For each output, the numbers that it is the sum of. Each of those is given as its real and its imaginary part.
///
/// For example, `&[&[[re(0), minus(im(1))]]]` has one output. Its real part is that of input 0, and its imaginary part is
/// that of input 1, negated.
pub type PartsTable = &'static [&'static [[Part; 2]]];

/// The real or imaginary part of one of a codelet's inputs, with a sign.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Part {
    pub input: usize,
    pub imaginary: bool,
    pub negated: bool,
}

pub const fn re(input: usize) -> Part {
    Part { input, imaginary: false, negated: false }
}

pub const fn im(input: usize) -> Part {
    Part { imaginary: true, ..re(input) }
}

pub const fn minus(part: Part) -> Part {
    Part { negated: !part.negated, ..part }
}
