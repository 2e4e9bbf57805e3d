//! Postpischil's radix-4 FFT. It works in place, and block k has the same weights in every pass.

use super::context::Context;
use super::iterative::{before, block_twiddles};
use super::lengths::require;
use super::scrambled::Scrambled;
use crate::formula::{Codelet, Formula, f, i, in_sequence, kron, l, r};
use crate::request::Refusal;

/// The length has a limit because the weights of the last pass alone are three quarters of the array.
const MAX_LENGTH: usize = 1 << 19;

/// Longer arrays are transformed in three sweeps, as in §7 of Postpischil's paper: the early passes on strips of
/// columns, the middle ones on one block at a time, and then the last pass.
const IN_CACHE: usize = 4096;

/// A strip of the first sweep has this many rows, or half as many if the first radix is 8.
const GATHERED_ROWS: usize = 64;
/// A strip of the first sweep has this many columns.
const GATHERED_COLUMNS: usize = 16;

pub fn fits(n: usize) -> Result<(), String> {
    require(n.is_power_of_two() && (4..=MAX_LENGTH).contains(&n), format!("a power of two from 4 to {MAX_LENGTH}"))
}

pub fn natural(n: usize, context: &Context) -> Result<Formula, Refusal> {
    Ok(before(r(n, 2), passes(n, context)?))
}

pub fn scrambled(n: usize, context: &Context) -> Result<Scrambled, Refusal> {
    let radices = if n <= 8 { vec![n] } else { vec![n / 4, 4] };
    Ok(Scrambled { formula: passes(n, context)?, permutation: r(n, 2) }.leaving_last_tile(&radices, context))
}

/// The transform that leaves the bins in bit-reversed order.
fn passes(n: usize, context: &Context) -> Result<Formula, Refusal> {
    context.without_radix("postpischil", "its first pass has radix 4 or 8, and the others 4")?;
    let first = if n.ilog2().is_multiple_of(2) { 4 } else { 8 };
    if n <= IN_CACHE {
        return Ok(in_sequence([weightless(first, n)].into_iter().chain(weighted(first, n, n))));
    }
    let rows = GATHERED_ROWS * 4 / first;
    let size = rows * GATHERED_COLUMNS;
    let strips = n / size;
    let gather = kron([l(rows * strips, strips), i(GATHERED_COLUMNS)]);
    let buffered = in_sequence([weightless(first, size)].into_iter().chain(weighted(first, rows, size)));
    let first_sweep = gather.transposed() * kron([i(strips), buffered]) * gather;
    let blockwise_sweep = Formula::Blockwise { blocks: rows, body: Box::new(in_sequence(weighted(rows, n / 4, n))) };
    Ok(in_sequence([first_sweep, blockwise_sweep].into_iter().chain(weighted(n / 4, n, n))))
}

/// The first pass over an array of `size`. The array is one block, so all the weights are 1.
fn weightless(radix: usize, size: usize) -> Formula {
    kron([r(radix, 2) * f(radix), i(size / radix)])
}

/// The radix-4 passes that take an array of `size` from `from` blocks to `to`, in bit-reversed order.
fn weighted(from: usize, to: usize, size: usize) -> impl Iterator<Item = Formula> {
    std::iter::successors(Some(from), |blocks| Some(blocks * 4)).take_while(move |&blocks| blocks < to).map(
        move |blocks| {
            let butterfly = r(4, 2) * Formula::Codelet(Codelet::Goedecker);
            let run = i(size / (4 * blocks));
            kron([i(blocks), butterfly, run.clone()]) * kron([block_twiddles(r(blocks, 2), 4), run])
        },
    )
}
