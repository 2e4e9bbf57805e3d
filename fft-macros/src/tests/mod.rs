//! The whole compiler, checked through its interpreter.

mod algorithms;
mod check;
mod interpreter;
mod transforms;
