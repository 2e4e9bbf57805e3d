//! Chooses the method for each dimension of a cosine or sine transform, and lowers it.

use super::line::{Bridges, Line};
use super::{halved, padded, reordered, symmetric};
use crate::spec::{Algo, Cosine, Norm, Radix, Refusal, Spec};
use crate::transforms::arrays::{Array, Arrays};
use crate::transforms::builder::Builder;
use crate::transforms::kind::{Description, Passes, Transform};
use crate::transforms::rows::{GROUP_BYTES, RowGroup};
use fft_codegen::formula::wave::Family;
use fft_codegen::formula::{Band, Bridge, Codelet, Run, Side, i, kron, product, running};
use fft_codegen::math::C64;
use fft_codegen::math::integers::divisor_up_to;
use fft_codegen::passes::{Ends, Policy, Region, Room};
use fft_codegen::program::{Direction, Route, Signature, Task};
use std::f64::consts::FRAC_1_SQRT_2;
use std::rc::Rc;

/// The longest codelet of an even length, where two transforms share each lane.
const LONGEST_SHARED_CODELET: usize = 32;

/// The longest codelet of an even length, where half of each lane stays idle.
const LONGEST_LONE_CODELET: usize = 8;

/// The longest codelet that computes the sums of the definition, as those of odd lengths and of type I do.
const LONGEST_SUMMED_CODELET: usize = 15;

impl Transform for Cosine {
    fn signature(&self, spec: &Spec) -> Signature {
        match self.wave.is_lapped() {
            true => Signature::Lapped { coefficients: spec.elements() },
            false => {
                Signature::Cosine { len: spec.elements(), index: self.wave.index(), ortho: spec.norm == Norm::Ortho }
            }
        }
    }

    fn routes(&self, _: &Spec) -> Vec<Route> {
        let places: &[bool] = if self.wave.is_lapped() { &[false] } else { &[false, true] };
        Route::each(Task::Transform, &[Direction::Forward, Direction::Inverse], places)
    }

    fn is_plannable(&self) -> bool {
        true
    }

    fn inner_length(&self, spec: &Spec) -> usize {
        self.wave.dft_len(spec.row())
    }

    /// The last dimension comes first. It reads the input and applies the `norm`, and the others work in place in the output.
    fn passes(&self, mut builder: Builder, route: Route, arrays: &Arrays) -> Result<Passes, Refusal> {
        let spec = builder.spec;
        builder.context.in_place = true;
        let wave = if route.is_inverse() { self.wave.transposed() } else { self.wave };
        let (input_edge, output_edge) =
            if spec.norm == Norm::Ortho { (FRAC_1_SQRT_2, FRAC_1_SQRT_2) } else { (0.5, 1.0) };
        // Every definition but the MDCT's has a factor of 2.
        let gain = if wave.is_lapped() { 1.0 } else { 2.0 };

        let in_output = Arrays { input: arrays.output.read_only(), output: arrays.output.clone() };
        let mut all: Vec<Passes> = Vec::new();
        for (earlier, n) in running(&spec.dims).rev() {
            let (arrays, scale) = if all.is_empty() {
                (arrays, spec.scales()[usize::from(route.is_inverse())])
            } else {
                (&in_output, 1.0)
            };
            let line = Line { wave, n, gain: gain * scale, input_edge, output_edge };
            let (rows, columns) = (spec.batch.outer * earlier, spec.n() / (earlier * n) * spec.batch.inner);
            all.push(Dimension { builder: &builder, line, rows, columns, arrays }.passes()?);
        }
        let algo = if let [only] = &all[..] { only.description.algo } else { "row_column" };
        let formula = all.iter().rev().map(|passes| &*passes.description.formula).collect::<Vec<_>>().join(" * ");
        let steps = builder.tidy(all.into_iter().flat_map(|passes| passes.steps).collect())?;
        Ok(Passes { steps, description: Description { algo, formula } })
    }
}

/// The transform I(`rows`) ⊗ `line` ⊗ I(`columns`).
struct Dimension<'a> {
    builder: &'a Builder<'a>,
    line: Line,
    rows: usize,
    columns: usize,
    arrays: &'a Arrays,
}

/// What the two parts of a lane hold, in a codelet that has only real arithmetic.
#[derive(Clone, Copy, PartialEq)]
enum Sharing {
    TwoColumns,
    TwoRows,
    /// The imaginary parts stay idle.
    None,
}

impl Dimension<'_> {
    fn passes(&self) -> Result<Passes, Refusal> {
        let longest = match self.line.wave.family {
            Family::Lapped { .. } => 0,
            Family::One => LONGEST_SUMMED_CODELET,
            Family::Two | Family::Three | Family::Four if self.line.n % 2 == 1 => LONGEST_SUMMED_CODELET,
            Family::Two | Family::Three | Family::Four if self.sharing() == Sharing::None => LONGEST_LONE_CODELET,
            Family::Two | Family::Three | Family::Four => LONGEST_SHARED_CODELET,
        };
        if self.is_left_to_compiler() && self.line.n <= longest { self.as_codelet() } else { self.around_dft() }
    }

    /// Whether the user has named no `algo` or `radix`, which would have to apply to a DFT of the documented length.
    fn is_left_to_compiler(&self) -> bool {
        matches!(self.builder.spec.algo, Algo::Auto | Algo::RowColumn) && self.builder.spec.radix == Radix::Auto
    }

    fn sharing(&self) -> Sharing {
        match self.columns {
            1 if self.rows.is_multiple_of(2) && self.line.n.is_multiple_of(2) => Sharing::TwoRows,
            columns if columns.is_multiple_of(2) => Sharing::TwoColumns,
            _ => Sharing::None,
        }
    }

    /// The whole transform as a bridge with one iteration.
    fn as_codelet(&self) -> Result<Passes, Refusal> {
        let (Line { wave, n, gain, input_edge, output_edge }, sharing) = (self.line, self.sharing());
        let (rows, columns, run) = match sharing {
            Sharing::TwoRows => (self.rows / 2, 1, Run::complex((0..2 * n).step_by(2), 0)),
            Sharing::TwoColumns => (self.rows, self.columns / 2, Run::complex((0..2 * n).step_by(2), 0)),
            Sharing::None => (self.rows, self.columns, Run::reals(0..n, 0)),
        };
        let codelet = Codelet::Wave { wave, len: n, rows: sharing == Sharing::TwoRows };
        let band = Band::new(codelet, 1, vec![run.clone()], vec![run])
            .scaled(Side::Inside, [gain, gain * output_edge, input_edge].map(C64::from));
        let formula = kron([i(rows), Bridge { works_in_place: true, ..Bridge::new(n, n, [band]) }.into(), i(columns)]);
        let view = |array: &Array| {
            let region =
                if sharing == Sharing::None { Region::real(array.buffer) } else { Region::interleaved(array.buffer) };
            array.view(region, 0, &[(formula.size(), region.format.unit())])
        };
        let steps = self.builder.lower(
            &formula,
            Ends::new(&view(&self.arrays.input), &view(&self.arrays.output)),
            Policy::default(),
        )?;
        Ok(Passes { steps, description: Description { algo: "auto", formula: codelet.to_string() } })
    }

    /// Type III is the transpose of type II, and the inverse MDCT that of the MDCT.
    fn bridges(&self, line: Line) -> Bridges {
        let is_even = line.n.is_multiple_of(2);
        match line.wave.family {
            Family::One if self.is_left_to_compiler() => symmetric::bridges(self.builder, line),
            Family::Two if is_even => halved::type_two(line),
            Family::Two => reordered::type_two(line),
            Family::Four if is_even => halved::type_four(line),
            Family::Four => reordered::type_four(line),
            Family::Lapped { transposed: false } if line.n.is_multiple_of(4) => halved::type_four(line),
            Family::Lapped { transposed: true } if line.n.is_multiple_of(4) => {
                self.bridges(line.transposed()).transposed()
            }
            Family::Three => self.bridges(line.transposed()).transposed(),
            Family::One | Family::Lapped { .. } => padded::bridges(line),
        }
    }

    fn around_dft(&self) -> Result<Passes, Refusal> {
        let Line { wave, n, .. } = self.line;
        let Bridges { before, after, conjugated } = self.bridges(self.line);
        let (input_len, len, output_len) = (before.input_len, before.output_len, after.output_len);
        let mut group = RowGroup::new(self.builder, self.rows, self.rows_in_a_group(len), self.columns);
        group.builder.conjugates = conjugated;
        let design = group.design(len, 1, &format!(" (this transform of length {n} runs a DFT of length {len})"))?;

        let Arrays { input, output } = self.arrays;
        let source = group.reals(input, input_len, 0, &[(input_len, 1)]);
        let mut destination = group.reals(output, output_len, 0, &[(output_len, 1)]);
        // Where the output is long enough, the DFT can work there, which spares it a temporary.
        if output.has_room && 2 * len <= output_len {
            destination.room = Room::Other(Rc::new(group.numbers(output, output_len, 0, &[(len, 2)])));
        }
        let formula = product([group.each(after), design.batched(group.rows), group.each(before)]);
        let steps =
            group.for_every_group(group.builder.lower(&formula, Ends::new(&source, &destination), design.policy)?);
        let formula = format!("{}({n}, {})", wave.name(), design.formula);
        Ok(Passes { steps, description: Description { algo: design.name, formula } })
    }

    /// A row whose DFT of length `len` stays in registers goes alone. Other rows go in groups that stay in the cache.
    fn rows_in_a_group(&self, len: usize) -> usize {
        let machine = self.builder.lowering.machine;
        let stays_in_registers = self.columns == 1 && machine.lanes > 1 && len <= self.builder.context.fused_up_to;
        let fit_the_cache = GROUP_BYTES / (len * self.columns * machine.number_bytes());
        if stays_in_registers { 1 } else { divisor_up_to(self.rows, fit_the_cache.max(1)) }
    }
}
