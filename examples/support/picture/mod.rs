//! A PNG file whose pixels an example changes, and which otherwise stays as it was.

mod metadata;

use metadata::Metadata;
use png::{BitDepth, ColorType};
use std::error::Error;
use std::io::Cursor;
use std::path::Path;

const MOST_BYTES: usize = 1 << 30;

#[derive(Clone)]
pub struct Picture {
    pub width: usize,
    pub height: usize,
    /// The rows from top to bottom, with the channels of each pixel side by side and alpha last.
    pub samples: Vec<u16>,
    /// This is never `Indexed`, because a palette is expanded.
    color: ColorType,
    /// This is 8 or 16 bits, because fewer are expanded.
    depth: BitDepth,
    metadata: Metadata,
}

impl Picture {
    /// The path `-` is standard input.
    pub fn open(path: &Path) -> Result<Self, String> {
        crate::command::read_input(path)
            .and_then(|file| Self::decode(&file).map_err(|error| error.to_string()))
            .map_err(|problem| format!("{}: {problem}", path.display()))
    }

    pub fn save(&self, path: &Path) -> Result<(), String> {
        self.encode()
            .and_then(|file| Ok(std::fs::write(path, file)?))
            .map_err(|error| format!("{}: {error}", path.display()))
    }

    pub fn decode(file: &[u8]) -> Result<Self, Box<dyn Error>> {
        let chunks = file.strip_prefix(b"\x89PNG\r\n\x1a\n").ok_or("not a PNG file")?;
        let mut decoder = png::Decoder::new(Cursor::new(file));
        decoder.set_transformations(png::Transformations::EXPAND);
        // Text and colour profiles are copied as bytes, so the decoder need not understand them.
        decoder.set_ignore_text_chunk(true);
        decoder.set_ignore_iccp_chunk(true);
        let mut reader = decoder.read_info()?;
        let len =
            reader.output_buffer_size().filter(|&len| len <= MOST_BYTES).ok_or("the picture is larger than 1 GiB")?;
        let mut bytes = vec![0; len];
        let frame = reader.next_frame(&mut bytes)?;
        bytes.truncate(frame.buffer_size());
        let samples = match frame.bit_depth {
            BitDepth::Sixteen => bytes.as_chunks().0.iter().map(|&pair| u16::from_be_bytes(pair)).collect(),
            _ => bytes.into_iter().map(u16::from).collect(),
        };
        Ok(Self {
            width: frame.width as usize,
            height: frame.height as usize,
            samples,
            color: frame.color_type,
            depth: frame.bit_depth,
            metadata: Metadata::read(chunks, reader.info()),
        })
    }

    pub fn encode(&self) -> Result<Vec<u8>, Box<dyn Error>> {
        let bytes: Vec<u8> = match self.depth {
            BitDepth::Sixteen => self.samples.iter().flat_map(|sample| sample.to_be_bytes()).collect(),
            _ => self.samples.iter().map(|&sample| sample as u8).collect(),
        };
        let mut file = Vec::new();
        let mut encoder = png::Encoder::new(&mut file, self.width as u32, self.height as u32);
        encoder.set_color(self.color);
        encoder.set_depth(self.depth);
        let mut writer = encoder.write_header()?;
        for chunk in &self.metadata.before_pixels {
            writer.write_chunk(chunk.name, &chunk.content)?;
        }
        writer.write_image_data(&bytes)?;
        for chunk in &self.metadata.after_pixels {
            writer.write_chunk(chunk.name, &chunk.content)?;
        }
        writer.finish()?;
        Ok(file)
    }

    /// The samples of a pixel, with alpha.
    pub fn channels(&self) -> usize {
        self.color.samples()
    }

    /// The samples of a pixel, without alpha.
    pub fn colors(&self) -> usize {
        if self.channels() < 3 { 1 } else { 3 }
    }

    /// The largest value of a sample.
    pub fn full_scale(&self) -> u16 {
        if self.depth == BitDepth::Sixteen { u16::MAX } else { 255 }
    }

    /// A line for each thing that `save` drops from the original file, or stores in another form.
    pub fn notes(&self) -> String {
        self.metadata.notes.iter().map(|note| format!("note: {note}\n")).collect()
    }
}
