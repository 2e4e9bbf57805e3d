//! What the benches that compare in turns share.

pub mod ours;
pub mod problem;
pub mod timing;
