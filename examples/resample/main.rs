//! Converts a WAV file to another sample rate, and writes it as 32-bit floats.
//!
//! `cargo run --release --example resample INPUT.wav OUTPUT.wav RATE`

mod converter;
#[path = "../support/paths.rs"]
mod paths;
#[path = "../support/mod.rs"]
mod support;
#[cfg(test)]
mod tests;

use std::ffi::OsString;
use std::ops::RangeInclusive;
use std::path::Path;
use std::process::ExitCode;
use support::Recording;

const USAGE: &str = "usage: resample INPUT.wav OUTPUT.wav RATE";
const RATES: RangeInclusive<u32> = 1000..=768_000;

fn main() -> ExitCode {
    match run(&std::env::args_os().skip(1).collect::<Vec<_>>()) {
        Ok(line) => {
            println!("{line}");
            ExitCode::SUCCESS
        }
        Err(line) => {
            eprintln!("resample: {line}");
            ExitCode::FAILURE
        }
    }
}

fn run(arguments: &[OsString]) -> Result<String, String> {
    let (input, output, rate) = match arguments {
        [flag] if flag == "--help" || flag == "-h" => return Ok(USAGE.into()),
        [input, output, rate] => (Path::new(input), Path::new(output), rate.to_string_lossy()),
        _ => return Err(USAGE.into()),
    };
    let limits = format!("a rate is {} to {} Hz", RATES.start(), RATES.end());
    let rate = rate.parse().ok().filter(|rate| RATES.contains(rate)).ok_or(format!("{limits}, not `{rate}`"))?;
    let recording = Recording::open(input).map_err(|problem| format!("{}: {problem}", input.display()))?;
    if !RATES.contains(&recording.rate) {
        return Err(format!("{}: {limits}, not {}", input.display(), recording.rate));
    }
    paths::refuse_to_overwrite(input, output)?;
    let samples = (recording.channels[0].len() as u64 * u64::from(rate)).div_ceil(recording.rate.into());
    let mut bytes =
        header(rate, recording.channels.len() as u64, samples).ok_or("the result is too large for a WAV file")?;
    let convert = |channel: &Vec<f32>| match rate == recording.rate {
        true => Ok(channel.clone()),
        false => {
            converter::resample(channel, [recording.rate as usize, rate as usize]).map_err(|error| error.to_string())
        }
    };
    let channels = recording.channels.iter().map(convert).collect::<Result<Vec<_>, _>>()?;
    bytes.extend(
        (0..samples as usize).flat_map(|at| channels.iter().flat_map(move |channel| channel[at].to_le_bytes())),
    );
    std::fs::write(output, bytes).map_err(|error| format!("{}: {error}", output.display()))?;
    Ok(format!(
        "{}: {} channel(s) of {samples} samples, from {} to {rate} Hz",
        output.display(),
        channels.len(),
        recording.rate
    ))
}

/// All that comes before the samples, or `None` if a size does not fit its field.
fn header(rate: u32, channels: u64, samples: u64) -> Option<Vec<u8>> {
    const IEEE_FLOAT: u64 = 3;
    let long = |value: u64| u32::try_from(value).ok().map(u32::to_le_bytes);
    let short = |value: u64| u16::try_from(value).ok().map(u16::to_le_bytes);
    let (frame, rate) = (4 * channels, u64::from(rate));
    let format = [
        &short(IEEE_FLOAT)?[..],
        &short(channels)?,
        &long(rate)?,
        &long(rate * frame)?,
        &short(frame)?,
        &short(32)?,
        &short(0)?,
    ]
    .concat();
    let chunks =
        [&b"WAVEfmt "[..], &long(18)?, &format, b"fact", &long(4)?, &long(samples)?, b"data", &long(samples * frame)?]
            .concat();
    Some([&b"RIFF"[..], &long(chunks.len() as u64 + samples * frame)?, &chunks].concat())
}
