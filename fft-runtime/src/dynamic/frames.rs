//! What all kinds of plan have in common: they check the caller's slices, find scratch, and run a `Line` on each frame.

use super::Float;
use super::baked::Direction;
use super::line::Line;
use super::memory::{to_cache_lines, with_scratch};
use super::sharing::{share, useful_threads, with_threads};
use crate::error::{check_frames, check_len};
use crate::{Complex, Error, scratch};

/// An element of a caller's slice. It consists of `SCALARS` values of the type `T`, and of nothing else.
pub trait Element<T> {
    const SCALARS: usize;
}

impl<T> Element<T> for T {
    const SCALARS: usize = 1;
}

impl<T> Element<T> for Complex<T> {
    const SCALARS: usize = 2;
}

/// The scratch that the caller has lent, if any.
pub type Lent<'a, T> = Option<&'a mut [Complex<T>]>;

#[derive(Clone)]
pub struct Frames<T> {
    /// The length that the plan was made with.
    pub n: usize,
    pub line: Line<T>,
    /// The scalars in the signal and in the spectrum of one frame. A complex element counts as two.
    pub scalars: [usize; 2],
    /// The complex numbers of scratch that one frame needs.
    scratch_len: usize,
    threads: usize,
}

impl<T: Float> Frames<T> {
    pub fn new(n: usize, scalars: [usize; 2], line: Line<T>, threads: usize) -> Self {
        Self { n, scalars, scratch_len: line.scratch_len(), line, threads }
    }

    /// The length of the slice to lend. It is enough for every thread to transform a frame.
    pub fn lent_len(&self) -> usize {
        scratch::lent_len::<T>(2 * self.scratch_for(self.most_frames_at_once()))
    }

    /// Threads share the passes of a frame that is long enough for all of them, and otherwise each takes its own frames.
    fn most_frames_at_once(&self) -> usize {
        if useful_threads(self.threads, self.scalars[0]) == self.threads { 1 } else { self.threads }
    }

    fn scratch_for(&self, frames: usize) -> usize {
        (frames - 1) * to_cache_lines(self.scratch_len) + self.scratch_len
    }

    /// The elements in one frame of the input and of the output.
    #[inline(always)]
    fn lens<Input: Element<T>, Output: Element<T>>(&self, direction: Direction) -> [usize; 2] {
        [self.scalars[direction as usize] / Input::SCALARS, self.scalars[1 - direction as usize] / Output::SCALARS]
    }

    #[inline(always)]
    pub fn one_apart<Input: Element<T>, Output: Element<T>>(
        &self,
        direction: Direction,
        input: &[Input],
        output: &mut [Output],
        lent: Lent<T>,
    ) -> Result<(), Error> {
        let lens = self.lens::<Input, Output>(direction);
        check_len(lens[0], input.len())?;
        check_len(lens[1], output.len())?;
        // SAFETY: the lengths were checked, the borrows keep the arrays apart, and the input is only read.
        unsafe { self.one(direction, input.as_ptr().cast_mut().cast(), output.as_mut_ptr().cast(), lent) }
    }

    /// # Safety
    /// The transform is neither an MDCT nor a real one of odd length. A real one of even length uses the packed form.
    #[inline(always)]
    pub unsafe fn one_in_place<Data: Element<T>>(
        &self,
        direction: Direction,
        data: &mut [Data],
        lent: Lent<T>,
    ) -> Result<(), Error> {
        check_len(self.scalars[0] / Data::SCALARS, data.len())?;
        let data = data.as_mut_ptr().cast();
        // SAFETY: the caller's promise, and the length was checked.
        unsafe { self.one(direction, data, data, lent) }
    }

    pub fn many_apart<Input: Element<T>, Output: Element<T>>(
        &self,
        direction: Direction,
        input: &[Input],
        output: &mut [Output],
        lent: Lent<T>,
    ) -> Result<(), Error> {
        let lens = self.lens::<Input, Output>(direction);
        check_frames(lens[0], input.len())?;
        let count = input.len() / lens[0];
        check_len(count * lens[1], output.len())?;
        // SAFETY: the lengths were checked, the borrows keep the arrays apart, and the input is only read.
        unsafe { self.many(direction, count, input.as_ptr().cast_mut().cast(), output.as_mut_ptr().cast(), lent) }
    }

    /// # Safety
    /// The signal and the spectrum have the same length.
    pub unsafe fn many_in_place<Data: Element<T>>(
        &self,
        direction: Direction,
        data: &mut [Data],
        lent: Lent<T>,
    ) -> Result<(), Error> {
        let len = self.scalars[0] / Data::SCALARS;
        check_frames(len, data.len())?;
        let (count, data) = (data.len() / len, data.as_mut_ptr().cast());
        // SAFETY: the caller's promise, and the length was checked.
        unsafe { self.many(direction, count, data, data, lent) }
    }

    /// # Safety
    /// As for `Line::run`.
    #[inline(always)]
    unsafe fn one(&self, direction: Direction, input: *mut T, output: *mut T, lent: Lent<T>) -> Result<(), Error> {
        // SAFETY: the caller's promise. A single routine needs no scratch.
        unsafe {
            if !matches!(self.line, Line::Whole(..)) {
                return self.one_with_scratch(direction, input, output, lent);
            }
            self.line.run(direction, [input, output, core::ptr::null_mut()], 1);
        }
        Ok(())
    }

    /// # Safety
    /// As for `Line::run`.
    #[inline(never)]
    unsafe fn one_with_scratch(
        &self,
        direction: Direction,
        input: *mut T,
        output: *mut T,
        lent: Lent<T>,
    ) -> Result<(), Error> {
        // SAFETY: the caller's promise.
        unsafe {
            if useful_threads(self.threads, self.scalars[0]) > 1 {
                return self.many(direction, 1, input, output, lent);
            }
            with_scratch(self.scratch_len, output, lent, move |scratch| {
                self.line.run(direction, [input, output, scratch.cast()], 1)
            })
        }
    }

    /// # Safety
    /// As for `Line::run_many`.
    unsafe fn many(
        &self,
        direction: Direction,
        count: usize,
        input: *mut T,
        output: *mut T,
        lent: Lent<T>,
    ) -> Result<(), Error> {
        let steps = [self.scalars[direction as usize], self.scalars[1 - direction as usize]];
        let threads = useful_threads(self.threads, count * self.scalars[0]);
        let mut at_once = self.most_frames_at_once().min(threads).min(count.max(1));
        // Scratch that is too short for all threads still serves fewer of them.
        while at_once > 1 && lent.as_ref().is_some_and(|lent| lent.len() < self.scratch_for(at_once)) {
            at_once -= 1;
        }
        let threads_in_frame = if at_once == 1 { threads } else { 1 };
        // Frames that share a vector go to one thread, so that their rounding does not depend on the count of threads.
        let group = if let Line::Whole(whole, _) = &self.line { whole.frames_together() } else { 1 };
        // SAFETY: the caller's promise. Each thread has its own frames, and its own part of the scratch.
        with_scratch(self.scratch_for(at_once), output, lent, |scratch| unsafe {
            with_threads(threads, || {
                share(at_once, count.div_ceil(group), |thread, groups| {
                    let frames = groups.start * group..count.min(groups.end * group);
                    let scratch = scratch.add(thread * to_cache_lines(self.scratch_len)).cast();
                    let arrays = [input.add(frames.start * steps[0]), output.add(frames.start * steps[1]), scratch];
                    self.line.run_many(direction, frames.len(), steps, arrays, threads_in_frame);
                })
            })
        })
    }
}
