//! Real transforms. The last dimension runs a complex DFT of about half its length, and a bridge untangles the result.

mod even;
mod odd;
mod transform;
mod untangling;

pub use even::forward_design;
pub use transform::{column_design, in_cheapest_groups, rows};
pub use untangling::interior_band;
