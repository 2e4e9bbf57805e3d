//! The runtime's fixed-point arithmetic, on integers that are held in floats.
//!
//! A float has fewer bits than a product of two q31 numbers, so the last bit of a result may differ from the compiled
//! kernel's. What the runtime would wrap around is a failure here.

use fft_codegen::math::C64;
use fft_codegen::program::{BlockShift, Narrowing, Precision};

/// The format, and the state of block floating point.
#[derive(Default)]
pub struct FixedPoint {
    bits: i32,
    /// The true values are the stored ones times two to this power.
    pub exponent: i32,
    /// The right shift of the current pass.
    shift: i32,
    /// The most bits, without the sign, of any number that was observed since the current pass began.
    peak_bits: i32,
}

impl FixedPoint {
    pub fn new(bits: u32) -> Self {
        Self { bits: bits as i32, ..Self::default() }
    }

    /// The integer that a table stores for `weight`.
    pub fn table_entry(&self, weight: f64) -> f64 {
        self.fitted((weight * self.table_unit()).round(), self.bits)
    }

    /// The entry of a table that stands for 1.
    pub fn table_unit(&self) -> f64 {
        power_of_two(self.bits - 2)
    }

    /// A product of twice the bits, as a routine of this `precision` keeps it.
    pub fn product(&self, product: C64, precision: Precision) -> C64 {
        let unit = if precision == Precision::Wide { 1.0 } else { power_of_two(self.bits) };
        each_part(product, |part| self.fitted((part / unit).round() * unit, 2 * self.bits))
    }

    /// The half that rounds a shift, which only wide sums carry.
    pub fn bias(&self, narrowing: Option<Narrowing>, precision: Precision) -> C64 {
        let half =
            narrowing.filter(|_| precision == Precision::Wide).map_or(0.0, |by| power_of_two(self.shift_of(by) - 1));
        C64::new(half, half)
    }

    pub fn narrow(&mut self, sum: C64, narrowing: Narrowing, biased: bool, precision: Precision) -> C64 {
        let (shift, rounding) = match precision {
            Precision::Wide => (self.shift_of(narrowing), if biased { 0.0 } else { 0.5 }),
            Precision::Narrow | Precision::Rough => (self.bits, 0.0),
        };
        let saturates = match narrowing {
            Narrowing::Shift(_) => shift < self.bits,
            Narrowing::Block(block_shift) => block_shift == BlockShift::Saturating,
        };
        let limit = power_of_two(self.bits - 1);
        let narrowed = each_part(sum, |part| {
            let shifted = (self.fitted(part, 2 * self.bits) / power_of_two(shift) + rounding).floor();
            if saturates { shifted.clamp(-limit, limit - 1.0) } else { self.fitted(shifted, self.bits) }
        });
        self.observe(&[narrowed.re, narrowed.im]);
        narrowed
    }

    pub fn observe(&mut self, scalars: &[f64]) {
        for &scalar in scalars {
            let magnitude = if scalar < 0.0 { -scalar - 1.0 } else { scalar } as u64;
            self.peak_bits = self.peak_bits.max((u64::BITS - magnitude.leading_zeros()) as i32);
        }
    }

    /// Chooses the shift of the next pass, as `Rescale::Shift` describes it.
    pub fn begin_pass(&mut self, log_divisor: i32, slack: i32, last: Option<bool>) {
        let (safe, to_zero) = (self.peak_bits + slack + 1, self.bits - log_divisor - self.exponent);
        self.shift = match last {
            None => safe,
            Some(true) => to_zero.max(safe),
            Some(false) => to_zero,
        };
        self.exponent += log_divisor + self.shift - self.bits;
        self.peak_bits = 0;
    }

    /// Shifts `result` left as far as it fits, but not to a negative exponent.
    pub fn finish(&mut self, result: &mut [f64]) {
        let spare = (self.bits - self.peak_bits - 1).min(self.exponent);
        assert!(spare >= 0, "the runtime cannot shift the result right");
        result.iter_mut().for_each(|scalar| *scalar = self.fitted(*scalar * power_of_two(spare), self.bits));
        self.exponent -= spare;
    }

    fn shift_of(&self, narrowing: Narrowing) -> i32 {
        match narrowing {
            Narrowing::Shift(shift) => shift as i32,
            Narrowing::Block(_) => self.shift,
        }
    }

    fn fitted(&self, integer: f64, bits: i32) -> f64 {
        let limit = power_of_two(bits - 1);
        assert!((-limit..limit).contains(&integer), "{integer} does not fit {bits} bits");
        integer
    }
}

fn power_of_two(exponent: i32) -> f64 {
    2.0_f64.powi(exponent)
}

fn each_part(number: C64, change: impl Fn(f64) -> f64) -> C64 {
    C64::new(change(number.re), change(number.im))
}
