//! Writes routines as Rust source.
//!
//! `source` collects indented lines, `expression` writes one node, and `routine` writes the function and the loops
//! around the nodes. Each of them uses only those before it.

mod expression;
pub mod open;
pub mod routine;
pub mod source;
