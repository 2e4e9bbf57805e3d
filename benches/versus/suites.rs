//! The kinds of work that are raced.

use benches::ours::{apart, convolution, dct, in_place, inverse_mdct, planned, power, real};
use benches::peers::{ALL, UP_TO_AVX2};
use benches::problem::{Job, Kind, Placement, Problem, Real, Shape};
use benches::race::{Row, Track, race};
use kronfft::prelude::*;

pub const OURS: &str = "kronfft";
pub const IN_PLACE: &str = "kronfft in place";

pub struct Suite {
    pub name: &'static str,
    pub title: &'static str,
    /// The most that our code may use.
    pub vectors: &'static str,
    pub against: &'static [&'static str],
    pub placement: Placement,
    pub run: fn(Track) -> Vec<Row>,
}

/// Races each size in each scalar, with that scalar's options. `$jobs` makes our contestants from the kernel.
macro_rules! rows {
    ($jobs:ident, $kind:expr, $sizes:tt, $($scalar:ident $options:tt),*) => {
        |track| [$(rows!(@sizes track, $jobs, $kind, $sizes, $scalar $options)),*].into_iter().flatten().collect()
    };
    (@sizes $track:ident, $jobs:ident, $kind:expr, [$($($n:literal)x+ $(, batch $batch:literal)?);*], $scalar:ident $options:tt) => {
        [$(rows!(@one $track, $jobs, $kind, [$($n),+], 1 $(* $batch)?, $scalar $options)),*]
    };
    (@one $track:ident, $jobs:ident, $kind:expr, $dims:tt, $batch:expr, $scalar:ident [$($options:tt)*]) => {{
        let kernel = fft!(shape = $dims, batch = $batch, scalar = $scalar, $($options)*);
        race::<$scalar>($track, Shape { dims: $dims.to_vec(), batch: $batch, kind: $kind }, |problem| $jobs(kernel, problem))
    }};
}

fn both<T: Real, const N: usize>(kernel: impl Fft<T, N> + Copy + 'static, problem: &Problem<T>) -> Vec<Job> {
    vec![apart(OURS, kernel, problem), in_place(IN_PLACE, kernel, problem)]
}

fn complex<T: Real, const N: usize>(kernel: impl Fft<T, N> + 'static, problem: &Problem<T>) -> Vec<Job> {
    vec![apart(OURS, kernel, problem)]
}

fn reals<T: Real, const N: usize, const BINS: usize>(
    kernel: impl RealFft<T, N, BINS> + 'static,
    problem: &Problem<T>,
) -> Vec<Job> {
    vec![real(OURS, kernel, problem)]
}

fn cosines<T: Real, const N: usize>(kernel: impl Dct<T, N> + 'static, problem: &Problem<T>) -> Vec<Job> {
    vec![dct(OURS, kernel, problem)]
}

fn powers<T: Real, const N: usize, const BINS: usize>(
    kernel: impl Analyze<T, i16, T, N, BINS> + 'static,
    problem: &Problem<T>,
) -> Vec<Job> {
    vec![power(OURS, kernel, problem)]
}

fn convolutions<T: Real, E, const N: usize, const BINS: usize>(
    kernel: impl Convolve<T, E, N, BINS> + 'static,
    problem: &Problem<T>,
) -> Vec<Job> {
    vec![convolution(OURS, kernel, problem)]
}

/// `shape` has no MDCT, so these kernels are written out.
macro_rules! lapped {
    ($($n:literal)*) => {
        |track| vec![$({
            let shape = Shape { dims: vec![$n], batch: 1, kind: Kind::InverseMdct };
            race::<f32>(track, shape, |problem| vec![inverse_mdct(OURS, fft!(n = $n, transform = mdct), problem)])
        }),*]
    };
}

macro_rules! dcts {
    ($number:literal $name:ident) => {
        rows!(cosines, Kind::Dct($number), [16; 60; 128; 480; 2048], f32 [transform = $name], f64 [transform = $name])
    };
}

const DCTS: [fn(Track) -> Vec<Row>; 3] = [dcts!(2 dct2), dcts!(3 dct3), dcts!(4 dct4)];

#[rustfmt::skip]
const CONVOLUTIONS: [fn(Track) -> Vec<Row>; 2] = [
    rows!(convolutions, Kind::Convolution { real: false }, [128; 480; 2048; 8192], f32 [convolve = true], f64 [convolve = true]),
    rows!(convolutions, Kind::Convolution { real: true }, [128; 480; 2048; 8192],
        f32 [convolve = true, domain = real], f64 [convolve = true, domain = real]),
];

fn plans(track: Track, kind: Kind, lengths: &[usize]) -> Vec<Row> {
    fn rows<T: Real + kronfft::Float>(track: Track, kind: Kind, lengths: &[usize]) -> Vec<Row> {
        let row = |&n: &usize| {
            race::<T>(track, Shape { dims: vec![n], batch: 1, kind }, |problem| vec![planned(OURS, problem)])
        };
        lengths.iter().map(row).collect()
    }
    rows::<f32>(track, kind, lengths).into_iter().chain(rows::<f64>(track, kind, lengths)).collect()
}

const fn plan_suite(name: &'static str, title: &'static str, run: fn(Track) -> Vec<Row>) -> Suite {
    Suite { against: UP_TO_AVX2, ..suite(name, title, run) }
}

const fn suite(name: &'static str, title: &'static str, run: fn(Track) -> Vec<Row>) -> Suite {
    Suite { name, title, vectors: "Widest", against: ALL, placement: Placement::Aligned, run }
}

#[rustfmt::skip]
const POWERS: fn(Track) -> Vec<Row> =
    rows!(both, Kind::Complex, [16; 32; 64; 128; 256; 512; 1024; 2048; 4096; 8192; 16384; 32768; 65536], f32 [], f64 []);

#[rustfmt::skip]
pub const SUITES: &[Suite] = &[
    suite("powers", "Powers of two, 16 to 65,536", POWERS),
    Suite { placement: Placement::LikeVec, ..suite("vec", "The same, on buffers as a long `Vec` gives them", POWERS) },
    suite("smooth", "Smooth sizes, 60 to 4410", rows!(complex, Kind::Complex, [60; 120; 480; 1000; 1536; 4410], f32 [], f64 [])),
    suite("primes", "Primes, 17 to 1009", rows!(complex, Kind::Complex, [17; 31; 61; 127; 257; 1009], f32 [], f64 [])),
    suite("real", "Real, 128 to 8192",
        rows!(reals, Kind::Real, [128; 256; 512; 1024; 2048; 4096; 8192], f32 [domain = real], f64 [domain = real])),
    suite("batches", "128 transforms of 4 to 32", rows!(complex, Kind::Complex,
        [4, batch 128; 6, batch 128; 7, batch 128; 8, batch 128; 12, batch 128; 15, batch 128; 16, batch 128;
            20, batch 128; 27, batch 128; 32, batch 128], f32 [], f64 [])),
    suite("planes", "16×16 to 128×128", rows!(complex, Kind::Complex, [16 x 16; 32 x 32; 64 x 64; 128 x 128], f32 [], f64 [])),
    suite("long", "2^18 to 2^22",
        rows!(complex, Kind::Complex, [262_144; 524_288; 1_048_576; 2_097_152; 4_194_304], f32 [], f64 [])),
    Suite { vectors: "AVX2", against: UP_TO_AVX2, ..suite("avx2", "Powers of two, 64 to 16,384",
        rows!(complex, Kind::Complex, [64; 128; 256; 512; 1024; 2048; 4096; 8192; 16384], f32 [simd = 8], f64 [simd = 4])) },
    Suite { vectors: "AVX2", against: UP_TO_AVX2, ..suite("avx2-long", "2^18 to 2^20",
        rows!(complex, Kind::Complex, [262_144; 524_288; 1_048_576], f32 [simd = 8], f64 [simd = 4])) },
    plan_suite("plan-short", "`Plan`, 8 to 128", |track| plans(track, Kind::Complex, &[8, 12, 16, 20, 30, 32, 48, 60, 64, 100, 128])),
    plan_suite("plan-smooth", "`Plan`, 360 to 16,384",
        |track| plans(track, Kind::Complex, &[360, 441, 512, 588, 735, 1000, 1024, 1920, 4096, 4410, 16384])),
    plan_suite("plan-primes", "`Plan`, primes and factors from 17 to 61",
        |track| plans(track, Kind::Complex, &[17, 31, 61, 122, 127, 257, 272, 719, 798, 1009, 1220, 2368])),
    plan_suite("plan-real", "`RealPlan`, 64 to 2048",
        |track| plans(track, Kind::Real, &[64, 75, 128, 147, 256, 400, 441, 588, 735, 1024, 1125, 2048])),
    suite("dct", "DCT-II, III and IV, 16 to 2048", |track| DCTS.iter().flat_map(|rows| rows(track)).collect()),
    suite("mdct", "Inverse MDCT, 120 to 2048", lapped!(120 128 256 480 960 1024 2048)),
    suite("blocks", "DCT-II of 64 blocks of 8×8, and of 16×16 and 32×32",
        rows!(cosines, Kind::Dct(2), [8 x 8, batch 64; 16 x 16; 32 x 32], f32 [transform = dct2], f64 [transform = dct2])),
    suite("plan-dct", "`DctPlan`, 128 to 2048",
        |track| (2..=4).flat_map(|number| plans(track, Kind::Dct(number), &[128, 480, 2048])).collect()),
    suite("analysis", "From i16 through a window to power, 256 to 4096",
        rows!(powers, Kind::Power, [256; 400; 512; 1024; 2048; 4096], f32 [domain = real, input = i16, window = hann, output = power])),
    suite("convolve", "Convolution, complex and real, 128 to 8192", |track| CONVOLUTIONS.iter().flat_map(|rows| rows(track)).collect()),
];
