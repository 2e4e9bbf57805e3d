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

mod compiled;
mod error;
mod fixed;
pub mod index;
mod info;
mod scratch;
mod target;
#[cfg(feature = "parallel")]
mod threads;
mod traits;

pub use error::Error;
pub use info::Info;
pub use num_complex::Complex;
pub use traits::{BlockFft, DynFft, Fft, RealBlockFft, RealFft, SplitFft};

/// Support for generated code. Nothing here is covered by the promise of compatibility.
#[doc(hidden)]
pub mod __private {
    pub use crate::compiled::{ByLength, Compiled, CompiledBlock, Interleaved, Kernel, Real, Split, run_slice};
    pub use crate::fixed::{Block, q15, q31};
    pub use crate::info::info;
    #[cfg(feature = "std")]
    pub use crate::scratch::with_thread_scratch;
    pub use crate::scratch::{Aligned, with_stack_scratch};
    pub use crate::simd::*;
    #[cfg(feature = "parallel")]
    pub use crate::threads::share;
    pub use crate::{Complex, Error, Info};
}
