//! A routine together with its arguments and the tables that they point to.

use super::memory::AlignedTable;
use super::roots::Roots;
use super::routines::{Arguments, Routine};
use super::scalar::{PartScales, Scalar};
use crate::{Complex, Error};
use alloc::vec::Vec;
use core::ops::Range;

/// The most columns in one iteration of any routine.
const LONGEST_SPAN: usize = 16;

/// The longest prime radix.
pub const LONGEST_PRIME: usize = 181;

/// The scale factors `before` and `after`, for the input and for the output.
pub type Factors<'a, T> = [&'a PartScales<T>; 2];

pub struct Step<T> {
    pub routine: Routine<T>,
    pub arguments: Arguments<T>,
    /// How many points of each column have a weight.
    weighted_points: usize,
    weights: AlignedTable<T>,
    offsets: Vec<i32>,
}

impl<T: Scalar> Step<T> {
    /// A step that has no tables yet.
    pub fn new(routine: &Routine<T>, arguments: Arguments<T>) -> Self {
        Self { routine: *routine, arguments, weighted_points: 0, weights: AlignedTable::EMPTY, offsets: Vec::new() }
    }

    /// Reserves the weights of this many `points` in each column. They are filled in later, so that a lack of memory shows
    /// before any time is spent on computing them.
    pub fn with_room_for_weights(self, points: usize) -> Result<Self, Error> {
        let iterations = (self.arguments.columns as usize).div_ceil(self.routine.span);
        let weights = AlignedTable::reserve(iterations * points * self.routine.layout.len())?;
        Ok(Self { weighted_points: points, weights, ..self })
    }

    /// Fills the table with `weight(point, column)`, in the order that the routine reads it. The points are counted from the
    /// first that has a weight.
    pub fn with_weights<Part: Into<f64>>(mut self, weight: impl Fn(usize, usize) -> Complex<Part>) -> Self {
        let (columns, Routine { span, layout, .. }) = (self.arguments.columns as usize, self.routine);
        let mut parts = [T::default(); 2 * LONGEST_SPAN];
        for start in (0..columns).step_by(span).map(|start| start.min(columns - span)) {
            for point in 0..self.weighted_points {
                for (parts, column) in parts.chunks_exact_mut(2).zip(start..start + span) {
                    let Complex { re, im } = weight(point, column);
                    (parts[0], parts[1]) = (T::nearest(re.into()), T::nearest(im.into()));
                }
                // Every index is in range. The remainder only spares this loop a bounds check.
                self.weights.extend(layout.iter().map(|&part| parts[usize::from(part) % parts.len()]));
            }
        }
        self.arguments.weights = self.weights.finish();
        self
    }

    /// Gives a routine with sums the arguments and the roots of unity for this `prime`.
    pub fn with_prime_radix(mut self, prime: usize) -> Result<Self, Error> {
        let (terms, bins, roots) = (prime / 2, self.routine.radix, Roots::table::<LONGEST_PRIME>(prime));
        let groups = terms.div_ceil(bins);
        self.weights = AlignedTable::reserve(2 * groups * terms * bins)?;
        let plus = |a: usize, b: usize| if a + b < prime { a + b } else { a + b - prime };
        for first_bin in (1..=terms).step_by(bins) {
            let mut first_power = 0;
            for term in 1..=terms {
                first_power = plus(first_power, first_bin);
                let mut power = first_power;
                for _ in 0..bins {
                    self.weights.extend([roots[power].re, roots[power].im].map(T::nearest).into_iter());
                    power = plus(power, term);
                }
            }
        }
        let (last, weights) = ((prime - 1) as isize * self.arguments.stride, self.weights.finish());
        self.arguments = Arguments { terms: terms as isize, groups: groups as isize, last, weights, ..self.arguments };
        Ok(self)
    }

    pub fn with_offsets(mut self, offsets: Vec<i32>) -> Self {
        self.offsets = offsets;
        self.arguments.offsets = self.offsets.as_mut_ptr();
        self
    }

    /// The arguments that cover only these `columns`, for arrays that start at the first of them. That column must start
    /// an iteration.
    pub fn arguments_for(&self, columns: &Range<usize>) -> Arguments<T> {
        let weights_before = columns.start / self.routine.span * self.weighted_points * self.routine.layout.len();
        let weights = self.arguments.weights.wrapping_add(weights_before);
        let offsets = self.arguments.offsets.wrapping_add(columns.start);
        Arguments { columns: columns.len() as isize, weights, offsets, ..self.arguments }
    }

    /// # Safety
    /// As for `call`, and the step has all the tables that its routine reads.
    #[inline(always)]
    pub unsafe fn run<Input, Output>(&self, input: *mut Input, output: *mut Output, factors: Factors<T>) {
        // SAFETY: the caller's promise.
        unsafe { call(&self.routine, &self.arguments, input.cast(), output.cast(), factors) }
    }
}

/// Calls the version of `routine` that suits the scale factors.
///
/// # Safety
/// The routine is from a `Menu`, and the arguments are as its list in `Routines` says. The arrays are valid for the elements
/// that those cover. They are disjoint, or equal if the routine can work in place.
#[inline(always)]
pub unsafe fn call<T>(
    routine: &Routine<T>,
    arguments: &Arguments<T>,
    input: *mut T,
    output: *mut T,
    [before, after]: Factors<T>,
) {
    let code = routine.code[usize::from(before.changes_data | after.changes_data)];
    // SAFETY: the caller's promise.
    unsafe { code(arguments, input, output, &before.parts, &after.parts) }
}
