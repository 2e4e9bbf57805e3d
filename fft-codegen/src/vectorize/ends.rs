//! Does to the elements of a caller's array what its `End` asks for, as a part of the loads and stores of a pass.
//!
//! On the way in, a vector is converted and padded with zeros, loses its offset, and is multiplied by the window and by the
//! `norm`. On the way out, it is multiplied by the window or replaced by its power, and only its kept elements are stored.
//!
//! Passes have the addresses of a *dense* array with all elements of the transform. `passes/end.rs` explains how the caller's
//! array differs from that.

use super::cursors::{Argument, Cursors, Workshop};
use crate::codelets::graph::Graph;
use crate::machine::Machine;
use crate::passes::{End, Port, WindowWeights};
use crate::program::{Address, Base, Cursor, Format, Id, Op, Table};
use crate::request::Output;
use std::rc::Rc;

/// The cursors of a port whose addresses its end must translate.
#[derive(Clone)]
pub struct EndCursors {
    end: Rc<End>,
    data: usize,
    window: Option<usize>,
    /// The address in the dense array at which both cursors start.
    base: isize,
    /// The format of the dense array.
    format: Format,
}

/// Applies the `norm` to a vector that `port` has loaded, if its end has one.
pub fn after_load(graph: &mut Graph, port: &Port, value: Id) -> Id {
    if port.end.as_ref().is_some_and(|end| end.normalizes) {
        graph.add(graph.width(value), Op::Normalize(value))
    } else {
        value
    }
}

/// If only the magnitude of `value` is stored, drops its last operations that change nothing but its phase.
pub fn before_store(graph: &Graph, port: &Port, value: Id) -> Id {
    match graph.nodes[value.0].op {
        Op::Conj(a) | Op::TimesI { a, .. } if port.end.as_ref().is_some_and(|end| end.drops_phase()) => {
            before_store(graph, port, a)
        }
        _ => value,
    }
}

/// The stores of a tile as the end of `port` wants them. `stores` are those of whole complex numbers.
pub fn finished_stores(graph: &mut Graph, port: &Port, stores: Vec<Id>, machine: &Machine) -> Vec<Id> {
    let Some(end) = &port.end else { return stores };
    let takes_root = match end.output {
        Output::Complex => return stores,
        Output::Power => false,
        Output::Magnitude => true,
    };
    // Two vectors of bins give one vector of squared magnitudes, so the stores are taken in pairs of one width.
    let mut all: Vec<StoredBins> = stores.iter().map(|&store| StoredBins::of(graph, store)).collect();
    all.sort_by_key(|bins| bins.width);
    let pairs = all.chunk_by(|a, b| a.width == b.width).flat_map(|same_width| same_width.chunks(2));
    pairs.flat_map(|pair| store_powers(graph, pair, end.step, takes_root, machine)).collect()
}

impl EndCursors {
    /// Adds the cursors for `port`, if its end translates addresses. They start at the dense address `base`, to which each
    /// loop adds its entry of `steps`.
    pub fn new(
        workshop: &mut Workshop,
        cursors: &mut Cursors,
        port: &Port,
        base: isize,
        steps: &[isize],
    ) -> Option<Self> {
        let end = port.translating_end()?.clone();
        // Only the loop over frames moves by a whole frame. The window starts again with each of them.
        let (frame, from_first_kept) = (base / end.len, base % end.len - end.kept.start);
        let data_steps = steps.iter().map(|&step| if step == end.len { end.frame_pitch() } else { end.distance(step) });
        let window_steps = steps.iter().map(|&step| step % end.len / end.element());

        let start = Argument::Known {
            base: Base::Buffer(end.buffer),
            offset: frame * end.frame_pitch() + end.distance(from_first_kept),
        };
        let data = cursors.push(Cursor::End { converts: end.converts }, start, data_steps.collect());
        let window = end.window.as_ref().map(|window| {
            let array = match window {
                WindowWeights::Baked(weights) => workshop.table(Table::Weights(weights.to_vec())),
                WindowWeights::Given => Base::Window,
            };
            let start = Argument::Known { base: array, offset: from_first_kept / end.element() };
            cursors.push(Cursor::End { converts: false }, start, window_steps.collect())
        });
        Some(Self { end, data, window, base, format: port.region.format })
    }

    /// Loads `count` neighbours from the dense address `first` on, into a vector of `width` lanes.
    pub fn load(&self, graph: &mut Graph, first: isize, count: usize, width: usize) -> Id {
        let mask = self.kept_scalars(first, count);
        if mask == 0 {
            return graph.add(width, Op::Zero);
        }
        let mut value = graph.add(width, Op::Load { at: self.address(first, mask), count: width });
        if self.end.offset != 0.0 {
            value = graph.add(width, Op::Center { a: value, offset: self.end.offset.to_bits(), mask });
        }
        self.windowed(graph, value, first, mask)
    }

    /// Stores the first `count` lanes of `value` from the dense address `first` on. There is no store if none is kept.
    pub fn store(&self, graph: &mut Graph, first: isize, count: usize, value: Id) -> Option<Id> {
        let (mask, width) = (self.kept_scalars(first, count), graph.width(value));
        (mask != 0).then(|| {
            let value = self.windowed(graph, value, first, mask);
            graph.add(width, Op::Store { at: self.address(first, mask), count: width, value })
        })
    }

    /// A mask of the vector's scalars, in which those of the padding and of unwanted bins are 0.
    fn kept_scalars(&self, first: isize, count: usize) -> u32 {
        let unit = self.format.unit();
        let is_kept = |&scalar: &isize| {
            let (lane, part) = (scalar / 2, scalar % 2);
            part < unit && self.end.kept.contains(&(first % self.end.len + lane * unit + part))
        };
        (0..2 * count as isize).filter(is_kept).map(|scalar| 1 << scalar).sum()
    }

    fn address(&self, first: isize, mask: u32) -> Address {
        // The two parts of a lane are those of one complex element, or else two real elements.
        let part = if self.end.is_complex { 1 } else { self.end.step };
        let format = Format::Spaced { lane: self.end.distance(self.format.unit()), part, mask };
        Address { cursor: self.data, offset: self.end.distance(first - self.base), via: None, format }
    }

    fn windowed(&self, graph: &mut Graph, a: Id, first: isize, mask: u32) -> Id {
        let Some(cursor) = self.window else { return a };
        let (element, width) = (self.end.element(), graph.width(a));
        // Both parts of a complex element have the same weight, so they load it from the same address.
        let format =
            Format::Spaced { lane: self.format.unit() / element, part: isize::from(!self.end.is_complex), mask };
        let at = Address { cursor, offset: (first - self.base) / element, via: None, format };
        let weights = graph.add(width, Op::Load { at, count: width });
        graph.add(width, Op::Window { a, weights })
    }
}

/// A vector of bins, and where their powers go.
#[derive(Clone, Copy)]
struct StoredBins {
    value: Id,
    width: usize,
    at: Address,
    /// One bit for each lane that is stored.
    lanes: u32,
}

impl StoredBins {
    fn of(graph: &Graph, store: Id) -> Self {
        let Op::Store { at: at @ Address { format: Format::Spaced { mask, .. }, .. }, count, value } =
            graph.nodes[store.0].op
        else {
            unreachable!("an end that drops the phase has only spaced stores")
        };
        Self { value, width: count, at, lanes: (0..count).map(|lane| (mask >> (2 * lane) & 1) << lane).sum() }
    }
}

/// Stores the powers of one or two vectors of bins, or with `takes_root` their magnitudes, as reals that lie `step` apart.
fn store_powers(graph: &mut Graph, pair: &[StoredBins], step: isize, takes_root: bool, machine: &Machine) -> Vec<Id> {
    let (a, b, width) = (pair[0], pair[pair.len() - 1], pair[0].width);
    let powers = match [a, b].map(|bins| graph.nodes[bins.value.0].op.clone()) {
        // The two halves of a planar vector need not be interleaved first.
        [Op::Half { a: whole, high: false }, Op::Half { a: other, high: true }]
            if whole == other && machine.is_planar(2 * width) =>
        {
            Op::PlanarPowers(whole)
        }
        _ => Op::Powers(a.value, b.value),
    };
    let powers = graph.add(width, powers);
    let reals = if takes_root { graph.add(width, Op::Root(powers)) } else { powers };
    let are_neighbours = b.at.cursor == a.at.cursor && b.at.offset == a.at.offset + width as isize * step;
    if are_neighbours {
        return vec![store_reals(graph, reals, a.at, step, a.lanes | b.lanes << width)];
    }
    let store_half = |(bins, high): (&StoredBins, bool)| match width {
        // One lane cannot be halved, so the address moves back by one step, and the mask leaves out the first real.
        1 if high => store_reals(graph, reals, Address { offset: bins.at.offset - step, ..bins.at }, step, 0b10),
        1 => store_reals(graph, reals, bins.at, step, 0b01),
        _ => {
            let half = graph.add(width / 2, Op::Half { a: reals, high });
            store_reals(graph, half, bins.at, step, bins.lanes)
        }
    };
    pair.iter().zip([false, true]).map(store_half).collect()
}

/// Stores the scalars of `value` whose bits are set in `mask`, `step` apart.
fn store_reals(graph: &mut Graph, value: Id, at: Address, step: isize, mask: u32) -> Id {
    let count = graph.width(value);
    graph.add(
        count,
        Op::Store { at: Address { format: Format::Spaced { lane: 2 * step, part: step, mask }, ..at }, count, value },
    )
}
