//! Tests the formulas against Table 1 of Franchetti and Püschel and theorems 1 to 9 of Johnson et al., each written as
//! an equation between matrices.

use super::verify::{difference_from_dft, noise};
use super::{Formula, f, i, kron, l, product, r, t};
use crate::math::C64;

/// Returns the matrix of a formula, as a list of its columns.
fn matrix(formula: &Formula) -> Vec<Vec<C64>> {
    let n = formula.size();
    (0..n).map(|column| formula.apply(&(0..n).map(|row| f64::from(row == column).into()).collect::<Vec<_>>())).collect()
}

/// Asserts that two formulas are the same matrix, by applying both to a vector of noise.
#[track_caller]
fn assert_equal(left: Formula, right: Formula) {
    let x = noise(left.size());
    let (a, b) = (left.apply(&x), right.apply(&x));
    let largest = a.iter().map(|z| z.l1_norm()).fold(0.0, f64::max);
    assert!(a.iter().zip(b).all(|(a, b)| (a - b).l1_norm() < 1e-14 * largest), "{left} is not {right}");
}

/// `a` and `b` are test matrices of any even size. They are not symmetric and do not commute, so an identity cannot
/// hold for them by accident.
fn a(n: usize) -> Formula {
    t(n, n / 2) * f(n) * kron([i(n / 2), f(2)])
}

fn b(n: usize) -> Formula {
    kron([f(2), i(n / 2)]) * l(n, 2) * t(n, 2)
}

const PAIRS: [(usize, usize); 3] = [(4, 6), (6, 4), (8, 10)];
const TRIPLES: [(usize, usize, usize); 3] = [(2, 3, 5), (4, 2, 6), (3, 3, 2)];

#[test]
fn the_factors_have_their_definitions() {
    let x: Vec<C64> = (0..8).map(|k| f64::from(k).into()).collect();
    let positions = |formula: Formula| formula.apply(&x).iter().map(|z| z.re as usize).collect::<Vec<_>>();
    assert_eq!(positions(l(8, 2)), [0, 2, 4, 6, 1, 3, 5, 7]);
    assert_eq!(positions(r(8, 2)), [0, 4, 2, 6, 1, 5, 3, 7]);
    assert_eq!(t(4, 2).apply(&x[4..]), [x[4], x[5], x[6], -C64::I * 7.0]);
    assert_equal(r(27, 3), kron([i(3), l(9, 3)]) * l(27, 3));
}

#[test]
fn transposes_of_products_and_tensor_products() {
    for formula in [a(6) * b(6), kron([a(4), b(6)])] {
        let (direct, transposed) = (matrix(&formula), matrix(&formula.transposed()));
        let n = formula.size();
        assert!((0..n * n).all(|at| (direct[at / n][at % n] - transposed[at % n][at / n]).l1_norm() < 1e-14));
    }
    assert_equal(product([a(6), b(6)]).transposed(), b(6).transposed() * a(6).transposed());
    assert_equal(kron([a(4), b(6)]).transposed(), kron([a(4).transposed(), b(6).transposed()]));
}

#[test]
fn tensor_products_have_their_entries() {
    let (left, right, whole) = (matrix(&a(4)), matrix(&b(6)), matrix(&kron([a(4), b(6)])));
    for (row, column) in (0..24 * 24).map(|at| (at / 24, at % 24)) {
        assert!((whole[column][row] - left[column / 6][row / 6] * right[column % 6][row % 6]).l1_norm() < 1e-14);
    }
}

#[test]
fn table_1_on_tensor_products() {
    for (n, m) in PAIRS {
        assert_equal(i(m * n), Formula::Kron(vec![i(m), i(n)]));
        assert_equal(kron([a(n), b(m)]), kron([a(n), i(m)]) * kron([i(n), b(m)]));
        assert_equal(kron([i(n), b(m) * a(m)]), kron([i(n), b(m)]) * kron([i(n), a(m)]));
        assert_equal(kron([b(m) * a(m), i(n)]), kron([b(m), i(n)]) * kron([a(m), i(n)]));
        assert_equal(kron([a(n), b(m)]), l(m * n, n) * kron([b(m), a(n)]) * l(m * n, m));
        assert_equal(l(m * n, m) * l(m * n, n), i(m * n));
    }
}

#[test]
fn table_1_on_stride_permutations() {
    for (k, m, n) in TRIPLES {
        assert_equal(l(k * m * n, n), kron([l(k * n, n), i(m)]) * kron([i(k), l(m * n, n)]));
        assert_equal(l(k * m * n, k * m), kron([i(k), l(m * n, m)]) * kron([l(k * n, k), i(m)]));
        assert_equal(l(k * m * n, k), l(k * m * n, k * m) * l(k * m * n, k * n));
    }
}

#[test]
fn theorems_1_2_and_9() {
    for (m, n) in PAIRS {
        assert_equal(kron([a(m), b(n)]) * kron([b(m), a(n)]), kron([a(m) * b(m), b(n) * a(n)]));
        assert_equal(l(m * n, n) * kron([a(m), b(n)]), kron([b(n), a(m)]) * l(m * n, n));
        assert_equal(t(m * n, m), l(m * n, n) * t(m * n, n) * l(m * n, m));
    }
}

#[test]
fn theorems_3_and_4() {
    for (r, s, t) in TRIPLES {
        assert_equal(l(r * s * t, s * t), l(r * s * t, s) * l(r * s * t, t));
        assert_equal(l(r * s * t, t), kron([l(r * t, t), i(s)]) * kron([i(r), l(s * t, t)]));
    }
}

#[test]
fn theorems_5_to_8() {
    let (sizes, n) = ([4, 6, 8], 192);
    let whole = || kron(sizes.map(a));
    let factors = |term: &dyn Fn(usize, usize) -> Formula| {
        super::running(&sizes).map(|(before, size)| term(before, size)).collect::<Vec<_>>()
    };
    let fundamental = factors(&|before, size| kron([i(before), a(size), i(n / (before * size))]));
    for order in [[0, 1, 2], [2, 1, 0], [1, 2, 0]] {
        assert_equal(whole(), product(order.map(|at| fundamental[at].clone())));
    }
    let commuted = |before, size| {
        let rest = n / before;
        kron([i(before), l(rest, size) * kron([i(rest / size), a(size)]) * l(rest, rest / size)])
    };
    assert_equal(whole(), product(factors(&commuted)));
    assert_equal(whole(), product(factors(&|_, size| l(n, size) * kron([i(n / size), a(size)]))));
    assert_equal(whole(), product(factors(&|_, size| kron([a(size), i(n / size)]) * l(n, size))));
}

#[test]
fn a_wrong_twiddle_is_found() {
    let with_twiddle = |twiddle| kron([f(2), i(4)]) * twiddle * kron([i(2), f(4)]) * l(8, 2);
    assert_eq!(difference_from_dft(&with_twiddle(t(8, 4))), None);
    let difference = difference_from_dft(&with_twiddle(t(8, 2))).unwrap();
    assert_eq!(difference.found, matrix(&with_twiddle(t(8, 2)))[difference.column][difference.row]);
    assert!((difference.found - difference.expected).l1_norm() > 0.5);
}
