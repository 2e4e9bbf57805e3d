//! The FFT algorithms. Each is a function from a length to a formula, and `iterative` has the simplest ones.
//!
//! `design` is the entry point. It looks a named algorithm up in `ALGORITHMS`, or lets `auto` choose one. Where the
//! user names no radices, `search` finds those that `estimate` prices lowest.
//!
//! Equation numbers are those of Franchetti and Püschel's article "Fast Fourier Transform".

// From the user's options to a design.
mod auto;
mod choose;
mod context;
mod design;
mod lengths;
pub mod rows;
mod table;

// The formulas.
mod convolution;
mod coprime;
mod firmware;
mod iterative;
mod postpischil;
mod recursive;
mod scrambled;
mod split_radix;
mod strips;
mod subtransform;
mod tensor;
mod twiddle_placement;
mod two_factor;
pub mod vector_radix;

// The choice of radices, and the prices that it rests on.
pub mod estimate;
mod lane_costs;
mod odd_real;
pub mod primes;
mod radices;
mod reversal;
pub mod search;

pub use choose::{ScrambledDimension, design};
pub use context::{Butterflies, Context};
pub use design::Design;
pub use odd_real::odd_real_radix;
pub use radices::usual_radices;
pub use table::{ALGORITHMS, Algorithm};
