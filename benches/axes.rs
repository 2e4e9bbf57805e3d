//! Plans along the axes of arrays: `cargo bench --bench axes --features parallel [--no-default-features] -- [TABLE]...`
//!
//! Each ratio is the median of three races.

use benches::ours::{planned_along_axes, planner};
use benches::peers::Peers;
use benches::problem::{HELD_TO_AVX2, Job, Kind, Placement, Real, Shape};
use benches::race::{Track, race};
use benches::timing::{geometric_mean, time_in_turns};
use kronfft::prelude::*;
use kronfft::{DctKind, Error, Float, Planner, as_complex};
use std::alloc::{GlobalAlloc, Layout, System};
use std::array;
use std::process::ExitCode;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

/// The lengths of the axes that are transformed, and the interleaved channels.
type Case = (&'static [usize], usize);

const PLANES: &[Case] = &[
    (&[24, 40], 1),
    (&[32, 32], 1),
    (&[64, 64], 1),
    (&[100, 100], 1),
    (&[128, 128], 1),
    (&[240, 320], 1),
    (&[256, 256], 1),
    (&[255, 333], 1),
    (&[360, 480], 1),
    (&[512, 512], 1),
];
const VOLUMES: &[Case] = &[(&[16, 16, 16], 1), (&[24, 30, 36], 1), (&[64, 64, 64], 1)];
const PICTURES: &[Case] = &[(&[128, 128], 3), (&[240, 320], 3)];

/// Each column of leads is over the fastest of these peers.
const RIVALS: [&[&str]; 3] = [&["fftw", "mkl"], &["ndrustfft"], &["zaft"]];

fn median(mut values: [f64; 3]) -> f64 {
    values.sort_by(f64::total_cmp);
    values[1]
}

/// Prints the leads of one case, and returns them.
fn leads<T: Real + Float>(track: Track, shape: &Shape) -> [Option<f64>; 3] {
    let rows: [_; 3] = array::from_fn(|_| {
        race::<T>(track, shape.clone(), |problem| vec![planned_along_axes("kronfft", planner(), problem)])
    });
    let times = rows.each_ref().map(|row| row.best(&["kronfft"]).expect("it has run"));
    let leads = RIVALS.map(|peers| {
        let [a, b, c] = array::from_fn(|run| rows[run].best(peers).map(|time| time / times[run]));
        Some(median([a?, b?, c?]))
    });
    let cells = leads.map(|lead| lead.map_or("–".into(), |lead| format!("{lead:.2}")));
    println!("| {} {} | {:.1} | {} |", T::NAME, shape.label(), median(times) / 1e3, cells.join(" | "));
    leads
}

/// Prints the leads of each case, and then their geometric mean with the worst in brackets.
fn table(title: &str, placement: Placement, kinds: &[Kind], cases: &[Case]) {
    let peers = Peers::load(HELD_TO_AVX2);
    let (track, mut all) = (Track { peers: &peers, against: &RIVALS.concat(), placement }, Vec::new());
    println!(
        "\n| {title} | Time in µs | Over FFTW and MKL | Over ndrustfft | Over zaft |\n| --- | ---: | ---: | ---: | ---: |"
    );
    for &kind in kinds {
        for &(dims, batch) in cases {
            let shape = Shape { dims: dims.to_vec(), batch, kind };
            all.extend([leads::<f32>(track, &shape), leads::<f64>(track, &shape)]);
        }
    }
    let summary = [0, 1, 2].map(|column| {
        let leads: Vec<f64> = all.iter().filter_map(|leads| leads[column]).collect();
        let mean = geometric_mean(leads.iter().copied());
        leads.into_iter().reduce(f64::min).map_or("–".into(), |worst| format!("{mean:.2} ({worst:.2})"))
    });
    println!("| **{title}** | | {} |", summary.join(" | "));
}

const DFTS: &[Kind] = &[Kind::Array { real: false }, Kind::Array { real: true }];

/// Prints how many times as fast a plan is with two threads as with one. For comparison, the same turns measure what the machine
/// gives at best: the gain from running two plans without threads side by side, each on its own arrays.
fn threads() {
    fn gains<T: Real + Float>(shape: &Shape) -> String {
        let (alone, shared) = (plan_with_arrays::<T>(shape, 1), plan_with_arrays::<T>(shape, 2));
        let (mut left, mut right) = (plan_with_arrays::<T>(shape, 1), plan_with_arrays::<T>(shape, 1));
        let side_by_side = move || _ = rayon::join(&mut left, &mut right);
        let mut jobs = [Job::new("", alone), Job::new("", shared), Job::new("", side_by_side)];
        let races: [_; 3] = array::from_fn(|_| time_in_turns(&mut jobs, 9));
        let gain = |job: usize| median(races.each_ref().map(|times| times[0].1 / times[job].1));
        format!("{:.2} | {:.2}", gain(1), 2.0 * gain(2))
    }
    println!(
        "\n| Gain from a second thread | f32 | Side by side | f64 | Side by side |\n| --- | ---: | ---: | ---: | ---: |"
    );
    for dims in [[512, 512], [2048, 2048]] {
        for &kind in DFTS {
            let shape = Shape { dims: dims.to_vec(), batch: 1, kind };
            println!("| {} | {} | {} |", shape.label(), gains::<f32>(&shape), gains::<f64>(&shape));
        }
    }
}

/// Returns a forward call of a plan in two dimensions, on arrays that it owns.
fn plan_with_arrays<T: Real + Float>(shape: &Shape, threads: usize) -> Box<dyn FnMut() + Send> {
    let (mut planner, input) = (planner::<T>().threads(threads), vec![T::one(); shape.scalars()[0]]);
    let mut output = vec![Complex::default(); shape.bins()];
    if shape.is_real() {
        let plan = planner.plan_real_axes(&shape.dims, &[0, 1]).expect("the shape is fine");
        return Box::new(move || plan.try_forward_into(&input, &mut output).expect("the lengths fit"));
    }
    let plan = planner.plan_axes(&shape.dims, &[0, 1]).expect("the shape is fine");
    Box::new(move || as_complex(&input).and_then(|x| plan.try_forward_into(x, &mut output)).expect("the lengths fit"))
}

/// Counts the bytes that are allocated, and the most that have been at once.
struct Counting {
    live: AtomicUsize,
    peak: AtomicUsize,
    is_on: AtomicBool,
}

// SAFETY: the system's allocator does the work.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // ndrustfft allocates as it runs, and counting would slow it in the races.
        if self.is_on.load(Relaxed) {
            self.peak.fetch_max(self.live.fetch_add(layout.size(), Relaxed) + layout.size(), Relaxed);
        }
        // SAFETY: the caller's promise.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        if self.is_on.load(Relaxed) {
            self.live.fetch_sub(layout.size(), Relaxed);
        }
        // SAFETY: the caller's promise.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static HEAP: Counting =
    Counting { live: AtomicUsize::new(0), peak: AtomicUsize::new(0), is_on: AtomicBool::new(false) };

/// Prints the most heap that planning and one call take beside the user's arrays.
fn memory() {
    const SHAPE: &[usize] = &[4096, 4096];
    let (mut numbers, mut samples) = (vec![Complex::new(1.0_f32, 0.0); 4096 * 4096], vec![1.0_f32; 4096 * 4096]);
    let row = |title: &str, work: &mut dyn FnMut(&mut Planner<f32>) -> Result<(), Error>| {
        kronfft::free_scratch();
        HEAP.live.store(0, Relaxed);
        HEAP.peak.store(0, Relaxed);
        HEAP.is_on.store(true, Relaxed);
        work(&mut planner()).expect("the shape is fine");
        HEAP.is_on.store(false, Relaxed);
        println!("| {title} | {:.2} |", HEAP.peak.load(Relaxed) as f64 / f64::from(1 << 20));
    };
    println!("\n| 4096×4096 in f32 | Peak heap beside the arrays, in MiB |\n| --- | ---: |");
    row("Complex, in place, on 128 MiB", &mut |planner| planner.plan_axes(SHAPE, &[0, 1])?.try_forward(&mut numbers));
    row("DCT-II, in place, on 64 MiB", &mut |planner| {
        planner.plan_dct_axes(DctKind::Dct2, SHAPE, &[0, 1])?.try_forward(&mut samples)
    });
    let bins = &mut numbers[..4096 * 2049];
    row("Real, forward", &mut |planner| planner.plan_real_axes(SHAPE, &[0, 1])?.try_forward_into(&samples, bins));
    row("Real, inverse", &mut |planner| planner.plan_real_axes(SHAPE, &[0, 1])?.try_inverse_into(bins, &mut samples));
}

const TABLES: &[(&str, fn())] = &[
    ("planes", || table("Two dimensions", Placement::Aligned, DFTS, PLANES)),
    ("volumes", || table("Three dimensions", Placement::Aligned, DFTS, VOLUMES)),
    ("pictures", || table("Three channels", Placement::Aligned, DFTS, PICTURES)),
    ("vec", || table("Two dimensions, as a long `Vec` places them", Placement::LikeVec, DFTS, PLANES)),
    ("dct", || table("DCT-II in two dimensions", Placement::Aligned, &[Kind::Dct(2)], PLANES)),
    ("threads", threads),
    ("memory", memory),
];

fn main() -> ExitCode {
    let wanted: Vec<String> = std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    let names: Vec<&str> = TABLES.iter().map(|table| table.0).collect();
    if let Some(unknown) = wanted.iter().find(|name| !names.contains(&name.as_str())) {
        eprintln!("there is no table `{unknown}`; the tables are {}", names.join(", "));
        return ExitCode::FAILURE;
    }
    TABLES
        .iter()
        .filter(|(name, _)| wanted.is_empty() || wanted.iter().any(|each| each == name))
        .for_each(|(_, print)| print());
    ExitCode::SUCCESS
}
