//! A `Transform` is an engine together with a scale and the sizes of its arrays. A plan has one for each direction.

use super::engine::{Arrays, Engine, FrameRun};
use super::memory::to_cache_lines;
use super::scalar::{PartScales, Scalar};
use super::sharing::{share, useful_threads};

/// Clones share their tables.
#[derive(Clone)]
pub struct Transform<T> {
    pub engine: Engine<T>,
    /// The scalars in the input and in the output. A complex element counts as two.
    pub scalars: [usize; 2],
    /// The complex numbers of scratch that one call needs.
    pub scratch_len: usize,
    factors: [PartScales<T>; 2],
}

/// Returns the factors `before` and `after` for each direction of a DFT. Those of the inverse also conjugate, because the inverse is
/// the conjugate of the forward transform of the conjugate.
pub fn dft_factors<T: Scalar>([forward, inverse]: [f64; 2]) -> [[PartScales<T>; 2]; 2] {
    [[1.0, forward].map(PartScales::scaling), [1.0, inverse].map(PartScales::conjugating)]
}

impl<T: Scalar> Transform<T> {
    /// A transform whose engine applies the scale by itself.
    pub fn new(engine: Engine<T>, scalars: [usize; 2]) -> Self {
        Self { scratch_len: engine.scratch_len(), engine, scalars, factors: [PartScales::scaling(1.0); 2] }
    }

    /// The two directions of a DFT whose signal and spectrum have this many scalars.
    pub fn of_dft([forward, inverse]: [Engine<T>; 2], [signal, spectrum]: [usize; 2], scales: [f64; 2]) -> [Self; 2] {
        let factors = dft_factors(scales);
        [
            Self { factors: factors[0], ..Self::new(forward, [signal, spectrum]) },
            Self { factors: factors[1], ..Self::new(inverse, [spectrum, signal]) },
        ]
    }

    /// # Safety
    /// As for `Method::run`.
    #[inline(always)]
    pub unsafe fn run(&self, arrays: Arrays<T>, threads: usize) {
        // The two references are written out because a build for size would not inline `each_ref`, which slows a short plan.
        // SAFETY: the caller's promise.
        unsafe { self.engine.run(arrays, [&self.factors[0], &self.factors[1]], threads) }
    }

    /// Returns how many frames these `threads` should work on at once. They share the passes of one frame if it is long enough for
    /// all of them, and otherwise each takes its own frames.
    pub fn frames_at_once(&self, threads: usize) -> usize {
        if useful_threads(threads, self.scalars[0].min(self.scalars[1])) == threads { 1 } else { threads }
    }

    /// The complex numbers of scratch that this many `frames` need if they run at once.
    pub fn scratch_for(&self, frames: usize) -> usize {
        (frames - 1) * to_cache_lines(self.scratch_len) + self.scratch_len
    }

    /// Transforms `count` frames, of which up to `at_once` run on threads of their own. If that is 1, the `threads` share each frame.
    ///
    /// # Safety
    /// As for `Method::run`, for each frame. The scratch is valid for the frames that run at once.
    pub unsafe fn run_shared(&self, count: usize, [input, output, scratch]: Arrays<T>, threads: usize, at_once: usize) {
        // Frames that share a vector go to one thread, so that their rounding does not depend on the count of threads.
        let group = if let Engine::Whole(whole) = &self.engine { whole.frames_together() } else { 1 };
        let threads_in_frame = if at_once.min(count) == 1 { threads } else { 1 };
        // SAFETY: the caller's promise. Each thread has its own frames, and its own part of the scratch.
        unsafe {
            share(at_once, count.div_ceil(group), |thread, groups| {
                let all = FrameRun {
                    count,
                    arrays: [input, output, scratch.add(thread * to_cache_lines(self.scratch_len))],
                    scalars: self.scalars,
                    count_in_call: count,
                };
                let (first, factors) = (groups.start * group, self.factors.each_ref());
                let own =
                    FrameRun { count: count.min(groups.end * group) - first, arrays: all.arrays_of(first), ..all };
                match &self.engine {
                    Engine::Whole(whole) => {
                        whole.run_many(own.count, [own.arrays[0].cast(), own.arrays[1].cast()], factors)
                    }
                    Engine::Method(method) => method.run_many(own, factors, threads_in_frame),
                }
            })
        }
    }
}
