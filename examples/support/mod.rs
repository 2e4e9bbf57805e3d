//! What the examples that read sound share.

mod adpcm;
pub mod container;
mod encoding;
pub mod format;
mod wav;

pub use wav::Recording;
