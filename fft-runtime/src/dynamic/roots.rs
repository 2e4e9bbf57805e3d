//! Roots of unity without a libm.

use crate::Complex;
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
