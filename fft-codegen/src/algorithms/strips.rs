//! Transforms the columns of a matrix one *strip* at a time, so that a strip stays in the cache through all its passes.
//!
//! For example, 256 rows of 256 complex `f32` take 512 KiB. They are transformed in 16 strips of 16 columns each.

use super::context::Context;
use super::subtransform::{dft, side_by_side};
use crate::formula::{Formula, i, kron, l};
use crate::machine::FIRST_LEVEL_BYTES;
use crate::math::integers::{divisor_up_to, divisors};

/// How many of `count` columns of length `n` make a strip.
///
/// The best strip is whole cache lines wide and fills half of the first-level cache, but may always be two lines wide.
/// Failing that, a strip is at least one line wide and at most four times the best size, or else it is all the columns.
fn strip_width(n: usize, count: usize, context: &Context) -> usize {
    let line = context.machine.line();
    let widest = (FIRST_LEVEL_BYTES / 2 / (context.machine.number_bytes() * n)).max(2 * line);
    let whole_lines = divisors(count).into_iter().filter(|&width| width <= widest && width.is_multiple_of(line)).max();
    whole_lines.or(Some(divisor_up_to(count, 4 * widest)).filter(|&width| width >= line)).unwrap_or(count)
}

/// F(n) ⊗ I(count), one strip of columns at a time.
pub fn columns(n: usize, count: usize, context: &Context) -> Formula {
    let width = strip_width(n, count, context);
    let column = dft(n, &context.within(width));
    if column.passes() == 1 {
        return kron([column, i(count)]);
    }
    let gather = kron([l(n * count / width, count / width), i(width)]);
    gather.transposed() * kron([i(count / width), column, i(width)]) * gather
}

/// L(n·count, count)·(F(n) ⊗ I(count)): each column becomes a row.
pub fn transposed_columns(n: usize, count: usize, context: &Context) -> Formula {
    let width = strip_width(n, count, context);
    let body = l(n * width, width) * side_by_side(n, width, context);
    kron([i(count / width), body]) * kron([l(n * count / width, count / width), i(width)])
}
