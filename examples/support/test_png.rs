//! Makes PNG files for tests, without the code that they test.

use png::chunk::ChunkType;
use png::{BitDepth, ColorType};

/// `chunks` are pairs of a name and a content, which go before the pixels.
pub fn png_file(
    [width, height]: [usize; 2],
    color: ColorType,
    depth: BitDepth,
    chunks: &[(&[u8; 4], &[u8])],
    pixels: &[u8],
) -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, width as u32, height as u32);
    encoder.set_color(color);
    encoder.set_depth(depth);
    if let Some((_, palette)) = chunks.iter().find(|(name, _)| *name == b"PLTE") {
        encoder.set_palette(*palette);
    }
    let mut writer = encoder.write_header().unwrap();
    for (name, content) in chunks.iter().filter(|(name, _)| *name != b"PLTE") {
        writer.write_chunk(ChunkType(**name), content).unwrap();
    }
    writer.write_image_data(pixels).unwrap();
    writer.finish().unwrap();
    file
}
