//! The whole compiler, checked through its interpreter.

mod algorithms;
mod check;
mod formulas;
mod interpreter;
mod planar;
mod properties;
mod reference;
mod transforms;
