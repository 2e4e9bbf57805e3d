//! Routines that are an entire short transform, as a kernel of that length has it: straight-line code that keeps
//! the data in registers, apart from a few spills.

use super::entry::{Entry, Purpose};
use super::opening::{OpenPass, OpenPort, opened};
use crate::algorithms::{self, Context, rows, search};
use crate::formula::Codelet;
use crate::machine::Machine;
use crate::program::{Block, Command, OpenCursor, OpenLoop, OpenRoutine, Origin, Size};
use crate::request::{Algo, Radix};
use crate::vectorize::{CodeStyle, Vectorizer};

/// For each length, this many lists of radices are compiled, and the one whose operations cost least is kept.
const SHORTLIST: usize = 4;

/// The DFT of `n` points on each of some frames, or `None` if it cannot be straight-line code.
pub fn whole(machine: Machine, n: usize) -> Option<Entry> {
    let ports = frames(n);
    let block = opened(&in_registers(n, machine)?, &ports, ports.len());
    let cursors = ports.map(|port| port.cursor).into();
    let routine = OpenRoutine { cursors, loops: vec![OpenLoop::over(Size::Rows)], sums: None, block };
    Some(Entry::new(Purpose::Whole, machine, n, routine, Vec::new()))
}

/// The same on a machine with one lane, where it is a single butterfly.
pub fn one_butterfly(machine: Machine, n: usize) -> Entry {
    let ports = frames(n).map(|port| OpenPort { points: (0..2 * n as isize).step_by(2).collect(), ..port }).into();
    let pass =
        OpenPass { codelet: Codelet::Dft(n), width: 1, ports, weights: None, loops: vec![OpenLoop::over(Size::Rows)] };
    Entry::new(Purpose::Whole, machine, n, pass.routine(&machine).0, Vec::new())
}

/// The DFT of `n` points on several frames at once, one in each lane.
pub fn across_frames(machine: Machine, n: usize) -> Entry {
    let (width, frame) = (machine.lanes, 2 * n as isize);
    let port = |origin| OpenPort { points: (0..frame).step_by(2).collect(), ..OpenPort::run(origin, frame).scaled() };
    let loops = vec![OpenLoop { overlaps: false, ..OpenLoop::over_columns(width) }];
    let pass = OpenPass {
        codelet: Codelet::Dft(n),
        width,
        ports: [Origin::Input, Origin::Output].map(port).into(),
        weights: None,
        loops,
    };
    Entry::new(Purpose::Across, machine, n, pass.routine(&machine).0, Vec::new())
}

/// The input and the output of a loop over frames of `n` numbers.
fn frames(n: usize) -> [OpenPort; 2] {
    [Origin::Input, Origin::Output].map(|origin| OpenPort {
        cursor: OpenCursor::new(origin).stepping(Size::Rows, 2 * n as isize),
        ..OpenPort::run(origin, 2).scaled()
    })
}

/// Compiles the DFT of `n` points to one block that reads at cursor 0 and writes at cursor 1. Returns `None` if the
/// transform needs loops, tables or scratch.
fn in_registers(n: usize, machine: Machine) -> Option<Block> {
    // Even with a few spills, one block is faster than the passes of a plan.
    let (context, mut tables) = (Context { fused_up_to: n, ..Context::alone(machine) }, Vec::new());
    let radices: Vec<Radix> = match context.is_short(n) {
        true => vec![Radix::Auto],
        false => search::ranked(n, &context, SHORTLIST).into_iter().map(|list| Radix::List(list.radices)).collect(),
    };
    let design = |radix| algorithms::design(&Algo::Auto, n, &Context { radix, ..context }).ok();
    let steps = rows::steps(&rows::cheapest(radices.iter().filter_map(design).collect(), &context), &context);
    let mut vectorizer = Vectorizer::new(machine, CodeStyle::Fast, &mut tables);
    let [Command::Call { arguments, .. }] = &vectorizer.program(&steps)[..] else { return None };
    let routine = vectorizer.into_routines().pop()?;
    let is_plain = arguments.len() == 2 && arguments.iter().all(|pointer| pointer.offset == 0);
    (is_plain && routine.loops.is_empty()).then_some(routine.block)
}
