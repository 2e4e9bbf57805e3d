//! Computes cosine and sine transforms of any length, as passes before and after a planned DFT. The methods are the
//! same as those of the compiler.

use super::baked::Direction;
use super::codelets::{Sets, narrow};
use super::ends::{Ends, Zip};
use super::memory::with_room;
use super::roots::Roots;
use super::wave::CosineSum;
use super::{Float, Plan, RealPlan};
use crate::{Complex, Error};
use alloc::vec::Vec;

pub enum InnerPlan<T> {
    Complex(Plan<T>),
    Real(RealPlan<T>),
}

pub struct Sums<T> {
    inner: InnerPlan<T>,
    ends: Ends<T>,
    /// Each direction has its definition, and then the twiddles that it applies before the DFT and after it.
    directions: [(CosineSum, [Vec<Complex<T>>; 2]); 2],
}

/// Builds a table of `len` twiddles, followed by the spare entry that the passes of `Ends` may load.
fn table<T: Float>(len: usize, entry: impl Fn(usize) -> Complex<f64>) -> Result<Vec<Complex<T>>, Error> {
    let mut table = with_room(len + 1)?;
    table.extend((0..len).map(|at| narrow::<T>(entry(at))).chain([Complex::default()]));
    Ok(table)
}

fn twiddles<T: Float>(wave: CosineSum, scale: f64) -> Result<[Vec<Complex<T>>; 2], Error> {
    let (CosineSum { period: n, offsets: [a, b], lens, .. }, gain) = (wave, wave.gain * scale);
    let roots = Roots::new(8 * n);
    // A sine has its reals in reverse, which exchanges the parts of each number. A factor of i puts that right.
    let i_if_sine = if wave.sine { Complex::<f64>::I } else { Complex::ONE };
    Ok(match wave.dft_len() {
        Some(half) if half < n => {
            [table(half, |j| roots.get(4 * j + 1) * gain * i_if_sine)?, table(half, |k| roots.get(4 * k))?]
        }
        Some(_) => {
            let gain = i_if_sine * gain;
            [
                table(lens[0], |j| roots.get(2 * j * b) * wave.weight(0, j))?,
                table(lens[1], |k| roots.get(a * (2 * k + b)) * gain * wave.weight(1, k))?,
            ]
        }
        None if a == 1 => [
            Vec::new(),
            table(n / 2 + 1, |k| roots.get(2 * k) * gain * if k == 0 { wave.edges[1].into() } else { i_if_sine })?,
        ],
        None => [
            table(n / 2 + 1, |k| {
                roots.get(2 * k).conj() * gain * if k == 0 { wave.edges[0].into() } else { i_if_sine.conj() / 2.0 }
            })?,
            Vec::new(),
        ],
    })
}

impl<T: Float> Sums<T> {
    pub fn new(wave: CosineSum, scales: [f64; 2], sets: Sets<T>, inner: InnerPlan<T>) -> Result<Self, Error> {
        let inverse = wave.transposed();
        let ends = sets.widest(wave.period / if wave.dft_len().is_some() { 2 } else { 4 }).ends;
        Ok(Self {
            inner,
            ends,
            directions: [(wave, twiddles(wave, scales[0])?), (inverse, twiddles(inverse, scales[1])?)],
        })
    }

    /// The distance between the two work arrays, which come before the DFT's own scratch. Each is whole cache lines.
    fn pitch(&self) -> usize {
        let wave = self.directions[0].0;
        wave.dft_len().unwrap_or(wave.period / 2 + 1).next_multiple_of(8)
    }

    pub fn scratch_len(&self) -> usize {
        2 * self.pitch()
            + match &self.inner {
                InnerPlan::Complex(plan) => plan.scratch_len,
                InnerPlan::Real(plan) => plan.scratch_numbers,
            }
    }

    /// # Safety
    /// The arrays are valid for this direction's lengths, and equal or apart. `work` is valid for `scratch_len`, and apart.
    pub unsafe fn run(&self, direction: Direction, x: *mut T, y: *mut T, work: *mut Complex<T>) {
        let (wave, twiddles) = &self.directions[direction as usize];
        let twiddles = twiddles.each_ref().map(|table| table.as_ptr().cast_mut());
        // SAFETY: the caller's promise. `ends` suits the length, and every method reads all input before it writes any output.
        unsafe {
            let work = [0, 1, 2].map(|part| work.add(part * self.pitch()));
            match &self.inner {
                InnerPlan::Real(plan) if wave.offsets[0] == 1 => self.type_two(wave, plan, [x, y], work, twiddles[1]),
                InnerPlan::Real(plan) => self.type_three(wave, plan, [x, y], work, twiddles[0]),
                InnerPlan::Complex(plan) if wave.dft_len() < Some(wave.period) => {
                    self.type_four(wave, plan, [x, y], work, twiddles)
                }
                InnerPlan::Complex(plan) => padded(wave, plan, [x, y], work, twiddles),
            }
        }
    }

    /// Computes type II as a real DFT of the even samples, followed by the odd ones in reverse. The sine transform
    /// negates the odd ones.
    ///
    /// # Safety
    /// As for `run`, here and in the other methods.
    #[inline]
    unsafe fn type_two(
        &self,
        wave: &CosineSum,
        plan: &RealPlan<T>,
        [x, y]: [*mut T; 2],
        work: WorkArrays<T>,
        twiddles: *mut Complex<T>,
    ) {
        let (n, [reals, bins, scratch], sign) = (wave.period, work, wave.sign::<T>());
        // SAFETY: the caller's promise.
        unsafe {
            let reals = reals.cast::<T>();
            if n % 2 == 1 {
                reals.add(n / 2).write(*x.add(n - 1));
            }
            zip_with(self.ends.unzip, Way::Apart, n / 2, [x, reals, reals.add(n - 1)], None, sign);
            plan.transform_in(scratch, Direction::Forward, reals, bins);
            let [origin, up, down] = wave.coefficients(y);
            origin.write((*bins).re * (*twiddles).re);
            zip_with(self.ends.unzip, Way::Apart, n / 2, [bins.add(1).cast(), up, down], Some(twiddles.add(1)), -sign);
        }
    }

    /// Computes type III, which is the transpose of `type_two`: the same steps in the opposite order.
    #[inline]
    unsafe fn type_three(
        &self,
        wave: &CosineSum,
        plan: &RealPlan<T>,
        [x, y]: [*mut T; 2],
        work: WorkArrays<T>,
        twiddles: *mut Complex<T>,
    ) {
        let (n, [reals, bins, scratch], sign) = (wave.period, work, wave.sign::<T>());
        // SAFETY: the caller's promise.
        unsafe {
            let (reals, [origin, up, down]) = (reals.cast::<T>(), wave.coefficients(x));
            bins.write(*twiddles * *origin);
            zip_with(self.ends.zip, Way::Together, n / 2, [bins.add(1).cast(), up, down], Some(twiddles.add(1)), -sign);
            plan.transform_in(scratch, Direction::Inverse, reals, bins);
            zip_with(self.ends.zip, Way::Together, n / 2, [y, reals, reals.add(n - 1)], None, sign);
            if n % 2 == 1 {
                y.add(n - 1).write(*reals.add(n / 2));
            }
        }
    }

    /// Computes type IV of an even length, through a complex DFT of half that length.
    ///
    /// It also serves the MDCT. If a to d are the quarters of the samples, that is type IV of (−c reversed − d, a − b
    /// reversed).
    #[inline]
    unsafe fn type_four(
        &self,
        wave: &CosineSum,
        plan: &Plan<T>,
        [x, y]: [*mut T; 2],
        work: WorkArrays<T>,
        twiddles: [*mut Complex<T>; 2],
    ) {
        let (half, [first, second, _], sign) = (wave.period / 2, work.map(<*mut _>::cast::<T>), wave.sign::<T>());
        let [folds, unfolds] = wave.lens.map(|len| len > wave.period);
        // SAFETY: the caller's promise.
        unsafe {
            if folds {
                (0..half).for_each(|i| second.add(i).write(-*x.add(3 * half - 1 - i) - *x.add(3 * half + i)));
                (0..half).for_each(|i| second.add(half + i).write(*x.add(i) - *x.add(2 * half - 1 - i)));
            }
            self.ends.cross[0](half, if folds { second } else { x }, first, twiddles[0].cast(), sign);
            plan.transform(Direction::Forward, work);
            self.ends.cross[1](half, second, if unfolds { first } else { y }, twiddles[1].cast(), -sign);
            if unfolds {
                (0..half).for_each(|i| y.add(i).write(*first.add(half + i)));
                (0..2 * half).for_each(|i| y.add(half + i).write(-*first.add(2 * half - 1 - i)));
                (0..half).for_each(|i| y.add(3 * half + i).write(-*first.add(i)));
            }
        }
    }
}

/// The three arrays are the input of the DFT, its output, and its scratch.
type WorkArrays<T> = [*mut Complex<T>; 3];

/// Computes any type at any length, by padding the weighted input with zeros for a complex DFT of 2N points.
///
/// # Safety
/// As for `Sums::run`.
unsafe fn padded<T: Float>(
    wave: &CosineSum,
    plan: &Plan<T>,
    [x, y]: [*mut T; 2],
    work: WorkArrays<T>,
    [before, after]: [*mut Complex<T>; 2],
) {
    // SAFETY: the caller's promise.
    unsafe {
        (0..wave.lens[0]).for_each(|j| work[0].add(j).write(*before.add(j) * *x.add(j)));
        work[0].add(wave.lens[0]).write_bytes(0, 2 * wave.period - wave.lens[0]);
        plan.transform(Direction::Forward, work);
        (0..wave.lens[1]).for_each(|k| y.add(k).write((*work[1].add(k) * *after.add(k)).re));
    }
}

#[derive(PartialEq)]
enum Way {
    Apart,
    Together,
}

/// Calls the first of `passes`, or the second if there are twiddles. Those take two vectors at a time, so a single
/// number is handled here instead.
///
/// # Safety
/// As `Zip` says.
#[inline(always)]
unsafe fn zip_with<T: Float>(
    passes: [Zip<T>; 2],
    way: Way,
    count: usize,
    [numbers, up, down]: [*mut T; 3],
    twiddles: Option<*mut Complex<T>>,
    sign: T,
) {
    // SAFETY: the caller's promise.
    unsafe {
        if count != 1 {
            let pass = passes[usize::from(twiddles.is_some())];
            return pass(count, numbers, up, down, twiddles.unwrap_or_default().cast(), sign);
        }
        let (number, twiddled) =
            (numbers.cast::<Complex<T>>(), |z: Complex<T>| twiddles.map_or(z, |twiddle| z * *twiddle));
        if way == Way::Together {
            return number.write(twiddled(Complex::new(*up, sign * *down)));
        }
        let Complex { re, im } = twiddled(*number);
        (*down, *up) = (sign * im, re);
    }
}
