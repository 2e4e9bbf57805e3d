//! The instruction sets, with one row of parameters for each.

use super::fitted;
use super::prices::{self, Prices};

/// One instruction set.
#[derive(Clone, Debug, PartialEq)]
pub struct Backend {
    pub name: &'static str,
    /// The runtime's module that holds the register types.
    pub module: &'static str,
    /// The features that the generated code names in `#[target_feature]`.
    pub features: &'static str,
    /// The least value of the module's `level()` at which the code may run; 0 if it always may.
    pub level: u8,
    /// The width of a vector register, or 0 for scalar code.
    pub bits: usize,
    pub registers: usize,
    /// The share of the registers that the data of fused passes may fill. Beyond it, the spills cost more than it saves to
    /// keep the data out of memory.
    pub resident_share: f64,
    pub fma: bool,
    /// Whether the widest registers have masked loads and stores.
    pub masks: bool,
    /// Whether every instruction takes its time, with no cache and nothing running beside it.
    pub in_order: bool,
    /// The size of the longest table of twiddles that holds each real and imaginary part twice. It is lower for wider
    /// vectors, because they have to wait for the cache sooner.
    pub doubled_table_bytes: usize,
    /// When a kernel on interleaved data gets planar vectors.
    pub planar_use: PlanarUse,
    /// Whether a twiddle is cheaper as a part of the butterfly after it. That takes an FMA which can subtract its addend.
    pub fuses_twiddles: bool,
    /// The size of the second-level cache that the compiler assumes.
    pub second_level_bytes: usize,
    /// Whether the second-level cache, not the arithmetic, limits a pass. It then pays to work on blocks that fit the first
    /// level, and to prefetch what lies beyond the second.
    pub waits_for_second_level: bool,
    pub prices: &'static Prices,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PlanarUse {
    Never,
    /// Planar vectors are tried on transforms of at least this many bytes, and are taken if they are cheaper. On fewer, their
    /// conversions cannot pay, and trying would only slow the build.
    IfCheaper {
        from_bytes: usize,
    },
    /// No real back end has this value. The tests and the fit of the prices set it, to see code that might not be chosen.
    Always,
}

impl PlanarUse {
    /// Whether planar vectors are worth trying on a transform of this many `bytes`.
    pub fn allows(self, bytes: usize) -> bool {
        match self {
            Self::Never => false,
            Self::IfCheaper { from_bytes } => bytes >= from_bytes,
            Self::Always => true,
        }
    }
}

pub(super) const SCALAR: Backend = Backend {
    name: "scalar",
    module: "",
    features: "",
    level: 0,
    bits: 0,
    registers: 16,
    resident_share: 0.75,
    fma: false,
    masks: false,
    in_order: false,
    doubled_table_bytes: 64 << 10,
    planar_use: PlanarUse::Never,
    fuses_twiddles: false,
    second_level_bytes: 1 << 20,
    waits_for_second_level: false,
    prices: &fitted::BITS_128,
};

/// A microcontroller, with the 32 registers of Arm's FPU.
pub(super) const FIRMWARE: Backend = Backend { registers: 32, in_order: true, prices: &prices::IN_ORDER, ..SCALAR };

const SSE2: Backend = Backend { name: "sse2", module: "x86", features: "sse2", bits: 128, ..SCALAR };

/// The back ends of x86, best first.
pub const X86: &[Backend] = &[
    Backend {
        name: "avx512",
        features: "avx512f,avx512dq,avx512vl,fma",
        level: 4,
        bits: 512,
        registers: 32,
        fma: true,
        masks: true,
        doubled_table_bytes: 16 << 10,
        prices: &fitted::AVX512,
        ..SSE2
    },
    Backend {
        name: "avx2",
        features: "avx2,fma",
        level: 3,
        bits: 256,
        resident_share: 1.0,
        fma: true,
        planar_use: PlanarUse::IfCheaper { from_bytes: 2048 },
        fuses_twiddles: true,
        second_level_bytes: 512 << 10,
        waits_for_second_level: true,
        prices: &fitted::AVX2,
        ..SSE2
    },
    Backend { name: "fma128", features: "fma", level: 2, fma: true, ..SSE2 },
    SSE2,
    Backend { module: "x86", features: "fma", level: 2, fma: true, ..SCALAR },
    SCALAR,
];

const NEON: Backend = Backend {
    name: "neon",
    module: "neon",
    features: "neon",
    bits: 128,
    registers: 32,
    fma: true,
    planar_use: PlanarUse::IfCheaper { from_bytes: 0 },
    prices: &fitted::NEON,
    ..SCALAR
};

/// A family of CPUs that one build of the user's crate can run on.
pub(super) struct Architecture {
    /// The flag that the wrapper macros pass when they are compiled for this architecture.
    pub flag: &'static str,
    /// The back ends, best first.
    pub backends: &'static [Backend],
}

/// A target has the first of these architectures whose flag is passed.
pub(super) const ARCHITECTURES: &[Architecture] = &[
    Architecture { flag: "x86", backends: X86 },
    Architecture { flag: "neon", backends: &[NEON, Backend { name: "scalar", bits: 0, ..NEON }] },
    Architecture {
        flag: "simd128",
        backends: &[Backend { name: "simd128", module: "wasm", bits: 128, ..SCALAR }, SCALAR],
    },
    // Without vectors, a small system has either a small core or floats in software. Both take the fewest instructions best.
    Architecture { flag: "small_stack", backends: &[FIRMWARE] },
];
