//! A streaming FIR filter by overlap-save, which does not allocate while it runs.

use kronfft::prelude::*;
use std::f32::consts::{PI, TAU};

const FRAME: usize = FrameFft::LEN;
const BINS: usize = FrameFft::BINS;
const TAPS: usize = 129;
/// The new samples in each frame. The others are the history that the taps reach back into.
const BLOCK: usize = FRAME - (TAPS - 1);

#[kernel(n = 512, domain = real, convolve = true)]
struct FrameFft;

struct Filter {
    response: [Complex<f32>; BINS],
    frame: [f32; FRAME],
}

impl Filter {
    fn new(taps: &[f32; TAPS]) -> Self {
        let (mut padded, mut response) = ([0.0; FRAME], [Complex::default(); BINS]);
        padded[..TAPS].copy_from_slice(taps);
        FrameFft.forward_into(&padded, &mut response);
        Self { response, frame: [0.0; FRAME] }
    }

    fn process(&mut self, block: &mut [f32; BLOCK]) {
        self.frame.copy_within(BLOCK.., 0);
        self.frame[TAPS - 1..].copy_from_slice(block);
        let mut filtered = self.frame;
        FrameFft.convolve(&mut filtered, &self.response);
        // The start of the frame has wrapped around.
        block.copy_from_slice(&filtered[TAPS - 1..]);
    }
}

/// A windowed sinc. `cutoff` is in cycles a sample.
fn low_pass(cutoff: f32) -> [f32; TAPS] {
    std::array::from_fn(|tap| {
        let time = tap as f32 - (TAPS / 2) as f32;
        let sinc = if time == 0.0 { 2.0 * cutoff } else { (TAU * cutoff * time).sin() / (PI * time) };
        sinc * (0.5 + 0.5 * (TAU * time / TAPS as f32).cos())
    })
}

fn filtered(taps: &[f32; TAPS], mut signal: Vec<f32>) -> Vec<f32> {
    let mut filter = Filter::new(taps);
    signal.as_chunks_mut().0.iter_mut().for_each(|block| filter.process(block));
    signal
}

fn main() {
    println!("A low-pass filter at 4 kHz, sampled at 48 kHz:");
    for hertz in [500.0, 3000.0, 4000.0, 5000.0, 10_000.0] {
        let tone = (0..8 * BLOCK).map(|at| (TAU * (at as f32 * hertz / 48_000.0).fract()).sin()).collect();
        let peak = filtered(&low_pass(4000.0 / 48_000.0), tone)[BLOCK..]
            .iter()
            .fold(0.0, |peak, sample| sample.abs().max(peak));
        println!("{hertz:8} Hz {:7.1} dB", 20.0 * peak.log10());
    }
}

#[test]
fn equals_direct_convolution_across_blocks() {
    let (taps, signal) =
        (low_pass(0.1), (0..4 * BLOCK).map(|at| (at * at % 101) as f32 / 101.0 - 0.5).collect::<Vec<_>>());
    for (at, found) in filtered(&taps, signal.clone()).into_iter().enumerate() {
        let expected: f64 =
            taps.iter().zip(signal[..=at].iter().rev()).map(|(&tap, &sample)| f64::from(tap) * f64::from(sample)).sum();
        assert!((f64::from(found) - expected).abs() < 3e-7, "sample {at}: {found} is not {expected}");
    }
}
