//! Log-mel bands as Whisper computes them: 16 kHz, 400 samples, a hop of 160, and 80 bands.

use kronfft::prelude::*;
use std::f32::consts::{FRAC_1_SQRT_2, LOG10_2, LOG10_E};

pub const RATE: usize = 16_000;
pub const HOP: usize = 160;
pub const BANDS: usize = 80;

/// A band with less power counts as having this much, so that silence has a logarithm.
const LEAST_POWER: f32 = 1e-10;

#[kernel(n = 400, domain = real, window = hann, output = power)]
struct FrameFft;

/// The logarithm to base 10 of each band's power, for each whole hop of the signal.
/// Frame k is centred on sample k·`HOP`.
pub fn log_mel(signal: &[f32]) -> Vec<[f32; BANDS]> {
    let filters: [Filter; BANDS] = std::array::from_fn(Filter::new);
    let mut frames = vec![[0.0; BANDS]; signal.len() / HOP];
    let mut power = [0.0; FrameFft::BINS];
    for (number, bands) in frames.iter_mut().enumerate() {
        let centre = number * HOP;
        match frame_within(signal, centre) {
            Some(frame) => FrameFft.analyze(frame, &mut power),
            None => FrameFft.analyze(&mirrored_frame(signal, centre), &mut power),
        }
        for (band, filter) in bands.iter_mut().zip(&filters) {
            *band = filter.apply(&power);
        }
        // The logarithms have a loop of their own, so that the compiler can vectorize it.
        for band in bands {
            *band = log10(band.max(LEAST_POWER));
        }
    }
    frames
}

/// All but the first two frames and perhaps the last lie within the signal, and need no copy.
fn frame_within(signal: &[f32], centre: usize) -> Option<&[f32; FrameFft::LEN]> {
    signal[centre.checked_sub(FrameFft::LEN / 2)?..].first_chunk()
}

/// Past its ends, the signal is mirrored about its first and its last sample.
fn mirrored_frame(signal: &[f32], centre: usize) -> [f32; FrameFft::LEN] {
    let last = signal.len() - 1;
    std::array::from_fn(|offset| {
        let from_start = (centre + offset).abs_diff(FrameFft::LEN / 2);
        signal[last - from_start.abs_diff(last)]
    })
}

/// One band's triangle. It covers at most 14 of the 201 bins, so only those have a weight.
struct Filter {
    first_bin: usize,
    weights: Vec<f32>,
}

impl Filter {
    /// The triangles have equal areas, and are evenly spaced in mels up to 8 kHz.
    fn new(band: usize) -> Self {
        const HERTZ_A_BIN: f64 = RATE as f64 / FrameFft::LEN as f64;
        let mels_a_band = (15.0 + 27.0 * 8.0_f64.log(6.4)) / (BANDS + 1) as f64;
        let [low, top, high] = [0, 1, 2].map(|edge| hertz((band + edge) as f64 * mels_a_band));
        let first_bin = (low / HERTZ_A_BIN) as usize + 1;
        let frequencies = (first_bin..FrameFft::BINS).map(|bin| bin as f64 * HERTZ_A_BIN).take_while(|&at| at < high);
        let heights = frequencies.map(|at| ((at - low) / (top - low)).min((high - at) / (high - top)));
        Self { first_bin, weights: heights.map(|height| (height * 2.0 / (high - low)) as f32).collect() }
    }

    fn apply(&self, power: &[f32; FrameFft::BINS]) -> f32 {
        self.weights.iter().zip(&power[self.first_bin..]).map(|(weight, power)| weight * power).sum()
    }
}

/// Slaney's scale has 15 mels up to 1 kHz, and then 27 for each factor of 6.4.
fn hertz(mels: f64) -> f64 {
    if mels < 15.0 { mels * 1000.0 / 15.0 } else { 1000.0 * 6.4_f64.powf((mels - 15.0) / 27.0) }
}

/// The logarithm of a positive, normal number.
/// Unlike `f32::log10`, it has no call or branch, so a loop of it vectorizes.
pub fn log10(value: f32) -> f32 {
    const FRACTION_BITS: u32 = f32::MANTISSA_DIGITS - 1;
    // The bits split the value into 2^exponent · mantissa, with a mantissa between √½ and √2.
    let bits = value.to_bits() as i32;
    let exponent = (bits - FRAC_1_SQRT_2.to_bits() as i32) >> FRACTION_BITS;
    let mantissa = f32::from_bits((bits - (exponent << FRACTION_BITS)) as u32);
    // With r = (m − 1) / (m + 1), ln m = 2·(r + r³/3 + r⁵/5 + …). Since |r| < 0.172, five terms are enough for f32.
    let ratio = (mantissa - 1.0) / (mantissa + 1.0);
    let square = ratio * ratio;
    let series = 1.0 + square * (1.0 / 3.0 + square * (1.0 / 5.0 + square * (1.0 / 7.0 + square * (1.0 / 9.0))));
    exponent as f32 * LOG10_2 + 2.0 * LOG10_E * ratio * series
}
