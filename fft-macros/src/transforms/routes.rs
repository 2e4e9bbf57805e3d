//! Lists the routes of a kernel, and lowers each of them for one machine.

use super::arrays::Arrays;
use super::blueprint::Blueprint;
use super::builder::{Builder, Designs};
use super::convolution;
use super::kind::{Description, Passes, Transform};
use crate::spec::{Job, Kind, Refusal, Spec, refuse};
use fft_codegen::algorithms;
use fft_codegen::machine::{Machine, Target};
use fft_codegen::passes::{Lowering, ScratchUse, Step, share_among_threads};
use fft_codegen::program::{Command, Direction, Interface, Program, Route, Signature, Task};

/// An array that is shorter than this gains nothing from `Task::UnalignedTransform`.
const LEAST_UNALIGNED_BYTES: usize = 8192;

/// One route as passes.
pub struct Lowered {
    pub route: Route,
    pub steps: Vec<Step>,
    pub description: Description,
    scratch: ScratchUse,
}

fn transform(kind: &Kind) -> &dyn Transform {
    match kind {
        Kind::Complex(complex) => complex,
        Kind::Real(real) => real,
        Kind::Fixed(fixed) => fixed,
        Kind::Cosine(cosine) => cosine,
    }
}

pub fn interface(spec: &Spec) -> Interface {
    let transform = transform(&spec.kind);
    let (is_bare_transform, input) = match &spec.job {
        Job::None | Job::Convolution => (true, None),
        Job::Window(_) => (false, None),
        Job::Analysis(analysis) => (false, analysis.input),
    };
    Interface {
        signature: transform.signature(spec),
        scalar: spec.scalar,
        input,
        scales: spec.scales(),
        threads: spec.threads,
        stack: spec.stack,
        plannable: is_bare_transform && spec.is_one_row() && transform.is_plannable(),
    }
}

/// The routes that a kernel has on every machine, with a forward one first.
pub fn routes(spec: &Spec) -> Vec<Route> {
    let own = transform(&spec.kind).routes(spec);
    match spec.job {
        Job::None | Job::Window(_) => own,
        Job::Analysis(_) => Route::each(Task::Transform, &[Direction::Forward], &[false]),
        Job::Convolution => {
            [own, Route::each(Task::Convolution, &[Direction::Forward, Direction::Inverse], &[false])].concat()
        }
    }
}

/// The values that the wildcard for `radix` stands for.
pub fn usual_radices(spec: &Spec) -> Vec<String> {
    algorithms::usual_radices(transform(&spec.kind).inner_length(spec), spec.dims.len(), spec.scalar)
}

/// The passes of each of `routes`, and then those of any route for an unaligned output that pays on `machine`.
pub fn lower(
    blueprint: &Blueprint,
    target: &Target,
    machine: Machine,
    routes: &[Route],
) -> Result<Vec<Lowered>, Refusal> {
    let designs = Designs::default();
    let lower = |route: Route| lower_route(blueprint, target, machine, &designs, route);
    let mut lowered = routes.iter().copied().map(lower).collect::<Result<Vec<Lowered>, _>>()?;
    let mut unaligned = Vec::new();
    for in_place in lowered.iter().filter(|lowered| lowered.suggests_unaligned_route(&blueprint.spec, machine)) {
        let candidate = lower(Route { task: Task::UnalignedTransform, in_place: false, ..in_place.route })?;
        // The route must not allocate, nor raise the scratch that a user has to lend.
        let most_scratch = in_place.scratch.shared.min(blueprint.spec.stack / blueprint.spec.scalar.bytes());
        let scratch = candidate.scratch.shared + candidate.scratch.local;
        unaligned.extend((1..=most_scratch).contains(&scratch).then_some(candidate));
    }
    lowered.extend(unaligned);

    let has_work = lowered.iter().any(|lowered| !lowered.steps.is_empty());
    if blueprint.spec.threads > 1 && has_work && !lowered.iter().any(Lowered::is_shared) {
        return refuse(
            "threads",
            "this transform is too short to share among threads; remove `threads`, or give it a `batch`",
        );
    }
    Ok(lowered)
}

fn lower_route(
    blueprint: &Blueprint,
    target: &Target,
    machine: Machine,
    designs: &Designs,
    route: Route,
) -> Result<Lowered, Refusal> {
    let spec = &blueprint.spec;
    let lowering = Lowering::new(machine, &blueprint.spectra);
    let builder = Builder::new(blueprint, target, &lowering, designs);
    let frame_loop = builder.scope.outer.clone();
    let Passes { steps, description } = match route.task {
        Task::Convolution => convolution::passes(builder, route)?,
        Task::Transform | Task::UnalignedTransform | Task::BlockTransform => {
            let transform = transform(&spec.kind);
            transform.passes(builder, route, &Arrays::new(blueprint, transform.signature(spec), route))?
        }
    };
    let steps = Step::repeated(frame_loop, steps);
    let steps = if spec.threads > 1 { share_among_threads(steps, spec.threads, machine.line()) } else { steps };
    Ok(Lowered { route, steps, description, scratch: lowering.most_used() })
}

impl Lowered {
    fn is_shared(&self) -> bool {
        self.steps.iter().any(|step| matches!(step, Step::Repeat { parallel: true, .. }))
    }

    /// Whether this is a long complex transform in place. An unaligned output can then be served by the same routines, which
    /// work in aligned scratch on the stack: on the whole array if it fits there, and otherwise on each block that does.
    fn suggests_unaligned_route(&self, spec: &Spec, machine: Machine) -> bool {
        let is_interleaved = match transform(&spec.kind).signature(spec) {
            Signature::Interleaved { .. } => true,
            Signature::Split { .. } | Signature::Real { .. } | Signature::Cosine { .. } | Signature::Lapped { .. } => {
                false
            }
        };
        is_interleaved
            && self.route.in_place
            && spec.threads == 1
            && machine.backend.bits > 128
            && self.scratch.shared * spec.scalar.bytes() >= LEAST_UNALIGNED_BYTES
            && (spec.is_one_row() || self.steps.iter().all(|step| matches!(step, Step::Pass(_))))
    }

    /// The program that has these `commands` and this route's scratch.
    pub fn program(&self, commands: Vec<Command>) -> Program {
        // Each thread's part of the scratch starts on a cache line of its own.
        let unit = if self.scratch.local > 0 { 16 } else { 1 };
        Program {
            commands,
            scratch: self.scratch.shared.next_multiple_of(unit),
            local: self.scratch.local.next_multiple_of(unit),
        }
    }
}
