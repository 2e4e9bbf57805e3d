//! Draws the spectrum of a WAV file in the terminal, and names its strongest frequencies.
//!
//! `cargo run --release --example spectrum [FILE.wav]`

mod analysis;
mod chart;
mod recording;

use analysis::Spectrum;
use recording::Recording;
use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

const USAGE: &str = "usage: spectrum [FILE.wav]";

fn main() -> ExitCode {
    let arguments: Vec<PathBuf> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    let report = match &arguments[..] {
        [] => Ok(report("A generated chord (name a WAV file to see your own)", &Recording::chord())),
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

fn report(title: &str, recording: &Recording) -> String {
    let (channels, seconds) = (recording.channels.len(), recording.channels[0].len() as f32 / recording.rate);
    let spectrum = Spectrum::of(recording);
    let mut text = format!(
        "{title}: {channels} channel(s), {} Hz, {seconds:.2} s\n{}\n\n",
        recording.rate,
        analysis::kernel_summary()
    );
    text += &chart::draw(&spectrum);
    let peaks = spectrum.peaks();
    text += if peaks.is_empty() { "\nNo frequency stands out.\n" } else { "\nStrongest frequencies:\n" };
    for peak in peaks {
        text += &format!("{:10.1} Hz {:7.1} dBFS\n", peak.hertz, peak.decibels);
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;
    use hound::{SampleFormat, WavSpec, WavWriter};
    use std::io::Cursor;

    /// 1 kHz at half of full scale, with every other channel in opposite phase.
    fn tone(bits: u16, format: SampleFormat, channels: u16, frames: u32) -> Vec<u8> {
        let mut bytes = Cursor::new(Vec::new());
        let spec = WavSpec { channels, sample_rate: 48_000, bits_per_sample: bits, sample_format: format };
        let mut writer = WavWriter::new(&mut bytes, spec).unwrap();
        for (frame, channel) in (0..frames).flat_map(|frame| (0..channels).map(move |channel| (frame, channel))) {
            let value =
                (std::f64::consts::TAU * f64::from(frame) / 48.0).sin() * if channel % 2 == 0 { 0.5 } else { -0.5 };
            match format {
                SampleFormat::Float => writer.write_sample(value as f32).unwrap(),
                SampleFormat::Int => {
                    writer.write_sample((value * 2_f64.powi(i32::from(bits) - 1)).round() as i32).unwrap()
                }
            }
        }
        writer.finalize().unwrap();
        bytes.into_inner()
    }

    #[test]
    fn every_format_and_length_gives_the_tone() {
        let formats =
            [8, 16, 24, 32].map(|bits| (bits, SampleFormat::Int)).into_iter().chain([(32, SampleFormat::Float)]);
        for (bits, format) in formats {
            for (channels, frames) in [(1, 10_000), (2, 4096), (6, 500)] {
                let peak =
                    Spectrum::of(&Recording::read(&tone(bits, format, channels, frames)[..]).unwrap()).peaks()[0];
                assert!(
                    (peak.hertz - 1000.0).abs() < 0.5 && (peak.decibels + 6.02).abs() < 0.1,
                    "{bits} bits × {channels}: {peak:?}"
                );
            }
        }
    }

    #[test]
    fn the_chord_has_its_three_notes() {
        let notes: Vec<f32> = Spectrum::of(&Recording::chord()).peaks().iter().map(|peak| peak.hertz.round()).collect();
        assert_eq!(notes, [440.0, 1100.0, 3300.0]);
    }

    #[test]
    fn one_silent_sample_is_drawn_and_has_no_peak() {
        let text = report("one", &Recording::read(&tone(16, SampleFormat::Int, 1, 1)[..]).unwrap());
        assert!(text.ends_with("No frequency stands out.\n"), "{text}");
    }

    #[test]
    fn a_bad_file_gets_one_clear_line() {
        let (whole, mut not_finite) = (tone(16, SampleFormat::Int, 2, 100), tone(32, SampleFormat::Float, 1, 100));
        not_finite.last_chunk_mut::<4>().unwrap().copy_from_slice(&f32::NAN.to_le_bytes());
        let cases: [(&[u8], &str); 6] = [
            (b"", "not a WAV file"),
            (b"ID3 and then some music", "not a WAV file"),
            (&whole[..30], "truncated"),
            (&whole[..whole.len() - 3], "truncated"),
            (&tone(16, SampleFormat::Int, 1, 0), "no samples"),
            (&not_finite, "not a finite number"),
        ];
        for (bytes, expected) in cases {
            let problem = Recording::read(bytes).err().unwrap();
            assert!(problem.contains(expected) && !problem.contains('\n'), "{problem}");
        }
        assert!(Recording::open("no such file.wav".as_ref()).err().unwrap().starts_with("cannot read"));
    }
}
