//! Plans how registers whose lanes lie at any addresses are loaded or stored.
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
//! An exchange of span s swaps the odd blocks of s lanes of the first register with the even ones of the second. The plan
//! may stop after the first, and store four halves; it takes whichever is cheaper.

use crate::cost::{Item, converts, price};
use crate::machine::Machine;
use crate::passes::Access;
use crate::program::Format;

/// The address of each lane of a register, or `None` for an idle lane.
pub type Row = Vec<Option<isize>>;

/// The loads or stores that one port has, and so how many lanes one of them can *reach*.
#[derive(Clone, Copy)]
pub struct Reach {
    pub machine: Machine,
    /// The distance between neighbours, or `None` if every lane must move alone.
    pub unit: Option<isize>,
    /// The width that has masked moves.
    pub masked_width: Option<usize>,
    /// The width that has `Op::Deal`.
    pub deals: Option<usize>,
    pub access: Access,
    /// Whether the port lies between fused passes, where a whole vector moves for nothing and a piece takes shuffles.
    pub in_registers: bool,
    /// That of memory. A handoff counts as blocked: if it is not, the pass on its other side must convert.
    pub format: Format,
}

pub struct Plan {
    /// Whether the lanes are reversed first, because their addresses descend.
    pub reversed: bool,
    /// The two registers and the span of each exchange, in the order of a store. A load makes them in reverse.
    pub exchanges: Vec<(usize, usize, usize)>,
    /// What moves to or from memory. Rows past the original ones pad the exchanges.
    pub rows: Vec<Row>,
    pub cost: f64,
}

impl Reach {
    /// The lanes that one move fills, if one move is enough.
    pub fn single_move(&self, row: &[Option<isize>]) -> Option<usize> {
        let (first, count) = (row[0]?, row.iter().take_while(|lane| lane.is_some()).count());
        let follows =
            |lane: usize| row[lane] == self.unit.map(|unit| first + unit * lane as isize).filter(|_| lane < count);
        let masked = self.masked_width == Some(row.len()) && !count.is_power_of_two();
        ((count == row.len() || masked)
            && (1..row.len()).all(|lane| follows(lane) && (lane >= count || self.unit.is_some())))
        .then_some(count)
    }

    fn cost(&self, row: &[Option<isize>]) -> f64 {
        let is_idle = |lanes: &[Option<isize>]| lanes.iter().all(Option::is_none);
        let (low, high) = row.split_at(row.len() / 2);
        let price = |item| price(item, row.len(), &self.machine);
        let one_move = price(if self.access == Access::Store { Item::Store } else { Item::Load });
        match self.single_move(row) {
            Some(count) if count < row.len() => one_move + price(Item::Mask),
            Some(_) if self.in_registers => 0.0,
            Some(_) => one_move,
            None if is_idle(row) => 0.0,
            None if is_idle(high) => self.cost(low),
            None if low == high => self.cost(low),
            None if self.in_registers => {
                self.cost(low) + self.cost(high) + 2.0 * price(Item::Shuffle { span: low.len() })
            }
            // The halves are interleaved, so both sides of the handoff must convert.
            None if self.format == Format::Blocked && self.machine.is_planar(row.len()) => {
                self.cost(low) + self.cost(high) + 2.0 * price(Item::Conversion)
            }
            None => self.cost(low) + self.cost(high) + price(Item::Piece),
        }
    }

    pub fn plan(&self, mut rows: Vec<Row>) -> Plan {
        let width = rows.first().map_or(1, Vec::len);
        let descends =
            |row: &Row| matches!(row[..], [Some(first), Some(second), ..] if Some(first - second) == self.unit);
        let reversed = rows.iter().any(descends);
        if reversed {
            rows.iter_mut().for_each(|row| row.reverse());
        }
        let reversals = if reversed {
            rows.len() as f64 * price(Item::Shuffle { span: width / 2 }, width, &self.machine)
        } else {
            0.0
        };
        let is_converted = !self.in_registers && converts(self.format, width, &self.machine);
        let conversions =
            if is_converted { rows.len() as f64 * price(Item::Conversion, width, &self.machine) } else { 0.0 };
        let moves = |rows: &[Row]| conversions + rows.iter().map(|row| self.cost(row)).sum::<f64>();
        let mut best = Plan { reversed, exchanges: vec![], cost: reversals + moves(&rows), rows };
        let Some(unit) = self.unit.filter(|_| best.rows.iter().any(|row| self.single_move(row).is_none())) else {
            return best;
        };
        let start = best.rows.clone();
        for padding in [Padding::None, Padding::EmptyRows] {
            let (mut rows, mut exchanges, mut shuffles, mut is_paired) = (start.clone(), Vec::new(), reversals, true);
            for span in (0..width.ilog2()).map(|bit| 1 << bit) {
                let before = exchanges.len();
                is_paired &= exchange_all(&mut rows, &mut exchanges, span, unit, padding);
                if exchanges.len() == before {
                    continue;
                }
                shuffles +=
                    2.0 * (exchanges.len() - before) as f64 * price(Item::Shuffle { span }, width, &self.machine);
                let cost = shuffles + moves(&rows);
                if cost < best.cost {
                    best = Plan { reversed, exchanges: exchanges.clone(), rows: rows.clone(), cost };
                }
            }
            if is_paired {
                break;
            }
        }
        best
    }
}

/// What a row is exchanged with if no other continues it.
#[derive(Clone, Copy, PartialEq)]
enum Padding {
    None,
    EmptyRows,
}

/// Pairs each row whose runs are `span` long with the row that continues them. Returns whether each has found one.
fn exchange_all(
    rows: &mut Vec<Row>,
    exchanges: &mut Vec<(usize, usize, usize)>,
    span: usize,
    unit: isize,
    padding: Padding,
) -> bool {
    let run = span as isize * unit;
    let continues =
        |from: Option<isize>, to: Option<isize>, by: isize| to.is_none() || to == from.map(|from| from + by);
    let has_runs = |row: &Row, span: usize| {
        row.chunks(span).all(|run| (1..span).all(|lane| continues(run[0], run[lane], lane as isize * unit)))
    };
    let is_open = |row: &Row| has_runs(row, span) && !has_runs(row, 2 * span);
    let mut open: Vec<(isize, usize)> =
        (0..rows.len()).filter(|&at| is_open(&rows[at])).filter_map(|at| Some((rows[at][0]?, at))).collect();
    open.sort_unstable();
    let mut is_taken = vec![false; rows.len()];
    let mut is_paired = true;
    for &(start, first) in &open {
        if is_taken[first] {
            continue;
        }
        let follows = |second: &usize| {
            !is_taken[*second] && rows[first].iter().zip(&rows[*second]).all(|(&from, &to)| continues(from, to, run))
        };
        let next = open.binary_search_by_key(&(start + run), |row| row.0).ok().map(|at| open[at].1);
        let second = match next.filter(follows) {
            Some(second) => {
                is_taken[second] = true;
                second
            }
            None if padding == Padding::EmptyRows => {
                rows.push(vec![None; rows[first].len()]);
                rows.len() - 1
            }
            None => {
                is_paired = false;
                continue;
            }
        };
        for lane in (0..rows[first].len()).filter(|lane| lane & span != 0) {
            (rows[first][lane], rows[second][lane - span]) = (rows[second][lane - span], rows[first][lane]);
        }
        exchanges.push((first, second, span));
    }
    is_paired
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
            let plan = reach().plan(columns(points, 8));
            assert_eq!(plan.exchanges.len(), exchanges);
            assert!(plan.rows.iter().all(|row| reach().single_move(row) == Some(8)));
        }
    }
}
