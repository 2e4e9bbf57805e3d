//! Shares the work of a plan among threads. Without the feature `parallel`, the caller does all of it.

use core::ops::Range;

/// A thread gets at least this many scalars to transform, because waking it takes about as long as transforming those.
const LEAST_SHARE: usize = 1 << 17;

/// The most threads that a planner may be given, as for the option `threads`.
pub const MOST_THREADS: usize = 256;

/// How many of the `allowed` threads are worth using on this many `scalars`.
#[inline]
pub fn useful_threads(allowed: usize, scalars: usize) -> usize {
    if cfg!(feature = "parallel") { allowed.min(scalars / LEAST_SHARE).max(1) } else { 1 }
}

/// Runs `work`, which may call `share` with this many `threads`.
///
/// # Safety
/// It must be safe to run `work` on another thread while this one waits.
#[inline(always)]
pub unsafe fn with_threads<Work: Fn()>(threads: usize, work: Work) {
    if cfg!(feature = "parallel") && threads > 1 {
        // SAFETY: the caller's promise. `in_pool` returns only after the call, so `work` is alive during it.
        #[cfg(feature = "parallel")]
        return unsafe { crate::threads::in_pool([(&raw const work).cast_mut()], |[work]| (*work)()) };
    }
    work()
}

/// Calls `work(thread, share)` for each of at most `threads` equal shares of `0..count`, and waits for them all.
///
/// # Safety
/// No call of `work` may write an element that another reads or writes.
pub unsafe fn share<Work: Fn(usize, Range<usize>)>(threads: usize, count: usize, work: Work) {
    if cfg!(feature = "parallel") && threads.min(count) > 1 {
        // SAFETY: the caller's promise. `share` returns only after all calls, so `work` is alive during them.
        #[cfg(feature = "parallel")]
        return unsafe {
            let work = [(&raw const work).cast_mut()];
            crate::threads::share(threads.min(count), count, work, |[work], thread, share| (*work)(thread, share))
        };
    }
    work(0, 0..count)
}
