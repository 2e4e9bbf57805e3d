//! Trades a long table of twiddles for two short ones and a multiplication: ω^(j·(a + b)) = ω^(j·a)·ω^(j·b).

use super::{Affine, Factor, Form, Pass, Role, Stride, Weighting};
use crate::math::integers::divisor_up_to;

impl Pass {
    /// Splits tables until each has at most `budget` entries for each point, or its loops cannot be split.
    pub fn split_tables(&mut self, budget: usize) {
        let budget = budget * self.kernel.inputs();
        let mut at = 0;
        while at < self.weights.len() {
            let weighting = &self.weights[at];
            let too_long = weighting.form == Form::Complex && self.table_len(weighting) > budget;
            let Some(factor) = too_long.then(|| self.split_off(at)).flatten() else {
                at += 1;
                continue;
            };
            let alone = Weighting::complex(self.weights[at].side, vec![factor]);
            let next = self.weights.get(at + 1).filter(|next| (next.side, next.form) == (alone.side, alone.form));
            let joined =
                next.map(|next| Weighting { factors: [&next.factors[..], &alone.factors].concat(), ..alone.clone() });
            match joined.filter(|joined| self.table_len(joined) <= budget) {
                Some(joined) => self.weights[at + 1] = joined,
                None => self.weights.insert(at + 1, alone),
            }
        }
    }

    /// Takes one of several roots out of a weighting, or else the high part of its only one.
    fn split_off(&mut self, at: usize) -> Option<Factor> {
        let is_root = |factor: &Factor| matches!(factor, Factor::Root { .. });
        let last = self.weights[at].factors.iter().rposition(is_root)?;
        if self.weights[at].factors[..last].iter().any(is_root) {
            return Some(self.weights[at].factors.remove(last));
        }
        let Factor::Root { left, right, .. } = self.weights[at].factors[last].clone() else { return None };
        let swap = self.range(&left) > self.range(&right);
        let low = self.low_loops(if swap { left } else { right })?;

        let Factor::Root { order, left, right } = &mut self.weights[at].factors[last] else { return None };
        let (kept, cut) = if swap { (right, left) } else { (left, right) };
        let mut high = Affine { points: vec![0; cut.points.len()], strides: cut.strides.clone() };
        for (index, is_low) in low.into_iter().enumerate() {
            (if is_low { &mut high } else { &mut *cut }).strides[index] = Stride::Linear(0);
        }
        Some(Factor::Root { order: *order, left: kept.clone(), right: high })
    }

    fn range(&self, affine: &Affine) -> usize {
        (0..self.loops.len()).filter(|&index| affine.step(index) != 0).map(|index| self.loops[index].count).product()
    }

    /// Marks the loops of the smallest strides, up to about the square root of the range, splitting one if need be.
    fn low_loops(&mut self, affine: Affine) -> Option<Vec<bool>> {
        let range = self.range(&affine);
        let mut ascending: Vec<usize> = (0..self.loops.len()).filter(|&index| affine.step(index) != 0).collect();
        ascending.sort_by_key(|&index| affine.step(index).abs());
        let (mut low, mut room) = (vec![false; self.loops.len()], range.isqrt());
        for index in ascending {
            let count = self.loops[index].count;
            let part = divisor_up_to(count, room);
            if part == count {
                (low[index], room) = (true, room / count);
                continue;
            }
            if part > 1 && self.loops[index].role == Role::Free {
                self.split_loop(index, part);
                low.insert(index + 1, true);
            } else if !low.contains(&true) && count < range {
                low[index] = true;
            }
            break;
        }
        low.contains(&true).then_some(low)
    }
}
