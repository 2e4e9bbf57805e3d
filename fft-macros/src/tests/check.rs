//! Compares every variant and route of a kernel with the reference.

use super::interpreter::Interpreter;
use super::reference::dft;
use crate::compile::{Compiled, Variant, compile};
use crate::spec::{Cosine, Job, Kind, Spec};
use crate::syntax::Options;
use fft_codegen::formula::verify::noise;
use fft_codegen::machine::Target;
use fft_codegen::math::C64;
use fft_codegen::program::{BinDigit, Route, Signature};
use std::ops::Deref;

/// A compiled transform, with what was asked for.
pub struct Built {
    pub spec: Spec,
    compiled: Compiled,
}

impl Deref for Built {
    type Target = Compiled;

    fn deref(&self) -> &Compiled {
        &self.compiled
    }
}

impl Built {
    pub fn is_real(&self) -> bool {
        matches!(self.interface.signature, Signature::Real { .. })
    }

    fn is_split(&self) -> bool {
        matches!(self.interface.signature, Signature::Split { .. })
    }
}

/// The first transform of a macro call, or the text of its error.
pub fn build(options: &str) -> Result<Built, String> {
    build_for(options, &Target::new(&|flag| ["x86", "std", "parallel"].contains(&flag)))
}

pub fn build_for(options: &str, target: &Target) -> Result<Built, String> {
    let options = Options::parse(options.parse().map_err(|_| "not tokens")?).map_err(|error| error.to_string())?;
    let specs = options.specs(target).map_err(|error| error.to_string())?;
    compile(&specs, target)
        .map(|mut all| Built { spec: specs[0].clone(), compiled: all.swap_remove(0) })
        .map_err(|refusal| refusal.message)
}

#[track_caller]
pub fn check(options: &str) -> Built {
    let compiled = build(options).unwrap_or_else(|error| panic!("{options}: {error}"));
    confirm(&compiled, options);
    compiled
}

/// Returns whether the options make a kernel, which is then correct.
pub fn check_if_valid(options: &str) -> bool {
    let built =
        std::panic::catch_unwind(|| build(options)).unwrap_or_else(|_| panic!("{options}: the compiler panicked"));
    built.iter().filter(|compiled| !compiled.spec.scalar.is_fixed()).for_each(|compiled| confirm(compiled, options));
    built.is_ok()
}

pub fn confirm(compiled: &Built, options: &str) {
    let spec = &compiled.spec;
    match &spec.job {
        Job::Analysis(analysis) => return super::jobs::confirm_analysis(compiled, analysis, options),
        Job::Window(window) => return super::jobs::confirm_window(compiled, *window, options),
        Job::Convolution => super::jobs::confirm_convolution(compiled, options),
        Job::None => {}
    }
    if let Kind::Cosine(Cosine { wave }) = spec.kind {
        return super::cosine::confirm(compiled, wave, options);
    }
    let signal: Vec<C64> =
        noise(spec.elements()).into_iter().map(|z| if compiled.is_real() { z.re.into() } else { z }).collect();
    let spectrum = reference(spec, &signal);
    for variant in &compiled.variants {
        for (inverse, in_place) in [(false, false), (false, true), (true, false), (true, true)] {
            let route = Route { inverse, in_place, ..Route::default() };
            if variant.program_for(route).is_some() {
                let run = std::panic::AssertUnwindSafe(|| error(compiled, variant, route, &signal, &spectrum));
                let error = std::panic::catch_unwind(run).unwrap_or(f64::NAN);
                // The tiny cosine of Goedecker's butterfly is tiny only for the kernel's own scalar.
                let has_tangents = options.contains("postpischil");
                let tolerance = if has_tangents { spec.scalar.epsilon() / 16.0 } else { 0.0 } + 8.0 * f64::EPSILON;
                assert!(
                    error <= tolerance,
                    "{options}: {} {route:?} is off by {error:e}",
                    variant.machine.backend.name
                );
            }
        }
    }
}

fn error(compiled: &Built, variant: &Variant, route: Route, signal: &[C64], spectrum: &[C64]) -> f64 {
    let spec = &compiled.spec;
    let (mut from, mut to) = (samples(compiled, signal), bins(compiled, spectrum, route));
    let mut gain = spec.scales()[usize::from(route.inverse)];
    if route.inverse {
        (from, to, gain) = (to, from, gain * spec.n() as f64);
    }
    let (input, output) = match (compiled.is_split(), route.in_place) {
        (true, _) => (from.iter().step_by(2).copied().collect(), from.iter().skip(1).step_by(2).copied().collect()),
        (_, true) => (vec![], from),
        (_, false) => (from, vec![f64::NAN; to.len()]),
    };
    let Interpreter { memory: [re, mut found, ..], executed, .. } =
        Interpreter::run(compiled, variant, route, input, output);
    if compiled.is_split() {
        found = re.into_iter().zip(found).flat_map(<[f64; 2]>::from).collect();
    }
    if route == variant.programs[0].0 {
        assert_eq!(executed, variant.counts(), "info() reports other operations than run");
    }
    let difference: f64 = found.iter().zip(&to).map(|(found, expected)| (found - expected * gain).powi(2)).sum();
    (difference / to.iter().map(|expected| (expected * gain).powi(2)).sum::<f64>()).sqrt()
}

pub fn samples(compiled: &Built, signal: &[C64]) -> Vec<f64> {
    signal.iter().flat_map(|z| [z.re, z.im].into_iter().take(if compiled.is_real() { 1 } else { 2 })).collect()
}

/// A whole spectrum in natural order, as the kernel lays it out.
pub fn bins(compiled: &Built, spectrum: &[C64], route: Route) -> Vec<f64> {
    let (spec, digits) = (&compiled.spec, compiled.bin_digits());
    let (n, inner) = (spec.row(), spec.batch.inner);
    if compiled.is_real() && route.in_place {
        let packed = |position: usize| {
            let (cell, first) = (position / inner % n, position - position / inner % n * inner);
            let bin = spectrum[first + inner * if cell == 1 { n / 2 } else { cell / 2 }];
            if cell % 2 == 0 || cell == 1 { bin.re } else { bin.im }
        };
        return (0..spectrum.len()).map(packed).collect();
    }
    let bin_at = |position: usize| {
        let add =
            |(rest, bin), digit: &BinDigit| (rest / digit.size, bin + (rest + digit.first) % digit.size * digit.stride);
        if digits.is_empty() { position } else { digits.iter().fold((position, 0), add).1 }
    };
    let kept = (0..spectrum.len()).filter(|position| !compiled.is_real() || position / inner % n <= n / 2);
    kept.map(|position| spectrum[bin_at(position)]).flat_map(|z| [z.re, z.im]).collect()
}

pub fn reference(spec: &Spec, signal: &[C64]) -> Vec<C64> {
    let (mut data, mut inner) = (signal.to_vec(), spec.batch.inner);
    for &n in spec.dims.iter().rev() {
        let dft = dft(n);
        for block in data.chunks_mut(n * inner) {
            for column in 0..inner {
                let line = dft(&block[column..].iter().step_by(inner).copied().collect::<Vec<_>>());
                block[column..].iter_mut().step_by(inner).zip(line).for_each(|(slot, value)| *slot = value);
            }
        }
        inner *= n;
    }
    data
}
