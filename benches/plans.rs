//! The time of planning with a new planner, over RustFFT's, in turns. `versus` races the calls.

use benches::problem::{Job, Real};
use benches::timing::{geometric_mean, time_in_turns};
use kronfft::Plan;
use std::hint::black_box;

fn ratio<T: Real + kronfft::Float>(n: usize) -> f64 {
    let mut jobs = [
        Job::new("", move || drop(black_box(Plan::<T>::new(n)))),
        Job::new("", move || drop(black_box(rustfft::FftPlanner::<T>::new().plan_fft_forward(n)))),
    ];
    let times = time_in_turns(&mut jobs, 13);
    times[0].1 / times[1].1
}

fn main() {
    let lengths = [16, 61, 64, 100, 256, 441, 798, 1009, 1024, 4096, 44_100, 100_003, 1 << 20];
    println!("| n | f32 | f64 |\n| ---: | ---: | ---: |");
    let mut ratios = Vec::new();
    for n in lengths {
        let (single, double) = (ratio::<f32>(n), ratio::<f64>(n));
        ratios.extend([single, double]);
        println!("| {n} | {single:.2} | {double:.2} |");
    }
    println!("\nGeometric mean: {:.2}", geometric_mean(ratios.into_iter()));
}
