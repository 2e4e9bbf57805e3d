//! The sums of a long prime's DFT as a loop, because straight-line code for them grows with the square of the prime.

use super::opaque_count;
use core::mem::MaybeUninit;

/// Runs `$body` for each `$at` below `GROUP`, which is at most 16. A build for size would not unroll a loop, and the sums
/// would then stay in memory.
macro_rules! for_each_sum {
    ($at:ident => $body:expr) => {
        for_each_sum!($at => $body; 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15)
    };
    ($at:ident => $body:expr; $($index:literal)*) => {{
        $(if const { $index < GROUP } {
            let $at: usize = $index;
            $body;
        })*
    }};
}

/// Returns `start + Σ coefficients[j + k]·inputs[j]` for each k below `OUTPUTS`, which is a multiple of `GROUP`.
///
/// `add_product(sum, input, coefficient)` adds one term. The sums of a group stay in registers while the inputs go by.
///
/// # Safety
/// `coefficients` has at least `INPUTS + OUTPUTS - 1` entries.
#[inline(always)]
pub unsafe fn hankel<V: Copy, T: Copy, const INPUTS: usize, const OUTPUTS: usize, const GROUP: usize>(
    start: V,
    inputs: [V; INPUTS],
    coefficients: &[T],
    add_product: impl Fn(V, V, T) -> V,
) -> [V; OUTPUTS] {
    const { assert!(GROUP <= 16 && OUTPUTS.is_multiple_of(GROUP)) };
    // Counts that LLVM cannot see keep it from unrolling the loops into the code that they replace.
    let (groups, pairs) = (opaque_count(OUTPUTS / GROUP) as usize, opaque_count(INPUTS / 2) as usize);
    let (mut outputs, mut group) = (MaybeUninit::<[V; OUTPUTS]>::uninit(), 0);
    // SAFETY: each input is below `INPUTS` and each output below `OUTPUTS`, so their sum names a coefficient. Every sum is
    // written before it is read, and the groups cover the outputs.
    unsafe {
        while group < groups {
            let (mut room, mut pair) = (MaybeUninit::<[V; GROUP]>::uninit(), 0);
            let (sums, first) = (room.as_mut_ptr().cast::<V>(), coefficients.as_ptr().add(group * GROUP));
            for_each_sum!(at => *sums.add(at) = start);
            // Two neighbouring inputs need nearly the same coefficients, so taking both halves the loads.
            while pair < pairs {
                add_input::<V, T, GROUP>(sums, *inputs.as_ptr().add(2 * pair), first.add(2 * pair), &add_product);
                add_input::<V, T, GROUP>(
                    sums,
                    *inputs.as_ptr().add(2 * pair + 1),
                    first.add(2 * pair + 1),
                    &add_product,
                );
                pair += 1;
            }
            if INPUTS % 2 == 1 {
                add_input::<V, T, GROUP>(sums, inputs[INPUTS - 1], first.add(INPUTS - 1), &add_product);
            }
            for_each_sum!(at => *outputs.as_mut_ptr().cast::<V>().add(group * GROUP + at) = *sums.add(at));
            group += 1;
        }
        outputs.assume_init()
    }
}

/// # Safety
/// `sums` and `coefficients` are valid for `GROUP` values.
#[inline(always)]
unsafe fn add_input<V: Copy, T: Copy, const GROUP: usize>(
    sums: *mut V,
    input: V,
    coefficients: *const T,
    add_product: &impl Fn(V, V, T) -> V,
) {
    // SAFETY: the caller's promise.
    unsafe { for_each_sum!(at => *sums.add(at) = add_product(*sums.add(at), input, *coefficients.add(at))) }
}
