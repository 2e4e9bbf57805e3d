//! Compresses a PNG in 8×8 blocks as JPEG does, writes what is left of it, and prints its PSNR.
//!
//! The output keeps the input's depth, alpha and metadata. A note names whatever it cannot keep.
//!
//! `cargo run --release --example compress INPUT.png OUTPUT.png [STEP]`, where a larger step loses more

#[path = "../support/command.rs"]
mod command;
#[path = "../support/paths.rs"]
mod paths;
#[path = "../support/picture/mod.rs"]
mod picture;
#[cfg(test)]
mod tests;

use kronfft::prelude::*;
use picture::Picture;
use std::ffi::OsString;
use std::path::Path;
use std::process::ExitCode;

const USAGE: &str = "usage: compress INPUT.png OUTPUT.png [STEP]";

#[kernel(shape = [8, 8], transform = dct2, norm = ortho)]
struct Block;

/// Returns the share of the coefficients that is not 0. `step` counts levels of 8 bits, whatever the picture's depth.
fn compress(picture: &mut Picture, step: f32) -> f64 {
    let full_scale = f32::from(picture.full_scale());
    let (mut kept, mut total) = (0, 0);
    for top in (0..picture.height).step_by(8) {
        for left in (0..picture.width).step_by(8) {
            let pixels: [usize; Block::LEN] =
                std::array::from_fn(|at| pixel_index(picture, top + at / 8, left + at % 8));
            for channel in 0..picture.colors() {
                let mut block = pixels.map(|pixel| f32::from(picture.samples[pixel + channel]));
                kept += quantize(&mut block, step * (full_scale / 255.0));
                total += Block::LEN;
                // A pixel that repeats past the edge comes first in its own place, so that place is written last.
                for (pixel, value) in pixels.into_iter().zip(block).rev() {
                    picture.samples[pixel + channel] = value.round().clamp(0.0, full_scale) as u16;
                }
            }
        }
    }
    kept as f64 / total as f64
}

/// The index of a pixel's first sample. Past the edge of the picture, the last row or column repeats.
fn pixel_index(picture: &Picture, row: usize, column: usize) -> usize {
    (row.min(picture.height - 1) * picture.width + column.min(picture.width - 1)) * picture.channels()
}

/// Rounds each coefficient to a multiple of `step`, or of more at high frequencies. Returns how many are not 0.
fn quantize(block: &mut [f32; Block::LEN], step: f32) -> usize {
    Block.forward(block);
    for (at, coefficient) in block.iter_mut().enumerate() {
        let step = step * (1.0 + (at / 8 + at % 8) as f32 / 4.0);
        *coefficient = (*coefficient / step).round() * step;
    }
    let kept = block.iter().filter(|&&coefficient| coefficient != 0.0).count();
    Block.inverse(block);
    kept
}

/// The peak signal-to-noise ratio of the colours, in decibels.
fn psnr(picture: &Picture, original: &Picture) -> f64 {
    let squares: f64 =
        picture.samples.iter().zip(&original.samples).map(|(a, b)| f64::from(a.abs_diff(*b)).powi(2)).sum();
    let mean_square = squares / (picture.width * picture.height * picture.colors()) as f64;
    10.0 * (f64::from(picture.full_scale()).powi(2) / mean_square).log10()
}

fn run(arguments: &[OsString]) -> Result<String, String> {
    let (input, output, step) = match arguments {
        [input, output] => (Path::new(input), Path::new(output), "16".into()),
        [input, output, step] => (Path::new(input), Path::new(output), step.to_string_lossy()),
        _ => return Err(USAGE.into()),
    };
    let step = step
        .parse()
        .ok()
        .filter(|step| (0.1..=1000.0).contains(step))
        .ok_or(format!("the step is 0.1 to 1000, not `{step}`"))?;
    paths::check_output(input, output)?;
    let original = Picture::open(input)?;
    let mut picture = original.clone();
    let kept = compress(&mut picture, step);
    picture.save(output)?;
    Ok(format!(
        "{}: {:.1}% of the coefficients kept, PSNR {:.1} dB\n{}",
        output.display(),
        100.0 * kept,
        psnr(&picture, &original),
        picture.notes()
    ))
}

fn main() -> ExitCode {
    command::main(USAGE, run)
}
