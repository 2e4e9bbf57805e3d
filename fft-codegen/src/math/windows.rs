//! The named windows.

use super::roots::root;
use std::f64::consts::FRAC_PI_2;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Window {
    /// Periodic, with these weights of alternating sign.
    Cosines(&'static [f64]),
    Sine,
    Vorbis,
    /// Periodic, with this β.
    Kaiser(f64),
    /// The user's own array, which the compiler never sees.
    Given,
}

pub const NAMED: [(&str, Window); 7] = [
    ("hann", Window::Cosines(&[0.5, 0.5])),
    ("hamming", Window::Cosines(&[0.54, 0.46])),
    ("blackman", Window::Cosines(&[0.42, 0.5, 0.08])),
    ("blackman_harris", Window::Cosines(&[0.35875, 0.48829, 0.14128, 0.01168])),
    ("flat_top", Window::Cosines(&[0.21557895, 0.41663158, 0.277263158, 0.083578947, 0.006947368])),
    ("sine", Window::Sine),
    ("vorbis", Window::Vorbis),
];

impl Window {
    /// A window of one sample is 1, as in SciPy.
    pub fn weights(self, len: usize) -> Option<Vec<f64>> {
        let sine = |at: usize| -root(2 * at + 1, 4 * len).im;
        let weight = |at: usize| match self {
            Self::Given => None,
            _ if len == 1 => Some(1.0),
            Self::Cosines(weights) => Some(
                (0..weights.len()).rev().map(|k| [1.0, -1.0][k % 2] * weights[k] * root(k * at % len, len).re).sum(),
            ),
            Self::Sine => Some(sine(at)),
            Self::Vorbis => Some((FRAC_PI_2 * sine(at).powi(2)).sin()),
            Self::Kaiser(beta) => {
                Some(bessel(2.0 * beta * (at as f64 * (len - at) as f64).sqrt() / len as f64) / bessel(beta))
            }
        };
        (0..len).map(weight).collect()
    }
}

/// I₀, by its series.
fn bessel(x: f64) -> f64 {
    let (mut sum, mut term, mut k) = (1.0, 1.0, 1.0);
    while term > sum * f64::EPSILON / 4.0 {
        term *= (x / (2.0 * k)).powi(2);
        (sum, k) = (sum + term, k + 1.0);
    }
    sum
}
