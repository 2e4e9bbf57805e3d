//! Computes cosine and sine transforms of any length, as one step before a planned DFT and one after it. The methods are the
//! same as those of the compiler. Their tables include the scale.

use super::Float;
use super::engine::{Arrays, Engine, Method};
use super::memory::{to_cache_lines, with_room};
use super::roots::Roots;
use super::routines::{Arguments, Menu, Routine, Routines};
use super::scalar::{Lists, PartScales, narrow, unscaled};
use super::step::{Factors, Step};
use super::transform::Transform;
use super::wave::CosineSum;
use crate::{Complex, Error};
use alloc::vec::Vec;

/// One direction of a transform.
pub struct AroundDft<T> {
    wave: CosineSum,
    /// The unscaled DFT inside. Its input and its output are two work arrays, which lie `pitch` numbers apart at the start of
    /// the scratch.
    dft: Transform<T>,
    pitch: usize,
    ends: Ends<T>,
    /// A sine transform differs from a cosine transform in the sign of every second real. These are those signs, as the scale
    /// factors of the step before the DFT and of the step after it.
    signs: [PartScales<T>; 2],
}

/// What a method applies before and after its DFT.
enum Ends<T> {
    /// Type II is a real DFT of the even samples, followed by the odd ones in reverse. The twiddle of bin 0 is real, and is
    /// kept beside the steps.
    Two([Step<T>; 2], T),
    /// Type III is the transpose of type II: the same steps in the opposite order.
    Three([Step<T>; 2], T),
    /// Type IV of an even length runs a complex DFT of half that length. It also serves the MDCT.
    Four([Step<T>; 2]),
    /// Any type at any length is a complex DFT of 2N points, on the weighted input padded with zeros.
    Padded([Vec<Complex<T>>; 2]),
}

/// A step over `pairs` of elements, one going up from the first and one going down from the `last`.
fn from_both_ends<T: Float>(list: &[Routine<T>], pairs: usize, last: usize, menu: Menu) -> Step<T> {
    Step::new(menu.widest(list, pairs), Arguments { last: last as isize, ..Arguments::row(pairs) })
}

fn table<T: Float>(len: usize, entry: impl Fn(usize) -> Complex<f64>) -> Result<Vec<Complex<T>>, Error> {
    let mut table = with_room(len)?;
    table.extend((0..len).map(|at| narrow::<T>(entry(at))));
    Ok(table)
}

impl<T: Float> AroundDft<T> {
    /// `dfts` are the two directions of the DFT that `CosineSum::dft_len` asks for.
    pub fn transform(wave: CosineSum, scale: f64, menu: Menu, dfts: &[Transform<T>; 2]) -> Result<Transform<T>, Error> {
        let (CosineSum { period: n, offsets: [a, b], lens, edges, .. }, gain) = (wave, wave.gain * scale);
        let (roots, half, sign) = (Roots::new(8 * n), n / 2, if wave.sine { -1.0 } else { 1.0 });
        // The coefficients of a sine transform are those of a cosine transform in reverse order. Reversing them exchanges the
        // real and the imaginary part of each number in a step, which a factor of i in the twiddles makes up for.
        let turn = if wave.sine { Complex::<f64>::I } else { Complex::ONE };
        let samples = |list| from_both_ends(list, half, n - 1, menu);
        let coefficients = |list| from_both_ends(list, half, n.saturating_sub(2), menu).with_room_for_weights(1);
        let cross = |list| from_both_ends(list, half.div_ceil(2), half - 1, menu).with_room_for_weights(2);
        let mirrored = |point: usize, k: usize| if point == 0 { k } else { half - 1 - k };
        let ends = match wave.dft_len() {
            None if a == 1 => {
                let twiddle = |_, k: usize| roots.get(2 * k + 2) * gain * turn;
                let after = coefficients(Lists::<T>::TWIDDLE_AND_UNZIP)?.with_weights(twiddle);
                Ends::Two([samples(Lists::<T>::UNZIP), after], T::nearest(gain * edges[1]))
            }
            None => {
                let twiddle = |_, k: usize| (roots.get(2 * k + 2) * turn).conj() * gain / 2.0;
                let before = coefficients(Lists::<T>::ZIP_AND_TWIDDLE)?.with_weights(twiddle);
                Ends::Three([before, samples(Lists::<T>::ZIP)], T::nearest(gain * edges[0]))
            }
            Some(len) if len < n => {
                let (before, after) = (cross(Lists::<T>::CROSS_AND_TWIDDLE)?, cross(Lists::<T>::TWIDDLE_AND_CROSS)?);
                let before = before.with_weights(|point, k| roots.get(4 * mirrored(point, k) + 1) * gain * turn);
                Ends::Four([before, after.with_weights(|point, k| roots.get(4 * mirrored(point, k)))])
            }
            Some(_) => Ends::Padded([
                table(lens[0], |j| roots.get(2 * j * b) * wave.weight(0, j))?,
                table(lens[1], |k| roots.get(a * (2 * k + b)) * turn * gain * wave.weight(1, k))?,
            ]),
        };
        let (dft, signs) = match ends {
            Ends::Three(..) => (dfts[1].clone(), [-sign, sign].map(PartScales::scaling)),
            Ends::Four(_) => (dfts[0].clone(), [sign, -sign].map(|sign| PartScales::new(1.0, sign))),
            _ => (dfts[0].clone(), [sign, -sign].map(PartScales::scaling)),
        };
        let pitch = to_cache_lines(wave.dft_len().unwrap_or(half + 1));
        Ok(Transform::new(Engine::new(Self { wave, dft, pitch, ends, signs })?, lens))
    }
}

impl<T: Float> Method<T> for AroundDft<T> {
    fn scratch_len(&self) -> usize {
        2 * self.pitch + self.dft.scratch_len
    }

    fn runs_kernel(&self) -> bool {
        self.dft.engine.runs_kernel()
    }

    unsafe fn run(&self, [input, output, scratch]: Arrays<T>, _: Factors<T>, threads: usize) {
        let (n, half, x, y) = (self.wave.period, self.wave.period / 2, input.cast::<T>(), output.cast::<T>());
        let (signs_before, signs_after) = ([&self.signs[0], unscaled()], [unscaled(), &self.signs[1]]);
        // SAFETY: the caller's promise. Every method reads all input before it writes any output.
        unsafe {
            let work = [0, 1, 2].map(|part| scratch.add(part * self.pitch));
            let (first, second, dft) = (work[0].cast::<T>(), work[1].cast::<T>(), || self.dft.run(work, threads));
            match &self.ends {
                Ends::Two([before, after], first_twiddle) => {
                    let [origin, others] = self.wave.coefficients(y);
                    if n % 2 == 1 {
                        first.add(half).write(*x.add(n - 1));
                    }
                    before.run(x, first, [unscaled(), &self.signs[0]]);
                    dft();
                    origin.write(*second * *first_twiddle);
                    after.run(second.add(2), others, signs_after);
                }
                Ends::Three([before, after], first_twiddle) => {
                    let [origin, others] = self.wave.coefficients(x);
                    work[0].write(Complex::new(*origin * *first_twiddle, T::zero()));
                    before.run(others, first.add(2), signs_before);
                    dft();
                    after.run(second, y, [&self.signs[1], unscaled()]);
                    if n % 2 == 1 {
                        y.add(n - 1).write(*second.add(half));
                    }
                }
                Ends::Four([before, after]) => {
                    let [folds, unfolds] = self.wave.lens.map(|len| len > n);
                    before.run(if folds { fold(x, second, half) } else { x }, first, signs_before);
                    dft();
                    after.run(second, if unfolds { first } else { y }, signs_after);
                    if unfolds {
                        unfold(first, y, half);
                    }
                }
                Ends::Padded([before, after]) => {
                    before.iter().enumerate().for_each(|(j, weight)| work[0].add(j).write(weight * *x.add(j)));
                    work[0].add(before.len()).write_bytes(0, 2 * n - before.len());
                    dft();
                    after.iter().enumerate().for_each(|(k, weight)| y.add(k).write((*work[1].add(k) * weight).re));
                }
            }
        }
    }
}

/// If a to d are the quarters of the samples `x`, the MDCT is type IV of (−c reversed − d, a − b reversed). This writes that to
/// `y`, and returns `y`.
///
/// # Safety
/// `x` is valid for four quarters and `y` for two, and they are disjoint.
unsafe fn fold<T: Float>(x: *mut T, y: *mut T, quarter: usize) -> *mut T {
    // SAFETY: the caller's promise.
    unsafe {
        (0..quarter).for_each(|i| y.add(i).write(-*x.add(3 * quarter - 1 - i) - *x.add(3 * quarter + i)));
        (0..quarter).for_each(|i| y.add(quarter + i).write(*x.add(i) - *x.add(2 * quarter - 1 - i)));
    }
    y
}

/// Applies the transpose of `fold`.
///
/// # Safety
/// `x` is valid for two quarters and `y` for four, and they are disjoint.
unsafe fn unfold<T: Float>(x: *mut T, y: *mut T, quarter: usize) {
    // SAFETY: the caller's promise.
    unsafe {
        (0..quarter).for_each(|i| y.add(i).write(*x.add(quarter + i)));
        (0..2 * quarter).for_each(|i| y.add(quarter + i).write(-*x.add(2 * quarter - 1 - i)));
        (0..quarter).for_each(|i| y.add(3 * quarter + i).write(-*x.add(i)));
    }
}
