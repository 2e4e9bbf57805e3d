//! RustFFT, and realfft on top of it. Neither has transforms of several dimensions.

use super::locked_version;
use crate::problem::{Buffer, Job, Kind, Problem, Real, scratch};
use std::slice::from_raw_parts_mut as slice;

pub fn version() -> String {
    let instructions = if rustfft::FftPlannerAvx::<f32>::new().is_ok() { "AVX2 and FMA" } else { "no AVX" };
    format!("{} with realfft {}, {instructions}", locked_version("rustfft"), locked_version("realfft"))
}

pub fn jobs<T: Real>(problem: &Problem<T>) -> Vec<Job> {
    let &Problem { ref shape, input, output } = problem;
    let &[n] = &shape.dims[..] else { return vec![] };
    let len = n * shape.batch;
    if let Kind::Step { real, inverse } = shape.kind {
        return vec![step(n, real, inverse, input, output)];
    }
    if shape.is_real() {
        let plan = realfft::RealFftPlanner::<T>::new().plan_fft_forward(n);
        let scratch = scratch(plan.get_scratch_len());
        // realfft overwrites its input, so it has a copy. Only the first call, which is checked, pays for filling it.
        let (copy, mut filled) = (Buffer::new(n * size_of::<T>(), 0, input.addr() % 64), false);
        // SAFETY: the buffers are the problem's, or owned by the closure, and have these lengths.
        let run = move || unsafe {
            if !std::mem::replace(&mut filled, true) {
                input.copy_to(copy.at(), n);
            }
            plan.process_with_scratch(slice(copy.at(), n), slice(output.cast(), n / 2 + 1), &mut *scratch())
                .expect("the lengths fit");
        };
        return vec![Job::new("rustfft", run)];
    }
    let plan = rustfft::FftPlanner::<T>::new().plan_fft_forward(n);
    let (same_plan, apart, together) =
        (plan.clone(), scratch(plan.get_immutable_scratch_len()), scratch(plan.get_inplace_scratch_len()));
    // SAFETY: as above.
    let jobs = unsafe {
        [
            Job::new("rustfft", move || {
                plan.process_immutable_with_scratch(slice(input.cast(), len), slice(output.cast(), len), &mut *apart())
            }),
            Job::new("rustfft", move || same_plan.process_with_scratch(slice(output.cast(), len), &mut *together()))
                .in_place(),
        ]
    };
    jobs.into_iter().filter(|job| job.in_place || !problem.is_in_place()).collect()
}

/// The calls that may overwrite their input.
fn step<T: Real>(n: usize, real: bool, inverse: bool, input: *mut T, output: *mut T) -> Job {
    macro_rules! job {
        ($plan:expr, $scratch_len:ident, $process:ident, $inputs:expr, $outputs:expr) => {{
            let plan = $plan;
            let scratch = scratch(plan.$scratch_len());
            // SAFETY: the buffers are the job's, or owned by the closure, and have these lengths.
            Job::new("rustfft", move || unsafe {
                _ = plan.$process(slice(input.cast(), $inputs), slice(output.cast(), $outputs), &mut *scratch())
            })
        }};
    }
    let mut planner = realfft::RealFftPlanner::<T>::new();
    let direction = if inverse { rustfft::FftDirection::Inverse } else { rustfft::FftDirection::Forward };
    match (real, inverse) {
        (true, false) => job!(planner.plan_fft_forward(n), get_scratch_len, process_with_scratch, n, n / 2 + 1),
        (true, true) => job!(planner.plan_fft_inverse(n), get_scratch_len, process_with_scratch, n / 2 + 1, n),
        _ => job!(
            rustfft::FftPlanner::<T>::new().plan_fft(n, direction),
            get_outofplace_scratch_len,
            process_outofplace_with_scratch,
            n,
            n
        ),
    }
}
