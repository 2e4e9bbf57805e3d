//! Products of spectra.

use crate::compiled::Either;
use crate::error::check_len;
use crate::{Complex, Error};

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
        #[inline(always)]
        || {
            for ((sum, &a), &b) in sum.iter_mut().zip(a).zip(b) {
                *sum = Complex::new(sum.re + (a.re * b.re - a.im * b.im), sum.im + (a.im * b.re + a.re * b.im));
            }
        },
    );
    Ok(())
}

/// Runs `work` with the instructions of this CPU. For that to matter, `work` must be inlined.
#[inline(always)]
fn on_widest(work: impl FnOnce()) {
    #[cfg(all(any(target_arch = "x86", target_arch = "x86_64"), target_feature = "sse2"))]
    {
        #[target_feature(enable = "avx512f,avx512dq,avx512vl,fma")]
        fn avx512(work: impl FnOnce()) {
            work()
        }
        #[target_feature(enable = "avx2,fma")]
        fn avx2(work: impl FnOnce()) {
            work()
        }
        match crate::simd::x86::level() {
            // SAFETY: the level says that the CPU has these.
            4.. => return unsafe { avx512(work) },
            // SAFETY: as above.
            3 => return unsafe { avx2(work) },
            _ => {}
        }
    }
    work()
}
