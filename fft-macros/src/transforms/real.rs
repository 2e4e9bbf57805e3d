//! Real transforms. An even length is a complex transform of the sample pairs, and one pass that untangles its bins.

mod odd;

use super::rows::{Numbers, RowGroup, Rows};
use super::{Builder, Description, Transform};
use crate::spec::{Algo, Batch, Order, Real, Refusal, Spec};
use fft_codegen::algorithms::{Butterflies, Context, Design};
use fft_codegen::formula::{Kernel, i, kron};
use fft_codegen::machine::FIRST_LEVEL_BYTES;
use fft_codegen::math::C64;
use fft_codegen::math::integers::divisor_up_to;
use fft_codegen::math::roots::root;
use fft_codegen::passes::{Factor, Frame, Pass, Region, Scratch, Side, Step, View, Weighting};
use fft_codegen::program::{Buffer, Route, Signature};
use fft_codegen::vectorize::census;

/// The samples of the rows that are finished together. With their bins, they fill half of a first-level cache.
pub(super) const GROUP_BYTES: usize = FIRST_LEVEL_BYTES / 4;

impl Real {
    /// Those of the whole array.
    pub(super) fn bins(spec: &Spec) -> usize {
        spec.elements() / spec.row() * (spec.row() / 2 + 1)
    }
}

impl Transform for Real {
    fn signature(&self, spec: &Spec) -> Signature {
        Signature::Real { samples: spec.elements(), bins: Self::bins(spec) }
    }

    /// In place is the packed form.
    fn has_route(&self, spec: &Spec, route: Route) -> bool {
        !route.block && (!route.in_place || (spec.dims.len() == 1 && spec.row().is_multiple_of(2)))
    }

    fn is_plannable(&self) -> bool {
        true
    }

    fn inner_length(&self, spec: &Spec) -> usize {
        spec.row() / (2 - spec.row() % 2)
    }

    fn steps(&self, mut builder: Builder) -> Result<(Vec<Step>, Description), Refusal> {
        // The inverse untangles into its output, and transforms it there.
        builder.context.in_place |= builder.route.inverse;
        if builder.route.in_place {
            builder.context.scratch = Scratch::Avoided;
        }
        // Untangling has tables too.
        if builder.spec.n() >= 1 << 23 {
            builder.table_bytes /= 4;
        }
        let (steps, description) = builder.real()?;
        Ok((builder.tidy(steps)?, description))
    }
}

impl Builder<'_> {
    fn real(&self) -> Result<(Vec<Step>, Description), Refusal> {
        let (spec, inverse) = (self.spec, self.route.inverse);
        let (n, Batch { outer, inner }) = (spec.row(), spec.batch);
        let (leading, width) = (&spec.dims[..spec.dims.len() - 1], (n / 2 + 1) * inner);
        let rows = outer * leading.iter().product::<usize>();

        let side = |holds, pitch: usize| Rows {
            buffer: Buffer::Output,
            offset: 0,
            pitch: pitch as isize,
            holds,
            maps: vec![],
        };
        let mut samples = side(Numbers::Real, n * inner);
        let mut bins = if self.route.in_place { samples.clone() } else { side(Numbers::Complex, 2 * width) };
        let source = if inverse { &mut bins } else { &mut samples };
        source.maps.clone_from(&self.input_maps);
        if !self.route.in_place {
            source.buffer = Buffer::Input;
        }
        if rows == outer {
            bins.maps.extend(self.output_maps.clone());
            return self.real_rows(&samples, &bins, rows, Frame::default());
        }

        // The other dimensions are complex. The inverse takes them first, and may not write its input.
        let (Design { formula, policy, .. }, _) =
            self.dimensions(leading, Batch { outer, inner: width }, Order::Natural)?;
        let (formula, mut frame) = (kron([i(outer), formula]), Frame::default());
        let source = View::dense(Region::interleaved(bins.buffer), rows * width).mapped(bins.maps.clone());
        let destination = match inverse {
            true => self.lowering.temporary(&mut frame, rows * width),
            false => source.clone().mapped(self.output_maps.clone()),
        };
        bins = Rows { buffer: destination.region.buffer, offset: destination.offset, maps: vec![], ..bins };
        let columns = self.lower(&formula, [&source, &destination], policy, &frame)?;
        let (steps, row) = self.real_rows(&samples, &bins, rows, frame)?;
        let description =
            Description { algo: "row_column", formula: format!("({formula}) * {}", row.formula), bins: vec![] };
        Ok((if inverse { [columns, steps] } else { [steps, columns] }.concat(), description))
    }

    /// The transform of every row, in the groups that cost least.
    fn real_rows(
        &self,
        samples: &Rows,
        bins: &Rows,
        rows: usize,
        frame: Frame,
    ) -> Result<(Vec<Step>, Description), Refusal> {
        let (machine, mut sizes) = (self.lowering.machine, self.group_sizes(rows));
        if sizes.len() > 1 {
            let price = |together: usize| {
                let lowering = self.lowering.trial();
                let trial = Builder { lowering: &lowering, ..self.clone() };
                let steps = trial.tidy(trial.grouped_rows([samples, bins], rows, together, frame.clone())?.0)?;
                Ok((census(&steps, machine).price(&machine), together))
            };
            let priced = sizes.into_iter().map(price).collect::<Result<Vec<_>, Refusal>>()?;
            sizes = Vec::from_iter(priced.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)).map(|best| best.1));
        }
        self.grouped_rows([samples, bins], rows, sizes[0], frame)
    }

    fn grouped_rows(
        &self,
        [samples, bins]: [&Rows; 2],
        rows: usize,
        together: usize,
        mut frame: Frame,
    ) -> Result<(Vec<Step>, Description), Refusal> {
        let (n, inner) = (self.spec.row(), self.spec.batch.inner);
        frame.outer.extend((together < rows).then_some(rows / together));
        let group = RowGroup { rows: together, inner, frame, inverse: self.route.inverse };
        let (mut steps, Design { name, formula, .. }) =
            if n % 2 == 1 { self.odd_rows(group, samples, bins)? } else { self.even_rows(&group, samples, bins)? };
        if self.route.inverse {
            steps.reverse();
        }
        let mut steps = steps.concat();
        if together < rows {
            steps = vec![Step::Repeat { counts: vec![rows / together], parallel: false, body: steps }];
        }
        let row = format!("real({n}, {formula})");
        let formula = if rows > 1 { format!("kron(I({rows}), {row})") } else { row };
        Ok((steps, Description { algo: name, formula, bins: vec![] }))
    }

    /// How many rows each pass may cover: one, which can stay in registers, or as many as stay in the cache.
    fn group_sizes(&self, rows: usize) -> Vec<usize> {
        let (spec, machine) = (self.spec, self.lowering.machine);
        let cached = GROUP_BYTES / (spec.row() * spec.batch.inner * spec.scalar.bytes());
        let leaves_shares = if spec.threads > 1 { rows / (8 * spec.threads) } else { rows };
        let most = divisor_up_to(rows, cached.min(leaves_shares).max(1));
        // Where no group fills the lanes, short rows can still go all at once.
        let all =
            (most < machine.lanes && spec.row() <= machine.resident() && spec.row().is_multiple_of(2)).then_some(rows);
        let mut sizes: Vec<usize> =
            [1, most].into_iter().take(if machine.lanes > 1 { 2 } else { 1 }).chain(all).collect();
        sizes.dedup();
        sizes
    }

    /// Lowers `count` transforms of length `n` side by side in each row, from the first view to the second or back.
    fn complex_rows(
        &self,
        group: &RowGroup,
        n: usize,
        count: usize,
        mut ends: [View; 2],
    ) -> Result<(Vec<Step>, Design), Refusal> {
        let context = Context { rows: group.rows, ..self.context(group.rows, count * group.inner) };
        let design = self.design(n, context).map_err(|refusal| {
            let note = format!(" (a real transform of length {} runs a complex one of length {n})", self.spec.row());
            Refusal { message: refusal.message + if n == self.spec.row() { "" } else { &note }, ..refusal }
        })?;
        ends.rotate_left(usize::from(self.route.inverse));
        let steps = self.lower(&design.batched(group.rows), [&ends[0], &ends[1]], design.policy, &group.frame)?;
        Ok((
            steps,
            if matches!(self.spec.algo, Algo::RowColumn) { Design { name: "row_column", ..design } } else { design },
        ))
    }

    /// The phases of the forward transform, in order.
    fn even_rows(&self, group: &RowGroup, samples: &Rows, bins: &Rows) -> Result<(Vec<Vec<Step>>, Design), Refusal> {
        let (n, half, inverse) = (self.spec.row(), self.spec.row() / 2, self.route.inverse);
        // Holds the spectrum of the sample pairs.
        let tangled = &Rows { maps: vec![], ..if inverse { samples } else { bins }.clone() };
        let ends = [samples, tangled].map(|side| group.complex(side, 0, &[(half, 2)]));
        let (transform, design) = self.complex_rows(group, half, 1, ends)?;

        let turns_around = self.route.convolves && !bins.maps.is_empty();
        let edges = if turns_around { whole_edges(group, n, tangled, bins) } else { self.edges(group, tangled, bins) };
        let mirrored =
            |side| vec![group.port(side, Numbers::Complex, [2], 2), group.port(side, Numbers::Complex, [n - 2], -2)];
        // The weights of a blend are no roots of unity, so their table cannot be split in two.
        let blends = !inverse && n <= 1 << 16 && self.context.butterflies == Butterflies::Fastest;
        let (kernel, weights) = if blends {
            let values = (1..=half / 2).map(|k| (1.0 - C64::I * root(k, n)) / 2.0).collect();
            (
                Kernel::Blend,
                vec![Weighting::complex(
                    Side::Inside,
                    vec![Factor::Listed { values, index: group.affine(vec![0], 1) }],
                )],
            )
        } else {
            (
                Kernel::Untangle { inverse },
                group.twiddles(n, vec![1], vec![C64::new(0.0, if inverse { -1.0 } else { -0.5 })]),
            )
        };
        let middle = group.pass(kernel, half / 2, [tangled, bins].map(mirrored), weights);
        if self.untangles_in_registers()
            && let Some(Step::Pass(middle)) = &middle
            && let Some(fused) = fused(group, tangled, &transform, edges.as_ref().filter(|_| turns_around), middle)
        {
            return Ok((vec![vec![fused], edges.into_iter().filter(|_| !turns_around).collect()], design));
        }
        Ok((vec![transform, edges.into_iter().chain(middle).collect()], design))
    }

    /// X₀ and the Nyquist bin are the sum and difference of the parts of Z₀.
    fn edges(&self, group: &RowGroup, tangled: &Rows, bins: &Rows) -> Option<Step> {
        let edges = match self.route {
            Route { in_place: true, .. } => group.port(bins, Numbers::Real, [0, 1], 0),
            Route { inverse: true, .. } => group.port(bins, Numbers::Real, [0, self.spec.row()], 0),
            _ => group.port(bins, Numbers::Complex, [0, self.spec.row()], 0),
        };
        group.pass(Kernel::Dft(2), 1, [vec![group.port(tangled, Numbers::Real, [0, 1], 0)], vec![edges]], vec![])
    }

    /// Scalar code has too few registers to gain by it.
    fn untangles_in_registers(&self) -> bool {
        let (machine, half) = (self.lowering.machine, self.spec.row() / 2);
        machine.lanes > 1 && self.spec.batch.inner == 1 && half <= machine.resident()
    }
}

/// The same two bins as a blend of Z₀ with itself, which can stay in registers. Only their real parts are right.
fn whole_edges(group: &RowGroup, n: usize, tangled: &Rows, bins: &Rows) -> Option<Step> {
    let weight = Factor::Listed { values: [C64::new(0.5, -0.5)].into(), index: group.affine(vec![0], 0) };
    let ports =
        [vec![group.port(tangled, Numbers::Complex, [0], 0); 2], vec![group.port(bins, Numbers::Real, [0, n], 0)]];
    group.pass(Kernel::Blend, 1, ports, vec![Weighting::complex(Side::Inside, vec![weight])])
}

/// A transform that stays in registers, with the `middle` pass as a part of it. Without `edges`, Z₀ goes through memory.
fn fused(group: &RowGroup, tangled: &Rows, transform: &[Step], edges: Option<&Step>, middle: &Pass) -> Option<Step> {
    let [Step::Fused(passes)] = transform else { return None };
    let first = || vec![group.port(tangled, Numbers::Complex, [0], 0)];
    let origin = edges.cloned().or_else(|| group.pass(Kernel::Dft(1), 1, [first(), first()], vec![]));
    let Step::Pass(origin) = origin? else { return None };
    let (mut passes, mut untangling) = (passes.clone(), vec![origin, middle.clone()]);
    let (writers, readers) = match group.inverse {
        false => (passes.last_chunk_mut::<1>()?.as_mut_slice(), &mut untangling[..]),
        true => (&mut untangling[..], &mut passes[..1]),
    };
    let ports = writers.iter_mut().flat_map(|pass| &mut pass.outputs);
    ports
        .chain(readers.iter_mut().flat_map(|pass| &mut pass.inputs))
        .for_each(|port| port.region.buffer = Buffer::Registers);
    Some(Step::Fused(if group.inverse { [untangling, passes] } else { [passes, untangling] }.concat()))
}
