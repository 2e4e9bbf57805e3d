//! Draws the spectrum of a WAV file in the terminal, and names its strongest frequencies.
//!
//! `cargo run --release --example spectrum [FILE.wav]`, or `-` for standard input

mod analysis;
mod chart;
#[path = "../support/command.rs"]
mod command;
#[path = "../support/mod.rs"]
mod support;
#[cfg(test)]
mod tests;

use analysis::Spectrum;
use std::f64::consts::TAU;
use std::ffi::OsString;
use std::path::Path;
use std::process::ExitCode;
use support::Recording;

const USAGE: &str = "usage: spectrum [FILE.wav | -]";

fn main() -> ExitCode {
    command::main(USAGE, run)
}

fn run(arguments: &[OsString]) -> Result<String, String> {
    match arguments {
        [] => Ok(report("A generated chord (name a WAV file to see your own)", &chord())),
        [path] => command::read_input(Path::new(path))
            .and_then(|bytes| Recording::read(&bytes))
            .map(|recording| report(&path.to_string_lossy(), &recording))
            .map_err(|problem| format!("{}: {problem}", path.display())),
        _ => Err(USAGE.into()),
    }
}

fn chord() -> Recording {
    let notes = [(440.0, 0.5), (1100.0, 0.2), (3300.0, 0.05)];
    let sample = |at: u32| {
        notes.iter().map(|(hertz, level)| level * (TAU * hertz * f64::from(at) / 48_000.0).sin()).sum::<f64>()
    };
    Recording { rate: 48_000, channels: vec![(0..48_000).map(|at| sample(at) as f32).collect()] }
}

fn report(title: &str, recording: &Recording) -> String {
    let (channels, seconds) = (recording.channels.len(), recording.channels[0].len() as f32 / recording.rate as f32);
    let spectrum = Spectrum::of(recording);
    let mut text =
        format!("{title}: {channels} channel(s), {} Hz, {seconds:.2} s\n{}\n\n", recording.rate, spectrum.summary);
    text += &chart::draw(&spectrum);
    let peaks = spectrum.peaks();
    text += if peaks.is_empty() { "\nNo frequency stands out.\n" } else { "\nStrongest frequencies:\n" };
    for peak in peaks {
        text += &format!("{:10.1} Hz {:7.1} dBFS\n", peak.hertz, peak.decibels);
    }
    text
}
