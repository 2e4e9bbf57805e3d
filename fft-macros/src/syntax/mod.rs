//! Reads the tokens of a macro call into a checked `Spec`, and says what each macro expands to. No other stage reads
//! tokens.
//!
//! `expand` receives a call. `parse` splits it into options and reads their values into `Choices`, with the help of one
//! file for each kind of value. `validate` refuses the choices that pass a limit or do not go together, and the rest
//! become a `Spec`.

pub mod attribute;
mod candidates;
mod choices;
mod constants;
pub mod expand;
mod expression;
mod float;
mod formula;
mod integer;
mod job;
mod names;
mod parse;
mod rust_type;
mod rust_value;
mod tokens;
mod validate;

#[cfg(test)]
pub use parse::NAMES;
pub use parse::Options;
