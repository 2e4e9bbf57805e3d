//! The kinds of work that are raced.

use benches::ours::{apart, convolution, dct, in_place, inverse_mdct, planned, power, real, split};
use benches::problem::{Job, Kind, Placement, Problem, Real, Shape};
use benches::race::{Row, Track, race};
use kronfft::prelude::*;

pub const OURS: &str = "kronfft";

pub struct Suite {
    pub name: &'static str,
    /// The rows that the suite has in the summary.
    pub parts: &'static [Part],
    pub placement: Placement,
    pub run: fn(Track) -> Vec<Row>,
}

pub struct Part {
    pub title: &'static str,
    /// The shortest and the longest length that count, or `None` if all cases do.
    pub lengths: Option<[usize; 2]>,
}

/// `fft!` for this scalar, with the widest vectors that the race allows.
#[cfg(feature = "avx512")]
macro_rules! kernel {
    ($scalar:ident, $($options:tt)*) => { fft!(scalar = $scalar, $($options)*) };
}

#[cfg(not(feature = "avx512"))]
macro_rules! kernel {
    (f32, $($options:tt)*) => { fft!(scalar = f32, simd = 8, $($options)*) };
    (f64, $($options:tt)*) => { fft!(scalar = f64, simd = 4, $($options)*) };
}

/// The name of the instruction set that our kernels run on.
pub fn vectors() -> &'static str {
    match kernel!(f32, n = 64).info().backend {
        "avx512" => "AVX-512",
        "avx2" => "AVX2",
        other => other,
    }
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
        let kernel = kernel!($scalar, shape = $dims, batch = $batch, $($options)*);
        race::<$scalar>($track, Shape { dims: $dims.to_vec(), batch: $batch, kind: $kind }, |problem| $jobs(kernel, problem))
    }};
}

/// Both calls are compiled, so only the suites that race both use this.
fn as_placed<T: Real, const N: usize>(kernel: impl Fft<T, N> + 'static, problem: &Problem<T>) -> Vec<Job> {
    vec![if problem.is_in_place() { in_place(OURS, kernel, problem) } else { apart(OURS, kernel, problem) }]
}

fn overwriting<T: Real, const N: usize>(kernel: impl Fft<T, N> + 'static, problem: &Problem<T>) -> Vec<Job> {
    vec![in_place(OURS, kernel, problem)]
}

fn splits<T: Real, const N: usize>(kernel: impl SplitFft<T, N> + 'static, problem: &Problem<T>) -> Vec<Job> {
    vec![split(OURS, kernel, problem)]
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
            race::<f32>(track, shape, |problem| vec![inverse_mdct(OURS, kernel!(f32, n = $n, transform = mdct), problem)])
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
    batches_of_plans(track, kind, 1, lengths)
}

fn batches_of_plans(track: Track, kind: Kind, batch: usize, lengths: &[usize]) -> Vec<Row> {
    fn row<T: Real + kronfft::Float>(track: Track, shape: Shape) -> Row {
        race::<T>(track, shape, |problem| vec![planned(OURS, problem)])
    }
    let shapes = || lengths.iter().map(|&n| Shape { dims: vec![n], batch, kind });
    shapes().map(|shape| row::<f32>(track, shape)).chain(shapes().map(|shape| row::<f64>(track, shape))).collect()
}

const fn suite(name: &'static str, parts: &'static [Part], run: fn(Track) -> Vec<Row>) -> Suite {
    Suite { name, parts, placement: Placement::Aligned, run }
}

const fn whole(title: &'static str) -> [Part; 1] {
    [Part { title, lengths: None }]
}

const fn part(title: &'static str, shortest: usize, longest: usize) -> Part {
    Part { title, lengths: Some([shortest, longest]) }
}

#[rustfmt::skip]
const POWERS: fn(Track) -> Vec<Row> =
    rows!(as_placed, Kind::Complex, [16; 32; 64; 128; 256; 512; 1024; 2048; 4096; 8192; 16384; 32768; 65536], f32 [], f64 []);

#[rustfmt::skip]
pub const SUITES: &[Suite] = &[
    suite("powers", &[part("Powers of two, 16 to 65,536", 16, 65_536), part("Powers of two, 16 to 512", 16, 512),
        part("Powers of two, 1024 to 65,536", 1024, 65_536)], POWERS),
    Suite { placement: Placement::InPlace,
        ..suite("in-place", &[part("In place, 16 to 64", 16, 64), part("In place, 128 to 65,536", 128, 65_536)], POWERS) },
    Suite { placement: Placement::LikeVec, ..suite("vec", &whole("16 to 65,536, on buffers as a long `Vec` gives them"), POWERS) },
    suite("long", &[part("2^17 to 2^20", 1 << 17, 1 << 20), part("2^18 to 2^20", 1 << 18, 1 << 20)],
        rows!(complex, Kind::Complex, [131_072; 262_144; 524_288; 1_048_576], f32 [], f64 [])),
    suite("longest", &whole("2^21 and 2^22"), rows!(complex, Kind::Complex, [2_097_152; 4_194_304], f32 [], f64 [])),
    suite("smooth", &whole("Smooth sizes, 60 to 4410"), rows!(complex, Kind::Complex, [60; 120; 480; 1000; 1536; 4410], f32 [], f64 [])),
    suite("primes", &whole("Primes, 17 to 1009"), rows!(complex, Kind::Complex, [17; 31; 61; 127; 257; 1009], f32 [], f64 [])),
    suite("bluestein", &whole("Primes from 1019 to 2099 that need Bluestein's algorithm"),
        rows!(complex, Kind::Complex, [1019; 1283; 1523; 1823; 2039; 2099], f32 [], f64 [])),
    suite("real", &[part("Real, 128 to 8192", 128, 8192), part("Real, 512 to 16,384", 512, 16_384)],
        rows!(reals, Kind::Real, [128; 256; 512; 1024; 2048; 4096; 8192; 16384], f32 [domain = real], f64 [domain = real])),
    suite("batches", &whole("128 transforms of 4 to 32"), rows!(complex, Kind::Complex,
        [4, batch 128; 6, batch 128; 7, batch 128; 8, batch 128; 12, batch 128; 15, batch 128; 16, batch 128;
            20, batch 128; 27, batch 128; 32, batch 128], f32 [], f64 [])),
    suite("planes", &whole("16×16 to 128×128"), rows!(complex, Kind::Complex, [16 x 16; 32 x 32; 64 x 64; 128 x 128], f32 [], f64 [])),
    Suite { placement: Placement::InPlace, ..suite("split", &whole("`layout = split`, 64 to 16,384"),
        rows!(splits, Kind::Split, [64; 256; 1024; 4096; 16384], f32 [layout = split], f64 [layout = split])) },
    Suite { placement: Placement::InPlace, ..suite("scrambled", &whole("`order = scrambled` in place, 256 to 16,384, f64"),
        rows!(overwriting, Kind::Scrambled, [256; 1024; 4096; 16384], f64 [order = scrambled])) },
    suite("plan-short", &whole("`Plan`, 8 to 128"), |track| plans(track, Kind::Complex, &[8, 12, 16, 20, 30, 32, 48, 60, 64, 100, 128])),
    suite("plan-smooth", &whole("`Plan`, 360 to 16,384"),
        |track| plans(track, Kind::Complex, &[360, 441, 512, 588, 735, 1000, 1024, 1920, 4096, 4410, 16384])),
    suite("plan-primes", &whole("`Plan`, primes and factors from 17 to 61"),
        |track| plans(track, Kind::Complex, &[17, 31, 61, 122, 127, 257, 272, 719, 798, 1009, 1220, 2368])),
    suite("plan-real", &whole("`RealPlan`, 64 to 2048"),
        |track| plans(track, Kind::Real, &[64, 75, 128, 147, 256, 400, 441, 588, 735, 1024, 1125, 2048])),
    Suite { placement: Placement::InPlace, ..suite("plan-frames", &whole("`try_forward_many`, 128 frames of 4 to 32"),
        |track| batches_of_plans(track, Kind::Complex, 128, &[4, 6, 7, 8, 11, 12, 15, 16, 19, 20, 27, 32])) },
    suite("dct", &whole("DCT-II, III and IV, 16 to 2048"), |track| DCTS.iter().flat_map(|rows| rows(track)).collect()),
    suite("mdct", &whole("Inverse MDCT, 120 to 2048, f32"), lapped!(120 128 256 480 960 1024 2048)),
    suite("blocks", &whole("DCT-II of 64 blocks of 8×8, and of 16×16 and 32×32"),
        rows!(cosines, Kind::Dct(2), [8 x 8, batch 64; 16 x 16; 32 x 32], f32 [transform = dct2], f64 [transform = dct2])),
    suite("plan-dct", &whole("`DctPlan`, 128 to 2048"),
        |track| (2..=4).flat_map(|number| plans(track, Kind::Dct(number), &[128, 480, 2048])).collect()),
    suite("analysis", &whole("From i16 through a window to power, 256 to 4096, f32"),
        rows!(powers, Kind::Power, [256; 400; 512; 1024; 2048; 4096], f32 [domain = real, input = i16, window = hann, output = power])),
    suite("convolve", &whole("Convolution, complex and real, 128 to 8192"), |track| CONVOLUTIONS.iter().flat_map(|rows| rows(track)).collect()),
];
