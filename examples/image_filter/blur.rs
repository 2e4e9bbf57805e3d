//! A Gaussian blur of a plane of any size, by overlap-save with a kernel of one fixed shape.
//!
//! The convolution of a tile wraps around, which spoils a margin as wide as the filter's radius. The tiles therefore
//! overlap, and only the inside of each one is kept.

use kronfft::prelude::*;

/// The standard deviation of the Gaussian, in pixels.
pub const SIGMA: f64 = 2.0;

/// At six standard deviations, the Gaussian's tail is far too small to change a sample of 16 bits.
const RADIUS: usize = (6.0 * SIGMA) as usize;

const TILE_HEIGHT: usize = 192;
const TILE_WIDTH: usize = 256;
const INSIDE_HEIGHT: usize = TILE_HEIGHT - 2 * RADIUS;
const INSIDE_WIDTH: usize = TILE_WIDTH - 2 * RADIUS;

// Dividing by a blurred alpha near 0 magnifies the rounding error, which in f32 would show in the colours.
#[kernel(shape = [192, 256], domain = real, scalar = f64, convolve = true)]
struct TileFft;

pub struct Blur {
    response: Vec<Complex<f64>>,
}

impl Blur {
    pub fn new() -> Self {
        let mut taps: Vec<f64> = (0..TileFft::LEN)
            .map(|at| bell(at / TILE_WIDTH, TILE_HEIGHT) * bell(at % TILE_WIDTH, TILE_WIDTH))
            .collect();
        let sum: f64 = taps.iter().sum();
        taps.iter_mut().for_each(|tap| *tap /= sum);
        let mut response = vec![Complex::default(); TileFft::BINS];
        TileFft.try_forward_into(&taps, &mut response).expect("the lengths are the kernel's");
        Self { response }
    }

    /// `plane` holds rows of `width` values. Past its edges, the outermost values repeat.
    pub fn apply(&self, plane: &[f64], width: usize) -> Vec<f64> {
        let (mut blurred, mut tile) = (vec![0.0; plane.len()], vec![0.0; TileFft::LEN]);
        for top in (0..plane.len() / width).step_by(INSIDE_HEIGHT) {
            for left in (0..width).step_by(INSIDE_WIDTH) {
                load_tile(plane, width, [top, left], &mut tile);
                TileFft.try_convolve(&mut tile, &self.response).expect("the lengths are the kernel's");
                store_inside(&tile, &mut blurred, width, [top, left]);
            }
        }
        blurred
    }
}

/// The Gaussian along one axis of a tile. Its centre is at index 0, so its first half wraps around to the end.
fn bell(index: usize, len: usize) -> f64 {
    let distance = index.min(len - index);
    if distance <= RADIUS { (-0.5 * (distance as f64 / SIGMA).powi(2)).exp() } else { 0.0 }
}

/// Fills the tile whose inside starts at row `top` and column `left` of the plane.
fn load_tile(plane: &[f64], width: usize, [top, left]: [usize; 2], tile: &mut [f64]) {
    let height = plane.len() / width;
    for (row, values) in tile.chunks_exact_mut(TILE_WIDTH).enumerate() {
        let source = &plane[(top + row).saturating_sub(RADIUS).min(height - 1) * width..][..width];
        for (column, value) in values.iter_mut().enumerate() {
            *value = source[(left + column).saturating_sub(RADIUS).min(width - 1)];
        }
    }
}

fn store_inside(tile: &[f64], plane: &mut [f64], width: usize, [top, left]: [usize; 2]) {
    let columns = INSIDE_WIDTH.min(width - left);
    let inside_rows = tile.chunks_exact(TILE_WIDTH).skip(RADIUS).take(INSIDE_HEIGHT);
    for (target, source) in plane.chunks_exact_mut(width).skip(top).zip(inside_rows) {
        target[left..][..columns].copy_from_slice(&source[RADIUS..][..columns]);
    }
}
