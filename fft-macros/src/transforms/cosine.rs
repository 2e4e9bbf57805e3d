//! Cosine and sine transforms and the MDCT, one dimension after another.
//!
//! A short dimension is one codelet. A long one is a pass that makes complex numbers, their DFT, and a pass that takes
//! them apart. Where the DFT stays in registers, all three are one block.

mod halved;
mod padded;
mod reordered;

use super::real::GROUP_BYTES;
use super::rows::{Numbers, RowGroup, Rows};
use super::{Builder, Description, Transform};
use crate::spec::{Algo, Cosine, Norm, Radix, Refusal, Spec};
use fft_codegen::algorithms::Context;
use fft_codegen::formula::wave::{Family, Wave};
use fft_codegen::formula::{Kernel, running};
use fft_codegen::math::C64;
use fft_codegen::math::integers::divisor_up_to;
use fft_codegen::passes::{Affine, Factor, Frame, Loop, Pass, Port, Region, Role, Side, Step, View, Weighting};
use fft_codegen::program::{Buffer, Route, Signature};
use std::cmp::Ordering;
use std::f64::consts::FRAC_1_SQRT_2;

/// The longest codelets: of an even length that shares its lanes, of one with only the definition's sums, and of any other.
const LONGEST_CODELETS: [usize; 3] = [32, 15, 8];

impl Transform for Cosine {
    fn signature(&self, spec: &Spec) -> Signature {
        match self.wave.family {
            Family::Lapped { .. } => Signature::Lapped { coefficients: spec.elements() },
            _ => Signature::Cosine { len: spec.elements(), index: self.wave.index(), ortho: spec.norm == Norm::Ortho },
        }
    }

    fn has_route(&self, _: &Spec, route: Route) -> bool {
        !(route.block || route.in_place && matches!(self.wave.family, Family::Lapped { .. }))
    }

    fn is_plannable(&self) -> bool {
        true
    }

    fn inner_length(&self, spec: &Spec) -> usize {
        self.wave.dft_len(spec.row())
    }

    fn steps(&self, mut builder: Builder) -> Result<(Vec<Step>, Description), Refusal> {
        let (spec, route) = (builder.spec, builder.route);
        builder.context.in_place = true;
        let wave = if route.inverse { self.wave.transposed() } else { self.wave };
        let edges = if spec.norm == Norm::Ortho { [FRAC_1_SQRT_2; 2] } else { [0.5, 1.0] };
        // The MDCT's definition has no 2.
        let gain = if matches!(wave.family, Family::Lapped { .. }) { 1.0 } else { 2.0 };
        let (mut source, mut scale) =
            (if route.in_place { Buffer::Output } else { Buffer::Input }, spec.scales()[usize::from(route.inverse)]);
        let (mut steps, mut formulas, mut algo) = (Vec::new(), Vec::new(), "row_column");
        for (before, n) in running(&spec.dims).rev() {
            let (rows, inner) = (spec.batch.outer * before, spec.n() / (before * n) * spec.batch.inner);
            let line = Line { wave, n, rows, inner, source, gain: gain * scale, edges };
            let (passes, description) = if line.is_short(spec) { line.codelet() } else { builder.around_dft(&line)? };
            steps.extend(passes);
            formulas.insert(0, description.formula);
            algo = if spec.dims.len() == 1 { description.algo } else { algo };
            (source, scale) = (Buffer::Output, 1.0);
        }
        Ok((builder.tidy(steps)?, Description { algo, formula: formulas.join(" * "), bins: vec![] }))
    }
}

/// The transform of one dimension: I(`rows`) ⊗ `wave` ⊗ I(`inner`), from `source` to the output.
struct Line {
    wave: Wave,
    n: usize,
    rows: usize,
    inner: usize,
    source: Buffer,
    /// The factor of the sums.
    gain: f64,
    /// What an edge of the input and one of the output are multiplied by besides.
    edges: [f64; 2],
}

/// A group of rows, with its input, the array that the DFT works in, and its output.
struct Stations {
    group: RowGroup,
    input: Rows,
    work: Rows,
    output: Rows,
}

impl Line {
    /// Whether two transforms can share each lane, as its real and its imaginary part.
    fn has_pairs(&self) -> bool {
        if self.inner > 1 {
            self.inner.is_multiple_of(2)
        } else {
            self.rows.is_multiple_of(2) && self.n.is_multiple_of(2)
        }
    }

    fn is_short(&self, spec: &Spec) -> bool {
        let [shared, summed, alone] = LONGEST_CODELETS;
        let longest = match self.wave.family {
            Family::Lapped { .. } => 0,
            family if family == Family::One || self.n % 2 == 1 => summed,
            _ if self.has_pairs() => shared,
            _ => alone,
        };
        self.n <= longest && matches!(spec.algo, Algo::Auto | Algo::RowColumn) && spec.radix == Radix::Auto
    }

    fn codelet(&self) -> (Vec<Step>, Description) {
        let &Self { wave, n, rows, inner, .. } = self;
        let (row, is_paired) = ((n * inner) as isize, self.has_pairs());
        let two_rows = is_paired && inner == 1;
        let (counts, strides, point) = match (is_paired, two_rows) {
            (true, true) => ([rows / 2, 1], [2 * row, 0], 2),
            (true, false) => ([rows, inner / 2], [row, 2], inner as isize),
            _ => ([rows, inner], [row, 1], inner as isize),
        };
        let port = |buffer| {
            let region = if is_paired { Region::interleaved(buffer) } else { Region::real(buffer) };
            vec![View::new(region, 0, &[]).port((0..n as isize).map(|at| at * point), &strides)]
        };
        let values = [self.gain, self.gain * self.edges[1], self.edges[0]].map(C64::from).into();
        let weights =
            vec![Weighting::complex(Side::Inside, vec![Factor::Listed { values, index: Affine::new(0..3, [0; 2]) }])];
        let (kernel, loops) = (Kernel::Wave { wave, len: n, rows: two_rows }, counts.map(Loop::free).to_vec());
        let mut pass = Pass { weights, ..Pass::new(kernel, kernel, loops, [self.source, Buffer::Output].map(port)) };
        (0..2).rev().filter(|&at| counts[at] == 1).for_each(|at| pass.fix_loop(at, 0));
        (vec![Step::Pass(pass)], Description { algo: "auto", formula: kernel.to_string(), bins: vec![] })
    }
}

impl Builder<'_> {
    fn around_dft(&self, line: &Line) -> Result<(Vec<Step>, Description), Refusal> {
        let &Line { wave, n, rows, inner, .. } = line;
        let len = wave.dft_len(n);
        let stays_in_registers = inner == 1 && self.lowering.machine.lanes > 1 && len <= self.context.fused_up_to;
        let cached = GROUP_BYTES / (len * inner * self.lowering.machine.number_bytes());
        let together = if stays_in_registers { 1 } else { divisor_up_to(rows, cached.max(1)) };
        let mut frame = Frame::default();
        frame.outer.extend((together < rows).then_some(rows / together));

        let temporary = self.lowering.temporary(&mut frame, together * len * inner);
        let side = |buffer, len: usize| Rows {
            buffer,
            offset: 0,
            pitch: (len * inner) as isize,
            holds: Numbers::Real,
            maps: vec![],
        };
        let stations = Stations {
            input: side(line.source, wave.lens(n)[0]),
            work: Rows { offset: temporary.offset, holds: Numbers::Complex, ..side(temporary.region.buffer, 2 * len) },
            output: side(Buffer::Output, wave.lens(n)[1]),
            group: RowGroup { rows: together, inner, frame, inverse: false },
        };
        let context = Context { rows: together, ..self.context(together, inner) };
        let design = self.design(len, context).map_err(|refusal| Refusal {
            message: format!("{} (this transform of length {n} runs a DFT of length {len})", refusal.message),
            ..refusal
        })?;
        let view = stations.group.complex(&stations.work, 0, &[(len, 2)]);
        let dft = self.lower(&design.batched(together), [&view, &view], design.policy, &stations.group.frame)?;
        let [before, after] = match len.cmp(&n) {
            Ordering::Less => halved::ends(line, &stations),
            Ordering::Equal if matches!(wave.family, Family::Two | Family::Three | Family::Four) => {
                reordered::ends(line, &stations)
            }
            _ => padded::ends(line, &stations),
        };
        let steps = [before, dft, after];
        let fused = (stays_in_registers && len < n).then(|| in_registers(&steps, stations.work.buffer)).flatten();
        let mut steps = fused.map_or_else(|| steps.concat(), |step| vec![step]);
        if together < rows {
            steps = vec![Step::Repeat { counts: vec![rows / together], parallel: false, body: steps }];
        }
        Ok((
            steps,
            Description {
                algo: design.name,
                formula: format!("{}({n}, {})", wave.name(), design.formula),
                bins: vec![],
            },
        ))
    }
}

/// All passes as one block, with `work` in registers, if the DFT is one block already.
fn in_registers(steps: &[Vec<Step>; 3], work: Buffer) -> Option<Step> {
    let is_plain =
        |pass: &Pass| pass.ports().all(|port| port.lookup.is_none()) && matches!(pass.kernel, Kernel::Dft(_));
    let [dft @ (Step::Fused(_) | Step::Pass(_))] = &steps[1][..] else { return None };
    let mut passes: Vec<Pass> = steps.iter().flatten().flat_map(Step::passes).cloned().collect();
    let ports = passes.iter_mut().flat_map(Pass::ports_mut);
    ports.filter(|port| port.region.buffer == work).for_each(|port: &mut Port| port.region.buffer = Buffer::Registers);
    let is_whole = dft
        .passes()
        .into_iter()
        .all(|pass| is_plain(pass) && pass.loops.iter().all(|each| matches!(each.role, Role::Free | Role::Shared)));
    is_whole.then_some(Step::Fused(passes))
}

impl Stations {
    /// For iteration t of a pass, `constants[j]`·ω^(`firsts[j]` + t·`steps[j]`), with ω of that `order`.
    fn twiddles(&self, side: Side, order: usize, [firsts, steps]: [&[isize]; 2], constants: &[C64]) -> Vec<Weighting> {
        let (count, affine) = (constants.len(), |points: &[isize], step| self.group.affine(points.to_vec(), step));
        let factors = vec![
            Factor::Root { order, left: affine(steps, 0), right: affine(&vec![0; count], 1) },
            Factor::Root { order, left: affine(firsts, 0), right: affine(&vec![1; count], 0) },
            Factor::Listed { values: constants.into(), index: affine(&(0..count as isize).collect::<Vec<_>>(), 0) },
        ];
        vec![Weighting::complex(side, factors)]
    }
}
