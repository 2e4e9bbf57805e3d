//! Writes a codelet as a function that takes its loads and stores as closures, so that every pass of a plan can share
//! it.

use crate::codelets::algebra::{Algebra, Value};
use crate::codelets::graph::Graph;
use crate::codelets::pipeline::pipeline;
use crate::codelets::schedule::{Agenda, Scheduler};
use crate::codelets::{InnerWeights, apply};
use crate::formula::Codelet;
use crate::machine::Machine;
use crate::program::{Address, Block, Format, Id, Op, Routine, Spread};
use crate::text::routine::RoutineWriter;
use crate::text::source::Source;

/// Supplies the weights that a codelet applies inside itself, from one vector at the parameter `p0`.
struct AtCursor;

impl InnerWeights for AtCursor {
    fn apply(&mut self, algebra: &mut Algebra, point: usize, value: Value) -> Value {
        let (re, im) = self.parts(algebra, point);
        algebra.rotate(value, re, im)
    }

    fn parts(&mut self, algebra: &mut Algebra, _: usize) -> (Id, Id) {
        let part = |offset, spread| Op::Factor { cursor: 0, offset, spread };
        let (re, im) = match algebra.width {
            // A vector of one lane has one weight, whose parts are two scalars.
            0 | 1 => (part(0, Spread::Broadcast), part(1, Spread::Broadcast)),
            _ => (part(0, Spread::Re), part(0, Spread::Im)),
        };
        (algebra.op(re), algebra.op(im))
    }
}

/// The closures know where the points lie, so the offset of a load or a store is only the number of its point.
fn address_of(point: usize) -> Address {
    Address { cursor: 0, offset: point as isize, via: None, format: Format::Interleaved }
}

/// Builds and schedules the operations of `codelet` on whole vectors.
fn block(codelet: Codelet, machine: &Machine) -> Block {
    let (mut graph, width) = (Graph::default(), machine.lanes);
    let mut algebra = Algebra {
        graph: &mut graph,
        width,
        fused: machine.fused,
        fuses_twiddles: false,
        may_loop: false,
        interleaved: machine.backend.bits > 0,
        backward: false,
    };
    let inputs: Vec<Value> = (0..codelet.inputs())
        .map(|point| algebra.op(Op::Load { at: address_of(point), count: width }).into())
        .collect();
    let (outputs, mut agenda) = (apply(codelet, &mut algebra, &inputs, &mut AtCursor), Agenda::default());
    agenda.add_butterflies(algebra.graph, inputs.len());
    for (point, output) in outputs.into_iter().enumerate() {
        let value = algebra.settle(output);
        agenda.stores.push(algebra.op(Op::Store { at: address_of(point), count: width, value }));
    }
    let mut scheduler = Scheduler::default();
    scheduler.append(&graph, &agenda);
    pipeline(scheduler.finish(&graph), machine)
}

/// Writes the function `name(load, store)`. If the codelet has weights, a pointer to them is the first parameter.
///
/// The function loads every point before it stores any, so a pass may run it in place.
pub fn write(source: &mut Source, machine: &Machine, name: &str, codelet: Codelet) {
    let routine = Routine::straight(vec![], block(codelet, machine));
    let writer = RoutineWriter { machine, routine: &routine };
    let has_weights = routine.block.iter().any(|node| matches!(node.op, Op::Factor { .. }));
    let weights = if has_weights { "p0: *mut T, " } else { "" };
    source.inlined_fn(
        machine,
        format!("{name}({weights}load: impl Fn(usize) -> w::Vector, mut store: impl FnMut(usize, w::Vector))"),
        |source| {
            for (id, node) in routine.block.iter().enumerate() {
                source.line(match node.op {
                    Op::Load { at, .. } => format!("let v{id} = load({});", at.offset),
                    Op::Store { at, value, .. } => format!("store({}, v{});", at.offset, value.0),
                    _ => format!("let v{id} = {};", writer.expression(node)),
                });
            }
        },
    );
}
