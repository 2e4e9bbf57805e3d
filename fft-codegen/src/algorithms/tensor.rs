//! The formulas of `auto` for three passes and more, written in terms of the digits of the index.
//!
//! With radices r₀, r₁, …, pass s turns digit s of the input index into digit s of the bin. Between them, every two
//! digits a < b owe one twiddle, of order r_a·…·r_b, which may be applied anywhere after pass a and before pass b.

use crate::cost::Twiddles;
use crate::formula::{Formula, f, i, in_turn, kron, l, t_of_order};

type Pair = (usize, usize);

/// The first pass puts every digit in its final place, and the others work in place.
///
/// Those whose blocks are at most `cached` elements take one block at a time.
pub fn sorted_first(radices: &[usize], cached: usize) -> Formula {
    let mut passes = passes(radices, &(0..radices.len()).rev().collect::<Vec<_>>());
    let fitting = (0..=radices.len()).rfind(|&end| radices[..end].iter().product::<usize>() <= cached).unwrap_or(0);
    if (3..radices.len()).contains(&fitting) {
        let body = Box::new(in_turn(passes.drain(1..fitting)));
        passes.insert(1, Formula::Blockwise { blocks: radices[fitting..].iter().product(), body });
    }
    in_turn(passes)
}

/// Like `sorted_first`, but every pass works in place, and the digits stay reversed.
pub fn unsorted(radices: &[usize], cached: usize) -> Formula {
    let mut passes = passes(radices, &(0..radices.len()).collect::<Vec<_>>());
    let fitting = (0..radices.len()).find(|&start| radices[start..].iter().product::<usize>() <= cached).unwrap_or(0);
    if (1..radices.len() - 1).contains(&fitting) {
        let body = Box::new(in_turn(passes.drain(fitting..)));
        passes.push(Formula::Blockwise { blocks: radices[..fitting].iter().product(), body });
    }
    in_turn(passes)
}

/// The first pass leaves the digits in `order`.
fn passes(radices: &[usize], order: &[usize]) -> Vec<Formula> {
    let (mut tensor, twiddles) = (Tensor::new(radices), place_twiddles(radices));
    let mut owed: &[Pair] = &[];
    let pass = |digit: usize| {
        let mut factors = [tensor.twiddles(owed), tensor.dft(digit)].concat();
        owed = twiddles.get(digit).map_or(&[], Vec::as_slice);
        if belongs_to(owed, digit) {
            factors.extend(tensor.twiddles(std::mem::take(&mut owed)));
        }
        factors.extend(tensor.reorder(order));
        in_turn(factors)
    };
    (0..radices.len()).map(pass).collect()
}

/// Each method returns its factors in the order that they run.
struct Tensor<'a> {
    radices: &'a [usize],
    /// The digits as they lie in memory, most significant first.
    order: Vec<usize>,
}

impl<'a> Tensor<'a> {
    fn new(radices: &'a [usize]) -> Self {
        Self { radices, order: (0..radices.len()).collect() }
    }

    fn size(&self, digits: &[usize]) -> usize {
        digits.iter().map(|&digit| self.radices[digit]).product()
    }

    fn position(&self, digit: usize) -> usize {
        self.order.iter().position(|&other| other == digit).expect("every digit is in the order")
    }

    /// `factor`, on the digits from `start` on.
    fn at(&self, start: usize, factor: Formula) -> Formula {
        let outer = self.size(&self.order[..start]);
        let inner = self.size(&self.order[start..]) / factor.size();
        kron([i(outer), factor, i(inner)])
    }

    fn dft(&self, digit: usize) -> Vec<Formula> {
        vec![self.at(self.position(digit), f(self.radices[digit]))]
    }

    fn reorder(&mut self, wanted: &[usize]) -> Vec<Formula> {
        let mut factors = Vec::new();
        while let Some(start) = (0..wanted.len()).find(|&at| self.order[at] != wanted[at]) {
            let from = self.position(wanted[start]);
            let run = self.order[from..].iter().zip(&wanted[start..]).take_while(|(a, b)| a == b).count();
            factors.push(
                self.at(start, l(self.size(&self.order[start..from + run]), self.size(&self.order[from..from + run]))),
            );
            self.order[start..from + run].rotate_right(run);
        }
        factors
    }

    fn twiddles(&mut self, pairs: &[Pair]) -> Vec<Formula> {
        let mut factors = Vec::new();
        for &(a, b) in pairs {
            let (original, mut adjacent) = (self.order.clone(), self.order.clone());
            let (first, second) = (self.position(a).min(self.position(b)), self.position(a).max(self.position(b)));
            adjacent[first + 1..=second].rotate_right(1);
            factors.extend(self.reorder(&adjacent));
            let (size, order) = (self.radices[a] * self.radices[b], self.radices[a..=b].iter().product());
            factors.push(self.at(first, t_of_order(size, self.radices[adjacent[first + 1]], order)));
            factors.extend(self.reorder(&original));
        }
        factors
    }
}

/// Beside the pass whose digit is in every pair, point 0 has no twiddle. Other twiddles go with the next pass's loads.
fn belongs_to(pairs: &[Pair], digit: usize) -> bool {
    pairs.iter().all(|pair| pair.0 == digit)
}

fn table_len(pairs: &[Pair], radices: &[usize]) -> usize {
    let mut digits = 0_u32;
    pairs.iter().for_each(|pair| digits |= 1 << pair.0 | 1 << pair.1);
    (0..radices.len()).filter(|digit| digits >> digit & 1 == 1).map(|digit| radices[digit]).product()
}

/// What each pass of `sorted_first` has to apply.
pub fn twiddles(radices: &[usize]) -> Vec<Twiddles> {
    let mut passes = vec![Twiddles::default(); radices.len()];
    for (digit, pairs) in place_twiddles(radices).iter().enumerate() {
        let at = if belongs_to(pairs, digit) { digit } else { digit + 1 };
        // The lanes run along the last digit in the first pass, and then along the first.
        let along = if at == 0 { radices.len() - 1 } else { 0 };
        let (pass, points) =
            (&mut passes[at], radices[at] - usize::from(pairs.iter().all(|pair| pair.0 == at || pair.1 == at)));
        *if pairs.iter().any(|pair| pair.0 == along || pair.1 == along) {
            &mut pass.by_lane
        } else {
            &mut pass.shared
        } += points;
        pass.table_len += table_len(pairs, radices);
    }
    passes
}

/// The twiddles to apply after each pass but the last, placed so that no table depends on many digits.
fn place_twiddles(radices: &[usize]) -> Vec<Vec<Pair>> {
    let mut placed: Vec<Vec<Pair>> = (1..radices.len()).map(|next| vec![(next - 1, next)]).collect();
    let distant: Vec<Pair> =
        (2..radices.len()).flat_map(|gap| (gap..radices.len()).map(move |b| (b - gap, b))).collect();
    // Each pair moves to where it adds least, until the places have settled.
    for &pair in distant.iter().rev().cycle().take(3 * distant.len()) {
        placed.iter_mut().for_each(|pairs| pairs.retain(|&other| other != pair));
        let growth = |&pass: &usize| match table_len(&[&placed[pass][..], &[pair]].concat(), radices) {
            // A table over every digit is as long anywhere, and does least harm in the earliest pass.
            whole if whole == radices.iter().product() => whole,
            len => len - table_len(&placed[pass], radices),
        };
        let pass = (pair.0..pair.1).min_by_key(growth).unwrap_or(pair.0);
        placed[pass].push(pair);
    }
    placed
}
