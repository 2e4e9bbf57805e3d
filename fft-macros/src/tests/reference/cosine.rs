//! The cosine and sine transforms as SciPy defines them, and the MDCT.

use super::dft::{Transform, dft};
use super::{along_axis, axes};
use fft_codegen::math::C64;
use std::f64::consts::SQRT_2;

/// The name of the transform that undoes the one called `name`.
pub fn inverse_of(name: &str) -> &str {
    match name {
        "dct2" => "dct3",
        "dct3" => "dct2",
        "dst2" => "dst3",
        "dst3" => "dst2",
        "mdct" => "imdct",
        _ => name,
    }
}

/// The lengths of the input and of the output, for a transform of length `n`.
pub fn lengths(name: &str, n: usize) -> (usize, usize) {
    (if name == "mdct" { 2 * n } else { n }, if name == "imdct" { 2 * n } else { n })
}

/// The unscaled transform over `dims`, of each transform in an array that has `columns` side by side.
pub fn transform(name: &str, ortho: bool, input: &[f64], dims: &[usize], columns: usize) -> Vec<f64> {
    let transform_axis = |data: Vec<f64>, (n, stride)| {
        let definition = Definition::new(name, n, ortho);
        let dft = dft(2 * definition.half_turn);
        along_axis(&data, lengths(name, n).0, stride, |line| definition.sums(line, &dft))
    };
    axes(dims, columns).into_iter().fold(input.to_vec(), transform_axis)
}

/// Input j enters output k with both of their weights, times the cosine or sine of π·aⱼ·bₖ/`half_turn`.
struct Definition {
    is_sine: bool,
    half_turn: usize,
    /// Each input's aⱼ and weight.
    inputs: Vec<(usize, f64)>,
    /// Each output's bₖ and weight.
    outputs: Vec<(usize, f64)>,
}

impl Definition {
    fn new(name: &str, n: usize, ortho: bool) -> Self {
        let input = |j: usize| match name {
            "dct1" => (j, input_weight(j == 0 || j == n - 1, ortho)),
            "dct3" => (j, input_weight(j == 0, ortho)),
            "dst1" => (j + 1, 2.0),
            "dst3" => (j + 1, input_weight(j == n - 1, ortho)),
            "mdct" => (2 * j + 1 + n, 1.0),
            "imdct" => (2 * j + 1, 1.0),
            _ => (2 * j + 1, 2.0),
        };
        let output = |k: usize| match name {
            "dct1" => (k, output_weight(k == 0 || k == n - 1, ortho)),
            "dct2" => (k, output_weight(k == 0, ortho)),
            "dst1" => (k + 1, 1.0),
            "dst2" => (k + 1, output_weight(k == n - 1, ortho)),
            "imdct" => (2 * k + 1 + n, 1.0),
            _ => (2 * k + 1, 1.0),
        };
        let half_turn = match name {
            "dct1" => n - 1,
            "dst1" => n + 1,
            "dct2" | "dct3" | "dst2" | "dst3" => 2 * n,
            _ => 4 * n,
        };
        let (from, to) = lengths(name, n);
        Self {
            is_sine: name.starts_with("dst"),
            half_turn,
            inputs: (0..from).map(input).collect(),
            outputs: (0..to).map(output).collect(),
        }
    }

    /// The sums are a part of a `dft` of one whole turn, with input j at the position aⱼ and output k at the bin bₖ.
    fn sums(&self, line: &[f64], dft: &Transform) -> Vec<f64> {
        let mut spread = vec![C64::ZERO; 2 * self.half_turn];
        self.inputs.iter().zip(line).for_each(|(&(position, weight), sample)| spread[position].re = weight * sample);
        let bins = dft(&spread);
        self.outputs
            .iter()
            .map(|&(bin, weight)| weight * if self.is_sine { -bins[bin].im } else { bins[bin].re })
            .collect()
    }
}

fn input_weight(is_its_own_mirror_image: bool, ortho: bool) -> f64 {
    match (is_its_own_mirror_image, ortho) {
        (false, _) => 2.0,
        (true, true) => SQRT_2,
        (true, false) => 1.0,
    }
}

fn output_weight(is_its_own_mirror_image: bool, ortho: bool) -> f64 {
    if is_its_own_mirror_image && ortho { 1.0 / SQRT_2 } else { 1.0 }
}
