//! Passes whose radix p is a long prime that is known only at run time, as loops over the sums of the definition.
//!
//! Straight-line code for each such prime would take longer to build than all other routines together. These loops need no
//! more multiply-adds than that code, because they use the same symmetry: inputs j and p − j share a cosine and a sine, and
//! so do bins k and p − k. With the sums over j from 1 to (p − 1)/2,
//!
//! ```text
//! E = x[0] + Σ (x[j] + x[p − j])·Re(ω^jk)        bin k     = E + i·O
//! O =        Σ (x[j] − x[p − j])·Im(ω^jk)        bin p − k = E − i·O
//! ```
//!
//! One run of the sums computes a *group* of consecutive k, with a few vectors each for E and for O. The last group may reach
//! beyond (p − 1)/2, and then stores some bins a second time. Every group also adds up the inputs, which gives bin 0.

use super::entry::{Entry, Purpose};
use crate::codelets::graph::Graph;
use crate::codelets::schedule::{Agenda, Scheduler};
use crate::machine::Machine;
use crate::program::{
    Address, Block, Format, Id, Op, OpenCursor, OpenLoop, OpenRoutine, Origin, Size, Spread, Sums, Term,
};

// These are the positions of the cursors. The first three point to x[0], x[j] and x[p − j], and the next three to bin 0 and
// to the group's first bins k and p − k.
const FIRST_INPUT: usize = 0;
const LOW_INPUT: usize = 1;
const HIGH_INPUT: usize = 2;
const FIRST_BIN: usize = 3;
const LOW_BIN: usize = 4;
const HIGH_BIN: usize = 5;
const ROOTS: usize = 6;
const OFFSETS: usize = 7;

/// What the lanes of a vector run along.
#[derive(Clone, Copy, PartialEq)]
enum Along {
    /// Each lane has another bin of one column. All lanes have the same input, and each its own root.
    Bins,
    /// Each lane has another column. All lanes have the same root.
    Columns,
}

/// A first pass, whose groups have this many `vectors` of bins. It stores the bins of each column side by side.
pub fn long_first(machine: Machine, vectors: usize) -> Entry {
    let builder = SumsBuilder { machine, along: Along::Bins, vectors, graph: Graph::default() };
    let group = 2 * builder.bins_in_group() as isize;
    let mut cursors = Vec::from(input_cursors().map(|cursor| cursor.stepping(Size::Columns, 2)));
    cursors.extend([
        OpenCursor::new(Origin::Output),
        OpenCursor::new(Origin::Output).starting_at(2).stepping(Size::Groups, group),
        OpenCursor::new(Origin::Output).starting_at(Size::Terms.times(4)).stepping(Size::Groups, -group),
        builder.roots_cursor(),
        OpenCursor::new(Origin::Offsets).stepping(Size::Columns, 1),
    ]);
    builder.entry(Purpose::LongFirst, cursors, vec![OpenLoop::over(Size::Groups), OpenLoop::over(Size::Columns)])
}

/// A pass after the first, whose groups have this many `bins`. It applies no twiddles.
pub fn long_later(machine: Machine, bins: usize) -> Entry {
    let builder = SumsBuilder { machine, along: Along::Columns, vectors: bins, graph: Graph::default() };
    let group = 2 * bins as isize;
    let outputs = [
        OpenCursor::new(Origin::Output),
        OpenCursor::new(Origin::Output)
            .starting_at(Size::Stride.times(2))
            .stepping(Size::Groups, Size::Stride.times(group)),
        OpenCursor::new(Origin::Output)
            .starting_at(Size::Last.times(2))
            .stepping(Size::Groups, Size::Stride.times(-group)),
    ];
    let block = Size::Last.times(2) + Size::Stride.times(2);
    let data = input_cursors().into_iter().chain(outputs);
    let data = data.map(|cursor| cursor.stepping(Size::Rows, block.clone()).stepping(Size::Columns, 2));
    let cursors = data.chain([builder.roots_cursor()]).collect();
    let loops = vec![OpenLoop::over(Size::Rows), OpenLoop::over_columns(machine.lanes), OpenLoop::over(Size::Groups)];
    builder.entry(Purpose::LongLater, cursors, loops)
}

fn input_cursors() -> [OpenCursor; 3] {
    [
        OpenCursor::new(Origin::Input),
        OpenCursor::new(Origin::Input).starting_at(Size::Stride.times(2)).stepping(Size::Terms, Size::Stride.times(2)),
        OpenCursor::new(Origin::Input).starting_at(Size::Last.times(2)).stepping(Size::Terms, Size::Stride.times(-2)),
    ]
}

struct SumsBuilder {
    machine: Machine,
    along: Along,
    /// The vectors that a group has for E. It has as many for O.
    vectors: usize,
    /// The block that is being built.
    graph: Graph,
}

impl SumsBuilder {
    fn bins_in_vector(&self) -> usize {
        if self.along == Along::Bins { self.machine.lanes } else { 1 }
    }

    fn bins_in_group(&self) -> usize {
        self.vectors * self.bins_in_vector()
    }

    /// The table has the roots of each group, and within a group those of each term.
    fn roots_cursor(&self) -> OpenCursor {
        let term = 2 * self.bins_in_group() as isize;
        OpenCursor::new(Origin::Weights).stepping(Size::Terms, term).stepping(Size::Groups, Size::Terms.times(term))
    }

    fn entry(mut self, purpose: Purpose, cursors: Vec<OpenCursor>, loops: Vec<OpenLoop>) -> Entry {
        let (sums, block) = (Some(self.sums()), self.bins());
        Entry::new(purpose, self.machine, self.bins_in_group(), OpenRoutine { cursors, loops, sums, block }, Vec::new())
    }

    /// The sums 2·v and 2·v + 1 are for E and O of vector v. The last sum is that of the inputs.
    fn sums(&mut self) -> Sums {
        let (a, b) = (self.load(LOW_INPUT), self.load(HIGH_INPUT));
        let [sum, difference] = [0, 2].map(|power| self.op(Op::Add { a, b, power }));
        let values = if self.bins_in_vector() > 1 { self.mixed([sum, difference]) } else { [sum, difference] };
        let mut terms = Vec::new();
        for vector in 0..self.vectors {
            let factors = self.roots(2 * (vector * self.bins_in_vector()) as isize);
            terms.extend(values.into_iter().zip(factors).map(|(value, factor)| Term { value, factor: Some(factor) }));
        }
        terms.push(Term { value: sum, factor: None });
        Sums { block: std::mem::take(&mut self.graph).nodes, terms }
    }

    /// The factors of a vector's two sums, from this `offset` in the table.
    fn roots(&mut self, offset: isize) -> [Id; 2] {
        if self.bins_in_vector() == 1 {
            return [offset, offset + 1]
                .map(|offset| self.op(Op::Factor { cursor: ROOTS, offset, spread: Spread::Broadcast }));
        }
        let at = Address { cursor: ROOTS, offset, via: None, format: Format::Interleaved };
        [self.op(Op::Load { at, count: self.machine.lanes }); 2]
    }

    /// Where each lane has its own root, the two sums of a vector are (Re E, Im O) and (Im E, Re O). Both then take the root
    /// as it lies in the table, with the cosine beside the sine, and no shuffle has to separate those.
    fn mixed(&mut self, [even, odd]: [Id; 2]) -> [Id; 2] {
        [[false, true], [true, false]].map(|imaginary| self.op(Op::Pick { a: even, b: odd, imaginary }))
    }

    /// The sums E and O of one vector, without x[0].
    fn even_and_odd(&mut self, vector: usize) -> [Id; 2] {
        let [a, b] = [0, 1].map(|second| self.op(Op::Sum(2 * vector + second)));
        if self.bins_in_vector() == 1 {
            return [a, b];
        }
        [self.op(Op::Pick { a, b, imaginary: [false; 2] }), self.op(Op::Pick { a: b, b: a, imaginary: [true; 2] })]
    }

    /// The block that makes the bins from the sums. The roots are real factors, so the scale factors of the input may wait
    /// until now.
    fn bins(&mut self) -> Block {
        let first_input = self.load(FIRST_INPUT);
        let others = self.op(Op::Sum(2 * self.vectors));
        let total = self.finished(others, Some(first_input));
        let mut stores = vec![self.store_first_bin(total)];
        for vector in 0..self.vectors {
            let [even, odd] = self.even_and_odd(vector);
            let (a, b) = (self.finished(even, Some(first_input)), self.finished(odd, None));
            let [low, high] = [1, 3].map(|power| self.op(Op::Add { a, b, power }));
            stores.extend(self.store_bins(vector as isize, low, high));
        }
        let mut scheduler = Scheduler::default();
        scheduler.append(&self.graph, &Agenda { stores, ..Agenda::default() });
        scheduler.finish(&self.graph)
    }

    /// Adds the `addend` to `sum`, and applies the scale factors of a first pass's input.
    fn finished(&mut self, sum: Id, addend: Option<Id>) -> Id {
        let a = addend.map_or(sum, |b| self.op(Op::Add { a: sum, b, power: 0 }));
        if self.along == Along::Bins { self.op(Op::ScaleParts { a, after: false }) } else { a }
    }

    fn store_first_bin(&mut self, mut value: Id) -> Id {
        // Where the lanes run along the bins, all of them have bin 0.
        while self.along == Along::Bins && self.graph.width(value) > 1 {
            value = self.graph.add(self.graph.width(value) / 2, Op::Half { a: value, high: false });
        }
        self.store(FIRST_BIN, 0, value)
    }

    fn store_bins(&mut self, vector: isize, low: Id, high: Id) -> [Id; 2] {
        let bins = self.bins_in_vector() as isize;
        let high = if bins > 1 { self.op(Op::Reverse(high)) } else { high };
        [self.store(LOW_BIN, vector * bins, low), self.store(HIGH_BIN, 1 - (vector + 1) * bins, high)]
    }

    /// Stores `value` this many `bins` after the one that the cursor points to.
    fn store(&mut self, cursor: usize, bins: isize, value: Id) -> Id {
        let (offset, distance) = match self.along {
            Along::Bins => (2 * bins, Op::Entry { cursor: OFFSETS, offset: 0 }),
            Along::Columns => (0, Op::Multiple { size: Size::Stride, times: 2 * bins }),
        };
        let at = Address { cursor, offset, via: Some(self.graph.add(1, distance)), format: Format::Interleaved };
        let count = self.graph.width(value);
        let value = self.graph.add(count, Op::ScaleParts { a: value, after: true });
        self.graph.add(count, Op::Store { at, count, value })
    }

    fn load(&mut self, cursor: usize) -> Id {
        let count = self.machine.lanes;
        let format = match self.bins_in_vector() {
            1 => Format::Interleaved,
            _ => Format::Spaced { lane: 0, part: 1, mask: (1 << (2 * count)) - 1 },
        };
        self.op(Op::Load { at: Address { cursor, offset: 0, via: None, format }, count })
    }

    fn op(&mut self, op: Op) -> Id {
        self.graph.add(self.machine.lanes, op)
    }
}
