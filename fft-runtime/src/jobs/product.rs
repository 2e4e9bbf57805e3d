//! Products of spectra, and of samples with a window.

use super::on_widest;
use crate::compiled::{APART, BACKWARD, Compiled, Either, FORWARD};
use crate::error::check_len;
use crate::{Complex, Error};
use core::slice::from_raw_parts_mut;

#[inline(always)]
fn times<T: Either, const CONJUGATE: bool>(a: Complex<T>, b: Complex<T>) -> Complex<T> {
    if CONJUGATE {
        Complex::new(a.re * b.re + a.im * b.im, a.im * b.re - a.re * b.im)
    } else {
        Complex::new(a.re * b.re - a.im * b.im, a.im * b.re + a.re * b.im)
    }
}

/// Adds `a[k]·b[k]` to each `sum[k]`, on the CPU's widest vectors. This is the inner loop of a partitioned convolution.
///
/// ```
/// use kronfft::Complex;
///
/// let mut sum = [Complex::new(1.0, 0.0)];
/// kronfft::multiply_add(&mut sum, &[Complex::new(0.0, 2.0)], &[Complex::new(3.0, 1.0)])?;
/// assert_eq!(sum, [Complex::new(-1.0, 6.0)]);
/// # Ok::<(), kronfft::Error>(())
/// ```
///
/// # Errors
/// If the lengths differ.
pub fn multiply_add<T: Either>(sum: &mut [Complex<T>], a: &[Complex<T>], b: &[Complex<T>]) -> Result<(), Error> {
    check_len(sum.len(), a.len())?;
    check_len(sum.len(), b.len())?;
    on_widest(
        u8::MAX,
        #[inline(always)]
        || {
            for ((sum, &a), &b) in sum.iter_mut().zip(a).zip(b) {
                let product = times::<T, false>(a, b);
                *sum = Complex::new(sum.re + product.re, sum.im + product.im);
            }
        },
    );
    Ok(())
}

/// Multiplies the spectrum of each transform of a batch by `response`. `batch` is its rows and its columns.
///
/// # Safety
/// The pointers are valid for `K`, and `spectrum` for the response of each transform. It is `data` if `IN_PLACE`.
#[inline(always)]
pub unsafe fn convolve<K: Compiled<T, Signature>, Signature, T: Either, const IN_PLACE: bool, const CONJUGATE: bool>(
    [data, spectrum, scratch]: [*mut T; 3],
    response: &[Complex<T>],
    [rows, columns]: [usize; 2],
    level: u8,
) {
    // SAFETY: the caller's promise.
    unsafe {
        K::run::<FORWARD, IN_PLACE>(data, spectrum, Some(scratch));
        let bins = from_raw_parts_mut(spectrum.cast::<Complex<T>>(), rows * response.len() * columns);
        on_widest(
            level,
            #[inline(always)]
            || {
                if columns == 1 {
                    for row in bins.chunks_exact_mut(response.len()) {
                        row.iter_mut().zip(response).for_each(|(bin, &gain)| *bin = times::<T, CONJUGATE>(*bin, gain));
                    }
                } else {
                    for (same, &gain) in bins.chunks_exact_mut(columns).zip(response) {
                        same.iter_mut().for_each(|bin| *bin = times::<T, CONJUGATE>(*bin, gain));
                    }
                }
            },
        );
        K::run::<BACKWARD, IN_PLACE>(spectrum, data, Some(scratch));
    }
}

/// An MDCT with a `window` on its samples. The scratch starts with room for those, up to `offset`.
///
/// # Safety
/// The pointers are valid for `K`, whose `batch` is these rows and columns.
#[inline(always)]
pub unsafe fn windowed<K: Compiled<T, Signature>, Signature, T: Either, const INVERSE: bool>(
    [input, output, scratch]: [*mut T; 3],
    offset: usize,
    window: &[T],
    [rows, columns]: [usize; 2],
    level: u8,
) {
    // SAFETY: the caller's promise. Each sample is read before its place is written.
    unsafe {
        let apply = |from: *mut T, to: *mut T| {
            on_widest(
                level,
                #[inline(always)]
                || {
                    for start in (0..rows).map(|row| row * window.len() * columns) {
                        let (from, to) = (from.add(start), to.add(start));
                        for (at, &weight) in window.iter().enumerate() {
                            (at * columns..(at + 1) * columns).for_each(|at| to.add(at).write(*from.add(at) * weight));
                        }
                    }
                },
            )
        };
        if INVERSE {
            K::run::<BACKWARD, APART>(input, output, Some(scratch));
            apply(output, output);
        } else {
            apply(input, scratch);
            K::run::<FORWARD, APART>(scratch, output, Some(scratch.add(offset)));
        }
    }
}
