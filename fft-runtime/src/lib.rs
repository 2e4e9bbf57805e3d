//! The runtime of [kronfft](https://docs.rs/kronfft): its traits, and what generated kernels call.
//!
//! Depend on `kronfft`, which re-exports everything here that is meant for use.
#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

#[macro_use]
mod simd;
#[macro_use]
mod target;

mod compiled;
#[cfg(feature = "dynamic")]
mod dynamic;
mod error;
mod fixed;
pub mod index;
mod info;
mod scratch;
#[cfg(feature = "parallel")]
mod threads;
mod traits;

#[cfg(feature = "dynamic")]
pub use dynamic::{Float, Norm, Plan, Planner, RealPlan};
pub use error::Error;
pub use info::Info;
pub use num_complex::Complex;
pub use traits::{BlockFft, DynFft, Fft, RealBlockFft, RealFft, SplitFft};

/// Support for generated code. Nothing here is covered by the promise of compatibility.
#[doc(hidden)]
pub mod __private {
    pub use crate::compiled::{ByLength, Compiled, CompiledBlock, Interleaved, Kernel, Real, Split, run_slice};
    #[cfg(feature = "dynamic")]
    pub use crate::dynamic::{Bakeable, Baked};
    pub use crate::fixed::{Block, q15, q31};
    pub use crate::info::info;
    #[cfg(feature = "std")]
    pub use crate::scratch::with_thread_scratch;
    pub use crate::scratch::{Aligned, STAGGER_BYTES, staggered, with_stack_scratch};
    pub use crate::simd::*;
    #[cfg(feature = "parallel")]
    pub use crate::threads::{in_pool, share};
    pub use crate::{Complex, Error, Info};
}
