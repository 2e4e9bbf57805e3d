//! What the benches share: the peers, and a fair race.

pub mod jobs;
pub mod ours;
pub mod peak;
pub mod peers;
pub mod problem;
pub mod race;
pub mod sharing;
pub mod timing;
