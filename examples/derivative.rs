//! The derivative of a periodic function: forward, a product and inverse, in place and with no reordering.

use kronfft::prelude::*;
use std::cmp::Ordering;
use std::f64::consts::TAU;

const N: usize = 256;

#[kernel(n = 256, scalar = f64, order = scrambled)]
struct Scrambled;

/// For samples of one period of length 2π.
fn differentiate(samples: &mut [Complex<f64>; N]) {
    Scrambled.forward(samples);
    for (position, value) in samples.iter_mut().enumerate() {
        let bin = Scrambled.bin_at(position);
        let frequency = match bin.cmp(&(N / 2)) {
            Ordering::Less => bin as f64,
            Ordering::Equal => 0.0,
            Ordering::Greater => bin as f64 - N as f64,
        };
        *value *= Complex::new(0.0, frequency);
    }
    Scrambled.inverse(samples);
}

fn largest_error() -> f64 {
    let points: [f64; N] = std::array::from_fn(|at| TAU * at as f64 / N as f64);
    let mut samples = points.map(|x| Complex::from(x.sin().exp()));
    differentiate(&mut samples);
    samples.iter().zip(points).map(|(found, x)| (found - x.cos() * x.sin().exp()).norm()).fold(0.0, f64::max)
}

fn main() {
    println!("The derivative of exp(sin x) at {N} points is off by at most {:.1e}.", largest_error());
}

#[test]
fn is_exact_to_rounding() {
    // The highest frequencies multiply the rounding error by N/2.
    assert!(largest_error() < 4.0 * N as f64 * f64::EPSILON);
}
