//! Walks a formula from right to left and folds its permutations and diagonals into the factors that compute.
//!
//! Between two such factors the data is stored once, at a *boundary*. The boundary is at the outermost `*` between them, or at
//! the rightmost of those if there are several. What comes before it goes to the earlier stage, and the rest to the later one.
//!
//! Take `kron(F(2), I(4)) * T(8, 4) * kron(I(2), F(4)) * L(8, 2)`, on an input whose index has the digits `[h, l]`:
//!
//! | Factor | The digits after it | What the walk does |
//! | --- | --- | --- |
//! | `L(8, 2)` | `[l, h]` | Only reorders the digits |
//! | `kron(I(2), F(4))` | `[l, k]` | Begins a stage that reads `[h, l]`, consumes `h` and produces `k` |
//! | `*` | | Notes the boundary: the first stage will write `[l, k]` |
//! | `T(8, 4)` | `[l, k]` | Keeps ω^(l·k) pending |
//! | `kron(F(2), I(4))` | `[m, k]` | Begins a stage that reads `[l, k]`, applies the diagonal, and replaces `l` with `m` |

use super::digits::{Axes, DigitOrder, DigitStrides, size};
use super::stage::{ChosenBlocks, Diagonal, DiagonalKind, Group, Stage, Work};
use super::view::View;
use crate::formula::{Bridge, Codelet, Formula, f, i, kron, running};
use std::rc::Rc;

/// Where blocks are too small for vectors, each stage goes over all of them before the next stage begins. That is done only
/// for up to this many elements in all, because they must stay in the cache.
const MOST_SWEPT_TOGETHER: usize = 4096;

/// The ends of a formula that get a stage of their own, which only copies.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Copies {
    pub first: bool,
    pub last: bool,
}

/// The point in the formula at which the data will be stored between the last stage and the next one.
struct Boundary {
    /// The number of products around the `*` that the boundary is at. A `*` with fewer takes the boundary over. Every real
    /// `*` has at least 1, so 0 marks a boundary that stays where it is.
    depth: usize,
    order: DigitOrder,
    /// How many of the pending diagonals come before the boundary.
    diagonals: usize,
}

#[derive(Default)]
struct Walk {
    axes: Axes,
    /// The order of the digits after the factors that have been applied.
    order: DigitOrder,
    stages: Vec<Stage>,
    /// Whether the last stage still waits for its boundary.
    is_last_stage_open: bool,
    /// The diagonals that no stage has taken yet.
    pending: Vec<Diagonal>,
    boundary: Option<Boundary>,
    /// The groups around the factor that is being applied.
    groups: Vec<Group>,
    /// The number of groups that have been made.
    group_count: usize,
    /// Present inside a factor that skips some blocks.
    chosen: Option<ChosenBlocks>,
    /// Whether the factor that is being applied runs with −i for i.
    conjugated: bool,
    /// Blocks of fewer elements than this are too small for vectors.
    min_block: usize,
    source_has_lookup: bool,
}

/// The stages of `formula`. Where a later factor splits a digit in two, the earlier stages get the two digits as well.
pub fn walk(formula: &Formula, source: &View, destination: &View, min_block: usize, copies: Copies) -> Vec<Stage> {
    let mut walk = Walk { min_block, source_has_lookup: source.lookup.is_some(), ..Walk::new(formula.size()) };
    // The copying stages that the walk adds may apply diagonals and the `norm`, so an inverse must conjugate them too.
    walk.conjugated = matches!(formula, Formula::Conjugate(_));
    let formula = if let Formula::Conjugate(body) = formula { body } else { formula };

    walk.cut_between_dimensions(source);
    walk.fix_boundary();
    if copies.first {
        walk.copy();
        walk.fix_boundary();
    }
    walk.apply(formula, 1, 1);
    walk.cut_between_dimensions(destination);
    if copies.last {
        walk.end_last_stage_here();
    }
    // Only a plain stage can scatter its results through a table of offsets. A nested transform, such as Rader's, and a stage
    // that skips blocks need a copy after them for that.
    if copies.last || destination.lookup.is_some() && !walk.last_stage_takes_diagonals() {
        walk.copy();
    }
    walk.end_last_stage_here();
    walk.close_last_stage();

    let Walk { axes, mut stages, .. } = walk;
    stages.iter_mut().flat_map(Stage::orders_mut).for_each(|order| *order = axes.finest(order));
    stages
}

/// One digit of a position in a permuted array.
pub struct PermutedDigit {
    pub size: usize,
    /// The digit's stride in the position that the element had before the permutation.
    pub stride: usize,
}

/// The digits of a product of stride permutations, least significant first.
pub fn digit_permutation(permutation: &Formula) -> Vec<PermutedDigit> {
    let mut walk = Walk::new(permutation.size());
    let original = walk.order.clone();
    walk.apply(permutation, 1, 1);
    assert!(walk.stages.is_empty(), "{permutation} does not only reorder digits");
    let strides = DigitStrides::index(&walk.axes.finest(&original)).strides(&walk.order);
    let digits = walk.order.iter().zip(strides).rev();
    digits.map(|(digit, stride)| PermutedDigit { size: digit.size, stride: stride as usize }).collect()
}

impl Walk {
    fn new(size: usize) -> Self {
        let mut axes = Axes::default();
        let order = axes.fresh(size);
        Self { axes, order, ..Self::default() }
    }

    /// Applies I(`outer`) ⊗ `formula` ⊗ I, which stands inside `depth` products.
    fn apply(&mut self, formula: &Formula, outer: usize, depth: usize) {
        match formula {
            Formula::Identity(_) => {}
            &Formula::Stride { size, stride } => self.permute(outer, size, stride),
            &Formula::Reversal { size, radix } => self.reverse_digits(outer, size, radix),
            &Formula::Twiddle { size, columns, order } => {
                self.queue_diagonal(DiagonalKind::Twiddle { order }, outer, size / columns, columns)
            }
            &Formula::SplitTwiddle(size) => self.queue_diagonal(DiagonalKind::SplitTwiddle, outer, 4, size / 4),
            &Formula::Modulation { size, bin } => self.queue_diagonal(DiagonalKind::Modulation { bin }, outer, 1, size),
            Formula::Diagonal(values) => {
                self.queue_diagonal(DiagonalKind::Listed(values.clone()), outer, 1, values.len())
            }
            Formula::Codelet(codelet) => self.begin_stage(Work::Codelet(*codelet), formula, outer),
            Formula::Nested(nested) => {
                // A nested transform gathers through a table of its own, which it cannot combine with the source's table.
                if self.stages.is_empty() && self.source_has_lookup {
                    self.copy();
                }
                self.settle_diagonals();
                self.begin_stage(Work::Nested(nested.clone()), formula, outer);
            }
            Formula::Bridge(bridge) => self.cross_bridge(bridge, formula, outer),
            Formula::Product(factors) => self.apply_product(factors, outer, depth),
            Formula::Kron(factors) => self.apply_tensor_product(factors, outer, depth),
            Formula::Blockwise { blocks, body } => self.apply_in_group(body, outer * blocks, outer, depth),
            Formula::Blocks { size, chosen, body } => {
                self.apply_to_blocks(body, size / body.size(), chosen, outer, depth)
            }
            Formula::Conjugate(_) | Formula::Convolution(_) => unreachable!("{formula} can only be a whole formula"),
        }
    }

    fn permute(&mut self, outer: usize, size: usize, stride: usize) {
        let [start, middle, end] = self.cuts([outer, outer * size / stride, outer * size]);
        self.order[start..end].rotate_left(middle - start);
    }

    /// Moves the last digit to the front, and then does the same with the digits after it.
    fn reverse_digits(&mut self, mut outer: usize, mut size: usize, radix: usize) {
        while size > radix {
            self.permute(outer, size, radix);
            outer *= radix;
            size /= radix;
        }
    }

    fn queue_diagonal(&mut self, kind: DiagonalKind, outer: usize, rows: usize, columns: usize) {
        let [start, middle, end] = self.cuts([outer, outer * rows, outer * rows * columns]);
        let (rows, columns) = (self.order[start..middle].to_vec(), self.order[middle..end].to_vec());
        self.pending.push(Diagonal { kind, rows, columns });
    }

    /// A bridge finds the elements of its rows by their positions, so no permutation or diagonal can be folded into it.
    fn cross_bridge(&mut self, bridge: &Rc<Bridge>, formula: &Formula, outer: usize) {
        self.cuts([outer, outer * bridge.input_len]);
        self.settle_diagonals();
        self.fix_boundary();
        self.begin_stage(Work::Bridge(bridge.clone()), formula, outer);
        self.fix_boundary();
    }

    fn apply_product(&mut self, factors: &[Formula], outer: usize, depth: usize) {
        for (applied, factor) in factors.iter().rev().enumerate() {
            if applied > 0 {
                self.offer_boundary(depth);
            }
            self.apply(factor, outer, depth + 1);
        }
    }

    /// A ⊗ B is (A ⊗ I)·(I ⊗ B), so the factors are applied one at a time, from the right.
    fn apply_tensor_product(&mut self, factors: &[Formula], outer: usize, depth: usize) {
        let acting = (0..factors.len()).rev().filter(|&at| !matches!(factors[at], Formula::Identity(_)));
        for (applied, at) in acting.enumerate() {
            if applied > 0 {
                self.offer_boundary(depth);
            }
            let blocks = outer * factors[..at].iter().map(Formula::size).product::<usize>();
            match self.goes_block_by_block(&factors[at], blocks) {
                true => self.apply_in_group(&factors[at], blocks, blocks, depth + 1),
                false => self.apply(&factors[at], blocks, depth + 1),
            }
        }
    }

    /// Whether I(`blocks`) ⊗ `body` takes one block through all stages of `body` before it begins the next.
    fn goes_block_by_block(&self, body: &Formula, blocks: usize) -> bool {
        let (elements, shared) = (size(&self.order), self.shared_iterations());
        let is_too_small = elements / blocks < self.min_block && elements / shared <= MOST_SWEPT_TOGETHER;
        body.passes() > 1 && blocks > shared && !is_too_small
    }

    /// Like `apply`, with one loop over `block_count` blocks of the array around all stages of `body`.
    fn apply_in_group(&mut self, body: &Formula, block_count: usize, outer: usize, depth: usize) {
        let [start, end] = self.cuts([self.shared_iterations(), block_count]);
        self.group_count += 1;
        self.groups.push(Group { id: self.group_count, digits: self.order[start..end].to_vec() });
        self.apply(body, outer, depth);
        self.groups.pop();
    }

    /// Cuts the data into a number of `blocks`, applies `body` to the `chosen` ones, and leaves the others as they are.
    fn apply_to_blocks(&mut self, body: &Formula, blocks: usize, chosen: &Rc<[usize]>, outer: usize, depth: usize) {
        if chosen.len() == blocks {
            self.cuts([outer, outer * blocks]);
            return self.apply(body, outer * blocks, depth + 1);
        }
        // The stage must work in place, so another one has to bring the data out of the source first.
        if self.stages.is_empty() {
            self.copy();
        }
        let [start, end] = self.cuts([outer, outer * blocks]);
        // The stages before and after work on other blocks too, so no permutation of the body may be folded into them.
        self.fix_boundary();
        self.chosen = Some(ChosenBlocks { digits: self.order[start..end].to_vec(), blocks: chosen.clone() });
        self.apply(body, outer * blocks, depth + 1);
        self.chosen = None;
        self.fix_boundary();
    }

    /// The iterations of the groups around the present factor. Their digits lead the order.
    fn shared_iterations(&self) -> usize {
        self.groups.iter().map(|group| size(&group.digits)).product()
    }

    /// Puts the boundary at the present `*`, unless an earlier one is at least as far out.
    fn offer_boundary(&mut self, depth: usize) {
        if self.boundary.as_ref().is_none_or(|boundary| depth < boundary.depth) {
            self.boundary = Some(self.boundary_here(depth));
        }
    }

    /// Puts the boundary after everything that has been applied, and keeps it there.
    fn fix_boundary(&mut self) {
        self.boundary = Some(self.boundary_here(0));
    }

    fn boundary_here(&self, depth: usize) -> Boundary {
        Boundary { depth, order: self.order.clone(), diagonals: self.pending.len() }
    }

    /// Closes the last stage, and begins one for I(`outer`) ⊗ `factor` ⊗ I with the diagonals that are left.
    fn begin_stage(&mut self, work: Work, factor: &Formula, outer: usize) {
        let [start, end] = self.cuts([outer, outer * factor.size()]);
        let label = kron([i(outer), factor.clone(), i(size(&self.order[end..]))]).to_string();
        let read = self.close_last_stage();
        let produced = self.axes.fresh(match &work {
            Work::Codelet(codelet) => codelet.outputs(),
            Work::Nested(nested) => nested.size(),
            Work::Bridge(bridge) => bridge.output_len,
            Work::Folded(_) => unreachable!("bridges are folded after the walk"),
        });
        self.stages.push(Stage {
            work,
            label: label.into(),
            consumed: self.order.splice(start..end, produced.clone()).collect(),
            produced,
            read,
            write: vec![],
            before: std::mem::take(&mut self.pending),
            after: vec![],
            chosen: self.chosen.clone(),
            groups: self.groups.clone(),
            conjugated: self.conjugated,
            round_trip: None,
        });
        self.is_last_stage_open = true;
    }

    /// Gives the last stage the order and the diagonals that it has at the boundary, and returns that order.
    fn close_last_stage(&mut self) -> DigitOrder {
        let boundary = self.boundary.take().unwrap_or_else(|| self.boundary_here(0));
        if let Some(last) = self.stages.last_mut().filter(|_| self.is_last_stage_open) {
            let diagonals = if matches!(last.work, Work::Codelet(_)) { boundary.diagonals } else { 0 };
            last.write = boundary.order.clone();
            last.after = self.pending.drain(..diagonals).collect();
        }
        self.is_last_stage_open = false;
        boundary.order
    }

    /// Whether the pending diagonals can still be folded into the last stage.
    fn last_stage_takes_diagonals(&self) -> bool {
        self.is_last_stage_open && self.stages.last().is_some_and(Stage::is_sweep)
    }

    /// Hands all pending diagonals to the last stage, or else to a copy, because what follows cannot apply any.
    fn settle_diagonals(&mut self) {
        if !self.pending.is_empty() && !self.last_stage_takes_diagonals() {
            self.copy();
        }
        if let Some(boundary) = &mut self.boundary {
            boundary.diagonals = self.pending.len();
        }
    }

    /// Makes sure that everything that has been applied is a part of some stage.
    fn end_last_stage_here(&mut self) {
        self.settle_diagonals();
        if !self.is_last_stage_open {
            self.copy();
        }
        self.fix_boundary();
    }

    fn copy(&mut self) {
        self.begin_stage(Work::Codelet(Codelet::Dft(1)), &f(1), self.shared_iterations());
    }

    /// Cuts the order so that no digit belongs to two dimensions of `view`.
    fn cut_between_dimensions(&mut self, view: &View) {
        let sizes: Vec<usize> = view.dims.iter().map(|(size, _)| *size).collect();
        while !running(&sizes).all(|(outer, _)| self.axes.cut(&mut self.order, outer).is_some()) {
            self.copy_and_renumber();
        }
    }

    /// For each of the ascending `outers`, the number of leading digits whose sizes have that product. A digit is split
    /// where that is needed. For example, `outers` of [2, 8] turn the sizes [4, 6] into [2, 2, 2, 3], and give [1, 3].
    ///
    /// Where the digits do not divide that way, as for L(6, 2) after L(6, 2), the data is stored first.
    fn cuts<const N: usize>(&mut self, outers: [usize; N]) -> [usize; N] {
        loop {
            let positions = outers.map(|outer| self.axes.cut(&mut self.order, outer));
            if positions.iter().all(Option::is_some) {
                return positions.map(Option::unwrap_or_default);
            }
            self.copy_and_renumber();
        }
    }

    /// Stores the data in its present order, which then counts as one new axis that can be cut anywhere.
    fn copy_and_renumber(&mut self) {
        self.copy();
        self.close_last_stage();
        let [start] = self.cuts([self.shared_iterations()]);
        let fresh = self.axes.fresh(size(&self.order[start..]));
        self.order.splice(start.., fresh);
        self.fix_boundary();
    }
}
