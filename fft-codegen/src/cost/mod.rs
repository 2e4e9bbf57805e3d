//! The cost model: how long code takes, by the `Prices` of its kind of core.
//!
//! `price` gives the price of one operation, and three users add those prices up. The vectorizer does so to choose the
//! lanes of a pass, `Census` to compare finished code, and `Butterfly` to compare radices where building the code for
//! each would take too long.

mod block;
mod butterfly;
mod census;
mod item;
mod misses;

pub use butterfly::{Butterfly, Operations, Position, TwiddleCounts};
pub use census::{Census, MOVE_PRICE};
pub use item::{Item, converts, price};
