//! Decides which chunks of a PNG file are still true after its pixels have changed.

use png::chunk::{self, ChunkType};
use png::{BitDepth, ColorType, Info};

/// The name of a chunk says whether an editor that does not know it may copy it, as it may text, EXIF and pixel size.
/// These chunks lack that mark, but describe only the colour space or the geometry, which the examples leave alone.
const STILL_TRUE: [&[u8; 4]; 9] = [b"gAMA", b"cHRM", b"sRGB", b"iCCP", b"cICP", b"mDCV", b"pCAL", b"sCAL", b"sTER"];

#[derive(Clone)]
pub struct Chunk {
    pub name: ChunkType,
    pub content: Vec<u8>,
}

#[derive(Clone, Default)]
pub struct Metadata {
    pub before_pixels: Vec<Chunk>,
    pub after_pixels: Vec<Chunk>,
    /// What the user should know about the parts that are not kept as they were.
    pub notes: Vec<String>,
}

impl Metadata {
    /// `rest` is what follows the file's signature, and `original` describes the pixels as the file stores them.
    pub fn read(mut rest: &[u8], original: &Info) -> Self {
        let mut metadata = Self::default();
        metadata.note_new_layout(original);
        let mut is_after_pixels = false;
        while let Some((mut chunk, is_intact)) = take_chunk(&mut rest) {
            match &chunk.name.0 {
                b"IEND" => break,
                b"IHDR" => {}
                b"IDAT" => is_after_pixels = true,
                _ if !is_intact => metadata.note_dropped(&chunk, "whose checksum is wrong"),
                b"PLTE" if original.color_type == ColorType::Indexed => {}
                b"tRNS" if original.trns.is_some() => metadata.note("the transparency is now an alpha channel"),
                b"acTL" | b"fcTL" | b"fdAT" => metadata.note("dropped the animation; only its still picture is kept"),
                b"bKGD" => match expanded_background(&chunk.content, original) {
                    Some(color) => {
                        chunk.content = color;
                        metadata.keep(chunk, is_after_pixels);
                    }
                    None => metadata.note_dropped(&chunk, "which names no valid background colour"),
                },
                name if STILL_TRUE.contains(&name) || chunk::safe_to_copy(chunk.name) => {
                    metadata.keep(chunk, is_after_pixels);
                }
                _ => metadata.note_dropped(&chunk, "which may not be true of the new pixels"),
            }
        }
        if !rest.is_empty() {
            metadata
                .note(&format!("dropped {} bytes at the end of the file that are no part of the picture", rest.len()));
        }
        metadata
    }

    fn keep(&mut self, chunk: Chunk, is_after_pixels: bool) {
        // Someone who blurs a picture to hide something must learn that a small copy of the original remains.
        if chunk.name == chunk::eXIf && has_thumbnail(&chunk.content) == Some(true) {
            self.note("the EXIF data is kept, and its thumbnail still shows the original picture");
        }
        if is_after_pixels { self.after_pixels.push(chunk) } else { self.before_pixels.push(chunk) }
    }

    fn note_new_layout(&mut self, original: &Info) {
        if original.color_type == ColorType::Indexed {
            self.note("the palette is expanded to full colour, because the new pixels need other colours");
        } else if (original.bit_depth as u8) < 8 {
            self.note(&format!("the depth is raised from {} to 8 bits", original.bit_depth as u8));
        }
        if original.interlaced {
            self.note("dropped the interlacing");
        }
    }

    fn note_dropped(&mut self, chunk: &Chunk, reason: &str) {
        self.note(&format!("dropped the chunk `{}`, {reason}", chunk.name.0.escape_ascii()));
    }

    fn note(&mut self, note: &str) {
        if !self.notes.iter().any(|earlier| earlier == note) {
            self.notes.push(note.into());
        }
    }
}

/// Removes a whole chunk from the front of `bytes`, and tells whether its checksum is right.
fn take_chunk(bytes: &mut &[u8]) -> Option<(Chunk, bool)> {
    let (len, rest) = bytes.split_first_chunk()?;
    let (name_and_content, rest) = rest.split_at_checked((u32::from_be_bytes(*len) as usize).checked_add(4)?)?;
    let (checksum, rest) = rest.split_first_chunk()?;
    let (name, content) = name_and_content.split_first_chunk()?;
    *bytes = rest;
    let is_intact = crc32fast::hash(name_and_content) == u32::from_be_bytes(*checksum);
    Some((Chunk { name: ChunkType(*name), content: content.to_vec() }, is_intact))
}

/// The background colour is stored in the form of a pixel, so it must be expanded as the pixels are.
fn expanded_background(content: &[u8], original: &Info) -> Option<Vec<u8>> {
    match (original.color_type, original.bit_depth) {
        (ColorType::Indexed, _) => {
            let color = original.palette.as_ref()?.chunks_exact(3).nth(usize::from(*content.first()?))?;
            Some(color.iter().flat_map(|&level| [0, level]).collect())
        }
        (_, BitDepth::Eight | BitDepth::Sixteen) => Some(content.to_vec()),
        (_, depth) => {
            let white = (1 << depth as u8) - 1;
            Some(vec![0, content.get(1)?.checked_mul(255 / white)?])
        }
    }
}

/// EXIF data is a TIFF file, whose second directory is the thumbnail. Returns `None` if the data is malformed.
fn has_thumbnail(exif: &[u8]) -> Option<bool> {
    const ENTRY_LEN: usize = 12;
    let is_big_endian = exif.starts_with(b"MM");
    let offset = *exif.get(4..)?.first_chunk()?;
    let offset = if is_big_endian { u32::from_be_bytes(offset) } else { u32::from_le_bytes(offset) };
    let (&count, entries) = exif.get(offset as usize..)?.split_first_chunk()?;
    let count = if is_big_endian { u16::from_be_bytes(count) } else { u16::from_le_bytes(count) };
    let next_directory = entries.get(ENTRY_LEN * usize::from(count)..)?.first_chunk()?;
    Some(*next_directory != [0; 4])
}
