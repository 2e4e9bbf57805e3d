//! Finds the fastest kernel for a length on this machine.
//!
//! [`candidates!`](crate::candidates) generates the kernels, and [`rank`] checks and times them. Build with `--release`.
//!
//! ```
//! let candidates = kronfft::candidates!(n = 64, algo = [stockham, pease], radix = [4, 8]);
//! let report = kronfft::tune::rank(&candidates);
//! println!("{report}");
//! assert!(report.winner().unwrap().starts_with("fft!(n = 64, algo = "));
//! ```

mod candidate;
mod reference;
mod report;

pub use candidate::Candidate;
#[doc(hidden)]
pub use candidate::Problem;
pub use report::{Measurement, Report};

use candidate::{Buffers, Scalar};
use std::time::{Duration, Instant};
use std::vec::Vec;
use std::{eprint, eprintln};

/// Short turns let every candidate meet the same disturbances.
const TURN: Duration = Duration::from_micros(200);
const ROUNDS: usize = 100;

/// Checks each candidate's forward transform against the definition of the DFT, and times them in turns.
///
/// Progress goes to stderr. It takes about 25 ms for each candidate, or 200 of its calls if that is longer.
pub fn rank<T: Scalar>(candidates: &[Candidate<T>]) -> Report {
    if cfg!(debug_assertions) {
        eprintln!("kronfft: this is a debug build, whose times say nothing about a release build");
    }
    // All work on the same memory, because addresses alone can change a time by a tenth.
    let mut buffers = Buffers::new(candidates);
    let mut errors = Vec::new();
    for (index, candidate) in candidates.iter().enumerate() {
        eprint!("\rkronfft: checking candidate {} of {}", index + 1, candidates.len());
        errors.push(reference::error(candidate, &mut buffers));
    }

    let mut time = |candidate: &Candidate<T>, calls: u32| {
        let start = Instant::now();
        (0..calls).for_each(|_| candidate.run(&mut buffers));
        start.elapsed().as_secs_f64() / f64::from(calls)
    };
    let calls_a_turn =
        |candidate| (TURN.as_secs_f64() / time(candidate, 2).min(time(candidate, 2))).clamp(1.0, 1e4) as u32;
    let calls: Vec<u32> = candidates.iter().map(calls_a_turn).collect();
    let mut samples = std::vec![Vec::new(); candidates.len()];
    for round in 0..ROUNDS {
        eprint!("\rkronfft: timing, round {} of {ROUNDS}      ", round + 1);
        for ((candidate, &calls), samples) in candidates.iter().zip(&calls).zip(&mut samples) {
            // Brings its code and tables back into the caches.
            time(candidate, calls / 4 + 1);
            samples.push(time(candidate, calls));
        }
    }
    eprintln!();

    let measurement = |((candidate, error), mut samples): ((&Candidate<T>, f64), Vec<f64>)| {
        samples.sort_by(f64::total_cmp);
        Measurement::new(candidate, 1e9 * samples[ROUNDS / 4], error)
    };
    Report::new(candidates.iter().zip(errors).zip(samples).map(measurement).collect())
}
