//! One routine as a function.

use super::source::{Source, advanced, commas};
use crate::machine::Machine;
use crate::program::{Cursor, Id, Node, Op, Precision, Routine, Sweep};

const DEBUG_FRAME_BYTES: usize = 128 << 10;

pub struct RoutineWriter<'a> {
    pub machine: &'a Machine,
    pub routine: &'a Routine,
}

pub fn element_type(cursor: Cursor) -> &'static str {
    match cursor {
        Cursor::Data | Cursor::Weights | Cursor::Edge { converts: false } => "T",
        Cursor::Edge { converts: true } => "Sample",
        Cursor::Offsets { wide: false } => "u16",
        Cursor::Offsets { wide: true } => "i32",
    }
}

/// The cursors of a routine, with the last ones in a tuple if they are many: users' Clippy counts the parameters.
pub fn at_most_six(cursors: impl Iterator<Item = String>) -> Vec<String> {
    let mut cursors: Vec<String> = cursors.collect();
    if cursors.len() > 6 {
        let rest = commas(cursors.split_off(5));
        cursors.push(format!("({rest})"));
    }
    cursors
}

impl RoutineWriter<'_> {
    pub fn write(&self, source: &mut Source, name: &str) {
        let Routine { cursors, loops, deferred, precision, block, .. } = self.routine;
        let inline = if block.len() < 16 && loops.is_empty() { "#[inline]" } else { "#[inline(never)]" };
        let names = at_most_six((0..cursors.len()).map(|at| format!("p{at}")));
        let types = at_most_six(cursors.iter().map(|&cursor| format!("*mut {}", element_type(cursor))));
        let parameters = names.iter().zip(types).map(|(name, type_name)| format!("{name}: {type_name}"));
        let parameters = parameters.chain(self.routine.uses_exponent().then(|| "block: &mut rt::Block<T>".into()));
        source.machine_fn(self.machine, inline, format!("{name}<const INV: bool>({})", commas(parameters)), |source| {
            if *precision != Precision::Wide {
                let module = if *precision == Precision::Rough { "rough" } else { "narrow" };
                source.line(format!("use rt::q{}::{module} as w1;", self.machine.scalar.bits() - 1));
            }
            let walks = self.machine.backend.in_order
                && !deferred
                && loops.last().is_some_and(|sweep| self.pays_to_walk(sweep));
            let plain = loops.len() - usize::from(*deferred || walks);
            for (depth, sweep) in loops[..plain].iter().enumerate() {
                source.line(format!("let mut i{depth} = 0_isize;"));
                // A count that LLVM cannot see keeps it from unrolling the loop.
                let count = if self.routine.stays_rolled {
                    format!("rt::opaque_count({})", sweep.count)
                } else {
                    sweep.count.to_string()
                };
                source.open(format!("while i{depth} < {count}"));
                self.advance(source, depth);
            }
            match (deferred, walks) {
                (true, _) => self.deferred_loop(source, plain),
                (_, true) => self.walking_loop(source, &loops[plain]),
                _ => self.statements(source, |_| true),
            }
            for depth in (0..plain).rev() {
                source.line(format!("i{depth} += 1;"));
                source.close();
            }
        });
    }

    fn advance(&self, source: &mut Source, depth: usize) {
        let innermost = depth + 1 == self.routine.loops.len();
        let factors = self.routine.block.iter().filter(|node| matches!(node.op, Op::Factor { .. })).count();
        for (at, &step) in self.routine.loops[depth].steps.iter().enumerate() {
            let moved =
                advanced(&format!("p{at}"), self.routine.cursors[at], 0, [(format!("i{depth}").as_str(), step)]);
            let crowded = innermost
                && self.routine.cursors[at] == Cursor::Weights
                && 2 * factors > self.machine.backend.registers;
            if crowded {
                source.line(format!("let p{at} = rt::opaque({moved});"));
            } else if step != 0 {
                source.line(format!("let p{at} = {moved};"));
            }
        }
    }

    /// A short loop is better unrolled by LLVM.
    fn pays_to_walk(&self, sweep: &Sweep) -> bool {
        sweep.steps.iter().any(|&step| step != 0)
            && (self.routine.stays_rolled || sweep.count > if self.machine.scalar.is_fixed() { 2 } else { 8 })
    }

    /// A loop that *walks* advances its pointers, and has no index. That suits a core with few integer registers: one
    /// for each cursor and one for the end, and none that LLVM derives.
    fn walking_loop(&self, source: &mut Source, Sweep { count, steps }: &Sweep) {
        let moving: Vec<usize> = (0..steps.len()).filter(|&at| steps[at] != 0).collect();
        moving.iter().for_each(|at| source.line(format!("let mut p{at} = p{at};")));
        source.line(format!("let end = p{}.wrapping_offset({});", moving[0], steps[moving[0]] * *count as isize));
        source.block("loop", |source| {
            let first_store =
                self.routine.block.iter().position(|node| matches!(node.op, Op::Store { .. })).unwrap_or(0);
            self.statements(source, |at| at < first_store);
            // The addresses of the stores are computed again, which is cheaper than keeping those of the loads.
            moving.iter().for_each(|at| source.line(format!("p{at} = rt::opaque(p{at});")));
            self.statements(source, |at| at >= first_store);
            moving.iter().for_each(|&at| source.line(format!("p{at} = p{at}.wrapping_offset({});", steps[at])));
            source.block(format!("if p{} == end", moving[0]), |source| source.line("break;"));
        });
    }

    /// The stores of one iteration come after the loads of the next. Their addresses are among the values held.
    fn deferred_loop(&self, source: &mut Source, depth: usize) {
        let Routine { loops, block, .. } = self.routine;
        let is_store = |node: &Node| matches!(node.op, Op::Store { .. });
        let mut held: Vec<Id> =
            block.iter().filter(|node| is_store(node)).flat_map(|node| node.op.operands()).collect();
        held.sort_unstable();
        held.dedup();
        let values = tuple(held.iter().map(|id| id.0));
        let count = loops[depth].count;
        source.line(format!("let (mut i{depth}, mut held) = (0_isize, None);"));
        source.block(format!("while i{depth} <= {count}"), |source| {
            source.line("let previous = held;");
            source.block(format!("if i{depth} < {count}"), |source| {
                self.advance(source, depth);
                self.statements(source, |at| !is_store(&block[at]));
                source.line(format!("held = Some({values});"));
            });
            source.block(format!("if let Some({values}) = previous"), |source| {
                self.statements(source, |at| is_store(&block[at]))
            });
            source.line(format!("i{depth} += 1;"));
        });
    }

    /// The nodes whose positions `keep` accepts.
    pub fn statements(&self, source: &mut Source, keep: impl Fn(usize) -> bool) {
        let block = &self.routine.block;
        let kept: Vec<usize> = (0..block.len()).filter(|&at| keep(at)).collect();
        let write = |source: &mut Source, at: usize| match self.expression(&block[at]) {
            call if matches!(block[at].op, Op::Store { .. }) => source.line(format!("{call};")),
            call => source.line(format!("let v{at} = {call};")),
        };
        // A debug build gives each value and each operand its own stack slot. Closures have frames of their own there,
        // and are inlined in a release build.
        let frame = |part: &[usize]| -> usize {
            part.iter().map(|&at| (8 * block[at].width * self.machine.scalar.bytes()).max(64)).sum()
        };
        let parts = frame(&kept).div_ceil(DEBUG_FRAME_BYTES);
        if parts <= 1 {
            return kept.iter().for_each(|&at| write(source, at));
        }
        let mut last_use = vec![0; block.len()];
        for (at, node) in block.iter().enumerate() {
            node.op.operands().iter().for_each(|operand| {
                last_use[operand.0] = if keep(at) { at } else { block.len() }.max(last_use[operand.0])
            });
        }
        for part in kept.chunks(kept.len().div_ceil(2 * parts)) {
            let results = tuple(part.iter().copied().filter(|&at| last_use[at] > part[part.len() - 1]));
            let has_results = results != "()";
            source.open(if has_results { format!("let {results} = (||") } else { "(||".into() });
            part.iter().for_each(|&at| write(source, at));
            if has_results {
                source.line(results);
            }
            source.close_with(")();");
        }
    }
}

fn tuple(values: impl Iterator<Item = usize>) -> String {
    values.fold("(".to_owned(), |tuple, value| format!("{tuple}v{value},")) + ")"
}
