//! FFT kernels generated at compile time.
#![no_std]

#[cfg(feature = "std")]
extern crate std;

#[cfg(feature = "std")]
pub mod tune;

pub use fft_runtime::{BlockFft, Complex, DynFft, Error, Fft, Info, RealBlockFft, RealFft, SplitFft, index};
#[cfg(feature = "dynamic")]
pub use fft_runtime::{Float, Norm, Plan, Planner, RealPlan};

#[doc(hidden)]
pub use fft_macros::compile as __compile;
#[doc(hidden)]
pub use fft_runtime::{__private, __with_architecture, __with_features, __with_planner, __with_system};

#[doc(hidden)]
#[macro_export]
macro_rules! __with_target {
    ($mode:ident $($rest:tt)*) => {
        $crate::__with_architecture! { $mode $crate [] $($rest)* }
    };
}

/// Kernel.
pub use fft_macros::kernel;

/// Kernel.
#[macro_export]
macro_rules! fft {
    ($($options:tt)*) => {
        $crate::__with_target! { value () $($options)* }
    };
}

/// Source.
#[macro_export]
macro_rules! fft_source {
    ($($options:tt)*) => {
        $crate::__with_target! { source () $($options)* }
    };
}

/// The macros, `Complex` and the traits.
pub mod prelude {
    pub use crate::{BlockFft, Complex, DynFft, Fft, RealBlockFft, RealFft, SplitFft, fft, kernel};
}

/// Candidates.
#[cfg(feature = "std")]
#[macro_export]
macro_rules! candidates {
    ($($options:tt)*) => {
        $crate::__with_target! { candidates () $($options)* }
    };
}
