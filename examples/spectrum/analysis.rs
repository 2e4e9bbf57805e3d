//! The average power spectrum of overlapping frames, and its peaks.

use crate::support::Recording;
use kronfft::prelude::*;
use std::f32::consts::TAU;

#[kernel(sizes = [4096, 16_384, 65_536, 262_144], domain = real)]
struct FrameFft;

/// The bins from the top of a tone's peak to its foot.
const LOBE: usize = 4;

/// The shortest frame at the ends of a recording.
const SHORTEST: usize = 256;

pub struct Spectrum {
    /// Names the kernel.
    pub summary: String,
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
    /// A frame lasts at least a quarter of a second, which sets a hum of 20 Hz apart from 0 Hz at any rate.
    pub fn of(recording: &Recording) -> Self {
        match recording.rate / 4 {
            ..=4096 => Self::with_frames::<4096, 2049>(FrameFft, recording),
            4097..=16_384 => Self::with_frames::<16_384, 8193>(FrameFft, recording),
            16_385..=65_536 => Self::with_frames::<65_536, 32_769>(FrameFft, recording),
            _ => Self::with_frames::<262_144, 131_073>(FrameFft, recording),
        }
    }

    fn with_frames<const N: usize, const BINS: usize>(
        kernel: impl RealFft<f32, N, BINS>,
        recording: &Recording,
    ) -> Self {
        let total = recording.channels[0].len();
        // A recording shorter than a frame gets a window of its own length, and zeros after it.
        let len = total.min(N);
        let hops = (total - len).div_ceil(len.div_ceil(4));
        let starts: Vec<usize> = (0..=hops).map(|hop| (total - len) * hop / hops.max(1)).collect();
        let mut power = mean_power(&kernel, recording, len, &starts);

        // The window hides both ends of the recording, so ever shorter frames look there.
        for short in (1..).map(|halvings| len >> halvings).take_while(|&short| short >= SHORTEST) {
            let weight = short as f64 / len as f64 / starts.len() as f64;
            let ends = mean_power(&kernel, recording, short, &[0, total - short]);
            add_new_peaks(&mut power, &ends.iter().map(|level| level * weight).collect::<Vec<_>>(), LOBE * N / short);
        }
        Self {
            summary: format!("{N}-point real FFT, generated for {}", kernel.info().backend),
            hertz_per_bin: recording.rate as f32 / N as f32,
            decibels: power.iter().map(|level| 10.0 * level.max(1e-20).log10() as f32).collect(),
        }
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

/// Over the frames of `len` samples at `starts`. Channels add in power, so that opposite phases do not cancel.
fn mean_power<const N: usize, const BINS: usize>(
    kernel: &impl RealFft<f32, N, BINS>,
    recording: &Recording,
    len: usize,
    starts: &[usize],
) -> Vec<f64> {
    let window = blackman_harris(len);
    let (gain, frames) = (2.0 / window.iter().sum::<f32>(), (recording.channels.len() * starts.len()) as f64);
    let (mut frame, mut bins, mut power) = (vec![0.0; N], vec![Complex::default(); BINS], vec![0.0; BINS]);
    for samples in recording.channels.iter().flat_map(|channel| starts.iter().map(|&start| &channel[start..])) {
        frame.iter_mut().zip(samples).zip(&window).for_each(|((slot, sample), weight)| *slot = sample * weight * gain);
        kernel.forward_into(&frame.as_chunks().0[0], &mut bins.as_chunks_mut().0[0]);
        power.iter_mut().zip(&bins).for_each(|(sum, bin)| *sum += f64::from(bin.norm()).powi(2) / frames);
    }
    power
}

/// Takes over each peak of `other` that stands above all that either has within `reach` bins. A steady tone adds nothing.
fn add_new_peaks(power: &mut [f64], other: &[f64], reach: usize) {
    for top in (1..other.len() - 1).filter(|&bin| other[bin] > other[bin - 1] && other[bin] >= other[bin + 1]) {
        let near = top.saturating_sub(reach)..other.len().min(top + reach);
        let is_highest = |bin: usize| other[bin] <= other[top] && 4.0 * power[bin] < other[top];
        if near.clone().all(is_highest) {
            near.for_each(|bin| power[bin] = power[bin].max(other[bin]));
        }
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
