//! The vocabulary of generated code: one module for each register type, named after its scalars and lanes.
//!
//! A `Vector` holds interleaved complex numbers. A real factor is a `Vector` too, with the factor in both parts.
//! Offsets count scalars. Where a function takes `INV`, `true` puts −i in the place of i, which turns a forward
//! transform into its inverse.
//!
//! `lows::<SPAN>(a, b)` interleaves the even blocks of `SPAN` complex numbers of `a` and `b`, and `highs` the odd ones.
//! Together they are one step of a transposition. `slide(a, b)` is `a` without its first number, and then the first of `b`.
//!
//! Each instruction set supplies a few primitives, and `vocabulary` derives the rest from them. Each whole register also
//! has a module `planar`, with the same functions on a pair of them.
//!
//! # Safety
//! The functions that take pointers require the scalars that they name to be valid, at any alignment of their type.
#![allow(missing_docs, clippy::missing_safety_doc)] // Stated above, once for all register types.

#[macro_use]
mod vocabulary;
#[macro_use]
#[allow(unused_macros)] // Not every target has vectors.
mod planar;

mod root;
mod scalar;
pub use scalar::*;

#[cfg(all(any(target_arch = "x86", target_arch = "x86_64"), target_feature = "sse2"))]
pub mod x86;

#[cfg(all(target_arch = "aarch64", target_endian = "little", target_feature = "neon"))]
pub mod neon;

#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
pub mod wasm;

/// The option `norm`.
pub trait Norm<T> {
    /// The factors of the forward and the inverse transform.
    const SCALES: [T; 2];
}

/// A type of the option `input`.
pub trait Sample<T>: Copy {
    /// By value.
    fn convert(self) -> T;
}

macro_rules! samples {
    ($float:ident: $($sample:ident)*) => {
        $(impl Sample<$float> for $sample {
            #[inline(always)]
            fn convert(self) -> $float {
                self as $float
            }
        })*
    };
}

samples!(f32: i8 u8 i16 u16 i32 f32);
samples!(f64: i8 u8 i16 u16 i32 f32 f64);

/// Returns `pointer`, but the optimizer cannot tell.
///
/// It would otherwise hoist a loop's twiddles into more registers than there are, and reload them from the stack.
#[inline(always)]
pub fn opaque<T>(pointer: *mut T) -> *mut T {
    // Miri cannot run assembly.
    #[cfg(all(
        not(miri),
        any(target_arch = "x86", target_arch = "x86_64", target_arch = "aarch64", target_arch = "arm")
    ))]
    #[allow(clippy::pointers_in_nomem_asm_block)]
    let pointer = {
        let mut pointer = pointer;
        // SAFETY: the assembly is empty.
        unsafe { core::arch::asm!("/* {0} */", inout(reg) pointer, options(nomem, nostack, preserves_flags)) };
        pointer
    };
    pointer
}

/// Returns `count`, but the optimizer cannot tell.
#[inline(always)]
pub fn opaque_count(count: usize) -> isize {
    opaque(core::ptr::without_provenance_mut::<u8>(count)).addr() as isize
}

/// Entry `index` of a table of offsets.
#[inline(always)]
pub unsafe fn entry<E: Copy + Into<i32>>(table: *mut E, index: isize) -> isize {
    // SAFETY: the caller names an entry of the table.
    unsafe { table.offset(index).read() }.into() as isize
}
