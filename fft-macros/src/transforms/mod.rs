//! The whole array of a call as passes: its dimensions, batch, layout and domain around the algorithm's formula.

mod complex;
mod fixed;
mod odd;
mod real;
mod rows;

use crate::algorithms::Context;
use crate::formula::Formula;
use crate::options::{Refusal, Spec, Unroll, refuse};
use crate::passes::{Frame, Lowering, Policy, Spectra, Step, TooLarge, View, share_among_threads};
use crate::program::{Command, Program};
use crate::target::{Machine, Target};

/// The most that the tables of one way of calling may take.
const MAX_TABLE_BYTES: usize = 16 << 20;

/// With `optimize = size`, the twiddles for each point beyond which two tables and their code are smaller than one.
const SMALL_TABLE: usize = 16;

/// One way to call a kernel.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Route {
    pub inverse: bool,
    pub in_place: bool,
    /// Block floating point.
    pub block: bool,
}

pub struct Lowered {
    pub steps: Vec<Step>,
    /// The scalars of `Buffer::Scratch` and of `Buffer::Local`.
    pub scratch: [usize; 2],
    pub description: Description,
}

#[derive(Clone)]
pub struct Description {
    pub algo: &'static str,
    pub formula: String,
    /// What a scrambled transform leaves undone.
    pub permutation: Option<Formula>,
}

/// The routes of a kernel, forward first. Where there is no inverse route, the forward one runs with −i for i.
pub fn routes(spec: &Spec) -> Vec<Route> {
    let packs = spec.dims.len() == 1 && spec.row().is_multiple_of(2);
    let all = (0..8).map(|bits| Route { in_place: bits & 1 != 0, inverse: bits & 2 != 0, block: bits & 4 != 0 });
    let exists = |route: &Route| {
        let placement = if route.in_place { !spec.real || packs } else { !spec.split && (spec.real || !route.block) };
        placement && (spec.scalar.is_fixed() || (!route.block && (!route.inverse || spec.real || spec.scrambled)))
    };
    all.filter(exists).collect()
}

struct Builder<'a> {
    spec: &'a Spec,
    route: Route,
    bare_metal: bool,
    lowering: Lowering<'a>,
}

pub fn lower(
    spec: &Spec,
    target: &Target,
    machine: Machine,
    route: Route,
    spectra: &Spectra,
) -> Result<Lowered, Refusal> {
    let builder = Builder { spec, route, bare_metal: target.bare_metal, lowering: Lowering::new(machine, spectra) };
    let (mut steps, description) = if spec.real { builder.real()? } else { builder.complex()? };

    // A longer table is faster than two short ones while it stays in the cache, but the longest kernels have many.
    let table_bytes = if spec.n() < 1 << 23 { 256 << 10 } else { (128 << 10) / (1 + usize::from(spec.real)) };
    let mut entries = 0;
    for step in &mut steps {
        step.for_each_pass(&mut |pass| {
            pass.merge_loops();
            if spec.unroll != Unroll::Full {
                pass.split_tables(if spec.small {
                    SMALL_TABLE
                } else {
                    table_bytes / (2 * spec.scalar.bytes() * pass.kernel.inputs().max(1))
                });
            }
            entries += pass.weights.iter().map(|weighting| pass.table_len(weighting)).sum::<usize>();
        });
    }
    if 2 * entries * spec.scalar.bytes() > MAX_TABLE_BYTES {
        return Err(TooLarge.into());
    }
    if spec.scalar.is_fixed() {
        steps = builder.scaled(steps)?;
    }
    if spec.threads > 1 && !share_among_threads(&mut steps, spec.threads, machine.line()) {
        return refuse(
            "threads",
            "this transform is too short to share among threads; remove `threads`, or give it a `batch`",
        );
    }
    Ok(Lowered { steps, scratch: builder.lowering.used(), description })
}

impl Lowered {
    pub fn program(&self, commands: Vec<Command>) -> Program {
        // Each thread's part starts on a cache line of its own.
        let [scratch, local] = self.scratch;
        let aligned = |scalars: usize| if local > 0 { scalars.next_multiple_of(16) } else { scalars };
        Program { commands, scratch: aligned(scratch), local: aligned(local) }
    }
}

impl From<TooLarge> for Refusal {
    fn from(_: TooLarge) -> Self {
        let message = "at this length, these options need larger tables than is reasonable to compile; \
         use `algo = auto`, or `Plan`";
        Self { option: "algo", message: message.into() }
    }
}

impl Builder<'_> {
    fn context(&self, outer: usize, inner: usize) -> Context<'_> {
        Context {
            machine: self.lowering.machine,
            radix: &self.spec.radix,
            outer,
            inner,
            together: 1,
            threads: self.spec.threads,
            frugal: self.bare_metal
                || self.spec.small
                || self.spec.scalar.is_fixed()
                || (self.spec.real && self.route.in_place),
            in_place: self.route.in_place || self.route.inverse && self.spec.real,
            small: self.spec.small,
        }
    }

    fn normalizes(&self) -> bool {
        self.spec.scales() != [1.0; 2] && !self.spec.scalar.is_fixed()
    }

    fn lower(&self, formula: &Formula, ends: [&View; 2], policy: Policy, frame: &Frame) -> Result<Vec<Step>, Refusal> {
        let is_shared = self.spec.threads > 1 && self.spec.batch == 1 && frame.outer.is_empty();
        let resident = self.lowering.machine.resident();
        let keeps_loops = self.spec.unroll == Unroll::None || self.spec.small || self.spec.scalar.is_fixed();
        let fused_up_to = if keeps_loops || (is_shared && formula.size() <= resident) { 0 } else { resident };
        Ok(self.lowering.lower(formula, ends, Policy { fused_up_to, ..policy }, frame)?)
    }
}
