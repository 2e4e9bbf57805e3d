//! Roots of unity in fixed point, with nine more bits than an f64.
//!
//! Integers give the same tables on every build host, whatever its libm, and are quick in an unoptimized macro.

use super::C64;
use std::ops::{Add, Mul, Sub};

const FRACTION_BITS: u32 = 62;

/// A complex number in units of 2⁻⁶².
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Wide {
    re: i128,
    im: i128,
}

impl Wide {
    /// exp(−2πi·k/n). The angle is reduced to an octant first, so symmetric roots have equal parts.
    pub fn root(k: usize, n: usize) -> Self {
        let eighths = 8 * (k % n) as u128;
        let n = n as u128;
        let (octant, rest) = (eighths / n, eighths % n);
        let (cos, sin) = cos_sin(if octant % 2 == 0 { rest } else { n - rest }, n);
        let (cos, sin) = if matches!(octant % 4, 1 | 2) { (sin, cos) } else { (cos, sin) };
        Self { re: if (2..6).contains(&octant) { -cos } else { cos }, im: if octant < 4 { -sin } else { sin } }
    }

    pub fn divided_by(self, divisor: usize) -> Self {
        Self { re: self.re / divisor as i128, im: self.im / divisor as i128 }
    }

    /// The nearest f64 to this number over `divisor`.
    pub fn over(self, divisor: usize) -> C64 {
        const GUARD_BITS: u32 = 32;
        let round = |part: i128| ((part << GUARD_BITS) / divisor as i128) as f64;
        C64::new(round(self.re), round(self.im)) / (1_u128 << (FRACTION_BITS + GUARD_BITS)) as f64
    }
}

/// The nearest f64 to exp(−2πi·k/n).
pub fn root(k: usize, n: usize) -> C64 {
    let Wide { re, im } = Wide::root(k, n);
    let unit = (1_u64 << FRACTION_BITS) as f64;
    C64::new(re as i64 as f64 / unit, im as i64 as f64 / unit)
}

/// `root(k, n)` for each k below `count`, each within one unit in the last place of 1.
///
/// In a long list, only every 256th root is computed by its series. The roots between are small steps from those.
pub fn consecutive_roots(count: usize, n: usize) -> Vec<C64> {
    let spacing = if count <= 4096 { 1 } else { 256 };
    let steps: Vec<C64> = (0..spacing).map(|k| (Wide::root(k, n) - Wide::root(0, n)).over(1)).collect();
    let mut roots = Vec::with_capacity(count + spacing);
    while roots.len() < count {
        let C64 { re, im } = root(roots.len(), n);
        for step in &steps {
            roots.push(C64 { re: re + (re * step.re - im * step.im), im: im + (re * step.im + im * step.re) });
        }
    }
    roots.truncate(count);
    roots
}

/// The cosine and sine of (π/4)·(`part`/`whole`), by their Taylor series in units of 2⁻⁶⁴.
fn cos_sin(part: u128, whole: u128) -> (i128, i128) {
    const QUARTER_PI: u128 = 0xc90f_daa2_2168_c235;
    const ONE: u128 = 1 << 64;
    let angle = QUARTER_PI * part / whole;
    let square = (angle * angle) >> 64;
    // Horner's rule sums both series from the 20th power down. `sinc` is the sine divided by the angle.
    let mut cos = ONE;
    let mut sinc = ONE;
    let mut power = 20;
    while power > 0 {
        cos = ONE - u128::from(((square * cos) >> 64) as u64 / (power * (power - 1)));
        sinc = ONE - u128::from(((square * sinc) >> 64) as u64 / (power * (power + 1)));
        power -= 2;
    }
    let round = |value: u128| ((value + 2) >> (64 - FRACTION_BITS)) as i128;
    // At π/4 the sine is taken from the cosine, so that the two are equal to the last bit.
    (round(cos), round(if part == whole { cos } else { (angle * sinc) >> 64 }))
}

impl Add for Wide {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self { re: self.re + other.re, im: self.im + other.im }
    }
}

impl Sub for Wide {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self { re: self.re - other.re, im: self.im - other.im }
    }
}

impl Mul for Wide {
    type Output = Self;
    /// The parts of `other` must be below 4.
    fn mul(self, other: Self) -> Self {
        Self {
            re: fixed_product(self.re, other.re) - fixed_product(self.im, other.im),
            im: fixed_product(self.re, other.im) + fixed_product(self.im, other.re),
        }
    }
}

/// The rounded product of two numbers in units of 2⁻⁶². `a` is split at its binary point so that nothing overflows.
fn fixed_product(a: i128, b: i128) -> i128 {
    let whole = a >> FRACTION_BITS;
    let fraction = a & ((1 << FRACTION_BITS) - 1);
    whole * b + ((fraction * b + (1 << (FRACTION_BITS - 1))) >> FRACTION_BITS)
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::f64::consts::{FRAC_1_SQRT_2, TAU};

    #[test]
    fn special_angles_are_exact() {
        assert_eq!(root(0, 7), C64::new(1.0, 0.0));
        assert_eq!(root(3, 12), C64::new(0.0, -1.0));
        assert_eq!(root(1, 6), C64::new(0.5, -(3.0_f64.sqrt()) / 2.0));
        assert_eq!(root(5, 8), C64::new(-FRAC_1_SQRT_2, FRAC_1_SQRT_2));
    }

    #[test]
    fn every_octant_agrees_with_libm() {
        for k in 0..1009 {
            let (sin, cos) = (-TAU * f64::from(k) / 1009.0).sin_cos();
            assert!((root(k as usize, 1009) - C64::new(cos, sin)).l1_norm() < 2e-15);
        }
    }

    #[test]
    fn a_long_list_of_roots_is_as_good_as_each_alone() {
        for (k, stepped) in consecutive_roots(10_001, 20_000).into_iter().enumerate() {
            assert!((stepped - root(k, 20_000)).l1_norm() <= 1.5 * f64::EPSILON, "{k}");
        }
    }

    #[test]
    fn roots_multiply_to_sixty_bits() {
        for k in (0..1 << 24).step_by(65_521) {
            let error = Wide::root(k, 1 << 24) * Wide::root(12_345, 1 << 24) - Wide::root(k + 12_345, 1 << 24);
            assert!(error.re.abs() <= 4 && error.im.abs() <= 4, "{k}: {error:?}");
        }
    }
}
