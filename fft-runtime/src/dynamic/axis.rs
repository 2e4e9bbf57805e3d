//! One direction of the transform along one axis of an array.

use super::engine::Arrays;
use super::gathering::Gathering;
use super::memory::to_cache_lines;
use super::scalar::{PartScales, Scalar};
use super::shape::Matrices;
use super::sharing::share;
use super::strips::StripPasses;
use super::transform::Transform;
use triomphe::Arc;

pub struct Axis<T> {
    matrices: Matrices,
    way: Way<T>,
    /// The scalars in an element of the input and of the output.
    element_scalars: [usize; 2],
    /// The scalars in one matrix of the input and of the output.
    matrix_scalars: [usize; 2],
    /// Each matrix is cut into this many strips of `width` columns. The last has all the columns that are left, which
    /// may be a few more than `width`.
    strips: usize,
    width: usize,
}

enum Way<T> {
    /// The matrices have one column, which is therefore contiguous.
    Contiguous(Transform<T>),
    Strips(Arc<StripPasses<T>>, [PartScales<T>; 2]),
    Gathered(Gathering<T>),
}

impl<T: Scalar> Axis<T> {
    /// Makes an axis that runs `transform` on each column. `element_scalars` are the scalars in an element of its input and of its output.
    pub fn of_transform(matrices: Matrices, transform: Transform<T>, element_scalars: [usize; 2]) -> Self {
        let scalars = transform.scalars;
        let way = match matrices.columns {
            1 => Way::Contiguous(transform),
            pitch => Way::Gathered(Gathering::new(transform, element_scalars, pitch)),
        };
        Self::new(matrices, way, element_scalars, scalars, 1)
    }

    pub fn of_strips(matrices: Matrices, passes: Arc<StripPasses<T>>, factors: [PartScales<T>; 2]) -> Self {
        let span = passes.span();
        Self::new(matrices, Way::Strips(passes, factors), [2; 2], [2 * matrices.rows; 2], span)
    }

    /// `least_width` is the number of columns that `way` transforms together, so no strip may be narrower.
    fn new(
        matrices: Matrices,
        way: Way<T>,
        element_scalars: [usize; 2],
        column_scalars: [usize; 2],
        least_width: usize,
    ) -> Self {
        let element_bytes = size_of::<T>() * element_scalars[0].min(element_scalars[1]);
        let whole_vectors = matrices.widest_strip(element_bytes) / least_width;
        let width = (whole_vectors * least_width).min(matrices.columns);
        // Columns that are too few for a strip of their own join the strip before them.
        let strips = (matrices.columns - least_width) / width + 1;
        Self {
            matrices,
            way,
            element_scalars,
            matrix_scalars: column_scalars.map(|scalars| scalars * matrices.columns),
            strips,
            width,
        }
    }

    /// The scalars in the input and in the output.
    pub fn scalars(&self) -> [usize; 2] {
        self.matrix_scalars.map(|scalars| scalars * self.matrices.count)
    }

    pub fn runs_kernel(&self) -> bool {
        match &self.way {
            Way::Contiguous(transform) => transform.engine.runs_kernel(),
            Way::Strips(..) => false,
            Way::Gathered(gathering) => gathering.runs_kernel(),
        }
    }

    /// The complex numbers of scratch that so many `threads` need together.
    pub fn scratch_len(&self, threads: usize) -> usize {
        match &self.way {
            Way::Contiguous(transform) => {
                transform.scratch_for(transform.frames_at_once(threads).min(self.matrices.count))
            }
            _ => threads.min(self.matrices.count * self.strips) * self.scratch_of_strip(),
        }
    }

    fn scratch_of_strip(&self) -> usize {
        let widest = self.width.max(self.matrices.columns - (self.strips - 1) * self.width);
        to_cache_lines(match &self.way {
            Way::Contiguous(_) => 0,
            Way::Strips(passes, _) => passes.scratch_len(widest),
            Way::Gathered(gathering) => gathering.scratch_len(widest),
        })
    }

    /// # Safety
    /// The arrays are valid for `scalars` and for `scratch_len(threads)`, and are disjoint. The input may also be the output, if
    /// the two have the same size.
    pub unsafe fn run(&self, arrays: Arrays<T>, threads: usize) {
        // SAFETY: the caller's promise.
        unsafe {
            match &self.way {
                Way::Contiguous(transform) => {
                    transform.run_shared(self.matrices.count, arrays, threads, transform.frames_at_once(threads))
                }
                Way::Strips(passes, factors) => {
                    self.each_strip(arrays, threads, |width, arrays| passes.run(width, arrays, factors.each_ref()))
                }
                Way::Gathered(gathering) => {
                    self.each_strip(arrays, threads, |width, arrays| gathering.run(width, arrays))
                }
            }
        }
    }

    /// Shares the strips of all matrices among the `threads`, and calls `work` with the width and the arrays of each.
    ///
    /// # Safety
    /// As for `run`.
    unsafe fn each_strip(&self, [input, output, scratch]: Arrays<T>, threads: usize, work: impl Fn(usize, Arrays<T>)) {
        let scratch_per_thread = self.scratch_of_strip();
        // SAFETY: the caller's promise. Different strips have no element in common, and each thread has its own scratch.
        unsafe {
            share(threads, self.matrices.count * self.strips, |thread, own| {
                let scratch = scratch.add(thread * scratch_per_thread);
                for number in own {
                    let (matrix, strip) = (number / self.strips, number % self.strips);
                    let column = strip * self.width;
                    let start = |side: usize| matrix * self.matrix_scalars[side] + column * self.element_scalars[side];
                    let width = if strip + 1 == self.strips { self.matrices.columns - column } else { self.width };
                    work(
                        width,
                        [input.cast::<T>().add(start(0)).cast(), output.cast::<T>().add(start(1)).cast(), scratch],
                    );
                }
            })
        }
    }
}
