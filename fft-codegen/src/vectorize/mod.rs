//! Turns passes into vector code.
//!
//! For each pass, `lanes` chooses the loops that the lanes of a vector run along. The iterations that one block of code then
//! does are a *tile*, and `tile` builds that block. `looped` puts loops around it, while `straight` repeats it as
//! straight-line code. `vectorizer` collects the routines, and the calls that make a program of them.

mod bounds;
mod butterflies;
mod cursors;
mod ends;
mod handoffs;
mod held;
mod lanes;
mod looped;
mod memory;
mod one_tile;
mod short_loops;
mod shuffle;
mod straight;
mod streaming;
mod tile;
mod twiddles;
mod vectorizer;

pub use cursors::CodeStyle;
pub use one_tile::one_tile;
pub use vectorizer::{Vectorizer, census};
