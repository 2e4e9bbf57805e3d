//! The whole array of a call as passes: its dimensions, batch, layout and domain around the algorithm's formula.
//!
//! Each kind of transform implements `Transform` in a file of its own. The stages below do not know the kinds.

mod analysis;
mod builder;
mod complex;
mod convolution;
mod cosine;
mod dimensions;
mod fixed;
mod frames;
mod pruning;
mod real;
mod rows;
mod workspace;

use crate::spec::{Batch, Job, Kind, Refusal, Spec, refuse};
use builder::{Builder, Designs};
use fft_codegen::algorithms;
use fft_codegen::machine::{Machine, Target};
use fft_codegen::passes::{Lowering, Spectra, Step, share_among_threads};
use fft_codegen::program::{BinDigit, Command, Interface, Program, Route, Signature};
use frames::Frames;

/// A kind of transform.
trait Transform {
    fn signature(&self, spec: &Spec) -> Signature;

    /// Whether there is a program for `route`. Where there is no inverse one, the forward one runs with −i for i.
    fn has_route(&self, spec: &Spec, route: Route) -> bool;

    /// Whether a `Plan` computes the same, given that the array is one row.
    fn is_plannable(&self) -> bool {
        false
    }

    /// The length of the DFT that `algo` and `radix` apply to.
    fn inner_length(&self, spec: &Spec) -> usize {
        spec.row()
    }

    /// The passes of the builder's route.
    fn steps(&self, builder: Builder) -> Result<(Vec<Step>, Description), Refusal>;
}

fn transform(kind: &Kind) -> &dyn Transform {
    match kind {
        Kind::Complex(complex) => complex,
        Kind::Real(real) => real,
        Kind::Fixed(fixed) => fixed,
        Kind::Cosine(cosine) => cosine,
    }
}

pub struct Lowered {
    pub steps: Vec<Step>,
    /// The scalars of `Buffer::Scratch` and of `Buffer::Local`.
    pub scratch: [usize; 2],
    pub description: Description,
    frames: Frames,
}

#[derive(Clone)]
pub struct Description {
    pub algo: &'static str,
    pub formula: String,
    /// The order of the bins, least significant digit first. There are none in natural order.
    pub bins: Vec<BinDigit>,
}

pub fn interface(spec: &Spec) -> Interface {
    let (transform, &Spec { scalar, threads, stack, .. }) = (transform(&spec.kind), spec);
    let plannable = spec.is_one_row() && transform.is_plannable() && matches!(spec.job, Job::None | Job::Convolution);
    let input = if let Job::Analysis(analysis) = &spec.job { analysis.input } else { None };
    Interface { signature: transform.signature(spec), scalar, input, scales: spec.scales(), threads, stack, plannable }
}

/// The routes of a kernel, forward first.
pub fn routes(spec: &Spec) -> Vec<Route> {
    let own = Route::all().filter(|&route| transform(&spec.kind).has_route(spec, route));
    match spec.job {
        Job::Analysis(_) => vec![Route::default()],
        Job::Convolution => {
            own.chain([false, true].map(|inverse| Route { inverse, convolves: true, ..Route::default() })).collect()
        }
        Job::None | Job::Window(_) => own.collect(),
    }
}

/// What the wildcard for `radix` tries.
pub fn usual_radices(spec: &Spec) -> Vec<String> {
    algorithms::usual_radices(transform(&spec.kind).inner_length(spec), spec.dims.len(), spec.scalar)
}

/// The passes of each of `routes`.
pub fn lower(
    spec: &Spec,
    target: &Target,
    machine: Machine,
    routes: &[Route],
    spectra: &Spectra,
) -> Result<Vec<(Route, Lowered)>, Refusal> {
    let (designs, has_edges) = (Designs::default(), matches!(spec.job, Job::Analysis(_) | Job::Window(_)));
    let (frames, is_threaded) = (has_edges.then_some(spec.batch), spec.threads > 1);
    let spec = &match frames.filter(|frames| frames.outer * frames.inner > 1) {
        Some(_) => Spec { batch: Batch { outer: 1, inner: 1 }, threads: 1, ..spec.clone() },
        None => spec.clone(),
    };
    let lower = |&route: &Route| {
        let lowering = Lowering::new(machine, spectra);
        Ok((route, lower_route(Builder::new(spec, target, route, &lowering, &designs), frames, is_threaded)?))
    };
    routes.iter().map(lower).collect()
}

/// With `frames`, the builder is for one of them.
fn lower_route(builder: Builder, frames: Option<Batch>, is_threaded: bool) -> Result<Lowered, Refusal> {
    let Builder { spec, lowering, .. } = builder;
    let whole = |(steps, description)| (steps, description, Frames::ONE);
    let (mut steps, description, mut frames) = match frames {
        Some(frames) => analysis::steps(builder, frames)?,
        None if builder.route.convolves => whole(convolution::steps(builder)?),
        None => whole(transform(&spec.kind).steps(builder)?),
    };
    frames.parallel = is_threaded;
    if spec.threads > 1 && !share_among_threads(&mut steps, spec.threads, lowering.machine.line()) {
        return refuse(
            "threads",
            "this transform is too short to share among threads; remove `threads`, or give it a `batch`",
        );
    }
    Ok(Lowered { steps, scratch: lowering.used(), description, frames })
}

impl Lowered {
    pub fn program(&self, commands: Vec<Command>) -> Program {
        // Each thread's part starts on a cache line of its own.
        let [scratch, local] = self.scratch;
        let aligned = |scalars: usize| if local > 0 { scalars.next_multiple_of(16) } else { scalars };
        self.frames.around(Program { commands, scratch: aligned(scratch), local: aligned(local) })
    }
}
