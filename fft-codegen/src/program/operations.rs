//! The operations of straight-line code, on vectors of complex numbers. A *lane* of a vector holds one number.

use super::Narrowing;

/// The position of a node in its graph or block.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Id(pub usize);

/// How complex numbers lie in memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Format {
    Interleaved,
    /// The real parts of a planar vector and then its imaginary parts, in the place of the interleaved vector.
    Blocked,
    /// The imaginary parts are at the same offsets from the next cursor.
    Split,
    /// The imaginary parts are loaded as zeros, and not stored.
    Real,
    /// Lanes that are `lane` elements apart, each with its second scalar `part` after its first. Only the scalars whose bits
    /// are set in `mask` move, and the others are loaded as zeros.
    Spaced {
        lane: isize,
        part: isize,
        mask: u32,
    },
}

impl Format {
    /// The scalars from one number to the next.
    pub fn unit(self) -> isize {
        match self {
            Self::Interleaved | Self::Blocked => 2,
            Self::Split | Self::Real => 1,
            Self::Spaced { lane, .. } => lane,
        }
    }
}

/// `offset` scalars from a cursor, plus the table entry `via`. A cursor is a pointer that the loops advance.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Address {
    pub cursor: usize,
    pub offset: isize,
    pub via: Option<Id>,
    pub format: Format,
}

/// What a real factor is made from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Spread {
    /// One scalar, for all lanes.
    Broadcast,
    /// The real parts of a vector.
    Re,
    /// The imaginary parts of a vector.
    Im,
    /// One scalar for each lane of a planar vector.
    Planar,
    /// A vector as it is: a real factor with each scalar twice, or a fixed-point twiddle.
    Whole,
}

/// A `turn` multiplies by i that many times, from 0 to 3. A `factor` is real.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    /// Fills the first `count` lanes.
    Load {
        at: Address,
        count: usize,
    },
    Store {
        at: Address,
        count: usize,
        value: Id,
    },
    /// An integer from a table of offsets.
    Entry {
        cursor: usize,
        offset: isize,
    },
    Factor {
        cursor: usize,
        offset: isize,
        spread: Spread,
    },
    /// A real factor, as the bits of an f64 for each lane or of one for all.
    Literal(Vec<u64>),
    Zero,
    /// a + iᵗᵘʳⁿ·b
    Add {
        a: Id,
        b: Id,
        turn: u8,
    },
    /// a + iᵗᵘʳⁿ·b·factor, rounded once.
    AddMul {
        a: Id,
        b: Id,
        factor: Id,
        turn: u8,
    },
    Mul {
        a: Id,
        factor: Id,
    },
    /// a·(re + i·im), or a·(re − i·im) if it goes `back`, with one multiplication and one fused one.
    Rotate {
        a: Id,
        re: Id,
        im: Id,
        back: bool,
    },
    /// The real or the imaginary parts of `a`, as a factor.
    Part {
        a: Id,
        imaginary: bool,
    },
    /// Each scalar of `a` times that of `weights`.
    Window {
        a: Id,
        weights: Id,
    },
    /// The squared magnitudes of `a` and then those of `b`, as the scalars of one vector.
    Powers(Id, Id),
    /// The square root of each scalar.
    Root(Id),
    /// A fixed-point number times `gain`, in twice the bits, plus the half that rounds the shift of `bias`.
    Widen {
        a: Id,
        gain: i64,
        bias: Option<Narrowing>,
    },
    /// A fixed-point number times a twiddle, in twice the bits.
    WidenRotate {
        a: Id,
        weight: Id,
    },
    /// Back to the bits that are stored. It is `biased` if the half that rounds it has been added.
    Narrow {
        a: Id,
        narrowing: Narrowing,
        biased: bool,
    },
    /// Applies the `norm` of the direction that runs.
    Normalize(Id),
    Turn {
        a: Id,
        turn: u8,
    },
    Conj(Id),
    RealPart(Id),
    /// A part of `a` as the real part, and one of `b` as the imaginary part. Each is the real one unless it is `imaginary`.
    Pick {
        a: Id,
        b: Id,
        imaginary: [bool; 2],
    },
    /// The lanes in reverse order.
    Reverse(Id),
    /// The lanes of one register from the second on, and then the first lane of another.
    Slide(Id, Id),
    /// Interleaves the even blocks of `span` lanes of `a` and `b`, or the odd ones if `high`.
    Exchange {
        a: Id,
        b: Id,
        span: usize,
        high: bool,
    },
    /// The even quarters of `a` and then those of `b`, or the odd ones if `high`, as cards are dealt to two players.
    Deal {
        a: Id,
        b: Id,
        high: bool,
    },
    Join(Id, Id),
    Half {
        a: Id,
        high: bool,
    },
}

impl Op {
    pub fn operands_mut(&mut self) -> Vec<&mut Id> {
        match self {
            Self::Entry { .. } | Self::Factor { .. } | Self::Literal(_) | Self::Zero => vec![],
            Self::Load { at, .. } => at.via.iter_mut().collect(),
            Self::Store { at, value, .. } => [value].into_iter().chain(&mut at.via).collect(),
            Self::Normalize(a) | Self::Conj(a) | Self::RealPart(a) | Self::Reverse(a) => vec![a],
            Self::Part { a, .. } | Self::Root(a) => vec![a],
            Self::Window { a, weights: b } | Self::Powers(a, b) => vec![a, b],
            Self::Widen { a, .. } | Self::Narrow { a, .. } | Self::Turn { a, .. } | Self::Half { a, .. } => vec![a],
            Self::Add { a, b, .. } | Self::Exchange { a, b, .. } | Self::Deal { a, b, .. } => vec![a, b],
            Self::Join(a, b) | Self::Slide(a, b) | Self::Pick { a, b, .. } => vec![a, b],
            Self::Mul { a, factor } | Self::WidenRotate { a, weight: factor } => vec![a, factor],
            Self::AddMul { a, b, factor, .. } => vec![a, b, factor],
            Self::Rotate { a, re, im, .. } => vec![a, re, im],
        }
    }

    pub fn operands(&self) -> Vec<Id> {
        self.clone().operands_mut().into_iter().map(|id| *id).collect()
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Node {
    pub op: Op,
    /// The lanes of the result, or of the value stored.
    pub width: usize,
}

/// Nodes in the order that they run. An operand is the position of an earlier one.
pub type Block = Vec<Node>;
