//! Generated kernels as a planner holds them.

use super::codelets::Scalar;
use crate::compiled::{APART, BACKWARD, Compiled, Cosine, FORWARD, Interleaved, Lapped, OVERWRITING, Real};

/// A generated kernel that a planner can stand in for.
///
/// # Safety
/// Only generated code implements this.
#[diagnostic::on_unimplemented(
    message = "a planner cannot use `{Self}`",
    note = "a plan is one f32 or f64 transform in natural order; remove `shape`, `batch`, `layout` and `order`"
)]
pub unsafe trait Bakeable<T> {
    /// Calls `register` for each length.
    fn register(register: &mut dyn FnMut(Baked<T>));
}

/// As an index, the position in a pair such as the scales of a norm.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Direction {
    Forward,
    Inverse,
}

/// What a kernel computes.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Complex,
    Real,
    /// The type's position in `DctKind`, and whether its edges are those of `Norm::Ortho`.
    Cosine(usize, bool),
    Lapped,
}

type Run<T> = unsafe fn(*mut T, *mut T, Option<*mut T>);

/// One generated transform, with its type erased.
#[derive(Clone, Copy)]
pub struct Baked<T> {
    pub(super) n: usize,
    pub(super) kind: Kind,
    /// In complex numbers.
    pub(super) scratch_len: usize,
    /// By whether it is the inverse, and then by whether it is in place.
    runs: [[Run<T>; 2]; 2],
    pub(super) scales: [f64; 2],
}

impl<T> Baked<T> {
    /// `scales` are those of the kernel's `norm`.
    ///
    /// # Safety
    /// `K` is one transform of length `N`, in natural order.
    pub unsafe fn complex<K: Compiled<T, Interleaved<N>>, const N: usize>(scales: [f64; 2]) -> Self {
        Self::new::<K, _, OVERWRITING>(N, Kind::Complex, scales)
    }

    /// `scales` are those of the kernel's `norm`.
    ///
    /// # Safety
    /// `K` is one transform of length `N`, so that `BINS` is `N / 2 + 1`. It `PACKS` if `N` is even.
    pub unsafe fn real<K: Compiled<T, Real<N, BINS>>, const N: usize, const BINS: usize, const PACKS: bool>(
        scales: [f64; 2],
    ) -> Self {
        Self::new::<K, _, PACKS>(N, Kind::Real, scales)
    }

    /// `scales` are those of the kernel's `norm`.
    ///
    /// # Safety
    /// `K` is one transform of length `N`.
    pub unsafe fn cosine<K: Compiled<T, Cosine<N>>, const N: usize, const INDEX: usize, const ORTHO: bool>(
        scales: [f64; 2],
    ) -> Self {
        Self::new::<K, _, OVERWRITING>(N, Kind::Cosine(INDEX, ORTHO), scales)
    }

    /// `scales` are those of the kernel's `norm`.
    ///
    /// # Safety
    /// `K` is one transform of `N` coefficients.
    pub unsafe fn lapped<K: Compiled<T, Lapped<SAMPLES, N>>, const SAMPLES: usize, const N: usize>(
        scales: [f64; 2],
    ) -> Self {
        Self::new::<K, _, APART>(N, Kind::Lapped, scales)
    }

    fn new<K: Compiled<T, Signature>, Signature, const IN_PLACE: bool>(n: usize, kind: Kind, scales: [f64; 2]) -> Self {
        let runs = [
            [K::run::<FORWARD, APART>, K::run::<FORWARD, IN_PLACE>],
            [K::run::<BACKWARD, APART>, K::run::<BACKWARD, IN_PLACE>],
        ];
        Self { n, kind, scratch_len: K::SCRATCH.div_ceil(2), runs, scales }
    }
}

impl<T: Scalar> Baked<T> {
    /// Transforms to `len` scalars of output, which are adapted if the kernel's own scale is not `scale`.
    ///
    /// # Safety
    /// As for `Compiled::run`. A real transform in place has an even length.
    pub(super) unsafe fn run(
        &self,
        direction: Direction,
        scale: f64,
        [input, output, scratch]: [*mut T; 3],
        len: usize,
    ) {
        // SAFETY: the caller's promise.
        unsafe { self.runs[direction as usize][usize::from(input == output)](input, output, Some(scratch)) };
        let adaptation = scale / self.scales[direction as usize];
        if (adaptation - 1.0).abs() > 2.0 * f64::EPSILON {
            // SAFETY: the kernel has just written these.
            unsafe { core::slice::from_raw_parts_mut(output, len) }
                .iter_mut()
                .for_each(|part| *part = *part * T::nearest(adaptation));
        }
    }
}
