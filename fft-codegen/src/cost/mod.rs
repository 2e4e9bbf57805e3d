//! The cost model: how long code takes, by the `Weights` of its kind of core.
//!
//! `price` is that of one operation. The vectorizer adds those up to choose the lanes of a pass, `Census` to compare
//! finished code, and `Butterfly` to compare radices where building each would take too long.

mod butterfly;
mod census;

pub use butterfly::{Butterfly, Operations, Position, Twiddles};
pub use census::Census;

use crate::machine::{FIRST_LEVEL_BYTES, Machine};
use crate::program::Format;

/// What a vector can have done to it. `Weights` describes each.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Item {
    Arithmetic,
    Turn,
    Twiddle,
    LaneTwiddle,
    /// Moves blocks of `span` lanes.
    Shuffle {
        span: usize,
    },
    Literal,
    Load,
    Store,
    Conversion,
    Piece,
    Mask,
    Straddle,
}

/// Of `item` on a register of `width` lanes.
pub fn price(item: Item, width: usize, machine: &Machine) -> f64 {
    let weights = machine.backend.weights;
    let by_width = |[half, quarter]: [f64; 2]| match machine.interleaved_lanes() / width {
        // A planar vector is two registers.
        0 => 2.0,
        1 => 1.0,
        2 => half,
        _ => quarter,
    };
    let arithmetic = by_width([weights.half_arithmetic, weights.quarter_arithmetic]);
    let moving = by_width([weights.half_move, weights.quarter_move]);
    match item {
        Item::Arithmetic => arithmetic,
        Item::Turn if machine.is_planar(width) => 0.0,
        Item::Twiddle if machine.is_planar(width) => weights.planar_twiddle,
        Item::LaneTwiddle if machine.is_planar(width) => weights.planar_twiddle + weights.lane_twiddle,
        Item::Literal if machine.is_planar(width) => weights.literal,
        Item::Shuffle { span } if machine.is_planar(width) && span * machine.scalar.bytes() < 16 => {
            2.0 * weights.shuffle
        }
        Item::Conversion => arithmetic * weights.conversion,
        Item::Turn => arithmetic * weights.turn,
        Item::Twiddle => arithmetic * weights.twiddle,
        Item::LaneTwiddle => arithmetic * (weights.twiddle + weights.lane_twiddle),
        Item::Shuffle { span } if span * machine.number_bytes() < 16 => arithmetic * weights.shuffle,
        Item::Shuffle { .. } => arithmetic * weights.wide_shuffle,
        Item::Literal => moving * weights.literal,
        Item::Load => moving * weights.load,
        Item::Store => moving * weights.store,
        Item::Piece => moving * weights.piece,
        Item::Mask => moving * weights.mask,
        Item::Straddle => weights.straddle * width as f64 / machine.lanes as f64,
    }
}

/// Whether a vector of `width` lanes has its parts arranged otherwise than memory of that format.
pub fn converts(format: Format, width: usize, machine: &Machine) -> bool {
    machine.is_planar(width) == (format == Format::Interleaved)
}

/// The share of accesses that miss a cache of `capacity` bytes, where code goes round `bytes` again and again.
fn misses(bytes: usize, capacity: usize) -> f64 {
    (bytes as f64 / capacity as f64 - 0.5).clamp(0.0, 1.0)
}

fn first_level_misses(bytes: usize) -> f64 {
    misses(bytes, FIRST_LEVEL_BYTES)
}
