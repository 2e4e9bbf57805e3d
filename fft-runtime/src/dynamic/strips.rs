//! A complex DFT down each column of a matrix, with the lanes of a vector across neighbouring columns.
//!
//! The passes are those of `Passes`, on elements that are whole vectors. Only the first and the last touch the matrix. In
//! between, each vector of columns has a *panel* of its own in the scratch, where its n vectors follow each other.

use super::engine::Arrays;
use super::memory::with_room;
use super::passes::digit_reversal;
use super::roots::RootTable;
use super::routines::{Arguments, Menu};
use super::scalar::{Scalar, unscaled};
use super::search::strip_passes;
use super::step::{Factors, Step, call};
use crate::Error;
use alloc::vec::Vec;

pub struct StripPasses<T> {
    first: Step<T>,
    middle: Vec<Step<T>>,
    last: Step<T>,
}

impl<T: Scalar> StripPasses<T> {
    /// Builds the passes for a matrix of `n` rows and `pitch` columns, unless no routines suit those.
    pub fn new(n: usize, pitch: usize, menu: Menu) -> Result<Option<Self>, Error> {
        let choices = strip_passes::<T>(n, pitch, menu)?;
        let [first, middle_choices @ .., last] = &choices[..] else { return Ok(None) };
        let (span, roots) = (first.routine.span, RootTable::<T>::new(n)?);
        let (mut middle, mut done) = (with_room(middle_choices.len())?, first.radix);
        for choice in middle_choices {
            let rows = n / (done * choice.radix);
            let step = Step::new(choice.routine, Arguments { rows: rows as isize, ..Arguments::row(done * span) });
            let step = step.with_room_for_weights(choice.radix - 1)?;
            middle.push(step.with_weights(|point, column| roots.get((point + 1) * (column / span) * rows)));
            done *= choice.radix;
        }
        let in_matrix = |radix: usize| {
            let (rows, pitch) = ((n / radix) as isize, pitch as isize);
            // One spare vector after each panel keeps the panels from falling in the same sets of the cache.
            Arguments { rows, stride: rows * pitch, pitch, last: n as isize + 1, ..Arguments::ONE_ROW }
        };
        // All lanes of the last pass have the same twiddle, so its table is laid out like one for a single lane.
        let mut one_lane = Step::new(last.routine, Arguments { columns: done as isize, ..in_matrix(last.radix) });
        one_lane.routine.span = 1;
        let last =
            one_lane.with_room_for_weights(last.radix - 1)?.with_weights(|point, row| roots.get((point + 1) * row));
        let offsets = digit_reversal(first.radix * span, &choices[1..])?;
        Ok(Some(Self { first: Step::new(first.routine, in_matrix(first.radix)).with_offsets(offsets), middle, last }))
    }

    /// The columns in one vector. A strip has at least so many.
    pub fn span(&self) -> usize {
        self.first.routine.span
    }

    /// The vectors from one panel to the next.
    fn panel_len(&self) -> usize {
        self.first.arguments.last as usize
    }

    /// The complex numbers of scratch for a strip of this `width`.
    pub fn scratch_len(&self, width: usize) -> usize {
        width.next_multiple_of(self.span()) * self.panel_len()
    }

    /// Transforms the strip of this `width` that starts at the input, and writes it to the output.
    ///
    /// # Safety
    /// The input and the output are valid for the strip in each row of the matrix, and are equal or disjoint. The scratch is valid for
    /// `scratch_len`, and is disjoint from both.
    #[inline]
    pub unsafe fn run(&self, width: usize, [input, output, panels]: Arrays<T>, [before, after]: Factors<T>) {
        let of_strip = |step: &Step<T>| Arguments { columns: width as isize, ..step.arguments };
        // SAFETY: the caller's promise. No vector of a middle pass overlaps another, so those passes work in place.
        unsafe {
            call(&self.first.routine, &of_strip(&self.first), input.cast(), panels.cast(), [before, unscaled()]);
            let mut column = 0;
            while column < width && !self.middle.is_empty() {
                let panel = panels.add(column * self.panel_len());
                self.middle.iter().for_each(|step| step.run(panel, panel, [unscaled(); 2]));
                column += self.span();
            }
            call(&self.last.routine, &of_strip(&self.last), panels.cast(), output.cast(), [unscaled(), after]);
        }
    }
}
