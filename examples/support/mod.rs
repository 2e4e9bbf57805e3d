//! What the examples that read sound share.

mod encoding;
mod wav;

pub use wav::Recording;
