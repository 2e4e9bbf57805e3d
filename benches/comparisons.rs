//! Our kernels against each other, in turns: `cargo bench --bench comparisons --features parallel -- [TABLE]...`

use benches::ours::{apart, in_place, real};
use benches::problem::{Buffer, Job, Kind, Problem, Shape};
use benches::timing::time_in_turns;
use kronfft::prelude::*;

/// Nanoseconds a call. The jobs get the same f32 buffers as a complex problem and as a real one.
fn measure(n: usize, jobs: impl FnOnce(&Problem<f32>, &Problem<f32>) -> Vec<Job>) -> Vec<(&'static str, f64)> {
    let buffers = [0, 1].map(|slot| Buffer::new(8 * n, slot, 0));
    let problem = |real| Problem {
        shape: Shape { dims: vec![n], batch: 1, kind: if real { Kind::Real } else { Kind::Complex } },
        input: buffers[0].at(),
        output: buffers[1].at(),
    };
    time_in_turns(&mut jobs(&problem(false), &problem(true)), 41)
}

fn heading(columns: &[&str]) {
    println!("\n| {} |\n| --- |{}", columns.join(" | "), " ---: |".repeat(columns.len() - 1));
}

fn algorithms() {
    macro_rules! column {
        ([$($algo:ident)*], $n:literal, $simd:tt) => {
            |problem: &Problem<f32>|
            vec![$(apart(stringify!($algo), fft!(n = $n, algo = $algo, simd = $simd), problem)),*]
        };
    }
    macro_rules! table {
        ($algos:tt) => {{
            let (short, long) = (
                measure(64, |p, _| column!($algos, 64, auto)(p)),
                measure(65_536, |p, _| column!($algos, 65_536, auto)(p)),
            );
            let both = measure(1024, |p, _| {
                [column!($algos, 1024, auto)(p), column!($algos, 1024, 1)(p)].into_iter().flatten().collect()
            });
            (short, both, long)
        }};
    }
    let (short, both, long) = table!([auto stockham stockham_dif cooley_tukey gentleman_sande pease korn_lambiotte recursive_dit
        recursive_dif four_step six_step short_vector vector_recursion postpischil split_radix bluestein]);
    heading(&["`algo`", "64", "1024", "65,536", "1024, `simd = 1`", "Gain from vectors"]);
    for (row, &(name, time)) in short.iter().enumerate() {
        let (vector, scalar) = (both[row].1, both[row + short.len()].1);
        println!("| `{name}` | {time:.1} | {vector:.0} | {:.0} | {scalar:.0} | {:.1} |", long[row].1, scalar / vector);
    }
}

/// The algorithms that cannot do powers of two.
fn other_lengths() {
    macro_rules! rows {
        ($($n:literal: $($algo:ident)*;)*) => {
            $(let times = measure($n, |p, _|
                vec![apart("auto", fft!(n = $n), p), $(apart(stringify!($algo), fft!(n = $n, algo = $algo), p)),*]);
            times[1..].iter()
                .for_each(|(name, time)| println!("| `{name}` | {} | {time:.0} | {:.0} |", $n, times[0].1));)*
        };
    }
    heading(&["`algo`", "n", "Time", "`auto`"]);
    rows!(60: prime_factor winograd; 1008: prime_factor winograd; 1009: rader bluestein; 65_537: rader bluestein;);
}

fn real_signals() {
    macro_rules! rows {
        ($($n:literal)*) => {
            $(let times = measure($n, |complex, reals|
                vec![real("", fft!(n = $n, domain = real), reals), apart("", fft!(n = $n), complex)]);
            println!("| {} | {:.0} | {:.0} | {:.2} |", $n, times[0].1, times[1].1, times[0].1 / times[1].1);)*
        };
    }
    heading(&["n", "Real", "Complex", "Ratio"]);
    rows!(256 512 1024 2048 4096 8192 65_536 480 1000 1125);
}

/// Calls in place on one array wait for each other's stores, which calls out of place and calls on other arrays do not.
fn placement() {
    /// The time in place over the time out of place, going round `ARRAYS` arrays.
    fn ratio<const N: usize, const ARRAYS: usize>(kernel: impl Fft<f32, N> + Copy + 'static) -> f64 {
        let times = measure(N * ARRAYS, |&Problem { input, output, .. }, _| {
            let [input, output] = [input, output].map(|start| start.cast::<[[Complex<f32>; N]; ARRAYS]>());
            // SAFETY: the buffers have this length, and are borrowed by one job at a time.
            let arrays = move || unsafe { (*input).iter().zip(&mut *output) };
            vec![
                Job::new("", move || arrays().for_each(|(_, data)| kernel.forward(data))),
                Job::new("", move || arrays().for_each(|(input, output)| kernel.forward_into(input, output))),
            ]
        });
        times[0].1 / times[1].1
    }
    macro_rules! rows {
        ($($n:literal)*) => {
            $(let kernel = fft!(n = $n);
            println!("| {} | {:.2} | {:.2} |", $n, ratio::<$n, 1>(kernel), ratio::<$n, 8>(kernel));)*
        };
    }
    heading(&["In place over out of place", "One array", "Eight arrays in turn"]);
    rows!(16 32 64 128);
}

/// Our operations, counted as 5n·log₂n, over those of a loop of nothing but FMAs.
fn share_of_peak() {
    macro_rules! rows {
        ($($n:literal)*) => {
            $(let Some((fmas, operations)) = benches::peak::job::<f32>() else { return };
            let times = measure($n, |p, _| vec![apart("", fft!(n = $n), p), fmas]);
            let (ours, peak) = (5.0 * f64::from($n) * f64::from($n).log2() / times[0].1, operations / times[1].1);
            println!("| {} | {ours:.0} | {:.0} |", $n, 100.0 * ours / peak);)*
        };
    }
    heading(&["n", "GFLOPS", "Share of the FMA peak, %"]);
    rows!(16 64 256 1024 4096 16_384 65_536);
}

fn scrambled() {
    macro_rules! rows {
        ($($algo:ident)*) => { $(rows!(@ $algo 64 1024 65_536);)* };
        (@ $algo:ident $($n:literal)*) => {
            print!("| `{}` |", stringify!($algo));
            $(let times = measure($n, |p, _| vec![in_place("", fft!(n = $n, algo = $algo, order = scrambled), p),
                in_place("", fft!(n = $n, algo = $algo), p)]);
            print!(" {:.2} |", times[0].1 / times[1].1);)*
            println!();
        };
    }
    heading(&["Scrambled over natural, in place", "64", "1024", "65,536"]);
    rows!(auto cooley_tukey gentleman_sande korn_lambiotte recursive_dif postpischil split_radix);
}

#[cfg(feature = "parallel")]
fn threads() {
    /// Shares nothing, and so shows the most that a second thread can give on this machine.
    fn side_by_side<const N: usize>(kernel: impl Fft<f32, N> + 'static) -> Job {
        let buffers = [0, 1, 0, 1].map(|slot| Buffer::new(8 * N, slot, 0));
        Job::new("", move || {
            // SAFETY: the buffers are zeroed, have this length, and are borrowed only here.
            let [a, b, c, d] = buffers.each_ref().map(|buffer| unsafe { &mut *buffer.at::<[Complex<f32>; N]>() });
            rayon::join(|| kernel.forward_into(a, b), || kernel.forward_into(c, d));
        })
    }
    macro_rules! rows {
        ($($log:literal)*) => {
            $(let times = measure(1 << $log, |p, _| vec![
                apart("", fft!(n = 1 << $log), p),
                apart("", fft!(n = 1 << $log, threads = 2), p),
                apart("", fft!(n = 1 << $log, threads = 2, algo = multicore), p),
                side_by_side(fft!(n = 1 << $log)),
            ]);
            println!("| 2^{} | {:.0} | {:.2} | {:.2} | {:.2} |", $log,
                times[0].1 / 1e3, times[0].1 / times[1].1, times[0].1 / times[2].1, 2.0 * times[0].1 / times[3].1);)*
        };
    }
    let table = |caller: &str| {
        heading(&[caller, "One thread, µs", "Gain from two", "With `multicore`", "For two unrelated transforms"]);
        rows!(16 18 20 22);
    };
    table("Called from outside the pool");
    rayon::join(|| table("Called from inside the pool"), || ());
}

#[cfg(not(feature = "parallel"))]
fn threads() {
    println!("\nThe table of threads needs `--features parallel`.");
}

fn main() {
    let tables: [(&str, fn()); 7] = [
        ("algorithms", algorithms),
        ("lengths", other_lengths),
        ("real", real_signals),
        ("placement", placement),
        ("peak", share_of_peak),
        ("scrambled", scrambled),
        ("threads", threads),
    ];
    let wanted: Vec<String> = std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    let names = tables.map(|table| table.0);
    if let Some(unknown) = wanted.iter().find(|name| !names.contains(&name.as_str())) {
        eprintln!("unknown table `{unknown}`; there are {}", names.join(", "));
        std::process::exit(1);
    }
    println!("f32 on {}. Times are nanoseconds a call.", fft!(n = 64).info().backend);
    tables
        .iter()
        .filter(|table| wanted.is_empty() || wanted.iter().any(|name| name == table.0))
        .for_each(|table| table.1());
}
