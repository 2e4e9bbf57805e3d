//! The gains of a fixed-point transform.
//!
//! Each pass divides by its largest growth, and the first by two more: a twiddle can turn a full-scale number into one
//! that is √2 times too large for a part. Only the last pass, which takes that guard bit back, ever saturates.
//!
//! Where the whole gain is 1/n, that is all. Any other gain runs in block floating point, so that nothing overflows or
//! is lost on the way, and the last pass shifts the result into place.

use super::{Builder, Description, Transform};
use crate::spec::{Complex, Domain, Fixed, Layout, Order, Real, Refusal, Spec, Style, refuse};
use fft_codegen::algorithms::Butterflies;
use fft_codegen::formula::Kernel;
use fft_codegen::machine::Scalar;
use fft_codegen::math::C64;
use fft_codegen::passes::{Affine, Factor, Form, Pass, Scratch, Side, Step};
use fft_codegen::program::{BlockShift, Format, Narrowing, Precision, Rescale, Route, Scaling, Signature};

/// A table holds each twiddle times the pass's gain, so a longer radix would leave it too few bits.
const MAX_RADIX: usize = 8;

/// Passes that cover the array once between them.
struct Phase {
    /// Permutations, which come first.
    moves: Vec<Pass>,
    passes: Vec<Pass>,
    /// The most that a magnitude can grow.
    growth: usize,
}

impl Fixed {
    /// The transform of floats whose passes are scaled.
    fn unscaled(&self) -> &'static dyn Transform {
        match self.domain {
            Domain::Complex => &Complex { layout: Layout::Interleaved, order: Order::Natural },
            Domain::Real => &Real,
        }
    }
}

impl Transform for Fixed {
    fn signature(&self, spec: &Spec) -> Signature {
        self.unscaled().signature(spec)
    }

    /// Each direction has its own gains.
    fn has_route(&self, spec: &Spec, route: Route) -> bool {
        self.unscaled().has_route(spec, Route { inverse: false, block: false, ..route })
            && (route.in_place || !route.block || self.domain == Domain::Real)
    }

    fn steps(&self, mut builder: Builder) -> Result<(Vec<Step>, Description), Refusal> {
        (builder.context.scratch, builder.context.butterflies) = (Scratch::Avoided, Butterflies::Shortest);
        builder.context.fused_up_to = 0;
        let gains = Gains { spec: builder.spec, route: builder.route, domain: self.domain };
        let (steps, description) = self.unscaled().steps(Builder { input_maps: vec![], ..builder })?;
        Ok((gains.scaled(steps)?, description))
    }
}

/// Gives the passes of one route their gains.
struct Gains<'a> {
    spec: &'a Spec,
    route: Route,
    domain: Domain,
}

impl Gains<'_> {
    fn scaled(&self, steps: Vec<Step>) -> Result<Vec<Step>, Refusal> {
        let (mut phases, last_moves) = phases(steps);
        if let Some(phase) = phases.iter().find(|phase| phase.growth > MAX_RADIX) {
            return refuse(
                "radix",
                format!("a fixed-point pass has a radix of at most {MAX_RADIX}, not {}", phase.growth),
            );
        }
        let scale = if self.route.block { 1.0 } else { self.spec.scales()[usize::from(self.route.inverse)] };
        let is_fixed = !self.route.block
            && scale == 1.0 / self.spec.n() as f64
            && !(self.domain == Domain::Real && self.route.inverse);
        let rescales = if is_fixed { self.divide_by_n(&mut phases) } else { self.float(&mut phases, scale) };

        let mut steps = Vec::new();
        for (phase, rescales) in phases.into_iter().zip(rescales) {
            steps.extend(rescales.into_iter().map(Step::Rescale));
            steps.extend(phase.moves.into_iter().chain(phase.passes).map(Step::Pass));
        }
        let finishes = self.route.block && !steps.is_empty();
        steps.extend(last_moves.into_iter().map(Step::Pass));
        let len = if self.domain == Domain::Real && (self.route.inverse || self.route.in_place) {
            self.spec.n()
        } else {
            self.spectrum_scalars()
        };
        steps.extend(finishes.then_some(Step::Rescale(Rescale::Finish { len })));
        Ok(steps)
    }

    fn spectrum_scalars(&self) -> usize {
        2 * if self.domain == Domain::Real { Real::bins(self.spec) } else { self.spec.n() }
    }

    fn divide_by_n(&self, phases: &mut [Phase]) -> Vec<Vec<Rescale>> {
        let (bits, count) = (self.spec.scalar.bits(), phases.len());
        let mut left: usize = phases.iter().map(|phase| phase.growth).product();
        let excess = (2 * left / self.spec.n()).ilog2();
        for (index, phase) in phases.iter_mut().enumerate() {
            left /= phase.growth;
            let gain = 1.0 / (phase.growth * if index == 0 { 2 } else { 1 }) as f64;
            let shift = if index + 1 == count { bits - excess } else { bits };
            for pass in &mut phase.passes {
                let only_adds = matches!(pass.kernel, Kernel::Dft(2 | 4))
                    && pass.ports().all(|port| port.region.format == Format::Interleaved);
                let is_plain = self.fold_gain(pass, gain);
                // The passes that are left shrink the power of this one's errors. q15 has less noise to spare.
                let precision = match left {
                    _ if !only_adds || !is_plain || gain > 0.25 || self.spec.style == Style::Unrolled => {
                        Precision::Wide
                    }
                    16.. => Precision::Rough,
                    4.. if self.spec.scalar == Scalar::Q31 => Precision::Narrow,
                    _ => Precision::Wide,
                };
                pass.scaling = Some(Scaling { gain, narrowing: Narrowing::Shift(shift), precision });
            }
        }
        vec![vec![]; count]
    }

    fn float(&self, phases: &mut [Phase], scale: f64) -> Vec<Vec<Rescale>> {
        let (mut mantissa, mut exponent) = (scale, 0);
        while mantissa <= 0.5 {
            (mantissa, exponent) = (2.0 * mantissa, exponent - 1);
        }
        // The real inverse ignores the imaginary parts of bin 0 and the Nyquist bin.
        let (n, whole) = (self.spec.n(), self.spectrum_scalars());
        let input = match (self.domain == Domain::Real, self.route.inverse && !self.route.in_place) {
            (true, true) => vec![(0, 1), (2, (whole + n % 2).saturating_sub(3))],
            (true, false) => vec![(0, n)],
            (false, _) => vec![(0, whole)],
        };
        let count = phases.len();
        let rescales = phases.iter_mut().enumerate().map(|(index, phase)| {
            let (divisor, last) =
                (phase.growth.next_power_of_two() * if index == 0 { 2 } else { 1 }, index + 1 == count);
            let gain = if last { mantissa } else { 1.0 } / divisor as f64;
            let shift = match (last, self.route.block) {
                (false, _) => BlockShift::Least,
                (true, true) => BlockShift::Enough,
                (true, false) => BlockShift::Saturating,
            };
            for pass in &mut phase.passes {
                self.fold_gain(pass, gain);
                pass.scaling = Some(Scaling { gain, narrowing: Narrowing::Block(shift), precision: Precision::Wide });
            }
            let (log_divisor, slack) = (divisor.ilog2(), u32::from(2 * phase.growth.pow(2) > divisor.pow(2)));
            let start =
                (index == 0).then(|| Rescale::Start { exponent, in_place: self.route.in_place, input: input.clone() });
            let shift = Rescale::Shift { log_divisor, slack, last: last.then_some(self.route.block) };
            start.into_iter().chain([shift]).collect()
        });
        rescales.collect()
    }

    /// Puts the gain into the table of a pass whose only twiddles come first. Returns whether no others remain.
    fn fold_gain(&self, pass: &mut Pass, gain: f64) -> bool {
        let loops = pass.loops.len();
        match &mut pass.weights[..] {
            [] => true,
            [weighting] if weighting.side == Side::Before && gain < 0.49 && self.spec.style != Style::Unrolled => {
                let index = Affine::new(vec![0; weighting.points()], vec![0; loops]);
                weighting.factors.push(Factor::Listed { values: [C64::from(4.0 * gain)].into(), index });
                weighting.form = Form::WithGain;
                true
            }
            _ => false,
        }
    }
}

/// Also returns the permutations after the last phase.
fn phases(steps: Vec<Step>) -> (Vec<Phase>, Vec<Pass>) {
    let (mut phases, mut moves): (Vec<Phase>, Vec<Pass>) = (Vec::new(), Vec::new());
    for step in steps {
        let Step::Pass(pass) = step else { unreachable!("a fixed-point kernel sweeps the whole array in each pass") };
        // These finish the sweep that the pass before them began with bin 0.
        let joining = match pass.kernel {
            Kernel::Untangle { inverse: true } => Some(4),
            Kernel::Untangle { .. } | Kernel::OddReal { .. } => Some(2),
            _ => None,
        };
        match (joining, phases.last_mut()) {
            (Some(growth), Some(phase)) => {
                phase.growth = phase.growth.max(growth);
                phase.passes.push(pass);
            }
            _ if matches!(pass.kernel, Kernel::Dft(1) | Kernel::Swap) => moves.push(pass),
            _ => phases.push(Phase {
                moves: std::mem::take(&mut moves),
                growth: pass.kernel.inputs(),
                passes: vec![pass],
            }),
        }
    }
    (phases, moves)
}
