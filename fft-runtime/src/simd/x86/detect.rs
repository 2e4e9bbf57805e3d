//! Which instruction sets this CPU has.

/// Computes the CPU's level from the feature test `$has`. The compiler's table of back ends uses the same numbers.
macro_rules! level_where {
    ($has:ident) => {
        match ($has!("avx") && $has!("fma"), $has!("avx2"), $has!("avx512f") && $has!("avx512dq") && $has!("avx512vl"))
        {
            (true, true, true) => 4,
            (true, true, false) => 3,
            (true, false, _) => 2,
            (false, ..) => 1,
        }
    };
}

/// 1 for SSE2, 2 with FMA, 3 with AVX2 too, and 4 with AVX-512 too. One load after the first call.
#[cfg(feature = "std")]
#[inline]
pub fn level() -> u8 {
    use core::sync::atomic::{AtomicU8, Ordering::Relaxed};
    use std::is_x86_feature_detected;

    static LEVEL: AtomicU8 = AtomicU8::new(0);

    #[cold]
    fn detect() -> u8 {
        let level = level_where!(is_x86_feature_detected);
        LEVEL.store(level, Relaxed);
        level
    }

    match LEVEL.load(Relaxed) {
        0 => detect(),
        level => level,
    }
}

/// 1 for SSE2, 2 with FMA, 3 with AVX2 too, and 4 with AVX-512 too: those of the compile-time target.
#[cfg(not(feature = "std"))]
#[inline(always)]
pub fn level() -> u8 {
    macro_rules! enabled {
        ($feature:literal) => {
            cfg!(target_feature = $feature)
        };
    }
    level_where!(enabled)
}
