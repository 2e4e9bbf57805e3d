//! Describes each route of a kernel as formulas on the caller's arrays, and has them lowered.
//!
//! The order of the work is fixed. `blueprint` decides what users can observe, once for the kernel. `arrays` describes the
//! caller's arrays of a route. Only then does a kind of transform build its formulas and lower them between those arrays.
//! The stages below this module do not know the kinds.

mod arrays;
mod blueprint;
mod builder;
mod complex;
mod convolution;
mod cosine;
mod fixed;
mod kind;
mod real;
mod routes;
mod rows;

pub use blueprint::Blueprint;
pub use kind::Description;
pub use routes::{Lowered, interface, lower, routes, usual_radices};
