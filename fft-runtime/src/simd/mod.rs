//! The vocabulary of generated code: one module for each register type, named after its scalars and lanes.
//!
//! A `Vector` holds interleaved complex numbers. A real factor is a `Vector` too, with the factor in both parts.
//! Offsets count scalars. Where a function takes `INV`, `true` puts −i in the place of i, which turns a forward
//! transform into its inverse.
//!
//! `lows::<SPAN>(a, b)` interleaves the even blocks of `SPAN` complex numbers of `a` and `b`, and `highs` the odd ones.
//! Together they are one step of a transposition. `slide(a, b)` is `a` without its first number, and then the first of `b`.
//!
//! Each instruction set supplies a few primitives, and `vocabulary` derives the rest from them. The widest vector of
//! each register also has a module `planar`, with the same functions on a register of real parts and one of imaginary parts.
//!
//! # Safety
//! The functions that take pointers require the scalars that they name to be valid, at any alignment of their type.
#![allow(missing_docs, clippy::missing_safety_doc)] // Stated above, once for all register types.

#[macro_use]
mod operations;
#[cfg(for_size)]
#[macro_use]
#[allow(unused_macros)] // Not every target has vectors, or wide ones.
mod converting;
#[macro_use]
mod vocabulary;
#[macro_use]
#[allow(unused_macros)] // Not every target has vectors.
mod planar;

mod hankel;
mod root;
mod scalar;
pub use hankel::hankel;
pub use scalar::*;

#[cfg(all(any(target_arch = "x86", target_arch = "x86_64"), target_feature = "sse2"))]
pub mod x86;

#[cfg(all(target_arch = "aarch64", target_endian = "little", target_feature = "neon"))]
pub mod neon;

#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
pub mod wasm;

/// The bits of some scalars as a vector. Unlike `transmute`, this also compiles in a branch where the sizes differ.
union Reinterpreted<Scalars: Copy, Vector: Copy> {
    scalars: Scalars,
    vector: Vector,
}

/// Supplies the scale factors of the option `norm`.
pub trait Norm<T> {
    /// The factors of the forward and the inverse transform.
    const SCALES: [T; 2];
}

/// A type of the option `input`.
pub trait Sample<T>: Copy {
    const IS_FLOAT: bool;
    const IS_SIGNED: bool;

    /// Converts the sample to the float with the same value, without scaling it.
    fn convert(self) -> T;
}

macro_rules! samples {
    ($float:ident: $($sample:ident)*) => {
        $(impl Sample<$float> for $sample {
            const IS_FLOAT: bool = 0.5 as $sample != 0 as $sample;
            const IS_SIGNED: bool = <$sample>::MIN != 0 as $sample;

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

/// Like `opaque`, but the optimizer may use one result for all calls with the same `pointer`.
///
/// On 32-bit Arm, this makes several loads and stores share one base register, each with a constant offset. Elsewhere it does nothing.
#[inline(always)]
pub fn anchor<T>(pointer: *mut T) -> *mut T {
    #[cfg(all(target_arch = "arm", not(miri)))]
    #[allow(clippy::pointers_in_nomem_asm_block)]
    let pointer = {
        let mut pointer = pointer;
        // SAFETY: the assembly is empty.
        unsafe { core::arch::asm!("/* {0} */", inout(reg) pointer, options(pure, nomem, nostack, preserves_flags)) };
        pointer
    };
    pointer
}

/// Returns `count`, but the optimizer cannot tell.
#[inline(always)]
pub fn opaque_count(count: usize) -> isize {
    opaque(core::ptr::without_provenance_mut::<u8>(count)).addr() as isize
}

/// Keeps the instructions before this call apart from those after it, in a build for Arm at `opt-level = "z"`.
///
/// LLVM there moves all loads of a butterfly to its start, and then spills them. It schedules each basic block by itself, and
/// assembly with a label ends a block without adding an instruction.
#[inline(always)]
pub fn keep_order() {
    #[cfg(all(for_least_size, target_arch = "arm", not(miri)))]
    // SAFETY: the assembly is empty.
    unsafe {
        core::arch::asm!("/* {} */", label {}, options(nomem, nostack, preserves_flags))
    };
}

/// Entry `index` of a table of offsets.
#[inline(always)]
pub unsafe fn entry<E: Copy + Into<i32>>(table: *mut E, index: isize) -> isize {
    // SAFETY: the caller names an entry of the table.
    unsafe { table.offset(index).read() }.into() as isize
}
