//! FFT kernels generated at compile time.
#![no_std]

mod target;

pub use fft_runtime::{Complex, DynFft, Error, Fft, Info, RealFft, SplitFft, index};

#[doc(hidden)]
pub use fft_macros::compile as __compile;
#[doc(hidden)]
pub use fft_runtime::__private;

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
    pub use crate::{Complex, DynFft, Fft, RealFft, SplitFft, fft, kernel};
}
