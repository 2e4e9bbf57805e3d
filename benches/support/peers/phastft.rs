//! PhastFT, which transforms powers of two in place, with the real and the imaginary parts in two arrays.

use crate::problem::{Job, Kind, Problem, Real};
use phastft::options::Options;
use phastft::planner::{Direction, PlannerDit32, PlannerDit64};
use std::slice::from_raw_parts_mut;

pub fn job<T: Real>(&Problem { ref shape, output, .. }: &Problem<T>) -> Option<Job> {
    let (&[n], 1, Kind::Split) = (&shape.dims[..], shape.batch, shape.kind) else { return None };
    macro_rules! job {
        ($planner:ident, $transform:ident) => {{
            let (planner, options) = ($planner::new(n), Options::default());
            // SAFETY: the buffer is the problem's, whose scalar this is, and it holds both arrays.
            Job::new("phastft", move || unsafe {
                let (re, im) = from_raw_parts_mut(output.cast(), 2 * n).split_at_mut(n);
                phastft::$transform(re, im, Direction::Forward, &planner, &options)
            })
        }};
    }
    let job = match size_of::<T>() {
        _ if !n.is_power_of_two() => return None,
        4 => job!(PlannerDit32, fft_f32_dit_with_planner_and_opts),
        _ => job!(PlannerDit64, fft_f64_dit_with_planner_and_opts),
    };
    Some(job.in_place())
}
