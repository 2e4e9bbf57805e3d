//! Blurs a picture with a two-dimensional real transform, and writes it beside the original.
//!
//! `cargo run --release --example image_filter [OUTPUT.png]`

use kronfft::prelude::*;
use std::error::Error;
use std::f32::consts::PI;
use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

const HEIGHT: usize = 192;
const WIDTH: usize = 256;
const COLUMNS: usize = WIDTH / 2 + 1;

#[kernel(shape = [192, 256], domain = real, convolve = true)]
struct ImageFft;

type Image = [f32; HEIGHT * WIDTH];

/// A Gaussian blur of `sigma` pixels that wraps around at the edges.
fn blur(image: &mut Image, sigma: f32) {
    let gain = |at: usize| {
        let (row, column) = (at / COLUMNS, at % COLUMNS);
        let (down, across) = (row.min(HEIGHT - row) as f32 / HEIGHT as f32, column as f32 / WIDTH as f32);
        Complex::from((-2.0 * (PI * sigma).powi(2) * (down * down + across * across)).exp())
    };
    let response: Vec<_> = (0..ImageFft::BINS).map(gain).collect();
    ImageFft.try_convolve(image, &response).expect("the lengths are the kernel's");
}

/// Rings that get finer outwards.
fn rings() -> Image {
    std::array::from_fn(|at| {
        let (y, x) = ((at / WIDTH).abs_diff(HEIGHT / 2), (at % WIDTH).abs_diff(WIDTH / 2));
        ((x * x + y * y) / 600 % 2) as f32
    })
}

fn write_png(output: impl Write) -> Result<(), Box<dyn Error>> {
    let (original, mut blurred) = (rings(), rings());
    blur(&mut blurred, 2.0);
    let rows = original.chunks(WIDTH).zip(blurred.chunks(WIDTH)).flat_map(|(left, right)| left.iter().chain(right));
    let mut writer = png::Encoder::new(output, 2 * WIDTH as u32, HEIGHT as u32).write_header()?;
    writer.write_image_data(&rows.map(|value| (255.0 * value).round() as u8).collect::<Vec<_>>())?;
    Ok(writer.finish()?)
}

fn main() -> ExitCode {
    let path = std::env::args_os().nth(1).map_or_else(|| std::env::temp_dir().join("blurred.png"), PathBuf::from);
    if let Err(error) = std::fs::File::create(&path).map_err(Into::into).and_then(write_png) {
        eprintln!("image_filter: cannot write {}: {error}", path.display());
        return ExitCode::FAILURE;
    }
    println!("Wrote {}", path.display());
    ExitCode::SUCCESS
}

#[test]
fn a_point_becomes_a_gaussian() {
    let mut image = [0.0; HEIGHT * WIDTH];
    image[50 * WIDTH + 70] = 1.0;
    blur(&mut image, 2.0);
    for (at, found) in image.into_iter().enumerate() {
        let square = (at / WIDTH).abs_diff(50).pow(2) + (at % WIDTH).abs_diff(70).pow(2);
        assert!((found - (-(square as f32) / 8.0).exp() / (8.0 * PI)).abs() < 3e-8, "pixel {at}");
    }
}

#[test]
fn the_png_shows_sharp_rings_beside_grey() {
    let (mut bytes, mut pixels) = (Vec::new(), vec![0; 2 * WIDTH * HEIGHT]);
    write_png(&mut bytes).unwrap();
    png::Decoder::new(std::io::Cursor::new(bytes)).read_info().unwrap().next_frame(&mut pixels).unwrap();
    let (sharp, blurred) = pixels[20 * 2 * WIDTH..][..2 * WIDTH].split_at(WIDTH);
    assert!(sharp.contains(&0) && sharp.contains(&255) && blurred[10..30].iter().all(|grey| (100..156).contains(grey)));
}
