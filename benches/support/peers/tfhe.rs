//! tfhe-fft, which transforms powers of two in place, in f64. Beyond 1024 points it has only a scrambled order.

use crate::problem::{Job, Kind, Problem, Real};
use dyn_stack::{PodBuffer, PodStack};
use std::slice::from_raw_parts_mut;
use std::time::Duration;

/// The time for which its planner may measure each algorithm.
const PLANNING: Duration = Duration::from_millis(10);

const LONGEST_IN_ORDER: usize = 1024;

pub fn job<T: Real>(&Problem { ref shape, output, .. }: &Problem<T>) -> Option<Job> {
    let (&[n], 1, 8) = (&shape.dims[..], shape.batch, size_of::<T>()) else { return None };
    macro_rules! job {
        ($module:ident) => {{
            let plan = tfhe_fft::$module::Plan::new(n, tfhe_fft::$module::Method::Measure(PLANNING));
            let mut scratch = PodBuffer::try_new(plan.fft_scratch()).expect("there is memory");
            // SAFETY: the buffer is the problem's, and holds n complex numbers of f64.
            let data = move || unsafe { from_raw_parts_mut(output.cast(), n) };
            Some(Job::new("tfhe", move || plan.fwd(data(), PodStack::new(&mut scratch))).in_place())
        }};
    }
    match shape.kind {
        _ if !n.is_power_of_two() => None,
        Kind::Complex if n <= LONGEST_IN_ORDER => job!(ordered),
        Kind::Scrambled => job!(unordered),
        _ => None,
    }
}
