//! A real transform of any rank: its rows in groups, and then complex transforms along the other dimensions.

use super::{even, odd};
use crate::spec::{Algo, Batch, Real, Refusal, Spec};
use crate::transforms::arrays::{Array, Arrays};
use crate::transforms::builder::Builder;
use crate::transforms::kind::{Description, Passes, Transform};
use crate::transforms::rows::{GROUP_BYTES, RowGroup};
use fft_codegen::algorithms::Design;
use fft_codegen::formula::{i, kron};
use fft_codegen::math::integers::divisor_up_to;
use fft_codegen::passes::{Ends, Scratch};
use fft_codegen::program::{Direction, Route, Signature, Task};
use fft_codegen::vectorize::census;

impl Real {
    /// The number of bins in the whole array.
    pub fn bins(spec: &Spec) -> usize {
        spec.elements() / spec.row() * (spec.row() / 2 + 1)
    }
}

impl Transform for Real {
    fn signature(&self, spec: &Spec) -> Signature {
        Signature::Real { samples: spec.elements(), bins: Self::bins(spec) }
    }

    fn routes(&self, spec: &Spec) -> Vec<Route> {
        let has_packed_form = spec.dims.len() == 1 && spec.row().is_multiple_of(2);
        let places: &[bool] = if has_packed_form { &[false, true] } else { &[false] };
        Route::each(Task::Transform, &[Direction::Forward, Direction::Inverse], places)
    }

    fn is_plannable(&self) -> bool {
        true
    }

    fn inner_length(&self, spec: &Spec) -> usize {
        if spec.row().is_multiple_of(2) { spec.row() / 2 } else { spec.row() }
    }

    fn passes(&self, mut builder: Builder, route: Route, arrays: &Arrays) -> Result<Passes, Refusal> {
        // The untangling has tables too, so those of the longest kernels must be shorter still.
        if builder.spec.n() >= 1 << 23 {
            builder.table_bytes /= 4;
        }
        let leading = &builder.spec.dims[..builder.spec.dims.len() - 1];
        let Passes { steps, description } = match leading.iter().all(|&n| n == 1) {
            true => rows(&builder, route, arrays)?,
            false => rows_and_columns(builder.clone(), leading, route, arrays)?,
        };
        Ok(Passes { steps: builder.tidy(steps)?, description })
    }
}

/// The design whose formula is the complex transform of all bins along the `leading` dimensions.
pub fn column_design(builder: &Builder, leading: &[usize]) -> Result<Design, Refusal> {
    let Batch { outer, inner } = builder.spec.batch;
    let design = builder.design_over(leading, Batch { outer, inner: (builder.spec.row() / 2 + 1) * inner })?;
    Ok(Design { formula: kron([i(outer), design.formula.clone()]), ..design })
}

/// The inverse takes the columns first. It may not write its input, so their result goes to a temporary.
fn rows_and_columns(mut builder: Builder, leading: &[usize], route: Route, arrays: &Arrays) -> Result<Passes, Refusal> {
    builder.context.in_place = route.is_inverse();
    let (bins, columns) = (Real::bins(builder.spec), column_design(&builder, leading)?);
    let (steps, row_description) = if route.is_inverse() {
        let between = Array::of_temporary(&builder.lowering.temporary(&mut builder.scope, bins));
        let first = builder.lower(
            &columns.formula,
            Ends::new(&arrays.input.numbers(bins), &between.numbers(bins)),
            columns.policy,
        )?;
        let second = rows(&builder, route, &Arrays { input: between.read_only(), output: arrays.output.clone() })?;
        ([first, second.steps].concat(), second.description)
    } else {
        let first = rows(&builder, route, arrays)?;
        let spectrum = arrays.output.numbers(bins);
        let second = builder.lower(&columns.formula, Ends::new(&spectrum, &spectrum), columns.policy)?;
        ([first.steps, second].concat(), first.description)
    };
    let formula = format!("({}) * {}", columns.formula, row_description.formula);
    Ok(Passes { steps, description: Description { algo: "row_column", formula } })
}

/// The real transform of every row.
pub fn rows(builder: &Builder, route: Route, arrays: &Arrays) -> Result<Passes, Refusal> {
    let mut builder = builder.clone();
    // The inverse untangles into its output, and its DFT works there. The packed form is promised to need no scratch.
    builder.context.in_place = route.in_place || route.is_inverse();
    if route.in_place {
        builder.context.scratch = Scratch::Avoided;
    }
    let spec = builder.spec;
    in_cheapest_groups(&builder, |group| {
        let (steps, design) =
            if spec.row() % 2 == 1 { odd::passes(group, route, arrays)? } else { even::passes(group, route, arrays)? };
        let algo = if matches!(spec.algo, Algo::RowColumn) { "row_column" } else { design.name };
        let row = format!("real({}, {})", spec.row(), design.formula);
        let formula = if row_count(spec) > 1 { format!("kron(I({}), {row})", row_count(spec)) } else { row };
        Ok(Passes { steps, description: Description { algo, formula } })
    })
}

fn row_count(spec: &Spec) -> usize {
    spec.batch.outer * spec.n() / spec.row()
}

/// The passes that `of_group` gives, for all rows, in groups of the size that costs least.
pub fn in_cheapest_groups(
    builder: &Builder,
    of_group: impl Fn(&mut RowGroup) -> Result<Passes, Refusal>,
) -> Result<Passes, Refusal> {
    let sizes = group_sizes(builder);
    let mut cheapest = sizes[0];
    let mut lowest_price = f64::INFINITY;
    for &size in sizes.iter().filter(|_| sizes.len() > 1) {
        let lowering = builder.lowering.trial();
        let trial = Builder { lowering: &lowering, ..builder.clone() };
        let price =
            census(&trial.tidy(in_groups(&trial, size, &of_group)?.steps)?, lowering.machine).price(&lowering.machine);
        if price < lowest_price {
            (cheapest, lowest_price) = (size, price);
        }
    }
    in_groups(builder, cheapest, &of_group)
}

fn in_groups(
    builder: &Builder,
    size: usize,
    of_group: impl Fn(&mut RowGroup) -> Result<Passes, Refusal>,
) -> Result<Passes, Refusal> {
    let mut group = RowGroup::new(builder, row_count(builder.spec), size, builder.spec.batch.inner);
    let passes = of_group(&mut group)?;
    Ok(Passes { steps: group.for_every_group(passes.steps), ..passes })
}

/// The sizes of group that are worth a try. One row can stay in registers, and several let the lanes run across them.
fn group_sizes(builder: &Builder) -> Vec<usize> {
    let (spec, machine, rows) = (builder.spec, builder.lowering.machine, row_count(builder.spec));
    let fit_the_cache = GROUP_BYTES / (spec.row() * spec.batch.inner * spec.scalar.bytes());
    let leave_work_for_threads = if builder.shares_passes { rows / (8 * spec.threads) } else { rows };
    let several = divisor_up_to(rows, fit_the_cache.min(leave_work_for_threads).max(1));
    let mut sizes = vec![1];
    sizes.extend((machine.lanes > 1).then_some(several));
    // Where no divisor of the count fills the lanes, short rows can still go all at once.
    sizes.extend(
        (several < machine.lanes && spec.row() <= machine.resident() && spec.row().is_multiple_of(2)).then_some(rows),
    );
    sizes.dedup();
    sizes
}
