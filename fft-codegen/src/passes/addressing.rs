//! Makes a pass of a stage with one codelet: its digits become loops, and their strides become addresses and exponents.

use super::affine::Affine;
use super::digits::{Digit, DigitOrder, DigitStrides, size};
use super::lowering::Scope;
use super::pass::{Body, Loop, Pass, Role};
use super::port::Port;
use super::stage::{ChosenBlocks, Diagonal, DiagonalKind, Stage};
use super::view::Site;
use super::weights::{Form, WeightTerm, Weighting};
use crate::formula::{Codelet, Side};
use crate::machine::Scalar;
use crate::math::integers::index_at;

/// Where the data of one stage lies.
#[derive(Clone, Copy)]
pub struct Sites<'a> {
    pub read: &'a Site,
    pub write: &'a Site,
    /// The caller's response, which only the middle stage of a convolution needs.
    pub response: Option<&'a Site>,
}

/// The pass that applies `codelet` to the stage's points.
pub fn pass(stage: &Stage, codelet: Codelet, sites: Sites, scope: &Scope, scalar: Scalar) -> Pass {
    let digits = stage.loop_digits();
    let inputs = |site: &Site| vec![site.port(&stage.read, &stage.consumed, &digits)];
    let outputs = |site: &Site, order: &DigitOrder| vec![site.port(order, &stage.produced, &digits)];
    let mut pass = unweighted_pass(stage, codelet, loops(stage, scope), sites, inputs, outputs);

    for (side, diagonals, points) in
        [(Side::Before, &stage.before, &stage.consumed), (Side::After, &stage.after, &stage.produced)]
    {
        let indexing = Indexing { points, loops: &digits, outer_loops: scope.outer.len() };
        pass.weights.extend((!diagonals.is_empty()).then(|| indexing.weighting(side, diagonals)));
    }
    if codelet == Codelet::Goedecker {
        hand_twiddles_to_codelet(&mut pass, scalar);
    }
    if let Some(chosen) = &stage.chosen {
        visit_only(&mut pass, chosen, &digits, scope);
    }
    pass
}

/// The loops around the formula, and then one for each of the stage's `loop_digits`.
pub fn loops(stage: &Stage, scope: &Scope) -> Vec<Loop> {
    let shared = stage.shared_digits();
    let own = stage
        .loop_digits()
        .into_iter()
        .map(|digit| Loop { count: digit.size, role: if shared.contains(&digit) { Role::Shared } else { Role::Free } });
    scope.shared_loops().into_iter().chain(own).collect()
}

/// A pass with the ports that the stage has at its `sites`.
///
/// `inputs` gives the ports of the codelet's inputs at a site, and `outputs` those of its outputs at a site and in an order.
/// A round trip loads the response where a plain pass would store, and stores where a plain pass would load.
pub fn unweighted_pass(
    stage: &Stage,
    codelet: Codelet,
    loops: Vec<Loop>,
    sites: Sites,
    inputs: impl Fn(&Site) -> Vec<Port>,
    outputs: impl Fn(&Site, &DigitOrder) -> Vec<Port>,
) -> Pass {
    let (body, loaded, stored) = match &stage.round_trip {
        None => (Body::Plain, inputs(sites.read), outputs(sites.write, &stage.write)),
        Some(trip) => {
            let response = outputs(sites.response.expect("a convolution has a response"), &trip.spectrum);
            let scale = trip.scale * codelet.bins_for_each_output();
            (
                Body::RoundTrip { correlates: trip.correlates, scale },
                [inputs(sites.read), response].concat(),
                inputs(sites.write),
            )
        }
    };
    Pass { body, conjugated: stage.conjugated, ..Pass::new(&stage.label, codelet, loops, loaded, stored) }
}

/// Goedecker's butterfly applies the twiddles of its inputs itself. Without any, a plain butterfly is faster.
fn hand_twiddles_to_codelet(pass: &mut Pass, scalar: Scalar) {
    match pass.weights.first_mut().filter(|weighting| weighting.side == Side::Before) {
        Some(weighting) => (weighting.side, weighting.form) = (Side::Inside, Form::Tangent(scalar)),
        None => pass.codelet = Codelet::Dft(4),
    }
}

/// Replaces the loops over all blocks with one over a list of the chosen ones.
fn visit_only(pass: &mut Pass, chosen: &ChosenBlocks, digits: &[Digit], scope: &Scope) {
    let positions = (0..digits.len()).filter(|&at| chosen.digits.contains(&digits[at]));
    let loops: Vec<usize> = positions.map(|at| scope.outer.len() + at).collect();
    let counts = pass.counts(&loops);
    let visits: Vec<Vec<usize>> = chosen.blocks.iter().map(|&block| index_at(&counts, block)).collect();
    pass.list_loops(&loops, &visits, Role::Listed);
}

/// Which digits are the points of a pass, and which are its loops.
struct Indexing<'a> {
    points: &'a [Digit],
    loops: &'a [Digit],
    /// The number of loops around the formula, on which no weight depends.
    outer_loops: usize,
}

impl Indexing<'_> {
    /// The number that the digits of `order` spell, for each point and iteration.
    fn number(&self, order: &[Digit]) -> Affine {
        let strides = DigitStrides::index(order);
        Affine::new(strides.offsets(self.points), [vec![0; self.outer_loops], strides.strides(self.loops)].concat())
    }

    fn weighting(&self, side: Side, diagonals: &[Diagonal]) -> Weighting {
        let terms: Vec<WeightTerm> = diagonals.iter().map(|diagonal| self.term(diagonal)).collect();
        let form = if terms.iter().all(is_real) { Form::Real } else { Form::Complex };
        Weighting { form, ..Weighting::complex(side, terms) }
    }

    fn term(&self, diagonal: &Diagonal) -> WeightTerm {
        let mut row = self.number(&diagonal.rows);
        let column = self.number(&diagonal.columns);
        let elements = size(&diagonal.rows) * size(&diagonal.columns);
        match &diagonal.kind {
            DiagonalKind::Listed(values) => WeightTerm::Listed { values: values.clone(), index: column },
            &DiagonalKind::Twiddle { order } => WeightTerm::Root { order, left: row, right: column },
            DiagonalKind::SplitTwiddle => {
                row.points.iter_mut().for_each(|quarter| *quarter = [0, 0, 1, 3][*quarter as usize]);
                WeightTerm::Root { order: elements, left: row, right: column }
            }
            // Only the parity of the column matters, so most loops leave the weight as it is and it needs no table.
            DiagonalKind::Modulation { .. } if diagonal.is_alternating_sign() => {
                row.shift(1);
                let strides = (0..column.strides.len()).map(|at| column.step(at) % 2);
                WeightTerm::Root {
                    order: 2,
                    left: row,
                    right: Affine::new(column.points.iter().map(|point| point % 2), strides),
                }
            }
            &DiagonalKind::Modulation { bin } => {
                row.shift(bin as isize);
                WeightTerm::Root { order: elements, left: row, right: column }
            }
        }
    }
}

fn is_real(term: &WeightTerm) -> bool {
    match term {
        WeightTerm::Listed { values, .. } => values.iter().all(|value| value.im == 0.0),
        WeightTerm::Root { order, .. } => *order == 2,
    }
}
