//! The safe interface of kernels. Each trait is implemented once, for every kernel with its signature.

mod analysis;
mod block;
mod complex;
mod convolution;
mod cosine;
mod dynamic;
mod dynamic_real;
mod lapped;
mod length;
mod real;
pub(crate) mod sealed;
mod split;

pub use analysis::{Analyze, DynAnalyze};
pub use block::{BlockFft, RealBlockFft};
pub use complex::Fft;
pub use convolution::{Convolve, DynConvolve};
pub use cosine::{Dct, DynDct};
pub use dynamic::DynFft;
pub use dynamic_real::DynRealFft;
pub use lapped::{DynMdct, Mdct};
pub use length::FixedLength;
pub use real::RealFft;
pub use split::SplitFft;

/// Implements a method and its twin that is lent scratch, on arrays whose types are those of the kernel's signature.
macro_rules! methods {
    ($plain:ident, $lent:ident, $inverse:ident, in_place $data:ty) => {
        methods!(@both $plain, $lent, $inverse, OVERWRITING, (data: $data), {
            let data = data.as_mut_ptr().cast();
            (data, data)
        });
    };
    ($plain:ident, $lent:ident, $inverse:ident, split $part:ty) => {
        methods!(@both $plain, $lent, $inverse, OVERWRITING, (re: $part, im: $part), (re.as_mut_ptr(), im.as_mut_ptr()));
    };
    ($plain:ident, $lent:ident, $inverse:ident, $input:ty => $output:ty) => {
        methods!(@both $plain, $lent, $inverse, APART, (input: $input, output: $output), {
            (input.as_ptr().cast_mut().cast(), output.as_mut_ptr().cast())
        });
    };
    (@both $plain:ident, $lent:ident, $inverse:ident, $in_place:ident, ($($arrays:tt)*), $pointers:expr) => {
        #[inline]
        fn $plain(&self, $($arrays)*) {
            let (input, output) = $pointers;
            // SAFETY: the arrays have the signature's types, and the borrows keep distinct arrays disjoint.
            unsafe { K::run::<$inverse, { crate::compiled::$in_place }>(input, output, None) }
        }

        #[inline]
        fn $lent(&self, $($arrays)*, scratch: &mut [Complex<T>]) -> Result<(), Error> {
            let scratch = crate::scratch::borrow(scratch, K::scratch_here())?;
            let (input, output) = $pointers;
            // SAFETY: as above; the scratch is borrowed exclusively, and its length was checked.
            unsafe { K::run::<$inverse, { crate::compiled::$in_place }>(input, output, Some(scratch)) };
            Ok(())
        }
    };
}
use methods;

/// Implements a method on slices, and its twin that is lent scratch, through `$run`.
macro_rules! slice_methods {
    ($plain:ident, $lent:ident, (&$this:ident, $($slice:ident: $type:ty),*), |$scratch:ident| $run:expr) => {
        #[inline]
        fn $plain(&$this, $($slice: $type),*) -> Result<(), Error> {
            let $scratch = None;
            $run
        }

        #[inline]
        fn $lent(&$this, $($slice: $type,)* $scratch: &mut [Complex<T>]) -> Result<(), Error> {
            let $scratch = Some($scratch);
            $run
        }
    };
}
pub(crate) use slice_methods;
