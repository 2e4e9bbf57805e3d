//! Indices as lists of digits.
//!
//! The data is a tensor. A small DFT replaces one of its axes with a new one, and a stride permutation only reorders
//! the digits of the index, cutting an axis where it has to.
//!
//! An array of 8 is one axis, with one digit: `[x]`. `L(8, 2)` cuts it into `h = x / 2` and `l = x % 2`, and changes the
//! order `[h, l]` to `[l, h]`. Nothing has moved: in memory, `h` still has the stride 2 and `l` the stride 1.
//! `I(2) ⊗ F(4)` then replaces `h` with a new axis `k`, so its pass reads 4 points at the stride 2, in a loop over `l`.

use crate::math::integers::strided_sums;
use std::collections::BTreeSet;

/// The digit `index / unit % size` of the index that runs along `axis`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Digit {
    pub axis: usize,
    pub unit: usize,
    pub size: usize,
}

/// The digits of an index, most significant first.
pub type DigitOrder = Vec<Digit>;

/// The number of values that the digits of `order` can spell together.
pub fn size(order: &[Digit]) -> usize {
    order.iter().map(|digit| digit.size).product()
}

/// Records where each axis has been cut into digits.
#[derive(Default)]
pub struct Axes {
    /// For each axis, the units of its digits and its whole size.
    cuts: Vec<BTreeSet<usize>>,
}

impl Axes {
    /// Adds an axis of this size, and returns its digits: one digit, or none if the size is 1.
    pub fn fresh(&mut self, size: usize) -> DigitOrder {
        self.cuts.push(BTreeSet::from([1, size]));
        self.finest(&[Digit { axis: self.cuts.len() - 1, unit: 1, size }])
    }

    /// Returns the position in `order` before which the sizes of the digits multiply to `outer`, and cuts a digit in
    /// two if that is needed. Returns `None` if the size of that digit does not divide that way.
    pub fn cut(&mut self, order: &mut DigitOrder, mut outer: usize) -> Option<usize> {
        let mut position = 0;
        while outer > 1 {
            let digit = order[position];
            if outer.is_multiple_of(digit.size) {
                outer /= digit.size;
            } else if digit.size.is_multiple_of(outer) {
                self.cuts[digit.axis].insert(digit.unit * digit.size / outer);
                order.splice(position..=position, self.finest(&[digit]));
                outer = 1;
            } else {
                return None;
            }
            position += 1;
        }
        Some(position)
    }

    /// Returns `order` with each digit replaced by the pieces that it has been cut into since.
    pub fn finest(&self, order: &[Digit]) -> DigitOrder {
        order.iter().flat_map(|&digit| self.pieces(digit)).collect()
    }

    /// The digits that `digit` has been cut into, most significant first.
    fn pieces(&self, Digit { axis, unit, size }: Digit) -> DigitOrder {
        let cuts: Vec<usize> = self.cuts[axis].range(unit..=unit * size).copied().collect();
        cuts.windows(2).rev().map(|pair| Digit { axis, unit: pair[0], size: pair[1] / pair[0] }).collect()
    }
}

/// Gives some digits a stride each. All other digits have the stride 0.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct DigitStrides(Vec<(Digit, isize)>);

impl DigitStrides {
    /// Finds the strides of `order` in an array whose `dims` are each a length and a stride. Returns `None` if a digit
    /// straddles two dimensions, or if the total sizes differ.
    pub fn new(order: &[Digit], dims: &[(usize, isize)]) -> Option<Self> {
        let mut dims = dims.iter().rev().copied().filter(|&(len, _)| len > 1);
        let mut strides = Vec::new();
        // The part of the current dimension that no digit has taken yet has this length and this stride.
        let (mut left, mut stride) = (1, 0);
        for &digit in order.iter().rev() {
            if left == 1 {
                (left, stride) = dims.next()?;
            }
            if !left.is_multiple_of(digit.size) {
                return None;
            }
            strides.push((digit, stride));
            left /= digit.size;
            stride *= digit.size as isize;
        }
        (left == 1 && dims.next().is_none()).then_some(Self(strides))
    }

    /// The strides with which the digits add up to the number that `order` spells.
    pub fn index(order: &[Digit]) -> Self {
        Self::new(order, &[(size(order), 1)]).expect("one dimension holds any digits")
    }

    pub fn strides(&self, digits: &[Digit]) -> Vec<isize> {
        digits.iter().map(|&digit| self.stride(digit)).collect()
    }

    fn stride(&self, digit: Digit) -> isize {
        self.0.iter().find(|&&(known, _)| known == digit).map_or(0, |&(_, stride)| stride)
    }

    /// Lists the offset of each combination of values of `digits`, with the last digit running fastest.
    pub fn offsets(&self, digits: &[Digit]) -> Vec<isize> {
        strided_sums(&digits.iter().map(|digit| digit.size).collect::<Vec<_>>(), &self.strides(digits))
    }
}

/// Returns the digits of `order` that are not among `removed`.
pub fn without(order: &[Digit], removed: &[Digit]) -> DigitOrder {
    order.iter().copied().filter(|digit| !removed.contains(digit)).collect()
}
