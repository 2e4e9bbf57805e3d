//! Integer functions of a pass's point and loop indices, such as its addresses and the exponents of its twiddles.
//!
//! For example, a pass that reads x[l + 2·h] for the points h < 4, in a loop over l, has the `points` 0, 2, 4 and 6 and
//! one stride of 1.

use std::rc::Rc;

/// A function that adds a value for the point of the codelet and a contribution from each loop.
#[derive(Clone, Debug, PartialEq)]
pub struct Affine {
    /// The value at each point when no loop contributes.
    pub points: Vec<isize>,
    /// One stride for each of the pass's loops, in the same order.
    pub strides: Vec<Stride>,
}

/// What one loop contributes to an `Affine`.
#[derive(Clone, Debug, PartialEq)]
pub enum Stride {
    /// Iteration k contributes k times this step.
    Linear(isize),
    /// Iteration k contributes entry k of this list.
    Listed(Rc<[isize]>),
}

impl Stride {
    pub fn at(&self, iteration: usize) -> isize {
        match self {
            Self::Linear(step) => step * iteration as isize,
            Self::Listed(values) => values[iteration],
        }
    }
}

impl Affine {
    pub fn new(points: impl IntoIterator<Item = isize>, strides: impl IntoIterator<Item = isize>) -> Self {
        Self { points: points.into_iter().collect(), strides: strides.into_iter().map(Stride::Linear).collect() }
    }

    /// The value at `point`, where `index` gives the iteration of each loop.
    pub fn at(&self, point: usize, index: &[usize]) -> isize {
        self.points[point] + self.offset(index)
    }

    /// The sum of what the loops contribute, where `index` gives the iteration of each loop.
    pub fn offset(&self, index: &[usize]) -> isize {
        let mut sum = 0;
        let mut at = 0;
        // This is the hottest code of the macro, which is built unoptimized, so it avoids iterators.
        while at < index.len() {
            sum += match &self.strides[at] {
                Stride::Linear(step) => *step * index[at] as isize,
                Stride::Listed(values) => values[index[at]],
            };
            at += 1;
        }
        sum
    }

    /// The step of the loop at `index`, or 0 if its stride is listed.
    pub fn step(&self, index: usize) -> isize {
        match self.strides[index] {
            Stride::Linear(step) => step,
            Stride::Listed(_) => 0,
        }
    }

    /// Whether the loop at `index` contributes to the value.
    pub fn depends_on(&self, index: usize) -> bool {
        self.strides[index] != Stride::Linear(0)
    }

    /// Whether the value at `point` is 0 in every iteration.
    pub fn vanishes_at(&self, point: usize) -> bool {
        self.points[point] == 0 && (0..self.strides.len()).all(|index| !self.depends_on(index))
    }

    /// Adds `offset` to every value.
    pub fn shift(&mut self, offset: isize) {
        self.points.iter_mut().for_each(|point| *point += offset);
    }

    /// The distance between neighbouring points, if they are evenly spaced in some order.
    pub fn point_spacing(&self) -> Option<isize> {
        let mut sorted = self.points.clone();
        sorted.sort_unstable();
        let spacing = sorted.get(1).map_or(0, |second| second - sorted[0]);
        sorted.windows(2).all(|pair| pair[1] - pair[0] == spacing).then_some(spacing)
    }
}
