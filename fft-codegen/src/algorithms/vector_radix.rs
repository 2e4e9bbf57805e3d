//! Equation 23 at any rank: each pass takes one radix from every dimension, under one combined twiddle.

use super::radices::smooth;
use super::{Built, Context, Design};
use crate::formula::{Formula, Kernel, MAX_RADIX, MAX_RANK, f, i, in_turn, kron, l, product, t};
use crate::math::integers::{divisor_up_to, divisors};
use crate::passes::Scratch;
use crate::request::{Radix, refuse};

pub fn design(dims: &[usize], context: &Context) -> Built<Design> {
    if let Some(lack) = dims.iter().find_map(|&n| smooth(n).err()) {
        return refuse("algo", format!("`vector_radix` needs {lack}; use `row_column` or `auto`"));
    }
    let rank = dims.iter().filter(|&&n| n > 1).count().max(1) as u32;
    let mut queues = Vec::new();
    for &n in dims {
        let widest = (2..=16_usize).take_while(|radix| radix.saturating_pow(rank) <= 16).last().unwrap_or(2);
        let automatic = Radix::One(divisor_up_to(n, widest).max(divisors(n).get(1).copied().unwrap_or(1)));
        let radix = if *context.radix == Radix::Auto { &automatic } else { context.radix };
        queues.push(if n == 1 { vec![] } else { Context { radix, ..*context }.for_time(n)? }.into_iter().peekable());
    }

    let (mut done, mut passes) = (vec![1; dims.len()], Vec::new());
    while done != dims {
        let mut points = 1;
        let radices = queues
            .iter_mut()
            .map(|queue| queue.next_if(|radix| points * radix <= MAX_RADIX).inspect(|radix| points *= radix));
        let radices: Vec<usize> = radices.map(|radix| radix.unwrap_or(1)).collect();
        passes.push(pass(dims, &done, &radices));
        done.iter_mut().zip(radices).for_each(|(done, radix)| *done *= radix);
    }
    Ok(context.design("vector_radix", if passes.is_empty() { f(1) } else { in_turn(passes) }, Scratch::Free))
}

fn pass(dims: &[usize], done: &[usize], radices: &[usize]) -> Formula {
    let n: usize = dims.iter().product();
    let stockham = (0..dims.len()).map(|d| {
        let (size, left) = (radices[d] * done[d], i(dims[d] / (radices[d] * done[d])));
        kron([t(size, done[d]) * l(size, radices[d]), left])
    });
    // Brings the leading digit of each dimension to the front.
    let gather = in_turn((0..dims.len()).map(|d| {
        let front: usize = radices[..d].iter().product();
        let skipped = dims[..d].iter().product::<usize>() / front;
        kron([i(front), l(skipped * radices[d], radices[d]), i(n / (front * skipped * radices[d]))])
    }));
    let mut grid = [1; MAX_RANK];
    grid.iter_mut().zip(radices.iter().filter(|&&radix| radix > 1)).for_each(|(slot, &radix)| *slot = radix as u8);
    let butterflies = kron([Formula::Kernel(Kernel::Grid(grid)), i(n / radices.iter().product::<usize>())]);
    product([gather.transposed(), butterflies, gather, kron(stockham)])
}
