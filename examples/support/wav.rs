//! Reads uncompressed WAV files: RIFF, its big-endian twin RIFX, and RF64, BW64 and Wave64 for long recordings.
//!
//! The libraries for this each refuse or misread some of what recorders and editors write.

use super::encoding::Encoding;
use std::io::Read;
use std::path::Path;

const TRUNCATED: &str = "the file is truncated: it ends before its header says it does";

pub struct Recording {
    pub rate: u32,
    /// At least one sample each, with full scale at ±1.
    pub channels: Vec<Vec<f32>>,
}

impl Recording {
    /// The path `-` is standard input.
    pub fn open(path: &Path) -> Result<Self, String> {
        let mut bytes = Vec::new();
        let result = if path == Path::new("-") {
            std::io::stdin().read_to_end(&mut bytes)
        } else {
            std::fs::File::open(path).and_then(|mut file| file.read_to_end(&mut bytes))
        };
        result.map_err(|error| format!("cannot read it: {error}"))?;
        Self::read(&bytes)
    }

    pub fn read(bytes: &[u8]) -> Result<Self, String> {
        let (container, chunks) = Container::of(without_tag(bytes))?;
        let [format, data] = container.format_and_data(chunks)?;
        if format.len() < 16 {
            return Err("the file's description of its format is too short".into());
        }
        let field = |at: usize, len: usize| Some(container.integer(format.get(at..at + len)?) as usize);
        let [mut code, channels, rate, frame, bits] =
            [(0, 2), (2, 2), (4, 4), (12, 2), (14, 2)].map(|(at, len)| field(at, len).unwrap_or_default());
        if code == 0xfffe {
            // The extensible form has the code in a GUID. Its valid bits are the high ones, so their number does not matter.
            let (whole, first_half) = field(24, 4).zip(field(24, 2)).ok_or("the file does not name its encoding")?;
            code = if whole > 0xffff { first_half } else { whole };
        }
        // A few writers leave the size of a frame out, or give that of one channel.
        let bytes_each = frame.checked_div(channels).unwrap_or(0).max(bits.div_ceil(8));
        let encoding = Encoding::new(code, bytes_each)?;
        if channels == 0 || rate == 0 || data.len() < bytes_each * channels {
            return Err("the file has no samples, or no sample rate".into());
        }
        let channel = |index: usize| {
            let sample = |frame: &[u8]| encoding.decode(container.integer(&frame[index * bytes_each..][..bytes_each]));
            data.chunks_exact(bytes_each * channels).map(sample).collect()
        };
        let channels: Vec<Vec<f32>> = (0..channels).map(channel).collect();
        if !channels.iter().flatten().all(|sample| sample.is_finite()) {
            return Err("a sample is not a finite number".into());
        }
        Ok(Self { rate: rate as u32, channels })
    }
}

/// Some taggers put an ID3 tag before the file. Its size is in four bytes of seven bits.
fn without_tag(bytes: &[u8]) -> &[u8] {
    let Some(size) = bytes.get(6..10).filter(|_| bytes.starts_with(b"ID3")) else { return bytes };
    bytes.get(10 + size.iter().fold(0, |size, &byte| size << 7 | usize::from(byte & 0x7f))..).unwrap_or(bytes)
}

#[derive(Clone, Copy, PartialEq)]
enum Container {
    Riff,
    BigEndian,
    /// Names are GUIDs, and sizes have 64 bits and count the chunk's header too.
    Wave64,
}

impl Container {
    /// Also returns what follows the file's header.
    fn of(bytes: &[u8]) -> Result<(Self, &[u8]), String> {
        let other = |name: &str| Err(format!("not a WAV file but {name}; convert it to WAV"));
        let (container, form, len) = match bytes.first_chunk().unwrap_or(&[0; 4]) {
            b"RIFF" | b"RF64" | b"BW64" => (Self::Riff, 8, 12),
            b"RIFX" => (Self::BigEndian, 8, 12),
            b"riff" => (Self::Wave64, 24, 40),
            b"fLaC" => return other("FLAC"),
            b"OggS" => return other("Ogg"),
            b"FORM" => return other("AIFF"),
            [0xff, 0xe0..=0xff, ..] => return other("MP3 or AAC"),
            _ => return Err("not a WAV file".into()),
        };
        let chunks = bytes.get(len..).ok_or(TRUNCATED)?;
        if bytes[form..form + 4].eq_ignore_ascii_case(b"WAVE") {
            Ok((container, chunks))
        } else {
            Err("not a WAV file".into())
        }
    }

    fn integer(self, bytes: &[u8]) -> u64 {
        let append = |value: u64, &byte: &u8| value << 8 | u64::from(byte);
        if self == Self::BigEndian { bytes.iter().fold(0, append) } else { bytes.iter().rev().fold(0, append) }
    }

    /// The contents of the chunks `fmt ` and `data`, which may stand in any order among others.
    fn format_and_data(self, mut rest: &[u8]) -> Result<[&[u8]; 2], String> {
        let (name_len, header_len, alignment) = if self == Self::Wave64 { (16, 24, 8) } else { (4, 8, 2) };
        let (mut format, mut data, mut long_size) = (None, None, None);
        loop {
            if let (Some(format), Some(data)) = (format, data) {
                return Ok([format, data]);
            }
            let (header, body) = rest.split_at_checked(header_len).ok_or(TRUNCATED)?;
            let mut size = self.integer(&header[name_len..]).saturating_sub(if self == Self::Wave64 { 24 } else { 0 });
            if header.starts_with(b"data") {
                size = data_size(long_size.filter(|_| size == u64::from(u32::MAX)).unwrap_or(size), body);
            }
            let (content, after) =
                usize::try_from(size).ok().and_then(|size| body.split_at_checked(size)).ok_or(TRUNCATED)?;
            match &header[..4] {
                b"fmt " => format = Some(content),
                b"data" => data = Some(content),
                b"ds64" => long_size = content.get(8..16).map(|size| self.integer(size)),
                _ => {}
            }
            // Not every writer pads a chunk of odd size.
            let padding = content.len().next_multiple_of(alignment) - content.len();
            let is_padded = self == Self::Wave64 || !starts_with_chunk(after) || starts_with_chunk(&after[padding..]);
            rest = if is_padded { after.get(padding..).unwrap_or_default() } else { after };
        }
    }
}

fn starts_with_chunk(bytes: &[u8]) -> bool {
    let Some((name, size)) = bytes.first_chunk::<8>().map(|header| header.split_at(4)) else { return false };
    let fits = size.try_into().is_ok_and(|size| u32::from_le_bytes(size) as usize <= bytes.len() - 8);
    name.iter().all(|byte| byte.is_ascii_alphanumeric() || *byte == b' ') && (fits || name == b"data")
}

/// A program that writes to a pipe cannot know the size, and leaves 0, or 2 GiB or more. The samples then run to the end.
fn data_size(stated: u64, body: &[u8]) -> u64 {
    let is_unknown =
        if stated == 0 { !starts_with_chunk(body) } else { stated >= 0x7f00_0000 && stated > body.len() as u64 };
    if is_unknown { body.len() as u64 } else { stated }
}
