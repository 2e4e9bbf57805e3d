//! Samples, from a WAV file or made up.

use hound::{Error, SampleFormat, WavReader};
use std::f64::consts::TAU;
use std::path::Path;

pub struct Recording {
    pub rate: f32,
    /// At least one sample each, with full scale at ±1.
    pub channels: Vec<Vec<f32>>,
}

impl Recording {
    pub fn chord() -> Self {
        let notes = [(440.0, 0.5), (1100.0, 0.2), (3300.0, 0.05)];
        let sample = |at: u32| {
            notes.iter().map(|(hertz, level)| level * (TAU * hertz * f64::from(at) / 48_000.0).sin()).sum::<f64>()
        };
        Self { rate: 48_000.0, channels: vec![(0..48_000).map(|at| sample(at) as f32).collect()] }
    }

    pub fn open(path: &Path) -> Result<Self, String> {
        Self::read(&std::fs::read(path).map_err(|error| format!("cannot read it: {error}"))?)
    }

    pub fn read(bytes: &[u8]) -> Result<Self, String> {
        if !bytes.starts_with(b"RIFF") {
            return Err("not a WAV file".into());
        }
        let mut reader = WavReader::new(bytes).map_err(explain)?;
        let spec = reader.spec();
        let samples: Result<Vec<f32>, Error> = match spec.sample_format {
            SampleFormat::Float => reader.samples().collect(),
            SampleFormat::Int => {
                let full_scale = 2_f32.powi(i32::from(spec.bits_per_sample) - 1);
                reader.samples::<i32>().map(|sample| Ok(sample? as f32 / full_scale)).collect()
            }
        };
        let (samples, count) = (samples.map_err(explain)?, usize::from(spec.channels));
        if samples.is_empty() || spec.sample_rate == 0 {
            return Err("the file has no samples, or no sample rate".into());
        }
        if !samples.iter().all(|sample| sample.is_finite()) {
            return Err("a sample is not a finite number".into());
        }
        let channel = |first: usize| samples[first..].iter().step_by(count).copied().collect();
        Ok(Self { rate: spec.sample_rate as f32, channels: (0..count).map(channel).collect() })
    }
}

fn explain(error: Error) -> String {
    const FORMATS: &str = "convert it to 8, 16, 24 or 32-bit PCM, or to 32-bit float";
    match error {
        // The bytes are in memory, so reading fails only at their end.
        Error::IoError(_) => "the file is truncated: it ends before its header says it does".into(),
        Error::FormatError(reason) => format!("not a WAV file that can be read ({reason}); {FORMATS}"),
        _ => format!("this WAV encoding is not supported; {FORMATS}"),
    }
}
