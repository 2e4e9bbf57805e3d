//! Tells whether another thread is running on the same core.
//!
//! A virtual CPU is one of the two hardware threads of a core, and the host lends the other one to any guest. While that guest
//! runs, our thread gets half of the core's slots for issuing instructions. That slows code with many instructions more than
//! code that mostly waits, so transforms rank differently on an idle and on a shared core. The benchmarks time the idle one,
//! and warn if they cannot.
//!
//! The state shows in the *issue width*, which is the number of no-ops that the core gets through in one cycle.

use std::sync::LazyLock;
use std::time::{Duration, Instant};

/// A core counts as idle if its issue width is at least this share of the widest that it has shown.
const IDLE_SHARE: f64 = 0.93;

/// Every x86 core with AVX2 issues at least four no-ops in a cycle when it is idle, and none much more than three when shared.
const LEAST_IDLE_WIDTH: f64 = 3.7;

/// The core is watched for this long at a time to find its idle width, and at most `ATTEMPTS` times.
const CALIBRATION: Duration = Duration::from_secs(1);
const ATTEMPTS: usize = 30;

/// Whether the core is idle at this moment, apart from this thread.
pub fn is_core_idle() -> bool {
    static IDLE_WIDTH: LazyLock<f64> = LazyLock::new(idle_width);
    let least = IDLE_SHARE * *IDLE_WIDTH;
    issue_width() >= least
}

/// The widest that the core becomes. A core that never reaches `LEAST_IDLE_WIDTH` is taken to be a narrow one.
fn idle_width() -> f64 {
    let mut widest = 0.0_f64;
    for _ in 0..ATTEMPTS {
        let start = Instant::now();
        let mut widths: Vec<f64> = std::iter::from_fn(|| (start.elapsed() < CALIBRATION).then(issue_width)).collect();
        widths.sort_by(f64::total_cmp);
        // An interrupt while the cycle is timed makes it look longer, and so the core wider. Those widths are left out.
        widest = widest.max(widths[widths.len() * 99 / 100]);
        if widest >= LEAST_IDLE_WIDTH {
            break;
        }
    }
    widest
}

/// Times no-ops against a chain of multiplications. Each of those takes three cycles in either state, so they are a clock.
#[cfg(target_arch = "x86_64")]
fn issue_width() -> f64 {
    use std::arch::asm;
    const REPEATS: u64 = 128;
    const NO_OPS: u64 = 192;
    const MULTIPLICATIONS: u64 = 12;

    let start = Instant::now();
    // SAFETY: the loop changes only its counter.
    unsafe {
        asm!("2:", ".rept {n}", "nop", ".endr", "sub {0}, 1", "jnz 2b", inout(reg) REPEATS => _, n = const NO_OPS)
    };
    let between = Instant::now();
    // SAFETY: the loop changes only its counter and its product.
    unsafe {
        asm!("2:", ".rept {n}", "imul {1}, {1}", ".endr", "sub {0}, 1", "jnz 2b",
            inout(reg) REPEATS => _, inout(reg) 3_u64 => _, n = const MULTIPLICATIONS)
    };
    let seconds_for_a_cycle = between.elapsed().as_secs_f64() / (3 * MULTIPLICATIONS) as f64;
    NO_OPS as f64 * seconds_for_a_cycle / (between - start).as_secs_f64()
}

/// Other cores are taken to have one thread.
#[cfg(not(target_arch = "x86_64"))]
fn issue_width() -> f64 {
    LEAST_IDLE_WIDTH
}
