//! Converts a stream between two rates, in f32 or f64. Nothing is allocated after `new`.
//!
//! Each block is padded to twice its length, transformed, filtered, and transformed back at the other rate's length.
//! The second half of the result overlaps the next block.

use kronfft::{Complex, Error, Float, Norm, Planner, RealPlan};
use std::f64::consts::{PI, TAU};

/// The samples of a block at the lower rate. The filter is as long, and falls within 1% of that rate.
const LEAST_BLOCK: usize = 1024;

pub struct Converter<T> {
    forward: RealPlan<T>,
    inverse: RealPlan<T>,
    /// The filter's bins that both rates have.
    response: Vec<Complex<T>>,
    padded: Vec<T>,
    bins: Vec<Complex<T>>,
    result: Vec<T>,
    overlap: Vec<T>,
    scratch: Vec<Complex<T>>,
}

/// The lengths of a block at both rates: even, and of equal duration.
pub fn blocks(rates: [usize; 2]) -> [usize; 2] {
    let [mut divisor, mut rest] = rates;
    while rest > 0 {
        (divisor, rest) = (rest, divisor % rest);
    }
    let [from, to] = rates.map(|rate| rate / divisor);
    let repeats = LEAST_BLOCK.div_ceil(from.min(to)).next_power_of_two().max(2);
    [from * repeats, to * repeats]
}

/// Tap `at` of a sinc under a Blackman–Harris window, whose main lobe is 4 bins wide on each side.
fn low_pass(at: usize, [from, to]: [usize; 2]) -> f64 {
    let (cutoff, time) = ((from.min(to) as f64 / 2.0 - 4.0) / from as f64, at as f64 - (from / 2) as f64);
    let cosines = [0.35875, 0.48829, 0.14128, 0.01168].into_iter().zip(0..);
    let window: f64 = cosines.map(|(weight, k)| weight * (TAU * f64::from(k) * time / from as f64).cos()).sum();
    window * if time == 0.0 { 2.0 * cutoff } else { (TAU * cutoff * time).sin() / (PI * time) }
}

impl<T: Float> Converter<T> {
    pub fn new(rates: [usize; 2]) -> Result<Self, Error> {
        let ([from, to], mut planner) = (blocks(rates), Planner::<T>::new().norm(Norm::None));
        let (forward, inverse) = (planner.plan_real(2 * from)?, planner.plan_real(2 * to)?);
        let (mut padded, mut response) = (vec![T::zero(); 2 * from], vec![Complex::default(); forward.bins()]);
        for (at, tap) in padded[..from].iter_mut().enumerate() {
            *tap = T::from_f64(low_pass(at, [from, to]) / (2 * from) as f64).unwrap_or_default();
        }
        forward.try_forward_into(&padded, &mut response)?;
        response.truncate(from.min(to));
        let scratch =
            [forward.make_scratch(), inverse.make_scratch()].into_iter().max_by_key(Vec::len).unwrap_or_default();
        let (bins, result) = (vec![Complex::default(); from.max(to) + 1], vec![T::zero(); 2 * to]);
        Ok(Self { forward, inverse, response, padded, bins, result, overlap: vec![T::zero(); to], scratch })
    }

    /// The samples that `convert` takes, and those that it gives. The output lags by half a block.
    pub fn block_lens(&self) -> [usize; 2] {
        [self.forward.samples() / 2, self.inverse.samples() / 2]
    }

    /// A short block, at the end of a stream, is filled up with silence.
    pub fn convert(&mut self, block: &[T]) -> Result<&[T], Error> {
        let [from, to] = self.block_lens();
        self.padded[..block.len()].copy_from_slice(block);
        self.padded[block.len()..from].fill(T::zero());
        self.forward.try_forward_into_with_scratch(&self.padded, &mut self.bins[..=from], &mut self.scratch)?;
        self.bins.iter_mut().zip(&self.response).for_each(|(bin, gain)| *bin *= gain);
        self.bins[self.response.len()..].fill(Complex::default());
        self.inverse.try_inverse_into_with_scratch(&self.bins[..=to], &mut self.result, &mut self.scratch)?;
        let (finished, pending) = self.result.split_at_mut(to);
        finished.iter_mut().zip(&self.overlap).for_each(|(sample, earlier)| *sample += *earlier);
        self.overlap.copy_from_slice(pending);
        Ok(finished)
    }
}

/// A whole signal, without the lag.
pub fn resample<T: Float>(signal: &[T], rates: [usize; 2]) -> Result<Vec<T>, Error> {
    let mut converter = Converter::new(rates)?;
    let [from, to] = converter.block_lens();
    let (lag, len) = (to / 2, (signal.len() as u64 * to as u64).div_ceil(from as u64) as usize);
    let mut output = Vec::with_capacity(len + 2 * to);
    for block in signal.chunks(from).chain([&[][..]]) {
        output.extend_from_slice(converter.convert(block)?);
    }
    output.truncate(lag + len);
    output.drain(..lag);
    Ok(output)
}
