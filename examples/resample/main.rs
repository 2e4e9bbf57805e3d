//! Converts a WAV file to another sample rate.
//!
//! The output has 32-bit floats whatever the input has, even ADPCM, so that nothing clips or is quantized again.
//! It keeps the channel mask and the tags, and its markers, loops and start time move to the new rate. A note names
//! whatever it cannot keep.
//!
//! `cargo run --release --example resample INPUT.wav OUTPUT.wav RATE`

#[path = "../support/command.rs"]
mod command;
mod converter;
mod metadata;
#[path = "../support/paths.rs"]
mod paths;
#[path = "../support/mod.rs"]
mod support;
#[cfg(test)]
mod tests;
mod writer;

use metadata::{Metadata, Rates};
use std::ffi::OsString;
use std::ops::RangeInclusive;
use std::path::Path;
use std::process::ExitCode;
use support::Recording;
use support::container::WavFile;
use support::format::{A_LAW, FLOAT, Format, IMA_ADPCM, MICROSOFT_ADPCM, MU_LAW};
use writer::{Header, Layout};

const USAGE: &str = "usage: resample INPUT.wav OUTPUT.wav RATE";
const RATES: RangeInclusive<u32> = 1000..=768_000;

fn main() -> ExitCode {
    command::main(USAGE, run)
}

fn run(arguments: &[OsString]) -> Result<String, String> {
    let [input, output, rate] = arguments else { return Err(USAGE.into()) };
    let (input, output, rate) = (Path::new(input), Path::new(output), rate.to_string_lossy());
    let rate = rate.parse().ok().filter(|rate| RATES.contains(rate)).ok_or_else(|| bad_rate(&rate))?;
    paths::check_output(input, output)?;
    let (file, report) = command::read_input(input)
        .and_then(|bytes| convert_file(&bytes, rate))
        .map_err(|problem| format!("{}: {problem}", input.display()))?;
    std::fs::write(output, file).map_err(|error| format!("{}: {error}", output.display()))?;
    Ok(format!("{}: {report}", output.display()))
}

fn bad_rate(rate: &str) -> String {
    format!("a rate is {} to {} Hz, not `{rate}`", RATES.start(), RATES.end())
}

/// Returns the new file, and a report of what has changed.
fn convert_file(input: &[u8], rate: u32) -> Result<(Vec<u8>, String), String> {
    let recording = Recording::read(input)?;
    if !RATES.contains(&recording.rate) {
        return Err(bad_rate(&recording.rate.to_string()));
    }
    let original = WavFile::parse(input)?;
    let format = Format::of(&original)?;
    let rates = Rates { from: recording.rate, to: rate };
    let metadata = Metadata::convert(&original, rates);
    let header = Header {
        rate,
        channels: recording.channels.len() as u64,
        samples: (recording.channels[0].len() as u64 * u64::from(rates.to)).div_ceil(rates.from.into()),
        layout: Layout::of(original.container, &format),
        metadata: &metadata.bytes,
    };
    let mut file = header.to_bytes().ok_or("the result is too large for a WAV file")?;
    writer::append_samples(&mut file, &convert_channels(recording.channels, rates)?);

    let mut report =
        format!("{} channel(s) of {} samples, from {} to {rate} Hz\n", header.channels, header.samples, rates.from);
    for note in encoding_note(&original, &format).iter().chain(&metadata.notes) {
        report += &format!("note: {note}\n");
    }
    Ok((file, report))
}

fn convert_channels(channels: Vec<Vec<f32>>, Rates { from, to }: Rates) -> Result<Vec<Vec<f32>>, String> {
    if from == to {
        return Ok(channels);
    }
    let converted = channels.iter().map(|channel| converter::resample(channel, [from as usize, to as usize]));
    converted.collect::<Result<_, _>>().map_err(|error| error.to_string())
}

/// Says how the input stored its samples, unless the output stores them in the same way.
fn encoding_note(original: &WavFile, format: &Format) -> Option<String> {
    let stated_bits = format.extensible_fields.and_then(|fields| original.container.field(fields, 0, 2));
    let valid_bits = stated_bits.filter(|&bits| bits > 0).unwrap_or(format.bits as u64);
    let encoding = match (format.code, format.sample_len()) {
        (IMA_ADPCM, _) => "IMA ADPCM".into(),
        (MICROSOFT_ADPCM, _) => "Microsoft ADPCM".into(),
        (A_LAW, _) => "A-law".into(),
        (MU_LAW, _) => "µ-law".into(),
        (FLOAT, 4) => return None,
        (FLOAT, _) => "64-bit floats, and have only 24 significant bits".into(),
        _ if valid_bits > 24 => format!("{valid_bits}-bit integers, and have only 24 significant bits"),
        _ => format!("{valid_bits}-bit integers"),
    };
    Some(format!("the samples are written as 32-bit floats instead of {encoding}"))
}
