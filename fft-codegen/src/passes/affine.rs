//! Integer functions of a pass's point and loop indices.

use std::rc::Rc;

/// A value for each point of the kernel, plus a stride for each loop.
#[derive(Clone, Debug, PartialEq)]
pub struct Affine {
    pub points: Vec<isize>,
    pub strides: Vec<Stride>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Stride {
    Linear(isize),
    /// What each iteration adds.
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

    pub fn at(&self, point: usize, index: &[usize]) -> isize {
        self.points[point] + self.offset(index)
    }

    /// What the loops add at `index`.
    pub fn offset(&self, index: &[usize]) -> isize {
        let (mut sum, mut at) = (0, 0);
        // The hottest code of the macro, which is built unoptimized.
        while at < index.len() {
            sum += self.strides[at].at(index[at]);
            at += 1;
        }
        sum
    }

    /// The stride of a loop, or 0 if it is listed.
    pub fn step(&self, index: usize) -> isize {
        match self.strides[index] {
            Stride::Linear(step) => step,
            Stride::Listed(_) => 0,
        }
    }

    pub fn depends_on(&self, index: usize) -> bool {
        self.strides[index] != Stride::Linear(0)
    }

    /// Whether the value at `point` is 0 in every iteration.
    pub fn vanishes_at(&self, point: usize) -> bool {
        self.points[point] == 0 && (0..self.strides.len()).all(|index| !self.depends_on(index))
    }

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
