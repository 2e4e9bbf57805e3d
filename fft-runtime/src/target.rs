//! Tells the compiler what a procedural macro cannot see: the target and the cargo features.
//!
//! Each macro here is defined by `cfg`, adds its flags, and calls the next through kronfft, whose path is passed along.
//!
//! Wrong flags or a wrong path would make unsound code, so a call starts with the word `unsafe`. The compiler writes that
//! very token into its output, where `forbid(unsafe_code)` finds it unless it came from kronfft's own macros.

/// Defines `$name` to pass `$flags` on to `$next` where the condition holds. `$d` is a dollar sign.
macro_rules! flags {
    ($d:tt $name:ident => $next:ident: $([$($flags:ident)*] if $condition:meta),*) => {
        $(#[cfg($condition)] flags!(@define $d $name $next $($flags)*);)*
        #[cfg(not(any($($condition),*)))]
        flags!(@define $d $name $next);
    };
    (@define $d:tt $name:ident $next:ident $($flags:ident)*) => {
        #[doc(hidden)]
        #[macro_export]
        macro_rules! $name {
            ($d promise:ident $d mode:ident $d krate:tt [$d ($d known:ident)*] $d ($d rest:tt)*) => {
                $d krate::$next! { $d promise $d mode $d krate [$d ($d known)* $($flags)*] $d ($d rest)* }
            };
        }
    };
}

flags! { $ __with_architecture => __with_system:
    [x86] if all(any(target_arch = "x86", target_arch = "x86_64"), target_feature = "sse2"),
    [neon] if all(target_arch = "aarch64", target_endian = "little", target_feature = "neon"),
    [simd128] if all(target_arch = "wasm32", target_feature = "simd128")
}

flags! { $ __with_system => __with_features:
    [small_stack big_endian] if all(small_stack, target_endian = "big"),
    [small_stack] if all(small_stack, target_endian = "little"),
    [big_endian] if all(not(small_stack), target_endian = "big")
}

flags! { $ __with_features => __with_planner:
    [std parallel] if feature = "parallel",
    [std] if all(feature = "std", not(feature = "parallel"))
}

flags! { $ __with_planner => __compile:
    [dynamic] if feature = "dynamic"
}
