//! Draws a WAV file as log-mel bands, with Whisper's framing: 16 kHz, 400 samples, a hop of 160, and 80 bands.
//!
//! `cargo run --release --example spectrogram INPUT.wav OUTPUT.png`

#[path = "resample/converter.rs"]
mod converter;
#[path = "support/paths.rs"]
mod paths;
#[path = "support/mod.rs"]
mod support;

use kronfft::prelude::*;
use std::error::Error;
use std::ffi::OsString;
use std::path::Path;
use std::process::ExitCode;
use support::Recording;

const USAGE: &str = "usage: spectrogram INPUT.wav OUTPUT.png";
const RATE: usize = 16_000;
const HOP: usize = 160;
const BANDS: usize = 80;

/// From the brightest band to black, in powers of ten.
const RANGE: f32 = 8.0;

#[kernel(n = 400, domain = real, window = hann, output = power)]
struct Front;

/// Slaney's scale: 15 mels up to 1 kHz, and then 27 for each factor of 6.4.
fn hertz(mels: f32) -> f32 {
    if mels < 15.0 { mels * 1000.0 / 15.0 } else { 1000.0 * 6.4_f32.powf((mels - 15.0) / 27.0) }
}

/// Triangles of equal area, evenly spaced in mels up to 8 kHz.
fn filters() -> Vec<[f32; Front::BINS]> {
    let step = (15.0 + 27.0 * 8.0_f32.log(6.4)) / (BANDS + 1) as f32;
    let filter = |band: usize| {
        let [low, top, high] = [0, 1, 2].map(|edge| hertz((band + edge) as f32 * step));
        std::array::from_fn(|bin| {
            let at = (bin * RATE / Front::LEN) as f32;
            ((at - low) / (top - low)).min((high - at) / (high - top)).max(0.0) * 2.0 / (high - low)
        })
    };
    (0..BANDS).map(filter).collect()
}

/// Each frame is centred on a multiple of the hop, and the signal is mirrored at its ends.
fn log_mel(signal: &[f32]) -> Vec<[f32; BANDS]> {
    let (filters, last) = (filters(), signal.len() - 1);
    let mirrored = |at: usize| signal[last.abs_diff(at.abs_diff(Front::LEN / 2).abs_diff(last)).min(last)];
    let frame = |start: usize| {
        let mut power = [0.0; Front::BINS];
        Front.analyze(&std::array::from_fn(|at| mirrored(start + at)), &mut power);
        std::array::from_fn(|band| filters[band].iter().zip(&power).map(|(a, b)| a * b).sum::<f32>().max(1e-10).log10())
    };
    (0..signal.len()).step_by(HOP).map(frame).collect()
}

/// Time runs to the right, and frequency up.
fn picture(frames: &[[f32; BANDS]]) -> Result<Vec<u8>, Box<dyn Error>> {
    let brightest = frames.iter().flatten().fold(-10.0 + RANGE, |most: f32, &level| most.max(level));
    let row = |band: usize| frames.iter().map(move |frame| (255.0 * (1.0 + (frame[band] - brightest) / RANGE)) as u8);
    let mut file = Vec::new();
    let encoder = png::Encoder::new(&mut file, frames.len().try_into()?, BANDS as u32);
    encoder.write_header()?.write_image_data(&(0..BANDS).rev().flat_map(row).collect::<Vec<_>>())?;
    Ok(file)
}

fn mono(Recording { rate, channels }: Recording) -> Result<Vec<f32>, String> {
    let mean = |at: usize| channels.iter().map(|channel| channel[at]).sum::<f32>() / channels.len() as f32;
    let signal: Vec<f32> = (0..channels[0].len()).map(mean).collect();
    match rate as usize {
        RATE => Ok(signal),
        rate @ 1000..=768_000 => converter::resample(&signal, [rate, RATE]).map_err(|error| error.to_string()),
        _ => Err(format!("a rate is 1000 to 768000 Hz, not {rate}")),
    }
}

fn run(arguments: &[OsString]) -> Result<String, String> {
    let (input, output) = match arguments {
        [flag] if flag == "--help" || flag == "-h" => return Ok(USAGE.into()),
        [input, output] => (Path::new(input), Path::new(output)),
        _ => return Err(USAGE.into()),
    };
    paths::refuse_to_overwrite(input, output)?;
    let frames =
        log_mel(&Recording::open(input).and_then(mono).map_err(|problem| format!("{}: {problem}", input.display()))?);
    let write = || Ok::<_, Box<dyn Error>>(std::fs::write(output, picture(&frames)?)?);
    write().map_err(|error| format!("{}: {error}", output.display()))?;
    Ok(format!("{}: {} frames of {BANDS} bands", output.display(), frames.len()))
}

fn main() -> ExitCode {
    match run(&std::env::args_os().skip(1).collect::<Vec<_>>()) {
        Ok(line) => println!("{line}"),
        Err(line) => {
            eprintln!("spectrogram: {line}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}

#[test]
fn a_tone_lights_its_own_band_at_any_rate() {
    let tone = (0..4410).map(|at| (std::f32::consts::TAU * (at as f32 * 2000.0 / 44_100.0).fract()).sin()).collect();
    let frames = log_mel(&mono(Recording { rate: 44_100, channels: vec![tone] }).unwrap());
    let loudest = (0..BANDS).max_by(|&a, &b| frames[5][a].total_cmp(&frames[5][b]));
    // 2 kHz is 25.08 mels, and the top of band b is at (b + 1)·0.5586.
    assert_eq!((frames.len(), loudest, log_mel(&[0.5]).len()), (10, Some(44), 1));
}
