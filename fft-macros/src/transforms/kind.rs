//! What each kind of transform has to supply.

use super::arrays::Arrays;
use super::builder::Builder;
use crate::spec::{Refusal, Spec};
use fft_codegen::passes::Step;
use fft_codegen::program::{Route, Signature};

pub trait Transform {
    fn signature(&self, spec: &Spec) -> Signature;

    /// The routes that have a program, with a forward one first.
    fn routes(&self, spec: &Spec) -> Vec<Route>;

    /// Whether a `Plan` computes the same, given that the array is one row.
    fn is_plannable(&self) -> bool;

    /// The length of the DFT that `algo` and `radix` apply to.
    fn inner_length(&self, spec: &Spec) -> usize;

    /// The passes of `route`, from the input of `arrays` to their output.
    fn passes(&self, builder: Builder, route: Route, arrays: &Arrays) -> Result<Passes, Refusal>;
}

/// The passes of a transform, and how `info()` describes them.
pub struct Passes {
    pub steps: Vec<Step>,
    pub description: Description,
}

#[derive(Clone)]
pub struct Description {
    pub algo: &'static str,
    pub formula: String,
}
