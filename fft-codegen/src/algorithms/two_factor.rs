//! n = k·m, with transforms of length k and m that may be long themselves. `radix` is the split.

use super::radices::multiply_to;
use super::{Built, Context, auto, require};
use crate::formula::{f, i, kron, l, product, t};
use crate::math::integers::{divisors, gcd, prime_factors};
use crate::request::{Radix, refuse};

pub fn composite(n: usize) -> Result<(), String> {
    require(prime_factors(n).len() > 1, "a length with two factors")
}

pub fn multiple_of_four(n: usize) -> Result<(), String> {
    require(n.is_multiple_of(4), "a multiple of 4, so that both factors hold whole vectors")
}

/// The user's split, or the one nearest √n that has the most of `unit` in both factors.
fn split(n: usize, context: &Context, unit: usize) -> Built<(usize, usize)> {
    let k = match *context.radix {
        Radix::List(ref pair) if pair.len() == 2 => multiply_to(pair, n).map(|()| pair[0])?,
        Radix::One(k) if k < n && n.is_multiple_of(k) => k,
        Radix::Auto => {
            let candidates = divisors(n).into_iter().filter(|&k| k > 1 && k * k <= n);
            candidates.max_by_key(|&k| (gcd(gcd(k, n / k), unit), k)).unwrap_or(1)
        }
        _ => {
            return refuse(
                "radix",
                format!(
                    "for this algorithm `radix` splits {n} in two: give `[k, m]` with k·m = {n}, or a proper divisor k"
                ),
            );
        }
    };
    Ok((k, n / k))
}

/// Equation 15: two sweeps of long vectors.
pub fn four_step(n: usize, context: &Context) -> Built {
    let (k, m) = split(n, context, context.machine.lanes)?;
    let columns = |size, count| kron([auto::dft(size, &context.within(count)), i(count)]);
    Ok(product([columns(k, m), product([t(n, m), l(n, k), columns(m, k)])]))
}

/// Equation 16: two sweeps of contiguous transforms, between three transpositions that are passes of their own.
pub fn six_step(n: usize, context: &Context) -> Built {
    let (k, m) = split(n, context, context.machine.lanes)?;
    let rows = |count, size| kron([i(count), auto::dft(size, &Context { outer: count, ..context.within(1) })]);
    let transpose = |stride| kron([l(n, stride), f(1)]);
    Ok(product([transpose(k), rows(m, k), product([transpose(m), t(n, m)]), rows(k, m), transpose(k)]))
}

/// Equation 18, for vectors of ν complex numbers: only L(ν², ν) moves data between lanes.
pub fn short_vector(n: usize, context: &Context) -> Built {
    let (k, m) = split(n, context, context.machine.lanes.max(2))?;
    if gcd(k, m) % 2 == 1 {
        return refuse("radix", format!("`short_vector` needs both factors to be even, and {k}·{m} has an odd one"));
    }
    let nu = gcd(gcd(k, m), context.machine.lanes);
    let vectors = |size, count| kron([auto::dft(size, &context.within(count)), i(count)]);
    let block = kron([l(m, nu), i(nu)]) * kron([i(m / nu), l(nu * nu, nu)]) * vectors(m, nu);
    Ok(product([vectors(k, m), product([t(n, m), kron([i(k / nu), block]), kron([l(n / nu, k / nu), i(nu)])])]))
}

/// Equation 17, for p threads: the permutations between threads move blocks of k/p or m/p, which are whole cache lines.
pub fn multicore(n: usize, context: &Context) -> Built {
    let (p, line) = (context.threads, context.machine.line());
    if p == 1 {
        return refuse(
            "algo",
            "`multicore` divides a transform among threads; give `threads = 2` or more, or use `four_step`",
        );
    }
    let (k, m) = split(n, context, p * line)?;
    if !gcd(k, m).is_multiple_of(p * line) {
        let (unit, option) = (p * line, if *context.radix == Radix::Auto { "algo" } else { "radix" });
        let message = format!(
            "for {p} threads to exchange whole cache lines, `multicore` needs two factors that are multiples of {unit}"
        );
        return refuse(option, format!("{message}, which {k}·{m} does not have; `algo = auto` shares any length"));
    }
    let (deal_rows, deal_columns) = (kron([l(p * m, p), i(k / p)]), kron([l(k * p, p), i(m / p)]));
    let rows = kron([i(p), auto::transposed_columns(m, k / p, context)]) * deal_rows;
    let columns = deal_columns.transposed() * kron([i(p), auto::columns(k, m / p, context)]) * deal_columns;
    Ok(product([columns, product([t(n, m), rows])]))
}
