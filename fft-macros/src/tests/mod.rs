//! The whole compiler, checked through its interpreter.

mod algorithms;
mod check;
mod cosine;
mod formulas;
mod interpreter;
mod jobs;
mod planar;
mod properties;
mod reference;
mod transforms;
