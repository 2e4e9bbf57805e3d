//! The named windows.

use super::roots::consecutive_roots;
use std::f64::consts::{FRAC_PI_2, TAU};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Window {
    /// The periodic window a₀ − a₁·cos(2πj/n) + a₂·cos(4πj/n) − …, with these coefficients.
    Cosines(&'static [f64]),
    Sine,
    Vorbis,
    /// Kaiser's periodic window, with this β.
    Kaiser(f64),
    /// The Kaiser–Bessel derived window, with this β. Its length is even.
    KaiserBesselDerived(f64),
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

/// From this argument on, the asymptotic series of I₀ reaches the precision of an f64, and is the shorter one.
const ASYMPTOTIC_FROM: f64 = 20.0;

impl Window {
    /// The weights of a named window. A window of one sample is 1, as in SciPy.
    pub fn weights(self, len: usize) -> Option<Vec<f64>> {
        match self {
            Self::Given => None,
            _ if len == 1 => Some(vec![1.0]),
            Self::Cosines(terms) => Some(periodic(len, cosine_sum(terms, len))),
            Self::Kaiser(beta) => Some(periodic(len, kaiser(beta, len))),
            Self::KaiserBesselDerived(beta) => Some(symmetric(len, kaiser_bessel_derived(beta, len / 2))),
            Self::Sine => Some(symmetric(len, sine(len))),
            Self::Vorbis => {
                Some(symmetric(len, sine(len).iter().map(|sine| (FRAC_PI_2 * sine * sine).sin()).collect()))
            }
        }
    }
}

/// Completes a window in which weight j equals weight `len` − j, from its weights up to the middle.
fn periodic(len: usize, mut half: Vec<f64>) -> Vec<f64> {
    half.extend_from_within(1..len.div_ceil(2));
    half[len / 2 + 1..].reverse();
    half
}

/// Completes a window in which weight j equals weight `len` − 1 − j, from its weights up to the middle.
fn symmetric(len: usize, mut half: Vec<f64>) -> Vec<f64> {
    half.extend_from_within(..len / 2);
    half[len.div_ceil(2)..].reverse();
    half
}

/// The weights of `Window::Cosines` up to the middle.
fn cosine_sum(terms: &[f64], len: usize) -> Vec<f64> {
    let cosines = periodic(len, consecutive_roots(len / 2 + 1, len).iter().map(|root| root.re).collect());
    let mut weights = vec![0.0; len / 2 + 1];
    for (multiple, term) in terms.iter().enumerate().rev() {
        let term = if multiple % 2 == 0 { *term } else { -term };
        let mut at = 0;
        // Plain loops are several times as fast as iterators in a macro, which is built unoptimized.
        while at <= len / 2 {
            weights[at] += term * cosines[multiple * at % len];
            at += 1;
        }
    }
    weights
}

/// The weights sin(π·(j + ½)/`len`) up to the middle.
fn sine(len: usize) -> Vec<f64> {
    consecutive_roots(len + 1, 4 * len).iter().skip(1).step_by(2).map(|root| -root.im).collect()
}

/// The weights of Kaiser's window up to the middle.
fn kaiser(beta: f64, len: usize) -> Vec<f64> {
    let peak = bessel(beta);
    let step = 2.0 * beta / len as f64;
    (0..=len / 2).map(|at| bessel(step * (at as f64 * (len - at) as f64).sqrt()) / peak).collect()
}

/// The first `half` weights of the Kaiser–Bessel derived window. Their squares are the running sums of a symmetric Kaiser
/// window of `half` + 1 points, as shares of its total.
fn kaiser_bessel_derived(beta: f64, half: usize) -> Vec<f64> {
    let mut sums = periodic(half, kaiser(beta, half));
    let (first, mut sum) = (sums[0], 0.0);
    for weight in &mut sums {
        sum += *weight;
        *weight = sum;
    }
    // The symmetric window is the periodic one, followed by its first weight.
    let total = sum + first;
    sums.iter().map(|sum| (sum / total).sqrt()).collect()
}

/// The modified Bessel function I₀.
fn bessel(x: f64) -> f64 {
    let mut sum = 1.0;
    let mut term = 1.0;
    let mut k = 1.0;
    let is_asymptotic = x >= ASYMPTOTIC_FROM;
    while term > sum * (f64::EPSILON / 4.0) {
        term *= if is_asymptotic { (k - 0.5) * (k - 0.5) / (2.0 * k * x) } else { x * x / (4.0 * k * k) };
        sum += term;
        k += 1.0;
    }
    if is_asymptotic { sum * x.exp() / (TAU * x).sqrt() } else { sum }
}
