//! Memory whose lack is an error, not an abort.

use super::codelets::Scalar;
use crate::scratch::{self, with_stack_scratch};
use crate::{Complex, Error};
use alloc::vec::Vec;
use triomphe::Arc;

/// As for a generated kernel with default options.
const STACK_BYTES: usize = 32_768;

pub fn reserve<E>(vector: &mut Vec<E>, more: usize) -> Result<(), Error> {
    vector.try_reserve_exact(more).map_err(|_| Error::OutOfMemory { bytes: more.saturating_mul(size_of::<E>()) })
}

pub fn with_room<E>(len: usize) -> Result<Vec<E>, Error> {
    let mut vector = Vec::new();
    reserve(&mut vector, len).map(|()| vector)
}

pub fn share<E>(value: E) -> Result<Arc<E>, Error> {
    Arc::try_new(value).map_err(|_| Error::OutOfMemory { bytes: size_of::<E>() })
}

/// Complex numbers from a cache line on, with a spare scalar after them that codelets may load.
pub struct Table<T> {
    scalars: Vec<T>,
    start: usize,
}

impl<T: Scalar> Table<T> {
    pub fn reserve(len: usize) -> Result<Self, Error> {
        let mut scalars: Vec<T> = with_room(2 * scratch::lent_len::<T>(2 * len + 1))?;
        let start = scratch::to_cache_line(scalars.as_ptr());
        scalars.resize(start + 1, T::default());
        Ok(Self { scalars, start })
    }

    /// Stays within what was reserved.
    pub fn extend(&mut self, values: impl Iterator<Item = Complex<f64>>) {
        self.scalars.pop();
        values.for_each(|value| self.scalars.extend_from_slice(&[T::nearest(value.re), T::nearest(value.im)]));
        self.scalars.push(T::default());
    }

    pub fn pointer(&self) -> *mut T {
        self.scalars[self.start..].as_ptr().cast_mut()
    }
}

/// Calls `run` with room for `len` complex numbers: in `lent`, on the stack, or on the heap.
#[inline]
pub fn with_scratch<T>(
    len: usize,
    lent: Option<&mut [Complex<T>]>,
    run: impl FnOnce(*mut Complex<T>),
) -> Result<(), Error> {
    const SMALL: usize = 2048;
    let bytes = len * size_of::<Complex<T>>();
    match lent {
        Some(lent) => run(scratch::borrow(lent, 2 * len)?.cast()),
        // A frame of less than a page needs no probing.
        None if bytes <= SMALL => with_stack_scratch::<u8, SMALL, _>(|scratch| run(scratch.cast())),
        None if bytes <= STACK_BYTES => with_stack_scratch::<u8, STACK_BYTES, _>(|scratch| run(scratch.cast())),
        None => scratch::with_heap_scratch(bytes, |scratch| run(scratch.cast()))?,
    }
    Ok(())
}
