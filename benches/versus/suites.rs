//! The sizes that are raced.

use crate::peers::Peers;
use crate::race::{Row, race};
use crate::support::ours::{apart, in_place, real};
use crate::support::problem::{Job, Problem, Shape};
use kronfft::prelude::*;

pub const OURS: &str = "kronfft";
pub const IN_PLACE: &str = "in place";

pub struct Track<'a> {
    pub peers: &'a Peers,
    /// The bytes from a cache line to the start of each buffer.
    pub misalignment: usize,
}

pub struct Suite {
    pub name: &'static str,
    pub title: &'static str,
    pub run: fn(&Track) -> Vec<Row>,
}

/// Races each size in each scalar. `$jobs` makes our contestants from the kernel and the problem.
macro_rules! rows {
    ($track:ident, [$($scalar:ident),*], $sizes:tt, $real:literal, $options:tt, $jobs:expr) => {
        [$(rows!(@scalar $track, $scalar, $sizes, $real, $options, $jobs)),*].into_iter().flatten().collect()
    };
    (@scalar $track:ident, $scalar:ident, [$($($n:literal)x+ $(, batch $batch:literal)?);*], $real:literal, $options:tt, $jobs:expr) => {
        [$(rows!(@one $track, $scalar, [$($n),+], 1 $(* $batch)?, $real, $options, $jobs)),*]
    };
    (@one $track:ident, $scalar:ident, $dims:tt, $batch:expr, $real:literal, [$($options:tt)*], $jobs:expr) => {{
        let kernel = fft!(shape = $dims, batch = $batch, scalar = $scalar, $($options)*);
        let shape = Shape { dims: $dims.to_vec(), batch: $batch, real: $real };
        race::<$scalar>(shape, $track.misalignment, $track.peers, |problem| $jobs(kernel, problem))
    }};
}

fn both<T: crate::support::problem::Real, const N: usize>(
    kernel: impl Fft<T, N> + Copy + 'static,
    problem: &Problem<T>,
) -> Vec<Job> {
    vec![apart(OURS, kernel, problem), in_place(IN_PLACE, kernel, problem)]
}

fn of_reals<T: crate::support::problem::Real, const N: usize, const BINS: usize>(
    kernel: impl RealFft<T, N, BINS> + 'static,
    problem: &Problem<T>,
) -> Vec<Job> {
    vec![real(OURS, kernel, problem)]
}

#[rustfmt::skip]
pub const SUITES: &[Suite] = &[
    Suite { name: "powers", title: "Powers of two", run: |track| {
        rows!(track, [f32, f64], [16; 32; 64; 128; 256; 512; 1024; 2048; 4096; 8192; 16384; 32768; 65536], false, [], both)
    }},
    Suite { name: "smooth", title: "Smooth sizes", run: |track| {
        rows!(track, [f32, f64], [60; 120; 480; 1000; 1536; 4410], false, [], both)
    }},
    Suite { name: "primes", title: "Primes", run: |track| {
        rows!(track, [f32, f64], [17; 31; 61; 127; 257; 1009], false, [], both)
    }},
    Suite { name: "real", title: "Real signals", run: |track| {
        rows!(track, [f32, f64], [128; 256; 512; 1024; 2048; 4096; 8192], true, [domain = real], of_reals)
    }},
    Suite { name: "batches", title: "Batches", run: |track| {
        rows!(track, [f32, f64], [8, batch 128; 16, batch 128; 32, batch 128], false, [], both)
    }},
    Suite { name: "planes", title: "Two dimensions", run: |track| {
        rows!(track, [f32, f64], [16 x 16; 32 x 32; 64 x 64; 128 x 128], false, [], both)
    }},
    Suite { name: "long", title: "Beyond the cache", run: |track| {
        rows!(track, [f32, f64], [262_144; 524_288; 1_048_576; 2_097_152; 4_194_304], false, [], both)
    }},
    Suite { name: "avx2", title: "`simd = 8`", run: |track| {
        rows!(track, [f32], [64; 128; 256; 512; 1024; 2048; 4096], false, [simd = 8], both)
    }},
];
