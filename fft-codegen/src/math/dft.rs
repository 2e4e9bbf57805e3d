//! The compiler's own DFT, which computes the tables of convolutions and checks formulas.
//!
//! It runs Stockham's passes where the prime factors are small, and Bluestein's convolution otherwise.

use super::C64;
use super::integers::{largest_prime_factor, mul_mod, prime_factors};
use super::roots::{Wide, root};
use std::ops::{Add, Mul, Sub};

/// A type of complex number that `Dft` can compute with.
pub trait Number: Copy + Default + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> {
    /// The root of unity exp(−2πi·k/n).
    fn root(k: usize, n: usize) -> Self;
    fn divided_by(self, divisor: usize) -> Self;
}

impl Number for C64 {
    fn root(k: usize, n: usize) -> Self {
        root(k, n)
    }
    fn divided_by(self, divisor: usize) -> Self {
        self / divisor as f64
    }
}

impl Number for Wide {
    fn root(k: usize, n: usize) -> Self {
        Wide::root(k, n)
    }
    fn divided_by(self, divisor: usize) -> Self {
        Wide::divided_by(self, divisor)
    }
}

/// ω^(k²/2) for ω = exp(−2πi/n). The square is reduced in integers.
pub fn chirp<T: Number>(k: usize, n: usize) -> T {
    T::root(mul_mod(k, k, 2 * n), 2 * n)
}

pub fn conjugate_chirp<T: Number>(k: usize, n: usize) -> T {
    T::root(2 * n - mul_mod(k, k, 2 * n), 2 * n)
}

/// A transform of one length, with its roots computed once.
pub enum Dft<T> {
    MixedRadix {
        roots: Vec<T>,
        factors: Vec<usize>,
    },
    /// Bluestein's algorithm. `response` is the spectrum of the sequence that it convolves with, and `inner` is the DFT
    /// of the padded length.
    Chirp {
        chirp: Vec<T>,
        response: Vec<T>,
        inner: Box<Self>,
    },
}

impl<T: Number> Dft<T> {
    pub fn new(n: usize) -> Self {
        if largest_prime_factor(n) < 100 {
            return Self::MixedRadix { roots: (0..n).map(|k| T::root(k, n)).collect(), factors: prime_factors(n) };
        }
        let padded = (2 * n).next_power_of_two();
        let inner = Box::new(Self::new(padded));
        let mut response = vec![T::default(); padded];
        (0..2 * n - 1).for_each(|k| response[(padded - k) % padded] = chirp(k, n));
        let response = inner.apply(&response).into_iter().map(|value| value.divided_by(early_scale(padded))).collect();
        Self::Chirp { chirp: (0..n).map(|k| conjugate_chirp(k, n)).collect(), response, inner }
    }

    pub fn apply(&self, input: &[T]) -> Vec<T> {
        match self {
            Self::MixedRadix { roots, factors } => {
                let mut data = input.to_vec();
                let mut done = 1;
                for &radix in factors {
                    data = stockham_pass(&data, roots, radix, done);
                    done *= radix;
                }
                data
            }
            Self::Chirp { chirp, response, inner } => {
                let mut padded = pointwise_product(input, chirp);
                padded.resize(response.len(), T::default());
                let convolved = inner.apply(&pointwise_product(&inner.apply(&padded), response));
                let late_scale = response.len() / early_scale(response.len());
                pointwise_product(&convolved, chirp).into_iter().map(|value| value.divided_by(late_scale)).collect()
            }
        }
    }
}

/// Multiplies `a` and `b` element by element, as far as the shorter one goes.
fn pointwise_product<T: Number>(a: &[T], b: &[T]) -> Vec<T> {
    a.iter().zip(b).map(|(&a, &b)| a * b).collect()
}

/// The part of a convolution's division by `padded` that is applied to the response beforehand. It keeps the response
/// near 1, so that fixed point neither overflows nor loses bits.
fn early_scale(padded: usize) -> usize {
    1 << padded.ilog2().div_ceil(2)
}

/// Combines `radix` transforms of length `done` into one, for each of the remaining columns.
fn stockham_pass<T: Number>(input: &[T], roots: &[T], radix: usize, done: usize) -> Vec<T> {
    let n = input.len();
    let columns = n / (radix * done);
    let mut output = vec![T::default(); n];
    let mut index = 0;
    // These loops are plain, because iterators are slow in an unoptimized macro.
    while index < n / radix {
        let (bin, column) = (index / columns, index % columns);
        let first = bin * radix * columns + column;
        if radix == 2 {
            let odd = input[first + columns] * roots[bin * columns];
            (output[index], output[index + n / 2]) = (input[first] + odd, input[first] - odd);
        } else {
            let mut target = index;
            while target < n {
                let step = target - column;
                let mut sum = input[first];
                let mut point = 1;
                while point < radix {
                    sum = sum + input[first + point * columns] * roots[mul_mod(step, point, n)];
                    point += 1;
                }
                output[target] = sum;
                target += n / radix;
            }
        }
        index += 1;
    }
    output
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tone_has_one_bin_to_sixty_bits() {
        for n in [1, 2, 12, 35, 128, 101, 2 * 509] {
            let tone: Vec<Wide> = (0..n).map(|j| Wide::root(j * (n - n / 3), n)).collect();
            for (bin, value) in Dft::new(n).apply(&tone).into_iter().enumerate() {
                let expected = C64::from(f64::from(bin == n / 3));
                assert!((value.over(n) - expected).l1_norm() < 2e-18, "n = {n}, bin {bin}: {:?}", value.over(n));
            }
        }
    }
}
