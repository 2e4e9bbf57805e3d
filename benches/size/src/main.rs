//! Calls one kernel of each kind, and prints its name, a digest of its result, and its instructions. See the script `run`.
#![cfg_attr(target_os = "none", no_std, no_main)]

#[cfg_attr(target_os = "none", path = "cortex.rs")]
#[cfg_attr(not(target_os = "none"), path = "hosted.rs")]
mod counter;
mod data;

use core::hint::black_box;
use data::Data;
use kronfft::prelude::*;

/// Counts one call on arrays of noise. A call in place leaves the second array alone.
#[inline(never)]
fn case<A: Data, B: Data>(name: &str, call: impl Fn(&mut A, &mut B)) {
    let (mut first, mut second) = (A::noise(&mut 1), B::noise(&mut 2));
    // The first call finds out what the CPU has.
    call(black_box(&mut first), black_box(&mut second));
    let digest = second.digest(first.digest(0));
    counter::count(name, digest, black_box(&mut || call(&mut first, &mut second)));
}

fn in_place<A: Data>(name: &str, call: impl Fn(&mut A)) {
    case(name, |data, _: &mut [u8; 0]| call(data));
}

fn complex_floats() {
    in_place("16", |x| fft!(n = 16).forward(x));
    in_place("64", |x| fft!(n = 64).forward(x));
    in_place("1024", |x| fft!(n = 1024).forward(x));
    in_place("480, inverse", |x| fft!(n = 480).inverse(x));
    case("256, out of place", |x, y| fft!(n = 256).forward_into(x, y));
    in_place("128 in f64", |x| fft!(n = 128, scalar = f64).forward(x));
    in_place("188, with the factor 47", |x| fft!(n = 188).forward(x));
    in_place("127, by Rader", |x| fft!(n = 127).forward(x));
    in_place("83, by Bluestein", |x| fft!(n = 83, algo = bluestein).forward(x));
    in_place("256, by Stockham", |x| fft!(n = 256, algo = stockham, radix = 4).forward(x));
    in_place("256, optimized for size", |x| fft!(n = 256, optimize = size).forward(x));
    in_place("32, unrolled", |x| fft!(n = 32, unroll = full).forward(x));
    in_place("256, scrambled", |x| fft!(n = 256, order = scrambled).forward(x));
    in_place("128, shifted", |x| fft!(n = 128, order = shifted).forward(x));
    case("256, split", |re, im| fft!(n = 256, layout = split).forward_split(re, im));
    in_place("32 rows of 8", |x| fft!(n = 8, batch = 32).forward(x));
    in_place("16×16", |x| fft!(shape = [16, 16]).forward(x));
}

fn other_floats() {
    in_place("real 512, packed", |x| fft!(n = 512, domain = real).forward_packed(x));
    case("real 256, inverse", |x, y| fft!(n = 256, domain = real).inverse_into(x, y));
    case("real 225", |x, y| fft!(n = 225, domain = real).forward_into(x, y));
    case("400 i16 to the power of 512", |x, y| {
        fft!(n = 512, domain = real, input = i16, samples = 400, window = hann, output = power).analyze(x, y)
    });
    case("256 pairs of u8 to magnitudes", |x, y| {
        fft!(n = 256, input = u8, offset = 127.5, window = hamming, output = magnitude).analyze(x, y)
    });
    case("256 i32 in f64", |x, y| fft!(n = 256, domain = real, scalar = f64, input = i32).analyze(x, y));
    case("convolution of 128", |x, y| fft!(n = 128, convolve = true).convolve(x, y));
    case("real convolution of 256", |x, y| fft!(n = 256, domain = real, convolve = true).convolve(x, y));
    in_place("DCT-I of 129", |x| fft!(n = 129, transform = dct1).forward(x));
    in_place("DCT-II of 512", |x| fft!(n = 512, transform = dct2).forward(x));
    in_place("DCT-III of 256", |x| fft!(n = 256, transform = dct3).forward(x));
    in_place("DCT-IV of 256", |x| fft!(n = 256, transform = dct4).forward(x));
    in_place("DCT-II of 8×8", |x| fft!(shape = [8, 8], transform = dct2).forward(x));
    case("inverse MDCT of 128", |x, y| fft!(n = 128, transform = mdct, window = sine).inverse_into(x, y));
}

#[cfg(target_os = "none")]
fn for_this_system() {
    in_place("q15 64", |x| fft!(n = 64, scalar = q15).forward(x));
    in_place("q15 1024", |x| fft!(n = 1024, scalar = q15).forward(x));
    in_place("q15 240", |x| fft!(n = 240, scalar = q15).forward(x));
    in_place("q15 256, inverse", |x| fft!(n = 256, scalar = q15).inverse(x));
    in_place("q15 256, block", |x| _ = fft!(n = 256, scalar = q15).forward_block(x));
    in_place("q15 real 256", |x| fft!(n = 256, scalar = q15, domain = real).forward_packed(x));
    in_place("q31 1024", |x| fft!(n = 1024, scalar = q31).forward(x));
    in_place("q31 120, block", |x| _ = fft!(n = 120, scalar = q31).forward_block(x));
    in_place("q31 real 256", |x| fft!(n = 256, scalar = q31, domain = real).forward_packed(x));
}

#[cfg(not(target_os = "none"))]
fn for_this_system() {
    use kronfft::{DctKind, Plan, Planner, RealPlan};
    fn planned<const N: usize>(name: &str) {
        let plan = Plan::new(N).unwrap();
        in_place(name, |x: &mut [Complex<f32>; N]| plan.try_forward(x).unwrap());
    }
    planned::<64>("plan of 64");
    planned::<1024>("plan of 1024");
    planned::<798>("plan of 798");
    let (real, cosine) = (RealPlan::new(400).unwrap(), Planner::new().plan_dct(DctKind::Dct2, 512).unwrap());
    case("real plan of 400", |x: &mut [f32; 400], y: &mut [_; 201]| real.try_forward_into(x, y).unwrap());
    in_place("plan of DCT-II of 512", |x: &mut [f32; 512]| cosine.try_forward(x).unwrap());
}

fn all_kinds() {
    complex_floats();
    other_floats();
    for_this_system();
}

#[cfg(target_os = "none")]
#[cortex_m_rt::entry]
fn main() -> ! {
    counter::run(all_kinds)
}

#[cfg(not(target_os = "none"))]
fn main() {
    all_kinds();
}
