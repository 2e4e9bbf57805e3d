//! Draws a WAV file as Whisper's log-mel bands, after mixing its channels and converting it to 16 kHz.
//!
//! The picture has a column for each whole 10 ms. It carries none of the recording's metadata.
//!
//! `cargo run --release --example spectrogram INPUT.wav OUTPUT.png`

#[path = "../support/command.rs"]
mod command;
#[path = "../resample/converter.rs"]
mod converter;
mod mel;
#[path = "../support/paths.rs"]
mod paths;
#[path = "../support/mod.rs"]
mod support;
#[cfg(test)]
mod tests;

use mel::{BANDS, HOP, RATE};
use std::error::Error;
use std::ffi::OsString;
use std::path::Path;
use std::process::ExitCode;
use support::Recording;

const USAGE: &str = "usage: spectrogram INPUT.wav OUTPUT.png";

/// From the brightest band to black, in powers of ten.
const RANGE: f32 = 8.0;

fn main() -> ExitCode {
    command::main(USAGE, run)
}

fn run(arguments: &[OsString]) -> Result<String, String> {
    let [input, output] = arguments else { return Err(USAGE.into()) };
    let (input, output) = (Path::new(input), Path::new(output));
    paths::check_output(input, output)?;
    let frames = command::read_input(input)
        .and_then(|bytes| analyze(Recording::read(&bytes)?))
        .map_err(|problem| format!("{}: {problem}", input.display()))?;
    picture(&frames)
        .and_then(|file| Ok(std::fs::write(output, file)?))
        .map_err(|error| format!("{}: {error}", output.display()))?;
    Ok(format!("{}: {} frames of {BANDS} bands", output.display(), frames.len()))
}

fn analyze(Recording { rate, channels }: Recording) -> Result<Vec<[f32; BANDS]>, String> {
    let signal = mix(channels);
    let signal = match rate as usize {
        RATE => signal,
        rate @ 1000..=768_000 => converter::resample(&signal, [rate, RATE]).map_err(|error| error.to_string())?,
        _ => return Err(format!("a rate is 1000 to 768000 Hz, not {rate}")),
    };
    if signal.len() < HOP {
        return Err(format!("the recording is shorter than the {} ms of one frame", 1000 * HOP / RATE));
    }
    Ok(mel::log_mel(&signal))
}

/// The mean of the channels.
fn mix(mut channels: Vec<Vec<f32>>) -> Vec<f32> {
    let count = channels.len() as f32;
    let mut signal = channels.remove(0);
    for channel in channels {
        signal.iter_mut().zip(channel).for_each(|(sum, sample)| *sum += sample);
    }
    signal.iter_mut().for_each(|sum| *sum /= count);
    signal
}

/// Time runs to the right, and frequency up.
fn picture(frames: &[[f32; BANDS]]) -> Result<Vec<u8>, Box<dyn Error>> {
    let brightest = frames.iter().flatten().fold(-10.0 + RANGE, |most: f32, &level| most.max(level));
    let mut pixels = vec![0; BANDS * frames.len()];
    for (column, frame) in frames.iter().enumerate() {
        for (row, level) in frame.iter().rev().enumerate() {
            pixels[row * frames.len() + column] = (255.0 * (1.0 + (level - brightest) / RANGE)) as u8;
        }
    }
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, frames.len().try_into()?, BANDS as u32);
    // The default compression takes longer than all the rest of the program, and makes the file only a little smaller.
    encoder.set_compression(png::Compression::Fastest);
    encoder.write_header()?.write_image_data(&pixels)?;
    Ok(file)
}
