//! Transforms a length with a large prime factor, by Rader's or Bluestein's algorithm.
//!
//! Both reduce the DFT to a Hankel matrix of a smooth length, H = F·diag(F⁻¹h)·F, which takes two forward DFTs.

use super::codelets::{PartScales, Scalar, Sets, narrow, widen};
use super::memory::with_room;
use super::radices::{PRIMES, SHORT, has_passes, without};
use super::roots::Roots;
use super::weights::WeightingPass;
use crate::{Complex, Error};
use alloc::vec::Vec;
use triomphe::Arc;

/// The unscaled forward DFT that a convolution runs inside. It is a trait because `Engine`, which implements it, may
/// itself be a convolution.
pub trait SmoothDft<T> {
    /// The complex numbers of scratch that `run` needs. For a length with passes, that is at most twice the length.
    fn scratch_len(&self) -> usize;

    /// # Safety
    /// As for `Stockham::run`.
    unsafe fn run(&self, arrays: [*mut Complex<T>; 3], factors: [&PartScales<T>; 2]);
}

pub struct Convolution<T, Dft> {
    n: usize,
    len: usize,
    inner: Arc<Dft>,
    diagonal: WeightingPass<T>,
    method: Method<T>,
    one: PartScales<T>,
}

#[allow(clippy::large_enum_variant)] // There is one for each plan.
enum Method<T> {
    /// Rader's algorithm visits the samples in the order of these powers of a generator modulo n.
    Rader(Vec<u32>),
    /// Bluestein's algorithm multiplies by the chirp ω^(−k²/2) before and after the convolution.
    Bluestein(WeightingPass<T>),
}

/// Returns the powers of the smallest generator modulo `n`, if `n` is a prime and the length n − 1 runs well as passes.
/// For any other `n` it returns `None`, and Rader's algorithm is not used.
pub fn generator_powers(n: usize) -> Option<impl Iterator<Item = u32>> {
    let times = move |a: u64, b: u64| a * b % n as u64;
    let power = |base: u64, exponent: usize| {
        (0..=exponent.ilog2())
            .rev()
            .fold(1, |power, bit| times(times(power, power), if exponent >> bit & 1 == 1 { base } else { 1 }))
    };
    // A pass of a long prime radix runs its lanes along the short factors, so those must be large enough to fill them.
    let suits = has_passes(n - 1) && (n - 1) / without(&PRIMES[..SHORT], n - 1) >= 4;
    let primes = PRIMES.into_iter().filter(|&prime| (n - 1).is_multiple_of(prime));
    // An element of order n − 1 also proves that n is prime.
    let generates = |&base: &u64| primes.clone().all(|prime| power(base, (n - 1) / prime) != 1);
    let generator = (2..200).take_while(|&base| suits && power(base, n - 1) == 1).find(generates)?;
    Some(
        core::iter::successors(Some(1), move |&power| Some(times(power, generator)))
            .take(n - 1)
            .map(|power| power as u32),
    )
}

/// Chooses Bluestein's length: the shortest of at least 2n − 1 that is a power of two times a small odd number.
fn padded(n: usize) -> usize {
    [16, 48, 80, 112, 144, 240, 400]
        .into_iter()
        .map(|base| base * (2 * n - 1).div_ceil(base).next_power_of_two())
        .min()
        .unwrap_or(0)
}

impl<T: Scalar, Dft: SmoothDft<T>> Convolution<T, Dft> {
    /// `plan` gives the engine of a smooth length.
    pub fn new(n: usize, sets: Sets<T>, plan: &mut dyn FnMut(usize) -> Result<Arc<Dft>, Error>) -> Result<Self, Error> {
        let powers = generator_powers(n);
        let len = if powers.is_some() { n - 1 } else { padded(n) };
        // All that is large is reserved before anything is computed, so that a lack of memory shows at once.
        let (diagonal, mut work) = (WeightingPass::for_product(len, sets)?, with_room::<Complex<T>>(3 * len)?);
        let (method, inner) = if let Some(powers) = powers {
            let (mut table, inner, roots) = (with_room(len)?, plan(len)?, Roots::new(n));
            table.extend(powers);
            work.extend(table.iter().map(|&power| narrow::<T>(roots.get(power as usize))));
            (Method::Rader(table), inner)
        } else {
            let (weights, inner, roots) = (WeightingPass::for_product(n, sets)?, plan(len)?, Roots::new(2 * n));
            // (k + n)² = k² + n² (mod 2n), so the second half repeats the first up to a sign.
            work.extend((0..n as u64).map(|k| narrow::<T>(roots.get((k * k % (2 * n as u64)) as usize))));
            work.extend_from_within(..n - 1);
            let sign = PartScales::scaling(if n % 2 == 1 { -1.0 } else { 1.0 });
            work[n..].iter_mut().for_each(|z| *z = sign.apply(*z));
            (Method::Bluestein(weights.fill(|k| widen(work[k]).conj())), inner)
        };

        work.resize(len, Complex::default());
        let (data, conjugate) = (work.as_mut_ptr(), PartScales::conjugating(1.0));
        // SAFETY: `work` has room for `len` numbers, and for the scratch of a smooth length, which is at most twice that.
        unsafe { inner.run([data, data, data.add(len)], [&conjugate; 2]) };
        let diagonal = diagonal.fill(|k| widen(work[k]) / len as f64);
        Ok(Self { n, len, inner, diagonal, method, one: PartScales::scaling(1.0) })
    }

    /// The distance between the parts of the scratch, rounded up so that each starts on a cache line.
    fn pitch(&self) -> usize {
        self.len.next_multiple_of(8)
    }

    pub fn scratch_len(&self) -> usize {
        2 * self.pitch() + self.inner.scratch_len()
    }

    /// # Safety
    /// As for `Stockham::run`.
    pub unsafe fn run(&self, [input, output, scratch]: [*mut Complex<T>; 3], [before, after]: [&PartScales<T>; 2]) {
        let one = &self.one;
        // SAFETY: the caller's promise; the three parts of the scratch are apart, and every power is below n.
        unsafe {
            let [first, second, rest] = [0, 1, 2].map(|part| scratch.add(part * self.pitch()));
            let transform = |data, factors| self.inner.run([data, data, rest], factors);
            match &self.method {
                Method::Rader(powers) => {
                    powers.iter().enumerate().for_each(|(at, &power)| first.add(at).write(*input.add(power as usize)));
                    transform(first, [before, one]);
                    let (origin, sum) = (widen(before.apply(*input)), widen(*first));
                    self.diagonal.apply(first, one, second);
                    // Adding x₀ to bin 0 adds it to every output.
                    second.write(narrow(origin - sum / self.len as f64));
                    transform(second, [one, after]);
                    output.write(after.apply(narrow(origin + sum)));
                    powers
                        .iter()
                        .enumerate()
                        .for_each(|(at, &power)| output.add(power as usize).write(*second.add(at)));
                }
                Method::Bluestein(chirp) => {
                    chirp.apply(input, before, first);
                    first.add(self.n).write_bytes(0, self.len - self.n);
                    transform(first, [one, one]);
                    self.diagonal.apply(first, one, second);
                    transform(second, [one, one]);
                    chirp.apply(second, one, output);
                    after.apply_to(output, self.n);
                }
            }
        }
    }
}
