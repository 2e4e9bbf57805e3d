//! Cosine and sine transforms of any length, as loops around a planned DFT.
//!
//! Each is y[k] = 2·Σ x[j]·cos(π·(j + a)·(k + b)/N), or the same with the sine. The methods are the compiler's.

use super::baked::Direction;
use super::codelets::narrow;
use super::memory::with_room;
use super::roots::Roots;
use super::{Float, Plan, RealPlan};
use crate::{Complex, Error};
use alloc::vec::Vec;
use core::f64::consts::FRAC_1_SQRT_2;

/// The type of a cosine or sine transform, as the option `transform` names it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum DctKind {
    /// DCT-I, of at least 2 points.
    Dct1,
    /// DCT-II, which is what "the DCT" means.
    Dct2,
    /// DCT-III, the inverse of DCT-II up to a factor.
    Dct3,
    /// DCT-IV.
    Dct4,
    /// DST-I.
    Dst1,
    /// DST-II.
    Dst2,
    /// DST-III.
    Dst3,
    /// DST-IV.
    Dst4,
}

/// One direction of a transform. Each pair is for the input and the output.
#[derive(Clone, Copy)]
pub struct Wave {
    sine: bool,
    /// N
    pub period: usize,
    /// 2a and 2b
    offsets: [usize; 2],
    pub lens: [usize; 2],
    /// The weights of an element that is its own mirror image.
    edges: [f64; 2],
    gain: f64,
}

impl Wave {
    pub fn new(kind: DctKind, n: usize, is_ortho: bool) -> Self {
        let (period, offsets) = match kind {
            DctKind::Dct1 => (n - 1, [0, 0]),
            DctKind::Dct2 => (n, [1, 0]),
            DctKind::Dct3 => (n, [0, 1]),
            DctKind::Dct4 | DctKind::Dst4 => (n, [1, 1]),
            DctKind::Dst1 => (n + 1, [2, 2]),
            DctKind::Dst2 => (n, [1, 2]),
            DctKind::Dst3 => (n, [2, 1]),
        };
        let edges = if is_ortho { [FRAC_1_SQRT_2; 2] } else { [0.5, 1.0] };
        Self { sine: kind as usize >= DctKind::Dst1 as usize, period, offsets, lens: [n; 2], edges, gain: 2.0 }
    }

    pub fn lapped(n: usize) -> Self {
        Self { sine: false, period: n, offsets: [n + 1, 1], lens: [2 * n, n], edges: [1.0; 2], gain: 1.0 }
    }

    fn transposed(self) -> Self {
        Self { offsets: [self.offsets[1], self.offsets[0]], lens: [self.lens[1], self.lens[0]], ..self }
    }

    /// Of the complex DFT inside, or `None` for types II and III, which run a real one of length N.
    pub fn dft_len(self) -> Option<usize> {
        match self.offsets.map(|offset| offset % 2) {
            [1, 1] if self.period.is_multiple_of(2) => Some(self.period / 2),
            [1, 1] | [0, 0] => Some(2 * self.period),
            _ => None,
        }
    }

    fn weight(self, side: usize, at: usize) -> f64 {
        if [0, 2 * self.period].contains(&(2 * at + self.offsets[side])) { self.edges[side] } else { 1.0 }
    }
}

pub enum Inner<T> {
    Complex(Plan<T>),
    Real(RealPlan<T>),
}

pub struct Sums<T> {
    inner: Inner<T>,
    /// Each direction, with its twiddles before the DFT and after it.
    directions: [(Wave, [Vec<Complex<T>>; 2]); 2],
}

fn table<T: Float>(len: usize, entry: impl Fn(usize) -> Complex<f64>) -> Result<Vec<Complex<T>>, Error> {
    let mut table = with_room(len)?;
    table.extend((0..len).map(|at| narrow::<T>(entry(at))));
    Ok(table)
}

fn twiddles<T: Float>(wave: Wave, scale: f64) -> Result<[Vec<Complex<T>>; 2], Error> {
    let (Wave { period: n, offsets: [a, b], lens, .. }, gain) = (wave, wave.gain * scale);
    let roots = Roots::new(8 * n);
    Ok(match wave.dft_len() {
        Some(half) if half < n => [table(half, |j| roots.get(4 * j + 1) * gain)?, table(half, |k| roots.get(4 * k))?],
        Some(_) => {
            let gain = if wave.sine { Complex::new(0.0, gain) } else { gain.into() };
            [
                table(lens[0], |j| roots.get(2 * j * b) * wave.weight(0, j))?,
                table(lens[1], |k| roots.get(a * (2 * k + b)) * gain * wave.weight(1, k))?,
            ]
        }
        None if a == 1 => {
            [Vec::new(), table(n / 2 + 1, |k| roots.get(2 * k) * gain * if k == 0 { wave.edges[1] } else { 1.0 })?]
        }
        None => [
            table(n / 2 + 1, |k| roots.get(2 * k).conj() * gain * if k == 0 { wave.edges[0] } else { 0.5 })?,
            Vec::new(),
        ],
    })
}

impl<T: Float> Sums<T> {
    pub fn new(wave: Wave, scales: [f64; 2], inner: Inner<T>) -> Result<Self, Error> {
        let inverse = wave.transposed();
        Ok(Self { inner, directions: [(wave, twiddles(wave, scales[0])?), (inverse, twiddles(inverse, scales[1])?)] })
    }

    /// Of each of the two arrays that come before the DFT's scratch.
    fn pitch(&self) -> usize {
        let wave = self.directions[0].0;
        wave.dft_len().unwrap_or(wave.period / 2 + 1).next_multiple_of(8)
    }

    pub fn scratch_len(&self) -> usize {
        2 * self.pitch()
            + match &self.inner {
                Inner::Complex(plan) => plan.scratch_len,
                Inner::Real(plan) => plan.scratch_numbers,
            }
    }

    /// # Safety
    /// The arrays are valid for this direction's lengths, and equal or apart. `work` is valid for `scratch_len`, and apart.
    pub unsafe fn run(&self, direction: Direction, x: *mut T, y: *mut T, work: *mut Complex<T>) {
        let (wave, [before, after]) = &self.directions[direction as usize];
        let (&Wave { sine, period: n, lens, .. }, half) = (wave, wave.period / 2);
        // SAFETY: the caller's promise. Every index is below its array's length, and all input is read before any output.
        unsafe {
            let [first, second, scratch] = [0, 1, 2].map(|part| work.add(part * self.pitch()));
            let (get, put) = (|at: usize| *x.add(at), |at: usize, value: T| y.add(at).write(value));
            let plan = match &self.inner {
                Inner::Complex(plan) => plan,
                Inner::Real(plan) => {
                    let dft = |direction| plan.transform_in(scratch, direction, first.cast(), second);
                    let (reals, sign) = (first.cast::<T>(), if sine { -T::one() } else { T::one() });
                    // The sine has its coefficients in reverse.
                    return match (before.is_empty(), sine) {
                        (true, false) => type_two(n, get, put, sign, (reals, second), after, dft),
                        (true, true) => {
                            type_two(n, get, |k, value| put(n - 1 - k, value), sign, (reals, second), after, dft)
                        }
                        (false, false) => type_three(n, get, put, sign, (reals, second), before, dft),
                        (false, true) => type_three(n, |k| get(n - 1 - k), put, sign, (reals, second), before, dft),
                    };
                }
            };
            let dft = || plan.transform(Direction::Forward, [first, second, scratch]);
            let spectrum = after.iter().enumerate().map(|(k, twiddle)| (k, *second.add(k) * twiddle));
            if wave.dft_len() == Some(2 * n) {
                before.iter().enumerate().for_each(|(j, twiddle)| first.add(j).write(twiddle * get(j)));
                first.add(lens[0]).write_bytes(0, 2 * n - lens[0]);
                dft();
                return spectrum.for_each(|(k, bin)| put(k, bin.re));
            }
            // The MDCT is type IV of (−c reversed − d, a − b reversed), for the quarters a to d.
            let folded = |i: usize| {
                if i < half {
                    -get(3 * half - 1 - i) - get(3 * half + i)
                } else {
                    get(i - half) - get(3 * half - 1 - i)
                }
            };
            let unfold = |i: usize, value: T| {
                put(3 * half - 1 - i, -value);
                if i < half { put(3 * half + i, -value) } else { put(i - half, value) }
            };
            match sine {
                _ if lens[0] > n => pair_up(n, folded, first, before),
                true => pair_up(n, |j| get(n - 1 - j), first, before),
                false => pair_up(n, get, first, before),
            }
            dft();
            if lens[1] > n {
                return spectrum.for_each(|(k, bin)| {
                    [(2 * k, bin.re), (n - 1 - 2 * k, -bin.im)].into_iter().for_each(|(i, value)| unfold(i, value))
                });
            }
            spectrum.for_each(|(k, bin)| {
                put(2 * k, bin.re);
                put(n - 1 - 2 * k, if sine { bin.im } else { -bin.im });
            });
        }
    }
}

/// # Safety
/// `numbers` has room for as many as there are `twiddles`.
#[inline]
unsafe fn pair_up<T: Float>(n: usize, get: impl Fn(usize) -> T, numbers: *mut Complex<T>, twiddles: &[Complex<T>]) {
    for (j, twiddle) in twiddles.iter().enumerate() {
        // SAFETY: the caller's promise.
        unsafe { numbers.add(j).write(Complex::new(get(2 * j), get(n - 1 - 2 * j)) * twiddle) }
    }
}

/// A real DFT of the even samples and then the odd ones, times `sign`, in reverse.
///
/// # Safety
/// `dft` goes between the n `reals` and the n/2 + 1 `bins`.
#[inline]
unsafe fn type_two<T: Float>(
    n: usize,
    get: impl Fn(usize) -> T,
    put: impl Fn(usize, T),
    sign: T,
    (reals, bins): (*mut T, *mut Complex<T>),
    twiddles: &[Complex<T>],
    dft: impl Fn(Direction),
) {
    // SAFETY: the caller's promise.
    unsafe {
        (0..n.div_ceil(2)).for_each(|j| reals.add(j).write(get(2 * j)));
        (0..n / 2).for_each(|j| reals.add(n - 1 - j).write(sign * get(2 * j + 1)));
        dft(Direction::Forward);
        let turned = twiddles.iter().enumerate().map(|(k, twiddle)| (k, *bins.add(k) * twiddle));
        turned.clone().skip(1).for_each(|(k, bin)| put(n - k, -bin.im));
        turned.for_each(|(k, bin)| put(k, bin.re));
    }
}

/// The transpose of `type_two`.
///
/// # Safety
/// As for `type_two`.
#[inline]
unsafe fn type_three<T: Float>(
    n: usize,
    get: impl Fn(usize) -> T,
    put: impl Fn(usize, T),
    sign: T,
    (reals, bins): (*mut T, *mut Complex<T>),
    twiddles: &[Complex<T>],
    dft: impl Fn(Direction),
) {
    // SAFETY: the caller's promise.
    unsafe {
        bins.write(twiddles[0] * get(0));
        twiddles
            .iter()
            .enumerate()
            .skip(1)
            .for_each(|(k, twiddle)| bins.add(k).write(Complex::new(get(k), -get(n - k)) * twiddle));
        dft(Direction::Inverse);
        (0..n / 2).for_each(|j| {
            [(2 * j, *reals.add(j)), (2 * j + 1, sign * *reals.add(n - 1 - j))]
                .into_iter()
                .for_each(|(at, value)| put(at, value))
        });
        if n % 2 == 1 {
            put(n - 1, *reals.add(n / 2));
        }
    }
}
