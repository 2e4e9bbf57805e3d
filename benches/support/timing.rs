//! Times jobs in turns, so that a noisy machine disturbs all alike.

use crate::problem::Job;
use crate::sharing::is_core_idle;
use std::time::Instant;

/// A turn is short, because the core is seldom idle for more than a millisecond.
const NANOSECONDS_A_TURN: f64 = 2e5;

/// On a busy host, a race may take this many times its rounds to find enough idle ones.
const PATIENCE: usize = 8;

/// The times of one job's turns, in nanoseconds a call.
#[derive(Default)]
struct Turns {
    calls: usize,
    /// The turns at whose start and end no other thread was running on the core.
    idle: Vec<f64>,
    shared: Vec<f64>,
}

impl Turns {
    fn take(&mut self, job: &mut Job) {
        // The caches hold the previous job's tables, so they are warmed first.
        nanoseconds(job, self.calls / 4 + 1);
        let was_idle = is_core_idle();
        let time = nanoseconds(job, self.calls);
        if was_idle && is_core_idle() { self.idle.push(time) } else { self.shared.push(time) }
    }
}

fn nanoseconds(job: &mut Job, calls: usize) -> f64 {
    let start = Instant::now();
    (0..calls).for_each(|_| (job.run)());
    start.elapsed().as_secs_f64() * 1e9 / calls as f64
}

/// The nanoseconds of a call of each job, as the lower quartile of the turns that it had on an idle core.
///
/// The race ends when each job has had `rounds` such turns, or after `PATIENCE` times as many attempts. If a job has had no
/// more than a quarter of them by then, this prints a warning and takes the lower quartile of all turns.
pub fn time_in_turns(jobs: &mut [Job], rounds: usize) -> Vec<(&'static str, f64)> {
    let calls_in_a_turn = |job: &mut Job| (NANOSECONDS_A_TURN / nanoseconds(job, 3)).max(1.0) as usize;
    let mut all: Vec<Turns> =
        jobs.iter_mut().map(|job| Turns { calls: calls_in_a_turn(job), ..Turns::default() }).collect();
    let fewest_idle = |all: &[Turns]| all.iter().map(|turns| turns.idle.len()).min().unwrap_or(rounds);
    for _ in 0..PATIENCE * rounds {
        if fewest_idle(&all) >= rounds {
            break;
        }
        jobs.iter_mut().zip(&mut all).for_each(|(job, turns)| turns.take(job));
    }
    if fewest_idle(&all) <= rounds / 4 {
        eprintln!(
            "warning: another guest shared this core for most of a race, so its times are not those of an idle core"
        );
        all.iter_mut().for_each(|turns| turns.idle.append(&mut turns.shared));
    }
    jobs.iter().zip(all).map(|(job, turns)| (job.name, lower_quartile(turns.idle))).collect()
}

fn lower_quartile(mut times: Vec<f64>) -> f64 {
    times.sort_by(f64::total_cmp);
    times[times.len() / 4]
}

/// The mean that suits ratios of times, since a ratio and its inverse cancel in it.
pub fn geometric_mean(ratios: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = ratios.len() as f64;
    (ratios.map(f64::ln).sum::<f64>() / count).exp()
}
