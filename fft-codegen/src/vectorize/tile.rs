//! Builds the code of one tile: gather, weights, kernel, weights, scatter.

use super::edges::store_powers;
use super::lanes::{Lookups, Tile, rows};
use super::memory::{Memory, Place};
use super::shuffle::Row;
use super::twiddles::{Slots, Twiddles};
use crate::codelets::algebra::{Algebra, Value};
use crate::codelets::graph::Graph;
use crate::codelets::schedule::Batch;
use crate::codelets::{self, Weights};
use crate::formula::Kernel;
use crate::machine::Machine;
use crate::passes::{Course, Map, Pass, Port, Side};
use crate::program::{BlockShift, Id, Narrowing, Op};
use crate::request::Output;

pub struct TileBuilder<'a, 'memory> {
    pub machine: &'a Machine,
    pub pass: &'a Pass,
    /// For each input port, and then each output port.
    pub memories: Vec<Memory<'memory>>,
    /// For each weighting, its table, or `None` for literals.
    pub slots: Vec<Option<Slots>>,
}

impl TileBuilder<'_, '_> {
    /// Adds the tile at `origin` to `graph` and `batch`.
    pub fn build(&mut self, graph: &mut Graph, tile: &Tile, origin: &[usize], batch: &mut Batch) {
        let (pass, width, vectors) = (self.pass, tile.width, tile.vectors(origin));
        let rows_of = |port, memory: &Memory| match memory.place {
            Place::Lookup { .. } => rows(port, &vectors, width, Lookups::AtRunTime),
            _ => rows(port, &vectors, width, Lookups::Resolved),
        };
        let (sources, sinks) = self.memories.split_at_mut(pass.inputs.len());

        let mut inputs: Vec<Vec<Id>> = vec![vec![]; vectors.len()];
        for (port, memory) in pass.inputs.iter().zip(sources) {
            for (row, id) in memory.load(graph, rows_of(port, memory)).into_iter().enumerate() {
                inputs[row / port.address.points.len()].push(mapped(graph, port, id));
            }
        }

        let mut algebra = Algebra {
            graph,
            width,
            fused: self.machine.fused,
            interleaved: self.machine.backend.bits > 0 && !self.machine.is_planar(width),
            backward: pass.course == Course::Backward,
        };
        let (unit, bias) = ((1_u128 << self.machine.scalar.bits()) as f64, rounding_bias(pass));
        let mut outputs: Vec<Vec<Id>> = Vec::new();
        for (lanes, mut values) in vectors.iter().zip(inputs) {
            let response = values.split_off(pass.kernel.inputs());
            let mut twiddles = Twiddles { pass, side: Side::Before, lanes, along: &tile.lanes, slots: &mut self.slots };
            let widen = |(point, a): (usize, Id)| match pass.scaling {
                Some(scaling) => twiddles.widen(
                    &mut algebra,
                    point,
                    a,
                    (scaling.gain * unit).round() as i64,
                    bias.filter(|_| point == 0),
                ),
                None => a,
            };
            let values = values.into_iter().enumerate().map(widen).map(Value::from).collect();
            let sides = [Side::Before, Side::After];
            let mut values = butterfly(&mut algebra, &mut twiddles, pass.kernel, sides, values, batch);
            if let Course::RoundTrip { conjugates, scale } = pass.course {
                respond(&mut algebra, &mut values, &response, conjugates);
                let (kernel, scaled) =
                    (pass.kernel.transposed(), values.iter().map(|value| value.times(scale)).collect());
                values = butterfly(&mut algebra, &mut twiddles, kernel, [Side::After, Side::Before], scaled, batch);
            }
            let narrow = |value: Value| {
                let a = algebra.settle(value);
                pass.scaling.map_or(a, |scaling| {
                    algebra.op(Op::Narrow { a, narrowing: scaling.narrowing, biased: bias.is_some() })
                })
            };
            outputs.push(values.into_iter().map(narrow).collect());
            algebra.backward = pass.course == Course::Backward;
        }

        let (mut first, mut stores) = (0, Vec::new());
        for (port, memory) in pass.outputs.iter().zip(sinks) {
            let points = first..first + port.address.points.len();
            let values =
                outputs.iter().flat_map(|vector| &vector[points.clone()]).map(|&id| mapped(graph, port, id)).collect();
            stores.extend(memory.store(graph, wanted(port, rows_of(port, memory)), values));
            first = points.end;
        }
        batch.stores.extend(match pass.outputs[0].edge().filter(|edge| edge.output != Output::Complex) {
            Some(edge) => store_powers(graph, &stores, edge),
            None => stores,
        });
    }
}

/// Applies the maps of a port to a vector that it has loaded, or is to store.
fn mapped(graph: &mut Graph, port: &Port, value: Id) -> Id {
    port.maps.iter().fold(value, |value, map| match map {
        Map::Norm => graph.add(graph.width(value), Op::Normalize(value)),
        Map::Scale(scale) => {
            let factor = graph.add(graph.width(value), Op::Literal(vec![scale.to_bits()]));
            graph.add(graph.width(value), Op::Mul { a: value, factor })
        }
        Map::Edge(edge) if edge.output != Output::Complex => without_phase(graph, value),
        Map::Finished | Map::Only(_) | Map::Edge(_) => value,
    })
}

/// Drops the last operations where they leave the magnitude as it is.
fn without_phase(graph: &Graph, value: Id) -> Id {
    match graph.nodes[value.0].op {
        Op::Conj(a) | Op::Turn { a, .. } => without_phase(graph, a),
        _ => value,
    }
}

/// Makes the rows idle that no later pass reads.
fn wanted(port: &Port, mut rows: Vec<Row>) -> Vec<Row> {
    for map in &port.maps {
        let Map::Only(ranges) = map else { continue };
        let is_read = |row: &Row| row.iter().flatten().any(|at| ranges.iter().any(|range| range.contains(at)));
        rows.iter_mut().filter(|row| !is_read(row)).for_each(|row| row.fill(None));
    }
    rows
}

/// The weights of the first of `sides`, the kernel, and the weights of the second.
fn butterfly(
    algebra: &mut Algebra,
    twiddles: &mut Twiddles,
    kernel: Kernel,
    sides: [Side; 2],
    values: Vec<Value>,
    batch: &mut Batch,
) -> Vec<Value> {
    let values = weigh(algebra, twiddles, sides[0], values);
    let start = algebra.graph.nodes.len();
    twiddles.side = Side::Inside;
    let values = codelets::apply(kernel, algebra, &values, twiddles);
    batch.add_butterflies(algebra.graph, start);
    weigh(algebra, twiddles, sides[1], values)
}

/// Multiplies by the response, and turns around. Once it has turned, a product `conjugates` its factor.
fn respond(algebra: &mut Algebra, values: &mut [Value], response: &[Id], conjugates: bool) {
    if conjugates {
        algebra.turn_around(values);
    }
    values.iter_mut().zip(response).for_each(|(value, &gain)| *value = algebra.product(*value, gain));
    if !conjugates {
        algebra.turn_around(values);
    }
    algebra.graph.forget_factors();
}

/// Point 0 of a DFT reaches every output unchanged, so it can carry the half that rounds a fixed-point result.
fn rounding_bias(pass: &Pass) -> Option<Narrowing> {
    let is_plain =
        matches!(pass.kernel, Kernel::Dft(_)) && pass.weights.iter().all(|weighting| weighting.side == Side::Before);
    let has_room =
        |narrowing: &Narrowing| matches!(narrowing, Narrowing::Shift(_) | Narrowing::Block(BlockShift::Least));
    pass.scaling.map(|scaling| scaling.narrowing).filter(|narrowing| is_plain && has_room(narrowing))
}

fn weigh(algebra: &mut Algebra, twiddles: &mut Twiddles, side: Side, values: Vec<Value>) -> Vec<Value> {
    twiddles.side = side;
    values.into_iter().enumerate().map(|(point, value)| twiddles.apply(algebra, point, value)).collect()
}
