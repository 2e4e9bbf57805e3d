//! Analysis and convolution against our own transforms with loops around them: `cargo bench --bench jobs`

use benches::jobs::{Loops, by_hand};
use benches::ours::{convolution, power};
use benches::problem::{Buffer, Job, Kind, Problem, Real, Shape};
use benches::timing::{geometric_mean, time_in_turns};
use kronfft::prelude::*;

/// Prints how long each other job takes in the time of the first, and returns that.
fn row<T: Real>(n: usize, kind: Kind, jobs: impl FnOnce(&Problem<T>) -> Vec<Job>) -> Vec<f64> {
    let buffers = [0, 1].map(|slot| Buffer::new(2 * n * size_of::<T>(), slot, 0));
    let problem =
        Problem { shape: Shape { dims: vec![n], batch: 1, kind }, input: buffers[0].at(), output: buffers[1].at() };
    let times = time_in_turns(&mut jobs(&problem), 41);
    let ratios: Vec<f64> = times[1..].iter().map(|time| time.1 / times[0].1).collect();
    let domain = if problem.shape.is_real() { "real" } else { "complex" };
    println!("| {} {domain} {n} | {:.0} |{}", T::NAME, times[0].1, cells(ratios.iter().copied()));
    ratios
}

fn cells(ratios: impl Iterator<Item = f64>) -> String {
    ratios.map(|ratio| format!(" {ratio:.2} |")).collect()
}

fn table(columns: &[&str], rows: impl FnOnce() -> Vec<Vec<f64>>) {
    println!("\n| | {} |\n| --- |{}", columns.join(" | "), " ---: |".repeat(columns.len()));
    let rows = rows();
    let mean = |column: usize| geometric_mean(rows.iter().map(|row| row[column]));
    println!("| Geometric mean | |{}", cells((0..columns.len() - 1).map(mean)));
}

/// The transform of `$kernel` for a problem, or for a step of one.
macro_rules! transform {
    ($kernel:expr, $scalar:ident) => {
        |&Problem::<$scalar> { ref shape, input, output }: &Problem<$scalar>| {
            let kernel = $kernel;
            // SAFETY: each buffer is long enough for the signal or the spectrum that it holds.
            Some(unsafe {
                match shape.is_inverse() {
                    false => Job::new("", move || kernel.forward_into(&*input.cast(), &mut *output.cast())),
                    true => Job::new("", move || kernel.inverse_into(&*input.cast(), &mut *output.cast())),
                }
            })
        }
    };
}

fn analysis() -> Vec<Vec<f64>> {
    macro_rules! rows {
        ($($scalar:ident $n:literal),*) => {
            vec![$(row::<$scalar>($n, Kind::Power, |problem| {
                let bare = transform!(fft!(n = $n, scalar = $scalar, domain = real), $scalar);
                let kernel = fft!(n = $n, scalar = $scalar, domain = real, input = i16, window = hann, output = power);
                let [plain, widest] = [Loops::Plain, Loops::Widest].map(|loops| by_hand(problem, loops, bare));
                [bare(problem), Some(power("", kernel, problem)), plain, widest].into_iter().flatten().collect()
            })),*]
        };
    }
    rows!(f32 256, f32 400, f32 512, f32 960, f32 1024, f32 2048, f32 4096, f64 256, f64 400, f64 1024, f64 4096)
}

fn pruning() -> Vec<Vec<f64>> {
    macro_rules! rows {
        ($($kind:ident $domain:ident $n:literal $bins:tt),*) => {
            vec![$(row::<f32>($n, Kind::$kind, |problem| {
                let (bare, &Problem { input, output, .. }) = (transform!(fft!(n = $n, domain = $domain), f32), problem);
                let (short, narrow) = (fft!(n = $n, domain = $domain, samples = $n / 4), fft!(n = $n, domain = $domain, bins = 5..5 + $bins));
                // SAFETY: the buffers are longer than these arrays.
                let pruned = unsafe {[
                    Job::new("", move || short.analyze(&*input.cast(), &mut *output.cast())),
                    Job::new("", move || narrow.analyze(&*input.cast(), &mut *output.cast())),
                ]};
                bare(problem).into_iter().chain(pruned).collect()
            })),*]
        };
    }
    rows!(Complex complex 256 32, Complex complex 1000 125, Complex complex 4096 512, Real real 400 25, Real real 512 32, Real real 2048 128)
}

fn convolutions() -> Vec<Vec<f64>> {
    macro_rules! rows {
        ($($scalar:ident $domain:ident $($n:literal)*),*) => {
            vec![$($(row::<$scalar>($n, Kind::Convolution { real: stringify!($domain) == "real" }, |problem| {
                let steps = transform!(fft!(n = $n, scalar = $scalar, domain = $domain), $scalar);
                let unscaled = transform!(fft!(n = $n, scalar = $scalar, domain = $domain, norm = none), $scalar);
                let kernel = fft!(n = $n, scalar = $scalar, domain = $domain, convolve = true);
                let (plain, widest) = (by_hand(problem, Loops::Plain, steps), by_hand(problem, Loops::Widest, unscaled));
                [Some(convolution("", kernel, problem)), plain, widest].into_iter().flatten().collect()
            })),*),*]
        };
    }
    rows!(f32 complex 128 256 480 1024 2048 8192, f32 real 128 256 480 1024 2048 8192, f64 complex 128 1024 4096, f64 real 128 1024 4096)
}

fn main() {
    println!("On {}. Each ratio is a time over the one in the first column.", fft!(n = 64).info().backend);
    table(&["Bare transform, ns", "`analyze`", "By hand", "By hand, widest vectors"], analysis);
    table(&["Bare transform, ns", "A quarter of the samples", "An eighth of the bins"], pruning);
    table(&["`convolve`, ns", "Three steps", "With the widest vectors, and no `norm`"], convolutions);
}
