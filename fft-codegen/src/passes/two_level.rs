//! Trades a long table of twiddles for two short ones and a multiplication: ω^(j·(a + b)) = ω^(j·a)·ω^(j·b).
//!
//! For example, a pass of radix 4 with the twiddles ω^(j·k) for k < 1024 has a table of 3·1024 entries. Its loop is
//! split so that k = 32·h + l. The *low* loop over l then needs the table ω^(j·l), and the *high* loop over h needs the
//! table ω^(j·32·h). Each has 3·32 entries, and each point is multiplied by one entry of both.

use super::{Affine, Form, Pass, Role, Stride, WeightTerm, Weighting};
use crate::math::integers::divisor_up_to;

impl Pass {
    /// Splits tables until each has at most `budget` entries for each point, or its loops cannot be split.
    pub fn split_tables(&mut self, budget: usize) {
        let longest = budget * self.codelet.inputs();
        let mut at = 0;
        while at < self.weights.len() {
            let weighting = &self.weights[at];
            let is_too_long = weighting.form == Form::Complex && self.table_len(weighting) > longest;
            if is_too_long && let Some(term) = split_off(self, at) {
                apply_after(self, at, term, longest);
            } else {
                at += 1;
            }
        }
    }
}

/// Makes the pass multiply by `term` after the weighting at `at`. The term joins the next weighting if their table has
/// at most `longest` entries, which saves a multiplication. Otherwise it gets a weighting of its own.
fn apply_after(pass: &mut Pass, at: usize, term: WeightTerm, longest: usize) {
    let alone = Weighting { terms: vec![term], ..pass.weights[at].clone() };
    if let Some(next) = pass.weights.get(at + 1)
        && next.side == alone.side
        && next.form == alone.form
        && next.owner == alone.owner
    {
        let joined = Weighting { terms: [&next.terms[..], &alone.terms].concat(), ..alone.clone() };
        if pass.table_len(&joined) <= longest {
            pass.weights[at + 1] = joined;
            return;
        }
    }
    pass.weights.insert(at + 1, alone);
}

/// Takes a term out of the weighting at `at`: the last of several roots, or else the high part of its only root.
fn split_off(pass: &mut Pass, at: usize) -> Option<WeightTerm> {
    let terms = &mut pass.weights[at].terms;
    let last = terms.iter().rposition(is_root)?;
    if terms[..last].iter().any(is_root) { Some(terms.remove(last)) } else { split_root(pass, at, last) }
}

fn is_root(term: &WeightTerm) -> bool {
    matches!(term, WeightTerm::Root { .. })
}

/// Splits the root that is term number `term` of the weighting at `at`. The low part stays, and the high is returned.
///
/// The exponent of a root is a product of two indices. The one that takes more values is cut into a sum.
fn split_root(pass: &mut Pass, at: usize, term: usize) -> Option<WeightTerm> {
    let WeightTerm::Root { left, right, .. } = &pass.weights[at].terms[term] else { return None };
    let cuts_left = iterations(pass, left) > iterations(pass, right);
    let longer = if cuts_left { left.clone() } else { right.clone() };
    let is_low = low_loops(pass, &longer)?;

    // `low_loops` may have split a loop, which changes the strides of the root, so the root is read again.
    let WeightTerm::Root { order, left, right } = &mut pass.weights[at].terms[term] else { return None };
    let (kept, cut) = if cuts_left { (right, left) } else { (left, right) };
    Some(WeightTerm::Root { order: *order, left: kept.clone(), right: take_high_part(cut, &is_low) })
}

/// Removes from `affine` the contribution of the loops that are not low, and returns it.
fn take_high_part(affine: &mut Affine, is_low: &[bool]) -> Affine {
    let mut high = Affine::new(vec![0; affine.points.len()], vec![0; affine.strides.len()]);
    for index in (0..is_low.len()).filter(|&index| !is_low[index]) {
        high.strides[index] = std::mem::replace(&mut affine.strides[index], Stride::Linear(0));
    }
    high
}

/// The loops that change `affine` by a constant step.
fn stepping_loops(pass: &Pass, affine: &Affine) -> Vec<usize> {
    (0..pass.loops.len()).filter(|&index| affine.step(index) != 0).collect()
}

/// The number of iterations of the loops that step `affine`, taken together.
fn iterations(pass: &Pass, affine: &Affine) -> usize {
    pass.counts(&stepping_loops(pass, affine)).iter().product()
}

/// Chooses the low loops of `affine`, and returns a flag for each loop of the pass, or `None` if no loop can be low.
///
/// They are the loops with the smallest steps, up to about the square root of all iterations, so that the two tables
/// have about the same length. The loop that crosses that limit is split in two if it can be.
fn low_loops(pass: &mut Pass, affine: &Affine) -> Option<Vec<bool>> {
    let total = iterations(pass, affine);
    let mut ascending = stepping_loops(pass, affine);
    ascending.sort_by_key(|&index| affine.step(index).abs());
    let mut is_low = vec![false; pass.loops.len()];
    let mut room = total.isqrt();
    for index in ascending {
        let count = pass.loops[index].count;
        let fitting = divisor_up_to(count, room);
        if fitting == count {
            is_low[index] = true;
            room /= count;
            continue;
        }
        if fitting > 1 && pass.loops[index].role == Role::Free {
            pass.split_loop(index, fitting);
            is_low.insert(index + 1, true);
        } else if !is_low.contains(&true) && count < total {
            // The first loop is too long and cannot be split. Tables of unequal lengths are still better than one.
            is_low[index] = true;
        }
        break;
    }
    is_low.contains(&true).then_some(is_low)
}
