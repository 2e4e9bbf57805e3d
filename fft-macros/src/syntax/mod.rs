//! Tokens to a checked `Spec`, and what each macro expands to. No other stage reads tokens.

mod candidates;
mod choices;
pub mod expand;
mod float;
mod formula;
mod integer;
mod job;
mod parse;
mod validate;

pub use parse::Options;
