//! The algorithms with one sweep over the array for each radix.
//!
//! `done` is the product of the radices before a pass, `r` is its radix, and `left` is the product of those after it.

use crate::formula::{Formula, digit_reversal, f, i, in_sequence, kron, l, running, t};

fn sweeps(radices: &[usize], pass: impl Fn(usize, usize, usize) -> Formula) -> Formula {
    let n: usize = radices.iter().product();
    in_sequence(running(radices).map(|(done, radix)| pass(done, radix, n / (done * radix))))
}

/// `passes * first`, where the permutation `first` goes with the first pass.
fn after(first: Formula, passes: Formula) -> Formula {
    passes * first
}

/// `last * passes`, where the permutation `last` goes with the last pass.
pub fn before(last: Formula, passes: Formula) -> Formula {
    crate::formula::product([last].into_iter().chain(passes.into_factors()))
}

pub fn reversed(radices: &[usize]) -> Vec<usize> {
    radices.iter().rev().copied().collect()
}

/// Franchetti and Püschel's equation 13. Each pass sorts one digit, so there is no separate reversal.
pub fn stockham(radices: &[usize]) -> Formula {
    sweeps(radices, |done, r, left| {
        kron([f(r), i(done * left)]) * kron([t(r * done, done), i(left)]) * kron([l(r * done, r), i(left)])
    })
}

pub fn stockham_dif(radices: &[usize]) -> Formula {
    stockham(&reversed(radices)).transposed()
}

/// Franchetti and Püschel's equation 9.
pub fn cooley_tukey(radices: &[usize]) -> Formula {
    let passes = sweeps(radices, |done, r, left| kron([i(left), f(r), i(done)]) * kron([i(left), t(r * done, done)]));
    after(digit_reversal(radices), passes)
}

/// Franchetti and Püschel's equation 9, conjugated by its digit reversal. The input is in natural order, and all
/// butterflies of a block share one set of twiddles.
pub fn cooley_tukey_scrambled(radices: &[usize]) -> Formula {
    in_sequence((0..radices.len()).map(|pass| {
        let (done, r, left) = (&radices[..pass], radices[pass], radices[pass + 1..].iter().product());
        kron([i(done.iter().product()), f(r), i(left)]) * kron([block_twiddles(digit_reversal(done), r), i(left)])
    }))
}

/// The twiddles of a pass of `radix` over blocks that `reversal` puts in natural order.
pub fn block_twiddles(reversal: Formula, radix: usize) -> Formula {
    kron([reversal.transposed(), i(radix)]) * t(reversal.size() * radix, radix) * kron([reversal, i(radix)])
}

/// Franchetti and Püschel's equation 10.
pub fn gentleman_sande(radices: &[usize]) -> Formula {
    before(digit_reversal(radices), gentleman_sande_scrambled(radices))
}

pub fn gentleman_sande_scrambled(radices: &[usize]) -> Formula {
    sweeps(radices, |done, r, left| kron([i(done), t(r * left, left)]) * kron([i(done), f(r), i(left)]))
}

/// Franchetti and Püschel's equation 11: every pass reads neighbours and writes at the stride n/r.
pub fn pease(radices: &[usize]) -> Formula {
    let passes = sweeps(radices, |done, r, left| {
        let n = done * r * left;
        let twiddles = if done == 1 { i(n) } else { l(n, n / r) * kron([t(r * done, done), i(left)]) * l(n, r) };
        l(n, r) * kron([i(n / r), f(r)]) * twiddles
    });
    after(digit_reversal(radices), passes)
}

/// Franchetti and Püschel's equation 12: every pass reads at the stride n/r and writes neighbours.
pub fn korn_lambiotte(radices: &[usize]) -> Formula {
    before(digit_reversal(radices), korn_lambiotte_scrambled(radices))
}

pub fn korn_lambiotte_scrambled(radices: &[usize]) -> Formula {
    sweeps(radices, |done, r, left| {
        l(done * r * left, done * left) * kron([t(r * left, left), i(done)]) * kron([f(r), i(done * left)])
    })
}
