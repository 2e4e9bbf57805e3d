//! What is done to each element on its way into the first pass of a formula, or out of the last.
//!
//! A view carries its maps, and hands them to the ports that read it as a source or write it as a destination. Where it
//! only holds the data between two passes, it has none. So a map costs no pass of its own.

#[derive(Clone, Debug, PartialEq)]
pub enum Map {
    /// Multiplies by the `norm` of the direction that runs.
    Norm,
}

/// In the order that they apply.
pub type Maps = Vec<Map>;
