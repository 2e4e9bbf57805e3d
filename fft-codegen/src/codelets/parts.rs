//! The codelets that only regroup the real and imaginary parts of their inputs.

use super::algebra::{Algebra, Value};
use crate::formula::{Part, PartsTable};

pub fn regroup(algebra: &mut Algebra, x: &[Value], table: PartsTable) -> Vec<Value> {
    table.iter().map(|terms| sum_of_numbers(algebra, x, terms)).collect()
}

/// The transpose of `regroup`, which sends each part back to where it came from and adds up those that meet.
pub fn regroup_transposed(algebra: &mut Algebra, x: &[Value], table: PartsTable, outputs: usize) -> Vec<Value> {
    let output = |number: usize| {
        let (reals, imaginaries) = (uses_of(table, number, false), uses_of(table, number, true));
        sum_of_numbers(algebra, x, &reals.into_iter().zip(imaginaries).map(<[Part; 2]>::from).collect::<Vec<_>>())
    };
    (0..outputs).map(output).collect()
}

/// The parts of the table's outputs that take the real or `imaginary` part of its input `number`, each with its sign.
fn uses_of(table: PartsTable, number: usize, imaginary: bool) -> Vec<Part> {
    let mut uses = Vec::new();
    for (output, terms) in table.iter().enumerate() {
        for (position, part) in terms.iter().flat_map(|term| term.iter().enumerate()) {
            if part.input == number && part.imaginary == imaginary {
                uses.push(Part { input: output, imaginary: position == 1, negated: part.negated });
            }
        }
    }
    uses
}

fn sum_of_numbers(algebra: &mut Algebra, x: &[Value], terms: &[[Part; 2]]) -> Value {
    let numbers: Vec<Value> = terms.iter().map(|&[re, im]| number(algebra, x, re, im)).collect();
    algebra.sum(numbers)
}

/// The sign of the real part stays pending, so only a differing sign of the imaginary part costs an operation.
fn number(algebra: &mut Algebra, x: &[Value], re: Part, im: Part) -> Value {
    let picked = algebra.pick([x[re.input], x[im.input]], [re.imaginary, im.imaginary]);
    let number = if re.negated == im.negated { picked } else { algebra.conj(picked) };
    number.times(if re.negated { -1.0 } else { 1.0 })
}
