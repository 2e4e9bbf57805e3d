//! Checks that a formula is the DFT.

use super::Formula;
use crate::math::C64;
use crate::math::dft::Dft;
use crate::math::roots::root;

/// An entry of a formula's matrix that differs from the same entry of the DFT.
#[derive(Debug, PartialEq)]
pub struct Difference {
    pub row: usize,
    pub column: usize,
    pub found: C64,
    pub expected: C64,
}

/// Two numbers that are closer than this count as equal. It is far above rounding error, and far below the distance
/// between two roots of unity of any length that is allowed.
const TOLERANCE: f64 = 1e-8;

/// Returns an entry in which `formula` differs from the DFT, or `None` if it is the DFT.
///
/// Two matrices that agree on a vector of noise are equal, short of a coincidence with vanishing odds. If they
/// disagree, the first wrong output names a row. The transposed formula then gives that row, and its first wrong entry
/// names the column.
pub fn difference_from_dft(formula: &Formula) -> Option<Difference> {
    let n = formula.size();
    let input = noise(n);
    let row = first_mismatch(&formula.apply(&input), &Dft::new(n).apply(&input))?;

    let mut unit = vec![C64::default(); n];
    unit[row] = C64::from(1.0);
    let found = formula.transposed().apply(&unit);
    let expected: Vec<C64> = (0..n).map(|column| root(row * column, n)).collect();
    let column = first_mismatch(&found, &expected)?;
    Some(Difference { row, column, found: found[column], expected: expected[column] })
}

fn first_mismatch(found: &[C64], expected: &[C64]) -> Option<usize> {
    let close = |(a, b): (&C64, &C64)| (a - b).l1_norm() < TOLERANCE;
    found.iter().zip(expected).position(|pair| !close(pair))
}

/// Returns pseudo-random numbers whose parts lie in −½..½. They are the same on every build.
pub fn noise(len: usize) -> Vec<C64> {
    let mut state = 0x2545_f491_4f6c_dd1d_u64;
    let mut next = || {
        state ^= state << 13;
        state ^= state >> 7;
        state ^= state << 17;
        (state >> 11) as f64 / (1_u64 << 53) as f64 - 0.5
    };
    (0..len).map(|_| C64::new(next(), next())).collect()
}
