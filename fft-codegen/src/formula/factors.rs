//! The factors that a formula is made of, and the functions that build and combine them.

use super::bridge::Bridge;
use super::codelet::Codelet;
use crate::math::C64;
use std::ops::Mul;
use std::rc::Rc;

#[derive(Clone, Debug, PartialEq)]
pub enum Formula {
    Identity(usize),
    /// A small matrix that one codelet applies.
    Codelet(Codelet),
    /// The stride permutation L, which reads its input at `stride`. For example, L(6, 2) gives x₀ x₂ x₄ x₁ x₃ x₅.
    Stride {
        size: usize,
        stride: usize,
    },
    /// The permutation R, which reverses the digits of the index in base `radix`.
    Reversal {
        size: usize,
        radix: usize,
    },
    /// The diagonal T of twiddle factors. It takes the data as a row-major matrix, and scales row j and column k by
    /// ω^(jk). In a step of Cooley and Tukey's algorithm, the `order` of ω is the size.
    Twiddle {
        size: usize,
        columns: usize,
        order: usize,
    },
    /// The twiddle factors of split radix, which scale element k of the four quarters by 1, 1, ω^k and ω^(3k).
    SplitTwiddle(usize),
    /// Scales element j by ω^(j·`bin`), which rotates the spectrum.
    Modulation {
        size: usize,
        bin: usize,
    },
    Diagonal(Rc<[C64]>),
    Kron(Vec<Formula>),
    /// A product, whose factors are applied from right to left.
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
    /// The step between a row of a real or cosine transform and the DFT inside. It stands only at an end of a formula.
    Bridge(Rc<Bridge>),
    /// The formula with −i for i. For a DFT, that is the unscaled inverse.
    Conjugate(Box<Formula>),
    /// A whole convolution. It is never a part of a longer formula.
    Convolution(Rc<Convolution>),
}

/// The product conj(`transform`ᵀ)·R·`transform`, where R is a diagonal of the caller's response times `scale`.
#[derive(Clone, Debug, PartialEq)]
pub struct Convolution {
    pub transform: Formula,
    /// Whether R has the conjugate of the response.
    pub correlates: bool,
    pub scale: f64,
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
    Formula::Codelet(Codelet::Dft(size))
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

/// For each radix in turn, the product of the radices before it, and then the radix itself.
pub fn running(radices: &[usize]) -> impl DoubleEndedIterator<Item = (usize, usize)> + '_ {
    (0..radices.len()).map(|pass| (radices[..pass].iter().product(), radices[pass]))
}

/// The tensor product of `factors`, with neighbouring identities merged.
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
pub fn in_sequence(passes: impl IntoIterator<Item = Formula>) -> Formula {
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

    /// The length of the input. Only a bridge and the halves of a Winograd module have an output of another length.
    pub fn size(&self) -> usize {
        match self {
            Self::Identity(size) | Self::SplitTwiddle(size) => *size,
            Self::Stride { size, .. } | Self::Reversal { size, .. } => *size,
            Self::Twiddle { size, .. } | Self::Blocks { size, .. } | Self::Modulation { size, .. } => *size,
            Self::Codelet(codelet) => codelet.inputs(),
            Self::Diagonal(values) => values.len(),
            Self::Kron(factors) => factors.iter().map(Self::size).product(),
            Self::Product(factors) => factors.last().map_or(1, Self::size),
            Self::Blockwise { body, .. } | Self::Conjugate(body) => body.size(),
            Self::Bridge(bridge) => bridge.input_len,
            Self::Convolution(convolution) => convolution.transform.size(),
            Self::Nested(nested) => nested.size(),
        }
    }

    /// The number of factors that compute, as opposed to those that are folded into them.
    pub fn passes(&self) -> usize {
        match self {
            Self::Codelet(_) | Self::Nested(_) | Self::Blocks { .. } | Self::Bridge(_) => 1,
            Self::Kron(factors) | Self::Product(factors) => factors.iter().map(Self::passes).sum(),
            Self::Blockwise { body, .. } | Self::Conjugate(body) => body.passes(),
            Self::Convolution(convolution) => 2 * convolution.transform.passes().max(1) - 1,
            Self::Identity(_) | Self::Stride { .. } | Self::Reversal { .. } => 0,
            Self::Twiddle { .. } | Self::SplitTwiddle(_) | Self::Modulation { .. } | Self::Diagonal(_) => 0,
        }
    }

    pub fn transposed(&self) -> Self {
        match self {
            Self::Codelet(codelet) => Self::Codelet(codelet.transposed()),
            &Self::Stride { size, stride } => l(size, size / stride),
            Self::Kron(factors) => kron(factors.iter().map(Self::transposed)),
            Self::Product(factors) => in_sequence(factors.iter().map(Self::transposed)),
            Self::Blocks { size, chosen, body } => {
                Self::Blocks { size: *size, chosen: chosen.clone(), body: Box::new(body.transposed()) }
            }
            Self::Blockwise { blocks, body } => Self::Blockwise { blocks: *blocks, body: Box::new(body.transposed()) },
            Self::Bridge(bridge) => bridge.transposed().into(),
            Self::Conjugate(body) => body.transposed().conjugated(),
            Self::Identity(_) | Self::Reversal { .. } | Self::Nested(_) => self.clone(),
            Self::Twiddle { .. } | Self::SplitTwiddle(_) | Self::Modulation { .. } | Self::Diagonal(_) => self.clone(),
            Self::Convolution(_) => unreachable!("a convolution is a whole formula, and nothing transposes it"),
        }
    }

    pub fn conjugated(self) -> Self {
        Self::Conjugate(Box::new(self))
    }

    /// Replaces each `F(n)` with `expand(n)`.
    pub fn with_dfts(&self, expand: &impl Fn(usize) -> Self) -> Self {
        match self {
            &Self::Codelet(Codelet::Dft(size)) => expand(size),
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

impl From<Bridge> for Formula {
    fn from(bridge: Bridge) -> Self {
        Self::Bridge(Rc::new(bridge))
    }
}

impl From<Convolution> for Formula {
    fn from(convolution: Convolution) -> Self {
        Self::Convolution(Rc::new(convolution))
    }
}
