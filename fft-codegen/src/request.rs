//! The options that reach the back end, and how it refuses them.

use crate::formula::Formula;

/// The option `algo`.
#[derive(Clone, Debug, Default)]
pub enum Algo {
    #[default]
    Auto,
    /// The name of a row of `ALGORITHMS`.
    Named(&'static str),
    RowColumn,
    VectorRadix,
    Formula(Formula),
}

/// The option `radix`.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Radix {
    #[default]
    Auto,
    /// One radix, which is used for as many passes as it divides the length.
    One(usize),
    /// The radix of each pass, in the order that the passes run.
    List(Vec<usize>),
}

/// The option `output`: what an analysis stores for each bin.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Output {
    #[default]
    Complex,
    Power,
    Magnitude,
}

/// Why a kernel cannot be built. The back end knows no tokens, so it names the option that is at fault.
#[derive(Debug)]
pub struct Refusal {
    /// The option that the error points at. If the user did not give it, the error points at the length.
    pub option: &'static str,
    pub message: String,
}

pub fn refuse<T>(option: &'static str, message: impl Into<String>) -> Result<T, Refusal> {
    Err(Refusal { option, message: message.into() })
}
