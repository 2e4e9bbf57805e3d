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

use crate::passes::Access;
use std::collections::HashMap;

/// The address of each lane of a register, or `None` for an idle lane.
pub type Row = Vec<Option<isize>>;

/// The loads or stores that one port has, and so how many lanes one of them can *reach*.
#[derive(Clone, Copy)]
pub struct Reach {
    /// The distance between neighbours, or `None` if every lane must move alone.
    pub unit: Option<isize>,
    /// The width that has masked moves.
    pub masked_width: Option<usize>,
    /// The width that has `Op::Deal`.
    pub deals: Option<usize>,
    pub access: Access,
    /// Whether moving pieces costs as many shuffles as exchanging them would.
    pub in_registers: bool,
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
        let one_move = if self.access == Access::Store { 0.8 } else { 0.4 };
        match self.single_move(row) {
            Some(count) if count < row.len() => one_move + 0.6,
            Some(_) => one_move,
            None if is_idle(row) => 0.0,
            None if is_idle(high) => self.cost(low),
            None => self.cost(low) + self.cost(high) + if self.in_registers { 1.5 } else { 0.7 },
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
        let mut best = self.priced(Plan { reversed, exchanges: vec![], rows, cost: 0.0 });
        let Some(unit) = self.unit.filter(|_| best.rows.iter().any(|row| self.single_move(row).is_none())) else {
            return best;
        };
        let start = best.rows.clone();
        for pad in [false, true] {
            let (mut rows, mut exchanges) = (start.clone(), Vec::new());
            for span in (0..width.ilog2()).map(|bit| 1 << bit) {
                exchange_all(&mut rows, &mut exchanges, span, unit, pad);
                let plan = self.priced(Plan { reversed, exchanges: exchanges.clone(), rows: rows.clone(), cost: 0.0 });
                if plan.cost < best.cost {
                    best = plan;
                }
            }
        }
        best
    }

    fn priced(&self, plan: Plan) -> Plan {
        let shuffles = 2 * plan.exchanges.len() + if plan.reversed { plan.rows.len() } else { 0 };
        Plan { cost: shuffles as f64 + plan.rows.iter().map(|row| self.cost(row)).sum::<f64>(), ..plan }
    }
}

/// Pairs each row whose runs are `span` long with the row that continues them. With `pad`, an empty row will do.
fn exchange_all(rows: &mut Vec<Row>, exchanges: &mut Vec<(usize, usize, usize)>, span: usize, unit: isize, pad: bool) {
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
    let mut unpaired: HashMap<isize, usize> = open.iter().copied().collect();
    for (start, first) in open {
        if unpaired.remove(&start).is_none() {
            continue;
        }
        let follows =
            |second: &usize| rows[first].iter().zip(&rows[*second]).all(|(&from, &to)| continues(from, to, run));
        let second = match unpaired.get(&(start + run)).copied().filter(follows) {
            Some(second) => unpaired.remove(&(start + run)).unwrap_or(second),
            None if pad => {
                rows.push(vec![None; rows[first].len()]);
                rows.len() - 1
            }
            None => continue,
        };
        for lane in (0..rows[first].len()).filter(|lane| lane & span != 0) {
            (rows[first][lane], rows[second][lane - span]) = (rows[second][lane - span], rows[first][lane]);
        }
        exchanges.push((first, second, span));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const REACH: Reach =
        Reach { unit: Some(1), masked_width: None, deals: None, access: Access::Store, in_registers: true };

    fn columns(points: isize, lanes: isize) -> Vec<Row> {
        (0..points).map(|point| (0..lanes).map(|lane| Some(lane * points + point)).collect()).collect()
    }

    #[test]
    fn transpositions_take_one_shuffle_for_each_register_and_bit() {
        for (points, exchanges) in [(8, 12), (16, 24), (4, 6), (2, 3)] {
            let plan = REACH.plan(columns(points, 8));
            assert_eq!(plan.exchanges.len(), exchanges);
            assert!(plan.rows.iter().all(|row| REACH.single_move(row) == Some(8)));
        }
    }
}
