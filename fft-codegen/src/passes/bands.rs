//! Makes one pass for each band of a bridge that has a stage of its own. `formula/bridge.rs` explains bridges, bands and cells.

use super::addressing::{Sites, loops, unweighted_pass};
use super::affine::{Affine, Stride};
use super::digits::{Digit, DigitOrder};
use super::lowering::Scope;
use super::pass::{Loop, Pass};
use super::port::{Port, Region};
use super::stage::Stage;
use super::view::Site;
use super::weights::{Form, WeightTerm, Weighting};
use crate::formula::{Band, BandWeights, Bridge, Codelet, Numbers, Run, Side, Spiral};
use crate::program::Format;

pub fn passes(stage: &Stage, bridge: &Bridge, sites: Sites, scope: &Scope) -> Vec<Pass> {
    let passes = bridge.bands.iter().map(|band| pass(stage, band, sites, scope));
    passes.enumerate().map(|(position, pass)| Pass { continues_factor: position > 0, ..pass }).collect()
}

/// The band's iterations are the last loop of the pass. The other loops go over the rows and columns of a batch.
fn pass(stage: &Stage, band: &Band, sites: Sites, scope: &Scope) -> Pass {
    let digits = stage.loop_digits();
    let loops = [loops(stage, scope), vec![Loop::free(band.iterations)]].concat();
    let last = loops.len() - 1;
    let iteration = Affine::new([0], (0..=last).map(|index| isize::from(index == last)));
    let ports = |runs: &[Run], mut row: RowInMemory| {
        row.start.address.strides.push(Stride::Linear(0));
        runs.iter().map(|run| row.port(run, &iteration)).collect()
    };
    let inputs = |site: &Site| ports(&band.inputs, RowInMemory::new(site, &stage.read, &stage.consumed, &digits));
    let outputs =
        |site: &Site, order: &DigitOrder| ports(&band.outputs, RowInMemory::new(site, order, &stage.produced, &digits));
    let mut pass = unweighted_pass(stage, band.codelet, loops, sites, inputs, outputs);
    pass.label = band.codelet.to_string().into();
    pass.weights =
        band.weights.iter().map(|weights| weighting(band.codelet, weights, std::slice::from_ref(&iteration))).collect();
    if band.iterations == 1 {
        pass.fix_loop(last, 0);
    }
    pass
}

/// The addresses of the input or the output of a bridge. Each of its cells holds one real number.
pub struct RowInMemory {
    /// A port with one point, which is the first element of the row.
    pub start: Port,
    /// The scalars from one element of the row to the next.
    pub stride: isize,
}

impl RowInMemory {
    /// The row whose elements the digits `row` number, in data that lies at `site` in this `order`.
    pub fn new(site: &Site, order: &[Digit], row: &[Digit], loops: &[Digit]) -> Self {
        let strides = site.strides(order).expect("the site was chosen to fit").strides(row);
        Self { start: site.port(order, &[], loops), stride: strides.last().copied().unwrap_or(0) }
    }

    /// The port of `run`, in a pass in which `iteration` says which iteration of the band is done.
    pub fn port(&self, run: &Run, iteration: &Affine) -> Port {
        let (start, step) = (&self.start.address, self.distance(run.step));
        let first = start.points[0] + step * iteration.points[0];
        let points = run.cells.iter().map(|&cell| first + self.distance(cell as isize));
        let strides = (0..start.strides.len()).map(|index| start.step(index) + step * iteration.step(index));
        Port { region: self.region(run.numbers), address: Affine::new(points, strides), ..self.start.clone() }
    }

    /// The scalars from the start of the row to `cell`.
    fn distance(&self, cell: isize) -> isize {
        match self.start.region.format {
            Format::Real => cell * self.stride,
            _ => cell / 2 * self.stride + cell % 2 * self.start.region.imaginary.map_or(1, |(_, distance)| distance),
        }
    }

    fn region(&self, numbers: Numbers) -> Region {
        let region = self.start.region;
        match numbers {
            Numbers::Real => Region::real(region.buffer),
            Numbers::Complex if region.format == Format::Real => Region::pairs(region.buffer, self.stride),
            Numbers::Complex => region,
        }
    }
}

/// The weights of a band, for a pass whose every iteration does all of these `iterations` of the band.
///
/// All of the `iterations` advance with the same loops, either forwards as the first one does, or backwards.
pub fn weighting(codelet: Codelet, weights: &BandWeights, iterations: &[Affine]) -> Weighting {
    let points: Vec<(&Affine, &Spiral)> =
        iterations.iter().flat_map(|iteration| weights.spirals.iter().map(move |spiral| (iteration, spiral))).collect();
    let forwards = &iterations[0].strides;
    let for_each_point = |values: Vec<isize>| Affine::new(values, vec![0; forwards.len()]);

    let steps = points
        .iter()
        .map(|(iteration, spiral)| if iteration.strides == *forwards { spiral.step } else { -spiral.step });
    let firsts = points.iter().map(|(iteration, spiral)| spiral.first + spiral.step * iteration.points[0]);
    let advance = Affine { points: vec![0; points.len()], strides: forwards.clone() };
    let order = weights.order;
    let mut terms = vec![
        WeightTerm::Root {
            order,
            left: for_each_point(firsts.collect()),
            right: for_each_point(vec![1; points.len()]),
        },
        WeightTerm::Listed {
            values: points.iter().map(|(_, spiral)| spiral.constant).collect(),
            index: for_each_point((0..points.len() as isize).collect()),
        },
    ];
    if weights.spirals.iter().any(|spiral| spiral.step != 0) {
        terms.insert(0, WeightTerm::Root { order, left: for_each_point(steps.collect()), right: advance });
    }
    let form = if codelet == Codelet::Blend && weights.side == Side::Inside { Form::Blend } else { Form::Complex };
    Weighting { form, ..Weighting::complex(weights.side, terms) }
}
