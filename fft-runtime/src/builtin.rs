//! Everything from `core` that generated code names.
//!
//! Generated code is compiled in the user's crate, where `f32` may be the user's own type, and even `::core` may be the
//! user's own crate. Only a path through `$crate` is sure to lead here.

pub use core::clone::Clone;
pub use core::default::Default;
pub use core::fmt::Debug;
pub use core::marker::Copy;
pub use core::ops::{FnMut, Range};
pub use core::option::Option::{self, None, Some};
pub use core::prelude::v1::derive;
pub use core::primitive::{bool, f32, f64, i8, i16, i32, isize, u8, u16, u32, usize};
pub use core::ptr::null_mut;
pub use core::result::Result;
pub use core::{assert, compile_error, unreachable};

/// Expands to its argument. Generated code uses it to put off a compile error, so that errors come in the source's order.
#[doc(hidden)]
#[macro_export]
macro_rules! __unchanged {
    ($($tokens:tt)*) => { $($tokens)* };
}
pub use __unchanged as unchanged;
