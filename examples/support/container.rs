//! Splits a WAV file into chunks: RIFF, its big-endian twin RIFX, and RF64, BW64 and Wave64 for long recordings.

const TRUNCATED: &str = "the file is truncated: it ends before its header says it does";

pub struct Chunk<'a> {
    pub name: &'a [u8; 4],
    pub content: &'a [u8],
}

pub struct WavFile<'a> {
    pub container: Container,
    /// In the order of the file. An ID3 tag before the file's header counts as a chunk `id3 `.
    pub chunks: Vec<Chunk<'a>>,
    /// The bytes at the end of the file that are not a whole chunk.
    #[allow(dead_code, reason = "only an example that writes a WAV file reports them")]
    pub leftover: &'a [u8],
}

impl<'a> WavFile<'a> {
    pub fn parse(bytes: &'a [u8]) -> Result<Self, String> {
        let (tag, bytes) = split_tag(bytes);
        let (container, mut rest) = Container::of(bytes)?;
        let mut chunks = Vec::from_iter(tag.map(|content| Chunk { name: b"id3 ", content }));
        let mut long_data_size = None;
        while let Some((chunk, after)) = container.split_chunk(rest, long_data_size) {
            if chunk.name == b"ds64" {
                long_data_size = container.field(chunk.content, 8, 8);
            }
            chunks.push(chunk);
            rest = after;
        }
        Ok(Self { container, chunks, leftover: rest })
    }

    /// The content of the first chunk of this name.
    pub fn find(&self, name: &[u8; 4]) -> Option<&'a [u8]> {
        self.chunks.iter().find(|chunk| chunk.name == name).map(|chunk| chunk.content)
    }

    /// The content of a chunk that every whole file has.
    pub fn require(&self, name: &[u8; 4]) -> Result<&'a [u8], String> {
        self.find(name).ok_or(TRUNCATED.into())
    }
}

/// Some taggers put an ID3 tag before the file. Its size is in four bytes of seven bits.
fn split_tag(bytes: &[u8]) -> (Option<&[u8]>, &[u8]) {
    let Some(size) = bytes.get(6..10).filter(|_| bytes.starts_with(b"ID3")) else { return (None, bytes) };
    let len = 10 + size.iter().fold(0, |size, &byte| size << 7 | usize::from(byte & 0x7f));
    bytes.split_at_checked(len).map_or((None, bytes), |(tag, rest)| (Some(tag), rest))
}

#[derive(Clone, Copy, PartialEq)]
pub enum Container {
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

    pub fn integer(self, bytes: &[u8]) -> u64 {
        let append = |value: u64, &byte: &u8| value << 8 | u64::from(byte);
        if self == Self::BigEndian { bytes.iter().fold(0, append) } else { bytes.iter().rev().fold(0, append) }
    }

    /// The integer of `len` bytes at offset `at`, if `bytes` is long enough.
    pub fn field(self, bytes: &[u8], at: usize, len: usize) -> Option<u64> {
        Some(self.integer(bytes.get(at..at + len)?))
    }

    /// The chunk at the front of `bytes`, if it is whole, and what follows its padding.
    fn split_chunk(self, bytes: &[u8], long_data_size: Option<u64>) -> Option<(Chunk<'_>, &[u8])> {
        let (name_len, header_len, alignment) = if self == Self::Wave64 { (16, 24, 8) } else { (4, 8, 2) };
        let (header, body) = bytes.split_at_checked(header_len)?;
        let name = header.first_chunk()?;
        let mut size = self.integer(&header[name_len..]).saturating_sub(if self == Self::Wave64 { 24 } else { 0 });
        if name == b"data" {
            size = data_size(long_data_size.filter(|_| size == u64::from(u32::MAX)).unwrap_or(size), body);
        }
        let (content, after) = body.split_at_checked(usize::try_from(size).ok()?)?;
        // Not every writer pads a chunk of odd size.
        let padding = content.len().next_multiple_of(alignment) - content.len();
        let is_padded = self == Self::Wave64 || !starts_with_chunk(after) || starts_with_chunk(&after[padding..]);
        Some((Chunk { name, content }, if is_padded { after.get(padding..).unwrap_or_default() } else { after }))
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
