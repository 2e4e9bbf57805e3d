//! Checks the shape and the axes that a user has given, and describes the array as each of those axes sees it.

use super::memory::with_room;
use crate::Error;
use crate::scratch::CACHE_LINE;
use alloc::vec::Vec;

/// A strip is this many cache lines wide. The CPU's prefetcher does not follow shorter pieces of rows, and a matrix whose
/// rows are a large power of two apart then takes up to twice as long.
const CACHE_LINES_IN_STRIP: usize = 8;

/// A matrix that is so tall that a strip would be larger than this has narrower strips.
const MOST_STRIP_BYTES: usize = 2 << 20;

/// Along one axis, a row-major array is `count` matrices of `rows` rows and `columns` columns, and the transform runs down each column.
#[derive(Clone, Copy)]
pub struct Matrices {
    pub axis: usize,
    /// The product of the lengths before the axis.
    pub count: usize,
    pub rows: usize,
    /// The product of the lengths after the axis.
    pub columns: usize,
}

impl Matrices {
    /// Describes each of the `axes`, the innermost first. The array may have at most `limit` elements.
    pub fn of_axes(shape: &[usize], axes: &[usize], limit: usize) -> Result<Vec<Self>, Error> {
        let len = count_elements(shape, limit)?;
        let mut is_listed = with_room(shape.len())?;
        is_listed.resize(shape.len(), false);
        for &axis in axes {
            let was_listed = is_listed.get_mut(axis).ok_or(Error::AxisOutOfRange { axis, rank: shape.len() })?;
            if core::mem::replace(was_listed, true) {
                return Err(Error::RepeatedAxis { axis });
            }
        }
        let (mut matrices, mut columns) = (with_room(axes.len())?, 1);
        for (axis, &rows) in shape.iter().enumerate().rev() {
            matrices.extend(is_listed[axis].then(|| Self { axis, count: len / (rows * columns), rows, columns }));
            columns *= rows;
        }
        if matrices.is_empty() { Err(Error::NoAxes) } else { Ok(matrices) }
    }

    pub fn elements(&self) -> usize {
        self.count * self.rows * self.columns
    }

    /// Returns the most columns in a strip, for elements of this many `bytes`.
    pub fn widest_strip(&self, bytes: usize) -> usize {
        match (MOST_STRIP_BYTES / CACHE_LINE / self.rows).min(CACHE_LINES_IN_STRIP) {
            // A strip that is narrower than a cache line wastes loads, so it is used only to stay below an eighth of the array.
            0 => (self.count * self.columns / 8).max(MOST_STRIP_BYTES / bytes / self.rows).clamp(1, CACHE_LINE / bytes),
            cache_lines => cache_lines * CACHE_LINE / bytes,
        }
    }

    /// Describes this axis in the spectrum of a real transform, which has only n/2 + 1 bins along the `halved` one.
    pub fn after_halving(self, halved: Self) -> Self {
        let with_bins = |product: usize| product / halved.rows * (halved.rows / 2 + 1);
        if halved.axis < self.axis {
            Self { count: with_bins(self.count), ..self }
        } else {
            Self { columns: with_bins(self.columns), ..self }
        }
    }
}

fn count_elements(shape: &[usize], limit: usize) -> Result<usize, Error> {
    if let Some(axis) = shape.iter().position(|&length| length == 0) {
        return Err(Error::EmptyAxis { axis });
    }
    let times = |before: usize, (axis, &length): (usize, &usize)| {
        before.checked_mul(length).ok_or(Error::ShapeOverflows { axis, length })
    };
    let actual = shape.iter().enumerate().try_fold(1, times)?;
    if actual > limit { Err(Error::TooLong { limit, actual }) } else { Ok(actual) }
}
