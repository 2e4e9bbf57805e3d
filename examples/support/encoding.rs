//! The ways that a WAV file stores one sample.

use super::format::{A_LAW, FLOAT, MU_LAW, PCM};

#[derive(Clone, Copy)]
pub enum Encoding {
    /// With 128 for silence.
    Byte,
    Signed {
        bits: u32,
    },
    Single,
    Double,
    /// The two logarithmic codes of telephony, from ITU-T G.711.
    ALaw,
    MuLaw,
}

impl Encoding {
    /// From the file's code for its format, and the bytes of a sample.
    pub fn new(code: usize, bytes: usize) -> Result<Self, String> {
        let name = match (code, bytes) {
            (PCM, 1) => return Ok(Self::Byte),
            (PCM, 2..=8) => return Ok(Self::Signed { bits: 8 * bytes as u32 }),
            (FLOAT, 4) => return Ok(Self::Single),
            (FLOAT, 8) => return Ok(Self::Double),
            (A_LAW, 1) => return Ok(Self::ALaw),
            (MU_LAW, 1) => return Ok(Self::MuLaw),
            (PCM | FLOAT | A_LAW | MU_LAW, _) => {
                return Err(format!("a sample of this encoding cannot have {bytes} bytes"));
            }
            (0x10, _) => "OKI ADPCM",
            (0x14 | 0x42, _) => "G.723",
            (0x20, _) => "Yamaha ADPCM",
            (0x22, _) => "TrueSpeech",
            (0x31, _) => "GSM 6.10",
            (0x40 | 0x45 | 0x64, _) => "G.726 ADPCM",
            (0x50, _) => "MP2 (MPEG audio)",
            (0x55, _) => "MP3",
            (0x65 | 0x28f, _) => "G.722 ADPCM",
            (0x92 | 0x2000, _) => "AC-3",
            (0xff | 0x1600 | 0x1602 | 0x1610 | 0x706d, _) => "AAC",
            (0x160..=0x163, _) => "WMA",
            (0x270, _) => "ATRAC3",
            (0x2001, _) => "DTS",
            (0x5346, _) => "SWF ADPCM",
            (0x566f | 0x674f..=0x6771, _) => "Vorbis",
            (0x704f, _) => "Opus",
            (0xa109, _) => "Speex",
            (0xf1ac, _) => "FLAC",
            _ => "an unknown encoding",
        };
        Err(format!("it is compressed with {name} (format {code:#06x}); convert it to PCM"))
    }

    /// With full scale at ±1.
    pub fn decode(self, stored: u64) -> f32 {
        // A sign, three bits of exponent and four of mantissa.
        let logarithmic = |code: u64, magnitude: fn(u64, u64) -> u64| {
            magnitude(code >> 4 & 7, code & 15) as f32 / if stored & 0x80 == 0 { -32_768.0 } else { 32_768.0 }
        };
        match self {
            Self::Byte => stored as f32 / 128.0 - 1.0,
            Self::Signed { bits } => (stored << (64 - bits)) as i64 as f32 / 2_f32.powi(63),
            Self::Single => f32::from_bits(stored as u32),
            Self::Double => f64::from_bits(stored) as f32,
            Self::ALaw => logarithmic(stored ^ 0x55, |exponent, mantissa| match exponent {
                0 => 16 * mantissa + 8,
                _ => (16 * mantissa + 264) << (exponent - 1),
            }),
            Self::MuLaw => logarithmic(!stored, |exponent, mantissa| ((8 * mantissa + 132) << exponent) - 132),
        }
    }
}
