//! The passes of the methods `convolve` and `correlate`. The second conjugates the response, and is listed as the inverse route
//! of the first. The data is `Buffer::Output`, and the response is `Buffer::Input`.
//!
//! Most convolutions are one `Formula::Convolution`, whose passes never store the spectrum. The others run the kernel's
//! ordinary transforms, with a pass for the product between them.

use super::arrays::{Array, Arrays};
use super::builder::Builder;
use super::kind::{Description, Passes, Transform};
use super::real;
use crate::spec::{Batch, Complex, Kind, Real, Refusal, Spec};
use fft_codegen::formula::{Convolution, Formula, i};
use fft_codegen::math::integers::largest_prime_factor;
use fft_codegen::passes::{Ends, Policy, Region, Scratch, Step, View};
use fft_codegen::program::{Buffer, Direction, Route, Task};

/// From this prime factor on, a convolution stores its spectrum. Mirrored passes would double the code, which is long already,
/// and would save little beside so much arithmetic.
const LONG_PRIME: usize = 17;

struct ConvolutionBuilder<'a> {
    builder: Builder<'a>,
    correlates: bool,
}

pub fn passes(builder: Builder, route: Route) -> Result<Passes, Refusal> {
    let spec = builder.spec;
    let saves_code = builder.lowering.machine.frugal || largest_prime_factor(spec.n()) >= LONG_PRIME;
    let this = ConvolutionBuilder {
        builder: Builder { folds_bridges: false, ..builder.clone() },
        correlates: route.is_inverse(),
    };
    let Passes { steps, description } = match &spec.kind {
        Kind::Complex(complex) if saves_code => {
            ConvolutionBuilder { builder, ..this }.with_stored_spectrum(complex, true)?
        }
        Kind::Complex(complex) => this.complex(complex)?,
        Kind::Real(real) if saves_code || spec.dims.len() == 1 && spec.row() % 2 == 1 => {
            ConvolutionBuilder { builder, ..this }.with_stored_spectrum(real, false)?
        }
        Kind::Real(_) if spec.dims.len() == 1 => this.real_rows()?,
        Kind::Real(_) => this.real_shape()?,
        Kind::Fixed(_) | Kind::Cosine(_) => unreachable!("`convolve` is refused for these kinds"),
    };
    Ok(Passes { steps, description })
}

/// The response as an array of `bins` for each of `rows` rows and `columns` columns, which all share it.
fn response(rows: usize, bins: usize, columns: usize) -> View {
    View::new(Region::interleaved(Buffer::Input), 0, &[(rows, 0), (bins, 2), (columns, 0)])
}

impl ConvolutionBuilder<'_> {
    /// Lowers the convolution by `transform` in place in `data`. It applies the `norm` of both directions.
    fn lower(
        &self,
        builder: &Builder,
        transform: Formula,
        data: &View,
        response: &View,
        policy: Policy,
    ) -> Result<Vec<Step>, Refusal> {
        let convolution =
            Convolution { transform, correlates: self.correlates, scale: builder.spec.scales().iter().product() };
        builder.lower(&convolution.into(), Ends { source: data, destination: data, response: Some(response) }, policy)
    }

    fn complex(mut self, complex: &Complex) -> Result<Passes, Refusal> {
        // The largest radix needs every register, which leaves none for loading the response, so the limit here is just below it.
        self.builder.context.longest_radix -= 1;
        self.builder.context.in_place = true;
        let spec = self.builder.spec;
        let design = complex.whole_design(&self.builder, false)?;
        let description = Description { algo: design.name, formula: design.formula.to_string() };
        let data = Array::plain(Buffer::Output).numbers(spec.elements());
        // Where scratch is allowed, going through it is faster than permuting in place.
        let policy = Policy { scratch: self.builder.context.scratch, ..design.policy };
        let steps = self.lower(
            &self.builder,
            design.formula,
            &data,
            &response(spec.batch.outer, spec.n(), spec.batch.inner),
            policy,
        )?;
        Ok(Passes { steps: self.builder.tidy(steps)?, description })
    }

    /// A real convolution loads the response in the pass that untangles, so its DFT needs no limit on its radices.
    fn real_rows(self) -> Result<Passes, Refusal> {
        let data = Array::plain(Buffer::Output);
        let passes = real::in_cheapest_groups(&self.builder, |group| {
            let (design, samples) = real::forward_design(group, &data)?;
            let mut response = response(group.rows, self.builder.spec.row() / 2 + 1, group.columns);
            response.outer = vec![0; group.builder.scope.outer.len()];
            let policy = Policy { scratch: Scratch::Free, ..design.policy };
            let steps = self.lower(&group.builder, design.formula.clone(), &samples, &response, policy)?;
            Ok(Passes { steps, description: Description { algo: design.name, formula: String::new() } })
        })?;
        Ok(Passes { steps: self.builder.tidy(passes.steps)?, ..passes })
    }

    /// The rows are transformed into scratch, where the columns are convolved, and then back.
    fn real_shape(mut self) -> Result<Passes, Refusal> {
        let Spec { dims, batch: Batch { outer, inner }, .. } = self.builder.spec;
        let bins = Real::bins(self.builder.spec);
        let spectrum = Array::of_temporary(&self.builder.lowering.temporary(&mut self.builder.scope, bins));
        let data = Array::plain(Buffer::Output);
        let route = |direction| Route { task: Task::Transform, direction, in_place: false };

        let there = Arrays { input: data.read_only(), output: spectrum.clone() };
        let forward = real::rows(&self.builder, route(Direction::Forward), &there)?;
        let columns = real::column_design(&self.builder, &dims[..dims.len() - 1])?;
        let response = response(*outer, bins / (outer * inner), *inner);
        let middle = self.lower(&self.builder, columns.formula, &spectrum.numbers(bins), &response, columns.policy)?;
        let back = Arrays { input: spectrum.read_only(), output: data };
        let inverse =
            real::rows(&Builder { conjugates: true, ..self.builder.clone() }, route(Direction::Inverse), &back)?;
        Ok(Passes { steps: self.builder.tidy([forward.steps, middle, inverse.steps].concat())?, ..forward })
    }

    /// The ordinary forward and inverse transforms, which share their routines with the kernel's other routes. With
    /// `in_place` the spectrum takes the place of the data, and otherwise it lies in scratch.
    fn with_stored_spectrum(mut self, kind: &dyn Transform, in_place: bool) -> Result<Passes, Refusal> {
        let spec = self.builder.spec;
        let [_, bins] = kind.signature(spec).lens();
        let data = Array::plain(Buffer::Output);
        let spectrum = match in_place {
            true => data.clone(),
            false => Array::of_temporary(&self.builder.lowering.temporary(&mut self.builder.scope, bins)),
        };
        let forward = self.ordinary_transform(kind, Direction::Forward, &data, &spectrum)?;
        let inverse = self.ordinary_transform(kind, Direction::Inverse, &spectrum, &data)?;

        let product = Convolution { transform: i(bins), correlates: self.correlates, scale: 1.0 };
        let (view, response) =
            (spectrum.numbers(bins), response(spec.batch.outer, bins / spec.batch.count(), spec.batch.inner));
        let ends = Ends { source: &view, destination: &view, response: Some(&response) };
        let middle = self.builder.tidy(self.builder.lower(&product.into(), ends, Policy::default())?)?;
        Ok(Passes { steps: [forward.steps, middle, inverse.steps].concat(), ..forward })
    }

    fn ordinary_transform(
        &self,
        kind: &dyn Transform,
        direction: Direction,
        from: &Array,
        to: &Array,
    ) -> Result<Passes, Refusal> {
        let route = Route { task: Task::Transform, direction, in_place: from.buffer == to.buffer };
        let ordinary = Arrays::new(self.builder.blueprint, kind.signature(self.builder.spec), route);
        let arrays = Arrays { input: Array { end: ordinary.input.end, ..from.read_only() }, output: to.clone() };
        kind.passes(Builder { conjugates: route.is_inverse(), ..self.builder.clone() }, route, &arrays)
    }
}
