//! Transforms whose length is known only at run time.
//!
//! A plan is one generated codelet, a list of Stockham passes over several, or a convolution around either. Everything is
//! generic, so a program that never plans compiles and links none of it.

#[macro_use]
mod passes;
#[macro_use]
mod ends;

mod baked;
mod codelets;
mod convolution;
mod cosine;
mod direct;
mod engine;
mod even;
mod float;
mod memory;
mod odd;
mod plan;
mod planner;
mod radices;
mod real;
mod rescaled;
mod roots;
mod stockham;
mod sums;
mod wave;
mod weights;

pub use baked::{Bakeable, Baked};
pub use cosine::{DctPlan, MdctPlan};
pub use float::Float;
pub use plan::{Norm, Plan};
pub use planner::Planner;
pub use real::RealPlan;
pub use wave::DctKind;
