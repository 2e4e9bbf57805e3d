//! A stage: one computing factor of a formula with what is folded into it, before it has buffers.
//!
//! A stage knows its data only by the digits of the index (see `digits`). It replaces the `consumed` digits with the
//! `produced` ones, and every other digit becomes a loop of its pass.

use super::digits::{Digit, DigitOrder, DigitStrides, size, without};
use crate::formula::{Bridge, Codelet, Nested, Side};
use crate::math::C64;
use std::rc::Rc;

#[derive(Clone)]
pub struct Stage {
    pub work: Work,
    pub label: Rc<str>,
    /// The digits that number the inputs of the work.
    pub consumed: DigitOrder,
    /// The digits that number its outputs.
    pub produced: DigitOrder,
    /// The order of all digits in the memory that the stage reads.
    pub read: DigitOrder,
    /// Their order in the memory that it writes. It is empty until the walk has found the next stage.
    pub write: DigitOrder,
    /// The diagonals that are applied before the work.
    pub before: Vec<Diagonal>,
    pub after: Vec<Diagonal>,
    /// Present if the stage skips some blocks of the array.
    pub chosen: Option<ChosenBlocks>,
    /// The loops that the stage shares with its neighbours, outermost first.
    pub groups: Vec<Group>,
    /// Whether the stage runs with −i for i.
    pub conjugated: bool,
    /// Present in the middle stage of a convolution.
    pub round_trip: Option<RoundTrip>,
}

#[derive(Clone)]
pub enum Work {
    Codelet(Codelet),
    Nested(Rc<Nested>),
    Bridge(Rc<Bridge>),
    Folded(Rc<Folded>),
}

/// A bridge and the stage of butterflies beside it, which share one pass.
pub struct Folded {
    pub bridge: Rc<Bridge>,
    /// The stage that the bridge would have had for itself.
    pub bridge_stage: Stage,
    pub butterflies: Stage,
    /// Whether the bridge comes before or after the butterflies.
    pub side: Side,
    /// Whether each iteration takes two butterflies, whose elements the bridge pairs with each other.
    pub is_paired: bool,
}

/// The stage does its work, multiplies by a response, and does the transposed work with −i for i.
///
/// It then has its consumed digits again, and writes them in the order that it read them in.
#[derive(Clone)]
pub struct RoundTrip {
    /// The order of the digits in the response, which is the order that the stage would write the spectrum in.
    pub spectrum: DigitOrder,
    pub correlates: bool,
    pub scale: f64,
}

#[derive(Clone)]
pub struct ChosenBlocks {
    /// The digits that number the blocks.
    pub digits: DigitOrder,
    /// The numbers of the blocks that the stage works on.
    pub blocks: Rc<[usize]>,
}

/// A loop over blocks that goes around several stages, as in `kron(I(k), A * B)`.
#[derive(Clone, PartialEq)]
pub struct Group {
    pub id: usize,
    pub digits: DigitOrder,
}

/// A weight for each element. The digits `rows` of the element's index, read as one mixed-radix number, give its row, and
/// the digits `columns` give its column. The weight is a function of those two.
#[derive(Clone)]
pub struct Diagonal {
    pub kind: DiagonalKind,
    pub rows: DigitOrder,
    pub columns: DigitOrder,
}

#[derive(Clone)]
pub enum DiagonalKind {
    /// The weight is ω^(row·column), where ω has this `order`.
    Twiddle { order: usize },
    /// The weight is 1, 1, ω^column or ω^(3·column) in the four rows.
    SplitTwiddle,
    /// The weight is ω^(`bin`·column), where the order of ω is the number of columns.
    Modulation { bin: usize },
    /// The weight is the one of these values that the column names.
    Listed(Rc<[C64]>),
}

impl Stage {
    pub fn only_moves(&self) -> bool {
        matches!(self.work, Work::Codelet(Codelet::Dft(1)))
            && self.diagonals().next().is_none()
            && self.round_trip.is_none()
    }

    /// Whether the stage applies one codelet to every element of the array.
    pub fn is_sweep(&self) -> bool {
        matches!(self.work, Work::Codelet(_)) && self.chosen.is_none()
    }

    pub fn diagonals(&self) -> impl Iterator<Item = &Diagonal> {
        self.before.iter().chain(&self.after)
    }

    /// The digits of the loops that the stage shares with its neighbours.
    pub fn shared_digits(&self) -> DigitOrder {
        self.groups.iter().flat_map(|group| group.digits.clone()).collect()
    }

    /// The digits that become loops: first the shared ones, and then the others in the order of the input.
    pub fn loop_digits(&self) -> DigitOrder {
        let shared = self.shared_digits();
        [&shared[..], &without(&without(&self.read, &self.consumed), &shared)].concat()
    }

    /// Every list of digits that the stage has.
    pub fn orders_mut(&mut self) -> Vec<&mut DigitOrder> {
        let mut orders = vec![&mut self.consumed, &mut self.produced, &mut self.read, &mut self.write];
        orders
            .extend(self.before.iter_mut().chain(&mut self.after).flat_map(|each| [&mut each.rows, &mut each.columns]));
        orders.extend(self.chosen.iter_mut().map(|chosen| &mut chosen.digits));
        orders.extend(self.groups.iter_mut().map(|group| &mut group.digits));
        orders
    }
}

impl Diagonal {
    /// Whether the weights only alternate between 1 and −1.
    pub fn is_alternating_sign(&self) -> bool {
        matches!(self.kind, DiagonalKind::Modulation { bin } if 2 * bin == size(&self.columns))
    }

    /// Whether the weight changes with `digit`.
    pub fn depends_on(&self, digit: Digit) -> bool {
        if self.is_alternating_sign() {
            return DigitStrides::index(&self.columns).strides(&[digit])[0] % 2 == 1;
        }
        self.rows.contains(&digit) || self.columns.contains(&digit)
    }
}
