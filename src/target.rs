//! Tells the compiler what a procedural macro cannot see: the target and the cargo features.
//!
//! Each macro here is defined by `cfg`, adds its flags, and calls the next.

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
            ($d mode:ident $d krate:tt [$d ($d known:ident)*] $d ($d rest:tt)*) => {
                $crate::$next! { $d mode $d krate [$d ($d known)* $($flags)*] $d ($d rest)* }
            };
        }
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __with_target {
    ($mode:ident $($rest:tt)*) => {
        $crate::__with_architecture! { $mode $crate [] $($rest)* }
    };
}

flags! { $ __with_architecture => __with_byte_order:
    [x86] if all(any(target_arch = "x86", target_arch = "x86_64"), target_feature = "sse2")
}

flags! { $ __with_byte_order => __with_features:
    [big_endian] if target_endian = "big"
}

flags! { $ __with_features => __compile:
    [std parallel] if feature = "parallel",
    [std] if all(feature = "std", not(feature = "parallel"))
}
