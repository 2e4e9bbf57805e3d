//! Races RustFFT's WebAssembly kernels: `scripts/cross wasm run --release --manifest-path benches/wasm/Cargo.toml`

#[allow(dead_code)] // The native benches use the rest.
#[path = "../support/problem.rs"]
mod problem;
#[path = "../support/sharing.rs"]
mod sharing;
#[path = "../support/timing.rs"]
mod timing;

use kronfft::prelude::*;
use problem::{Job, Real};
use std::hint::black_box;
use timing::{geometric_mean, time_in_turns};

/// Both libraries transform in place, which is RustFFT's usual call.
fn race<T: Real>(kernel: &'static dyn DynFft<T>) -> Vec<f64> {
    let row = |&n: &usize| {
        let plan = rustfft::FftPlannerWasmSimd::<T>::new().expect("simd128 is on").plan_fft_forward(n);
        let part = |at: usize| T::from_usize(at * at % 101).expect("a float");
        let mut ours: Vec<_> = (0..n).map(|at| Complex::new(part(at), part(at + n))).collect();
        let (mut theirs, mut scratch) = (ours.clone(), vec![Complex::from(T::zero()); plan.get_inplace_scratch_len()]);
        kernel.try_forward(&mut ours).expect("the length is listed");
        plan.process(&mut theirs);
        let error: f64 = ours.iter().zip(&theirs).map(|(a, b)| (a - b).norm_sqr().into()).sum();
        assert!(
            error < (20.0 * T::EPSILON).powi(2) * theirs.iter().map(|z| z.norm_sqr().into()).sum::<f64>(),
            "n = {n}"
        );

        let mut jobs = [
            Job::new("kronfft", move || _ = kernel.try_forward(black_box(&mut ours))),
            Job::new("rustfft", move || plan.process_with_scratch(black_box(&mut theirs), &mut scratch)),
        ];
        // Long enough for the engine to optimize both.
        time_in_turns(&mut jobs, 200);
        let times = time_in_turns(&mut jobs, 41);
        println!("| {} | {n} | {:.0} | {:.0} | {:.2} |", T::NAME, times[0].1, times[1].1, times[1].1 / times[0].1);
        times[1].1 / times[0].1
    };
    kernel.lengths().iter().map(row).collect()
}

fn main() {
    println!("| Scalar | n | kronfft, ns | RustFFT, ns | Lead |\n| --- | ---: | ---: | ---: | ---: |");
    let leads = [
        race(&fft!(sizes = [64, 256, 480, 1024, 4096, 16_384])),
        race(&fft!(sizes = [64, 256, 480, 1024, 4096, 16_384], scalar = f64)),
    ]
    .concat();
    let mean = geometric_mean(leads.iter().copied());
    println!("\nGeometric mean: {mean:.2} ({:.2})", leads.iter().copied().fold(f64::INFINITY, f64::min));
}
