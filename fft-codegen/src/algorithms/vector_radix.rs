//! The vector-radix algorithm, which is Franchetti and Püschel's equation 23 at any rank.
//!
//! Each pass takes one radix from every dimension, under one combined twiddle. For example, 16 × 16 points take two
//! passes of 4 × 4 butterflies.

use super::context::Context;
use super::design::Design;
use super::lengths::smooth;
use super::radices;
use crate::formula::{Codelet, Formula, MAX_RADIX, MAX_RANK, f, i, in_sequence, kron, l, product, t};
use crate::math::integers::{divisor_up_to, divisors};
use crate::passes::Scratch;
use crate::request::{Radix, Refusal, refuse};
use std::collections::VecDeque;

pub fn design(dims: &[usize], context: &Context) -> Result<Design, Refusal> {
    if let Some(lack) = dims.iter().find_map(|&n| smooth(n).err()) {
        return refuse("algo", format!("`vector_radix` needs {lack}; use `row_column` or `auto`"));
    }
    let rank = dims.iter().filter(|&&n| n > 1).count().max(1) as u32;
    let mut queues = Vec::new();
    for &n in dims {
        queues.push(VecDeque::from(dimension_radices(n, rank, context)?));
    }
    let mut done = vec![1; dims.len()];
    let mut passes = Vec::new();
    while done != dims {
        let radices = take_radices(&mut queues);
        passes.push(pass(dims, &done, &radices));
        done.iter_mut().zip(radices).for_each(|(done, radix)| *done *= radix);
    }
    let formula = if passes.is_empty() { f(1) } else { in_sequence(passes) };
    Ok(Design::new("vector_radix", formula, Scratch::Free, context))
}

/// The radices of one of `rank` dimensions. Unless the user names them, they aim at butterflies of up to 16 points.
fn dimension_radices(n: usize, rank: u32, context: &Context) -> Result<Vec<usize>, Refusal> {
    if n == 1 {
        return Ok(vec![]);
    }
    let widest = (2..=16_usize).take_while(|radix| radix.saturating_pow(rank) <= 16).last().unwrap_or(2);
    let smallest_prime = divisors(n)[1];
    let automatic = Radix::One(divisor_up_to(n, widest).max(smallest_prime));
    let radix = if *context.radix == Radix::Auto { &automatic } else { context.radix };
    radices::for_time(n, &Context { radix, ..*context })
}

/// Takes the radices of the next pass from the `queues` of the dimensions. A dimension gets radix 1 if it is finished,
/// or if its next radix would make the codelet too long.
fn take_radices(queues: &mut [VecDeque<usize>]) -> Vec<usize> {
    let mut points = 1;
    let mut radices = Vec::new();
    for queue in queues {
        let fits = queue.front().is_some_and(|radix| points * radix <= MAX_RADIX);
        let radix = if fits { queue.pop_front().unwrap_or(1) } else { 1 };
        points *= radix;
        radices.push(radix);
    }
    radices
}

/// One Stockham pass in every dimension at once. `done` has the product of the earlier radices of each dimension.
fn pass(dims: &[usize], done: &[usize], radices: &[usize]) -> Formula {
    let n: usize = dims.iter().product();
    let stockham = (0..dims.len()).map(|d| {
        let size = radices[d] * done[d];
        kron([t(size, done[d]) * l(size, radices[d]), i(dims[d] / size)])
    });
    // This permutation brings the leading digit of each dimension to the front, where one codelet takes them all.
    let gather = in_sequence((0..dims.len()).map(|d| {
        let front: usize = radices[..d].iter().product();
        let skipped = dims[..d].iter().product::<usize>() / front;
        kron([i(front), l(skipped * radices[d], radices[d]), i(n / (front * skipped * radices[d]))])
    }));
    let mut grid = [1; MAX_RANK];
    grid.iter_mut().zip(radices.iter().filter(|&&radix| radix > 1)).for_each(|(slot, &radix)| *slot = radix as u8);
    let butterflies = kron([Formula::Codelet(Codelet::Grid(grid)), i(n / radices.iter().product::<usize>())]);
    product([gather.transposed(), butterflies, gather, kron(stockham)])
}
