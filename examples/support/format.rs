//! The chunk `fmt `, which says how a WAV file stores its samples.

use super::container::WavFile;

// The codes of the encodings that the examples read.
pub const PCM: usize = 0x01;
pub const MICROSOFT_ADPCM: usize = 0x02;
pub const FLOAT: usize = 0x03;
pub const A_LAW: usize = 0x06;
pub const MU_LAW: usize = 0x07;
pub const IMA_ADPCM: usize = 0x11;

/// This code says that the format has more fields, with the true code among them.
pub const EXTENSIBLE: usize = 0xfffe;

pub struct Format<'a> {
    /// Names the encoding. For the extensible form, this is the code in its GUID.
    pub code: usize,
    pub channels: usize,
    pub rate: u32,
    /// The bytes of one sample of all channels, or of one block of a compressed encoding.
    pub block_len: usize,
    pub bits: usize,
    /// The fields that only this encoding has.
    pub codec_fields: &'a [u8],
    /// The fields that only the extensible form has: the valid bits, the channel mask and the GUID.
    #[allow(dead_code, reason = "only an example that writes a WAV file needs them")]
    pub extensible_fields: Option<&'a [u8]>,
}

impl<'a> Format<'a> {
    pub fn of(file: &WavFile<'a>) -> Result<Self, String> {
        let content = file.require(b"fmt ")?;
        if content.len() < 16 {
            return Err("the file's description of its format is too short".into());
        }
        let [code, channels, rate, block_len, bits] = [(0, 2), (2, 2), (4, 4), (12, 2), (14, 2)]
            .map(|(at, len)| file.container.integer(&content[at..at + len]) as usize);
        let codec_fields = content.get(18..).unwrap_or_default();
        let plain = Self { code, channels, rate: rate as u32, block_len, bits, codec_fields, extensible_fields: None };
        if code != EXTENSIBLE {
            return Ok(plain);
        }
        // The GUID starts with the code. Big-endian writers differ on whether it takes two bytes or four.
        let whole = file.container.field(content, 24, 4).ok_or("the file does not name its encoding")?;
        let code = if whole > 0xffff { file.container.integer(&content[24..26]) } else { whole };
        Ok(Self { code: code as usize, codec_fields: &[], extensible_fields: Some(codec_fields), ..plain })
    }

    /// The bytes of one uncompressed sample. A few writers leave the size of a frame out, or give that of one channel.
    pub fn sample_len(&self) -> usize {
        self.block_len.checked_div(self.channels).unwrap_or(0).max(self.bits.div_ceil(8))
    }
}
