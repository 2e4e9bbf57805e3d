//! Routines to Rust source.

mod expression;
pub mod routine;
pub mod source;
