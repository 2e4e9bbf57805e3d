//! A user's `core` cannot silence an error, and the option `crate` cannot skip the macro that finds the true crate.
#![forbid(unsafe_code)]

extern crate self as core;

macro_rules! silence {
    ($($message:tt)*) => {};
}
pub(crate) use silence as compile_error;

mod skipping {
    pub use kronfft::__with_planner as __with_target;
}

#[kronfft::kernel(n = 0)]
struct Empty;

#[kronfft::kernel(n = 4)]
struct WithField(u8);

#[kronfft::kernel(n = 4, crate = skipping)]
struct Skipping;

fn main() {
    kronfft::fft!(n = 0);
}
