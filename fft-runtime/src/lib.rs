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
mod target;

mod builtin;
mod compiled;
#[cfg(feature = "dynamic")]
mod dynamic;
mod error;
mod fixed;
pub mod index;
mod info;
mod jobs;
mod product;
mod scratch;
mod slices;
#[cfg(feature = "parallel")]
mod threads;
mod traits;
mod views;

#[cfg(feature = "dynamic")]
pub use dynamic::{DctKind, DctPlan, Float, MdctPlan, Norm, Plan, Planner, RealPlan};
pub use error::Error;
pub use info::Info;
pub use num_complex::Complex;
pub use product::multiply_add;
#[cfg(feature = "std")]
pub use scratch::free_scratch;
pub use traits::{Analyze, Convolve, DynAnalyze, DynConvolve};
pub use traits::{
    BlockFft, Dct, DynDct, DynFft, DynMdct, DynRealFft, Fft, FixedLength, Mdct, RealBlockFft, RealFft, SplitFft,
};
pub use views::{as_complex, as_complex_mut};

/// Support for generated code. Nothing here is covered by the promise of compatibility.
#[doc(hidden)]
pub mod __private {
    pub use crate::compiled::{
        Compiled, CompiledBlock, Cosine, Either, Interleaved, Kernel, Lapped, OneLength, Real, Split,
    };
    #[cfg(feature = "dynamic")]
    pub use crate::dynamic::{Bakeable, Baked};
    pub use crate::fixed::{Block, q15, q31};
    pub use crate::info::info;
    pub use crate::jobs::{AnalysisKind, ConvolutionKind, Job, JobByLength, Lent, run_job};
    #[cfg(feature = "std")]
    pub use crate::scratch::with_thread_scratch;
    pub use crate::scratch::{Aligned, STAGGER_BYTES, cast_lent, lent_len, staggered, with_stack_scratch};
    pub use crate::simd::*;
    pub use crate::slices::{ByLength, Call, ComplexKind, CosineKind, LappedKind, RealKind};
    #[cfg(feature = "parallel")]
    pub use crate::threads::{in_pool, share};
    pub use crate::{Complex, Error, Info};

    /// The items of `core`, by a path that the user cannot redefine.
    pub mod builtin {
        pub use crate::builtin::*;
    }
}
