//! Shares the iterations of a generated loop among rayon's threads.

use core::ops::Range;

struct Pointers<T>([*mut T; 3]);

// SAFETY: the pointers are only handed back to generated code, whose threads write disjoint elements.
unsafe impl<T> Sync for Pointers<T> {}

/// Runs a whole transform on one of rayon's threads, so that they do not go to sleep between its passes.
///
/// # Safety
/// The call of `program` must be safe.
pub unsafe fn in_pool<T>(arrays: [*mut T; 3], program: unsafe fn(*mut T, *mut T, *mut T)) {
    let arrays = &Pointers(arrays);
    // SAFETY: the caller's promise; it waits until the call has returned.
    rayon_core::join(move || unsafe { program(arrays.0[0], arrays.0[1], arrays.0[2]) }, || ());
}

/// Calls `body(arrays, thread, iterations)` for each of `threads` equal shares of `0..count`, and waits for them all.
///
/// # Safety
/// Each call of `body` must be safe, and none may write an element that another reads or writes.
pub unsafe fn share<T>(
    threads: usize,
    count: usize,
    arrays: [*mut T; 3],
    body: unsafe fn([*mut T; 3], usize, Range<usize>),
) {
    let arrays = &Pointers(arrays);
    let start = |thread: usize| thread * (count / threads) + thread.min(count % threads);
    // SAFETY: the caller's promise; the shares do not overlap.
    fork(0..threads, &move |thread| unsafe { body(arrays.0, thread, start(thread)..start(thread + 1)) });
}

fn fork(threads: Range<usize>, work: &(dyn Fn(usize) + Sync)) {
    if threads.len() == 1 {
        return work(threads.start);
    }
    let middle = threads.start + threads.len() / 2;
    rayon_core::join(|| fork(threads.start..middle, work), || fork(middle..threads.end, work));
}
