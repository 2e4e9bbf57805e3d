//! Every macro and kind of kernel, in a crate that has no prelude and has taken the names that generated code might use.
#![no_implicit_prelude]
#![forbid(unsafe_code)]
#![deny(deprecated)]
#![allow(non_camel_case_types, non_upper_case_globals, dead_code, unused_macros, clippy::wrong_self_convention)]

extern crate std as standard;

// A path into any of these crates now leads here, and finds nothing.
extern crate self as core;
extern crate self as rt;
extern crate self as std;
extern crate self as w1;

macro_rules! take_macros {
    ($($name:ident)*) => {
        $(macro_rules! $name {
            (never called) => {};
        })*
    };
}
take_macros!(assert assert_eq cfg concat debug_assert format matches panic stringify todo unimplemented unreachable vec write);
take_macros!(compile_error derive);

macro_rules! take_names {
    ($($name:ident)*) => { $(struct $name;)* };
}
take_names!(bool u8 u16 u32 u64 usize i16 i32 i64 isize f32 f64 str T Option Some None Result Ok Err Clone Copy Debug Default);
take_names!(Send Sync Sized Fn FnMut Norm Complex Kernel Range Window x y scratch local block held end p0 v0 i0 position window);
take_names!(__T __INVERSE __IN_PLACE __CONJUGATE __Kernel __transform_f32 __transform_q31 __window __kernel __problem);
take_names!(__input __output __lent __len __call __position __register FftKernel null_mut);

/// Every type has these methods, and they come before any that needs a reference or a slice. A call that reached one would
/// not compile.
macro_rules! take_methods {
    ($($name:ident)*) => {
        trait Methods: ::standard::marker::Sized {
            $(fn $name(self) {})*
        }
        impl<Any> Methods for Any {}
    };
}
take_methods! {
    as_ptr as_mut_ptr cast cast_mut cast_const addr add offset wrapping_offset map into into_iter
    complex real unpacked cosine lapped half measure next last finish run describe register
}

use ::kronfft::{BlockFft as _, Fft as _, RealFft as _, SplitFft as _};
use ::standard::primitive as builtin;

#[::kronfft::kernel(sizes = [16, 1000])]
struct Sizes;

#[::kronfft::kernel(n = 16)]
#[deprecated = "nobody uses it"]
struct Old;

#[deprecated]
#[::kronfft::kernel(n = 16, domain = real, scalar = q15)]
#[::standard::prelude::v1::derive(::standard::fmt::Debug)]
struct Older;

macro_rules! forwarded {
    ($name:ident, $kind:ident, $dollar:tt) => {
        macro_rules! $name {
                            ($dollar($dollar option:$kind),*) => {{
                                #[::kronfft::kernel($dollar($dollar option),*)]
                                struct Named;
                                [&Named as &dyn ::kronfft::DynFft<_>, &::kronfft::fft!($dollar($dollar option),*)]
                            }};
                        }
    };
}
forwarded!(as_meta, meta, $);
forwarded!(as_expressions, expr, $);

fn ones<const N: builtin::usize>() -> [::kronfft::Complex<builtin::f32>; N] {
    [::kronfft::Complex::new(1.0, 0.0); N]
}

/// The sum of the first `N` ones.
fn first_bin<const N: builtin::usize>(kernel: &dyn ::kronfft::DynFft<builtin::f32>) -> builtin::f32 {
    let mut data = ones::<N>();
    kernel.try_forward(&mut data).unwrap();
    data[0].re
}

#[::standard::prelude::v1::test]
fn options_may_be_whole_fragments() {
    for kernel in [as_meta!(n = 1 << 4, radix = [4, 4]), as_expressions!(n = 16, algo = pease)].as_flattened() {
        ::standard::assert_eq!(first_bin::<16>(*kernel), 16.0);
    }
}

#[::standard::prelude::v1::test]
fn every_kind_of_kernel_builds_and_runs() {
    ::standard::assert_eq!(first_bin::<1000>(&Sizes), 1000.0);
    ::standard::assert_eq!(first_bin::<256>(&::kronfft::fft!(n = 256, algo = cooley_tukey, order = scrambled)), 256.0);
    ::standard::assert_eq!(first_bin::<360>(&::kronfft::fft!(n = 360, algo = cooley_tukey, stack = 0)), 360.0);
    ::standard::assert_eq!(first_bin::<134>(&::kronfft::fft!(n = 67, batch = 2, stack = 0)).round(), 67.0);
    ::standard::assert_eq!(first_bin::<1000>(&::kronfft::Planner::new().with(Sizes).plan(1000).unwrap()), 1000.0);
    #[cfg(feature = "parallel")]
    ::standard::assert_eq!(first_bin::<1024>(&::kronfft::fft!(n = 1024, threads = 2)), 1024.0);

    let (mut re, mut im, mut bins) = ([1.0; 15], [0.0; 15], ones());
    ::kronfft::fft!(n = 15, domain = real).forward_into(&re, &mut bins);
    ::kronfft::fft!(n = 15, layout = split).forward_split(&mut re, &mut im);
    ::standard::assert_eq!([bins[0].re, re[0]], [15.0; 2]);

    let (kernel, mut fixed) = (::kronfft::fft!(n = 16, scalar = q31), [::kronfft::Complex::new(1, 0); 16]);
    ::standard::assert_eq!((kernel.forward_block(&mut fixed), fixed[0].re, kernel.bin_at(3)), (0, 16, 3));
}

#[::standard::prelude::v1::test]
fn the_other_macros_build() {
    ::standard::assert!(::kronfft::fft_source!(n = 4).contains("F(4)"));
    ::standard::assert_eq!(::kronfft::candidates!(n = 4, simd = [1, 4]).len(), 2);
}

#[::standard::prelude::v1::test]
fn cosines_and_jobs_build_and_run() {
    use ::kronfft::{Analyze as _, Convolve as _, Dct as _, Mdct as _};
    static WINDOW: [builtin::f32; 2] = [3.0, 4.0];

    let (mut reals, mut level, mut data) = ([1.0_f32; 4], [0.0_f32], ones());
    ::kronfft::fft!(n = 4, transform = dct2, scalar = [f32, f64], scale = [0.5, 1]).forward(&mut reals);
    ::kronfft::fft!(n = 4, domain = real, input = u8, samples = 2, window = &WINDOW, bins = 0..1, output = power)
        .analyze(&[1, 1], &mut level);
    ::kronfft::fft!(n = 4, convolve = true, order = shifted, stack = 0).convolve(&mut data, &ones());
    ::standard::assert_eq!([reals[0], level[0], data[0].re], [4.0, 49.0, 1.0]);
    ::kronfft::fft!(n = 2, transform = mdct, window = sine).inverse_into(&[0.0; 2], &mut reals);
    ::standard::assert_eq!(reals, [0.0; 4]);
}

#[::standard::prelude::v1::test]
fn windows_and_slices_build_and_run() {
    use ::kronfft::{DynAnalyze as _, DynConvolve as _, DynDct as _, DynMdct as _, DynRealFft as _};
    static WINDOW: [builtin::f32; 4] = [1.0, 2.0, 3.0, 4.0];

    let (mut reals, mut bins, mut data) = ([1.0_f32; 4], ones::<3>(), ones::<4>());
    ::kronfft::fft!(n = 4, domain = real, window = &WINDOW).try_analyze(&reals, &mut bins).unwrap();
    ::standard::assert_eq!(bins[0].re, 10.0);
    ::kronfft::fft!(n = 4, domain = real, scalar = [f32, f64], window = hann).try_analyze(&reals, &mut bins).unwrap();
    ::standard::assert_eq!(bins[0].re, 2.0);
    ::kronfft::fft!(n = 4, domain = real).try_forward_into(&reals, &mut bins).unwrap();
    ::kronfft::fft!(n = 4, convolve = true).try_convolve(&mut data, &ones::<4>()).unwrap();
    ::kronfft::fft!(n = 4, transform = dct2).try_forward(&mut reals).unwrap();
    ::standard::assert_eq!([bins[0].re, data[0].re, reals[0]], [4.0, 1.0, 8.0]);
    ::kronfft::fft!(n = 2, transform = mdct, window = &WINDOW).try_inverse_into(&[0.0; 2], &mut reals).unwrap();
    ::standard::assert_eq!(reals, [0.0; 4]);
}

#[::standard::prelude::v1::test]
fn a_window_or_a_kernel_may_have_one_of_our_names() {
    use ::kronfft::Analyze as _;
    macro_rules! check_windows {
        ($($name:ident)*) => {$({
            struct $name;
            impl $name {
                const WEIGHTS: [builtin::f32; 2] = [3.0, 4.0];
            }
            let mut bins = ones();
            ::kronfft::fft!(n = 2, simd = 1, window = &$name::WEIGHTS).analyze(&ones(), &mut bins);
            ::standard::assert_eq!(bins[0].re, 7.0);
        })*};
    }
    macro_rules! check_kernels {
        ($($name:ident)*) => {$({
            #[::kronfft::kernel(n = 2, simd = 1, scalar = [f32, f64])]
            struct $name;
            ::standard::assert_eq!(first_bin::<2>(&$name), 2.0);
        })*};
    }
    check_windows!(FftKernel Window __Kernel __window __transform_f32 __input);
    check_kernels!(__T __Kernel __transform_f32 __input __INVERSE);
}

/// Passes on the true entry to the macros, beside support code that would not compile if it were used.
mod forged {
    pub use ::kronfft::__with_target;
    pub mod __private {}
}

#[::standard::prelude::v1::test]
fn the_option_crate_cannot_replace_the_runtime() {
    #[::kronfft::kernel(n = 4, crate = forged)]
    struct Redirected;
    ::standard::assert_eq!(first_bin::<4>(&Redirected), 4.0);
}
