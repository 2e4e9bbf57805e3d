//! Convolution: the forward passes, and the same passes mirrored.
//!
//! The inverse of a DFT is its conjugate transpose, so each pass is undone by itself with its ports exchanged and −i for i.
//! The pass that would store the spectrum loads the response from those addresses instead, and turns around in its
//! registers. So the spectrum is never stored, and both ways share their twiddles.

use super::workspace::{for_each_port, move_to_scratch};
use super::{Builder, Description, transform};
use crate::spec::{Batch, Kind, Refusal};
use fft_codegen::formula::Kernel;
use fft_codegen::machine::FIRST_LEVEL_BYTES;
use fft_codegen::passes::{
    Affine, Course, Factor, Form, Loop, Map, Pass, Port, Region, Role, Scratch, Side, Step, Stride, View,
};
use fft_codegen::program::{Buffer, Route};

/// The data is `Buffer::Output`, and the response `Buffer::Input`.
pub fn steps(mut builder: Builder) -> Result<(Vec<Step>, Description), Refusal> {
    let (spec, conjugates) = (builder.spec, builder.route.inverse);
    let (transform, in_place) = (transform(&spec.kind), matches!(spec.kind, Kind::Complex(_)));
    builder.input_maps.clear();
    // The longest butterflies take every register, and leave none for the response. A real one meets it later.
    builder.context.longest_radix -= usize::from(in_place);
    // Where memory is scarce, the passes stay in the data, as they do for `forward`.
    let stays = in_place && builder.context.scratch == Scratch::Avoided;
    builder.context.in_place = stays;
    let route = Route { in_place: stays, convolves: true, ..Route::default() };
    let (mut forward, description) =
        transform.steps(Builder { route, output_maps: vec![Map::Finished], ..builder.clone() })?;
    if !stays {
        exchange_arrays(&mut forward);
    }
    let bins = transform.signature(spec).lens()[1] / (spec.batch.outer * spec.batch.inner);
    let product = Product { conjugates, scale: spec.scales().iter().product(), batch: spec.batch, bins };

    let mut steps = match product.there_and_back(&forward) {
        Some(steps) => steps,
        // Passes with no mirror image, such as Rader's, store the spectrum for the ordinary inverse.
        None => {
            builder.context.in_place = in_place;
            let route = Route { in_place, inverse: true, ..Route::default() };
            let (mut inverse, _) = transform.steps(Builder { route, ..builder.clone() })?;
            inverse.iter_mut().for_each(|step| step.for_each_pass(&mut |pass| pass.course = Course::Backward));
            let (mut forward, _) =
                transform.steps(Builder { route: Route { inverse: false, ..route }, ..builder.clone() })?;
            if !in_place {
                exchange_arrays(&mut forward);
            }
            [forward, vec![product.alone(if in_place { Buffer::Output } else { Buffer::Input })], inverse].concat()
        }
    };
    fold_scale(&mut steps, spec.elements() / if in_place { 1 } else { 2 }, builder.lowering.machine.number_bytes());
    move_to_scratch(&mut steps, Buffer::Input, builder.lowering);
    for_each_port(&mut steps, |port| port.maps.retain(|map| *map != Map::Finished));
    Ok((builder.tidy(steps)?, description))
}

/// Makes a transform read the data, and write where `move_to_scratch` will find it.
fn exchange_arrays(steps: &mut [Step]) {
    for_each_port(steps, |Port { region, .. }| {
        for buffer in [&mut region.buffer].into_iter().chain(region.imaginary.as_mut().map(|part| &mut part.0)) {
            *buffer = match *buffer {
                Buffer::Input => Buffer::Output,
                Buffer::Output => Buffer::Input,
                other => other,
            };
        }
    });
}

/// Moves the scale from the product to twiddles on the way back, where it is free. Those then need a table of their own.
fn fold_scale(steps: &mut [Step], numbers: usize, number_bytes: usize) {
    let passes: Vec<&Pass> = steps.iter().flat_map(Step::passes).collect();
    let scale_of = |pass: &&Pass| if let Course::RoundTrip { scale, .. } = pass.course { Some(scale) } else { None };
    let scales: Vec<f64> = passes.iter().filter_map(scale_of).collect();
    let table_len = |pass: &Pass| {
        let covered = pass.loops.iter().map(|each| each.count).product::<usize>() * pass.kernel.inputs();
        let suits = pass.course == Course::Backward && matches!(pass.kernel, Kernel::Dft(_)) && covered == numbers;
        let weighting = pass.weights.first().filter(|weighting| suits && weighting.form == Form::Complex)?;
        Some(pass.table_len(weighting)).filter(|len| len * number_bytes <= FIRST_LEVEL_BYTES / 8)
    };
    let shortest = passes.iter().enumerate().filter_map(|(at, pass)| Some((table_len(pass)?, at))).min();
    let Some((_, chosen)) = shortest.filter(|_| scales.iter().all(|&scale| scale == scales[0] && scale != 1.0)) else {
        return;
    };
    let mut positions = 0..;
    let mut change = |pass: &mut Pass| {
        if let Course::RoundTrip { scale, .. } = &mut pass.course {
            *scale = 1.0;
        }
        if positions.next() == Some(chosen) {
            let index = Affine::new(vec![0; pass.kernel.inputs()], vec![0; pass.loops.len()]);
            pass.weights[0].factors.push(Factor::Listed { values: [scales[0].into()].into(), index });
        }
    };
    steps.iter_mut().for_each(|step| step.for_each_pass(&mut change));
}

struct Product {
    conjugates: bool,
    scale: f64,
    batch: Batch,
    /// Those of the response.
    bins: usize,
}

impl Product {
    fn there_and_back(&self, steps: &[Step]) -> Option<Vec<Step>> {
        let (there, last) = steps.split_at(steps.iter().position(|step| step.passes().into_iter().any(finishes))?);
        let turn = match last {
            [Step::Repeat { counts, parallel, body }] => {
                vec![Step::Repeat { counts: counts.clone(), parallel: *parallel, body: self.there_and_back(body)? }]
            }
            [Step::Fused(passes)] => {
                let steps = self.there_and_back(&passes.iter().cloned().map(Step::Pass).collect::<Vec<_>>())?;
                vec![Step::Fused(steps.iter().flat_map(Step::passes).cloned().collect())]
            }
            _ => {
                let turn = |step: &Step| if let Step::Pass(pass) = step { self.round_trip(pass) } else { None };
                last.iter().map(turn).collect::<Option<_>>()?
            }
        };
        Some([there.to_vec(), turn, mirrored_steps(there)?].concat())
    }

    fn round_trip(&self, pass: &Pass) -> Option<Step> {
        if !finishes(pass) || !has_mirror_image(pass) {
            return None;
        }
        let response: Vec<Port> = pass.outputs.iter().map(|port| self.response(pass, port)).collect::<Option<_>>()?;
        Some(Step::Pass(Pass {
            label: format!("{}, the product, and back", pass.label).into(),
            inputs: [pass.inputs.clone(), response].concat(),
            outputs: pass.inputs.clone(),
            course: Course::RoundTrip { conjugates: self.conjugates, scale: self.scale * gain_back(pass.kernel) },
            ..pass.clone()
        }))
    }

    /// The port that reads the response for the bins which `port` would store.
    fn response(&self, pass: &Pass, port: &Port) -> Option<Port> {
        let mut response = Port { region: Region { buffer: Buffer::Input, ..port.region }, ..port.clone() };
        if self.batch.outer * self.batch.inner == 1 {
            return Some(response);
        }
        let within = |scalars: isize| scalars / (2 * self.batch.inner as isize) % self.bins as isize * 2;
        response.address.points.iter_mut().for_each(|point| *point = within(*point));
        for stride in &mut response.address.strides {
            let Stride::Linear(step) = stride else { return None };
            *step = within(*step);
        }
        // A loop that runs from one transform into the next has no single stride in the response.
        let end: Vec<usize> = pass.loops.iter().map(|each| each.count - 1).collect();
        let is_linear = |point: usize| response.address.at(point, &end) == within(port.address.at(point, &end));
        (port.lookup.is_none() && (0..port.address.points.len()).all(is_linear)).then_some(response)
    }

    /// A pass of its own, on the spectrum in `buffer`.
    fn alone(&self, buffer: Buffer) -> Step {
        let (Batch { outer, inner }, column) = (self.batch, 2 * self.batch.inner as isize);
        let port = View::new(Region::interleaved(buffer), 0, &[]).port([0], &[column * self.bins as isize, column, 2]);
        let ports = [vec![port.clone()], vec![Port { maps: vec![Map::Finished], ..port }]];
        let copy = Pass::new("copy", Kernel::Dft(1), [outer, self.bins, inner].map(Loop::free).to_vec(), ports);
        self.round_trip(&copy).expect("each loop stays within one axis")
    }
}

fn finishes(pass: &Pass) -> bool {
    pass.outputs.iter().any(Port::is_finished)
}

fn has_mirror_image(pass: &Pass) -> bool {
    !matches!(pass.kernel, Kernel::Goedecker | Kernel::RaderOrigin { .. } | Kernel::Zero)
        && pass.loops_that_are(Role::Cycles).is_empty()
}

/// The forward weights of an untangling include a ½, which the inverse does not have.
fn gain_back(kernel: Kernel) -> f64 {
    if matches!(kernel, Kernel::Blend | Kernel::Untangle { .. } | Kernel::OddReal { .. }) { 2.0 } else { 1.0 }
}

fn mirrored_steps(steps: &[Step]) -> Option<Vec<Step>> {
    let mirrored_step = |step: &Step| {
        Some(match step {
            Step::Pass(pass) => Step::Pass(mirrored(pass)?),
            Step::Fused(passes) => Step::Fused(passes.iter().rev().map(mirrored).collect::<Option<_>>()?),
            Step::Repeat { counts, parallel, body } => {
                Step::Repeat { counts: counts.clone(), parallel: *parallel, body: mirrored_steps(body)? }
            }
            Step::Rescale(_) => return None,
        })
    };
    steps.iter().rev().map(mirrored_step).collect()
}

fn mirrored(pass: &Pass) -> Option<Pass> {
    let Pass { mut inputs, outputs, mut weights, kernel, .. } = pass.clone();
    for weighting in weights.iter_mut().filter(|weighting| weighting.side != Side::Inside) {
        weighting.side = if weighting.side == Side::Before { Side::After } else { Side::Before };
    }
    if gain_back(kernel) != 1.0 {
        inputs.iter_mut().for_each(|port| port.maps.push(Map::Scale(gain_back(kernel))));
    }
    has_mirror_image(pass).then(|| Pass {
        label: format!("{} back", pass.label).into(),
        kernel: kernel.transposed(),
        inputs: outputs,
        outputs: inputs,
        weights,
        course: Course::Backward,
        ..pass.clone()
    })
}
