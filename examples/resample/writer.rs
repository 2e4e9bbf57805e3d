//! Writes a WAV file of 32-bit floats.

use crate::support::container::Container;
use crate::support::format::{EXTENSIBLE, FLOAT, Format};

const SAMPLE_LEN: u64 = 4;

/// What follows the encoding's code in the extensible form's GUID, for loudspeakers and for Ambisonic B-format.
const PLAIN_GUID: [u8; 12] = *b"\x00\x00\x10\x00\x80\x00\x00\xaa\x00\x38\x9b\x71";
const AMBISONIC_GUID: [u8; 12] = *b"\x21\x07\xd3\x11\x86\x44\xc8\xc1\xca\x00\x00\x00";

/// What the channels mean, which only the extensible form of a file says.
#[derive(Clone, Copy)]
pub struct Layout {
    /// Has a bit for each loudspeaker.
    channel_mask: u64,
    is_ambisonic: bool,
}

impl Layout {
    pub fn of(container: Container, format: &Format) -> Option<Self> {
        let fields = format.extensible_fields?;
        // Only the last eight bytes of a GUID are the same in either byte order.
        let is_ambisonic = fields.get(14..22) == Some(&AMBISONIC_GUID[4..]);
        Some(Self { channel_mask: container.field(fields, 2, 4)?, is_ambisonic })
    }
}

pub struct Header<'a> {
    pub rate: u32,
    pub channels: u64,
    /// The samples of one channel.
    pub samples: u64,
    pub layout: Option<Layout>,
    /// Whole chunks, as `chunk` makes them.
    pub metadata: &'a [u8],
}

impl Header<'_> {
    /// All that comes before the samples, or `None` if a size does not fit its field.
    pub fn to_bytes(&self) -> Option<Vec<u8>> {
        let data_len = self.samples * self.channels * SAMPLE_LEN;
        let (format, fact) = (chunk(b"fmt ", &self.format()?)?, chunk(b"fact", &long(self.samples)?)?);
        let chunks = [&b"WAVE"[..], &format, &fact, self.metadata, b"data", &long(data_len)?].concat();
        Some([&b"RIFF"[..], &long(chunks.len() as u64 + data_len)?, &chunks].concat())
    }

    fn format(&self) -> Option<Vec<u8>> {
        let (frame_len, rate, bits) = (self.channels * SAMPLE_LEN, u64::from(self.rate), short(8 * SAMPLE_LEN)?);
        let (code, extension) = match self.layout {
            None => (FLOAT as u64, Vec::new()),
            Some(Layout { channel_mask, is_ambisonic }) => {
                let guid = if is_ambisonic { AMBISONIC_GUID } else { PLAIN_GUID };
                (EXTENSIBLE as u64, [&bits[..], &long(channel_mask)?, &long(FLOAT as u64)?, &guid].concat())
            }
        };
        let fields = [
            &short(code)?[..],
            &short(self.channels)?,
            &long(rate)?,
            &long(rate * frame_len)?,
            &short(frame_len)?,
            &bits,
            &short(extension.len() as u64)?,
            &extension,
        ];
        Some(fields.concat())
    }
}

/// The name, the size, the content and its padding to an even length, or `None` if the size does not fit its field.
pub fn chunk(name: &[u8; 4], content: &[u8]) -> Option<Vec<u8>> {
    Some([&name[..], &long(content.len() as u64)?, content, &[0][..content.len() % 2]].concat())
}

pub fn append_samples(file: &mut Vec<u8>, channels: &[Vec<f32>]) {
    file.extend(
        (0..channels[0].len()).flat_map(|at| channels.iter().flat_map(move |channel| channel[at].to_le_bytes())),
    );
}

fn short(value: u64) -> Option<[u8; 2]> {
    u16::try_from(value).ok().map(u16::to_le_bytes)
}

fn long(value: u64) -> Option<[u8; 4]> {
    u32::try_from(value).ok().map(u32::to_le_bytes)
}
