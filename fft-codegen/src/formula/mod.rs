//! Matrices as products of structured factors, in the notation of Franchetti and Püschel.
//!
//! The shape of a formula is its dataflow. `kron(I, A * B)` runs both factors on one block before the next, while
//! `kron(I, A) * kron(I, B)` sweeps the array twice. Parentheses say which small DFT a permutation or diagonal is folded
//! into. `F(1)` makes a pass of a permutation that would otherwise be folded.

mod bridge;
mod codelet;
mod display;
pub mod evaluate;
mod factors;
#[cfg(test)]
mod identities;
mod parts;
pub mod verify;
pub mod wave;

pub use bridge::{Band, BandWeights, Bridge, Numbers, Pairing, Run, Spiral};
pub use codelet::{Codelet, MAX_RADIX, MAX_RANK, Side};
pub use factors::{
    Convolution, Formula, Nested, digit_reversal, f, i, in_sequence, kron, l, product, r, running, t, t_of_order,
};
pub use parts::{Part, PartsTable, im, minus, re};
