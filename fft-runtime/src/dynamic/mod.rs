//! Transforms whose length is known only at run time.
//!
//! A plan is a list of Stockham passes over generated codelets, or a convolution around such a list. Everything is
//! generic, so a program that never plans compiles and links none of it.

mod baked;
mod codelets;
mod convolution;
mod engine;
mod memory;
mod plan;
mod planner;
mod real;
mod roots;
mod stockham;

pub use baked::{Bakeable, Baked};
pub use codelets::Float;
pub use plan::{Norm, Plan};
pub use planner::Planner;
pub use real::RealPlan;
