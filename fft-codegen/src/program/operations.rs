//! The operations of straight-line code, on vectors of complex numbers. A *lane* of a vector holds one number.

use super::scaling::Narrowing;

/// The position of a node in its graph or block.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Id(pub usize);

/// How complex numbers lie in memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Format {
    /// Each real part is followed by its imaginary part.
    Interleaved,
    /// The real parts of a planar vector are followed by its imaginary parts, in the memory that the interleaved vector
    /// would take.
    Blocked,
    /// The real parts are at the cursor, and the imaginary parts are at the same offsets from the next cursor.
    Split,
    /// Memory holds only real parts. The imaginary parts are loaded as zeros, and are not stored.
    Real,
    /// The lanes are `lane` elements apart, and the second scalar of each lies `part` elements after its first. Only
    /// the scalars whose bits are set in `mask` move, and the others are loaded as zeros.
    Spaced { lane: isize, part: isize, mask: u32 },
}

impl Format {
    /// The distance in scalars from one complex number to the next.
    pub fn unit(self) -> isize {
        match self {
            Self::Interleaved | Self::Blocked => 2,
            Self::Split | Self::Real => 1,
            Self::Spaced { lane, .. } => lane,
        }
    }
}

/// The place of a load or store: `offset` scalars from a cursor, which is a pointer that the routine's loops advance.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Address {
    pub cursor: usize,
    pub offset: isize,
    /// An `Op::Entry` or `Op::Multiple` whose value is added to the offset, for addresses that are known only at run time.
    pub via: Option<Id>,
    pub format: Format,
}

/// An integer argument of an open routine. The runtime's `Arguments` has a field for each, and says what it means.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Size {
    Rows,
    Columns,
    Stride,
    Pitch,
    Last,
    Terms,
    Groups,
}

/// How `Op::Factor` fills a vector from a table of weights.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Spread {
    /// One scalar is copied to all lanes.
    Broadcast,
    /// A vector of complex numbers is read, and each real part fills its lane.
    Re,
    /// A vector of complex numbers is read, and each imaginary part fills its lane.
    Im,
    /// One scalar is read for each lane of a planar vector.
    Planar,
    /// A vector is read as it is. It is a real factor whose table holds each scalar twice, or a fixed-point twiddle.
    Whole,
}

/// One operation on vectors. An `Id` in it is an operand.
///
/// A field named `power` is a power of i, from 0 to 3. An inverse transform runs the same operations with −i for i. A
/// field named `factor` is a *real factor*: a vector with one real number for each lane, which multiplies both parts of
/// that lane.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    /// Loads the first `count` lanes of a vector from memory.
    Load { at: Address, count: usize },
    /// Stores the first `count` lanes of `value`. It has no result.
    Store { at: Address, count: usize, value: Id },
    /// Asks the CPU to fetch the cache line at an address, which may lie outside every array. It has no result.
    Prefetch { cursor: usize, offset: isize },
    /// Reads an integer from a table of offsets, for use as the `via` of an address.
    Entry { cursor: usize, offset: isize },
    /// Multiplies a size of an open routine by a constant, for use as the `via` of an address.
    Multiple { size: Size, times: isize },
    /// Gives one of the `Sums` of an open routine.
    Sum(usize),
    /// Multiplies the real parts by one scale factor of an open routine, and the imaginary parts by another. The routine has
    /// one such pair for its input, and one that comes `after` its arithmetic.
    ScaleParts { a: Id, after: bool },
    /// Reads a real factor or a fixed-point twiddle from a table of weights.
    Factor { cursor: usize, offset: isize, spread: Spread },
    /// Gives a constant real factor. The list holds the bits of one `f64` for each lane, or of one for all lanes.
    Literal(Vec<u64>),
    /// Gives a vector of zeros.
    Zero,
    /// Computes a + iᵖᵒʷᵉʳ·b.
    Add { a: Id, b: Id, power: u8 },
    /// Computes a + iᵖᵒʷᵉʳ·b·factor, and rounds once.
    AddMul { a: Id, b: Id, factor: Id, power: u8 },
    /// Computes a·factor.
    Mul { a: Id, factor: Id },
    /// Computes a·(re + i·im) from two real factors, with one multiplication and one fused one. With `back`, which the
    /// second half of a convolution sets, it computes a·(re − i·im).
    Rotate { a: Id, re: Id, im: Id, back: bool },
    /// Computes a + b·(re + i·im) with two fused multiplications. `back` is as for `Rotate`.
    AddRotated { a: Id, b: Id, re: Id, im: Id, back: bool },
    /// Computes 2·center − a, and rounds once. If a is center + d, that is center − d.
    Reflect { a: Id, center: Id },
    /// Computes an array with as many vectors as `inputs`, in which vector k is `start` + Σ `coefficients[j +
    /// k]`·`inputs[j]`. It runs as a loop. The coefficients are the bits of `f64`s.
    Hankel { start: Id, inputs: Vec<Id>, coefficients: Vec<u64> },
    /// Takes one vector from the array that `Hankel` gives.
    Element { array: Id, index: usize },
    /// Makes a real factor from the real parts of `a`, or from its imaginary parts.
    Part { a: Id, imaginary: bool },
    /// Subtracts the `f64` with the bits `offset` from each scalar of `a` whose bit is set in `mask`.
    Center { a: Id, offset: u64, mask: u32 },
    /// Multiplies each scalar of `a` by the same scalar of `weights`.
    Window { a: Id, weights: Id },
    /// Gives the squared magnitudes of the first vector and then those of the second, as the scalars of one vector.
    Powers(Id, Id),
    /// Gives the squared magnitudes of a planar vector, as the scalars of one interleaved vector of half the lanes.
    PlanarPowers(Id),
    /// Takes the square root of each scalar.
    Root(Id),
    /// Multiplies a fixed-point number by `gain`, into twice the bits. With a `bias`, it also adds the half that makes
    /// that later narrowing round to nearest.
    Widen { a: Id, gain: i64, bias: Option<Narrowing> },
    /// Multiplies a fixed-point number by the twiddle `weight`, into twice the bits.
    WidenRotate { a: Id, weight: Id },
    /// Adds the `WidenRotate` of `b` to `a`.
    AddWidenRotated { a: Id, b: Id, weight: Id },
    /// Shifts a widened number back to the bits that are stored. It is `biased` if the half that rounds the shift has
    /// already been added.
    Narrow { a: Id, narrowing: Narrowing, biased: bool },
    /// Applies the `norm` of the direction that runs.
    Normalize(Id),
    /// Computes iᵖᵒʷᵉʳ·a, for a power from 1 to 3.
    TimesI { a: Id, power: u8 },
    /// Negates the imaginary parts.
    Conj(Id),
    /// Keeps the real parts, and sets the imaginary parts to zero.
    RealPart(Id),
    /// Takes its real part from `a` and its imaginary part from `b`. For each of the two operands, `imaginary` says
    /// whether its imaginary part is taken, rather than its real part.
    Pick { a: Id, b: Id, imaginary: [bool; 2] },
    /// Reverses the order of the lanes.
    Reverse(Id),
    /// Drops the first lane of one vector, and appends the first lane of another: `[a1 a2 a3 b0]`.
    Slide(Id, Id),
    /// Interleaves the even blocks of `span` lanes of `a` and `b`, or the odd ones if `high`. With four lanes and a
    /// span of 1, that is `[a0 b0 a2 b2]` or `[a1 b1 a3 b3]`.
    Exchange { a: Id, b: Id, span: usize, high: bool },
    /// Takes the even quarters of `a` and then those of `b`, or the odd ones if `high`, as cards are dealt to two
    /// players. With four lanes, that is `[a0 a2 b0 b2]` or `[a1 a3 b1 b3]`.
    Deal { a: Id, b: Id, high: bool },
    /// Makes one vector from two of half the width. The first gives the low lanes.
    Join(Id, Id),
    /// Takes the low half of the lanes of `a`, or the high half.
    Half { a: Id, high: bool },
}

impl Op {
    /// Whether the result is a part of an address, and not a vector.
    pub fn is_integer(&self) -> bool {
        matches!(self, Self::Entry { .. } | Self::Multiple { .. })
    }

    /// The nodes whose results the operation uses. Arithmetic and shuffles pass them to the runtime in this order.
    pub fn operands_mut(&mut self) -> Vec<&mut Id> {
        match self {
            Self::Entry { .. } | Self::Factor { .. } | Self::Literal(_) | Self::Zero | Self::Prefetch { .. } => vec![],
            Self::Multiple { .. } | Self::Sum(_) => vec![],
            Self::Load { at, .. } => at.via.iter_mut().collect(),
            Self::Store { at, value, .. } => [value].into_iter().chain(&mut at.via).collect(),
            Self::Normalize(a) | Self::Conj(a) | Self::RealPart(a) | Self::Reverse(a) => vec![a],
            Self::PlanarPowers(a) | Self::Center { a, .. } | Self::ScaleParts { a, .. } => vec![a],
            Self::Part { a, .. } | Self::Root(a) | Self::Element { array: a, .. } => vec![a],
            Self::Hankel { start, inputs, .. } => inputs.iter_mut().chain([start]).collect(),
            Self::Window { a, weights: b } | Self::Powers(a, b) => vec![a, b],
            Self::Widen { a, .. } | Self::Narrow { a, .. } | Self::TimesI { a, .. } | Self::Half { a, .. } => vec![a],
            Self::Add { a, b, .. } | Self::Exchange { a, b, .. } | Self::Deal { a, b, .. } => vec![a, b],
            Self::Join(a, b) | Self::Slide(a, b) | Self::Pick { a, b, .. } => vec![a, b],
            Self::Mul { a, factor } | Self::WidenRotate { a, weight: factor } => vec![a, factor],
            Self::AddMul { a, b, factor, .. } | Self::AddWidenRotated { a, b, weight: factor } => vec![a, b, factor],
            Self::Rotate { a, re, im, .. } => vec![a, re, im],
            Self::AddRotated { a, b, re, im, .. } => vec![a, b, re, im],
            Self::Reflect { a, center } => vec![a, center],
        }
    }

    /// The same nodes as `operands_mut` returns, for callers that do not renumber them.
    pub fn operands(&self) -> Vec<Id> {
        self.clone().operands_mut().into_iter().map(|operand| *operand).collect()
    }
}

/// An operation with the width of its vectors.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Node {
    pub op: Op,
    /// The number of lanes of the result, or of the value that is stored.
    pub width: usize,
}

/// Straight-line code: nodes in the order that they run. An operand is the position of an earlier node.
pub type Block = Vec<Node>;
