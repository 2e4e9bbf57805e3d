//! Times jobs in turns, so that a noisy machine disturbs all alike.

use super::problem::Job;
use std::time::Instant;

fn nanoseconds(job: &mut Job, calls: usize) -> f64 {
    let start = Instant::now();
    (0..calls).for_each(|_| (job.run)());
    start.elapsed().as_secs_f64() * 1e9 / calls as f64
}

/// Nanoseconds a call: the lower quartile of the rounds.
pub fn time_in_turns(jobs: &mut [Job], rounds: usize) -> Vec<(&'static str, f64)> {
    const NANOSECONDS_A_TURN: f64 = 5e5;
    let calls: Vec<usize> =
        jobs.iter_mut().map(|job| (NANOSECONDS_A_TURN / nanoseconds(job, 3)).max(1.0) as usize).collect();
    let mut samples = vec![Vec::new(); jobs.len()];
    for _ in 0..rounds {
        for ((job, &calls), samples) in jobs.iter_mut().zip(&calls).zip(&mut samples) {
            // Warms the caches, which hold the previous job's tables.
            nanoseconds(job, calls / 4 + 1);
            samples.push(nanoseconds(job, calls));
        }
    }
    samples.iter_mut().for_each(|samples| samples.sort_by(f64::total_cmp));
    jobs.iter().zip(samples).map(|(job, samples)| (job.name, samples[rounds / 4])).collect()
}
