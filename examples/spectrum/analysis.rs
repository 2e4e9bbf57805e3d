//! The average power spectrum of overlapping frames, and its peaks.

use crate::support::Recording;
use kronfft::prelude::*;
use std::f32::consts::TAU;

#[kernel(sizes = [4096, 16_384, 65_536, 262_144], domain = real, output = power)]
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
        let lengths = FrameFft.lengths();
        let n = *lengths.iter().find(|&&n| n >= recording.rate as usize / 4).unwrap_or(&lengths[lengths.len() - 1]);
        let total = recording.channels[0].len();
        // A recording shorter than a frame gets a window of its own length, and zeros after it.
        let len = total.min(n);
        let hops = (total - len).div_ceil(len.div_ceil(4));
        let starts: Vec<usize> = (0..=hops).map(|hop| (total - len) * hop / hops.max(1)).collect();
        // Float samples may be so large that their squares would overflow.
        let peak = recording.channels.iter().flatten().fold(1.0, |peak: f32, sample| peak.max(sample.abs()));
        let mut power = mean_power(recording, peak, n, len, &starts);

        // The window hides both ends of the recording, so ever shorter frames look there.
        for short in (1..).map(|halvings| len >> halvings).take_while(|&short| short >= SHORTEST) {
            let weight = short as f64 / len as f64 / starts.len() as f64;
            let ends = mean_power(recording, peak, n, short, &[0, total - short]);
            add_new_peaks(&mut power, &ends.iter().map(|level| level * weight).collect::<Vec<_>>(), LOBE * n / short);
        }
        let backend = Analyze::<_, _, _, 4096, _>::info(&FrameFft).backend;
        Self {
            summary: format!("{n}-point real FFT, generated for {backend}"),
            hertz_per_bin: recording.rate as f32 / n as f32,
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
fn mean_power(recording: &Recording, peak: f32, n: usize, len: usize, starts: &[usize]) -> Vec<f64> {
    let window = blackman_harris(len);
    let (gain, frames) = (2.0 / window.iter().sum::<f32>(), (recording.channels.len() * starts.len()) as f64);
    let (gain, share) = (gain / peak, f64::from(peak).powi(2) / frames);
    let (mut frame, mut power, mut mean) = (vec![0.0; n], vec![0.0; n / 2 + 1], vec![0.0; n / 2 + 1]);
    for samples in recording.channels.iter().flat_map(|channel| starts.iter().map(|&start| &channel[start..])) {
        frame.iter_mut().zip(samples).zip(&window).for_each(|((slot, sample), weight)| *slot = sample * weight * gain);
        FrameFft.try_analyze(&frame, &mut power).expect("the kernel has this length");
        mean.iter_mut().zip(&power).for_each(|(sum, &power)| *sum += f64::from(power) * share);
    }
    mean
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

/// A named `window` would have the frame's length, and not the recording's. Its side lobes are 92 dB down,
/// so none is mistaken for a peak.
fn blackman_harris(len: usize) -> Vec<f32> {
    let weight = |at: usize| {
        let angle = TAU * (at as f32 + 0.5) / len as f32;
        0.35875 - 0.48829 * angle.cos() + 0.14128 * (2.0 * angle).cos() - 0.01168 * (3.0 * angle).cos()
    };
    (0..len).map(weight).collect()
}
