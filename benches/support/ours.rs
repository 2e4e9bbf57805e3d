//! Our kernels as contestants.

use crate::problem::{Job, Problem, Real};
use kronfft::prelude::*;

pub fn apart<T: Real, const N: usize>(
    name: &'static str,
    kernel: impl Fft<T, N> + 'static,
    problem: &Problem<T>,
) -> Job {
    let &Problem { input, output, .. } = problem;
    assert_eq!(problem.shape.scalars(), [2 * N; 2]);
    // SAFETY: the buffers are the problem's, and their lengths were checked.
    Job::new(name, move || unsafe { kernel.forward_into(&*input.cast(), &mut *output.cast()) })
}

pub fn in_place<T: Real, const N: usize>(
    name: &'static str,
    kernel: impl Fft<T, N> + 'static,
    problem: &Problem<T>,
) -> Job {
    let output = problem.output;
    assert_eq!(problem.shape.scalars(), [2 * N; 2]);
    // SAFETY: as above.
    Job::new(name, move || kernel.forward(unsafe { &mut *output.cast() })).in_place()
}

pub fn real<T: Real, const N: usize, const BINS: usize>(
    name: &'static str,
    kernel: impl RealFft<T, N, BINS> + 'static,
    problem: &Problem<T>,
) -> Job {
    let &Problem { input, output, .. } = problem;
    assert_eq!(problem.shape.scalars(), [N, 2 * BINS]);
    // SAFETY: as above.
    Job::new(name, move || unsafe { kernel.forward_into(&*input.cast(), &mut *output.cast()) })
}
