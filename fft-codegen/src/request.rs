//! The options that reach the back end, and how it refuses them.

use crate::formula::Formula;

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

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Radix {
    #[default]
    Auto,
    One(usize),
    List(Vec<usize>),
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Output {
    #[default]
    Complex,
    Power,
    Magnitude,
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
