//! An `Engine` computes one direction of a transform, and owns its tables. Engines are built from each other: for example, the one for a
//! real transform holds the one for a complex transform of half the length.

use super::memory::{into_arc, prefetch};
use super::scalar::Scalar;
use super::step::Factors;
use super::whole::Whole;
use crate::{Complex, Error};
use core::panic::RefUnwindSafe;
use triomphe::Arc;

/// A longer frame than this would evict the tables and the scratch from the first-level cache if it were prefetched.
const MOST_PREFETCHED_BYTES: usize = 8 << 10;

/// Frames that together are no larger than this are likely to be in the second-level cache.
const CACHED_RUN_BYTES: usize = 1 << 20;

/// The input, the output and the scratch of a transform. An array of reals is cast to this type too.
pub type Arrays<T> = [*mut Complex<T>; 3];

/// Frames that follow each other in the input and in the output. They all use the same scratch.
#[derive(Clone, Copy)]
pub struct FrameRun<T> {
    pub count: usize,
    pub arrays: Arrays<T>,
    /// The scalars in one frame of the input and of the output.
    pub scalars: [usize; 2],
    /// The number of frames in the whole call. With threads, `count` covers only one thread's piece of those.
    pub count_in_call: usize,
}

impl<T> FrameRun<T> {
    #[inline(always)]
    pub fn arrays_of(&self, frame: usize) -> Arrays<T> {
        let start = |side: usize| self.arrays[side].cast::<T>().wrapping_add(frame * self.scalars[side]).cast();
        [start(0), start(1), self.arrays[2]]
    }

    /// Asks for the input of this `frame`, if it is likely to be outside the cache. A first pass reads several places of a frame
    /// in turn, which the CPU's own prefetcher follows only in long frames.
    #[inline(always)]
    pub fn prefetch(&self, frame: usize) {
        let bytes = self.scalars[0] * size_of::<T>();
        if bytes <= MOST_PREFETCHED_BYTES && self.count_in_call * bytes > CACHED_RUN_BYTES {
            prefetch(self.arrays_of(frame)[0].cast::<T>(), self.scalars[0]);
        }
    }
}

/// A way to compute a transform. A program compiles only the methods of the kinds of plan that it makes.
pub trait Method<T>: Send + Sync + RefUnwindSafe {
    /// Counts the scratch in complex numbers.
    fn scratch_len(&self) -> usize;

    /// Whether it runs a generated kernel that was registered with the planner.
    fn runs_kernel(&self) -> bool {
        false
    }

    /// Sets the output to `after(transform(before(input)))`, with at most this many `threads`. A complex DFT accepts arbitrary
    /// `factors`. Any other method must be given factors of 1, except where its own documentation allows more.
    ///
    /// # Safety
    /// The arrays are valid for the transform's input, its output and `scratch_len` numbers, and are disjoint. The input may also be
    /// the output in two cases: if the two have the same size, and for the packed form of a real transform of even length.
    unsafe fn run(&self, arrays: Arrays<T>, factors: Factors<T>, threads: usize);

    /// Transforms each of these `frames`, and gives each the result that `run` would.
    ///
    /// # Safety
    /// As for `run`, for each frame.
    unsafe fn run_many(&self, frames: FrameRun<T>, factors: Factors<T>, threads: usize) {
        for frame in 0..frames.count {
            frames.prefetch(frame + 1);
            // SAFETY: the caller's promise.
            unsafe { self.run(frames.arrays_of(frame), factors, threads) }
        }
    }
}

/// Clones share their tables.
#[derive(Clone)]
#[allow(clippy::large_enum_variant)] // A single routine is so short that following one more pointer would slow it.
pub enum Engine<T> {
    /// The transform is a single routine, and has no tables.
    Whole(Whole<T>),
    Method(Arc<dyn Method<T>>),
}

impl<T> Engine<T> {
    pub fn scratch_len(&self) -> usize {
        if let Self::Method(method) = self { method.scratch_len() } else { 0 }
    }

    pub fn runs_kernel(&self) -> bool {
        matches!(self, Self::Method(method) if method.runs_kernel())
    }
}

impl<T: Scalar> Engine<T> {
    pub fn new(method: impl Method<T> + 'static) -> Result<Self, Error> {
        let method = Arc::into_raw(into_arc(method)?) as *const dyn Method<T>;
        // SAFETY: the pointer is from `into_raw`, and has only gained the table of its type's methods.
        Ok(Self::Method(unsafe { Arc::from_raw(method) }))
    }

    /// # Safety
    /// As for `Method::run`.
    #[inline(always)]
    pub unsafe fn run(&self, [input, output, scratch]: Arrays<T>, factors: Factors<T>, threads: usize) {
        // SAFETY: the caller's promise.
        unsafe {
            match self {
                Self::Whole(whole) => whole.run(input.cast(), output.cast(), factors),
                Self::Method(method) => method.run([input, output, scratch], factors, threads),
            }
        }
    }
}
