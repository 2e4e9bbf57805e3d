//! The average power spectrum of overlapping frames, and its peaks.

use crate::recording::Recording;
use kronfft::prelude::*;
use std::f32::consts::TAU;

const FRAME: usize = 4096;
const BINS: usize = FRAME / 2 + 1;

#[kernel(n = 4096, domain = real)]
struct FrameFft;

pub fn kernel_summary() -> String {
    format!("{FRAME}-point real FFT, generated for {}", FrameFft.info().backend)
}

pub struct Spectrum {
    pub hertz_per_bin: f32,
    /// A sine wave at full scale is 0.
    pub decibels: Vec<f32>,
}

#[derive(Clone, Copy, Debug)]
pub struct Peak {
    pub hertz: f32,
    pub decibels: f32,
}

impl Spectrum {
    pub fn of(recording: &Recording) -> Self {
        // A recording shorter than a frame gets a window of its own length, and zeros after it.
        let len = recording.channels[0].len().min(FRAME);
        let window = blackman_harris(len);
        let gain = 2.0 / window.iter().sum::<f32>();
        let (mut frame, mut bins) = ([0.0; FRAME], [Complex::default(); BINS]);
        let (mut power, mut frames) = (vec![0.0_f64; BINS], 0.0);
        // Channels add in power, so that opposite phases do not cancel.
        for samples in recording.channels.iter().flat_map(|channel| channel.windows(len).step_by(len.div_ceil(4))) {
            frame
                .iter_mut()
                .zip(samples)
                .zip(&window)
                .for_each(|((slot, sample), weight)| *slot = sample * weight * gain);
            FrameFft.forward_into(&frame, &mut bins);
            power.iter_mut().zip(&bins).for_each(|(sum, bin)| *sum += f64::from(bin.norm()).powi(2));
            frames += 1.0;
        }
        let decibels = power.iter().map(|sum| 10.0 * (sum / frames).max(1e-20).log10() as f32).collect();
        Self { hertz_per_bin: recording.rate / FRAME as f32, decibels }
    }

    /// Up to five, strongest first, each located between bins by a parabola.
    pub fn peaks(&self) -> Vec<Peak> {
        let summit = |(bin, levels): (usize, &[f32])| {
            let (left, top, right) = (levels[0], levels[1], levels[2]);
            let shift = (left - right) / (2.0 * (left - 2.0 * top + right));
            let peak = Peak {
                hertz: (bin as f32 + 1.0 + shift) * self.hertz_per_bin,
                decibels: top - (left - right) * shift / 4.0,
            };
            (top > left && top >= right && shift.is_finite()).then_some(peak)
        };
        let mut peaks: Vec<Peak> = self.decibels.windows(3).enumerate().filter_map(summit).collect();
        let (lowest, highest) =
            self.decibels.iter().fold((f32::MAX, f32::MIN), |(low, high), &level| (low.min(level), high.max(level)));
        peaks.retain(|peak| peak.decibels > (highest - 70.0).max(lowest + 3.0));
        peaks.sort_by(|a, b| b.decibels.total_cmp(&a.decibels));
        peaks.truncate(5);
        peaks
    }
}

/// Its side lobes are 92 dB down, so none is mistaken for a peak.
fn blackman_harris(len: usize) -> Vec<f32> {
    let weight = |at: usize| {
        let angle = TAU * (at as f32 + 0.5) / len as f32;
        0.35875 - 0.48829 * angle.cos() + 0.14128 * (2.0 * angle).cos() - 0.01168 * (3.0 * angle).cos()
    };
    (0..len).map(weight).collect()
}
