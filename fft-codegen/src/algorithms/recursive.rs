//! Depth first: a block is finished before the next is begun, so at some depth it fits each cache.

use super::iterative::reversed;
use crate::formula::{Formula, f, i, kron, l, product, t};

/// Equation 8.
pub fn in_time(radices: &[usize]) -> Formula {
    let Some((&k, inner)) = radices.split_last() else { return i(1) };
    let m: usize = inner.iter().product();
    kron([f(k), i(m)]) * t(k * m, m) * kron([i(k), in_time(inner)]) * l(k * m, k)
}

/// Equation 14.
pub fn in_frequency(radices: &[usize]) -> Formula {
    let Some((&k, inner)) = radices.split_first() else { return i(1) };
    let m: usize = inner.iter().product();
    l(k * m, m) * kron([i(k), in_frequency(inner)]) * (t(k * m, m) * kron([f(k), i(m)]))
}

pub fn in_frequency_scrambled(radices: &[usize]) -> Formula {
    let Some((&k, inner)) = radices.split_first() else { return i(1) };
    let m: usize = inner.iter().product();
    product([kron([i(k), in_frequency_scrambled(inner)]), t(k * m, m) * kron([f(k), i(m)])])
}

/// Equation 8 once, and equation 19 for its first stage.
pub fn vector_recursion(radices: &[usize]) -> Formula {
    let radices = reversed(radices);
    let (k, m) = (radices[0], radices[1..].iter().product());
    kron([f(k), i(m)]) * t(k * m, m) * strided_dfts(k, &radices[1..])
}

/// (I(k) ⊗ F(m))·L(km, k), permuting whole vectors of k.
fn strided_dfts(k: usize, radices: &[usize]) -> Formula {
    let Some((&m1, inner)) = radices.split_first() else { return i(k) };
    let m2: usize = inner.iter().product();
    let butterflies = kron([i(k), kron([f(m1), i(m2)]) * t(m1 * m2, m2)]) * kron([l(k * m1, k), i(m2)]);
    product([butterflies, kron([i(m1), strided_dfts(k, inner)]), kron([l(m1 * m2, m1), i(k)])])
}
