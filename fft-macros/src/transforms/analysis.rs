//! An analysis, or an MDCT with a window: the transform of one frame, with an `Edge` at each end.
//!
//! The passes are those of the bare transform. Their first loads and last stores go to the caller's arrays, and what lies
//! between them moves to scratch. Only where an end's addresses come from a table does it get a copying pass.

use super::workspace::{for_each_port, move_to_scratch};
use super::{Builder, Description, Frames, pruning, transform};
use crate::spec::{Analysis, Batch, Job, Kind, Output, Refusal, Spec};
use fft_codegen::formula::Kernel;
use fft_codegen::math::windows::Window;
use fft_codegen::passes::{Access, Edge, Loop, Map, Pass, Port, Region, Role, Step, Stride, View, Weights};
use fft_codegen::program::Buffer;
use std::rc::Rc;

/// `builder` is for one of the `frames`.
pub fn steps(mut builder: Builder, frames: Batch) -> Result<(Vec<Step>, Description, Frames), Refusal> {
    let (spec, lowering) = (builder.spec, builder.lowering);
    let [mut input, output] = edges(spec, frames, builder.route.inverse);
    if let Some(Weights::Baked(weights)) = &mut input.window
        && !matches!(spec.kind, Kind::Cosine(_))
    {
        weights.iter_mut().for_each(|weight| *weight *= spec.scales()[0]);
        builder.input_maps.clear();
    }
    let frames = Frames::new(frames, [&input, &output]);
    let (has_input, has_output) = (!is_dense(&input), !is_dense(&output));
    builder.output_maps = Vec::from_iter(has_output.then_some(Map::Finished));
    let (mut steps, description) = transform(&spec.kind).steps(builder.clone())?;

    if has_output {
        pruning::untangle_only(&mut steps, &output.kept, lowering.machine.lanes);
    }
    // A cosine transform writes its output only once.
    let is_last = |port: &Port| match spec.kind {
        Kind::Cosine(_) => port.region.buffer == Buffer::Output,
        _ => port.is_finished(),
    };
    if has_input {
        attach(&mut steps, input, Access::Load, |port| port.region.buffer == Buffer::Input);
        move_to_scratch(&mut steps, Buffer::Input, lowering);
    }
    if has_output {
        attach(&mut steps, output, Access::Store, is_last);
        for_each_port(&mut steps, |port| port.maps.retain(|map| *map != Map::Finished));
        move_to_scratch(&mut steps, Buffer::Output, lowering);
    }
    Ok((builder.tidy(steps)?, description, frames))
}

/// Of the input and of the output.
fn edges(spec: &Spec, frames: Batch, inverse: bool) -> [Edge; 2] {
    let edge = |elements: usize, kept: std::ops::Range<usize>, is_complex: bool, window: Option<Window>| {
        let scalars = |elements: usize| (elements << usize::from(is_complex)) as isize;
        Edge {
            len: scalars(elements),
            kept: scalars(kept.start)..scalars(kept.end),
            is_complex,
            step: frames.inner as isize,
            converts: false,
            window: window.map(|window| window.weights(kept.len()).map_or(Weights::Given, Weights::Baked)),
            output: Output::Complex,
        }
    };
    let [len, all_bins] = transform(&spec.kind).signature(spec).lens();
    let mut edges = match &spec.job {
        &Job::Analysis(Analysis { input, samples, window, ref bins, output }) => {
            let signal = edge(len, 0..samples, matches!(spec.kind, Kind::Complex(_)), window);
            [Edge { converts: input.is_some(), ..signal }, Edge { output, ..edge(all_bins, bins.clone(), true, None) }]
        }
        &Job::Window(window) => [edge(len, 0..len, false, Some(window)), edge(all_bins, 0..all_bins, false, None)],
        Job::None | Job::Convolution => unreachable!("these have no edges"),
    };
    edges.rotate_left(usize::from(inverse));
    edges
}

/// Whether the caller's array is the one that the transform expects.
fn is_dense(edge: &Edge) -> bool {
    (&edge.kept, edge.step, edge.converts, &edge.window, edge.output)
        == (&(0..edge.len), 1, false, &None, Output::Complex)
}

/// Gives `edge` to the ports that are `at_the_end`, or else to a new pass that copies.
fn attach(steps: &mut Vec<Step>, edge: Edge, access: Access, at_the_end: impl Fn(&Port) -> bool) {
    let edge = Rc::new(edge);
    let mut attached = steps.clone();
    for_each_port(&mut attached, |port| {
        if at_the_end(port) {
            port.maps.insert(0, Map::Edge(edge.clone()));
        }
    });
    if attached.iter().flat_map(Step::passes).all(can_have_edges) {
        *steps = attached;
        return;
    }
    let buffer = if access == Access::Load { Buffer::Input } else { Buffer::Output };
    let region = if edge.len % 2 == 0 { Region::interleaved(buffer) } else { Region::real(buffer) };
    let (unit, copied) = (region.format.unit(), if access == Access::Load { 0..edge.len } else { edge.kept.clone() });
    let dense = View::new(region, copied.start, &[]).port([0], &[unit]);
    let ports = [vec![Port { maps: vec![Map::Edge(edge)], ..dense.clone() }], vec![dense]];
    let copy = Pass::new("copy", Kernel::Dft(1), vec![Loop::free(copied.len() / unit as usize)], ports);
    match access {
        Access::Load => steps.insert(0, Step::Pass(copy)),
        Access::Store => steps.push(Step::Pass(Pass { inputs: copy.outputs, outputs: copy.inputs, ..copy })),
    }
}

/// Whether the vectorizer knows every address at an edge, and can cut the loops that cross its bounds.
fn can_have_edges(pass: &Pass) -> bool {
    let is_known = |port: &Port| {
        let is_plain = |(each, stride): (&Loop, &Stride)| match each.role {
            Role::Free | Role::Whole => true,
            Role::Shared => {
                *stride == Stride::Linear(0) || matches!(stride, Stride::Linear(_)) && port.bounds().is_empty()
            }
            Role::Listed | Role::Cycles => false,
        };
        port.lookup.is_none() && pass.loops.iter().zip(&port.address.strides).all(is_plain)
    };
    pass.ports().filter(|port| port.edge().is_some()).all(is_known)
}
