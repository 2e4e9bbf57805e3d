//! Passes to vector code.

mod bounds;
mod edges;
mod handoffs;
mod held;
mod lanes;
mod looped;
mod memory;
mod shuffle;
mod straight;
mod tile;
mod transposition;
mod twiddles;

pub use transposition::transposition;

use crate::codelets::pipeline::pipeline;
use crate::cost::Census;
use crate::machine::Machine;
use crate::math::integers::indices;
use crate::passes::{Handoff, Pass, Port, Role, Step, Stride};
use crate::program::{Base, Buffer, Command, Cursor, Pointer, Program, Routine, Table};
use std::collections::HashMap;

/// Compiles the programs of one variant, which share their routines.
pub struct Vectorizer<'a> {
    machine: Machine,
    style: Style,
    /// Shared by all variants.
    tables: &'a mut Vec<Table>,
    routines: HashMap<Routine, usize>,
    /// Passes that differ only in their buffers are compiled once.
    compiled: Vec<(Vec<Pass>, Vec<Piece>)>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    /// Loops, with the shortest tables.
    Compact,
    /// Loops, with longer tables where they are faster.
    Fast,
    /// No loops and no tables.
    Unrolled,
    /// Like `Fast`, for code that is only counted: its tables are empty.
    Draft,
}

/// A call of a routine, for any buffers.
#[derive(Clone)]
struct Piece {
    routine: usize,
    /// Each with its strides in the shared loops, unless it is a port.
    arguments: Vec<(Argument, Vec<isize>)>,
}

#[derive(Clone, Copy)]
enum Argument {
    Port { port: usize, imaginary: bool, offset: isize },
    Known { base: Base, offset: isize },
}

/// The cursors of a routine that is being built.
#[derive(Clone, Default)]
struct Cursors {
    kinds: Vec<Cursor>,
    arguments: Vec<Argument>,
    /// What one tile along each loop of the pass adds.
    steps: Vec<Vec<isize>>,
}

impl Cursors {
    fn push(&mut self, kind: Cursor, argument: Argument, steps: Vec<isize>) -> usize {
        self.kinds.push(kind);
        self.arguments.push(argument);
        self.steps.push(steps);
        self.kinds.len() - 1
    }

    fn port(&mut self, index: usize, port: &Port, offset: isize, steps: Vec<isize>) -> usize {
        let cursor = self.push(Cursor::Data, Argument::Port { port: index, imaginary: false, offset }, steps.clone());
        if port.region.imaginary.is_some() {
            self.push(Cursor::Data, Argument::Port { port: index, imaginary: true, offset }, steps);
        }
        cursor
    }
}

/// What the code of `steps` would do.
pub fn census(steps: &[Step], machine: Machine) -> Census {
    let mut tables = Vec::new();
    let mut vectorizer = Vectorizer::new(machine, Style::Draft, &mut tables);
    let program = Program { commands: vectorizer.program(steps), ..Program::default() };
    Census::of(&program, &vectorizer.into_routines(), &machine)
}

impl<'a> Vectorizer<'a> {
    pub fn new(machine: Machine, style: Style, tables: &'a mut Vec<Table>) -> Self {
        Self { machine, style, tables, routines: HashMap::new(), compiled: vec![] }
    }

    pub fn into_routines(self) -> Vec<Routine> {
        let mut routines: Vec<_> = self.routines.into_iter().collect();
        routines.sort_by_key(|routine| routine.1);
        routines.into_iter().map(|routine| routine.0).collect()
    }

    /// The code of one whole program.
    pub fn program(&mut self, steps: &[Step]) -> Vec<Command> {
        if !self.machine.planar || self.style == Style::Unrolled {
            return self.commands(steps);
        }
        let mut steps = steps.to_vec();
        handoffs::block_handoffs(&mut steps, &self.machine, |pass| self.nests(pass));
        self.commands(&steps)
    }

    /// The pass with its loops cut for the cache, and how they are cut into vectors.
    fn nests(&self, pass: &Pass) -> (Pass, Vec<lanes::Nest>) {
        let pass = in_cache_blocks(pass.clone(), 2 * self.machine.line());
        let nests = lanes::nests(&pass, self.machine.lanes, &self.machine).0;
        (pass, nests)
    }

    fn commands(&mut self, steps: &[Step]) -> Vec<Command> {
        let mut commands = Vec::new();
        for step in steps {
            match step {
                Step::Pass(pass) => commands.extend(self.calls(std::slice::from_ref(pass))),
                Step::Rescale(rescale) => commands.push(Command::Rescale(rescale.clone())),
                Step::Fused(passes) => commands.extend(self.calls(passes)),
                Step::Repeat { counts, body, .. } if self.style == Style::Unrolled => {
                    for iteration in indices(counts) {
                        let mut body = body.clone();
                        let fix = &mut |pass: &mut Pass| iteration.iter().for_each(|&at| pass.fix_loop(0, at));
                        body.iter_mut().for_each(|step| step.for_each_pass(fix));
                        commands.extend(self.commands(&body));
                    }
                }
                Step::Repeat { counts, parallel, body } => {
                    commands.push(Command::Repeat {
                        counts: counts.clone(),
                        parallel: *parallel,
                        body: self.commands(body),
                    });
                }
            }
        }
        commands
    }

    fn calls(&mut self, passes: &[Pass]) -> Vec<Command> {
        let key: Vec<Pass> = passes.iter().map(|pass| anywhere(pass, &self.machine)).collect();
        let known = self.compiled.iter().find(|entry| entry.0 == key).map(|entry| entry.1.clone());
        let pieces = known.unwrap_or_else(|| {
            let pieces = self.pieces(&key);
            self.compiled.push((key, pieces.clone()));
            pieces
        });

        let ports: Vec<&Port> = passes.iter().flat_map(Pass::ports).collect();
        let shared = passes[0].loops_that_are(Role::Shared);
        let pointer = |(argument, strides): (Argument, Vec<isize>)| match argument {
            Argument::Known { base, offset } => Pointer { base, offset, strides },
            Argument::Port { port, imaginary, offset } => {
                let Port { region, address, .. } = ports[port];
                let (buffer, shift) = region.imaginary.filter(|_| imaginary).unwrap_or((region.buffer, 0));
                let strides = shared.iter().map(|&at| address.step(at)).collect();
                Pointer { base: Base::Buffer(buffer), offset: address.points[0] + offset + shift, strides }
            }
        };
        let label: Vec<&str> = passes.iter().map(|pass| &*pass.label).collect();
        let label: std::rc::Rc<str> = label.join(", then ").into();
        let call = |Piece { routine, arguments }| Command::Call {
            routine,
            label: label.clone(),
            arguments: arguments.into_iter().map(pointer).collect(),
        };
        pieces.into_iter().map(call).collect()
    }

    fn pieces(&mut self, passes: &[Pass]) -> Vec<Piece> {
        match passes {
            [pass] if self.style == Style::Unrolled => self.unrolled(pass),
            [pass] => {
                let (pass, nests) = self.nests(pass);
                let nests = nests.into_iter().flat_map(|nest| bounds::cut_at_bounds(&pass, nest));
                nests.filter_map(|nest| self.looped(&pass, &nest)).collect()
            }
            _ => Vec::from_iter(self.fused(passes)),
        }
    }

    /// There is none for code that stores nothing.
    fn piece(&mut self, mut routine: Routine, cursors: Cursors, shared_loops: usize) -> Option<Piece> {
        if routine.block.is_empty() {
            return None;
        }
        routine.block = pipeline(routine.block, &self.machine);
        let next = self.routines.len();
        let strides = cursors.steps.iter().map(|steps| steps.iter().copied().take(shared_loops).collect());
        let arguments = cursors.arguments.into_iter().zip(strides).collect();
        Some(Piece { routine: *self.routines.entry(routine).or_insert(next), arguments })
    }

    fn table(&mut self, table: Table) -> usize {
        self.tables.iter().position(|known| *known == table).unwrap_or_else(|| {
            self.tables.push(table);
            self.tables.len() - 1
        })
    }
}

/// The pass without what its calls supply: its buffers, offsets and strides in the shared loops.
///
/// On an in-order core, whose registers are few, an output at the very addresses of its input is marked `Buffer::Output`, and shares its
/// cursor. Elsewhere it is worth more that a pass has one routine, in place or not.
fn anywhere(pass: &Pass, machine: &Machine) -> Pass {
    let same = |(a, b): (&Port, &Port)| {
        (a.region, &a.address.strides, a.address.points[0]) == (b.region, &b.address.strides, b.address.points[0])
    };
    let in_place: Vec<bool> = pass
        .inputs
        .iter()
        .zip(&pass.outputs)
        .map(|ports| machine.backend.in_order && ports.0.region.buffer != Buffer::Registers && same(ports))
        .collect();
    let (mut pass, shared) = (Pass { label: "".into(), ..pass.clone() }, pass.loops_that_are(Role::Shared));
    for port in pass.ports_mut().filter(|port| port.region.buffer != Buffer::Registers) {
        (port.region.buffer, port.handoff) = (Buffer::Input, port.handoff.and(Some(Handoff(0))));
        port.region.imaginary = port.region.imaginary.map(|_| (Buffer::Input, 0));
        if port.edge().is_none() {
            port.shift(-port.address.points[0]);
            shared.iter().for_each(|&at| port.address.strides[at] = Stride::Linear(0));
        }
    }
    pass.outputs
        .iter_mut()
        .zip(in_place)
        .filter(|port| port.1)
        .for_each(|(port, _)| port.region.buffer = Buffer::Output);
    pass
}

/// Cuts a transposition into blocks of `side` × `side`, so that it uses all of each cache line while it has it.
fn in_cache_blocks(mut pass: Pass, side: usize) -> Pass {
    let contiguous = |pass: &Pass, port: &Port| {
        pass.loops_that_are(Role::Free).into_iter().find(|&at| port.address.step(at) == port.region.format.unit())
    };
    if let ([input], [output]) = (&pass.inputs[..], &pass.outputs[..])
        && let (Some(read), Some(write)) = (contiguous(&pass, input), contiguous(&pass, output))
        && read != write
        && side > 2
    {
        for at in [read.max(write), read.min(write)] {
            if pass.loops[at].count > side && pass.loops[at].count.is_multiple_of(side) {
                pass.split_loop(at, side);
            }
        }
    }
    pass
}
