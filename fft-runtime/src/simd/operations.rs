//! The macros that define the operations of generated code, and decide how they are inlined.
//!
//! A kernel is fast only if every operation is inlined into its pass. `#[inline]` achieves that at `opt-level` 1 to 3, and
//! leaves a debug build its small stack frames. At `"z"` LLVM disregards the hint, so a build for size forces it. For the same
//! builds, no operation contains a loop or a closure, because LLVM would not unroll the one or inline the other.

/// Gives each function the inlining that the build needs.
macro_rules! inlined {
    ($($function:item)*) => {
        $(#[cfg_attr(for_size, inline(always))]
        #[cfg_attr(not(for_size), inline)]
        $function)*
    };
}

/// Defines one operation. Its parts are its `target_feature` if it has one, its documentation, the word `unsafe` if it
/// takes pointers, its signature, and its body.
macro_rules! operation {
    ([] [$($doc:tt)*] [$($unsafe:tt)?] [$($signature:tt)*] $body:block) => {
        inlined! { $($doc)* pub $($unsafe)? fn $($signature)* $body }
    };
    ([#[$feature:meta]] [$($doc:tt)*] [$($unsafe:tt)?] [$($signature:tt)*] $body:block) => {
        $($doc)*
        #[cfg(not(for_size))]
        #[inline]
        #[$feature]
        pub $($unsafe)? fn $($signature)* $body

        // Rust cannot force the inlining of a function that has a `target_feature`. So this version has none, and is `unsafe`
        // instead: its caller must make sure that the CPU has the instructions.
        #[cfg(for_size)]
        #[inline(always)]
        #[allow(unused_unsafe)]
        pub unsafe fn $($signature)* {
            // SAFETY: the caller has the instructions.
            unsafe { $body }
        }
    };
}

/// Defines operations on values. `$feature` is their `target_feature` in brackets, and each body is one expression.
macro_rules! primitives {
    ($feature:tt $(
        $(#[$doc:meta])*
        fn $name:ident $(<$(const $constant:ident: $kind:ty),*>)? ($($argument:ident: $type:ty),*) -> $result:ty = $body:expr;
    )*) => {
        $(operation! {
            $feature [$(#[$doc])*] [] [$name $(<$(const $constant: $kind),*>)? ($($argument: $type),*) -> $result] { $body }
        })*
    };
}

/// Like `primitives`, for operations that take pointers.
macro_rules! accesses {
    ($feature:tt $(
        $(#[$doc:meta])*
        fn $name:ident $(<$(const $constant:ident: $kind:ty),*>)? ($($argument:ident: $type:ty),*) $(-> $result:ty)? = $body:expr;
    )*) => {
        $(operation! {
            $feature [$(#[$doc])*] [unsafe] [$name $(<$(const $constant: $kind),*>)? ($($argument: $type),*) $(-> $result)?] {
                // SAFETY: the caller names valid scalars, and the operation touches no others.
                unsafe { $body }
            }
        })*
    };
}
