//! Decides which chunks of a WAV file are still true at another rate, and converts those that count samples.

use crate::support::container::{Chunk, Container, WavFile};
use crate::writer;
use std::collections::BTreeSet;

/// The writer makes the first four anew, and the others are only padding.
const STRUCTURE: [&[u8; 4]; 8] = [b"fmt ", b"data", b"fact", b"ds64", b"JUNK", b"junk", b"PAD ", b"FLLR"];

#[derive(Default)]
pub struct Metadata {
    /// The chunks to write, one after another.
    pub bytes: Vec<u8>,
    /// What the user should know about the parts that are dropped.
    pub notes: BTreeSet<String>,
}

impl Metadata {
    pub fn convert(file: &WavFile, rates: Rates) -> Self {
        let mut metadata = Self::default();
        for chunk in file.chunks.iter().filter(|chunk| !STRUCTURE.contains(&chunk.name)) {
            match convert_chunk(chunk, file.container, rates).and_then(|content| writer::chunk(chunk.name, &content)) {
                Some(bytes) => metadata.bytes.extend(bytes),
                None => metadata.note(format!(
                    "dropped the chunk `{}`, which this program cannot convert",
                    chunk.name.escape_ascii()
                )),
            }
        }
        if file.chunks.iter().filter(|chunk| chunk.name == b"data").count() > 1 {
            metadata.note("dropped all samples after the first chunk `data`".into());
        }
        if !file.leftover.is_empty() {
            metadata.note(format!(
                "dropped {} bytes at the end of the file that are not a whole chunk",
                file.leftover.len()
            ));
        }
        metadata
    }

    fn note(&mut self, note: String) {
        self.notes.insert(note);
    }
}

/// Returns `None` for a chunk that is unknown or malformed, since it may describe the old samples.
fn convert_chunk(chunk: &Chunk, container: Container, rates: Rates) -> Option<Vec<u8>> {
    let mut content = chunk.content.to_vec();
    match chunk.name {
        b"id3 " | b"ID3 " => {}
        // The output is little-endian, and only an ID3 tag has a byte order of its own.
        _ if container == Container::BigEndian => return None,
        b"LIST" if content.starts_with(b"INFO") => {}
        b"CSET" | b"DISP" | b"inst" | b"acid" => {}
        b"LIST" if content.starts_with(b"adtl") => convert_regions(&mut content[4..], rates)?,
        b"cue " => convert_markers(&mut content, rates)?,
        b"smpl" => convert_loops(&mut content, rates)?,
        b"bext" => convert_start_time(&mut content, rates)?,
        _ => return None,
    }
    Some(content)
}

/// After their count, the markers have six fields each. A marker that points into a block of the old data is refused.
fn convert_markers(content: &mut [u8], rates: Rates) -> Option<()> {
    for marker in fields(content).get_mut(1..)?.as_chunks_mut().0 {
        let [_id, position, _chunk_name, chunk_start, block_start, offset] = marker;
        if [*chunk_start, *block_start] != [[0; 4]; 2] {
            return None;
        }
        rates.convert_field(position)?;
        rates.convert_field(offset)?;
    }
    Some(())
}

/// The list `adtl` has the labels of the markers. Its chunks `ltxt` make a marker a region, by giving it a length.
fn convert_regions(mut list: &mut [u8], rates: Rates) -> Option<()> {
    while !list.is_empty() {
        let (header, rest) = list.split_at_mut_checked(8)?;
        let padded_len = (u32::from_le_bytes(*header.last_chunk()?) as usize).checked_next_multiple_of(2)?;
        let (content, rest) = rest.split_at_mut(padded_len.min(rest.len()));
        if header.starts_with(b"ltxt") {
            rates.convert_field(fields(content).get_mut(1)?)?;
        }
        list = rest;
    }
    Some(())
}

/// A sampler's chunk has nine fields, and then six for each loop.
fn convert_loops(content: &mut [u8], rates: Rates) -> Option<()> {
    let (header, loops) = fields(content).split_first_chunk_mut::<9>()?;
    let [_maker, _product, nanoseconds_a_sample, .., loop_count, _extra_len] = header;
    *nanoseconds_a_sample = (1_000_000_000 / rates.to).to_le_bytes();
    for sample_loop in loops.as_chunks_mut().0.get_mut(..u32::from_le_bytes(*loop_count) as usize)? {
        let [_id, _direction, first, last, _fraction, _repeats] = sample_loop;
        rates.convert_field(first)?;
        // The loop ends one sample after its last, and that moment must stay the same.
        let end = rates.convert(u64::from(u32::from_le_bytes(*last)) + 1)?;
        *last = u32::try_from(end.saturating_sub(1)).ok()?.to_le_bytes();
    }
    Some(())
}

/// A broadcast file gives the time at which it starts in samples since midnight.
fn convert_start_time(content: &mut [u8], rates: Rates) -> Option<()> {
    const TIME_REFERENCE: usize = 338;
    let field = content.get_mut(TIME_REFERENCE..)?.first_chunk_mut()?;
    *field = rates.convert(u64::from_le_bytes(*field))?.to_le_bytes();
    Some(())
}

fn fields(content: &mut [u8]) -> &mut [[u8; 4]] {
    content.as_chunks_mut().0
}

#[derive(Clone, Copy)]
pub struct Rates {
    pub from: u32,
    pub to: u32,
}

impl Rates {
    /// The nearest number of samples that lasts as long at the new rate, if it fits.
    fn convert(self, samples: u64) -> Option<u64> {
        let (from, to) = (u128::from(self.from), u128::from(self.to));
        ((u128::from(samples) * to + from / 2) / from).try_into().ok()
    }

    fn convert_field(self, field: &mut [u8; 4]) -> Option<()> {
        let samples = self.convert(u32::from_le_bytes(*field).into())?;
        *field = u32::try_from(samples).ok()?.to_le_bytes();
        Some(())
    }
}
