//! The whole compiler, checked through its interpreter.

// What the tests are made of.
mod asked;
mod calls;
mod check;
mod interpreter;
mod reference;

// The tests.
mod algorithms;
mod cosine;
mod covering;
mod formulas;
mod jobs;
mod plan_routines;
mod planar;
mod properties;
mod transforms;
