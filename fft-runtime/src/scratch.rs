//! The three homes of a call's scratch: the stack, a buffer for each thread, or a slice that the caller lends.
//!
//! Kernels write scratch before they read it, so none of the three needs to be initialized or cleared.

use crate::{Complex, Error};
use core::mem::MaybeUninit;

pub(crate) const CACHE_LINE: usize = 64;

/// Starts its content on a cache line, so that no vector straddles two. Microcontrollers get a word's alignment.
#[derive(Clone, Copy)]
#[cfg_attr(not(all(small_stack, target_pointer_width = "32")), repr(C, align(64)))]
#[cfg_attr(all(small_stack, target_pointer_width = "32"), repr(C, align(8)))]
pub struct Aligned<T>(pub T);

/// Calls `run` with room for `SCALARS` values on the stack.
// Inlined into a `match` over sizes, the largest buffer would be reserved for every arm.
#[inline(never)]
pub fn with_stack_scratch<T, const SCALARS: usize, R>(run: impl FnOnce(*mut T) -> R) -> R {
    let mut scratch = MaybeUninit::<Aligned<[T; SCALARS]>>::uninit();
    run(scratch.as_mut_ptr().cast())
}

/// Calls `run` with room for `scalars` values in this thread's buffer, which grows on first use.
#[cfg(feature = "std")]
#[inline]
pub fn with_thread_scratch<T, R>(scalars: usize, run: impl FnOnce(*mut T) -> R) -> R {
    let layout = core::alloc::Layout::array::<T>(scalars).expect("a kernel's scratch fits the address space");
    with_heap_scratch(layout.size(), |scratch| run(scratch.cast()))
        .unwrap_or_else(|_| alloc::alloc::handle_alloc_error(layout))
}

#[cfg(any(feature = "std", feature = "dynamic"))]
type Buffer = alloc::vec::Vec<Aligned<[u8; CACHE_LINE]>>;

#[cfg(feature = "std")]
std::thread_local! {
    /// The buffers that no call is using. There are two, because a call that waits for its threads may be interrupted by
    /// one more.
    static SPARE: core::cell::Cell<[Buffer; 2]> = const { core::cell::Cell::new([Buffer::new(), Buffer::new()]) };
}

/// Calls `run` with room for `bytes` in this thread's buffer, or without `std` in a new one.
#[cfg(any(feature = "std", feature = "dynamic"))]
#[inline(never)]
pub fn with_heap_scratch<R>(bytes: usize, run: impl FnOnce(*mut u8) -> R) -> Result<R, Error> {
    #[cfg(feature = "std")]
    let pop = |spare: &core::cell::Cell<[Buffer; 2]>| {
        let [top, next] = spare.take();
        spare.set([next, Buffer::new()]);
        top
    };
    #[cfg(feature = "std")]
    let mut buffer = SPARE.try_with(pop).unwrap_or_default();
    #[cfg(not(feature = "std"))]
    let mut buffer = Buffer::new();
    let reserved = buffer.try_reserve_exact(bytes.div_ceil(CACHE_LINE)).map_err(|_| Error::OutOfMemory { bytes });
    let result = reserved.map(|()| run(buffer.as_mut_ptr().cast()));
    // A thread that is exiting keeps nothing any more, and the buffer is freed instead.
    #[cfg(feature = "std")]
    let _ = SPARE.try_with(|spare| {
        let [next, _] = spare.take();
        spare.set([buffer, next]);
    });
    result
}

/// Frees the scratch that long transforms have left on this thread. The next one allocates it again.
///
/// ```
/// use kronfft::prelude::*;
///
/// fft!(n = 8192).try_forward(&mut vec![Complex::default(); 8192])?;
/// kronfft::free_scratch();
/// # Ok::<(), kronfft::Error>(())
/// ```
#[cfg(feature = "std")]
pub fn free_scratch() {
    let _ = SPARE.try_with(core::cell::Cell::take);
}

/// Casts the pointer to lent scratch, once a generic kernel has found out which scalar it is called with.
#[inline(always)]
#[allow(clippy::manual_map)] // A debug build would compile and call `map` and its closure.
pub fn cast_lent<T, U>(lent: Option<*mut T>) -> Option<*mut U> {
    match lent {
        Some(scratch) => Some(scratch as *mut U),
        None => None,
    }
}

/// The spare bytes that `staggered` needs.
pub const STAGGER_BYTES: usize = 1024;

/// Moves `scratch` on by `STAGGER_BYTES` if it would collide with `data`.
///
/// A CPU tells a load from an earlier store, and finds a line in its first cache, by the low 12 bits of the address. A pass
/// between two arrays that agree in those takes up to 1.4 times as long, and its strides make half that period nearly as bad.
#[inline]
pub fn staggered<T>(scratch: *mut T, data: *const T) -> *mut T {
    let distance = scratch.addr().wrapping_sub(data.addr()) % (2 * STAGGER_BYTES);
    let collides = !(STAGGER_BYTES / 2..3 * STAGGER_BYTES / 2).contains(&distance);
    scratch.wrapping_byte_add(if collides { STAGGER_BYTES } else { 0 })
}

/// The scalars from `start` to the next cache line.
pub fn to_cache_line<T>(start: *const T) -> usize {
    start.addr().wrapping_neg() % CACHE_LINE / size_of::<T>()
}

/// The length of a slice that holds `scalars` values from a cache line on, wherever it starts.
pub const fn lent_len<T>(scalars: usize) -> usize {
    if scalars == 0 { 0 } else { scalars.div_ceil(2) + CACHE_LINE / size_of::<Complex<T>>() }
}

/// Room for `scalars` values in `scratch`: from its first cache line on if they fit there, and else from its start.
#[inline]
pub fn borrow<T>(scratch: &mut [Complex<T>], scalars: usize) -> Result<*mut T, Error> {
    let (needed, actual, start) = (scalars.div_ceil(2), scratch.len(), scratch.as_mut_ptr().cast::<T>());
    let spare = actual.checked_sub(needed).ok_or(Error::ScratchTooShort { needed, actual })?;
    let skipped = to_cache_line(start);
    Ok(if skipped <= 2 * spare { start.wrapping_add(skipped) } else { start })
}
