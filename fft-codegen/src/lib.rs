//! The back end of [kronfft](https://docs.rs/kronfft)'s compiler, which its macros and its runtime's build script share.
//!
//! Depend on `kronfft`. Nothing here is covered by the promise of compatibility.
//!
//! Each module uses only those that are declared after it. `docs/architecture.md` follows a transform through them.
#![doc(hidden)]

pub mod plan_routines;

pub mod text;

// The stages.
pub mod algorithms;

pub mod vectorize;

pub mod passes;

pub mod codelets;

pub mod cost;

// Plain data.
pub mod request;

pub mod formula;

pub mod program;

pub mod machine;

pub mod math;
