//! Indices as lists of digits.
//!
//! The data is a tensor. A small DFT replaces one of its axes with a new one, and a stride permutation only reorders
//! the digits of the index, cutting an axis where it has to.
//!
//! An array of 8 is one axis, with one digit: `[x]`. `L(8, 2)` cuts it into `h = x / 2` and `l = x % 2`, and turns the order
//! `[h, l]` into `[l, h]`. Nothing has moved: the `Layout` of memory still gives `h` the stride 2 and `l` the stride 1.
//! `I(2) ⊗ F(4)` then replaces `h` with a new axis `k`, so its pass reads 4 points at the stride 2, in a loop over `l`.

use std::collections::BTreeSet;

/// `index / unit % size`, where `index` runs along `axis`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Digit {
    pub axis: usize,
    pub unit: usize,
    pub size: usize,
}

/// The digits of an index, most significant first.
pub type Order = Vec<Digit>;

pub fn size(order: &[Digit]) -> usize {
    order.iter().map(|digit| digit.size).product()
}

/// Where each axis has been cut.
#[derive(Default)]
pub struct Axes {
    cuts: Vec<BTreeSet<usize>>,
}

impl Axes {
    /// The order of a new axis.
    pub fn fresh(&mut self, size: usize) -> Order {
        self.cuts.push(BTreeSet::from([1, size]));
        self.finest(&[Digit { axis: self.cuts.len() - 1, unit: 1, size }])
    }

    /// The position in `order` before which the digits multiply to `outer`, cutting one in two if need be.
    /// `None` if the digit there does not divide that way.
    pub fn cut(&mut self, order: &mut Order, mut outer: usize) -> Option<usize> {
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

    /// `order` with every cut that has been made.
    pub fn finest(&self, order: &[Digit]) -> Order {
        let pieces = |&Digit { axis, unit, size }: &Digit| {
            let cuts: Vec<usize> = self.cuts[axis].range(unit..=unit * size).copied().collect();
            cuts.windows(2).rev().map(|pair| Digit { axis, unit: pair[0], size: pair[1] / pair[0] }).collect::<Order>()
        };
        order.iter().flat_map(pieces).collect()
    }
}

/// A stride for some digits. The others have stride 0.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Layout(Vec<(Digit, isize)>);

impl Layout {
    /// The strides of `order` in an array with these `dims`. `None` if a digit straddles two, or the sizes differ.
    pub fn new(order: &[Digit], dims: &[(usize, isize)]) -> Option<Self> {
        let mut dims = dims.iter().rev().copied().filter(|dim| dim.0 > 1);
        let (mut strides, mut left, mut stride) = (Vec::new(), 1, 0);
        for &digit in order.iter().rev() {
            if left == 1 {
                (left, stride) = dims.next()?;
            }
            if !left.is_multiple_of(digit.size) {
                return None;
            }
            strides.push((digit, stride));
            (left, stride) = (left / digit.size, stride * digit.size as isize);
        }
        (left == 1 && dims.next().is_none()).then_some(Self(strides))
    }

    /// The number that `order` spells.
    pub fn index(order: &[Digit]) -> Self {
        Self::new(order, &[(size(order), 1)]).expect("one dimension holds any digits")
    }

    pub fn strides(&self, digits: &[Digit]) -> Vec<isize> {
        digits.iter().map(|digit| self.0.iter().find(|entry| entry.0 == *digit).map_or(0, |entry| entry.1)).collect()
    }

    /// The offset of each value of `digits`.
    pub fn offsets(&self, digits: &[Digit]) -> Vec<isize> {
        digits.iter().zip(self.strides(digits)).fold(vec![0], |offsets, (digit, stride)| {
            offsets
                .iter()
                .flat_map(|offset| (0..digit.size as isize).map(move |value| offset + value * stride))
                .collect()
        })
    }
}

pub fn without(order: &[Digit], removed: &[Digit]) -> Order {
    order.iter().copied().filter(|digit| !removed.contains(digit)).collect()
}
