//! Multiplies a vector by a formula, using the definition of each factor.
//!
//! This is the reference by which a user's own formula is checked, so it knows only the factors that the option
//! `formula` can express.

use super::{Codelet, Formula};
use crate::math::C64;
use crate::math::dft::Dft;
use crate::math::roots::root;

impl Formula {
    /// Returns the product of the formula's matrix and `input`.
    pub fn apply(&self, input: &[C64]) -> Vec<C64> {
        self.apply_between(input.to_vec(), 1)
    }

    /// Applies I ⊗ `self` ⊗ I(`inner`), where the first identity is as large as the length of `data` requires.
    fn apply_between(&self, mut data: Vec<C64>, inner: usize) -> Vec<C64> {
        let size = self.size();
        match self {
            Self::Identity(_) => data,
            &Self::Codelet(Codelet::Dft(_)) => {
                let dft = Dft::new(size);
                map_columns(data, size, inner, |column| dft.apply(column))
            }
            &Self::Stride { stride, .. } => {
                let rows = size / stride;
                permute(&data, (0..size).map(|k| k % rows * stride + k / rows).collect(), inner)
            }
            &Self::Reversal { radix, .. } => {
                let reverse =
                    |k| (0..size.ilog(radix)).fold((k, 0), |(k, out), _| (k / radix, out * radix + k % radix)).1;
                permute(&data, (0..size).map(reverse).collect(), inner)
            }
            &Self::Twiddle { columns, order, .. } => {
                let diagonal: Vec<C64> = (0..size).map(|k| root(k / columns * (k % columns), order)).collect();
                data.iter_mut().enumerate().for_each(|(k, value)| *value *= diagonal[k / inner % size]);
                data
            }
            Self::Kron(factors) => {
                let step = |(data, inner), factor: &Self| (factor.apply_between(data, inner), inner * factor.size());
                factors.iter().rev().fold((data, inner), step).0
            }
            Self::Product(factors) => factors.iter().rev().fold(data, |data, factor| factor.apply_between(data, inner)),
            other => unreachable!("the option `formula` has no syntax for {other}"),
        }
    }
}

/// Permutes each block of `data` in runs of `inner` elements. Run k of the result is run `sources[k]` of the block.
fn permute(data: &[C64], sources: Vec<usize>, inner: usize) -> Vec<C64> {
    let mut output = Vec::with_capacity(data.len());
    for block in data.chunks(sources.len() * inner) {
        sources.iter().for_each(|source| output.extend_from_slice(&block[source * inner..][..inner]));
    }
    output
}

/// Treats `data` as a sequence of row-major matrices of `size` × `inner`, and applies `map` to each of their columns.
fn map_columns(mut data: Vec<C64>, size: usize, inner: usize, map: impl Fn(&[C64]) -> Vec<C64>) -> Vec<C64> {
    for block in data.chunks_mut(size * inner) {
        for column in 0..inner {
            let gathered: Vec<C64> = (0..size).map(|row| block[row * inner + column]).collect();
            map(&gathered).into_iter().enumerate().for_each(|(row, value)| block[row * inner + column] = value);
        }
    }
    data
}
