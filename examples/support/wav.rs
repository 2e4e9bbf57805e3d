//! Reads the samples of a WAV file: PCM, floats, G.711, and IMA and Microsoft ADPCM.
//!
//! The libraries for this each refuse or misread some of what recorders and editors write.

use super::adpcm;
use super::container::{Container, WavFile};
use super::encoding::Encoding;
use super::format::{Format, IMA_ADPCM, MICROSOFT_ADPCM};

const EMPTY: &str = "the file has no samples, or no sample rate";

pub struct Recording {
    pub rate: u32,
    /// At least one sample each, with full scale at ±1.
    pub channels: Vec<Vec<f32>>,
}

impl Recording {
    pub fn read(bytes: &[u8]) -> Result<Self, String> {
        let file = WavFile::parse(bytes)?;
        let format = Format::of(&file)?;
        if format.channels == 0 || format.rate == 0 {
            return Err(EMPTY.into());
        }
        let channels = match format.code {
            IMA_ADPCM | MICROSOFT_ADPCM => adpcm::decode(&file, &format)?,
            _ => decode_frames(&file, &format)?,
        };
        if channels[0].is_empty() {
            return Err(EMPTY.into());
        }
        if !channels.iter().flatten().all(|sample| sample.is_finite()) {
            return Err("a sample is not a finite number".into());
        }
        Ok(Self { rate: format.rate, channels })
    }
}

/// Decodes an encoding in which each sample stands alone.
/// Its valid bits are the high ones, so their number does not matter.
fn decode_frames(file: &WavFile, format: &Format) -> Result<Vec<Vec<f32>>, String> {
    let sample_len = format.sample_len();
    let encoding = Encoding::new(format.code, sample_len)?;
    let data = file.require(b"data")?;
    // The most common encoding has a loop of its own, which is several times as fast as one for samples of any length.
    if matches!(encoding, Encoding::Signed { bits: 16 }) && file.container != Container::BigEndian {
        return Ok(split_channels(data, format.channels, 2, |bytes| {
            f32::from(i16::from_le_bytes([bytes[0], bytes[1]])) / 32_768.0
        }));
    }
    Ok(split_channels(data, format.channels, sample_len, |bytes| encoding.decode(file.container.integer(bytes))))
}

fn split_channels(data: &[u8], channels: usize, sample_len: usize, decode: impl Fn(&[u8]) -> f32) -> Vec<Vec<f32>> {
    let frames = data.chunks_exact(sample_len * channels);
    let starts = (0..channels).map(|channel| channel * sample_len);
    starts.map(|start| frames.clone().map(|frame| decode(&frame[start..][..sample_len])).collect()).collect()
}
