//! Fixed-point transforms, which are the passes of the float ones with a gain for each.
//!
//! Each pass divides by the most that it can make a number grow. The first divides by two more, because a twiddle can rotate
//! a full-scale number so that one of its parts is √2 times too large. Only the last pass, which takes that guard bit back,
//! ever saturates.
//!
//! Where the gain of the whole transform is 1/n, that is all. Any other gain runs in block floating point, so that nothing
//! overflows or is lost on the way, and the last pass shifts the result into place.

use super::arrays::Arrays;
use super::builder::Builder;
use super::kind::{Passes, Transform};
use crate::spec::{Complex, Domain, Fixed, Layout, Order, Real, Refusal, Spec, Style, refuse};
use fft_codegen::algorithms::Butterflies;
use fft_codegen::formula::{Codelet, Side};
use fft_codegen::machine::Scalar;
use fft_codegen::math::C64;
use fft_codegen::passes::{Affine, Form, Pass, Scratch, Step, WeightTerm};
use fft_codegen::program::{
    BlockShift, Direction, Format, Narrowing, Precision, Rescale, Route, Scaling, Signature, Task,
};

/// A table holds each twiddle times the pass's gain, so a longer radix would leave the twiddles too few bits.
const MAX_RADIX: usize = 8;

/// The passes of one factor of the formula, which go over the array once between them.
struct Phase {
    /// What happens to the block exponent before the phase.
    rescales: Vec<Rescale>,
    /// The permutations that come before the phase. They only move numbers, and need no gain.
    permutations: Vec<Pass>,
    passes: Vec<Pass>,
    /// The most that the phase can multiply a magnitude by.
    growth: usize,
}

impl Fixed {
    /// The transform of floats that has the same passes.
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

    /// Each direction has gains of its own, and so a program of its own.
    fn routes(&self, spec: &Spec) -> Vec<Route> {
        let (places, block_places): (&[bool], &[bool]) = match self.domain {
            Domain::Complex => (&[false, true], &[true]),
            Domain::Real if spec.n().is_multiple_of(2) => (&[false, true], &[false, true]),
            Domain::Real => (&[false], &[false]),
        };
        let directions = [Direction::Forward, Direction::Inverse];
        [
            Route::each(Task::Transform, &directions, places),
            Route::each(Task::BlockTransform, &directions, block_places),
        ]
        .concat()
    }

    fn is_plannable(&self) -> bool {
        false
    }

    fn inner_length(&self, spec: &Spec) -> usize {
        self.unscaled().inner_length(spec)
    }

    fn passes(&self, mut builder: Builder, route: Route, arrays: &Arrays) -> Result<Passes, Refusal> {
        builder.context.scratch = Scratch::Avoided;
        builder.context.butterflies = Butterflies::Shortest;
        builder.context.fused_up_to = 0;
        let returns_exponent = match route.task {
            Task::BlockTransform => true,
            Task::Transform | Task::UnalignedTransform | Task::Convolution => false,
        };
        let gains = Gains { spec: builder.spec, route, returns_exponent, is_real: self.domain == Domain::Real };
        let passes = self.unscaled().passes(builder, route, arrays)?;
        Ok(Passes { steps: gains.apply(passes.steps)?, ..passes })
    }
}

/// Gives the passes of one route their gains.
struct Gains<'a> {
    spec: &'a Spec,
    route: Route,
    /// Whether the call leaves its result in block floating point.
    returns_exponent: bool,
    is_real: bool,
}

impl Gains<'_> {
    fn apply(&self, steps: Vec<Step>) -> Result<Vec<Step>, Refusal> {
        let (mut phases, last_permutations) = phases(steps);
        if let Some(phase) = phases.iter().find(|phase| phase.growth > MAX_RADIX) {
            return refuse(
                "radix",
                format!("a fixed-point pass has a radix of at most {MAX_RADIX}, not {}", phase.growth),
            );
        }
        let scale = if self.returns_exponent { 1.0 } else { self.spec.scales()[usize::from(self.route.is_inverse())] };
        // The untangling of a real inverse grows by more than it contributes to n, so dividing by n would not be enough.
        let is_real_inverse = self.is_real && self.route.is_inverse();
        if !self.returns_exponent && scale == 1.0 / self.spec.n() as f64 && !is_real_inverse {
            self.divide_by_n(&mut phases);
        } else {
            self.use_block_floating_point(&mut phases, scale);
        }

        let finish =
            (self.returns_exponent && !phases.is_empty()).then(|| Rescale::Finish { len: self.output_scalars() });
        let mut steps = Vec::new();
        for Phase { rescales, permutations, passes, .. } in phases {
            steps.extend(rescales.into_iter().map(Step::Rescale));
            steps.extend(permutations.into_iter().chain(passes).map(Step::Pass));
        }
        steps.extend(last_permutations.into_iter().map(Step::Pass).chain(finish.map(Step::Rescale)));
        Ok(steps)
    }

    fn spectrum_scalars(&self) -> usize {
        2 * if self.is_real { Real::bins(self.spec) } else { self.spec.n() }
    }

    fn output_scalars(&self) -> usize {
        if self.is_real && (self.route.is_inverse() || self.route.in_place) {
            self.spec.n()
        } else {
            self.spectrum_scalars()
        }
    }

    /// The runs of scalars that the transform reads, each as its offset and its length.
    fn input_runs(&self) -> Vec<(usize, usize)> {
        let n = self.spec.n();
        match (self.is_real, self.route.is_inverse() && !self.route.in_place) {
            (false, _) => vec![(0, 2 * n)],
            (true, false) => vec![(0, n)],
            // The real inverse ignores the imaginary parts of bin 0 and, for an even n, of bin n/2.
            (true, true) => vec![(0, 1), (2, n - 1)],
        }
    }

    fn divide_by_n(&self, phases: &mut [Phase]) {
        let (bits, count) = (self.spec.scalar.bits(), phases.len());
        let mut later_growth: usize = phases.iter().map(|phase| phase.growth).product();
        // The passes divide by this many bits more than n asks for, which the last one takes back.
        let guard_bits = (2 * later_growth / self.spec.n()).ilog2();
        for (index, phase) in phases.iter_mut().enumerate() {
            later_growth /= phase.growth;
            let gain = 1.0 / (phase.growth * if index == 0 { 2 } else { 1 }) as f64;
            let narrowing = Narrowing::Shift(if index + 1 == count { bits - guard_bits } else { bits });
            for pass in &mut phase.passes {
                self.put_gain_into_twiddles(pass, gain);
                pass.scaling =
                    Some(Scaling { gain, narrowing, precision: self.least_precision(pass, gain, later_growth) });
            }
        }
    }

    /// A pass may round its products at once, which is quicker, if its codelet only adds and later passes shrink its errors.
    fn least_precision(&self, pass: &Pass, gain: f64, later_growth: usize) -> Precision {
        let only_adds = matches!(pass.codelet, Codelet::Dft(2 | 4))
            && pass.weights.iter().all(|weighting| weighting.form == Form::WithGain)
            && pass.ports().all(|port| port.region.format == Format::Interleaved);
        match later_growth {
            _ if !only_adds || gain > 0.25 || self.spec.style == Style::Unrolled => Precision::Wide,
            16.. => Precision::Rough,
            // q15 has too little room below its promised noise to do the same.
            4.. if self.spec.scalar == Scalar::Q31 => Precision::Narrow,
            _ => Precision::Wide,
        }
    }

    /// The power of two in `scale` goes to the block exponent, and the rest of it to the gain of the last phase.
    fn use_block_floating_point(&self, phases: &mut [Phase], scale: f64) {
        let (mut mantissa, mut exponent) = (scale, 0);
        while mantissa <= 0.5 {
            (mantissa, exponent) = (2.0 * mantissa, exponent - 1);
        }
        let count = phases.len();
        for (index, phase) in phases.iter_mut().enumerate() {
            let is_last = index + 1 == count;
            let divisor = phase.growth.next_power_of_two() * if index == 0 { 2 } else { 1 };
            let gain = if is_last { mantissa } else { 1.0 } / divisor as f64;
            let narrowing = Narrowing::Block(match (is_last, self.returns_exponent) {
                (false, _) => BlockShift::Least,
                (true, true) => BlockShift::Enough,
                (true, false) => BlockShift::Saturating,
            });
            for pass in &mut phase.passes {
                self.put_gain_into_twiddles(pass, gain);
                pass.scaling = Some(Scaling { gain, narrowing, precision: Precision::Wide });
            }
            if index == 0 {
                phase.rescales.push(Rescale::Start {
                    exponent,
                    in_place: self.route.in_place,
                    input: self.input_runs(),
                });
            }
            // A part can grow by √2 times the magnitude's growth. If the divisor is less than that, one more bit stays free.
            let slack = u32::from(2 * phase.growth.pow(2) > divisor.pow(2));
            let last = is_last.then_some(self.returns_exponent);
            phase.rescales.push(Rescale::Shift { log_divisor: divisor.ilog2(), slack, last });
        }
    }

    /// If a pass has twiddles only on its inputs, one multiplication applies both them and the gain.
    ///
    /// The table then holds four times the gain, which must stay below the 2 that its format ends at.
    fn put_gain_into_twiddles(&self, pass: &mut Pass, gain: f64) {
        if let [weighting] = &mut pass.weights[..]
            && weighting.side == Side::Before
            && gain < 0.49
            && self.spec.style != Style::Unrolled
        {
            let index = Affine::new(vec![0; weighting.points()], vec![0; pass.loops.len()]);
            weighting.terms.push(WeightTerm::Listed { values: [C64::from(4.0 * gain)].into(), index });
            weighting.form = Form::WithGain;
        }
    }
}

/// The phases, and the permutations after the last one.
fn phases(steps: Vec<Step>) -> (Vec<Phase>, Vec<Pass>) {
    let mut phases: Vec<Phase> = Vec::new();
    let mut permutations = Vec::new();
    for step in steps {
        let Step::Pass(pass) = step else { unreachable!("a fixed-point kernel sweeps the whole array in each pass") };
        let growth = growth(pass.codelet);
        match phases.last_mut() {
            Some(phase) if pass.continues_factor => {
                phase.growth = phase.growth.max(growth);
                phase.passes.push(pass);
            }
            _ if matches!(pass.codelet, Codelet::Dft(1) | Codelet::Swap) => permutations.push(pass),
            _ => phases.push(Phase {
                rescales: vec![],
                permutations: std::mem::take(&mut permutations),
                passes: vec![pass],
                growth,
            }),
        }
    }
    (phases, permutations)
}

/// The most that `codelet` can multiply a magnitude by.
fn growth(codelet: Codelet) -> usize {
    match codelet {
        Codelet::Untangle { doubled: true } => 4,
        Codelet::Untangle { doubled: false } | Codelet::OddReal { .. } => 2,
        // Every other codelet of a fixed-point kernel adds up its inputs, each with a weight of at most 1.
        _ => codelet.inputs(),
    }
}
