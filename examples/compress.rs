//! Compresses a PNG in 8×8 blocks as JPEG does, writes what is left of it, and prints its PSNR.
//!
//! `cargo run --release --example compress INPUT.png OUTPUT.png [STEP]`, where a larger step loses more

#[path = "support/paths.rs"]
mod paths;

use kronfft::prelude::*;
use std::error::Error;
use std::ffi::OsString;
use std::io::Cursor;
use std::path::Path;
use std::process::ExitCode;

const USAGE: &str = "usage: compress INPUT.png OUTPUT.png [STEP]";
const MOST_BYTES: usize = 1 << 30;

#[kernel(shape = [8, 8], transform = dct2, norm = ortho)]
struct Block;

/// With a byte for each channel of each pixel.
#[derive(Clone)]
struct Picture {
    width: usize,
    height: usize,
    color: png::ColorType,
    bytes: Vec<u8>,
}

impl Picture {
    fn decode(file: &[u8]) -> Result<Self, Box<dyn Error>> {
        let mut decoder = png::Decoder::new(Cursor::new(file));
        decoder.set_transformations(png::Transformations::normalize_to_color8());
        let mut reader = decoder.read_info()?;
        let len =
            reader.output_buffer_size().filter(|&len| len <= MOST_BYTES).ok_or("the picture is larger than 1 GiB")?;
        let mut bytes = vec![0; len];
        let frame = reader.next_frame(&mut bytes)?;
        bytes.truncate(frame.buffer_size());
        Ok(Self { width: frame.width as usize, height: frame.height as usize, color: frame.color_type, bytes })
    }

    fn encode(&self) -> Result<Vec<u8>, png::EncodingError> {
        let mut file = Vec::new();
        let mut encoder = png::Encoder::new(&mut file, self.width as u32, self.height as u32);
        encoder.set_color(self.color);
        encoder.write_header()?.write_image_data(&self.bytes)?;
        Ok(file)
    }

    /// The channels, without transparency.
    fn colors(&self) -> usize {
        if self.color.samples() < 3 { 1 } else { 3 }
    }

    /// Rounds each coefficient to a multiple of `step`, or of more at high frequencies. Returns the share that is not 0.
    fn compress(&mut self, step: f32) -> f64 {
        let (width, height, color, mut kept, mut blocks) = (self.width, self.height, self.color, 0, 0);
        let corners = (0..height).step_by(8).flat_map(|top| (0..width).step_by(8).map(move |left| (top, left)));
        let colors = self.colors();
        for ((top, left), channel) in corners.flat_map(|corner| (0..colors).map(move |channel| (corner, channel))) {
            // Past the edge of the picture, a block repeats the last row or column.
            let place = |at: usize| {
                ((top + at / 8).min(height - 1) * width + (left + at % 8).min(width - 1)) * color.samples() + channel
            };
            let mut block: [f32; Block::LEN] = std::array::from_fn(|at| f32::from(self.bytes[place(at)]));
            Block.forward(&mut block);
            for (at, coefficient) in block.iter_mut().enumerate() {
                let step = step * (1.0 + (at / 8 + at % 8) as f32 / 4.0);
                *coefficient = (*coefficient / step).round() * step;
            }
            (kept, blocks) = (kept + block.iter().filter(|&&coefficient| coefficient != 0.0).count(), blocks + 1);
            Block.inverse(&mut block);
            (0..Block::LEN).rev().for_each(|at| self.bytes[place(at)] = block[at].round() as u8);
        }
        kept as f64 / (blocks * Block::LEN) as f64
    }

    /// In decibels.
    fn psnr(&self, original: &Self) -> f64 {
        let squares: f64 = self.bytes.iter().zip(&original.bytes).map(|(a, b)| f64::from(a.abs_diff(*b)).powi(2)).sum();
        10.0 * (255.0 * 255.0 * (self.width * self.height * self.colors()) as f64 / squares).log10()
    }
}

fn run(arguments: &[OsString]) -> Result<String, String> {
    let (input, output, step) = match arguments {
        [flag] if flag == "--help" || flag == "-h" => return Ok(USAGE.into()),
        [input, output] => (Path::new(input), Path::new(output), "16".into()),
        [input, output, step] => (Path::new(input), Path::new(output), step.to_string_lossy()),
        _ => return Err(USAGE.into()),
    };
    let step = step
        .parse()
        .ok()
        .filter(|step| (0.1..=1000.0).contains(step))
        .ok_or(format!("the step is 0.1 to 1000, not `{step}`"))?;
    paths::refuse_to_overwrite(input, output)?;
    let read = || Picture::decode(&std::fs::read(input)?);
    let original = read().map_err(|error| format!("{}: {error}", input.display()))?;
    let mut picture = original.clone();
    let kept = picture.compress(step);
    let write = || Ok::<_, Box<dyn Error>>(std::fs::write(output, picture.encode()?)?);
    write().map_err(|error| format!("{}: {error}", output.display()))?;
    Ok(format!(
        "{}: {:.1}% of the coefficients kept, PSNR {:.1} dB",
        output.display(),
        100.0 * kept,
        picture.psnr(&original)
    ))
}

fn main() -> ExitCode {
    match run(&std::env::args_os().skip(1).collect::<Vec<_>>()) {
        Ok(line) => println!("{line}"),
        Err(line) => {
            eprintln!("compress: {line}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}

#[test]
fn a_larger_step_keeps_less_and_leaves_transparency_alone() {
    let (width, height) = (21, 13);
    let bytes = (0..width * height)
        .flat_map(|at| [at % width * 9, at / width * 15, at * at % 40, at % 256])
        .map(|byte| byte as u8);
    let original = Picture { width, height, color: png::ColorType::Rgba, bytes: bytes.collect() };
    let [fine, coarse] = [1.0, 30.0].map(|step| {
        let mut picture = Picture::decode(&original.encode().unwrap()).unwrap();
        let kept = picture.compress(step);
        assert!(picture.bytes.iter().zip(&original.bytes).skip(3).step_by(4).all(|(a, b)| a == b));
        (kept, picture.psnr(&original))
    });
    assert!(fine.1 > 48.0 && (25.0..35.0).contains(&coarse.1) && coarse.0 < fine.0 / 3.0, "{fine:?} {coarse:?}");
}
