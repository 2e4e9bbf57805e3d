//! The depth-first algorithms. They finish one block before they begin the next, so at some depth a block fits each
//! cache.

use super::iterative::reversed;
use crate::formula::{Formula, f, i, kron, l, product, t};

/// Franchetti and Püschel's equation 8.
pub fn in_time(radices: &[usize]) -> Formula {
    let Some((&k, inner)) = radices.split_last() else { return i(1) };
    let m: usize = inner.iter().product();
    kron([f(k), i(m)]) * t(k * m, m) * kron([i(k), in_time(inner)]) * l(k * m, k)
}

/// Franchetti and Püschel's equation 14.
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

/// Franchetti and Püschel's equation 8 once, with their equation 19 for the DFTs that run first.
pub fn vector_recursion(radices: &[usize]) -> Formula {
    let radices = reversed(radices);
    let k = radices[0];
    let m = radices[1..].iter().product();
    kron([f(k), i(m)]) * t(k * m, m) * strided_dfts(k, &radices[1..])
}

/// (I(k) ⊗ F(m))·L(km, k), where m is the product of the `radices`. It permutes only whole vectors of k elements.
fn strided_dfts(k: usize, radices: &[usize]) -> Formula {
    let Some((&m1, inner)) = radices.split_first() else { return i(k) };
    let m2: usize = inner.iter().product();
    let butterflies = kron([i(k), kron([f(m1), i(m2)]) * t(m1 * m2, m2)]) * kron([l(k * m1, k), i(m2)]);
    product([butterflies, kron([i(m1), strided_dfts(k, inner)]), kron([l(m1 * m2, m1), i(k)])])
}
