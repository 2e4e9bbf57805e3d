//! An analysis or a convolution, written by hand around any library's transforms.

use crate::problem::{Buffer, HELD_TO_AVX2, Job, Kind, Problem, Real, Shape};
use num_complex::Complex;
use std::f64::consts::TAU;
use std::slice::{from_raw_parts, from_raw_parts_mut};

/// What the loops around the transforms are compiled for.
#[derive(Clone, Copy)]
pub enum Loops {
    /// The target's baseline, as in a program that does nothing about it.
    Plain,
    /// The widest vectors that the race allows.
    Widest,
}

impl Loops {
    #[inline(always)]
    fn run(self, work: impl FnOnce()) {
        #[cfg(target_arch = "x86_64")]
        if let Self::Widest = self {
            #[target_feature(enable = "avx512f,avx512dq,avx512vl,avx512bw,fma")]
            fn avx512(work: impl FnOnce()) {
                work()
            }
            #[target_feature(enable = "avx2,fma")]
            fn avx2(work: impl FnOnce()) {
                work()
            }
            // SAFETY: each runs only where its instructions were found.
            unsafe {
                if !HELD_TO_AVX2 && is_x86_feature_detected!("avx512bw") {
                    return avx512(work);
                } else if is_x86_feature_detected!("fma") && is_x86_feature_detected!("avx2") {
                    return avx2(work);
                }
            }
        }
        work()
    }
}

fn float<T: Real>(value: f64) -> T {
    T::from_f64(value).expect("a float")
}

/// A delay by one sample, times `scale`. It keeps the data's size, however often it is applied.
pub fn response<T: Real>(shape: &Shape, scale: f64) -> Buffer {
    let (buffer, n) = (Buffer::new(2 * shape.bins() * size_of::<T>(), 1, 1024), shape.n());
    for bin in 0..shape.bins() {
        let (sin, cos) = if 2 * bin == n { (0.0, -1.0) } else { (-TAU * bin as f64 / n as f64).sin_cos() };
        // SAFETY: the buffer has room for each bin.
        unsafe { buffer.at::<Complex<T>>().add(bin).write(Complex::new(float(scale * cos), float(scale * sin))) };
    }
    buffer
}

/// `transform` gives a library's unscaled call for one `Kind::Step`.
pub fn by_hand<T: Real>(
    &Problem { ref shape, input, output }: &Problem<T>,
    loops: Loops,
    transform: impl Fn(&Problem<T>) -> Option<Job>,
) -> Option<Job> {
    let (n, bins, real) = (shape.n(), shape.bins(), shape.is_real());
    let step = |inverse, input, output| {
        transform(&Problem { shape: Shape { kind: Kind::Step { real, inverse }, ..shape.clone() }, input, output })
    };
    let spectrum = Buffer::new(2 * bins * size_of::<T>(), 2, 512);
    if shape.kind == Kind::Power {
        let frame = Buffer::new(n * size_of::<T>(), 0, 512);
        let window: Vec<T> = (0..n).map(|at| float(0.5 - 0.5 * (TAU * at as f64 / n as f64).cos())).collect();
        let mut forward = step(false, frame.at(), spectrum.at())?;
        // SAFETY: the buffers are the problem's or the closure's, and none is borrowed while the transform runs.
        return Some(Job::new(forward.name, move || unsafe {
            let (pcm, frame) = (from_raw_parts(input.cast(), n), from_raw_parts_mut(frame.at(), n));
            loops.run(
                #[inline(always)]
                || apply_window(pcm, &window, frame),
            );
            (forward.run)();
            let (bins, power) = (from_raw_parts(spectrum.at(), bins), from_raw_parts_mut(output, bins));
            loops.run(
                #[inline(always)]
                || powers(bins, power),
            );
        }));
    }
    let (mut forward, mut inverse) = (step(false, output, spectrum.at())?, step(true, spectrum.at(), output)?);
    let gains = response::<T>(shape, 1.0 / n as f64);
    // SAFETY: as above.
    let job = Job::new(forward.name, move || unsafe {
        (forward.run)();
        let (spectrum, gains) = (from_raw_parts_mut(spectrum.at(), bins), from_raw_parts(gains.at(), bins));
        loops.run(
            #[inline(always)]
            || multiply::<T>(spectrum, gains),
        );
        (inverse.run)();
    });
    Some(job.in_place())
}

#[inline(always)]
fn apply_window<T: Real>(pcm: &[i16], window: &[T], frame: &mut [T]) {
    for ((slot, &sample), &weight) in frame.iter_mut().zip(pcm).zip(window) {
        *slot = T::from(sample) * weight;
    }
}

#[inline(always)]
fn powers<T: Real>(bins: &[Complex<T>], power: &mut [T]) {
    for (slot, bin) in power.iter_mut().zip(bins) {
        *slot = bin.norm_sqr();
    }
}

#[inline(always)]
fn multiply<T: Real>(bins: &mut [Complex<T>], gains: &[Complex<T>]) {
    for (bin, gain) in bins.iter_mut().zip(gains) {
        *bin = *bin * gain;
    }
}
