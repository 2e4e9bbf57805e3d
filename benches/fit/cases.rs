//! The sizes that are timed, and the candidates for each.

use crate::spec::Batch;
use fft_codegen::algorithms::{Context, search};
use fft_codegen::formula::MAX_RADIX;
use fft_codegen::machine::{Backend, Machine, PlanarUse, Prices, Scalar, X86};
use fft_codegen::math::integers::{divisors, is_prime};
use std::fmt;

/// Without these the fit would never see what the vectorizer's other choices cost.
pub const DETUNINGS: [fn(&mut Prices); 3] = [
    |_| {},
    |prices| (prices.piece, prices.half_arithmetic) = (4.0 * prices.piece + 1.0, 1.0),
    |prices| (prices.shuffle, prices.wide_shuffle) = (2.0 * prices.shuffle + 0.5, 3.0 * prices.wide_shuffle + 1.0),
];

/// On every back end, the fit times planar candidates at the sizes at which the compiler tries them on AVX2.
const PLANAR_SIZES: PlanarUse = X86[1].planar_use;

#[derive(Clone, PartialEq)]
pub enum Candidate {
    Auto,
    Radices(Vec<usize>),
    /// Like `Radices`, with planar vectors. The other candidates but `Auto` have interleaved ones.
    Planar(Vec<usize>),
    /// The favourite radices, with the lanes and shuffles that one of `DETUNINGS` leads to.
    Detuned(Vec<usize>, usize),
    Rader,
    Bluestein,
}

impl fmt::Display for Candidate {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Auto => write!(out, "algo = auto"),
            Self::Radices(radices) | Self::Planar(radices) | Self::Detuned(radices, _) => {
                write!(out, "radix = {radices:?}")
            }
            Self::Rader => write!(out, "algo = rader"),
            Self::Bluestein => write!(out, "algo = bluestein"),
        }
    }
}

pub struct Case {
    pub scalar: Scalar,
    pub n: usize,
    pub batch: Batch,
    /// `Auto` is the first.
    pub candidates: Vec<Candidate>,
}

impl Case {
    pub fn options(&self) -> String {
        let batch = match self.batch {
            Batch { outer: 1, inner: 1 } => String::new(),
            Batch { outer, inner: 1 } => format!(", batch = {outer}"),
            Batch { inner, .. } => format!(", batch = {inner}, batch_layout = columns"),
        };
        format!("n = {}, scalar = {}{batch}", self.n, self.scalar.name())
    }

    pub fn context(&self, backend: &'static Backend) -> Context<'static> {
        let Batch { outer, inner } = self.batch;
        Context { outer, rows: outer, inner, ..Context::alone(Machine::new(backend, self.scalar)) }
    }

    /// The context with planar vectors, unless the case is too short for them.
    ///
    /// A back end that never takes them for interleaved data still does for `layout = split`. So the fit times them on every
    /// back end, or their prices would fall back to the guesses.
    pub fn planar_context(&self, backend: &'static Backend) -> Option<Context<'static>> {
        let context = self.context(backend);
        let bytes = self.n * self.batch.inner * context.machine.number_bytes();
        let machine = context.machine.with_planar_vectors(false).filter(|_| PLANAR_SIZES.allows(bytes))?;
        Some(Context { machine, ..context })
    }

    pub fn add_detuned(&mut self, backend: &'static Backend) {
        let radices = search::cheapest(self.n, &self.context(backend)).radices;
        self.candidates.retain(|candidate| !matches!(candidate, Candidate::Detuned(..)));
        if !is_prime(self.n) {
            self.candidates.extend((0..DETUNINGS.len()).map(|which| Candidate::Detuned(radices.clone(), which)));
        }
    }

    /// The model's favourites, the best with other first and last radices, and some that owe nothing to the model.
    pub fn add_candidates(&mut self, backend: &'static Backend) {
        let interleaved = lists_to_try(self.n, &self.context(backend), 5).into_iter().map(Candidate::Radices);
        let planar = self.planar_context(backend).map(|context| lists_to_try(self.n, &context, 6));
        let convolutions = (self.n > 13 && is_prime(self.n)).then_some([Candidate::Rader, Candidate::Bluestein]);
        for candidate in interleaved
            .chain(planar.into_iter().flatten().map(Candidate::Planar))
            .chain(convolutions.into_iter().flatten())
        {
            if !self.candidates.contains(&candidate) {
                self.candidates.push(candidate);
            }
        }
    }
}

/// So many `favourites` of the model, and some other lists of radices.
fn lists_to_try(n: usize, context: &Context, favourites: usize) -> Vec<Vec<usize>> {
    // Planar vectors leave half as many registers, so only one greedy list has a chance there.
    let longest: &[usize] = match n {
        _ if context.machine.planar => &[8],
        ..=32 => &[2, 4, 8, 16],
        _ => &[4, 8, 16],
    };
    let favourites = search::ranked(n, context, favourites).into_iter().map(|list| list.radices);
    let lists =
        favourites.chain(search::runners_up(n, context, 4)).chain(longest.iter().map(|&longest| greedy(n, longest)));
    lists.filter(|radices| radices.iter().all(|&radix| radix <= MAX_RADIX)).collect()
}

/// Each radix is the longest up to `longest` that is left, or else a prime.
fn greedy(n: usize, longest: usize) -> Vec<usize> {
    let factors = &divisors(n)[1..];
    let Some(&prime) = factors.first() else { return vec![] };
    let radix = factors.iter().copied().rfind(|&radix| radix <= longest).unwrap_or(prime);
    [vec![radix], greedy(n / radix, longest)].concat()
}

fn both(lengths: &[usize], batch: Batch) -> impl Iterator<Item = Case> {
    let case = move |scalar, n| Case { scalar, n, batch, candidates: vec![Candidate::Auto] };
    lengths.iter().flat_map(move |&n| [case(Scalar::F32, n), case(Scalar::F64, n)])
}

/// The two scalars take turns.
fn either(lengths: &[usize], batch: Batch) -> impl Iterator<Item = Case> {
    both(lengths, batch).enumerate().filter(|(at, _)| matches!(at % 4, 0 | 3)).map(|(_, case)| case)
}

const ONE: Batch = Batch { outer: 1, inner: 1 };

pub fn for_the_fit() -> Vec<Case> {
    let powers = [16, 32, 64, 256, 512, 1024, 4096, 8192, 16_384, 65_536, 1 << 18, 1 << 19];
    let smooth = [
        12, 20, 24, 36, 45, 48, 60, 60, 72, 90, 100, 105, 120, 120, 144, 160, 180, 216, 243, 280, 320, 360, 384, 441,
        480, 480, 576, 625, 720, 768, 840, 1000, 1000, 1155, 1280, 1536, 1536, 1920, 2187, 2560, 3000, 3072, 4410,
        5120, 6144, 7200, 10_000, 12_288, 24_576, 44_100, 98_304,
    ];
    let primes = [17, 17, 23, 23, 29, 29, 31, 31, 37, 37, 43, 47, 61, 67, 127, 257, 523];
    let rows = [4, 5, 6, 8, 10, 12, 15, 16, 20, 22, 24, 26, 27, 32, 36, 48, 64];
    let columns = either(&[16, 32, 64, 96, 60, 256], Batch { outer: 1, inner: 8 });
    let singles = both(&powers, ONE).chain(either(&smooth, ONE)).chain(either(&primes, ONE));
    singles.chain(both(&rows, Batch { outer: 128, inner: 1 })).chain(columns).collect()
}

/// No length of these is in the fit.
pub fn unseen() -> Vec<Case> {
    let smooth = [
        18,
        28,
        30,
        40,
        54,
        56,
        75,
        80,
        84,
        112,
        126,
        150,
        192,
        200,
        225,
        240,
        288,
        300,
        400,
        448,
        500,
        588,
        640,
        735,
        800,
        896,
        960,
        1152,
        1200,
        1440,
        1764,
        2000,
        2304,
        2880,
        3840,
        4800,
        6000,
        9216,
        15_360,
        20_480,
        48_000,
        1 << 17,
    ];
    let singles =
        both(&[128, 2048, 32_768], ONE).chain(either(&smooth, ONE)).chain(either(&[19, 41, 53, 97, 211, 641], ONE));
    singles.chain(either(&[9, 14, 18, 21, 25, 28, 30, 40, 56, 80], Batch { outer: 96, inner: 1 })).collect()
}
