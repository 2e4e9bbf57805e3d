//! The machines that code is generated for.
//!
//! A `Target` is what the user's crate is compiled for, such as x86-64. It has several `Backend`s, such as AVX2 and
//! SSE2. A `Machine` is one of those as one kernel uses it, such as AVX2 with four complex numbers of `f32` in a
//! vector.

mod backend;
mod caches;
mod configured;
mod fitted;
mod prices;
mod scalar;
mod target;

pub use backend::{Backend, PlanarUse, X86};
pub use caches::{FIRST_LEVEL_BYTES, WAY_BYTES, WAYS};
pub use configured::Machine;
pub use prices::Prices;
pub use scalar::Scalar;
pub use target::{Target, Wishes};
