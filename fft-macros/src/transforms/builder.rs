//! What every kind of transform designs and lowers its formulas with.

use super::blueprint::{Blueprint, long_dimensions};
use crate::spec::{Algo, Batch, Refusal, Spec, Style};
use fft_codegen::algorithms::{Butterflies, Context, Design, design, rows, vector_radix};
use fft_codegen::formula::{Formula, in_sequence, running};
use fft_codegen::machine::Target;
use fft_codegen::passes::{self, Ends, Lowering, Policy, Scope, Scratch, Step, TooLarge};
use std::cell::RefCell;
use std::collections::HashMap;

/// The most that the tables of one route may take.
const MAX_TABLE_BYTES: usize = 16 << 20;

/// With `optimize = size`, a table with more twiddles than this for each point is split in two, which takes less room.
const COMPACT_TABLE: usize = 16;

/// The designs that have been chosen for one kernel on one machine. Its routes mostly ask for the same ones.
pub type Designs = RefCell<HashMap<DesignKey, Design>>;

/// What differs between the designs that one kernel asks for on one machine.
#[derive(PartialEq, Eq, Hash)]
pub struct DesignKey {
    n: usize,
    outer: usize,
    rows: usize,
    inner: usize,
    longest_radix: usize,
    /// Present if scratch is avoided. Only then does it matter whether the result overwrites the input.
    in_place: Option<bool>,
}

/// Builds one route of a transform on one machine. A kind changes the fields where it has needs of its own.
#[derive(Clone)]
pub struct Builder<'a> {
    pub blueprint: &'a Blueprint,
    pub spec: &'a Spec,
    pub lowering: &'a Lowering<'a>,
    pub designs: &'a Designs,
    /// What the algorithms take into account, apart from the batch.
    pub context: Context<'a>,
    /// The loops around the formulas that are lowered, and the scratch that is in use there.
    pub scope: Scope,
    /// Whether the formulas run with −i for i.
    pub conjugates: bool,
    /// Whether threads will share each pass. They do unless they share the frames of a batch instead.
    pub shares_passes: bool,
    /// Whether a bridge may become a part of the pass beside it.
    pub folds_bridges: bool,
    /// The longest table of twiddles. One table is faster than two short ones while it stays in the cache.
    pub table_bytes: usize,
}

impl<'a> Builder<'a> {
    pub fn new(blueprint: &'a Blueprint, target: &Target, lowering: &'a Lowering, designs: &'a Designs) -> Self {
        let (spec, machine) = (&blueprint.spec, lowering.machine);
        let (is_compact, stays_in_registers) = match spec.style {
            Style::Fast | Style::Unrolled => (false, true),
            Style::Looped => (false, false),
            Style::Compact => (true, false),
        };
        let context = Context {
            radix: &spec.radix,
            threads: spec.threads,
            scratch: if target.small_stack || is_compact { Scratch::Avoided } else { Scratch::Free },
            butterflies: if is_compact || machine.frugal { Butterflies::Shortest } else { Butterflies::Fastest },
            fused_up_to: if stays_in_registers { machine.resident() } else { 0 },
            ..Context::alone(machine)
        };
        Self {
            blueprint,
            spec,
            lowering,
            designs,
            context,
            scope: Scope::default().inside_loop(blueprint.frames.count()),
            conjugates: false,
            shares_passes: spec.threads > 1 && blueprint.frames.count() == 1,
            folds_bridges: spec.style == Style::Fast && machine.backend.bits > 0 && !machine.frugal,
            // The longest kernels have many tables, and all of them together are to fit a MiB.
            table_bytes: if spec.n() < 1 << 23 { 256 << 10 } else { 128 << 10 },
        }
    }

    /// The context of I(`rows`) ⊗ F ⊗ I(`inner`).
    pub fn context(&self, rows: usize, inner: usize) -> Context<'a> {
        Context { outer: rows, rows, inner, ..self.context }
    }

    /// The design of the DFT of length `n` in `context`, by the kernel's `algo`.
    pub fn design(&self, n: usize, context: Context<'a>) -> Result<Design, Refusal> {
        let Context { outer, rows, inner, longest_radix, .. } = context;
        let in_place = (context.scratch == Scratch::Avoided).then_some(context.in_place);
        let key = DesignKey { n, outer, rows, inner, longest_radix, in_place };
        if let Some(known) = self.designs.borrow().get(&key) {
            return Ok(known.clone());
        }
        let design = design(&self.spec.algo, n, &context)?;
        self.designs.borrow_mut().insert(key, design.clone());
        Ok(design)
    }

    /// The design of the complex DFT over `dims` ⊗ I(`inner`), which runs for each of the `outer` rows of the batch.
    pub fn design_over(&self, dims: &[usize], Batch { outer, inner }: Batch) -> Result<Design, Refusal> {
        let whole = self.context(outer, inner);
        let is_row_column = match self.spec.algo {
            Algo::VectorRadix => return Ok(rows::cheapest(vec![vector_radix::design(dims, &whole)?], &whole)),
            Algo::RowColumn => true,
            Algo::Auto | Algo::Named(_) | Algo::Formula(_) => self.spec.dims.len() > 1,
        };
        let design = match &long_dimensions(dims)[..] {
            &[n] => self.design_of_dimension(0, n, whole)?,
            several => rows::cheapest(vec![self.row_column(several, outer, inner)?], &whole),
        };
        Ok(if is_row_column { Design { name: "row_column", ..design } } else { design })
    }

    /// Equation 22 of Franchetti and Püschel: one dimension after another, from the last to the first.
    fn row_column(&self, dims: &[usize], outer: usize, inner: usize) -> Result<Design, Refusal> {
        let elements = dims.iter().product::<usize>() * inner;
        let mut designs = Vec::new();
        for (position, (rows, n)) in running(dims).collect::<Vec<_>>().into_iter().enumerate().rev() {
            let context = Context { rows, ..self.context(outer * rows, elements / (rows * n)) };
            designs.push((self.design_of_dimension(position, n, context)?, rows));
        }
        let formula = in_sequence(designs.iter().map(|(design, rows)| design.batched(*rows)));
        Ok(Design { formula, ..designs.swap_remove(0).0 })
    }

    /// A scrambled order is visible to users, so its formulas come from the blueprint and are not chosen here.
    fn design_of_dimension(&self, position: usize, n: usize, context: Context<'a>) -> Result<Design, Refusal> {
        match &self.blueprint.scrambled {
            Some(dimensions) => Ok(dimensions[position].design(&context)),
            None => self.design(n, context),
        }
    }

    /// The passes that apply `formula` to its `ends`.
    pub fn lower(&self, formula: &Formula, ends: Ends, policy: Policy) -> Result<Vec<Step>, Refusal> {
        // Threads cannot share one block of straight-line code, so a transform that is their only work keeps its loops.
        let is_only_work = self.shares_passes && self.spec.elements() == self.spec.n() && self.scope.outer.is_empty();
        let fused_up_to =
            if is_only_work && formula.size() <= 2 * self.context.fused_up_to { 0 } else { self.context.fused_up_to };
        let policy =
            Policy { fused_up_to, shares_passes: self.shares_passes, folds_bridges: self.folds_bridges, ..policy };
        let formula = if self.conjugates { &formula.clone().conjugated() } else { formula };
        Ok(passes::lower(self.lowering, formula, ends, policy, &self.scope)?)
    }

    /// Merges the loops and splits the long tables of every pass, once all passes of a route are there.
    pub fn tidy(&self, mut steps: Vec<Step>) -> Result<Vec<Step>, Refusal> {
        let number_bytes = self.lowering.machine.number_bytes();
        let mut entries = 0;
        for step in &mut steps {
            step.for_each_pass(&mut |pass| {
                pass.merge_loops();
                match self.spec.style {
                    Style::Unrolled => {}
                    Style::Compact => pass.split_tables(COMPACT_TABLE),
                    Style::Fast | Style::Looped => {
                        pass.split_tables(self.table_bytes / (number_bytes * pass.codelet.inputs().max(1)))
                    }
                }
                entries += pass.weights.iter().map(|weighting| pass.table_len(weighting)).sum::<usize>();
            });
        }
        if entries * number_bytes > MAX_TABLE_BYTES { Err(TooLarge.into()) } else { Ok(steps) }
    }
}
