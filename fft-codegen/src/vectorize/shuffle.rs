//! Finds the shuffles and moves that load or store registers whose lanes lie at any addresses.
//!
//! Exchanges between pairs of registers make the lanes contiguous, one bit of the lane number at a time. That finds
//! full and partial transpositions alike. What is still scattered after them moves in halves, quarters or single lanes.
//!
//! A pass of radix 2 with four lanes has two registers to store. Each lane is a butterfly, whose outputs are neighbours:
//!
//! ```text
//! addresses    exchange, span 1    exchange, span 2
//! [0 2 4 6]    [0 1 4 5]           [0 1 2 3]
//! [1 3 5 7]    [2 3 6 7]           [4 5 6 7]
//! ```
//!
//! An exchange of span s swaps the odd blocks of s lanes of the first register with the even ones of the second. The
//! search may also stop after the first exchange and store four halves. It takes whichever is cheaper.

use crate::cost::{Item, converts, price};
use crate::machine::Machine;
use crate::passes::Access;
use crate::program::Format;

/// The address of each lane of a register, or `None` for an idle lane.
pub type Row = Vec<Option<isize>>;

/// Describes the loads or stores that one port can use, and so how many lanes one of them can *reach*.
#[derive(Clone, Copy)]
pub struct Reach {
    pub machine: Machine,
    /// The distance between the addresses of adjacent numbers, or `None` if every lane must move alone.
    pub unit: Option<isize>,
    /// The width of vector that has masked moves, if any does.
    pub masked_width: Option<usize>,
    /// The width of vector that has `Op::Deal`, if any does.
    pub deals: Option<usize>,
    pub access: Access,
    /// Whether the port lies between fused passes. A whole vector then moves for free, and a part of one takes
    /// shuffles.
    pub in_registers: bool,
    /// The format of the memory. A handoff is priced as blocked, because the pass on its other side must convert if it
    /// is not.
    pub format: Format,
}

/// One way to move a set of registers to or from memory. It lists the steps of a store, and a load runs them backwards.
#[derive(Clone)]
pub struct Transfer {
    /// Whether the lanes of every register are reversed first, because their addresses descend.
    pub reversed: bool,
    /// The exchanges that follow the reversal, in order.
    pub exchanges: Vec<Exchange>,
    /// The addresses of the registers after the exchanges. Rows beyond the original ones were added as empty partners.
    pub rows: Vec<Row>,
    /// The price of all the shuffles and moves.
    pub cost: f64,
}

/// Swaps the odd blocks of `span` lanes of the register `first` with the even blocks of the register `second`.
#[derive(Clone, Copy)]
pub struct Exchange {
    pub first: usize,
    pub second: usize,
    pub span: usize,
}

/// What happens to a row that no other row continues.
#[derive(Clone, Copy, PartialEq)]
enum Unpaired {
    /// The row stays as it is.
    Left,
    /// The row is exchanged with a new one whose lanes are all idle.
    Padded,
}

impl Reach {
    /// If one load or store can move all of `row`, returns the number of lanes that it moves.
    pub fn single_move(&self, row: &[Option<isize>]) -> Option<usize> {
        let first = row[0]?;
        let mut count = 1;
        while count < row.len()
            && let Some(address) = row[count]
        {
            if address != first + self.unit? * count as isize {
                return None;
            }
            count += 1;
        }
        // A power of two of lanes needs no mask, because it can move as a narrower vector.
        let is_masked = self.masked_width == Some(row.len()) && !count.is_power_of_two();
        (count == row.len() || (is_masked && is_idle(&row[count..]))).then_some(count)
    }

    /// Finds the cheapest transfer of the registers whose addresses are `rows`.
    pub fn cheapest_transfer(&self, mut rows: Vec<Row>) -> Transfer {
        let reversed = rows.iter().any(|row| self.descends(row));
        if reversed {
            rows.iter_mut().for_each(|row| row.reverse());
        }
        let prices = TransferPrices::new(self, &rows, reversed);
        let cost = prices.reversals + prices.moves(&rows);
        let direct = Transfer { reversed, exchanges: vec![], rows, cost };
        let is_scattered = direct.rows.iter().any(|row| self.single_move(row).is_none());
        let Some(unit) = self.unit.filter(|_| is_scattered) else { return direct };

        let mut best = direct.clone();
        let all_paired = try_exchanges(direct.clone(), unit, Unpaired::Left, &prices, &mut best);
        if !all_paired {
            try_exchanges(direct, unit, Unpaired::Padded, &prices, &mut best);
        }
        best
    }

    /// Whether the second lane of `row` lies just before the first in memory.
    fn descends(&self, row: &[Option<isize>]) -> bool {
        matches!(*row, [Some(first), Some(second), ..] if Some(first - second) == self.unit)
    }

    /// The price of moving one register. If one move is not enough, the register moves in halves, and so on.
    fn row_price(&self, row: &[Option<isize>]) -> f64 {
        let width = row.len();
        let (low, high) = row.split_at(width / 2);
        match self.single_move(row) {
            Some(count) if count < width => self.move_price(width) + price(Item::Mask, width, &self.machine),
            Some(_) if self.in_registers => 0.0,
            Some(_) => self.move_price(width),
            None if is_idle(row) => 0.0,
            None if is_idle(high) || low == high => self.row_price(low),
            None => self.row_price(low) + self.row_price(high) + self.halving_price(width),
        }
    }

    /// The price of one load or store of `width` lanes.
    fn move_price(&self, width: usize) -> f64 {
        price(if self.access == Access::Store { Item::Store } else { Item::Load }, width, &self.machine)
    }

    /// The price of cutting a register of `width` lanes into its halves, or of joining it from them.
    fn halving_price(&self, width: usize) -> f64 {
        if self.in_registers {
            2.0 * price(Item::Shuffle { span: width / 2 }, width, &self.machine)
        } else if self.format == Format::Blocked && self.machine.is_planar(width) {
            // The halves of a planar vector are interleaved, so both sides of the handoff must convert.
            2.0 * price(Item::Conversion, width, &self.machine)
        } else {
            price(Item::Piece, width, &self.machine)
        }
    }
}

/// Prices the candidate transfers of one set of registers.
struct TransferPrices<'a> {
    reach: &'a Reach,
    /// The number of lanes of each register.
    width: usize,
    /// The price of reversing every register, or 0 if they are not reversed.
    reversals: f64,
    /// The price of converting every register between planar and interleaved, or 0 if memory has their format.
    conversions: f64,
}

impl<'a> TransferPrices<'a> {
    fn new(reach: &'a Reach, rows: &[Row], reversed: bool) -> Self {
        let machine = &reach.machine;
        let width = rows.first().map_or(1, Vec::len);
        let count = rows.len() as f64;
        let is_converted = !reach.in_registers && converts(reach.format, width, machine);
        Self {
            reach,
            width,
            reversals: if reversed { count * price(Item::Shuffle { span: width / 2 }, width, machine) } else { 0.0 },
            conversions: if is_converted { count * price(Item::Conversion, width, machine) } else { 0.0 },
        }
    }

    /// The price of converting the registers and moving them to or from the addresses of `rows`.
    fn moves(&self, rows: &[Row]) -> f64 {
        self.conversions + rows.iter().map(|row| self.reach.row_price(row)).sum::<f64>()
    }

    /// The price of `count` exchanges, each of which is two shuffles.
    fn exchanges(&self, count: usize, span: usize) -> f64 {
        2.0 * count as f64 * price(Item::Shuffle { span }, self.width, &self.reach.machine)
    }
}

/// Adds the exchanges of span 1, 2, 4 and so on to `transfer`, and replaces `best` whenever stopping is cheaper.
/// Returns whether every row that needed a partner had one.
fn try_exchanges(
    mut transfer: Transfer,
    unit: isize,
    unpaired: Unpaired,
    prices: &TransferPrices,
    best: &mut Transfer,
) -> bool {
    let mut shuffles = prices.reversals;
    let mut all_paired = true;
    for span in (0..prices.width.ilog2()).map(|bit| 1 << bit) {
        let before = transfer.exchanges.len();
        all_paired &= transfer.exchange_all(span, unit, unpaired);
        let added = transfer.exchanges.len() - before;
        if added == 0 {
            continue;
        }
        shuffles += prices.exchanges(added, span);
        transfer.cost = shuffles + prices.moves(&transfer.rows);
        if transfer.cost < best.cost {
            *best = transfer.clone();
        }
    }
    all_paired
}

/// A row whose runs of adjacent addresses one exchange could double in length.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct OpenRow {
    /// The address of its first lane.
    start: isize,
    /// Its position among the rows.
    position: usize,
}

impl Transfer {
    /// Exchanges each row whose runs are `span` lanes long with the row that continues those runs, which doubles their
    /// length. Returns whether each such row had a partner.
    fn exchange_all(&mut self, span: usize, unit: isize, unpaired: Unpaired) -> bool {
        let open = self.open_rows(span, unit);
        let mut is_taken = vec![false; self.rows.len()];
        let mut all_paired = true;
        for &row in &open {
            if is_taken[row.position] {
                continue;
            }
            match self.continuation(row, &open, span as isize * unit) {
                Some(second) if !is_taken[second] => {
                    is_taken[second] = true;
                    self.exchange(row.position, second, span);
                }
                _ if unpaired == Unpaired::Padded => {
                    self.rows.push(vec![None; self.rows[row.position].len()]);
                    self.exchange(row.position, self.rows.len() - 1, span);
                }
                _ => all_paired = false,
            }
        }
        all_paired
    }

    /// The rows that have runs of `span` lanes but not of twice that, in the order of their addresses.
    fn open_rows(&self, span: usize, unit: isize) -> Vec<OpenRow> {
        let mut open = Vec::new();
        for (position, row) in self.rows.iter().enumerate() {
            if let Some(start) = row[0]
                && has_runs(row, span, unit)
                && !has_runs(row, 2 * span, unit)
            {
                open.push(OpenRow { start, position });
            }
        }
        open.sort_unstable();
        open
    }

    /// The position of the row among `open` whose lanes lie `distance` after those of `row`, if there is one.
    fn continuation(&self, row: OpenRow, open: &[OpenRow], distance: isize) -> Option<usize> {
        let next = open[open.binary_search_by_key(&(row.start + distance), |other| other.start).ok()?].position;
        let mut lanes = self.rows[row.position].iter().zip(&self.rows[next]);
        lanes.all(|(&from, &to)| continues(from, to, distance)).then_some(next)
    }

    /// Records an exchange, and applies it to the addresses of its two rows.
    fn exchange(&mut self, first: usize, second: usize, span: usize) {
        let rows = &mut self.rows;
        for lane in (0..rows[first].len()).filter(|lane| lane & span != 0) {
            (rows[first][lane], rows[second][lane - span]) = (rows[second][lane - span], rows[first][lane]);
        }
        self.exchanges.push(Exchange { first, second, span });
    }
}

/// Pairs each of the interleaved `rows` with the one that follows it in memory, if all of them have such a partner.
pub fn adjacent_pairs(rows: &[Row]) -> Option<Vec<[usize; 2]>> {
    let mut order: Vec<usize> = (0..rows.len()).collect();
    order.sort_by_key(|&row| rows[row][0]);
    let pair = |pair: &[usize]| {
        let &[low, high] = pair else { return None };
        (rows[high][0]? == rows[low][0]? + 2 * rows[low].len() as isize).then_some([low, high])
    };
    order.chunks(2).map(pair).collect()
}

/// Whether each aligned block of `span` lanes has adjacent addresses, apart from its idle lanes.
fn has_runs(row: &[Option<isize>], span: usize, unit: isize) -> bool {
    row.chunks(span).all(|run| (1..span).all(|lane| continues(run[0], run[lane], lane as isize * unit)))
}

/// Whether the lane `to` is idle, or lies `distance` after the lane `from`.
fn continues(from: Option<isize>, to: Option<isize>, distance: isize) -> bool {
    to.is_none() || to == from.map(|from| from + distance)
}

fn is_idle(lanes: &[Option<isize>]) -> bool {
    lanes.iter().all(Option::is_none)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn reach() -> Reach {
        Reach {
            machine: Machine::reference(),
            unit: Some(1),
            masked_width: None,
            deals: None,
            access: Access::Store,
            format: Format::Interleaved,
            in_registers: true,
        }
    }

    fn columns(points: isize, lanes: isize) -> Vec<Row> {
        (0..points).map(|point| (0..lanes).map(|lane| Some(lane * points + point)).collect()).collect()
    }

    #[test]
    fn transpositions_take_one_shuffle_for_each_register_and_bit() {
        for (points, exchanges) in [(8, 12), (16, 24), (4, 6), (2, 3)] {
            let transfer = reach().cheapest_transfer(columns(points, 8));
            assert_eq!(transfer.exchanges.len(), exchanges);
            assert!(transfer.rows.iter().all(|row| reach().single_move(row) == Some(8)));
        }
    }
}
