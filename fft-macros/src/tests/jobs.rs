//! Analysis, convolution and the windowed MDCT, against their separate steps.

use super::check::{Built, bins, build_for, check, confirm, reference, samples};
use super::interpreter::{Interpreter, given_weight};
use crate::spec::{Analysis, Batch, Output};
use fft_codegen::formula::verify::noise;
use fft_codegen::machine::Target;
use fft_codegen::math::C64;
use fft_codegen::math::windows::Window;
use fft_codegen::program::{Counts, Route};
use std::f64::consts::PI;

/// Runs `route` of every variant from `arrays`. An error counts in proportion to `size`.
fn expect(built: &Built, route: Route, arrays: [&[f64]; 2], (expected, size): (&[f64], f64), options: &str) {
    let tangents = if options.contains("postpischil") { built.spec.scalar.epsilon() } else { 0.0 };
    for variant in &built.variants {
        let run = || Interpreter::run(built, variant, route, arrays[0].to_vec(), arrays[1].to_vec()).memory;
        let name = variant.machine.backend.name;
        let memory = std::panic::catch_unwind(std::panic::AssertUnwindSafe(run));
        let [_, found, ..] = memory.unwrap_or_else(|_| panic!("{options}: {name} {route:?} failed"));
        let error = found.iter().zip(expected).map(|(found, expected)| (found - expected).powi(2)).sum::<f64>();
        let error = (error / expected.len() as f64).sqrt();
        assert!(error <= (tangents + 32.0 * f64::EPSILON) * size, "{options}: {name} {route:?} is off by {error:e}");
    }
}

fn mean_size(scalars: &[f64]) -> f64 {
    (scalars.iter().map(|scalar| scalar * scalar).sum::<f64>() / scalars.len() as f64).sqrt()
}

fn weights(window: Option<Window>, len: usize) -> Vec<f64> {
    window.map_or(vec![1.0; len], |window| window.weights(len).unwrap_or_else(|| (0..len).map(given_weight).collect()))
}

fn signal(built: &Built) -> Vec<C64> {
    noise(built.spec.elements()).into_iter().map(|z| if built.is_real() { z.re.into() } else { z }).collect()
}

pub fn confirm_analysis(built: &Built, analysis: &Analysis, options: &str) {
    let (spec, inner, mut signal) = (&built.spec, built.spec.batch.inner, signal(built));
    let (weights, within) = (weights(analysis.window, analysis.samples), |at: usize| at / inner % spec.n());
    let given: Vec<C64> = (0..signal.len()).filter(|&at| within(at) < analysis.samples).map(|at| signal[at]).collect();
    for (at, sample) in signal.iter_mut().enumerate() {
        *sample *= weights.get(within(at)).unwrap_or(&0.0) * spec.scales()[0];
    }
    let spectrum = reference(spec, &signal);
    let (len, shift) = (spec.n(), if options.contains("shifted") { spec.n().div_ceil(2) } else { 0 });
    let kept = (0..spectrum.len()).filter(|&at| analysis.bins.contains(&within(at)));
    let kept = kept.map(|at| spectrum[at - within(at) * inner + (within(at) + shift) % len * inner]);
    let written = |bin: C64| match analysis.output {
        Output::Complex => vec![bin.re, bin.im],
        Output::Power => vec![bin.norm_sqr()],
        Output::Magnitude => vec![bin.norm_sqr().sqrt()],
    };
    let expected: Vec<f64> = kept.flat_map(written).collect();
    let size = mean_size(&spectrum.iter().copied().flat_map(written).collect::<Vec<_>>());
    expect(
        built,
        Route::default(),
        [&samples(built, &given), &vec![f64::NAN; expected.len()]],
        (&expected, size),
        options,
    );
}

pub fn confirm_convolution(built: &Built, options: &str) {
    let (spec, Batch { inner, .. }, signal) = (&built.spec, built.spec.batch, signal(built));
    // The same taps in each transform of the batch.
    let taps: Vec<C64> = (0..signal.len()).map(|at| signal[signal.len() - 1 - at / inner % spec.n()]).collect();
    let (spectrum, gains) = (reference(spec, &signal), reference(spec, &taps));
    let stored = bins(built, &gains, Route::default());
    let response: Vec<f64> =
        stored[..stored.len() / spec.batch.outer].chunks(2).step_by(inner).flatten().copied().collect();
    for inverse in [false, true] {
        let product = |(bin, gain): (&C64, &C64)| (bin * if inverse { gain.conj() } else { *gain }).conj();
        let back = reference(spec, &spectrum.iter().zip(&gains).map(product).collect::<Vec<_>>());
        let scale: f64 = spec.scales().iter().product();
        let expected = samples(built, &back.iter().map(|z| z.conj() * scale).collect::<Vec<_>>());
        let route = Route { inverse, convolves: true, ..Route::default() };
        expect(built, route, [&response, &samples(built, &signal)], (&expected, mean_size(&expected)), options);
    }
}

pub fn confirm_window(built: &Built, window: Window, options: &str) {
    let (spec, n, inner) = (&built.spec, built.spec.n(), built.spec.batch.inner);
    let weights = weights(Some(window), 2 * n);
    let wave = |j: usize, k: usize| {
        weights[j] * (PI * ((2 * j + 1 + n) * (2 * k + 1) % (8 * n)) as f64 / (4 * n) as f64).cos()
    };
    for (inverse, from, to) in [(false, 2 * n, n), (true, n, 2 * n)] {
        let input: Vec<f64> = noise(spec.elements() / n * from).iter().map(|z| z.re).collect();
        let sum = |at: usize| {
            let (first, written) = (at / (to * inner) * from * inner + at % inner, at / inner % to);
            let term =
                |read| input[first + read * inner] * if inverse { wave(written, read) } else { wave(read, written) };
            (0..from).map(term).sum::<f64>() * spec.scales()[usize::from(inverse)]
        };
        let expected: Vec<f64> = (0..spec.elements() / n * to).map(sum).collect();
        let arrays = [&input[..], &vec![f64::NAN; expected.len()]];
        expect(built, Route { inverse, ..Route::default() }, arrays, (&expected, mean_size(&expected)), options);
    }
}

#[test]
fn jobs_are_right_on_every_kind_of_target() {
    let front = "domain = real, input = i16, window = hann, output = power";
    let jobs = [
        format!("n = 512, samples = 400, {front}"),
        format!("n = 400, bins = 3..77, batch = 3, {front}"),
        format!("n = 441, samples = 300, {front}"),
        "n = 1024, samples = 131, bins = 500..777, window = &OWN, output = magnitude".into(),
        "n = 2048, domain = real, bins = 1000..".into(),
        "n = 134, samples = 99, bins = 1..9, batch = 2, batch_layout = columns".into(),
        "n = 120, transform = mdct, window = sine".into(),
    ];
    let lengths = [
        "n = 128",
        "n = 2048",
        "n = 225",
        "n = 134",
        "shape = [12, 16], batch = 2",
        "n = 16, batch = 8, batch_layout = columns",
    ];
    let convolutions = lengths
        .iter()
        .flat_map(|n| ["real", "complex"].map(|domain| format!("{n}, domain = {domain}, convolve = true")));
    for options in jobs.into_iter().chain(convolutions) {
        for flag in ["x86", "neon", "bare_metal"] {
            let built = build_for(&options, &Target::new(&|name| name == flag || name == "std")).unwrap();
            confirm(&built, &format!("{options} on {flag}"));
        }
    }
}

#[test]
fn the_steps_of_a_job_have_no_pass_of_their_own() {
    let calls = |options: &str, convolves: bool| {
        let (built, mut calls) = (check(options), 0);
        let (_, program) = built.variants[0].programs.iter().find(|program| program.0.convolves == convolves).unwrap();
        program.for_each_call(&mut |_, _, times| calls += times);
        calls
    };
    let bare = calls("n = 1024, radix = 8", false);
    assert_eq!(calls("n = 1024, radix = 8, input = i16, window = hann, output = power", false), bare);
    assert_eq!(calls("n = 1024, radix = 8, convolve = true", true), 2 * bare - 1);
    assert_eq!(calls("n = 128, domain = real, convolve = true", true), 1);
}

#[test]
fn zeros_and_unwanted_bins_save_arithmetic() {
    let operations = |options: &str| -> Vec<f64> {
        let total = |Counts { adds, muls, fmas }| (adds + muls + fmas) as f64;
        check(options).variants.iter().map(|variant| total(variant.counts())).collect()
    };
    for (n, domain) in
        [(64, "complex"), (1024, "complex"), (480, "complex"), (512, "real"), (4096, "real"), (400, "real")]
    {
        let (bare, bins) = (format!("n = {n}, domain = {domain}"), if domain == "real" { n / 16 } else { n / 8 });
        let whole = operations(&bare);
        for pruned in [format!("samples = {}", n / 4), format!("bins = 5..{}", 5 + bins)] {
            let shares: Vec<f64> =
                operations(&format!("{bare}, {pruned}")).iter().zip(&whole).map(|(a, b)| a / b).collect();
            assert!(shares.iter().all(|&share| share < 0.92), "{bare}, {pruned}: {shares:?}");
        }
    }
}
