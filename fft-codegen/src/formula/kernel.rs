//! The small matrices that formulas are made of. A *codelet* is the straight-line code of one.

use super::wave::{Parts, Wave};
use std::fmt;

/// The longest DFT that becomes one codelet.
pub const MAX_RADIX: usize = 64;

/// The most dimensions of one codelet.
pub const MAX_RANK: usize = MAX_RADIX.ilog2() as usize;

/// What one iteration of a pass computes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kernel {
    /// Of length 1, a copy.
    Dft(usize),
    /// A multi-dimensional DFT. Unused dimensions are 1.
    Grid([u8; MAX_RANK]),
    /// F(4) with its input twiddles, in Goedecker's 22 fused multiply-adds.
    Goedecker,
    /// The L-shaped butterfly of split radix.
    SplitButterfly {
        transposed: bool,
    },
    /// The additions before the diagonal of a small DFT in Winograd's form, and those after it.
    WinogradSpread(usize),
    WinogradCollect(usize),
    /// Takes x₀ and the sum of the other inputs. Gives y₀, and the bin 0 that adds x₀ to each of the other outputs.
    RaderOrigin {
        prime: usize,
    },
    /// Writes a zero.
    Zero,
    /// Exchanges two numbers.
    Swap,
    /// Separates the spectra of the even and the odd samples, which one complex transform has mixed, and combines them
    /// into two bins of the real transform.
    Untangle {
        inverse: bool,
    },
    /// `Untangle` forward, in fewer operations: each bin is a weighted mean of the two inputs.
    Blend,
    /// The last pass of a real transform of odd length, for every bin but 0.
    OddReal {
        radix: usize,
        inverse: bool,
    },
    /// The lower half of the DFT of `radix` real numbers.
    HalfSpectrum {
        radix: usize,
        inverse: bool,
    },
    /// Makes numbers from the parts of others.
    Parts(Parts),
    /// `Untangle` with the twiddles of a DCT-II. The real parts of its outputs are the results k, n − k, n/2 − k and n/2 + k.
    CosineUntangle {
        transposed: bool,
    },
    /// A cosine or sine transform of the real parts, and another of the imaginary parts. Or, for `rows`, one of each of two
    /// rows, whose neighbouring samples make the points.
    Wave {
        wave: Wave,
        len: usize,
        rows: bool,
    },
}

impl Kernel {
    pub fn inputs(self) -> usize {
        match self {
            Self::Zero => 0,
            Self::Parts(parts) => {
                parts.iter().copied().flatten().flatten().map(|part| part.input + 1).max().unwrap_or(0)
            }
            Self::CosineUntangle { transposed } => 2 + 2 * usize::from(transposed),
            Self::Wave { len, .. } => len,
            Self::Grid(dims) => dims.iter().map(|&size| usize::from(size)).product(),
            Self::Swap | Self::Blend | Self::RaderOrigin { .. } | Self::Untangle { .. } => 2,
            Self::Goedecker | Self::SplitButterfly { .. } => 4,
            Self::WinogradCollect(size) => match size {
                5 => 6,
                7 => 9,
                9 => 11,
                16 => 18,
                _ => size,
            },
            Self::HalfSpectrum { radix, inverse: true } => radix / 2 + 1,
            Self::OddReal { radix, inverse: false } => radix + 1,
            Self::Dft(size) | Self::WinogradSpread(size) => size,
            Self::OddReal { radix, .. } | Self::HalfSpectrum { radix, .. } => radix,
        }
    }

    pub fn outputs(self) -> usize {
        match self {
            Self::Zero => 1,
            Self::Parts(parts) => parts.len(),
            _ => self.transposed().inputs(),
        }
    }

    /// The kernel with the transposed shape; for those that can be scrambled, with the transposed matrix.
    pub fn transposed(self) -> Self {
        match self {
            Self::Goedecker => Self::Dft(4),
            Self::SplitButterfly { transposed } => Self::SplitButterfly { transposed: !transposed },
            Self::WinogradSpread(size) => Self::WinogradCollect(size),
            Self::WinogradCollect(size) => Self::WinogradSpread(size),
            Self::HalfSpectrum { radix, inverse } => Self::HalfSpectrum { radix, inverse: !inverse },
            Self::OddReal { radix, inverse } => Self::OddReal { radix, inverse: !inverse },
            Self::CosineUntangle { transposed } => Self::CosineUntangle { transposed: !transposed },
            symmetric => symmetric,
        }
    }
}

impl fmt::Display for Kernel {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Dft(_) | Self::Goedecker => write!(out, "F({})", self.inputs()),
            Self::Grid(dims) => {
                let dfts = dims.iter().filter(|&&size| size > 1).map(|&size| super::f(size.into()));
                write!(out, "{}", super::kron(dfts))
            }
            Self::SplitButterfly { transposed: false } => write!(out, "split_butterfly"),
            Self::SplitButterfly { transposed: true } => write!(out, "transpose(split_butterfly)"),
            Self::WinogradSpread(size) => write!(out, "winograd_in({size})"),
            Self::WinogradCollect(size) => write!(out, "winograd_out({size})"),
            Self::RaderOrigin { prime } => write!(out, "rader_origin({prime})"),
            Self::Swap => write!(out, "swap"),
            Self::Zero => write!(out, "zeros"),
            Self::Untangle { .. } | Self::Blend | Self::CosineUntangle { .. } => write!(out, "untangle"),
            Self::Parts(_) => write!(out, "parts"),
            Self::Wave { wave, len, .. } => write!(out, "{}({len})", wave.name()),
            Self::OddReal { radix, .. } | Self::HalfSpectrum { radix, .. } => write!(out, "real({radix})"),
        }
    }
}
