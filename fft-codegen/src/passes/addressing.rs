//! A stage between two sites as a pass: its digits become loops, and their strides addresses and exponents.

use super::digits::{Digit, Layout, Order, size, without};
use super::levels::Site;
use super::stages::{Diagonal, DiagonalKind, Stage, Work};
use super::{Affine, Factor, Form, Frame, Loop, Pass, Role, Side, Weighting};
use crate::formula::Kernel;
use crate::machine::Scalar;
use crate::math::integers::indices;

pub fn pass(stage: &Stage, ends: &[Site; 2], frame: &Frame, scalar: Scalar) -> Pass {
    let shared: Order = stage.groups.iter().flat_map(|group| group.digits.clone()).collect();
    let digits = [shared.clone(), without(&without(&stage.read, &stage.consumed), &shared)].concat();
    let role = |digit: &Digit| if shared.contains(digit) { Role::Shared } else { Role::Free };
    let mut loops = frame.shared_loops();
    loops.extend(digits.iter().map(|digit| Loop { count: digit.size, role: role(digit) }));

    let mut kernel = match &stage.work {
        Work::Kernel(kernel) => *kernel,
        Work::Nested(nested) => Kernel::Dft(nested.size()),
    };
    let sides = [(Side::Before, &stage.before, &stage.consumed), (Side::After, &stage.after, &stage.produced)];
    let weighting = |(side, diagonals, points): (Side, &Vec<Diagonal>, &Order)| {
        let affine = |order: &Order| {
            let layout = Layout::index(order);
            Affine::new(layout.offsets(points), [vec![0; frame.outer.len()], layout.strides(&digits)].concat())
        };
        let factors: Vec<Factor> = diagonals.iter().map(|diagonal| factor(diagonal, affine)).collect();
        let is_real = |factor: &Factor| match factor {
            Factor::Listed { values, .. } => values.iter().all(|value| value.im == 0.0),
            Factor::Root { order, .. } => *order == 2,
        };
        Weighting { side, form: if factors.iter().all(is_real) { Form::Real } else { Form::Complex }, factors }
    };
    let mut weights: Vec<Weighting> = sides.into_iter().filter(|side| !side.1.is_empty()).map(weighting).collect();
    if kernel == Kernel::Goedecker {
        match weights.first_mut().filter(|weighting| weighting.side == Side::Before) {
            Some(weighting) => (weighting.side, weighting.form) = (Side::Inside, Form::Tangent(scalar)),
            None => kernel = Kernel::Dft(4),
        }
    }

    let inputs = vec![ends[0].port(&stage.read, &stage.consumed, &digits)];
    let outputs = vec![ends[1].port(&stage.write, &stage.produced, &digits)];
    let mut pass = Pass { weights, ..Pass::new(&stage.label, kernel, loops, [inputs, outputs]) };
    if let Some((order, chosen)) = &stage.chosen {
        let loops: Vec<usize> =
            (0..digits.len()).filter(|&at| order.contains(&digits[at])).map(|at| at + frame.outer.len()).collect();
        let blocks: Vec<Vec<usize>> = indices(&pass.counts(&loops)).collect();
        pass.list_loops(&loops, &chosen.iter().map(|&block| blocks[block].clone()).collect::<Vec<_>>(), Role::Listed);
    }
    pass
}

fn factor(diagonal: &Diagonal, affine: impl Fn(&Order) -> Affine) -> Factor {
    let order = size(&diagonal.rows) * size(&diagonal.columns);
    let (mut left, right) = (affine(&diagonal.rows), affine(&diagonal.columns));
    match &diagonal.kind {
        DiagonalKind::Listed(values) => return Factor::Listed { values: values.clone(), index: right },
        DiagonalKind::SplitTwiddle => {
            left.points.iter_mut().for_each(|quarter| *quarter = [0, 0, 1, 3][*quarter as usize])
        }
        // A sign depends on the last digit alone.
        &DiagonalKind::Modulation { bin } if 2 * bin == order => {
            left.shift(1);
            let strides = (0..right.strides.len()).map(|at| right.step(at) % 2).collect::<Vec<_>>();
            return Factor::Root {
                order: 2,
                left,
                right: Affine::new(right.points.iter().map(|point| point % 2), strides),
            };
        }
        &DiagonalKind::Modulation { bin } => left.shift(bin as isize),
        &DiagonalKind::Twiddle { order } => return Factor::Root { order, left, right },
    }
    Factor::Root { order, left, right }
}
