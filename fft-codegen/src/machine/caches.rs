//! The first-level data cache that the compiler assumes, which is that of most CPUs. Each back end names its second level.

/// The first-level cache holds this many lines whose addresses are equal modulo `WAY_BYTES`.
pub const WAYS: usize = 8;
/// Addresses that are a multiple of this many bytes apart compete for one set of the first-level cache.
pub const WAY_BYTES: usize = 4096;
pub const FIRST_LEVEL_BYTES: usize = WAYS * WAY_BYTES;
