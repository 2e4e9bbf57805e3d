//! Postpischil's radix-4 FFT: in place, with each block's weights the same in every pass.

use super::iterative::{before, block_twiddles};
use super::{Built, Context, Scrambled, require};
use crate::formula::{Formula, Kernel, f, i, in_turn, kron, l, r};

/// The weights of the last pass alone are three quarters of the array.
const MAX_LENGTH: usize = 1 << 19;

/// Longer arrays take the staged form of his §7.
const IN_CACHE: usize = 4096;

/// The first stage gathers this many rows (or half as many) of this many columns.
const GATHERED_ROWS: usize = 64;
const GATHERED_COLUMNS: usize = 16;

pub fn fits(n: usize) -> Result<(), String> {
    require(n.is_power_of_two() && (4..=MAX_LENGTH).contains(&n), format!("a power of two from 4 to {MAX_LENGTH}"))
}

pub fn natural(n: usize, context: &Context) -> Built {
    Ok(before(r(n, 2), passes(n, context)?))
}

pub fn scrambled(n: usize, context: &Context) -> Built<Scrambled> {
    let radices = if n <= 8 { vec![n] } else { vec![n / 4, 4] };
    Ok(Scrambled { formula: passes(n, context)?, permutation: r(n, 2) }.leaving_last_tile(&radices, context))
}

fn passes(n: usize, context: &Context) -> Built {
    context.without_radix("postpischil", "its first pass has radix 4 or 8, and the others 4")?;
    let first = if n.ilog2().is_multiple_of(2) { 4 } else { 8 };
    let weightless = |size: usize| kron([r(first, 2) * f(first), i(size / first)]);
    if n <= IN_CACHE {
        return Ok(in_turn([weightless(n)].into_iter().chain(weighted(first, n, n))));
    }
    let rows = GATHERED_ROWS * 4 / first;
    let (size, strips) = (rows * GATHERED_COLUMNS, n / (rows * GATHERED_COLUMNS));
    let gather = kron([l(rows * strips, strips), i(GATHERED_COLUMNS)]);
    let buffered = in_turn([weightless(size)].into_iter().chain(weighted(first, rows, size)));
    let first_stage = gather.transposed() * kron([i(strips), buffered]) * gather;
    let penultimate_stage = Formula::Blockwise { blocks: rows, body: Box::new(in_turn(weighted(rows, n / 4, n))) };
    Ok(in_turn([first_stage, penultimate_stage].into_iter().chain(weighted(n / 4, n, n))))
}

/// The radix-4 passes that take an array of `size` from `from` blocks to `to`, in bit-reversed order.
fn weighted(from: usize, to: usize, size: usize) -> impl Iterator<Item = Formula> {
    std::iter::successors(Some(from), |blocks| Some(blocks * 4)).take_while(move |&blocks| blocks < to).map(
        move |blocks| {
            let (butterfly, run) = (r(4, 2) * Formula::Kernel(Kernel::Goedecker), i(size / (4 * blocks)));
            kron([i(blocks), butterfly, run.clone()]) * kron([block_twiddles(r(blocks, 2), 4), run])
        },
    )
}
