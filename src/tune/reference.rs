//! Some bins of a DFT, by its definition.

use super::candidate::{Buffers, Candidate, Problem, Scalar};
use crate::Complex;
use std::f64::consts::FRAC_PI_2;
use std::vec::Vec;

/// About this many terms are summed for a candidate.
const WORK: usize = 1 << 20;

/// The relative L2 error over up to 1024 bins, in units of ε. For f64, the reference's own is about 0.4.
pub fn error<T: Scalar>(candidate: &Candidate<T>, buffers: &mut Buffers<T>) -> f64 {
    let problem = &candidate.problem;
    let number = |[first, second]: &[&mut [T]; 2], array: usize, at: usize| match (problem.split, problem.real, array) {
        (true, ..) => Complex::new(first[at].into(), second[at].into()),
        (_, true, 0) => Complex::from(first[at].into()),
        _ => Complex::new([first, second][array][2 * at].into(), [first, second][array][2 * at + 1].into()),
    };
    buffers.fill();
    let arrays = buffers.arrays();
    let input: Vec<Complex<f64>> = (0..problem.elements()).map(|at| number(&arrays, 0, at)).collect();
    candidate.run(buffers);

    // A real transform keeps the first half of each row.
    let row = problem.dims[problem.dims.len() - 1] * problem.inner;
    let kept = if problem.real { (row / problem.inner / 2 + 1) * problem.inner } else { row };
    let (outputs, n) = (problem.elements() / row * kept, problem.n());
    let roots: Vec<Complex<f64>> = (0..n).map(|power| root(power, n)).collect();
    let (arrays, mut error, mut energy) = (buffers.arrays(), 0.0, 0.0);
    for position in (0..outputs).step_by((outputs / (WORK / n).clamp(16, 1024)) | 1) {
        let expected =
            bin(problem, &input, &roots, (candidate.bin_at)(position / kept * row + position % kept)) * problem.scale;
        (error, energy) = (error + (number(&arrays, 1, position) - expected).norm_sqr(), energy + expected.norm_sqr());
    }
    (error / energy).sqrt() / if size_of::<T>() == 4 { f32::EPSILON.into() } else { f64::EPSILON }
}

/// The angle is reduced in integers, to at most an eighth of a turn.
fn root(power: usize, n: usize) -> Complex<f64> {
    let quarters = (4 * power + n / 2) / n;
    Complex::cis(-FRAC_PI_2 * ((4 * power) as f64 - (quarters * n) as f64) / n as f64)
        * (-Complex::<f64>::I).powu(quarters as u32)
}

/// Kahan's summation of the terms of the element `at` of the whole array.
fn bin(problem: &Problem, input: &[Complex<f64>], roots: &[Complex<f64>], at: usize) -> Complex<f64> {
    let (n, inner) = (problem.n(), problem.inner);
    let (bin, first) = (at / inner % n, at - at / inner % n * inner);
    let (mut sum, mut lost) = (Complex::ZERO, Complex::ZERO);
    for sample in 0..n {
        let (mut power, mut unit) = (0, 1);
        for &len in problem.dims.iter().rev() {
            power += ((bin / unit % len) as u64 * (sample / unit % len) as u64 % len as u64) as usize * (n / len);
            unit *= len;
        }
        let term = input[first + sample * inner] * roots[power % n] - lost;
        (sum, lost) = (sum + term, (sum + term - sum) - term);
    }
    sum
}
