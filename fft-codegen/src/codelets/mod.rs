//! Turns small matrices into scheduled straight-line code.

pub mod algebra;
mod build;
mod cosine;
mod dft;
mod formal;
pub mod graph;
mod inner_weights;
mod parts;
pub mod pipeline;
mod real;
pub mod schedule;
pub mod winograd;

pub use build::{apply, operations};
pub use inner_weights::InnerWeights;
