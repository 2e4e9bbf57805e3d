//! The loads and stores of a port with an `Edge`: conversion, window, padding and power.

use super::{Argument, Cursors, Vectorizer};
use crate::codelets::graph::Graph;
use crate::passes::{Access, Edge, Port, Weights};
use crate::program::{Address, Base, Buffer, Cursor, Format, Id, Op, Table};
use crate::request::Output;
use std::rc::Rc;

/// The cursors of such a port.
#[derive(Clone)]
pub struct EdgePlace {
    edge: Rc<Edge>,
    data: usize,
    window: Option<usize>,
    /// The address in the dense array that the cursors stand for.
    base: isize,
    format: Format,
}

impl Vectorizer<'_> {
    /// `steps` are what the loops add to `base`.
    pub(super) fn edge_place(
        &mut self,
        cursors: &mut Cursors,
        port: &Port,
        access: Access,
        (base, steps): (isize, &[isize]),
    ) -> Option<EdgePlace> {
        let edge = port.edge()?.clone();
        let mut cursor = |array, converts, translate: &dyn Fn(isize) -> isize| {
            let argument = Argument::Known { base: array, offset: translate(base - edge.kept.start) };
            cursors.push(Cursor::Edge { converts }, argument, steps.iter().map(|&step| translate(step)).collect())
        };
        let buffer = if access == Access::Load { Buffer::Input } else { Buffer::Output };
        let data = cursor(Base::Buffer(buffer), edge.converts, &|scalars| edge.translate(scalars));
        let window = edge.window.as_ref().map(|window| match window {
            Weights::Baked(weights) => Base::Table(self.table(Table::Weights(weights.clone()))),
            Weights::Given => Base::Window,
        });
        let window = window.map(|array| cursor(array, false, &|scalars| scalars / edge.element()));
        Some(EdgePlace { edge, data, window, base, format: port.region.format })
    }
}

impl EdgePlace {
    /// The `count` neighbours from the address `first` on.
    pub fn load(&self, graph: &mut Graph, first: isize, count: usize, width: usize) -> Id {
        let mask = self.mask(first, count);
        if mask == 0 {
            return graph.add(width, Op::Zero);
        }
        let value = graph.add(width, Op::Load { at: self.address(first, mask), count: width });
        self.windowed(graph, value, first, mask)
    }

    /// Where a power is wanted, the store is one that `store_powers` must replace.
    pub fn store(&self, graph: &mut Graph, first: isize, count: usize, value: Id) -> Option<Id> {
        let (mask, width) = (self.mask(first, count), graph.width(value));
        (mask != 0).then(|| {
            let value = self.windowed(graph, value, first, mask);
            graph.add(width, Op::Store { at: self.address(first, mask), count: width, value })
        })
    }

    /// The scalars of a vector that the caller's array has.
    fn mask(&self, first: isize, count: usize) -> u32 {
        let is_kept = |&scalar: &isize| {
            let (lane, part) = (scalar / 2, scalar % 2);
            part < self.format.unit() && self.edge.kept.contains(&(first + lane * self.format.unit() + part))
        };
        (0..2 * count as isize).filter(is_kept).map(|scalar| 1 << scalar).sum()
    }

    fn address(&self, first: isize, mask: u32) -> Address {
        let (edge, lane) = (&self.edge, self.edge.translate(self.format.unit()));
        let format = Format::Spaced { lane, part: if edge.is_complex { 1 } else { edge.step }, mask };
        Address { cursor: self.data, offset: edge.translate(first - self.base), via: None, format }
    }

    fn windowed(&self, graph: &mut Graph, a: Id, first: isize, mask: u32) -> Id {
        let Some(cursor) = self.window else { return a };
        let (element, width) = (self.edge.element(), graph.width(a));
        let format = Format::Spaced { lane: self.format.unit() / element, part: 1 / element, mask };
        let at = Address { cursor, offset: (first - self.base) / element, via: None, format };
        let weights = graph.add(width, Op::Load { at, count: width });
        graph.add(width, Op::Window { a, weights })
    }
}

/// A vector of bins, and where their powers go.
#[derive(Clone, Copy)]
struct Bins {
    value: Id,
    at: Address,
    /// One bit for each lane that is stored.
    lanes: u32,
}

/// Replaces `stores` of bins with those of their powers or magnitudes. Two vectors of bins fill one of those.
pub fn store_powers(graph: &mut Graph, stores: &[Id], edge: &Edge) -> Vec<Id> {
    let bins = |store: &Id| match graph.nodes[store.0].op {
        Op::Store { at: at @ Address { format: Format::Spaced { mask, .. }, .. }, count, value } => {
            Bins { value, at, lanes: (0..count).map(|lane| (mask >> (2 * lane) & 1) << lane).sum() }
        }
        _ => unreachable!("an edge has only spaced stores"),
    };
    let mut all: Vec<Bins> = stores.iter().map(bins).collect();
    all.sort_by_key(|bins| graph.width(bins.value));
    let by_width = all.chunk_by(|a, b| graph.width(a.value) == graph.width(b.value));
    let pairs: Vec<&[Bins]> = by_width.flat_map(|same| same.chunks(2)).collect();
    pairs.into_iter().flat_map(|pair| store_pair(graph, pair, edge)).collect()
}

fn store_pair(graph: &mut Graph, pair: &[Bins], edge: &Edge) -> Vec<Id> {
    let (a, b, width) = (pair[0], pair[pair.len() - 1], graph.width(pair[0].value));
    let mut powers = graph.add(width, Op::Powers(a.value, b.value));
    if edge.output == Output::Magnitude {
        powers = graph.add(width, Op::Root(powers));
    }
    let store = |graph: &mut Graph, value: Id, at: Address, mask: u32| {
        let (format, count) = (Format::Spaced { lane: 2 * edge.step, part: edge.step, mask }, graph.width(value));
        graph.add(count, Op::Store { at: Address { format, ..at }, count, value })
    };
    if (b.at.cursor, b.at.offset) == (a.at.cursor, a.at.offset + width as isize * edge.step) {
        return vec![store(graph, powers, a.at, a.lanes | b.lanes << width)];
    }
    let half = |(bins, high): (&Bins, bool)| match width {
        1 if high => store(graph, powers, Address { offset: bins.at.offset - edge.step, ..bins.at }, 0b10),
        1 => store(graph, powers, bins.at, 0b01),
        _ => {
            let half = graph.add(width / 2, Op::Half { a: powers, high });
            store(graph, half, bins.at, bins.lanes)
        }
    };
    pair.iter().zip([false, true]).map(half).collect()
}
