//! A reference DFT in double-double arithmetic, about 30 digits. It shares nothing with the compiler.

use kronfft::Complex;
use std::ops::{Add, Mul, Neg};

/// The sum of two floats, the second below the last place of the first.
#[derive(Clone, Copy, Debug, Default)]
pub struct Double(f64, f64);

const TAU: Double = Double(std::f64::consts::TAU, 2.449_293_598_294_706_4e-16);

impl Add for Double {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        let sum = self.0 + other.0;
        let part = sum - self.0;
        let rest = (self.0 - (sum - part)) + (other.0 - part) + self.1 + other.1;
        Self(sum + rest, rest - (sum + rest - sum))
    }
}

impl Mul for Double {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        // Dekker's product: the halves of two floats multiply exactly.
        let high = |x: f64| x * 134_217_729.0 - (x * 134_217_729.0 - x);
        let (product, a, b) = (self.0 * other.0, high(self.0), high(other.0));
        let lost = (a * b - product) + a * (other.0 - b) + (self.0 - a) * b + (self.0 - a) * (other.0 - b);
        Self(product, 0.0) + Self(lost + self.0 * other.1 + self.1 * other.0, 0.0)
    }
}

impl Neg for Double {
    type Output = Self;
    fn neg(self) -> Self {
        Self(-self.0, -self.1)
    }
}

impl Double {
    fn over(self, divisor: f64) -> Self {
        let quotient = Self(self.0 / divisor, 0.0);
        quotient + Self((self + -(quotient * Self(divisor, 0.0))).0 / divisor, 0.0)
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Exact(Double, Double);

impl From<Complex<f64>> for Exact {
    fn from(z: Complex<f64>) -> Self {
        Self(Double(z.re, 0.0), Double(z.im, 0.0))
    }
}

impl Exact {
    fn plus(self, other: Self) -> Self {
        Self(self.0 + other.0, self.1 + other.1)
    }

    fn times(self, other: Self) -> Self {
        Self(self.0 * other.0 + -(self.1 * other.1), self.0 * other.1 + self.1 * other.0)
    }

    pub fn over(self, divisor: f64) -> Self {
        Self(self.0.over(divisor), self.1.over(divisor))
    }

    pub fn rounded(self) -> Complex<f64> {
        Complex::new(self.0.0, self.1.0)
    }

    pub fn minus(self, z: Complex<f64>) -> Complex<f64> {
        self.plus((-z).into()).rounded()
    }
}

/// The powers of exp(−2πi/n), or of its conjugate.
fn roots(n: usize, inverse: bool) -> Vec<Exact> {
    let (one, angle) = (Exact::from(Complex::ONE), TAU.over(if inverse { n as f64 } else { -(n as f64) }));
    let root =
        (1..70).rev().fold(one, |sum, term| one.plus(sum.times(Exact(Double::default(), angle.over(f64::from(term))))));
    std::iter::successors(Some(one), |power| Some(power.times(root))).take(n).collect()
}

/// Some bins of a DFT, by its definition.
pub fn bins(x: &[Complex<f64>], wanted: &[usize]) -> Vec<Exact> {
    let (n, roots) = (x.len() as u64, roots(x.len(), false));
    let bin = |&k: &usize| {
        x.iter()
            .zip(0..)
            .fold(Exact::default(), |sum, (&x, j)| sum.plus(roots[(j * k as u64 % n) as usize].times(x.into())))
    };
    wanted.iter().map(bin).collect()
}

fn dft(x: &[Exact], roots: &[Exact]) -> Vec<Exact> {
    let n = x.len();
    let Some(radix) = (2..=n).find(|radix| n.is_multiple_of(*radix)) else { return x.to_vec() };
    let parts: Vec<Vec<Exact>> =
        (0..radix).map(|j| dft(&x[j..].iter().step_by(radix).copied().collect::<Vec<_>>(), roots)).collect();
    let term = |j: usize, k: usize| parts[j][k % (n / radix)].times(roots[j * k % n * (roots.len() / n)]);
    (0..n).map(|k| (1..radix).fold(parts[0][k % (n / radix)], |sum, j| sum.plus(term(j, k)))).collect()
}

/// The unscaled DFT over `dims` of each row-major array in `x`, whose elements are `inner` apart.
pub fn transform(x: &[Complex<f64>], dims: &[usize], mut inner: usize, inverse: bool) -> Vec<Exact> {
    let mut data: Vec<Exact> = x.iter().map(|&z| z.into()).collect();
    for &n in dims.iter().rev() {
        let roots = roots(n, inverse);
        for block in data.chunks_mut(n * inner) {
            for column in 0..inner {
                let line = dft(&block[column..].iter().step_by(inner).copied().collect::<Vec<_>>(), &roots);
                block[column..].iter_mut().step_by(inner).zip(line).for_each(|(slot, value)| *slot = value);
            }
        }
        inner *= n;
    }
    data
}
