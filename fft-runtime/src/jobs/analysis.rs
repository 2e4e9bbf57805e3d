//! Converts, windows and pads a frame, transforms it, and keeps what is wanted of its bins.

use super::on_widest;
use super::root::Root;
use crate::Complex;
use crate::compiled::{Compiled, Either, FORWARD};
use core::mem::MaybeUninit;
use core::slice::{from_raw_parts, from_raw_parts_mut};

/// An element of the input.
pub trait Sample<T>: Copy {
    /// `T` or `Complex<T>`.
    type Float: Copy + Default;

    /// Converts by value, and applies the window's weight.
    fn weighted(self, weight: T) -> Self::Float;
}

/// An element of the output.
pub trait Bin<T> {
    /// A real one is the power, or with `magnitude` its root.
    fn of(bin: Complex<T>, magnitude: bool) -> Self;
}

macro_rules! elements {
    ($float:ident: $($sample:ident)*) => {
        $(impl Sample<$float> for $sample {
            type Float = $float;

            #[inline(always)]
            fn weighted(self, weight: $float) -> $float {
                self as $float * weight
            }
        }

        impl Sample<$float> for Complex<$sample> {
            type Float = Complex<$float>;

            #[inline(always)]
            fn weighted(self, weight: $float) -> Complex<$float> {
                Complex::new(self.re.weighted(weight), self.im.weighted(weight))
            }
        })*

        impl Bin<$float> for $float {
            #[inline(always)]
            fn of(bin: Complex<$float>, magnitude: bool) -> Self {
                if magnitude { bin.norm_sqr().root() } else { bin.norm_sqr() }
            }
        }

        impl Bin<$float> for Complex<$float> {
            #[inline(always)]
            fn of(bin: Self, _: bool) -> Self {
                bin
            }
        }
    };
}

elements!(f32: i8 u8 i16 u16 i32 f32);
elements!(f64: i8 u8 i16 u16 i32 f32 f64);

/// What the options of an analysis say.
#[derive(Clone, Copy)]
pub struct Analysis<T: 'static> {
    /// The length of the transform.
    pub n: usize,
    /// Those of a frame.
    pub samples: usize,
    /// The first bin that is written, and how many are.
    pub bins: [usize; 2],
    /// The frames that follow each other, and those that are interleaved.
    pub batch: [usize; 2],
    /// One weight for each sample.
    pub window: Option<&'static [T]>,
    /// Whether a real output is the root of the power.
    pub magnitude: bool,
    /// Where in the scratch the spectrum lies, and the kernel's own scratch. The frame comes first.
    pub offsets: [usize; 2],
    /// That of the kernel's best back end.
    pub level: u8,
}

impl<T: Either + From<u8>> Analysis<T> {
    /// # Safety
    /// `K` is one transform of `n` of `I::Float`. The arrays and the scratch are valid as the fields describe.
    #[inline(always)]
    pub unsafe fn run<K: Compiled<T, Signature>, Signature, I: Sample<T>, O: Bin<T>, const IN_PLACE: bool>(
        self,
        input: *const I,
        output: *mut O,
        scratch: *mut T,
    ) {
        let Self { n, samples, bins: [first, count], batch: [rows, columns], window, magnitude, .. } = self;
        let is_packed = IN_PLACE && size_of::<I::Float>() == size_of::<T>();
        for (row, column) in (0..rows * columns).map(|frame| (frame / columns, frame % columns)) {
            // SAFETY: the caller's promise. The frame is written whole before the kernel reads it.
            unsafe {
                let [spectrum, rest] = self.offsets.map(|offset| scratch.add(offset));
                let input = from_raw_parts(input.add(row * samples + column), (samples - 1) * columns + 1);
                let frame = from_raw_parts_mut(scratch.cast(), n);
                on_widest(
                    self.level,
                    #[inline(always)]
                    || fill(frame, input, samples, columns, window),
                );
                K::run::<FORWARD, IN_PLACE>(scratch, spectrum, Some(rest));

                let output = from_raw_parts_mut(output.add(row * count + column), (count - 1) * columns + 1);
                let stored = if is_packed { count.min(n / 2 - first) } else { count };
                let nyquist = Complex::new(*spectrum.add(1), T::default());
                if is_packed {
                    spectrum.add(1).write(T::default());
                }
                let bins = from_raw_parts(spectrum.cast::<Complex<T>>().add(first), stored);
                on_widest(
                    self.level,
                    #[inline(always)]
                    || keep(output, bins, stored, columns, magnitude),
                );
                if stored < count {
                    output[stored * columns] = O::of(nyquist, magnitude);
                }
            }
        }
    }
}

#[inline(always)]
fn fill<T: Either + From<u8>, I: Sample<T>>(
    frame: &mut [MaybeUninit<I::Float>],
    input: &[I],
    samples: usize,
    step: usize,
    window: Option<&[T]>,
) {
    let (frame, padding) = frame.split_at_mut(samples);
    // Each arm is a loop that LLVM can vectorize, or else is rare.
    match (step, window) {
        (1, None) => frame.iter_mut().zip(input).for_each(|(slot, sample)| _ = slot.write(sample.weighted(T::from(1)))),
        (1, Some(window)) => frame
            .iter_mut()
            .zip(input)
            .zip(window)
            .for_each(|((slot, sample), &weight)| _ = slot.write(sample.weighted(weight))),
        _ => (0..samples).for_each(|at| {
            _ = frame[at].write(input[at * step].weighted(window.map_or(T::from(1), |window| window[at])))
        }),
    }
    padding.fill(MaybeUninit::new(I::Float::default()));
}

#[inline(always)]
fn keep<T: Copy, O: Bin<T>>(output: &mut [O], bins: &[Complex<T>], count: usize, step: usize, magnitude: bool) {
    if step == 1 {
        output.iter_mut().zip(bins).for_each(|(slot, &bin)| *slot = O::of(bin, magnitude));
    } else {
        (0..count).for_each(|at| output[at * step] = O::of(bins[at], magnitude));
    }
}
