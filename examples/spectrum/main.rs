//! Draws the spectrum of a WAV file in the terminal, and names its strongest frequencies.
//!
//! `cargo run --release --example spectrum [FILE.wav]`, or `-` for standard input

mod analysis;
mod chart;
#[path = "../support/mod.rs"]
mod support;
#[cfg(test)]
mod tests;

use analysis::Spectrum;
use std::f64::consts::TAU;
use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;
use support::Recording;

const USAGE: &str = "usage: spectrum [FILE.wav | -]";

fn main() -> ExitCode {
    let arguments: Vec<PathBuf> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    let report = match &arguments[..] {
        [] => Ok(report("A generated chord (name a WAV file to see your own)", &chord())),
        [flag] if flag.as_os_str() == "--help" || flag.as_os_str() == "-h" => Ok(format!("{USAGE}\n")),
        [path] => Recording::open(path)
            .map(|recording| report(&path.display().to_string(), &recording))
            .map_err(|problem| format!("{}: {problem}", path.display())),
        _ => Err(USAGE.to_owned()),
    };
    match report {
        Ok(text) => {
            // A reader such as `head` may close the pipe early, which is no failure.
            let _ = std::io::stdout().write_all(text.as_bytes());
            ExitCode::SUCCESS
        }
        Err(line) => {
            eprintln!("spectrum: {line}");
            ExitCode::FAILURE
        }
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
