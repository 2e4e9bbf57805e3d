//! How often code misses a cache.

use crate::machine::FIRST_LEVEL_BYTES;

/// The share of accesses that miss a cache of `capacity` bytes, where code goes through the same `bytes` again and
/// again. It rises from 0 at half of the capacity to 1 at one and a half times the capacity.
pub fn misses(bytes: usize, capacity: usize) -> f64 {
    (bytes as f64 / capacity as f64 - 0.5).clamp(0.0, 1.0)
}

pub fn first_level_misses(bytes: usize) -> f64 {
    misses(bytes, FIRST_LEVEL_BYTES)
}
