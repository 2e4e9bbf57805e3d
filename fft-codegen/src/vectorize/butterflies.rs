//! The arithmetic of one vector of a tile, from the points that it has loaded to those that it stores.

use super::twiddles::Twiddles;
use crate::codelets::algebra::{Algebra, Value};
use crate::codelets::schedule::Agenda;
use crate::codelets::{self, InnerWeights};
use crate::formula::{Codelet, Side};
use crate::machine::Scalar;
use crate::passes::{Body, Link, Pass, Wiring};
use crate::program::{BlockShift, Id, Narrowing, Op};

pub struct Arithmetic<'a, 'graph> {
    pub pass: &'a Pass,
    pub scalar: Scalar,
    pub algebra: Algebra<'graph>,
    pub twiddles: Twiddles<'a>,
    pub agenda: &'a mut Agenda,
}

impl Arithmetic<'_, '_> {
    pub fn run(mut self, inputs: Vec<Id>) -> Vec<Id> {
        let values: Vec<Value> = inputs.iter().enumerate().map(|(point, &input)| self.widened(point, input)).collect();
        let results = match &self.pass.body {
            Body::Plain => self.butterfly(self.pass.codelet, Side::Before, &values),
            &Body::RoundTrip { correlates, scale } => {
                let points = self.pass.codelet.inputs();
                self.round_trip(&values[..points], &inputs[points..], correlates, scale)
            }
            Body::Bridged(wiring) if wiring.side == Side::Before => self.bridge_then_butterflies(wiring, &values),
            Body::Bridged(wiring) => self.butterflies_then_bridge(wiring, &values),
        };
        results.into_iter().map(|result| self.narrowed(result)).collect()
    }

    /// Applies the weights of the side `first`, then `codelet`, and then the weights of the opposite side.
    fn butterfly(&mut self, codelet: Codelet, first: Side, values: &[Value]) -> Vec<Value> {
        let values = self.weighted(first, values);
        let start = self.algebra.graph.nodes.len();
        let values = self.codelet(codelet, &values);
        self.agenda.add_butterflies(self.algebra.graph, start);
        self.weighted(first.opposite(), &values)
    }

    fn codelet(&mut self, codelet: Codelet, values: &[Value]) -> Vec<Value> {
        self.twiddles.side = Side::Inside;
        codelets::apply(codelet, &mut self.algebra, values, &mut self.twiddles)
    }

    fn weighted(&mut self, side: Side, values: &[Value]) -> Vec<Value> {
        self.twiddles.side = side;
        values.iter().enumerate().map(|(point, &value)| self.twiddles.apply(&mut self.algebra, point, value)).collect()
    }

    fn round_trip(&mut self, values: &[Value], response: &[Id], correlates: bool, scale: f64) -> Vec<Value> {
        let mut bins = self.butterfly(self.pass.codelet, Side::Before, values);
        // Once i stands for −i, a product conjugates its loaded factor. So a correlation reverses first, and then multiplies.
        if correlates {
            self.algebra.reverse_direction(&mut bins);
        }
        bins.iter_mut().zip(response).for_each(|(bin, &gain)| *bin = self.algebra.product(*bin, gain).times(scale));
        if !correlates {
            self.algebra.reverse_direction(&mut bins);
        }
        self.algebra.graph.forget_factors();
        self.butterfly(self.pass.codelet.transposed(), Side::After, &bins)
    }

    /// Applies each butterfly of a bridged pass to its share of `values`.
    fn butterflies(&mut self, values: &[Value]) -> Vec<Value> {
        let mut results = Vec::new();
        for (owner, points) in values.chunks(self.pass.codelet.inputs()).enumerate() {
            self.twiddles.choose_owner(owner, 0, 1);
            results.extend(self.butterfly(self.pass.codelet, Side::Before, points));
        }
        results
    }

    fn begin_link(&mut self, wiring: &Wiring, link: &Link) {
        let sharers = wiring.links.iter().filter(|other| other.owner == link.owner).count();
        self.twiddles.choose_owner(link.owner, link.position, sharers);
    }

    /// The links are left off the agenda, so that the scheduler puts each just before the butterfly that needs it.
    fn bridge_then_butterflies(&mut self, wiring: &Wiring, loaded: &[Value]) -> Vec<Value> {
        let mut points = vec![None; wiring.butterflies * self.pass.codelet.inputs()];
        for link in &wiring.links {
            self.begin_link(wiring, link);
            let inputs =
                self.weighted(Side::Before, &link.port_points.iter().map(|&at| loaded[at]).collect::<Vec<_>>());
            let outputs = self.codelet(link.codelet, &inputs);
            // A result that no butterfly needs is not weighted, so that its weight stays out of the table.
            self.twiddles.side = Side::After;
            for (output, (value, point)) in outputs.into_iter().zip(&link.butterfly_points).enumerate() {
                if let Some(point) = *point {
                    points[point] = Some(self.twiddles.apply(&mut self.algebra, output, value));
                }
            }
        }
        self.butterflies(&points.into_iter().map(|point| point.expect("a link gives each point")).collect::<Vec<_>>())
    }

    /// The links are left off the agenda, so that the scheduler puts each with its stores as soon as it has its inputs.
    fn butterflies_then_bridge(&mut self, wiring: &Wiring, loaded: &[Value]) -> Vec<Value> {
        let points = self.butterflies(loaded);
        let mut results = vec![None; wiring.links.iter().map(|link| link.port_points.len()).sum()];
        for link in &wiring.links {
            self.begin_link(wiring, link);
            let inputs = self.weighted(
                Side::Before,
                &link.butterfly_points.iter().flatten().map(|&at| points[at]).collect::<Vec<_>>(),
            );
            let outputs = self.codelet(link.codelet, &inputs);
            for (value, &point) in self.weighted(Side::After, &outputs).into_iter().zip(&link.port_points) {
                results[point] = Some(value);
            }
        }
        results.into_iter().map(|result| result.expect("a link gives each point")).collect()
    }

    /// In fixed point, takes an input to twice the bits and multiplies it by the pass's gain.
    fn widened(&mut self, point: usize, input: Id) -> Value {
        let Some(scaling) = self.pass.scaling else { return input.into() };
        let gain = (scaling.gain * (1_u128 << self.scalar.bits()) as f64).round() as i64;
        self.twiddles
            .widen(&mut self.algebra, point, input, gain, rounding_bias(self.pass).filter(|_| point == 0))
            .into()
    }

    /// Applies what is pending of a result. In fixed point, also takes it back to the bits that are stored.
    fn narrowed(&mut self, result: Value) -> Id {
        let a = self.algebra.settle(result);
        let Some(scaling) = self.pass.scaling else { return a };
        self.algebra.op(Op::Narrow { a, narrowing: scaling.narrowing, biased: rounding_bias(self.pass).is_some() })
    }
}

/// Input 0 of a DFT reaches every output unchanged, so adding the half that rounds to it rounds all of the outputs.
///
/// Returns the narrowing whose half that is, if the pass can do so.
fn rounding_bias(pass: &Pass) -> Option<Narrowing> {
    let is_plain_dft =
        matches!(pass.codelet, Codelet::Dft(_)) && pass.weights.iter().all(|weighting| weighting.side == Side::Before);
    let narrowing = pass.scaling?.narrowing;
    // The other shifts may be so long that their half does not fit.
    let half_fits = matches!(narrowing, Narrowing::Shift(_) | Narrowing::Block(BlockShift::Least));
    (is_plain_dft && half_fits).then_some(narrowing)
}
