//! Transforms a length with a large prime factor, by Rader's or Bluestein's algorithm.
//!
//! Both reduce the DFT to a cyclic Hankel matrix H of a length that has passes. If h is its first column and F the DFT, then
//! H = F·diag(F⁻¹h)·F, which takes two forward DFTs.

use super::engine::{Arrays, Engine, Method};
use super::memory::{to_cache_lines, with_room};
use super::roots::Roots;
use super::routines::{Arguments, Menu, Routines};
use super::scalar::{Lists, PartScales, Scalar, narrow, unscaled, widen};
use super::search::{SHORT_PRIMES, long_part, long_primes};
use super::step::{Factors, Step};
use crate::{Complex, Error};
use alloc::vec::Vec;

/// With a prime factor of n − 1 above this, Bluestein's algorithm is faster than Rader's.
const LONGEST_FACTOR_FOR_RADER: usize = 61;

pub struct Convolution<T> {
    n: usize,
    len: usize,
    inner: Engine<T>,
    diagonal: Step<T>,
    reduction: Reduction<T>,
}

#[allow(clippy::large_enum_variant)] // There is one for each plan.
enum Reduction<T> {
    /// Rader's algorithm visits the samples in the order of these powers of a generator modulo n.
    Rader(Vec<u32>),
    /// Bluestein's algorithm multiplies by the chirp ω^(−k²/2) before and after the convolution.
    Bluestein(Step<T>),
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
    let factors =
        long_primes((n > 2 && long_part(n) == n).then_some(n - 1)?).filter(|&prime| prime <= LONGEST_FACTOR_FOR_RADER);
    let suits = factors.clone().product::<usize>() == long_part(n - 1);
    let primes = SHORT_PRIMES.into_iter().filter(|&prime| (n - 1).is_multiple_of(prime)).chain(factors);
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

/// Reserves a step that multiplies each of `len` numbers by its own weight.
fn product<T: Scalar>(len: usize, menu: Menu) -> Result<Step<T>, Error> {
    Step::new(menu.widest(Lists::<T>::PRODUCT, len), Arguments::row(len)).with_room_for_weights(1)
}

impl<T: Scalar> Convolution<T> {
    /// It is Rader's if there are `powers` of a generator. `plan` gives the DFT of the length inside.
    pub fn new(
        n: usize,
        powers: Option<impl Iterator<Item = u32>>,
        menu: Menu,
        plan: &mut dyn FnMut(usize) -> Result<Engine<T>, Error>,
    ) -> Result<Self, Error> {
        let len = if powers.is_some() { n - 1 } else { padded(n) };
        // All that is large is reserved before anything is computed, so that a lack of memory shows at once.
        let (diagonal, mut work) = (product(len, menu)?, with_room::<Complex<T>>(3 * to_cache_lines(len))?);
        let (reduction, inner) = if let Some(powers) = powers {
            let (mut table, inner, roots) = (with_room(len)?, plan(len)?, Roots::new(n));
            table.extend(powers);
            work.extend(table.iter().map(|&power| narrow::<T>(roots.get(power as usize))));
            (Reduction::Rader(table), inner)
        } else {
            let (weights, inner, roots) = (product(n, menu)?, plan(len)?, Roots::new(2 * n));
            // (k + n)² = k² + n² (mod 2n), so the second half repeats the first up to a sign.
            work.extend((0..n as u64).map(|k| narrow::<T>(roots.get((k * k % (2 * n as u64)) as usize))));
            work.extend_from_within(..n - 1);
            let sign = PartScales::scaling(if n % 2 == 1 { -1.0 } else { 1.0 });
            work[n..].iter_mut().for_each(|z| *z = sign.apply(*z));
            (Reduction::Bluestein(weights.with_weights(|_, k| widen(work[k]).conj())), inner)
        };

        work.resize(len, Complex::default());
        let (data, conjugate) = (work.as_mut_ptr(), PartScales::conjugating(1.0));
        // SAFETY: `work` has room for `len` numbers, and for the scratch of its passes, which is at most twice that.
        unsafe { inner.run([data, data, data.add(len)], [&conjugate; 2], 1) };
        let diagonal = diagonal.with_weights(|_, k| widen(work[k]) / len as f64);
        Ok(Self { n, len, inner, diagonal, reduction })
    }
}

impl<T: Scalar> Method<T> for Convolution<T> {
    fn scratch_len(&self) -> usize {
        2 * to_cache_lines(self.len) + self.inner.scratch_len()
    }

    unsafe fn run(&self, [input, output, scratch]: Arrays<T>, [before, after]: Factors<T>, threads: usize) {
        let one = unscaled();
        // SAFETY: the caller's promise; the three parts of the scratch are disjoint, and every power is below n.
        unsafe {
            let [first, second, rest] = [0, 1, 2].map(|part| scratch.add(part * to_cache_lines(self.len)));
            let transform = |factors| self.inner.run([first, second, rest], factors, threads);
            match &self.reduction {
                Reduction::Rader(powers) => {
                    powers.iter().enumerate().for_each(|(at, &power)| first.add(at).write(*input.add(power as usize)));
                    transform([before, one]);
                    let (origin, sum) = (widen(before.apply(*input)), widen(*second));
                    self.diagonal.run(second, first, [one, one]);
                    // Adding x₀ to bin 0 adds it to every output.
                    first.write(narrow(origin - sum / self.len as f64));
                    transform([one, after]);
                    output.write(after.apply(narrow(origin + sum)));
                    powers
                        .iter()
                        .enumerate()
                        .for_each(|(at, &power)| output.add(power as usize).write(*second.add(at)));
                }
                Reduction::Bluestein(chirp) => {
                    chirp.run(input, first, [before, one]);
                    first.add(self.n).write_bytes(0, self.len - self.n);
                    transform([one, one]);
                    self.diagonal.run(second, first, [one, one]);
                    transform([one, one]);
                    chirp.run(second, output, [one, after]);
                }
            }
        }
    }
}
