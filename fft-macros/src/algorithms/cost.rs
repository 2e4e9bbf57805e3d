//! The cost model: vector operations of Stockham passes, estimated from their radices alone.

use super::Context;
use crate::codelets::{Kernel, MAX_RADIX};
use crate::formula::running;
use crate::math::integers::{divisors, is_prime};

/// The radices that `auto` considers, besides primes.
const LONGEST: usize = 32;

/// The cheapest radices for decimation in frequency, and their cost. A prime too long for a codelet comes last.
pub fn cheapest(n: usize, context: &Context) -> (Vec<usize>, f64) {
    let lengths = divisors(n);
    let radices: Vec<usize> = lengths
        .iter()
        .copied()
        .filter(|&radix| radix > 1 && (radix <= longest(n, context) || is_prime(radix)))
        .collect();
    let mut best: Vec<(Vec<usize>, f64)> = vec![(vec![], 0.0)];
    for &length in &lengths[1..] {
        let extend = |&radix: &usize| {
            let done = length / radix;
            let before = &best[lengths.partition_point(|&known| known < done)];
            (before, radix, before.1 + pass(n, done, radix, context))
        };
        let choices = radices.iter().filter(|&&radix| length.is_multiple_of(radix)).map(extend);
        let (before, radix, cost) = choices.min_by(|a, b| a.2.total_cmp(&b.2)).expect("a prime factor is a radix");
        best.push(([&before.0[..], &[radix]].concat(), cost));
    }
    best.pop().filter(|_| n > 1).unwrap_or((vec![1], 0.0))
}

fn longest(n: usize, context: &Context) -> usize {
    if context.machine.lanes == 1 && n <= MAX_RADIX { MAX_RADIX } else { LONGEST }
}

pub fn of(radices: &[usize], context: &Context) -> f64 {
    let n = radices.iter().product();
    running(radices).map(|(done, radix)| pass(n, done, radix, context)).sum()
}

/// One pass, after passes whose radices multiply to `done`.
fn pass(n: usize, done: usize, radix: usize, context: &Context) -> f64 {
    let (machine, points) = (&context.machine, radix as f64);
    let (run, left) = (done * context.inner, n / (done * radix));
    if radix > MAX_RADIX {
        let penalty = if left > 1 && !is_prime(left) { 2.0 } else { 1.0 };
        return penalty * (n * context.inner) as f64 * (4.0 + 6.0 * points.log2() / machine.lanes as f64);
    }
    let in_registers = n * context.inner <= machine.capacity();
    let twiddles = if left > 1 { 3.6 * (points - 1.0) } else { 0.0 };
    let registers = (machine.capacity() / machine.lanes) as f64;
    let spills =
        if left == 1 && machine.lanes == 1 && done == 1 { 0.0 } else { 1.5 * (points + 3.0 - registers).max(0.0) };
    let memory = if in_registers { 0.3 * points } else { 1.6 * points + 2.0 };
    let butterfly = 1.2 * Kernel::Dft(radix).operations(machine.fused) as f64 + twiddles + memory + spills;

    let with_width = |width: usize| {
        let narrowness = |width: usize| 0.6 + 0.4 * width as f64 / machine.lanes as f64;
        // The vectors that cover `len` numbers.
        let vectors = |len: usize| {
            let tail =
                if len.is_multiple_of(width) { 0.0 } else { 1.1 * narrowness((len % width).next_power_of_two()) };
            (len / width) as f64 * narrowness(width) + tail
        };
        let transposed = radix.next_multiple_of(width.min(radix.next_power_of_two())) as f64 * f64::from(width.ilog2());
        let along_run = left as f64 * vectors(run) * butterfly;
        let along_input = match run {
            1 => vectors(left) * (butterfly + transposed),
            _ if width.is_multiple_of(run) && (left * run).is_multiple_of(width) => {
                vectors(left * run) * (butterfly + transposed / 2.0)
            }
            _ => f64::INFINITY,
        };
        let across = if radix == n && run == 1 {
            vectors(context.outer) / context.outer as f64 * (butterfly + 2.0 * transposed)
        } else {
            f64::INFINITY
        };
        along_run.min(along_input).min(across)
    };
    machine.widths().map(with_width).fold(f64::INFINITY, f64::min)
}
