//! Writes one routine as a Rust function.
//!
//! Cursor 0 is the parameter `p0`, the outermost loop counts in `i0`, and the node at position 0 is the variable `v0`.
//! A routine that does four butterflies of radix 2 in place has this body:
//!
//! ```text
//! let mut i0 = 0_isize;
//! while i0 < 4 {
//!     let p0 = p0.offset(i0 * 2);
//!     let v0 = w1::load(p0, 0);
//!     let v1 = w1::load(p0, 8);
//!     let v2 = w1::add(v0, v1);
//!     w1::store(p0, 0, v2);
//!     let v4 = w1::sub(v0, v1);
//!     w1::store(p0, 8, v4);
//!     i0 += 1;
//! }
//! ```
//!
//! That loop is *indexed*. The innermost loop has two other forms: see `deferred_loop` and `walking_loop`.

use super::expression::ExpressionWriter;
use super::source::{Source, advanced, commas};
use crate::machine::Machine;
use crate::program::{Cursor, Id, Node, Op, Precision, Routine, Sweep};

/// A block whose stack frame in a debug build would be larger than this is cut into closures.
const DEBUG_FRAME_BYTES: usize = 128 << 10;

/// A deferred loop has its first loads and its last stores written out if its block has at most this many operations.
const LONGEST_PEELED: usize = 16;

/// On a microcontroller, a block of at least this many operations may run out of registers if LLVM reorders it.
const SHORTEST_ORDERED: usize = 16;

/// Writes `routine` with the vector operations of `machine`.
pub struct RoutineWriter<'a> {
    pub machine: &'a Machine,
    pub routine: &'a Routine,
}

/// The type that a cursor points to, as generated code names it.
pub fn element_type(cursor: Cursor) -> &'static str {
    match cursor {
        Cursor::Data | Cursor::Weights | Cursor::End { converts: false } => "T",
        Cursor::End { converts: true } => "Sample",
        Cursor::Offsets { wide: false } => "u16",
        Cursor::Offsets { wide: true } => "i32",
    }
}

/// Groups the names, types or values of a routine's cursors into at most six parameters, by putting the last ones in a
/// tuple. Clippy runs on generated code in the user's crate, and objects to more parameters.
pub fn at_most_six(cursors: impl Iterator<Item = String>) -> Vec<String> {
    let mut cursors: Vec<String> = cursors.collect();
    if cursors.len() > 6 {
        let rest = commas(cursors.split_off(5));
        cursors.push(format!("({rest})"));
    }
    cursors
}

impl RoutineWriter<'_> {
    /// Writes the whole function, under this `name`.
    pub fn write(&self, source: &mut Source, name: &str) {
        let is_tiny = self.routine.block.len() < 16 && self.routine.loops.is_empty();
        let inline = if is_tiny { "#[inline]" } else { "#[inline(never)]" };
        let signature = format!("{name}<const INV: bool>({})", self.parameters());
        source.machine_fn(self.machine, inline, signature, |source| {
            self.import_precision(source);
            self.loops_from(source, 0);
        });
    }

    /// Returns the expression for one node of the routine.
    pub fn expression(&self, node: &Node) -> String {
        ExpressionWriter { machine: self.machine, routine: self.routine }.write(node)
    }

    /// The parameters are the cursors, and then the state of block floating point if the routine needs it.
    fn parameters(&self) -> String {
        let cursors = &self.routine.cursors;
        let names = at_most_six((0..cursors.len()).map(|at| format!("p{at}")));
        let types = at_most_six(cursors.iter().map(|&cursor| format!("*mut {}", element_type(cursor))));
        let pointers = names.iter().zip(types).map(|(name, type_name)| format!("{name}: {type_name}"));
        commas(pointers.chain(self.routine.uses_exponent().then(|| "block: &mut rt::Block<T>".into())))
    }

    /// Makes `w1` name the fixed-point operations of the routine's precision, unless that is the default one.
    fn import_precision(&self, source: &mut Source) {
        let module = match self.routine.precision {
            Precision::Wide => return,
            Precision::Narrow => "narrow",
            Precision::Rough => "rough",
        };
        source.line(format!("use rt::q{}::{module} as w1;", self.machine.scalar.bits() - 1));
    }

    /// Writes the loop at `depth` with everything inside it, or the block if no loop is left.
    fn loops_from(&self, source: &mut Source, depth: usize) {
        let Some(sweep) = self.routine.loops.get(depth) else { return self.statements(source, |_| true) };
        if self.is_innermost(depth) && self.routine.deferred {
            self.deferred_loop(source, depth);
        } else if self.is_innermost(depth) && self.pays_to_walk(sweep) {
            self.walking_loop(source, sweep);
        } else {
            self.indexed_loop(source, depth);
        }
    }

    fn is_innermost(&self, depth: usize) -> bool {
        depth + 1 == self.routine.loops.len()
    }

    /// Writes a loop that counts its iterations, and computes its pointers from the count.
    fn indexed_loop(&self, source: &mut Source, depth: usize) {
        let count = self.routine.loops[depth].count;
        // A count that LLVM cannot see keeps it from unrolling the loop.
        let count = if self.routine.stays_rolled { format!("rt::opaque_count({count})") } else { count.to_string() };
        source.line(format!("let mut i{depth} = 0_isize;"));
        source.block(format!("while i{depth} < {count}"), |source| {
            self.advance_cursors(source, depth);
            self.loops_from(source, depth + 1);
            source.line(format!("i{depth} += 1;"));
        });
    }

    /// Shadows each cursor with its value in the current iteration of the loop at `depth`.
    fn advance_cursors(&self, source: &mut Source, depth: usize) {
        // LLVM would hoist the twiddles out of the loop even if they do not fit the registers. An opaque pointer to
        // their table prevents that.
        let hides_weights = self.is_innermost(depth) && self.weights_crowd_registers();
        let index = format!("i{depth}");
        for (at, &step) in self.routine.loops[depth].steps.iter().enumerate() {
            let cursor = self.routine.cursors[at];
            let moved = advanced(&format!("p{at}"), cursor, 0, [(index.as_str(), step)]);
            if hides_weights && cursor == Cursor::Weights {
                source.line(format!("let p{at} = rt::opaque({moved});"));
            } else if step != 0 {
                source.line(format!("let p{at} = {moved};"));
            }
        }
    }

    /// Whether the weights that the block reads from tables would take more than half of the registers.
    fn weights_crowd_registers(&self) -> bool {
        let reads = self.routine.block.iter().filter(|node| matches!(node.op, Op::Factor { .. })).count();
        2 * reads > self.machine.backend.registers
    }

    /// Whether to write `sweep` as a walking loop. A short loop stays indexed, because it is better unrolled by LLVM.
    fn pays_to_walk(&self, sweep: &Sweep) -> bool {
        let longest_unrolled = if self.machine.scalar.is_fixed() { 2 } else { 8 };
        self.machine.backend.in_order
            && sweep.steps.iter().any(|&step| step != 0)
            && (self.routine.stays_rolled || sweep.count > longest_unrolled)
    }

    /// Writes a loop that *walks*: it advances its pointers, and has no index. That suits a core with few integer
    /// registers, because it needs one for each cursor, one for the end, and none for values that LLVM derives.
    fn walking_loop(&self, source: &mut Source, Sweep { count, steps }: &Sweep) {
        let moving: Vec<usize> = (0..steps.len()).filter(|&at| steps[at] != 0).collect();
        let leader = moving[0];
        let first_store = self.routine.block.iter().position(is_store).unwrap_or(0);
        moving.iter().for_each(|at| source.line(format!("let mut p{at} = p{at};")));
        source.line(format!("let end = p{leader}.wrapping_offset({});", steps[leader] * *count as isize));
        source.block("loop", |source| {
            self.statements(source, |at| at < first_store);
            // The addresses of the stores are computed again, which is cheaper than keeping those of the loads.
            moving.iter().for_each(|at| source.line(format!("p{at} = rt::opaque(p{at});")));
            self.statements(source, |at| at >= first_store);
            moving.iter().for_each(|&at| source.line(format!("p{at} = p{at}.wrapping_offset({});", steps[at])));
            source.block(format!("if p{leader} == end"), |source| source.line("break;"));
        });
    }

    /// Writes a loop in which the stores of one iteration come after the loads of the next, as following a cycle in
    /// place requires. The loop runs once more than its count, to make the last stores.
    fn deferred_loop(&self, source: &mut Source, depth: usize) {
        let block = &self.routine.block;
        let count = self.routine.loops[depth].count;
        let values = tuple(self.store_operands().iter().map(|id| id.0));
        if block.len() <= LONGEST_PEELED && !self.routine.stays_rolled {
            return self.peeled_deferred_loop(source, depth, &values);
        }
        source.line(format!("let (mut i{depth}, mut held) = (0_isize, None);"));
        source.block(format!("while i{depth} <= {count}"), |source| {
            source.line("let previous = held;");
            source.block(format!("if i{depth} < {count}"), |source| {
                self.advance_cursors(source, depth);
                self.statements(source, |at| !is_store(&block[at]));
                source.line(format!("held = Some({values});"));
            });
            source.block(format!("if let Some({values}) = previous"), |source| {
                self.statements(source, |at| is_store(&block[at]))
            });
            source.line(format!("i{depth} += 1;"));
        });
    }

    /// Like `deferred_loop`, with the first loads before the loop and the last stores after it. That repeats the block, but
    /// saves two tests in each iteration. `values` is the tuple that the stores need.
    fn peeled_deferred_loop(&self, source: &mut Source, depth: usize, values: &str) {
        let (block, count) = (&self.routine.block, self.routine.loops[depth].count);
        let load = |source: &mut Source, head: &str| {
            source.open(head);
            self.advance_cursors(source, depth);
            self.statements(source, |at| !is_store(&block[at]));
            source.line(values);
            source.close_with(";");
        };
        let store = |source: &mut Source| {
            source.line(format!("let {values} = held;"));
            self.statements(source, |at| is_store(&block[at]));
        };
        source.line(format!("let mut i{depth} = 0_isize;"));
        load(source, "let mut held =");
        source.block("loop", |source| {
            source.line(format!("i{depth} += 1;"));
            source.line(format!("if i{depth} == {count} {{ break; }}"));
            load(source, "let next =");
            store(source);
            source.line("held = next;");
        });
        store(source);
    }

    /// The nodes that the stores need, each once: their values, and the table entries that give their addresses.
    fn store_operands(&self) -> Vec<Id> {
        let stores = self.routine.block.iter().filter(|node| is_store(node));
        let mut operands: Vec<Id> = stores.flat_map(|node| node.op.operands()).collect();
        operands.sort_unstable();
        operands.dedup();
        operands
    }

    /// Writes a statement for each node whose position `keep` accepts.
    ///
    /// A debug build gives each value and each operand its own stack slot, so a long block is cut into closures. They
    /// have frames of their own in a debug build, and are inlined in a release build.
    pub fn statements(&self, source: &mut Source, keep: impl Fn(usize) -> bool) {
        let kept: Vec<usize> = (0..self.routine.block.len()).filter(|&at| keep(at)).collect();
        let frames = self.debug_frame_bytes(&kept).div_ceil(DEBUG_FRAME_BYTES);
        if frames <= 1 {
            return kept.iter().for_each(|&at| self.statement(source, at));
        }
        let last_uses = self.last_uses(keep);
        for part in kept.chunks(kept.len().div_ceil(2 * frames)) {
            self.statements_in_closure(source, part, &last_uses);
        }
    }

    fn statement(&self, source: &mut Source, at: usize) {
        let node = &self.routine.block[at];
        let expression = self.expression(node);
        let is_ordered = self.machine.backend.in_order && self.routine.block.len() >= SHORTEST_ORDERED;
        if is_ordered && matches!(node.op, Op::Load { .. }) {
            source.line("rt::keep_order();");
        }
        source.line(if is_store(node) || matches!(node.op, Op::Prefetch { .. }) {
            format!("{expression};")
        } else {
            format!("let v{at} = {expression};")
        });
        if is_ordered && is_store(node) {
            source.line("rt::keep_order();");
        }
    }

    /// Estimates the stack that the nodes at these `positions` take in a debug build.
    fn debug_frame_bytes(&self, positions: &[usize]) -> usize {
        positions.iter().map(|&at| (8 * self.routine.block[at].width * self.machine.scalar.bytes()).max(64)).sum()
    }

    /// For each node, the position of its last use. A use by a node that `keep` rejects counts as the end of the block,
    /// because that node is written elsewhere.
    fn last_uses(&self, keep: impl Fn(usize) -> bool) -> Vec<usize> {
        let block = &self.routine.block;
        let mut last_uses = vec![0; block.len()];
        for (at, node) in block.iter().enumerate() {
            let used_at = if keep(at) { at } else { block.len() };
            for operand in node.op.operands() {
                last_uses[operand.0] = last_uses[operand.0].max(used_at);
            }
        }
        last_uses
    }

    /// Writes the nodes of `part` in a closure that is called at once, and that returns the values used after it.
    fn statements_in_closure(&self, source: &mut Source, part: &[usize], last_uses: &[usize]) {
        let end = part[part.len() - 1];
        let results = tuple(part.iter().copied().filter(|&at| last_uses[at] > end));
        let has_results = results != "()";
        source.open(if has_results { format!("let {results} = (||") } else { "(||".into() });
        part.iter().for_each(|&at| self.statement(source, at));
        if has_results {
            source.line(results);
        }
        source.close_with(")();");
    }
}

fn is_store(node: &Node) -> bool {
    matches!(node.op, Op::Store { .. })
}

/// Writes the variables of the nodes at these positions as a tuple, such as `(v2,v5,)`.
fn tuple(positions: impl Iterator<Item = usize>) -> String {
    positions.fold("(".to_owned(), |tuple, at| format!("{tuple}v{at},")) + ")"
}
