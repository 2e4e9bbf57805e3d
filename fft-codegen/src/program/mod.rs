//! Vector code, ready to be emitted or interpreted.

mod interface;
mod open;
mod operations;
mod routine;
mod scaling;

pub use interface::{BinDigit, Buffer, Direction, Interface, Route, Signature, Task};
pub use open::{Distance, OpenCursor, OpenLoop, OpenRoutine, Origin, Sums, Term};
pub use operations::{Address, Block, Format, Id, Node, Op, Size, Spread};
pub use routine::{Cursor, Routine, Sweep};
pub use scaling::{BlockShift, Narrowing, Precision, Rescale, Scaling};

use std::collections::BTreeSet;
use std::rc::Rc;

/// The calls of routines that do the work of one route.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Program {
    pub commands: Vec<Command>,
    /// The scalars of `Buffer::Scratch`. The threads' `Buffer::Local` follow them.
    pub scratch: usize,
    /// The scalars of one thread's `Buffer::Local`.
    pub local: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Command {
    /// A call that is `conjugated` runs its routine with −i for i, whichever direction the program has.
    Call {
        routine: usize,
        label: Rc<str>,
        arguments: Vec<Pointer>,
        conjugated: bool,
    },
    Rescale(Rescale),
    Repeat {
        counts: Vec<usize>,
        parallel: bool,
        body: Vec<Command>,
    },
}

/// Where a cursor starts in one call.
#[derive(Clone, Debug, PartialEq)]
pub struct Pointer {
    pub base: Base,
    pub offset: isize,
    /// What each loop around the call adds to the offset.
    pub strides: Vec<isize>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Base {
    Buffer(Buffer),
    Table(usize),
    /// The user's own array of weights.
    Window,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Table {
    Weights(Vec<f64>),
    Offsets(Vec<isize>),
}

impl Table {
    pub fn cursor(&self) -> Cursor {
        match self {
            Self::Weights(_) => Cursor::Weights,
            Self::Offsets(offsets) => {
                Cursor::Offsets { wide: offsets.iter().any(|&offset| u16::try_from(offset).is_err()) }
            }
        }
    }

    pub fn bytes(&self, scalar_bytes: usize) -> usize {
        match self {
            Self::Weights(weights) => weights.len() * scalar_bytes,
            Self::Offsets(offsets) => {
                offsets.len() * if self.cursor() == (Cursor::Offsets { wide: true }) { 4 } else { 2 }
            }
        }
    }
}

/// Numbers of operations on real numbers.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Counts {
    pub adds: u64,
    pub muls: u64,
    pub fmas: u64,
}

impl Program {
    pub fn scratch_for(&self, threads: usize) -> usize {
        self.scratch + threads * self.local
    }

    /// Calls `visit` with the routine and arguments of each call, and the number of times that it runs.
    pub fn for_each_call(&self, visit: &mut impl FnMut(usize, &[Pointer], usize)) {
        fn walk(commands: &[Command], times: usize, visit: &mut impl FnMut(usize, &[Pointer], usize)) {
            for command in commands {
                match command {
                    Command::Call { routine, arguments, .. } => visit(*routine, arguments, times),
                    Command::Rescale(_) => {}
                    Command::Repeat { counts, body, .. } => walk(body, times * counts.iter().product::<usize>(), visit),
                }
            }
        }
        walk(&self.commands, 1, visit);
    }

    /// Each routine that is called, and whether the call is conjugated.
    pub fn called_routines(&self) -> BTreeSet<(usize, bool)> {
        let (mut called, mut waiting) = (BTreeSet::new(), Vec::from_iter(&self.commands));
        while let Some(command) = waiting.pop() {
            match command {
                Command::Call { routine, conjugated, .. } => _ = called.insert((*routine, *conjugated)),
                Command::Repeat { body, .. } => waiting.extend(body),
                Command::Rescale(_) => {}
            }
        }
        called
    }

    pub fn tables(&self) -> BTreeSet<usize> {
        let mut tables = BTreeSet::new();
        self.for_each_call(&mut |_, arguments, _| {
            tables.extend(arguments.iter().filter_map(|pointer| match pointer.base {
                Base::Table(table) => Some(table),
                Base::Buffer(_) | Base::Window => None,
            }));
        });
        tables
    }

    /// The operations of one run, without the `norm`, an offset, a window or the power, on a machine that is `fused` or not.
    pub fn counts(&self, routines: &[Routine], fused: bool) -> Counts {
        let mut counts = Counts::default();
        self.for_each_call(&mut |routine, _, times| {
            let Routine { loops, block, .. } = &routines[routine];
            let times = times as u64 * loops.iter().map(|sweep| sweep.count as u64).product::<u64>();
            for node in block {
                let scalars = 2 * node.width as u64 * times;
                let [adds, muls, fmas] = match node.op {
                    Op::Add { .. } => [1, 0, 0],
                    Op::Mul { .. } | Op::Widen { .. } => [0, 1, 0],
                    // Without FMA, only fixed point reflects, and its subtraction doubles an operand at no cost.
                    Op::Reflect { .. } if !fused => [1, 0, 0],
                    Op::AddMul { .. } | Op::Reflect { .. } => [0, 0, 1],
                    Op::AddRotated { .. } => [0, 0, 2],
                    Op::Rotate { .. } => [0, 1, 1],
                    Op::Hankel { ref inputs, .. } if fused => [0, 0, inputs.len().pow(2) as u64],
                    Op::Hankel { ref inputs, .. } => [1, 1, 0].map(|each| each * inputs.len().pow(2) as u64),
                    Op::WidenRotate { .. } => [1, 2, 0],
                    Op::AddWidenRotated { .. } => [2, 2, 0],
                    _ => continue,
                }
                .map(|each| each * scalars);
                counts = Counts { adds: counts.adds + adds, muls: counts.muls + muls, fmas: counts.fmas + fmas };
            }
        });
        counts
    }
}
