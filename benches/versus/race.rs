//! Checks that the contestants agree, and then times them in turns.

use crate::peak;
use crate::peers::Peers;
use crate::support::problem::{Buffer, Job, Problem, Real, Shape};
use crate::support::timing::time_in_turns;
use std::slice;

pub struct Row {
    pub scalar: &'static str,
    pub shape: Shape,
    /// Nanoseconds a call: the lower quartile of the rounds.
    pub times: Vec<(&'static str, f64)>,
    /// The GFLOPS of nothing but FMAs, in the same rounds.
    pub peak: Option<f64>,
}

impl Row {
    /// The time of the fastest of `names` that ran.
    pub fn best(&self, names: &[&str]) -> Option<f64> {
        self.times.iter().filter(|time| names.contains(&time.0)).map(|time| time.1).min_by(f64::total_cmp)
    }

    /// Of the fastest of `names`, by the convention of 5n·log₂n operations for a complex transform.
    pub fn gflops(&self, names: &[&str]) -> Option<f64> {
        let n = self.shape.n() as f64;
        Some(5.0 * n * n.log2() / self.best(names)?)
    }
}

pub fn race<T: Real>(
    shape: Shape,
    misalignment: usize,
    peers: &Peers,
    ours: impl FnOnce(&Problem<T>) -> Vec<Job>,
) -> Row {
    let scalars = shape.scalars();
    let buffers = [0, 1].map(|slot| Buffer::new(scalars[slot] * size_of::<T>(), slot, misalignment));
    let problem = Problem { shape, input: buffers[0].at(), output: buffers[1].at() };
    // Planning may overwrite the buffers, so it comes before they are filled.
    let mut jobs = ours(&problem);
    jobs.extend(peers.jobs(&problem));
    check(&problem, &mut jobs);
    let (fmas, operations) = peak::job::<T>().unzip();
    jobs.extend(fmas);
    let times = time_in_turns(&mut jobs, if problem.shape.n() > 1 << 17 { 13 } else { 41 });
    let peak = operations.map(|operations| operations / times[times.len() - 1].1);
    Row { scalar: T::NAME, shape: problem.shape, times, peak }
}

fn check<T: Real>(problem: &Problem<T>, jobs: &mut [Job]) {
    let [input_len, output_len] = problem.shape.scalars();
    let mut state = 0x9e37_79b9_7f4a_7c15_u64;
    let noise = std::iter::repeat_with(|| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        T::from_f64((state >> 11) as f64 / (1_u64 << 53) as f64 - 0.5).expect("a float")
    });
    let signal: Vec<T> = noise.take(input_len).collect();
    let result = |job: &mut Job| {
        // SAFETY: the buffers have these lengths, and no job runs while they are borrowed.
        unsafe {
            problem.output.write_bytes(0xff, output_len);
            signal.as_ptr().copy_to(if job.in_place { problem.output } else { problem.input }, input_len);
            (job.run)();
            slice::from_raw_parts(problem.output, output_len).iter().map(|&value| value.into()).collect::<Vec<f64>>()
        }
    };
    let (first, others) = jobs.split_first_mut().expect("there is a kernel");
    let expected = result(first);
    for other in others {
        let squares: f64 = result(other).iter().zip(&expected).map(|(a, b)| (a - b).powi(2)).sum();
        let error = (squares / expected.iter().map(|value| value * value).sum::<f64>()).sqrt();
        assert!(
            error < 20.0 * T::EPSILON,
            "{} {:?}: {} and {} differ by {error:e}",
            T::NAME,
            problem.shape,
            first.name,
            other.name
        );
    }
}
