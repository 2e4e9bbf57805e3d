//! What is drawn for a kernel: a length, and a value for each other factor.

use super::random::Random;
use fft_codegen::algorithms::ALGORITHMS;
use std::sync::LazyLock;

/// An option, or the CPU, whose value is drawn by itself. Those that occur in the most rules are listed first, which
/// shortens the search for an allowed kernel.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Factor {
    Algo,
    Transform,
    Domain,
    Threads,
    Scalar,
    Radix,
    Stack,
    Cpu,
    Batch,
    Order,
    Layout,
    Convolve,
    Window,
    Input,
    Offset,
    Samples,
    Bins,
    Output,
    Simd,
    Fma,
    Unroll,
    Optimize,
    Norm,
}

static ALGOS: LazyLock<Vec<&str>> = LazyLock::new(|| {
    ["", "row_column", "vector_radix"].into_iter().chain(ALGORITHMS.iter().map(|algorithm| algorithm.name)).collect()
});

impl Factor {
    #[rustfmt::skip]
    pub const ALL: [Self; 23] = [
        Self::Algo, Self::Transform, Self::Domain, Self::Threads, Self::Scalar, Self::Radix, Self::Stack, Self::Cpu,
        Self::Batch, Self::Order, Self::Layout, Self::Convolve, Self::Window, Self::Input, Self::Offset, Self::Samples,
        Self::Bins, Self::Output, Self::Simd, Self::Fma, Self::Unroll, Self::Optimize, Self::Norm,
    ];

    /// The empty value is the option's default. A value in angle brackets stands for a kind of value, which `writing`
    /// makes definite for each kernel.
    pub fn values(self) -> &'static [&'static str] {
        match self {
            Self::Algo => &ALGOS,
            Self::Transform => &["", "dct1", "dct2", "dct3", "dct4", "dst1", "dst2", "dst3", "dst4", "mdct"],
            Self::Domain => &["", "real"],
            Self::Threads => &["", "<several>"],
            Self::Scalar => &["", "f64", "[f32, f64]", "q15", "q31"],
            Self::Radix => &["", "<one>", "<list>"],
            Self::Stack => &["", "0", "1 << 30"],
            Self::Cpu => &["avx512", "avx2", "fma128", "sse2", "frugal", "neon", "simd128", "bare_metal", "neon_rtos"],
            Self::Batch => &["", "<rows>", "<few columns>", "<many columns>"],
            Self::Order => &["", "scrambled", "shifted"],
            Self::Layout => &["", "split"],
            Self::Convolve => &["", "true"],
            Self::Window => &[
                "",
                "hann",
                "hamming",
                "blackman",
                "blackman_harris",
                "flat_top",
                "sine",
                "vorbis",
                "<kaiser>",
                "<kbd>",
                "&OWN",
            ],
            Self::Input => &["", "i8", "u8", "i16", "u16", "i32", "f32"],
            Self::Offset => &["", "<offset>"],
            Self::Samples => &["", "<some>"],
            Self::Bins => &["", "<lowest>", "<highest>", "<middle>"],
            Self::Output => &["", "complex", "power", "magnitude"],
            Self::Simd => &["", "1", "2", "4", "8", "16"],
            Self::Fma => &["", "true", "false"],
            Self::Unroll => &["", "full", "none"],
            Self::Optimize => &["", "size"],
            Self::Norm => &["", "backward", "none", "forward", "ortho", "<scale>", "<scale by n>"],
        }
    }
}

/// The one option among `n`, `sizes`, `shape` and `formula` that a kernel has.
#[derive(Clone, Debug)]
pub enum Length {
    N(usize),
    Sizes(Vec<usize>),
    Shape(Vec<usize>),
    /// One Cooley–Tukey step that splits the length into these two numbers.
    Formula(usize, usize),
}

impl Length {
    /// One of each kind that the compiler treats in its own way, and all of them short enough for a quick test.
    pub fn usual() -> Vec<Self> {
        let single = [1, 7, 16, 34, 45, 67, 120, 512].map(Self::N);
        let shapes = [vec![3, 1, 4], vec![19, 19], vec![32, 32]].map(Self::Shape);
        single.into_iter().chain(shapes).chain([Self::Sizes(vec![4, 24]), Self::Formula(4, 10)]).collect()
    }

    pub fn random(random: &mut Random) -> Self {
        match random.below(12) {
            4 if random.below(8) == 0 => Self::N(random_side(random) * random_side(random) * (1 + random.below(15))),
            0..=2 => Self::N(1 + random.below(140)),
            3..=4 => Self::N(random_side(random) * random_side(random)),
            5 => Self::N(1 << random.below(13)),
            6 => Self::N([2, 3, 5].iter().map(|prime: &usize| prime.pow(random.below(12 / prime) as u32)).product()),
            7..=8 => Self::Shape(vec![random_side(random), random_side(random)]),
            9 => Self::Shape((0..1 + random.below(4)).map(|_| 1 + random.below(8)).collect()),
            10 => Self::Sizes(vec![1 + random.below(32), 33 + random.below(100)]),
            _ => Self::Formula(random_side(random), random_side(random)),
        }
    }

    /// The dimensions of each transform that the macro call makes.
    pub fn transforms(&self) -> Vec<Vec<usize>> {
        match self {
            Self::N(n) => vec![vec![*n]],
            Self::Sizes(sizes) => sizes.iter().map(|&n| vec![n]).collect(),
            Self::Shape(dims) => vec![dims.clone()],
            Self::Formula(k, m) => vec![vec![k * m]],
        }
    }
}

fn random_side(random: &mut Random) -> usize {
    if random.below(5) == 0 { *random.pick(&[24, 29, 32, 36, 37, 47, 64, 67]) } else { 1 + random.below(20) }
}

/// The choices for one kernel. While a kernel is being drawn, some factors have no value yet.
#[derive(Clone, Copy)]
pub struct Choices<'a> {
    pub length: &'a Length,
    values: [Option<&'static str>; Factor::ALL.len()],
}

impl<'a> Choices<'a> {
    pub fn new(length: &'a Length) -> Self {
        Self { length, values: Default::default() }
    }

    pub fn get(&self, factor: Factor) -> Option<&'static str> {
        self.values[factor as usize]
    }

    pub fn value(&self, factor: Factor) -> &'static str {
        self.get(factor).expect("the factor has been drawn")
    }

    pub fn set(&mut self, factor: Factor, value: Option<&'static str>) {
        self.values[factor as usize] = value;
    }

    /// Whether the factor has been drawn, and has this value.
    pub fn is(&self, factor: Factor, value: &str) -> bool {
        self.get(factor) == Some(value)
    }

    /// Whether the factor has been drawn, and has another value than its default.
    pub fn has(&self, factor: Factor) -> bool {
        self.get(factor).is_some_and(|value| !value.is_empty())
    }

    pub fn is_fixed_point(&self) -> bool {
        self.is(Factor::Scalar, "q15") || self.is(Factor::Scalar, "q31")
    }
}
