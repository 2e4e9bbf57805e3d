//! What every kind of transform builds its passes with.

use crate::spec::{Refusal, Spec, Style};
use fft_codegen::algorithms::{Butterflies, Context, Design, design};
use fft_codegen::formula::Formula;
use fft_codegen::machine::Target;
use fft_codegen::passes::{Frame, Lowering, Map, Maps, Policy, Port, Scratch, Step, TooLarge, View};
use fft_codegen::program::Route;
use std::cell::RefCell;
use std::collections::HashMap;

/// The most that the tables of one way of calling may take.
const MAX_TABLE_BYTES: usize = 16 << 20;

/// With `optimize = size`, the twiddles for each point beyond which two tables and their code are smaller than one.
const COMPACT_TABLE: usize = 16;

/// Those of one transform on one machine.
pub type Designs = RefCell<HashMap<([usize; 6], bool), Design>>;

/// One route of a transform, on one machine. A kind changes the fields where it has needs of its own.
#[derive(Clone)]
pub struct Builder<'a> {
    pub spec: &'a Spec,
    pub route: Route,
    pub lowering: &'a Lowering<'a>,
    pub designs: &'a Designs,
    /// For the algorithms, before the batch is known.
    pub context: Context<'a>,
    /// For the loads of the first pass.
    pub input_maps: Maps,
    /// For the last stores of a forward DFT.
    pub output_maps: Maps,
    /// The longest table of twiddles. It is faster than two short ones while it stays in the cache.
    pub table_bytes: usize,
}

impl<'a> Builder<'a> {
    pub fn new(spec: &'a Spec, target: &Target, route: Route, lowering: &'a Lowering, designs: &'a Designs) -> Self {
        let is_compact = spec.style == Style::Compact;
        let context = Context {
            radix: &spec.radix,
            threads: spec.threads,
            scratch: if target.bare_metal || is_compact { Scratch::Avoided } else { Scratch::Free },
            in_place: route.in_place,
            butterflies: if is_compact { Butterflies::Shortest } else { Butterflies::Fastest },
            fused_up_to: if matches!(spec.style, Style::Fast | Style::Unrolled) {
                lowering.machine.resident()
            } else {
                0
            },
            ..Context::alone(lowering.machine)
        };
        let input_maps = if spec.scales() == [1.0; 2] { vec![] } else { vec![Map::Norm] };
        // The longest kernels have many tables, and all of them are to fit a MiB.
        let table_bytes = if spec.n() < 1 << 23 { 256 << 10 } else { 128 << 10 };
        Self { spec, route, lowering, designs, context, input_maps, output_maps: vec![], table_bytes }
    }

    /// For a transform that runs as I(`outer`) ⊗ F ⊗ I(`inner`).
    pub fn context(&self, outer: usize, inner: usize) -> Context<'a> {
        Context { outer, inner, ..self.context }
    }

    /// The design for I(`rows`) ⊗ F(`n`) ⊗ I(`inner`). All routes ask for the same, so it is kept.
    pub fn design(&self, n: usize, context: Context<'a>) -> Result<Design, Refusal> {
        let key = [n, context.outer, context.rows, context.inner, context.scratch as usize, context.longest_radix];
        // Only a design that avoids scratch depends on where the result goes.
        let key = (key, context.in_place && context.scratch == Scratch::Avoided);
        if let Some(known) = self.designs.borrow().get(&key) {
            return Ok(known.clone());
        }
        let design = design(&self.spec.algo, n, &context)?;
        self.designs.borrow_mut().insert(key, design.clone());
        Ok(design)
    }

    /// The passes that apply `formula` from the first view to the second.
    pub fn lower(
        &self,
        formula: &Formula,
        ends: [&View; 2],
        policy: Policy,
        frame: &Frame,
    ) -> Result<Vec<Step>, Refusal> {
        let is_shared = self.spec.threads > 1 && self.spec.elements() == self.spec.n() && frame.outer.is_empty();
        let resident = self.context.fused_up_to;
        let fused_up_to = if is_shared && formula.size() <= resident { 0 } else { resident };
        Ok(self.lowering.lower(formula, ends, Policy { fused_up_to, ..policy }, frame)?)
    }

    /// Merges loops and splits long tables, once all passes are there.
    pub fn tidy(&self, mut steps: Vec<Step>) -> Result<Vec<Step>, Refusal> {
        let (number_bytes, mut entries) = (2 * self.spec.scalar.bytes(), 0);
        for step in &mut steps {
            step.for_each_pass(&mut |pass| {
                // A job still needs the loops of these as they are, and tidies them when it is done.
                if pass.outputs.iter().any(Port::is_finished) {
                    return;
                }
                pass.merge_loops();
                match self.spec.style {
                    Style::Unrolled => {}
                    Style::Compact => pass.split_tables(COMPACT_TABLE),
                    _ => pass.split_tables(self.table_bytes / (number_bytes * pass.kernel.inputs().max(1))),
                }
                entries += pass.weights.iter().map(|weighting| pass.table_len(weighting)).sum::<usize>();
            });
        }
        if entries * number_bytes > MAX_TABLE_BYTES { Err(TooLarge.into()) } else { Ok(steps) }
    }
}
