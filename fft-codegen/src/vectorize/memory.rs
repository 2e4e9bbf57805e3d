//! Moves the registers of one port to or from memory, or from one fused pass to the next.

use super::ends::EndCursors;
use super::held::Held;
use super::shuffle::{Exchange, Reach, Row, adjacent_pairs};
use crate::codelets::graph::Graph;
use crate::program::{Address, Format, Id, Op};

/// One port, as the code of a routine reaches it.
pub struct Memory<'a> {
    pub reach: Reach,
    pub place: Place<'a>,
}

/// Where the addresses of a port lead.
#[derive(Clone)]
pub enum Place<'a> {
    /// The cursor points to the address `base`. If the node `via` is present, its value is added to every address.
    Direct { cursor: usize, format: Format, base: isize, via: Option<Id> },
    /// An address is a position in a table of offsets from `cursor`. The cursor `table` points to the position `base`.
    Lookup { cursor: usize, format: Format, base: isize, table: usize },
    /// The port is between two fused passes.
    Registers(&'a Held),
    /// The port is on a caller's array, whose end translates each address.
    End(EndCursors),
}

impl Memory<'_> {
    /// Returns one vector for each of the `rows`, with the numbers at that row's addresses in its lanes.
    pub fn load(&mut self, graph: &mut Graph, rows: Vec<Row>) -> Vec<Id> {
        let (count, transfer) = (rows.len(), self.reach.cheapest_transfer(rows));
        let mut values: Vec<Id> = match self.halves_of_blocks(&transfer.rows) {
            Some(pairs) => self.load_halves(graph, &transfer.rows, &pairs),
            None => transfer.rows.iter().map(|row| self.load_row(graph, row)).collect(),
        };
        transfer.exchanges.iter().rev().for_each(|&step| exchange(graph, &mut values, step, self.reach.deals));
        values.truncate(count);
        reverse_if(transfer.reversed, graph, values)
    }

    /// Stores each of the `values` at the addresses of its row, and returns the stores.
    pub fn store(&mut self, graph: &mut Graph, rows: Vec<Row>, values: Vec<Id>) -> Vec<Id> {
        let (width, transfer) = (graph.width(values[0]), self.reach.cheapest_transfer(rows));
        let mut values = reverse_if(transfer.reversed, graph, values);
        values.resize_with(transfer.rows.len(), || graph.add(width, Op::Zero));
        transfer.exchanges.iter().for_each(|&step| exchange(graph, &mut values, step, self.reach.deals));
        let mut stores = Vec::new();
        let Some(pairs) = self.halves_of_blocks(&transfer.rows) else {
            transfer.rows.iter().zip(values).for_each(|(row, value)| self.store_row(graph, row, value, &mut stores));
            return stores;
        };
        for [low, high] in pairs {
            let planar = graph.add(2 * width, Op::Join(values[low], values[high]));
            self.store_row(graph, &[&transfer.rows[low][..], &transfer.rows[high]].concat(), planar, &mut stores);
        }
        stores
    }

    /// If memory is blocked and the `rows` are interleaved vectors, gives the two rows that make up each planar vector.
    fn halves_of_blocks(&self, rows: &[Row]) -> Option<Vec<[usize; 2]>> {
        let is_blocked = matches!(self.place, Place::Direct { format: Format::Blocked, .. });
        (is_blocked && !self.reach.machine.is_planar(rows[0].len())).then(|| adjacent_pairs(rows))?
    }

    /// Loads each of the `pairs` of `rows` as one planar vector, and returns the interleaved vector of each row.
    fn load_halves(&mut self, graph: &mut Graph, rows: &[Row], pairs: &[[usize; 2]]) -> Vec<Id> {
        let mut values = vec![Id(0); rows.len()];
        for &[low, high] in pairs {
            let planar = self.load_row(graph, &[&rows[low][..], &rows[high]].concat());
            [values[low], values[high]] =
                [false, true].map(|high| graph.add(rows[low].len(), Op::Half { a: planar, high }));
        }
        values
    }

    /// Loads a row in one move if its addresses allow that, and otherwise in two halves.
    fn load_row(&mut self, graph: &mut Graph, row: &[Option<isize>]) -> Id {
        let width = row.len();
        if row.iter().all(Option::is_none) {
            return graph.add(width, Op::Zero);
        }
        let whole = match &self.place {
            Place::Registers(held) => held.find(graph, row),
            Place::End(end) => self.end_move(row).map(|(first, count)| end.load(graph, first, count, width)),
            _ => self.reach.single_move(row).map(|count| {
                let at = self.address(graph, row);
                graph.add(width, Op::Load { at, count })
            }),
        };
        whole.unwrap_or_else(|| {
            let halves = row.split_at(width / 2);
            let low = self.load_row(graph, halves.0);
            let high = if halves.0 == halves.1 { low } else { self.load_row(graph, halves.1) };
            graph.add(width, Op::Join(low, high))
        })
    }

    fn store_row(&mut self, graph: &mut Graph, row: &[Option<isize>], value: Id, stores: &mut Vec<Id>) {
        let width = row.len();
        if let Place::Registers(held) = self.place {
            held.put(row, value);
        } else if let (Place::End(end), Some((first, count))) = (&self.place, self.end_move(row)) {
            stores.extend(end.store(graph, first, count, value));
        } else if let Some(count) = self.reach.single_move(row).filter(|_| !matches!(self.place, Place::End(_))) {
            let at = self.address(graph, row);
            stores.push(graph.add(width, Op::Store { at, count, value }));
        } else if row.iter().any(Option::is_some) {
            for (high, lanes) in [false, true].into_iter().zip(row.chunks(width / 2)) {
                let half = graph.add(width / 2, Op::Half { a: value, high });
                self.store_row(graph, lanes, half, stores);
            }
        }
    }

    /// The first address and the number of lanes, if an end can move `row` at once. It moves a planar vector in halves.
    fn end_move(&self, row: &[Option<isize>]) -> Option<(isize, usize)> {
        row[0].zip(self.reach.single_move(row)).filter(|_| !self.reach.machine.is_planar(row.len()))
    }

    fn address(&self, graph: &mut Graph, row: &[Option<isize>]) -> Address {
        let first = row[0].expect("a move starts at its first lane");
        match self.place {
            Place::Direct { format: Format::Blocked, .. } if !self.reach.machine.is_planar(row.len()) => {
                unreachable!("only whole planar vectors are blocked")
            }
            Place::Direct { cursor, format, base, via } => Address { cursor, offset: first - base, via, format },
            Place::Lookup { cursor, format, base, table } => Address {
                cursor,
                offset: 0,
                via: Some(graph.add(1, Op::Entry { cursor: table, offset: first - base })),
                format,
            },
            Place::Registers(_) | Place::End(_) => unreachable!("these make their own moves"),
        }
    }
}

fn exchange(graph: &mut Graph, values: &mut [Id], Exchange { first, second, span }: Exchange, deals: Option<usize>) {
    let (a, b, width) = (values[first], values[second], graph.width(values[first]));
    // Between fused passes, one may undo the exchange that the other made.
    if let Op::Exchange { a: x, b: y, span: earlier, high: false } = graph.nodes[a.0].op
        && earlier == span
        && graph.nodes[b.0].op == (Op::Exchange { a: x, b: y, span, high: true })
    {
        return [values[first], values[second]] = [x, y];
    }
    [values[first], values[second]] = [false, true].map(|high| {
        let dealt = (deals == Some(width)).then(|| transposed_quarters(graph, a, b, span, high)).flatten();
        dealt.unwrap_or_else(|| graph.add(width, Op::Exchange { a, b, span, high }))
    });
}

/// An exchange of halves and then one of quarters, or the other way round, transpose 4 × 4 quarters. Two rounds of
/// `Op::Deal` do the same, and on AVX-512 they need no register of indices. Returns that form of the second exchange.
fn transposed_quarters(graph: &mut Graph, a: Id, b: Id, span: usize, high: bool) -> Option<Id> {
    let width = graph.width(a);
    let earlier = |id: Id| match graph.nodes[id.0].op {
        Op::Exchange { a, b, span: other, high } if 4 * (span + other) == 3 * width => Some((a, b, high)),
        _ => None,
    };
    let ((a0, a1, was_high), (b0, b1, _)) = earlier(a).zip(earlier(b)).filter(|(a, b)| a.2 == b.2)?;
    let (pairs, first, second) =
        if 2 * span == width { ([(a0, a1), (b0, b1)], was_high, high) } else { ([(a0, b0), (a1, b1)], high, was_high) };
    let [a, b] = pairs.map(|(a, b)| graph.add(width, Op::Deal { a, b, high: first }));
    Some(graph.add(width, Op::Deal { a, b, high: second }))
}

fn reverse_if(reversed: bool, graph: &mut Graph, values: Vec<Id>) -> Vec<Id> {
    values
        .into_iter()
        .map(|value| if reversed { graph.add(graph.width(value), Op::Reverse(value)) } else { value })
        .collect()
}
