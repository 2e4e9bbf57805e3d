//! Roots of unity without a libm.

use super::memory::with_room;
use super::scalar::{Scalar, narrow};
use crate::{Complex, Error};
use alloc::vec::Vec;
use core::f64::consts::FRAC_PI_4;

/// The powers of exp(−2πi/n).
pub struct Roots {
    n: u64,
    /// The angle π/4n, split in two for accuracy: a part with so few bits that its multiples are exact, and the rest.
    step: (f64, f64),
}

impl Roots {
    pub fn new(n: usize) -> Self {
        const BEYOND_F64: f64 = 3.061_616_997_868_383e-17;
        let short = f64::from_bits((FRAC_PI_4 / n as f64).to_bits() & !0x7fff_ffff);
        Self { n: n as u64, step: (short, (FRAC_PI_4 - short * n as f64 + BEYOND_F64) / n as f64) }
    }

    /// Returns all n powers, for an `n` of at most `MOST`.
    pub fn table<const MOST: usize>(n: usize) -> [Complex<f64>; MOST] {
        let (roots, mut table) = (Self::new(n), [Complex::ONE; MOST]);
        for power in 1..=n / 2 {
            table[power] = roots.get(power);
            table[n - power] = table[power].conj();
        }
        table
    }

    /// Returns one power of the root. `power` must be below n, and n at most 2³¹.
    #[inline]
    pub fn get(&self, power: usize) -> Complex<f64> {
        // The angle is folded into the first octant in integers.
        let fold = |angle: u64, half: u64| if angle > half { (2 * half - angle, true) } else { (angle, false) };
        let (angle, lower) = fold(8 * power as u64, 4 * self.n);
        let (angle, left) = fold(angle, 2 * self.n);
        let (angle, steep) = fold(angle, self.n);
        let (cos, sin) = cos_sin(angle as i64 as f64 * self.step.0, angle as i64 as f64 * self.step.1);
        let (cos, sin) = if steep { (sin, cos) } else { (cos, sin) };
        Complex::new(if left { -cos } else { cos }, if lower { sin } else { -sin })
    }
}

/// The same powers, for a caller that needs most of them. Only those that no symmetry gives are computed.
pub struct RootTable<T> {
    n: usize,
    /// The powers up to n/2. The others are their conjugates.
    lower_half: Vec<Complex<T>>,
}

impl<T: Scalar> RootTable<T> {
    pub fn new(n: usize) -> Result<Self, Error> {
        let (roots, mut table) = (Roots::new(n), with_room::<Complex<T>>(n / 2 + 1)?);
        // An even n has a mirror at a quarter turn, and a multiple of 4 one more at an eighth.
        let computed = n >> (1 + n.trailing_zeros().min(2));
        table.extend((0..=computed).map(|power| narrow::<T>(roots.get(power))));
        if n.is_multiple_of(4) {
            (table.len()..=n / 4)
                .for_each(|power| table.push(Complex::new(-table[n / 4 - power].im, -table[n / 4 - power].re)));
        }
        (table.len()..=n / 2)
            .for_each(|power| table.push(Complex::new(-table[n / 2 - power].re, table[n / 2 - power].im)));
        Ok(Self { n, lower_half: table })
    }

    /// `power` must be below n.
    #[inline]
    pub fn get(&self, power: usize) -> Complex<T> {
        let Complex { re, im } = self.lower_half[power.min(self.n - power)];
        Complex::new(re, if 2 * power > self.n { -im } else { im })
    }
}

/// 1/k! for k from 3 to 18.
const INVERSE_FACTORIALS: [f64; 16] = {
    let (mut table, mut factorial, mut at) = ([0.0; 16], 2.0, 0);
    while at < table.len() {
        factorial *= (at + 3) as f64;
        table[at] = 1.0 / factorial;
        at += 1;
    }
    table
};

/// Returns the cosine and the sine of the angle `short + rest`, which is at most π/4, by Taylor's series.
#[inline]
fn cos_sin(short: f64, rest: f64) -> (f64, f64) {
    let (angle, square) = (short + rest, (short + rest) * (short + rest));
    let lost = rest - (angle - short);
    let (mut odd, mut even) = (0.0, 0.0);
    for pair in INVERSE_FACTORIALS.chunks_exact(2).rev() {
        (odd, even) = (pair[0] - square * odd, pair[1] - square * even);
    }
    (1.0 - (0.5 * square - (square * square * even - angle * lost)), angle + (lost - angle * square * odd))
}

/// Returns the square root of a value of at least 1, by Newton's method.
pub fn square_root(value: usize) -> f64 {
    (0..8).fold(value.isqrt() as f64, |root, _| root + (value as f64 - root * root) / (2.0 * root))
}
