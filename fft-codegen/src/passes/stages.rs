//! Walks a formula from right to left and folds its permutations and diagonals into the factors that compute.
//!
//! Between two such factors, the data is stored in the order that it has at the outermost `*` that separates them, and
//! at the first of those if there are several.
//!
//! Take `kron(F(2), I(4)) * T(8, 4) * kron(I(2), F(4)) * L(8, 2)`, on an input whose index has the digits `[h, l]`:
//!
//! | Factor | Order after it | What the walk does |
//! | --- | --- | --- |
//! | `L(8, 2)` | `[l, h]` | Only reorders the digits |
//! | `kron(I(2), F(4))` | `[l, k]` | Begins a stage that reads `[h, l]`, consumes `h` and produces `k` |
//! | `*` | | Notes the boundary: the first stage will write `[l, k]` |
//! | `T(8, 4)` | `[l, k]` | Keeps ω^(l·k) pending |
//! | `kron(F(2), I(4))` | `[m, k]` | Begins a stage that reads `[l, k]`, applies the diagonal, and turns `l` into `m` |

use super::digits::{Axes, Digit, Layout, Order, size};
use super::view::View;
use crate::formula::{Formula, Kernel, Nested};
use crate::math::C64;
use std::rc::Rc;

/// A pass before it has buffers.
pub struct Stage {
    pub work: Work,
    pub label: Rc<str>,
    /// The kernel's inputs and outputs.
    pub consumed: Order,
    pub produced: Order,
    /// The order of the whole array in memory, before and after.
    pub read: Order,
    pub write: Order,
    pub before: Vec<Diagonal>,
    pub after: Vec<Diagonal>,
    /// The values of some digits that the stage is limited to.
    pub chosen: Option<(Order, Rc<[usize]>)>,
    /// The loops that it shares with its neighbours, outermost first.
    pub groups: Vec<Group>,
}

impl Stage {
    pub fn only_moves(&self) -> bool {
        matches!(self.work, Work::Kernel(Kernel::Dft(1))) && self.before.is_empty() && self.after.is_empty()
    }
}

#[derive(Clone)]
pub enum Work {
    Kernel(Kernel),
    Nested(Rc<Nested>),
}

/// A loop over blocks that goes around several stages, as in `kron(I(k), A * B)`.
#[derive(Clone, PartialEq)]
pub struct Group {
    pub id: usize,
    pub digits: Order,
}

/// A function of the numbers that `rows` and `columns` spell.
pub struct Diagonal {
    pub kind: DiagonalKind,
    pub rows: Order,
    pub columns: Order,
}

pub enum DiagonalKind {
    Twiddle {
        order: usize,
    },
    SplitTwiddle,
    /// Of the column.
    Modulation {
        bin: usize,
    },
    /// Indexed by the column.
    Listed(Rc<[C64]>),
}

/// Where the data will be stored between the last stage and the next.
struct Boundary {
    depth: usize,
    order: Order,
    /// How many of the pending diagonals come before it.
    diagonals: usize,
}

/// The state of the way through a formula, factor by factor.
struct Walk {
    axes: Axes,
    order: Order,
    stages: Vec<Stage>,
    /// The diagonals that no stage has taken yet.
    pending: Vec<Diagonal>,
    boundary: Option<Boundary>,
    groups: Vec<Group>,
    group_count: usize,
    chosen: Option<(Order, Rc<[usize]>)>,
    min_block: usize,
    /// Whether the source is read through a table. A nested transform, which may have one of its own, cannot do that.
    looks_up: bool,
}

/// Up to this many elements, blocks too small for vectors are swept together and not taken one at a time.
const SWEPT_TOGETHER: usize = 4096;

/// The stages of `formula`, in the finest digits. Blocks of fewer than `min_block` elements are too small for vectors.
pub fn stages(formula: &Formula, source: &View, destination: &View, min_block: usize) -> Vec<Stage> {
    let mut walk = Walk::new(formula.size(), min_block);
    walk.cut_at(source);
    walk.boundary = Some(walk.boundary_at(0));
    walk.looks_up = source.lookup.is_some();
    walk.apply(formula, 1, 1);
    walk.cut_at(destination);
    let skips_maps = !destination.maps.is_empty() && walk.stages.last().is_some_and(|last| last.chosen.is_some());
    if skips_maps || (destination.lookup.is_some() && !walk.can_weigh_last_stage()) {
        walk.copy();
    }
    walk.store_here();
    walk.close_last_stage();

    let Walk { axes, mut stages, .. } = walk;
    for stage in &mut stages {
        let diagonals = stage.before.iter_mut().chain(&mut stage.after).flat_map(|d| [&mut d.rows, &mut d.columns]);
        [&mut stage.consumed, &mut stage.produced, &mut stage.read, &mut stage.write]
            .into_iter()
            .chain(diagonals)
            .chain(stage.chosen.iter_mut().map(|chosen| &mut chosen.0))
            .chain(stage.groups.iter_mut().map(|group| &mut group.digits))
            .for_each(|order| *order = axes.finest(order));
    }
    stages
}

/// For a product of stride permutations: the size of each digit of a position, least significant first, and its stride
/// in the position that the element came from.
pub fn digit_permutation(permutation: &Formula) -> Vec<(usize, usize)> {
    let mut walk = Walk::new(permutation.size(), 0);
    let original = walk.order.clone();
    walk.apply(permutation, 1, 1);
    assert!(walk.stages.is_empty(), "{permutation} does not only reorder digits");
    let strides = Layout::index(&walk.axes.finest(&original)).strides(&walk.order);
    walk.order.iter().zip(strides).rev().map(|(digit, stride)| (digit.size, stride as usize)).collect()
}

impl Walk {
    fn new(size: usize, min_block: usize) -> Self {
        let mut axes = Axes::default();
        let order = axes.fresh(size);
        let (stages, pending, groups) = (vec![], vec![], vec![]);
        Self {
            axes,
            order,
            stages,
            pending,
            boundary: None,
            groups,
            group_count: 0,
            chosen: None,
            min_block,
            looks_up: false,
        }
    }

    /// Applies I(`outer`) ⊗ `formula` ⊗ I, which stands inside `depth` products.
    fn apply(&mut self, formula: &Formula, outer: usize, depth: usize) {
        match formula {
            Formula::Identity(_) => {}
            Formula::Kernel(kernel) => self.compute(Work::Kernel(*kernel), formula, outer),
            Formula::Nested(nested) => {
                if self.stages.is_empty() && self.looks_up {
                    self.copy();
                }
                self.store_diagonals();
                self.compute(Work::Nested(nested.clone()), formula, outer);
            }
            &Formula::Stride { size, stride } => {
                let [start, middle, end] = self.cuts([outer, outer * size / stride, outer * size]);
                self.order[start..end].rotate_left(middle - start);
            }
            &Formula::Reversal { mut size, radix } => {
                let mut outer = outer;
                while size > radix {
                    self.apply(&Formula::Stride { size, stride: radix }, outer, depth);
                    (outer, size) = (outer * radix, size / radix);
                }
            }
            &Formula::Twiddle { size, columns, order } => {
                self.weigh(DiagonalKind::Twiddle { order }, outer, size / columns, columns)
            }
            &Formula::SplitTwiddle(size) => self.weigh(DiagonalKind::SplitTwiddle, outer, 4, size / 4),
            &Formula::Modulation { size, bin } => self.weigh(DiagonalKind::Modulation { bin }, outer, 1, size),
            Formula::Diagonal(values) => self.weigh(DiagonalKind::Listed(values.clone()), outer, 1, values.len()),
            Formula::Product(factors) => {
                for (index, factor) in factors.iter().rev().enumerate() {
                    self.between(index, depth);
                    self.apply(factor, outer, depth + 1);
                }
            }
            Formula::Kron(factors) => {
                let acting = (0..factors.len()).rev().filter(|&at| !matches!(factors[at], Formula::Identity(_)));
                for (index, at) in acting.enumerate() {
                    self.between(index, depth);
                    self.repeat(
                        &factors[at],
                        outer * factors[..at].iter().map(Formula::size).product::<usize>(),
                        depth + 1,
                    );
                }
            }
            Formula::Blockwise { blocks, body } => self.grouped(outer * blocks, |walk| walk.apply(body, outer, depth)),
            Formula::Blocks { size, chosen, body } => {
                let inside = outer * size / body.size();
                let skips = chosen.len() * outer < inside;
                // The blocks that are skipped must reach the destination too.
                if skips && self.stages.is_empty() {
                    self.copy();
                }
                let [start, end] = self.cuts([outer, inside]);
                if skips {
                    // The stage before must not take on a permutation of the body: it would move every block.
                    self.boundary = Some(self.boundary_at(0));
                    self.chosen = Some((self.order[start..end].to_vec(), chosen.clone()));
                }
                self.apply(body, inside, depth + 1);
                self.chosen = None;
            }
        }
    }

    /// Like `apply`, with one loop over the `outer` blocks around all passes of `body`.
    fn repeat(&mut self, body: &Formula, outer: usize, depth: usize) {
        let (total, shared) = (size(&self.order), self.shared());
        let too_small = total / outer < self.min_block && total / shared <= SWEPT_TOGETHER;
        if body.passes() < 2 || outer <= shared || too_small {
            return self.apply(body, outer, depth);
        }
        self.grouped(outer, |walk| walk.apply(body, outer, depth));
    }

    fn grouped(&mut self, blocks: usize, body: impl FnOnce(&mut Self)) {
        let [start, end] = self.cuts([self.shared(), blocks]);
        self.group_count += 1;
        self.groups.push(Group { id: self.group_count, digits: self.order[start..end].to_vec() });
        body(self);
        self.groups.pop();
    }

    /// The iterations of the enclosing groups, whose digits lead the order.
    fn shared(&self) -> usize {
        self.groups.iter().map(|group| size(&group.digits)).product()
    }

    fn between(&mut self, factors_applied: usize, depth: usize) {
        if factors_applied > 0 && self.boundary.as_ref().is_none_or(|boundary| depth < boundary.depth) {
            self.boundary = Some(self.boundary_at(depth));
        }
    }

    fn boundary_at(&self, depth: usize) -> Boundary {
        Boundary { depth, order: self.order.clone(), diagonals: self.pending.len() }
    }

    fn weigh(&mut self, kind: DiagonalKind, outer: usize, rows: usize, columns: usize) {
        let [start, middle, end] = self.cuts([outer, outer * rows, outer * rows * columns]);
        self.pending.push(Diagonal {
            kind,
            rows: self.order[start..middle].to_vec(),
            columns: self.order[middle..end].to_vec(),
        });
    }

    fn compute(&mut self, work: Work, factor: &Formula, outer: usize) {
        let [start, end] = self.cuts([outer, outer * factor.size()]);
        let inner = size(&self.order[end..]);
        let label =
            crate::formula::kron([Formula::Identity(outer), factor.clone(), Formula::Identity(inner)]).to_string();
        let read = self.close_last_stage();
        let produced = self.axes.fresh(match &work {
            Work::Kernel(kernel) => kernel.outputs(),
            Work::Nested(nested) => nested.size(),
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
        });
    }

    /// Gives the last stage its output order and diagonals, and returns that order.
    fn close_last_stage(&mut self) -> Order {
        let mut boundary = self.boundary.take().unwrap_or_else(|| self.boundary_at(0));
        if let Some(last) = self.stages.last_mut().filter(|last| last.write.is_empty()) {
            if matches!(last.work, Work::Nested(_)) {
                boundary.diagonals = 0;
            }
            last.write = boundary.order.clone();
            last.after = self.pending.drain(..boundary.diagonals).collect();
        }
        boundary.order
    }

    /// Whether the last stage can still take on the pending diagonals.
    fn can_weigh_last_stage(&self) -> bool {
        self.stages
            .last()
            .is_some_and(|last| last.write.is_empty() && last.chosen.is_none() && matches!(last.work, Work::Kernel(_)))
    }

    /// A nested transform applies no diagonals, so the stage before it does, or else a copy.
    fn store_diagonals(&mut self) {
        if !self.pending.is_empty() && !self.can_weigh_last_stage() {
            self.copy();
        }
        if let Some(boundary) = &mut self.boundary {
            boundary.diagonals = self.pending.len();
        }
    }

    /// Puts the boundary after everything that has been applied.
    fn store_here(&mut self) {
        self.store_diagonals();
        if self.stages.last().is_none_or(|last| !last.write.is_empty()) {
            self.copy();
        }
        self.boundary = Some(self.boundary_at(0));
    }

    fn copy(&mut self) {
        self.compute(Work::Kernel(Kernel::Dft(1)), &crate::formula::f(1), self.shared());
    }

    fn cut_at(&mut self, view: &View) {
        let mut outer = 1;
        for &(size, _) in &view.dims {
            outer *= size;
            self.cuts([outer]);
        }
    }

    /// The positions in the order before which the digits multiply to each of `outers`, which ascend.
    ///
    /// Where the digits do not divide that way, as in L(6, 2) after L(6, 2), the data is stored and indexed afresh.
    fn cuts<const N: usize>(&mut self, outers: [usize; N]) -> [usize; N] {
        loop {
            let positions = outers.map(|outer| self.axes.cut(&mut self.order, outer));
            if positions.iter().all(Option::is_some) {
                return positions.map(Option::unwrap_or_default);
            }
            self.copy();
            self.close_last_stage();
            let [start] = self.cuts([self.shared()]);
            let fresh: Vec<Digit> = self.axes.fresh(size(&self.order[start..]));
            self.order.splice(start.., fresh);
            self.boundary = Some(self.boundary_at(0));
        }
    }
}
