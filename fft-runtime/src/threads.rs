//! Shares the iterations of a generated loop among rayon's threads.
//!
//! A worker that waits for the other half of a loop runs queued jobs meanwhile, and those may call kernels too. If such
//! a call waited in its turn, the stack would grow with the queue. So it does all of its own work, and never waits.

use core::cell::Cell;
use core::ops::Range;

/// What this thread is in the middle of.
#[derive(Clone, Copy, PartialEq)]
enum State {
    Idle,
    /// The thread is in a transform whose loops it shares with other threads.
    Sharing,
    /// The thread is in a transform that began while it waited in another, so it shares nothing.
    Alone,
}

std::thread_local!(static STATE: Cell<State> = const { Cell::new(State::Idle) });

/// Runs `work` with the thread in `state`. No guard is needed to restore the state, because neither generated code nor
/// the jobs that rayon runs meanwhile unwind into `work`.
fn in_state(state: State, work: impl FnOnce()) {
    let before = STATE.replace(state);
    work();
    STATE.set(before);
}

struct Pointers<T, const N: usize>([*mut T; N]);

// SAFETY: the pointers are only handed back to generated code, whose threads write disjoint elements.
unsafe impl<T, const N: usize> Sync for Pointers<T, N> {}

/// Runs a whole transform on one of rayon's threads, so that they do not go to sleep between its passes.
///
/// # Safety
/// The call of `program` must be safe.
pub unsafe fn in_pool<T, const N: usize>(arrays: [*mut T; N], program: unsafe fn([*mut T; N])) {
    let arrays = &Pointers(arrays);
    // A scope moves to a worker thread if this thread is not one. It spawns no jobs, so it has nothing to wait for
    // there.
    rayon_core::scope(move |_| {
        let state = if STATE.get() == State::Idle { State::Sharing } else { State::Alone };
        // SAFETY: the caller's promise; it waits until the call has returned.
        in_state(state, || unsafe { program(arrays.0) });
    });
}

/// Calls `body(arrays, thread, iterations)` for each of `threads` equal shares of `0..count`, and waits for them all.
///
/// # Safety
/// Each call of `body` must be safe, and none may write an element that another reads or writes.
pub unsafe fn share<T, const N: usize>(
    threads: usize,
    count: usize,
    arrays: [*mut T; N],
    body: unsafe fn([*mut T; N], usize, Range<usize>),
) {
    let (arrays, threads) = (&Pointers(arrays), if STATE.get() == State::Alone { 1 } else { threads });
    let start = |thread: usize| thread * (count / threads) + thread.min(count % threads);
    // SAFETY: the caller's promise; the shares do not overlap.
    fork(0..threads, &move |thread| unsafe { body(arrays.0, thread, start(thread)..start(thread + 1)) });
}

fn fork(threads: Range<usize>, work: &(dyn Fn(usize) + Sync)) {
    if threads.len() == 1 {
        return work(threads.start);
    }
    let middle = threads.start + threads.len() / 2;
    let (first, second) = (|| fork(threads.start..middle, work), || fork(middle..threads.end, work));
    // The thread that took this part may have been idle.
    in_state(State::Sharing, || _ = rayon_core::join(first, second));
}
