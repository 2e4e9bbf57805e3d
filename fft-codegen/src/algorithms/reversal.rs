//! The radices for an algorithm that has a digit reversal.
//!
//! A reversal exchanges the first digit of the index with the last. If their radices are equal, it moves square tiles
//! onto each other, which vector code can transpose. With the radices [8, 4, 8], for example, it maps four tiles of
//! 8 × 8 elements onto each other. With other radices it moves each element alone, through a table of offsets.

use super::context::Context;
use super::radices::given;
use super::search::{self, PricedRadices};
use crate::math::integers::divisors;
use crate::request::Refusal;

/// Beyond this length, a table with an entry for each element would be too long to compile.
pub const LONGEST_UNTILED: usize = 1 << 18;

/// The user's radices, or else the cheapest ones with the cost of the reversal taken into account.
pub fn radices(n: usize, context: &Context) -> Result<Vec<usize>, Refusal> {
    if let Some(given) = given(n, context)? {
        return Ok(given);
    }
    let untiled = search::cheapest(n, context);
    // A single pass has no digits to reverse.
    if untiled.radices.len() <= 1 {
        return Ok(untiled.radices);
    }
    let untiled_cost = untiled.cost + untiled_reversal_cost(n, context);
    Ok(match cheapest_tiled(n, context) {
        Some(tiled) if tiled.cost < untiled_cost || n > LONGEST_UNTILED => tiled.radices,
        _ => untiled.radices,
    })
}

/// The price of moving each element alone. That is free in a short array, which may stay in registers.
fn untiled_reversal_cost(n: usize, context: &Context) -> f64 {
    let machine = &context.machine;
    if n <= machine.resident() { 0.0 } else { machine.backend.prices.gather * (2 * n * context.inner) as f64 }
}

/// The cheapest radices whose first and last are equal, if `n` has any.
fn cheapest_tiled(n: usize, context: &Context) -> Option<PricedRadices> {
    let sides = if n > LONGEST_UNTILED { Vec::from_iter(side_for_long_array(n)) } else { tile_sides(n, context) };
    let lists = sides.into_iter().map(|side| PricedRadices::new(with_tile_side(n, side, context), context));
    lists.min_by(|a, b| a.cost.total_cmp(&b.cost))
}

/// The radices that are worth trying as both the first and the last, ascending.
fn tile_sides(n: usize, context: &Context) -> Vec<usize> {
    // Larger tiles than these spill so much that they never win, and trying them takes time.
    let longest = if context.machine.lanes >= 4 { 10 } else { 5 };
    divisors(n).into_iter().filter(|&side| (2..=longest).contains(&side) && n.is_multiple_of(side * side)).collect()
}

/// A side of 8 if possible, or else the largest up to 16. The prices have no say in this choice, because the length of
/// the table of tiles decides whether a long array compiles at all.
fn side_for_long_array(n: usize) -> Option<usize> {
    [8].into_iter().chain((2..=16).rev()).find(|side| n.is_multiple_of(side * side))
}

/// The cheapest radices that begin and end with `side`.
fn with_tile_side(n: usize, side: usize, context: &Context) -> Vec<usize> {
    let rest = n / (side * side);
    let mut middle = search::cheapest(rest, &context.within(side * context.inner)).radices;
    // A long array moves in larger tiles, which reach into the second radix and the last but one. So those two are made
    // equal as well, and as near as possible to the radix that the search put in the middle.
    if middle.len() > 3 || n > LONGEST_UNTILED {
        let favourite = middle[middle.len() / 2];
        if let Some(second) =
            tile_sides(rest, context).into_iter().rev().min_by_key(|second| second.abs_diff(favourite))
        {
            let inside = search::cheapest(rest / (second * second), &context.within(side * second * context.inner));
            middle = search::enclosed(second, inside.radices, second);
        }
    }
    search::enclosed(side, middle, side)
}
