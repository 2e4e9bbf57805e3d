use super::*;
use mel::{log_mel, log10};
use std::f64::consts::TAU;

/// The power of each bin by the definition of the DFT, under a periodic Hann window.
fn reference_power(frame: &[f32]) -> Vec<f64> {
    let bins = (0..=200).map(|bin| {
        let (mut real, mut imaginary) = (0.0, 0.0);
        for (at, &sample) in frame.iter().enumerate() {
            let angle = TAU * at as f64 / 400.0;
            let windowed = f64::from(sample) * (0.5 - 0.5 * angle.cos());
            real += windowed * (angle * f64::from(bin)).cos();
            imaginary += windowed * (angle * f64::from(bin)).sin();
        }
        real * real + imaginary * imaginary
    });
    bins.collect()
}

/// Slaney's triangle over all bins, in the terms of librosa, from which Whisper has its filters.
fn reference_band(power: &[f64], band: usize) -> f64 {
    let log_step = 6.4_f64.ln() / 27.0;
    let [low, top, high] = [0, 1, 2].map(|edge| {
        let mels = (15.0 + 8.0_f64.ln() / log_step) * (band + edge) as f64 / 81.0;
        if mels < 15.0 { mels * 200.0 / 3.0 } else { 1000.0 * (log_step * (mels - 15.0)).exp() }
    });
    let terms = power.iter().zip(0..).map(|(power, bin)| {
        let hertz = 40.0 * f64::from(bin);
        power * ((hertz - low) / (top - low)).min((high - hertz) / (high - top)).max(0.0)
    });
    (terms.sum::<f64>() * 2.0 / (high - low)).max(1e-10).log10()
}

/// Adds 200 mirrored samples at each end. A short signal is mirrored more than once.
fn reference_padding(signal: &[f32]) -> Vec<f32> {
    let backwards = signal[1..signal.len() - 1].iter().rev();
    let period: Vec<f32> = signal.iter().chain(backwards).copied().collect();
    period.iter().cycle().skip(period.len() - 200).take(signal.len() + 400).copied().collect()
}

#[test]
fn the_bands_equal_a_plain_reference_in_every_frame() {
    for len in [160, 200, 201, 320, 519, 520, 1000] {
        let signal: Vec<f32> = (0..len).map(|at: u64| (at.pow(3) % 1009) as f32 / 1009.0 - 0.5).collect();
        let padded = reference_padding(&signal);
        // Whisper drops the last frame of the padded signal.
        let mut spectra: Vec<Vec<f64>> = padded.windows(400).step_by(160).map(reference_power).collect();
        spectra.pop();
        let frames = log_mel(&signal);
        assert_eq!(frames.len(), spectra.len());
        for (number, (frame, power)) in frames.iter().zip(&spectra).enumerate() {
            for (band, &found) in frame.iter().enumerate() {
                let error = f64::from(found) - reference_band(power, band);
                assert!(error.abs() < 2e-5, "{len} samples, frame {number}, band {band}: {error}");
            }
        }
    }
}

#[test]
fn only_a_whole_hop_makes_a_frame() {
    for (samples, frames) in [(0, 0), (159, 0), (160, 1), (161, 1), (319, 1), (16_001, 100)] {
        let silence = log_mel(&vec![0.0; samples]);
        assert_eq!(silence.len(), frames);
        assert!(silence.as_flattened().iter().all(|level| (level + 10.0).abs() < 1e-6));
    }
    let too_short = Recording { rate: 16_000, channels: vec![vec![0.5; 159]] };
    assert!(analyze(too_short).unwrap_err().contains("shorter than the 10 ms"));
}

#[test]
fn the_logarithm_is_accurate_to_rounding() {
    for value in (f32::MIN_POSITIVE.to_bits()..=f32::MAX.to_bits()).step_by(1009).map(f32::from_bits) {
        let expected = f64::from(value).log10();
        assert!(
            (f64::from(log10(value)) - expected).abs() <= 2.5 * f64::from(f32::EPSILON) * expected.abs(),
            "{value}"
        );
    }
}

#[test]
fn a_tone_lights_its_own_band_at_any_rate() {
    let tone = (0..4410).map(|at| (TAU * f64::from(at) * 2000.0 / 44_100.0).sin() as f32).collect();
    let frames = analyze(Recording { rate: 44_100, channels: vec![tone] }).unwrap();
    let loudest = (0..BANDS).max_by(|&a, &b| frames[5][a].total_cmp(&frames[5][b]));
    // 2 kHz is 25.08 mels, and the top of band b is at (b + 1)·0.5586.
    assert_eq!((frames.len(), loudest), (10, Some(44)));
}

#[test]
fn channels_are_averaged() {
    assert_eq!(mix(vec![vec![1.0, 0.5], vec![0.0, -0.5]]), [0.5, 0.0]);
}

#[test]
fn time_runs_to_the_right_and_frequency_up() {
    let mut frames = [[-10.0; BANDS]; 3];
    (frames[0][BANDS - 1], frames[2][0]) = (1.0, -3.0);
    let mut reader = png::Decoder::new(std::io::Cursor::new(picture(&frames).unwrap())).read_info().unwrap();
    let (mut pixels, mut expected) = ([0; 3 * BANDS], [0; 3 * BANDS]);
    reader.next_frame(&mut pixels).unwrap();
    (expected[0], expected[3 * BANDS - 1]) = (255, 127);
    assert_eq!(pixels, expected);
}
