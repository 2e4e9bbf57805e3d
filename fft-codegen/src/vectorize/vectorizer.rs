//! Compiles the programs of one variant, and keeps one copy of each routine that they call.

use super::bounds::cut_at_bounds;
use super::cursors::{Argument, CodeStyle, Draft, Workshop};
use super::handoffs::block_handoffs;
use super::lanes::{Nest, cheapest_nests};
use super::looped::looped;
use super::straight::{fused, unrolled};
use crate::codelets::pipeline::pipeline;
use crate::cost::Census;
use crate::formula::Codelet;
use crate::machine::Machine;
use crate::math::integers::indices;
use crate::passes::{Handoff, Pass, Port, Role, Step, Stride};
use crate::program::{Base, Buffer, Command, Pointer, Program, Routine, Table};
use std::collections::HashMap;
use std::rc::Rc;

/// The code for a permutation of this many elements takes about a KiB.
const LONGEST_UNROLLED_PERMUTATION: usize = 128;

pub struct Vectorizer<'a> {
    workshop: Workshop<'a>,
    /// Each routine, with its number.
    routines: HashMap<Routine, usize>,
    /// The calls for each list of passes that has been compiled. Passes that differ only in their buffers share them.
    compiled: Vec<(Vec<Pass>, Vec<OpenCall>)>,
}

/// A call of a routine whose buffers are still open.
#[derive(Clone)]
struct OpenCall {
    routine: usize,
    /// Each argument, with what it advances by along each loop of the pass.
    arguments: Vec<(Argument, Vec<isize>)>,
}

/// Counts what the code of `steps` would do.
pub fn census(steps: &[Step], machine: Machine) -> Census {
    let mut tables = Vec::new();
    let mut vectorizer = Vectorizer::new(machine, CodeStyle::Counted, &mut tables);
    let program = Program { commands: vectorizer.program(steps), ..Program::default() };
    Census::of(&program, &vectorizer.into_routines(), &machine)
}

impl<'a> Vectorizer<'a> {
    pub fn new(machine: Machine, style: CodeStyle, tables: &'a mut Vec<Table>) -> Self {
        Self { workshop: Workshop { machine, style, tables }, routines: HashMap::new(), compiled: vec![] }
    }

    /// The routines in the order of their numbers.
    pub fn into_routines(self) -> Vec<Routine> {
        let mut routines: Vec<_> = self.routines.into_iter().collect();
        routines.sort_by_key(|(_, number)| *number);
        routines.into_iter().map(|(routine, _)| routine).collect()
    }

    /// The calls of one whole program.
    pub fn program(&mut self, steps: &[Step]) -> Vec<Command> {
        if !self.workshop.machine.planar || self.workshop.style == CodeStyle::Unrolled {
            return self.commands(steps);
        }
        let mut steps = steps.to_vec();
        block_handoffs(&mut steps, &self.workshop.machine, |pass| self.nests(pass));
        self.commands(&steps)
    }

    /// The pass with its loops cut for the cache, and how those loops are cut into vectors.
    fn nests(&self, pass: &Pass) -> (Pass, Vec<Nest>) {
        let machine = &self.workshop.machine;
        let pass = in_cache_blocks(pass.clone(), 2 * machine.line());
        let nests = cheapest_nests(&pass, machine.lanes, machine).nests;
        (pass, nests)
    }

    fn commands(&mut self, steps: &[Step]) -> Vec<Command> {
        let mut commands = Vec::new();
        for step in steps {
            match step {
                Step::Pass(pass) => commands.extend(self.calls(std::slice::from_ref(pass))),
                Step::Fused(passes) => commands.extend(self.calls(passes)),
                Step::Rescale(rescale) => commands.push(Command::Rescale(rescale.clone())),
                Step::Repeat { counts, body, .. } if self.workshop.style == CodeStyle::Unrolled => {
                    for iteration in indices(counts) {
                        commands.extend(self.commands(&one_iteration(body, &iteration)));
                    }
                }
                &Step::Repeat { ref counts, parallel, ref body } => {
                    commands.push(Command::Repeat { counts: counts.clone(), parallel, body: self.commands(body) })
                }
            }
        }
        commands
    }

    /// The calls for one pass, or for several that are fused.
    fn calls(&mut self, passes: &[Pass]) -> Vec<Command> {
        // Passes that are all conjugated can call the routines of the inverse transform.
        let conjugated = passes.iter().all(|pass| pass.conjugated);
        let general = |pass: &Pass| Pass {
            conjugated: pass.conjugated && !conjugated,
            ..for_any_buffers(pass, &self.workshop.machine)
        };
        let open_calls = self.open_calls(passes.iter().map(general).collect());

        let label: Rc<str> = passes.iter().map(|pass| &*pass.label).collect::<Vec<_>>().join(", then ").into();
        let call = |OpenCall { routine, arguments }| Command::Call {
            routine,
            label: label.clone(),
            conjugated,
            arguments: arguments.into_iter().map(|(argument, steps)| pointer(passes, argument, &steps)).collect(),
        };
        open_calls.into_iter().map(call).collect()
    }

    fn open_calls(&mut self, passes: Vec<Pass>) -> Vec<OpenCall> {
        if let Some((_, calls)) = self.compiled.iter().find(|(known, _)| *known == passes) {
            return calls.clone();
        }
        // Code that stores nothing has been dropped as dead, and needs no call.
        let drafts = self.drafts(&passes).into_iter().filter(|draft| !draft.routine.block.is_empty());
        let calls: Vec<OpenCall> = drafts.map(|draft| self.add_routine(draft)).collect();
        self.compiled.push((passes, calls.clone()));
        calls
    }

    fn drafts(&mut self, passes: &[Pass]) -> Vec<Draft> {
        match passes {
            [pass] if self.workshop.style == CodeStyle::Unrolled || self.is_short_permutation(pass) => {
                unrolled(&mut self.workshop, pass)
            }
            [pass] => {
                let (pass, nests) = self.nests(pass);
                let nests = nests.into_iter().flat_map(|nest| cut_at_bounds(&pass, nest));
                nests.map(|nest| looped(&mut self.workshop, &pass, &nest)).collect()
            }
            _ => vec![fused(&mut self.workshop, passes)],
        }
    }

    /// Whether `pass` moves so few elements through a table that a microcontroller is better off with their addresses in the code.
    fn is_short_permutation(&self, pass: &Pass) -> bool {
        let iterations: usize =
            pass.loops.iter().filter(|each| each.role != Role::Shared).map(|each| each.count).product();
        self.workshop.machine.backend.in_order
            && self.workshop.style == CodeStyle::Fast
            && matches!(pass.codelet, Codelet::Dft(1) | Codelet::Swap)
            && pass.loops.iter().any(|each| matches!(each.role, Role::Cycles | Role::Listed))
            && iterations * pass.codelet.inputs() <= LONGEST_UNROLLED_PERMUTATION
    }

    fn add_routine(&mut self, Draft { mut routine, cursors }: Draft) -> OpenCall {
        routine.block = pipeline(routine.block, &self.workshop.machine);
        let next = self.routines.len();
        let routine = *self.routines.entry(routine).or_insert(next);
        OpenCall { routine, arguments: cursors.arguments.into_iter().zip(cursors.steps).collect() }
    }
}

/// `body` with its first loops replaced by this `iteration` of them.
fn one_iteration(body: &[Step], iteration: &[usize]) -> Vec<Step> {
    let mut body = body.to_vec();
    for step in &mut body {
        step.for_each_pass(&mut |pass| iteration.iter().for_each(|&at| pass.fix_loop(0, at)));
    }
    body
}

/// What a call of `passes` hands to a cursor that starts at `argument` and has these `steps`.
fn pointer(passes: &[Pass], argument: Argument, steps: &[isize]) -> Pointer {
    let shared = passes[0].loops_that_are(Role::Shared);
    match argument {
        Argument::Known { base, offset } => Pointer { base, offset, strides: steps[..shared.len()].to_vec() },
        Argument::Port { port, imaginary, offset } => {
            let Port { region, address, .. } = passes.iter().flat_map(Pass::ports).nth(port).expect("it has that port");
            let (buffer, shift) = region.imaginary.filter(|_| imaginary).unwrap_or((region.buffer, 0));
            let strides = shared.iter().map(|&at| address.step(at)).collect();
            Pointer { base: Base::Buffer(buffer), offset: address.points[0] + offset + shift, strides }
        }
    }
}

/// The pass without what its calls supply: its buffers, its offsets, and its strides in the shared loops.
///
/// Every port in memory is given `Buffer::Input`, with one exception. An in-order core has few registers, so there an output
/// at the very addresses of its input gets `Buffer::Output`, which tells `looped` that the two share a cursor. On other
/// cores it is worth more that a pass has the same routine in place and out of place.
fn for_any_buffers(pass: &Pass, machine: &Machine) -> Pass {
    let shared = pass.loops_that_are(Role::Shared);
    let mut general = Pass { label: "".into(), continues_factor: false, ..pass.clone() };
    for port in general.ports_mut().filter(|port| port.region.buffer != Buffer::Registers) {
        port.region.buffer = Buffer::Input;
        port.region.imaginary = port.region.imaginary.map(|_| (Buffer::Input, 0));
        port.handoff = port.handoff.and(Some(Handoff(0)));
        // The addresses of such an end say which elements are kept, so they stay as they are.
        if port.translating_end().is_none() {
            port.shift(-port.address.points[0]);
            shared.iter().for_each(|&at| port.address.strides[at] = Stride::Linear(0));
        }
    }
    for (index, (input, output)) in pass.inputs.iter().zip(&pass.outputs).enumerate() {
        if machine.backend.in_order && is_overwritten_by(input, output) {
            general.outputs[index].region.buffer = Buffer::Output;
        }
    }
    general
}

fn is_overwritten_by(input: &Port, output: &Port) -> bool {
    input.region.buffer != Buffer::Registers
        && input.region == output.region
        && input.address.strides == output.address.strides
        && input.address.points[0] == output.address.points[0]
}

/// Cuts a transposition into blocks of `side` × `side`, so that it uses all of each cache line while it has the line.
fn in_cache_blocks(mut pass: Pass, side: usize) -> Pass {
    if let ([input], [output]) = (&pass.inputs[..], &pass.outputs[..])
        && let (Some(read), Some(write)) = (contiguous_loop(&pass, input), contiguous_loop(&pass, output))
        && read != write
        && side > 2
    {
        // Splitting a loop moves those after it, so the later one is split first.
        for at in [read.max(write), read.min(write)] {
            if pass.loops[at].count > side && pass.loops[at].count.is_multiple_of(side) {
                pass.split_loop(at, side);
            }
        }
    }
    pass
}

/// The loop that goes from each number of `port` to its neighbour in memory.
fn contiguous_loop(pass: &Pass, port: &Port) -> Option<usize> {
    pass.loops_that_are(Role::Free).into_iter().find(|&at| port.address.step(at) == port.region.format.unit())
}
