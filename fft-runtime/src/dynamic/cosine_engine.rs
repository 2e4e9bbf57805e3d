//! Computes cosine and sine transforms of any length, as one step before a planned DFT and one after it. The methods are the
//! same as those of the compiler.

use super::Float;
use super::baked::Direction;
use super::engine::Engine;
use super::memory::{to_cache_lines, with_room};
use super::real_engine::RealEngine;
use super::roots::Roots;
use super::routines::{Arguments, Menu, Routine, Routines};
use super::scalar::{Lists, PartScales, narrow, unscaled};
use super::step::Step;
use super::wave::CosineSum;
use crate::{Complex, Error};
use alloc::vec::Vec;
use triomphe::Arc;

/// The DFT inside, as `CosineSum::dft_len` asks for it.
#[derive(Clone)]
pub enum InnerDft<T> {
    Complex(Engine<T>),
    Real(Arc<RealEngine<T>>),
}

/// One direction of a transform.
pub struct CosineEngine<T> {
    wave: CosineSum,
    method: CosineMethod<T>,
    /// A sine transform differs from a cosine transform in the sign of every second real. These are those signs, as the scale
    /// factors of the two steps. The first is for the step on the samples in types II and III, and for the first step in type IV.
    signs: [PartScales<T>; 2],
}

/// Each method has its DFT, and then what it applies before and after that.
enum CosineMethod<T> {
    /// Type II is a real DFT of the even samples, followed by the odd ones in reverse. Type III is its transpose: the same
    /// steps in the opposite order.
    TwoOrThree(AroundRealDft<T>),
    /// Type IV of an even length runs a complex DFT of half that length. It also serves the MDCT.
    Four(Engine<T>, [Step<T>; 2]),
    /// Any type at any length is a complex DFT of 2N points, on the weighted input padded with zeros.
    Padded(Engine<T>, [Vec<Complex<T>>; 2]),
}

struct AroundRealDft<T> {
    dft: Arc<RealEngine<T>>,
    /// These are the `factors` for `RealEngine::run` that leave both directions unscaled.
    factors: [PartScales<T>; 2],
    steps: [Step<T>; 2],
    /// The twiddle of bin 0 is real, and is not in a step's table.
    first_twiddle: T,
}

/// The input of the DFT, its output, and its scratch.
type WorkArrays<T> = [*mut T; 3];

/// A step over `pairs` of elements, one going up from the first and one going down from the `last`.
fn from_both_ends<T: Float>(list: &[Routine<T>], pairs: usize, last: usize, menu: Menu) -> Step<T> {
    Step::new(menu.widest(list, pairs), Arguments { last: last as isize, ..Arguments::row(pairs) })
}

fn table<T: Float>(len: usize, entry: impl Fn(usize) -> Complex<f64>) -> Result<Vec<Complex<T>>, Error> {
    let mut table = with_room(len)?;
    table.extend((0..len).map(|at| narrow::<T>(entry(at))));
    Ok(table)
}

impl<T> CosineEngine<T> {
    pub fn runs_kernel(&self) -> bool {
        matches!(&self.method, CosineMethod::TwoOrThree(method) if method.dft.runs_kernel())
    }
}

impl<T: Float> CosineEngine<T> {
    pub fn new(wave: CosineSum, scale: f64, menu: Menu, inner: InnerDft<T>) -> Result<Self, Error> {
        let (CosineSum { period: n, offsets: [a, b], lens, edges, .. }, gain) = (wave, wave.gain * scale);
        let (roots, half, sign) = (Roots::new(8 * n), n / 2, wave.sign());
        // The coefficients of a sine transform are those of a cosine transform in reverse order. Reversing them exchanges the
        // real and the imaginary part of each number in a step, which a factor of i in the twiddles makes up for.
        let turn = if wave.sine { Complex::<f64>::I } else { Complex::ONE };
        let samples = |list| from_both_ends(list, half, n - 1, menu);
        let coefficients = |list| from_both_ends(list, half, n.saturating_sub(2), menu).with_room_for_weights(1);
        let cross = |list| from_both_ends(list, half.div_ceil(2), half - 1, menu).with_room_for_weights(2);
        let mirrored = |point: usize, k: usize| if point == 0 { k } else { half - 1 - k };
        let around_real_dft = |dft: Arc<RealEngine<T>>, steps, edge: f64| {
            let (factors, first_twiddle) = (dft.factors([1.0; 2]), T::nearest(gain * edge));
            CosineMethod::TwoOrThree(AroundRealDft { dft, factors, steps, first_twiddle })
        };
        let mut signs = [sign, -sign].map(PartScales::scaling);
        let method = match inner {
            InnerDft::Real(dft) if a == 1 => {
                let twiddle = |_, k: usize| roots.get(2 * k + 2) * gain * turn;
                let steps =
                    [samples(Lists::<T>::UNZIP), coefficients(Lists::<T>::TWIDDLE_AND_UNZIP)?.with_weights(twiddle)];
                around_real_dft(dft, steps, edges[1])
            }
            InnerDft::Real(dft) => {
                let twiddle = |_, k: usize| (roots.get(2 * k + 2) * turn).conj() * gain / 2.0;
                let steps =
                    [coefficients(Lists::<T>::ZIP_AND_TWIDDLE)?.with_weights(twiddle), samples(Lists::<T>::ZIP)];
                around_real_dft(dft, steps, edges[0])
            }
            InnerDft::Complex(dft) if wave.dft_len() < Some(n) => {
                signs = [sign, -sign].map(|sign| PartScales::new(1.0, sign));
                let (before, after) = (cross(Lists::<T>::CROSS_AND_TWIDDLE)?, cross(Lists::<T>::TWIDDLE_AND_CROSS)?);
                let before = before.with_weights(|point, k| roots.get(4 * mirrored(point, k) + 1) * gain * turn);
                CosineMethod::Four(dft, [before, after.with_weights(|point, k| roots.get(4 * mirrored(point, k)))])
            }
            InnerDft::Complex(dft) => {
                let before = table(lens[0], |j| roots.get(2 * j * b) * wave.weight(0, j))?;
                let after = table(lens[1], |k| roots.get(a * (2 * k + b)) * turn * gain * wave.weight(1, k))?;
                CosineMethod::Padded(dft, [before, after])
            }
        };
        Ok(Self { wave, method, signs })
    }

    /// The distance between the two work arrays, which come before the DFT's own scratch.
    fn pitch(&self) -> usize {
        to_cache_lines(self.wave.dft_len().unwrap_or(self.wave.period / 2 + 1))
    }

    pub fn scratch_len(&self) -> usize {
        let of_dft = match &self.method {
            CosineMethod::TwoOrThree(method) => method.dft.scratch_len(),
            CosineMethod::Four(dft, _) | CosineMethod::Padded(dft, _) => dft.scratch_len(),
        };
        2 * self.pitch() + of_dft
    }

    /// # Safety
    /// The input and the output are valid for their lengths, and equal or apart. The scratch is valid for `scratch_len`, and apart.
    pub unsafe fn run(&self, x: *mut T, y: *mut T, scratch: *mut T, threads: usize) {
        // SAFETY: the caller's promise. Every method reads all input before it writes any output.
        unsafe {
            let work = [0, 1, 2].map(|part| scratch.add(2 * part * self.pitch()));
            let complex_dft = |dft: &Engine<T>| dft.run(work.map(<*mut T>::cast), [unscaled(); 2], threads);
            match &self.method {
                CosineMethod::TwoOrThree(method) if self.wave.offsets[0] == 1 => {
                    self.type_two(method, [x, y], work, threads)
                }
                CosineMethod::TwoOrThree(method) => self.type_three(method, [x, y], work, threads),
                CosineMethod::Four(dft, steps) => self.type_four([x, y], work, steps, || complex_dft(dft)),
                CosineMethod::Padded(dft, [before, after]) => {
                    let [input, output, _] = work.map(<*mut T>::cast::<Complex<T>>);
                    before.iter().enumerate().for_each(|(j, weight)| input.add(j).write(weight * *x.add(j)));
                    input.add(before.len()).write_bytes(0, 2 * self.wave.period - before.len());
                    complex_dft(dft);
                    after.iter().enumerate().for_each(|(k, weight)| y.add(k).write((*output.add(k) * weight).re));
                }
            }
        }
    }

    /// # Safety
    /// As for `run`, here and in the other methods.
    #[inline]
    unsafe fn type_two(&self, method: &AroundRealDft<T>, [x, y]: [*mut T; 2], work: WorkArrays<T>, threads: usize) {
        let AroundRealDft { dft, steps, first_twiddle, factors } = method;
        let (n, [reals, bins, _], [origin, run]) = (self.wave.period, work, self.wave.coefficients(y));
        // SAFETY: the caller's promise.
        unsafe {
            if n % 2 == 1 {
                reals.add(n / 2).write(*x.add(n - 1));
            }
            steps[0].run(x, reals, [unscaled(), &self.signs[0]]);
            dft.run(Direction::Forward, work, factors, threads);
            origin.write(*bins * *first_twiddle);
            steps[1].run(bins.add(2), run, [unscaled(), &self.signs[1]]);
        }
    }

    #[inline]
    unsafe fn type_three(&self, method: &AroundRealDft<T>, [x, y]: [*mut T; 2], work: WorkArrays<T>, threads: usize) {
        let AroundRealDft { dft, steps, first_twiddle, factors } = method;
        let (n, [bins, reals, _], [origin, run]) = (self.wave.period, work, self.wave.coefficients(x));
        // SAFETY: the caller's promise.
        unsafe {
            bins.cast::<Complex<T>>().write(Complex::new(*origin * *first_twiddle, T::zero()));
            steps[0].run(run, bins.add(2), [&self.signs[1], unscaled()]);
            dft.run(Direction::Inverse, work, factors, threads);
            steps[1].run(reals, y, [&self.signs[0], unscaled()]);
            if n % 2 == 1 {
                y.add(n - 1).write(*reals.add(n / 2));
            }
        }
    }

    /// If a to d are the quarters of the samples, the MDCT is type IV of (−c reversed − d, a − b reversed).
    #[inline]
    unsafe fn type_four(&self, [x, y]: [*mut T; 2], work: WorkArrays<T>, steps: &[Step<T>; 2], dft: impl FnOnce()) {
        let (half, [first, second, _]) = (self.wave.period / 2, work);
        let [folds, unfolds] = self.wave.lens.map(|len| len > self.wave.period);
        // SAFETY: the caller's promise.
        unsafe {
            if folds {
                (0..half).for_each(|i| second.add(i).write(-*x.add(3 * half - 1 - i) - *x.add(3 * half + i)));
                (0..half).for_each(|i| second.add(half + i).write(*x.add(i) - *x.add(2 * half - 1 - i)));
            }
            steps[0].run(if folds { second } else { x }, first, [&self.signs[0], unscaled()]);
            dft();
            steps[1].run(second, if unfolds { first } else { y }, [unscaled(), &self.signs[1]]);
            if unfolds {
                (0..half).for_each(|i| y.add(i).write(*first.add(half + i)));
                (0..2 * half).for_each(|i| y.add(half + i).write(-*first.add(2 * half - 1 - i)));
                (0..half).for_each(|i| y.add(3 * half + i).write(-*first.add(i)));
            }
        }
    }
}
