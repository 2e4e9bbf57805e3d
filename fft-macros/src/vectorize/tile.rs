//! Builds the code of one tile: gather, weights, kernel, weights, scatter.

use super::lanes::{Lookups, Tile, rows};
use super::memory::{Memory, Place};
use super::twiddles::{Slots, Twiddles};
use crate::codelets::algebra::{Algebra, Value};
use crate::codelets::graph::Graph;
use crate::codelets::schedule::Batch;
use crate::codelets::{self, Weights};
use crate::formula::Kernel;
use crate::machine::Machine;
use crate::passes::{Map, Pass, Port, Side};
use crate::program::{BlockShift, Id, Narrowing, Op};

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
        };
        let (unit, bias) = ((1_u128 << self.machine.scalar.bits()) as f64, rounding_bias(pass));
        let mut outputs: Vec<Vec<Id>> = Vec::new();
        for (lanes, values) in vectors.iter().zip(inputs) {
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
            let values = weigh(&mut algebra, &mut twiddles, values);
            let start = algebra.graph.nodes.len();
            twiddles.side = Side::Inside;
            let values = codelets::apply(pass.kernel, &mut algebra, &values, &mut twiddles);
            let is_operand = |id: &usize| matches!(algebra.graph.nodes[*id].op, Op::Literal(_) | Op::Factor { .. });
            batch.butterflies.extend((start..algebra.graph.nodes.len()).filter(|id| !is_operand(id)).map(Id));
            twiddles.side = Side::After;
            let values = weigh(&mut algebra, &mut twiddles, values);
            let narrow = |value: Value| {
                let a = algebra.settle(value);
                pass.scaling.map_or(a, |scaling| {
                    algebra.op(Op::Narrow { a, narrowing: scaling.narrowing, biased: bias.is_some() })
                })
            };
            outputs.push(values.into_iter().map(narrow).collect());
        }

        let mut first = 0;
        for (port, memory) in pass.outputs.iter().zip(sinks) {
            let points = first..first + port.address.points.len();
            let values =
                outputs.iter().flat_map(|vector| &vector[points.clone()]).map(|&id| mapped(graph, port, id)).collect();
            batch.stores.extend(memory.store(graph, rows_of(port, memory), values));
            first = points.end;
        }
    }
}

/// Applies the maps of a port to a vector that it has loaded, or is to store.
fn mapped(graph: &mut Graph, port: &Port, value: Id) -> Id {
    port.maps.iter().fold(value, |value, map| match map {
        Map::Norm => graph.add(graph.width(value), Op::Normalize(value)),
    })
}

/// Point 0 of a DFT reaches every output unchanged, so it can carry the half that rounds a fixed-point result.
fn rounding_bias(pass: &Pass) -> Option<Narrowing> {
    let is_plain =
        matches!(pass.kernel, Kernel::Dft(_)) && pass.weights.iter().all(|weighting| weighting.side == Side::Before);
    let has_room =
        |narrowing: &Narrowing| matches!(narrowing, Narrowing::Shift(_) | Narrowing::Block(BlockShift::Least));
    pass.scaling.map(|scaling| scaling.narrowing).filter(|narrowing| is_plain && has_room(narrowing))
}

fn weigh(algebra: &mut Algebra, twiddles: &mut Twiddles, values: Vec<Value>) -> Vec<Value> {
    values.into_iter().enumerate().map(|(point, value)| twiddles.apply(algebra, point, value)).collect()
}
