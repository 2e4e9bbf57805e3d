//! Turns formulas into loop nests, which is called *lowering*.
//!
//! A pass loads some points, weights them, applies a codelet, weights them again and stores them. Lowering takes three steps:
//!
//! 1. `walk` goes through the formula and makes a *stage* of each factor that computes. Permutations and diagonals are
//!    folded into the stages beside them (Johnson et al. §4.2). So are a convolution's response (`mirror`) and the bridges
//!    of a real or cosine transform (`folding`).
//! 2. `levels` chooses the buffer between each two stages. It knows both ends of the formula, and chooses once.
//! 3. `addressing`, `bands` and `bridged` turn each stage and its two buffers into passes.

mod addressing;
mod affine;
mod bands;
mod bridged;
mod buffers;
mod cycles;
mod digits;
mod end;
mod folding;
mod grouping;
mod levels;
mod lower;
mod lowering;
mod mirror;
mod nested;
mod pass;
mod port;
mod pruning;
mod stage;
mod stages;
mod step;
mod swaps;
mod threads;
mod tiles;
mod two_level;
mod view;
mod walk;
mod weights;

pub use affine::{Affine, Stride};
pub use buffers::Scratch;
pub use end::{End, WindowWeights};
pub use lower::{Ends, lower};
pub use lowering::{Lowering, Policy, Scope, ScratchUse, Spectra, TooLarge};
pub use pass::{Access, Body, Link, Loop, Pass, Role, Wiring};
pub use port::{Handoff, Port, Region};
pub use step::Step;
pub use threads::share_among_threads;
pub use view::{Room, View};
pub use walk::{PermutedDigit, digit_permutation};
pub use weights::{Form, WeightTerm, Weighting};
