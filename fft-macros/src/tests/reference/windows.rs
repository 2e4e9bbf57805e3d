//! The windows, by their textbook formulas.

use std::f64::consts::{PI, TAU};

/// The weights for a value of the option `window`. They are all 1 if the value is empty.
pub fn weights(window: &str, len: usize) -> Vec<f64> {
    if let Some(beta) = window.strip_prefix("kbd(") {
        return kaiser_bessel_derived(beta.trim_end_matches(')').parse().expect(window), len);
    }
    (0..len).map(|at| if window.starts_with('&') { given_weight(at) } else { named_weight(window, at, len) }).collect()
}

/// A weight of the array that the interpreter supplies for `window = &PATH`.
pub fn given_weight(at: usize) -> f64 {
    1.0 + (at % 7) as f64 / 8.0
}

fn named_weight(window: &str, at: usize, len: usize) -> f64 {
    let (position, sine) = (at as f64 / len as f64, (PI * (at as f64 + 0.5) / len as f64).sin());
    match window {
        _ if window.is_empty() || len == 1 => 1.0,
        "hann" => cosine_sum(&[0.5, -0.5], position),
        "hamming" => cosine_sum(&[0.54, -0.46], position),
        "blackman" => cosine_sum(&[0.42, -0.5, 0.08], position),
        "blackman_harris" => cosine_sum(&[0.35875, -0.48829, 0.14128, -0.01168], position),
        "flat_top" => cosine_sum(&[0.21557895, -0.41663158, 0.277263158, -0.083578947, 0.006947368], position),
        "sine" => sine,
        "vorbis" => (PI / 2.0 * sine * sine).sin(),
        _ => {
            let beta: f64 = window.trim_start_matches("kaiser(").trim_end_matches(')').parse().expect(window);
            bessel(beta * (4.0 * position * (1.0 - position)).sqrt()) / bessel(beta)
        }
    }
}

fn kaiser_bessel_derived(beta: f64, len: usize) -> Vec<f64> {
    let from_center = |at: usize| 4.0 * at as f64 / len as f64 - 1.0;
    let kaiser: Vec<f64> = (0..=len / 2).map(|at| bessel(beta * (1.0 - from_center(at).powi(2)).sqrt())).collect();
    let sum_to = |last: usize| kaiser[..=last].iter().sum::<f64>();
    (0..len).map(|at| (sum_to(at.min(len - 1 - at)) / sum_to(len / 2)).sqrt()).collect()
}

fn cosine_sum(coefficients: &[f64], position: f64) -> f64 {
    coefficients.iter().zip(0..).map(|(coefficient, k)| coefficient * (TAU * f64::from(k) * position).cos()).sum()
}

/// I₀(x) is the mean of exp(x·cos θ), and a mean over equal steps converges quickly for a periodic function.
fn bessel(x: f64) -> f64 {
    let steps = 32 + x as u32;
    (0..steps).map(|step| (x * (PI * (f64::from(step) + 0.5) / f64::from(steps)).cos()).exp()).sum::<f64>()
        / f64::from(steps)
}
