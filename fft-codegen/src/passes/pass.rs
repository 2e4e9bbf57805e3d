//! A pass: a nest of loops around one codelet, with the addresses and weights of each iteration.
//!
//! Every address and every exponent of a weight is an affine function of the loop indices. The methods here reshape the loops,
//! and keep all of those functions in step.

use super::affine::{Affine, Stride};
use super::port::Port;
use super::weights::Weighting;
use crate::formula::{Codelet, Side};
use crate::program::Scaling;
use std::ops::Range;
use std::rc::Rc;

#[derive(Clone, Debug, PartialEq)]
pub struct Pass {
    /// The factor of the formula that the pass applies, for people who read generated code.
    pub label: Rc<str>,
    pub codelet: Codelet,
    pub body: Body,
    pub loops: Vec<Loop>,
    /// An iteration loads the points of these ports, one port after another.
    pub inputs: Vec<Port>,
    pub outputs: Vec<Port>,
    pub weights: Vec<Weighting>,
    /// Whether the pass runs with −i for i.
    pub conjugated: bool,
    /// Whether the pass and the one before it are parts of one factor, and so go over the array once between them.
    pub continues_factor: bool,
    /// How a fixed-point pass scales its data. A pass that only moves data has no scaling.
    pub scaling: Option<Scaling>,
}

/// What one iteration does between its loads and its stores.
#[derive(Clone, Debug, PartialEq)]
pub enum Body {
    /// It applies the codelet, between the weights.
    Plain,
    /// It applies the codelet, multiplies the results by a response and by `scale`, and then applies the transposed codelet
    /// with −i for i. The points of the response are loaded after the codelet's inputs.
    RoundTrip { correlates: bool, scale: f64 },
    /// It applies the codelet once or twice, and also the iterations of a bridge that touch the same numbers.
    Bridged(Rc<Wiring>),
}

/// How the iterations of a bridge are connected with the butterflies in a pass that has both.
///
/// Each butterfly has one port, on the side that faces away from the bridge. The ports on the other side are the bridge's.
#[derive(Debug, PartialEq)]
pub struct Wiring {
    /// Whether the bridge comes before or after the butterflies.
    pub side: Side,
    /// The number of butterflies. Butterfly b applies the weightings whose `owner` is b.
    pub butterflies: usize,
    pub links: Vec<Link>,
}

/// One iteration of one of a bridge's bands.
#[derive(Debug, PartialEq)]
pub struct Link {
    pub codelet: Codelet,
    /// The `owner` of the weightings that this link applies. Several links share those.
    pub owner: usize,
    /// Which of the links with that owner this one is. Each has an equal share of a weighting's points.
    pub position: usize,
    /// For each of the codelet's values on the butterflies' side, the point that it is among those of all butterflies.
    /// A result that no butterfly needs has none.
    pub butterfly_points: Vec<Option<usize>>,
    /// For each of the codelet's values on the other side, the point that it is among those of the bridge's ports.
    pub port_points: Vec<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Loop {
    pub count: usize,
    pub role: Role,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    /// The iterations may run in any order, or in the lanes of a vector.
    Free,
    /// The loop belongs to a `Step::Repeat` around the pass.
    Shared,
    /// All iterations load before any of them stores, so the whole loop is unrolled.
    Whole,
    /// What each iteration adds to an address comes from a table.
    Listed,
    /// Like `Listed`, and each iteration stores only after the next one has loaded.
    Cycles,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Access {
    Load,
    Store,
}

impl Loop {
    pub fn free(count: usize) -> Self {
        Self { count, role: Role::Free }
    }
}

impl Pass {
    /// A plain pass without weights.
    pub fn new(
        label: impl ToString,
        codelet: Codelet,
        loops: Vec<Loop>,
        inputs: Vec<Port>,
        outputs: Vec<Port>,
    ) -> Self {
        Self {
            label: label.to_string().into(),
            codelet,
            body: Body::Plain,
            loops,
            inputs,
            outputs,
            weights: vec![],
            conjugated: false,
            continues_factor: false,
            scaling: None,
        }
    }

    /// The inputs, and then the outputs.
    pub fn ports(&self) -> impl Iterator<Item = &Port> {
        self.inputs.iter().chain(&self.outputs)
    }

    pub fn ports_mut(&mut self) -> impl Iterator<Item = &mut Port> {
        self.inputs.iter_mut().chain(&mut self.outputs)
    }

    /// Whether the port at this position among `ports` is loaded or stored.
    pub fn access(&self, port: usize) -> Access {
        if port < self.inputs.len() { Access::Load } else { Access::Store }
    }

    /// Whether the pass does something to the elements of a caller's array as it moves them.
    pub fn has_an_end(&self) -> bool {
        self.ports().any(|port| port.end.is_some())
    }

    /// How often one iteration applies the codelet or its transpose.
    pub fn butterflies(&self) -> usize {
        match &self.body {
            Body::Plain => 1,
            Body::RoundTrip { .. } => 2,
            Body::Bridged(wiring) => wiring.butterflies,
        }
    }

    /// The positions of the loops with this role.
    pub fn loops_that_are(&self, role: Role) -> Vec<usize> {
        (0..self.loops.len()).filter(|&index| self.loops[index].role == role).collect()
    }

    pub fn counts(&self, loops: &[usize]) -> Vec<usize> {
        loops.iter().map(|&index| self.loops[index].count).collect()
    }

    /// The iterations of all free loops together.
    pub fn free_iterations(&self) -> usize {
        self.counts(&self.loops_that_are(Role::Free)).iter().product()
    }

    /// The complex numbers in the table of a weighting.
    pub fn table_len(&self, weighting: &Weighting) -> usize {
        let loops = (0..self.loops.len()).filter(|&index| weighting.depends_on(index));
        let points = (0..weighting.points()).filter(|&point| !weighting.is_constant_at(point)).count();
        points * loops.map(|index| self.loops[index].count).product::<usize>()
    }

    /// Every function of the loop indices that the pass has.
    pub(super) fn affines(&mut self) -> Vec<&mut Affine> {
        let mut affines = Vec::new();
        for port in self.inputs.iter_mut().chain(&mut self.outputs) {
            affines.push(&mut port.address);
            affines.extend(port.lookup.as_mut().map(|lookup| &mut lookup.index));
        }
        affines.extend(self.weights.iter_mut().flat_map(Weighting::affines_mut));
        affines
    }

    /// Splits a loop in two. The second one, at `index + 1`, runs over `inner` consecutive iterations.
    pub fn split_loop(&mut self, index: usize, inner: usize) {
        let Loop { count, role } = self.loops[index];
        self.loops.splice(index..=index, [Loop { count: count / inner, role }, Loop { count: inner, role }]);
        for affine in self.affines() {
            let outer = Stride::Linear(affine.step(index) * inner as isize);
            affine.strides.insert(index, outer);
        }
    }

    /// Merges any two loops of which one continues the other in every address and weight.
    pub fn merge_loops(&mut self) {
        while let Some((outer, inner)) = self.loops_that_can_merge() {
            self.loops[inner].count *= self.loops[outer].count;
            self.fix_loop(outer, 0);
        }
    }

    fn loops_that_can_merge(&mut self) -> Option<(usize, usize)> {
        let loops = self.loops.clone();
        let affines = self.affines();
        let mut pairs = (0..loops.len()).flat_map(|outer| (0..loops.len()).map(move |inner| (outer, inner)));
        pairs.find(|&(outer, inner)| {
            let Loop { count, role } = loops[inner];
            outer != inner
                && role == loops[outer].role
                && matches!(role, Role::Free | Role::Whole)
                && affines.iter().all(|affine| affine.step(outer) == affine.step(inner) * count as isize)
        })
    }

    /// Keeps only these iterations of a loop.
    pub fn limit_loop(&mut self, index: usize, iterations: Range<usize>) {
        self.loops[index].count = iterations.len();
        self.affines().into_iter().for_each(|affine| affine.shift(affine.strides[index].at(iterations.start)));
    }

    /// Makes a loop run backwards, so that its iteration t does what iteration `first` − t did.
    pub(super) fn reverse_loop(&mut self, index: usize, first: usize) {
        for affine in self.affines() {
            affine.shift(affine.step(index) * first as isize);
            affine.strides[index] = Stride::Linear(-affine.step(index));
        }
    }

    /// Replaces a loop with one of its iterations.
    pub fn fix_loop(&mut self, index: usize, iteration: usize) {
        self.loops.remove(index);
        for affine in self.affines() {
            let offset = affine.strides.remove(index).at(iteration);
            affine.shift(offset);
        }
    }

    /// Replaces `loops` with one last loop that makes these `visits`. A visit has one iteration of each of those loops.
    pub(super) fn list_loops(&mut self, loops: &[usize], visits: &[Vec<usize>], role: Role) {
        for affine in self.affines() {
            let listed =
                Affine { points: vec![], strides: loops.iter().map(|&at| affine.strides[at].clone()).collect() };
            affine.strides.push(match loops.iter().any(|&index| affine.depends_on(index)) {
                true => Stride::Listed(visits.iter().map(|visit| listed.offset(visit)).collect()),
                false => Stride::Linear(0),
            });
        }
        self.loops.push(Loop { count: visits.len(), role });
        (0..self.loops.len()).rev().filter(|index| loops.contains(index)).for_each(|index| self.fix_loop(index, 0));
    }

    /// Makes a loop the first one, and hands it to a `Step::Repeat` around the pass.
    pub(super) fn hoist_loop(&mut self, index: usize) {
        self.loops[index].role = Role::Shared;
        self.loops[..=index].rotate_right(1);
        self.affines().into_iter().for_each(|affine| affine.strides[..=index].rotate_right(1));
    }
}
