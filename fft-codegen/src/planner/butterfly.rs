//! A kernel as a function that takes its loads and stores as closures, so that every pass of a plan can share it.

use crate::codelets::algebra::{Algebra, Value};
use crate::codelets::graph::Graph;
use crate::codelets::pipeline::pipeline;
use crate::codelets::schedule::{Batch, Scheduler};
use crate::codelets::{Weights, apply};
use crate::formula::Kernel;
use crate::machine::Machine;
use crate::program::{Address, Block, Format, Id, Op, Routine, Spread};
use crate::text::routine::RoutineWriter;
use crate::text::source::Source;

/// A vector of weights at `p0`.
struct AtCursor;

impl Weights for AtCursor {
    fn apply(&mut self, algebra: &mut Algebra, point: usize, value: Value) -> Value {
        let (re, im) = self.parts(algebra, point);
        algebra.rotate(value, re, im)
    }

    fn parts(&mut self, algebra: &mut Algebra, _: usize) -> (Id, Id) {
        let parts = if algebra.width > 1 {
            [(0, Spread::Re), (0, Spread::Im)]
        } else {
            [0, 1].map(|at| (at, Spread::Broadcast))
        };
        parts.map(|(offset, spread)| algebra.op(Op::Factor { cursor: 0, offset, spread })).into()
    }
}

/// The offset of each load and store is the number of its point.
fn block(kernel: Kernel, machine: &Machine) -> Block {
    let (mut graph, width) = (Graph::default(), machine.lanes);
    let mut algebra = Algebra {
        graph: &mut graph,
        width,
        fused: machine.fused,
        interleaved: machine.backend.bits > 0,
        backward: false,
    };
    let at = |point: usize| Address { cursor: 0, offset: point as isize, via: None, format: Format::Interleaved };
    let inputs: Vec<Value> =
        (0..kernel.inputs()).map(|point| algebra.op(Op::Load { at: at(point), count: width }).into()).collect();
    let (outputs, mut batch) = (apply(kernel, &mut algebra, &inputs, &mut AtCursor), Batch::default());
    batch.add_butterflies(algebra.graph, inputs.len());
    for (point, output) in outputs.into_iter().enumerate() {
        let value = algebra.settle(output);
        batch.stores.push(algebra.op(Op::Store { at: at(point), count: width, value }));
    }
    let mut scheduler = Scheduler::default();
    scheduler.append(&graph, &batch);
    pipeline(scheduler.finish(&graph), machine)
}

/// Writes `name(load, store)`, with the weights as a first parameter if the kernel has any. It loads all before it stores.
pub fn write(source: &mut Source, machine: &Machine, name: &str, kernel: Kernel) {
    let routine = Routine::straight(vec![], block(kernel, machine));
    let writer = RoutineWriter { machine, routine: &routine };
    let has_weights = routine.block.iter().any(|node| matches!(node.op, Op::Factor { .. }));
    let weights = if has_weights { "p0: *mut T, " } else { "" };
    source.machine_fn(
        machine,
        "#[inline]",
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
