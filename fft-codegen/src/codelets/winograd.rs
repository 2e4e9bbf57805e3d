//! Winograd's small DFTs: additions, one real multiplication of each result, and more additions.
//!
//! The odd ones are cyclic convolutions over the units of the length, reduced modulo the factors of xᵐ − 1. The factors
//! of i belong to the output additions, so that the diagonal stays real when modules are nested.

use super::algebra::{Algebra, Value};
use crate::math::roots::root;

pub const SIZES: [usize; 8] = [2, 3, 4, 5, 7, 8, 9, 16];

/// The diagonal of the module of length `n`.
pub fn constants(n: usize) -> Vec<f64> {
    let (cos, sin) = (|k| root(k, n).re, |k| -root(k, n).im);
    match n {
        2 | 4 => vec![1.0; n],
        3 => vec![1.0, 0.5, sin(1)],
        5 => vec![1.0, 0.25, (cos(1) - cos(2)) / 2.0, sin(2), sin(1) - sin(2), sin(1) + sin(2)],
        7 => {
            let (cosines, sines) = ([1, 2, 4].map(cos), [1, 2, 4].map(sin));
            let means = [cosines, sines].map(|values| values.iter().sum::<f64>() / 3.0);
            [&[1.0, -means[0], means[1]][..], &cosines.map(|c| c - means[0]), &sines.map(|s| s - means[1])].concat()
        }
        8 => [&constants(4)[..], &[1.0, 1.0, cos(1), cos(1)]].concat(),
        9 => [&[1.0, 0.5, 0.5, sin(3), sin(3)][..], &[1, 4, 7].map(cos), &[1, 4, 7].map(sin)].concat(),
        16 => {
            let rotation = [cos(3), cos(1) - cos(3), cos(1) + cos(3)];
            [&constants(8)[..], &[1.0, 1.0, cos(2), cos(2)], &rotation, &rotation].concat()
        }
        _ => unreachable!("no module of length {n}"),
    }
}

/// The additions before the diagonal.
pub fn spread(algebra: &mut Algebra, x: &[Value]) -> Vec<Value> {
    let n = x.len();
    if n.is_multiple_of(2) {
        let (sums, d): (Vec<_>, Vec<_>) = (0..n / 2).map(|j| algebra.butterfly(x[j], x[j + n / 2])).unzip();
        let odd = match n {
            2 | 4 => d,
            8 => vec![d[0], d[2], algebra.sub(d[1], d[3]), algebra.add(d[1], d[3])],
            _ => {
                let [(p1, m1), (p2, m2), (p3, m3)] = [1, 2, 3].map(|j| algebra.butterfly(d[j], d[8 - j]));
                vec![d[0], d[4], m2, p2, algebra.add(m1, m3), m1, m3, algebra.add(p3, p1), p3, p1]
            }
        };
        return [if n == 2 { sums } else { spread(algebra, &sums) }, odd].concat();
    }
    let units: &[usize] = match n {
        3 => &[1],
        5 => &[1, 2],
        7 => &[1, 2, 4],
        _ => &[1, 4, 7],
    };
    let (s, d): (Vec<_>, Vec<_>) = units.iter().map(|&j| algebra.butterfly(x[j], x[n - j])).unzip();
    let total = algebra.sum(s.iter().copied());
    // The mean of the cosines is −1/2, −1/4 or −1/6. Taking it from x₀, and not from bin 0, avoids a cancellation.
    let balance = |algebra: &mut Algebra, first: Value, halves: usize, rest: Value| {
        let twice = algebra.add(first, first);
        algebra.sum(std::iter::repeat_n(twice, halves).chain([rest.times(-1.0)]))
    };
    let head = if n == 9 {
        let (s3, d3) = algebra.butterfly(x[3], x[6]);
        let thirds = algebra.add(x[0], s3);
        let [third, mean] = [(thirds, total), (x[0], s3)].map(|(first, rest)| balance(algebra, first, 1, rest));
        vec![algebra.add(thirds, total), third, mean, algebra.sum(d.iter().copied()), d3]
    } else {
        let head = vec![algebra.add(x[0], total), balance(algebra, x[0], n / 2, total)];
        match n {
            3 => return [head, d].concat(),
            5 => return [head, vec![algebra.sub(s[0], s[1]), algebra.add(d[0], d[1])], d].concat(),
            _ => [head, vec![algebra.sum(d.iter().copied())]].concat(),
        }
    };
    [head, differences(algebra, &s), differences(algebra, &d)].concat()
}

/// The additions after the diagonal.
pub fn collect(algebra: &mut Algebra, n: usize, m: &[Value]) -> Vec<Value> {
    let mut y = vec![m[0]; n];
    // Bins k and n − k, as their cosine and sine parts.
    let pairs: Vec<(usize, Value, Value)> = match n {
        2 => return m.to_vec(),
        3 => vec![(1, m[1], m[2])],
        4 => vec![(1, m[2], m[3])],
        5 => {
            let (first, second) = algebra.butterfly(m[1], m[2]);
            vec![(1, first, algebra.add(m[3], m[4])), (2, second, algebra.sub(m[3], m[5]))]
        }
        7 => cyclic(algebra, [1, 2, 4], (m[1], m[2]), &m[3..]),
        8 => {
            let (cosines, sines) = (algebra.butterfly(m[4], m[6]), algebra.butterfly(m[7], m[5]));
            vec![(1, cosines.0, sines.0), (3, cosines.1, sines.1)]
        }
        9 => [vec![(3, m[1], m[3])], cyclic(algebra, [1, 4, 7], (m[2], m[4]), &m[5..])].concat(),
        _ => {
            let ((c1, c3), (s1, s3)) = (algebra.butterfly(m[8], m[10]), algebra.butterfly(m[11], m[9]));
            let [(u1, u3), (v1, v3)] =
                [12, 15].map(|at| (algebra.add(m[at], m[at + 1]), algebra.sub(m[at], m[at + 2])));
            let [(c1, c7), (c3, c5)] = [algebra.butterfly(c1, u1), algebra.butterfly(c3, u3)];
            let [(s1, s7), (s5, s3)] = [algebra.butterfly(v1, s1), algebra.butterfly(v3.times(-1.0), s3.times(-1.0))];
            vec![(1, c1, s1), (3, c3, s3), (5, c5, s5), (7, c7, s7)]
        }
    };
    if n.is_multiple_of(2) {
        collect(algebra, n / 2, &m[..n / 2]).into_iter().enumerate().for_each(|(k, value)| y[2 * k] = value);
    }
    for (k, cosines, sines) in pairs {
        (y[k], y[n - k]) = algebra.butterfly(cosines, sines.times_minus_i());
    }
    y
}

/// With h₀ + h₁ + h₂ = 0, the three sums Σⱼ h₍ⱼ₊ₖ₎·xⱼ need only the products of each h with one of these.
fn differences(algebra: &mut Algebra, x: &[Value]) -> Vec<Value> {
    vec![algebra.sub(x[0], x[2]), algebra.sub(x[1], x[2]), algebra.sub(x[1], x[0])]
}

fn cyclic(algebra: &mut Algebra, bins: [usize; 3], means: (Value, Value), m: &[Value]) -> Vec<(usize, Value, Value)> {
    let [cosines, sines] = [(means.0, &m[..3]), (means.1, &m[3..])].map(|(mean, m)| {
        [[m[0], m[1]], [m[2], m[0].times(-1.0)], [m[1].times(-1.0), m[2].times(-1.0)]]
            .map(|[first, second]| algebra.sum([mean, first, second]))
    });
    (0..3).map(|k| (bins[k], cosines[k], sines[k])).collect()
}
