//! The small matrices that formulas are made of. Each becomes straight-line code in the module `codelets`.

use super::parts::PartsTable;
use super::wave::Wave;
use std::fmt;

/// The longest DFT that becomes one codelet.
pub const MAX_RADIX: usize = 64;

/// The most dimensions of one codelet.
pub const MAX_RANK: usize = MAX_RADIX.ilog2() as usize;

/// What one iteration of a pass computes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Codelet {
    /// The DFT of this length. That of length 1 is a copy.
    Dft(usize),
    /// A DFT over several dimensions. The dimensions that are not used have the length 1.
    Grid([u8; MAX_RANK]),
    /// F(4) with its input twiddles, in Goedecker's 22 fused multiply-adds.
    Goedecker,
    /// The L-shaped butterfly of split radix.
    SplitButterfly { transposed: bool },
    /// The additions before the diagonal of a small DFT in Winograd's form.
    WinogradSpread(usize),
    /// The additions after that diagonal.
    WinogradCollect(usize),
    /// The step of Rader's algorithm that involves x₀. It takes x₀ and the sum of the other inputs. It gives y₀, and the
    /// bin 0 of the convolution, which adds x₀ to each of the other outputs.
    RaderOrigin { prime: usize },
    /// Has no input, and gives a zero.
    Zero,
    /// Exchanges two numbers.
    Swap,
    /// Gives bins k and m − k of a real transform of length 2m, from the same two bins of the complex transform of its
    /// sample pairs. If it is `doubled`, both results are twice as large, which saves a multiplication.
    Untangle { doubled: bool },
    /// Gives the same as `Untangle` in fewer operations, as weighted means of its two inputs.
    Blend,
    /// Gives the first and the last bin of that real transform, which are the sum and the difference of the two parts of
    /// the complex transform's bin 0.
    OuterBins { transposed: bool },
    /// The last step of a real transform of odd length, for every bin but the multiples of n/`radix`.
    OddReal { radix: usize, transposed: bool },
    /// The lower half of the DFT of `radix` real numbers.
    HalfSpectrum { radix: usize, transposed: bool },
    /// The lower half of the DFT of this many real parts, and then the same of the imaginary parts.
    TwoHalfSpectra(usize),
    /// Makes numbers from the parts of others, as the `table` says.
    Parts { table: PartsTable, transposed: bool },
    /// `Untangle` followed by the twiddles of a DCT-II of length n. The real parts of its four outputs are the results
    /// k, n − k, n/2 − k and n/2 + k.
    CosineUntangle { transposed: bool },
    /// A whole cosine or sine transform of the real parts, and another of the imaginary parts. With `rows`, the inputs are
    /// instead two rows of reals, one after the other, and each input holds two neighbouring samples.
    Wave { wave: Wave, len: usize, rows: bool },
}

/// When a weight is applied, relative to the codelet.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Side {
    Before,
    /// The codelet applies the weight itself, at a step of its own choice.
    Inside,
    After,
}

impl Side {
    /// The side that this one becomes in the transposed matrix.
    pub fn opposite(self) -> Self {
        match self {
            Self::Before => Self::After,
            Self::Inside => Self::Inside,
            Self::After => Self::Before,
        }
    }
}

impl Codelet {
    pub fn inputs(self) -> usize {
        match self {
            Self::Zero => 0,
            Self::OuterBins { transposed: false } => 1,
            Self::Swap | Self::Blend | Self::RaderOrigin { .. } | Self::Untangle { .. } => 2,
            Self::OuterBins { transposed: true } | Self::CosineUntangle { transposed: false } => 2,
            Self::Goedecker | Self::SplitButterfly { .. } | Self::CosineUntangle { transposed: true } => 4,
            Self::Dft(len) | Self::WinogradSpread(len) | Self::TwoHalfSpectra(len) | Self::Wave { len, .. } => len,
            Self::Grid(dims) => dims.iter().map(|&size| usize::from(size)).product(),
            Self::WinogradCollect(len) => winograd_products(len),
            Self::Parts { table, transposed: true } => table.len(),
            Self::Parts { table, transposed: false } => {
                table.iter().copied().flatten().flatten().map(|part| part.input + 1).max().unwrap_or(0)
            }
            Self::HalfSpectrum { radix, transposed: true } => radix / 2 + 1,
            Self::OddReal { radix, transposed: false } => radix + 1,
            Self::OddReal { radix, transposed: true } | Self::HalfSpectrum { radix, transposed: false } => radix,
        }
    }

    pub fn outputs(self) -> usize {
        match self {
            Self::Zero => 1,
            Self::TwoHalfSpectra(len) => 2 * (len / 2 + 1),
            _ => self.transposed().inputs(),
        }
    }

    /// The codelet that, when it runs with −i for i, is the adjoint of this one.
    ///
    /// The two halves of a Winograd module are an exception. They exchange places, and only their product is symmetric.
    pub fn transposed(self) -> Self {
        match self {
            // The weights, which Goedecker's butterfly applies itself, stay outside the transposed codelet.
            Self::Goedecker => Self::Dft(4),
            Self::WinogradSpread(size) => Self::WinogradCollect(size),
            Self::WinogradCollect(size) => Self::WinogradSpread(size),
            Self::SplitButterfly { transposed } => Self::SplitButterfly { transposed: !transposed },
            Self::OuterBins { transposed } => Self::OuterBins { transposed: !transposed },
            Self::HalfSpectrum { radix, transposed } => Self::HalfSpectrum { radix, transposed: !transposed },
            Self::OddReal { radix, transposed } => Self::OddReal { radix, transposed: !transposed },
            Self::Parts { table, transposed } => Self::Parts { table, transposed: !transposed },
            Self::CosineUntangle { transposed } => Self::CosineUntangle { transposed: !transposed },
            Self::Wave { wave, len, rows } => Self::Wave { wave: wave.transposed(), len, rows },
            Self::Dft(_) | Self::Grid(_) | Self::Swap | Self::Untangle { .. } | Self::Blend => self,
            // No formula that is transposed has these.
            Self::RaderOrigin { .. } | Self::Zero | Self::TwoHalfSpectra(_) => self,
        }
    }

    /// How many bins of the whole spectrum each output stands for.
    ///
    /// A real transform keeps only one of the bins k and n − k, so its inverse counts such a bin twice.
    pub fn bins_for_each_output(self) -> f64 {
        if matches!(self, Self::Blend | Self::Untangle { doubled: false }) { 2.0 } else { 1.0 }
    }
}

/// The length of the diagonal in Winograd's form of the DFT of length `len`.
fn winograd_products(len: usize) -> usize {
    match len {
        5 => 6,
        7 => 9,
        9 => 11,
        16 => 18,
        _ => len,
    }
}

impl fmt::Display for Codelet {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Dft(_) | Self::Goedecker => write!(out, "F({})", self.inputs()),
            Self::Grid(dims) => {
                let dfts: Vec<String> =
                    dims.iter().filter(|&&size| size > 1).map(|size| format!("F({size})")).collect();
                if let [only] = &dfts[..] { write!(out, "{only}") } else { write!(out, "kron({})", dfts.join(", ")) }
            }
            Self::SplitButterfly { transposed: false } => write!(out, "split_butterfly"),
            Self::SplitButterfly { transposed: true } => write!(out, "transpose(split_butterfly)"),
            Self::WinogradSpread(size) => write!(out, "winograd_in({size})"),
            Self::WinogradCollect(size) => write!(out, "winograd_out({size})"),
            Self::RaderOrigin { prime } => write!(out, "rader_origin({prime})"),
            Self::Swap => write!(out, "swap"),
            Self::Zero => write!(out, "zeros"),
            Self::Untangle { .. } | Self::Blend | Self::CosineUntangle { .. } => write!(out, "untangle"),
            Self::OuterBins { .. } => write!(out, "outer_bins"),
            Self::Parts { .. } => write!(out, "parts"),
            Self::Wave { wave, len, .. } => write!(out, "{}({len})", wave.name()),
            Self::OddReal { radix, .. } | Self::HalfSpectrum { radix, .. } | Self::TwoHalfSpectra(radix) => {
                write!(out, "real({radix})")
            }
        }
    }
}
