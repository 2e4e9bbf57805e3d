//! Matrices as products of structured factors, in the notation of Franchetti and Püschel.
//!
//! The shape of a formula is its dataflow. `kron(I, A * B)` runs both factors on one block before the next, while
//! `kron(I, A) * kron(I, B)` sweeps the array twice. Parentheses say which small DFT a permutation or diagonal is folded
//! into. `F(1)` makes a pass of a permutation that would otherwise be folded.

mod display;
pub mod evaluate;
#[cfg(test)]
mod identities;
mod kernel;
pub mod verify;
pub mod wave;

pub use kernel::{Kernel, MAX_RADIX, MAX_RANK};

use crate::math::C64;
use std::ops::Mul;
use std::rc::Rc;

#[derive(Clone, Debug, PartialEq)]
pub enum Formula {
    Identity(usize),
    /// A small matrix that one codelet applies.
    Kernel(Kernel),
    /// L: reads its input at `stride`.
    Stride {
        size: usize,
        stride: usize,
    },
    /// R: reverses the digits of the index.
    Reversal {
        size: usize,
        radix: usize,
    },
    /// T: scales row j and column k of a row-major matrix by ω^(jk). In equation 8, ω's `order` is the size.
    Twiddle {
        size: usize,
        columns: usize,
        order: usize,
    },
    /// Scales the four quarters by 1, 1, ω^k and ω^(3k).
    SplitTwiddle(usize),
    /// Scales element j by ω^(j·`bin`), which rotates the spectrum.
    Modulation {
        size: usize,
        bin: usize,
    },
    Diagonal(Rc<[C64]>),
    Kron(Vec<Formula>),
    /// Applied from right to left.
    Product(Vec<Formula>),
    /// A direct sum: `body` on the `chosen` blocks of its size, and the identity on the others.
    Blocks {
        size: usize,
        chosen: Rc<[usize]>,
        body: Box<Formula>,
    },
    /// `body`, run on one of `blocks` equal blocks at a time. None of its factors moves data between them.
    Blockwise {
        blocks: usize,
        body: Box<Formula>,
    },
    /// A DFT that runs through a buffer of its own.
    Nested(Rc<Nested>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Nested {
    /// `body` is the multi-dimensional DFT over these coprime factors, between the index maps of Good and Thomas.
    Coprime { factors: Vec<usize>, body: Formula },
    /// `inner` is the DFT of one less than the prime.
    Rader { inner: Formula },
    /// `inner` is a DFT of at least 2·size − 1.
    Bluestein { size: usize, inner: Formula },
}

impl Nested {
    pub fn size(&self) -> usize {
        match self {
            Self::Coprime { body, .. } => body.size(),
            Self::Rader { inner } => inner.size() + 1,
            Self::Bluestein { size, .. } => *size,
        }
    }
}

pub fn f(size: usize) -> Formula {
    Formula::Kernel(Kernel::Dft(size))
}

pub fn i(size: usize) -> Formula {
    Formula::Identity(size)
}

pub fn l(size: usize, stride: usize) -> Formula {
    if stride == 1 || stride == size { i(size) } else { Formula::Stride { size, stride } }
}

pub fn t(size: usize, columns: usize) -> Formula {
    t_of_order(size, columns, size)
}

pub fn t_of_order(size: usize, columns: usize, order: usize) -> Formula {
    if columns == 1 || columns == size { i(size) } else { Formula::Twiddle { size, columns, order } }
}

pub fn r(size: usize, radix: usize) -> Formula {
    if size <= radix { i(size) } else { Formula::Reversal { size, radix } }
}

/// The digit reversal that passes of these radices, in order, want of their input.
pub fn digit_reversal(radices: &[usize]) -> Formula {
    let n = radices.iter().product();
    if radices.iter().all(|&radix| radix == radices[0]) {
        return r(n, radices.first().copied().unwrap_or(1));
    }
    product(running(radices).map(|(done, radix)| kron([i(n / (done * radix)), l(done * radix, radix)])))
}

/// Each radix, with the product of those before it.
pub fn running(radices: &[usize]) -> impl DoubleEndedIterator<Item = (usize, usize)> + '_ {
    (0..radices.len()).map(|pass| (radices[..pass].iter().product(), radices[pass]))
}

pub fn kron(factors: impl IntoIterator<Item = Formula>) -> Formula {
    let mut merged: Vec<Formula> = Vec::new();
    let flattened = factors.into_iter().flat_map(|factor| match factor {
        Formula::Kron(inner) => inner,
        other => vec![other],
    });
    for factor in flattened {
        match (merged.last_mut(), factor) {
            (_, Formula::Identity(1)) => {}
            (Some(Formula::Identity(size)), Formula::Identity(more)) => *size *= more,
            (_, factor) => merged.push(factor),
        }
    }
    if merged.len() > 1 { Formula::Kron(merged) } else { merged.pop().unwrap_or(i(1)) }
}

/// The product of `factors` as they are written. A factor that is a product keeps its parentheses.
pub fn product(factors: impl IntoIterator<Item = Formula>) -> Formula {
    let (identities, mut rest): (Vec<_>, Vec<_>) = factors.into_iter().partition(|f| matches!(f, Formula::Identity(_)));
    if rest.len() > 1 { Formula::Product(rest) } else { rest.pop().or(identities.into_iter().next()).unwrap_or(i(1)) }
}

/// The product of `passes` in the order that they run.
pub fn in_turn(passes: impl IntoIterator<Item = Formula>) -> Formula {
    product(passes.into_iter().collect::<Vec<_>>().into_iter().rev())
}

impl Mul for Formula {
    type Output = Self;

    /// A chain `a * b * c` is one product.
    fn mul(self, right: Self) -> Self {
        product(self.into_factors().into_iter().chain([right]))
    }
}

impl Formula {
    pub fn into_factors(self) -> Vec<Self> {
        match self {
            Self::Product(factors) => factors,
            other => vec![other],
        }
    }

    /// The length of the input. Only the halves of a Winograd module have an output of another length.
    pub fn size(&self) -> usize {
        match self {
            Self::Identity(size) | Self::SplitTwiddle(size) => *size,
            Self::Stride { size, .. } | Self::Reversal { size, .. } => *size,
            Self::Twiddle { size, .. } | Self::Blocks { size, .. } | Self::Modulation { size, .. } => *size,
            Self::Kernel(kernel) => kernel.inputs(),
            Self::Diagonal(values) => values.len(),
            Self::Kron(factors) => factors.iter().map(Self::size).product(),
            Self::Product(factors) => factors.last().map_or(1, Self::size),
            Self::Blockwise { body, .. } => body.size(),
            Self::Nested(nested) => nested.size(),
        }
    }

    /// The number of factors that compute, as opposed to those that are folded into them.
    pub fn passes(&self) -> usize {
        match self {
            Self::Kernel(_) | Self::Nested(_) | Self::Blocks { .. } => 1,
            Self::Kron(factors) | Self::Product(factors) => factors.iter().map(Self::passes).sum(),
            Self::Blockwise { body, .. } => body.passes(),
            _ => 0,
        }
    }

    pub fn transposed(&self) -> Self {
        match self {
            Self::Kernel(kernel) => Self::Kernel(kernel.transposed()),
            &Self::Stride { size, stride } => l(size, size / stride),
            Self::Kron(factors) => kron(factors.iter().map(Self::transposed)),
            Self::Product(factors) => in_turn(factors.iter().map(Self::transposed)),
            Self::Blocks { size, chosen, body } => {
                Self::Blocks { size: *size, chosen: chosen.clone(), body: Box::new(body.transposed()) }
            }
            Self::Blockwise { blocks, body } => Self::Blockwise { blocks: *blocks, body: Box::new(body.transposed()) },
            symmetric => symmetric.clone(),
        }
    }

    /// Replaces each `F(n)` with `expand(n)`.
    pub fn with_dfts(&self, expand: &impl Fn(usize) -> Self) -> Self {
        match self {
            &Self::Kernel(Kernel::Dft(size)) => expand(size),
            Self::Kron(factors) => kron(factors.iter().map(|factor| factor.with_dfts(expand))),
            Self::Product(factors) => product(factors.iter().map(|factor| factor.with_dfts(expand))),
            Self::Blockwise { blocks, body } => {
                Self::Blockwise { blocks: *blocks, body: Box::new(body.with_dfts(expand)) }
            }
            other => other.clone(),
        }
    }
}

impl From<Nested> for Formula {
    fn from(nested: Nested) -> Self {
        Self::Nested(Rc::new(nested))
    }
}
