//! Formulas to loop nests.
//!
//! A pass gathers, weights, applies a small kernel, weights again and scatters. Permutations and diagonals are folded
//! into the passes beside them (Johnson et al. §4.2), and each boundary between passes is given a buffer.
//!
//! The inputs or outputs of one kernel are its *points*. A *port* says where some points lie in every iteration.

mod addressing;
mod affine;
mod buffers;
mod cycles;
mod digits;
mod grouping;
mod levels;
mod lower;
mod maps;
mod nested;
mod stages;
mod swaps;
mod threads;
mod tiles;
mod two_level;
mod view;
mod weights;

pub use affine::{Affine, Stride};
pub use buffers::Scratch;
pub use lower::{Frame, Lowering, Policy, Spectra, TooLarge};
pub use maps::{Edge, Map, Maps, Weights};
pub use stages::digit_permutation;
pub use threads::share_among_threads;
pub use view::{Handoff, Region, View};
pub use weights::{Factor, Form, Side, Weighting};

use crate::formula::Kernel;
use crate::program::{Rescale, Scaling};
use std::ops::Range;
use std::rc::Rc;

/// One part of a program, before it has vectors.
#[derive(Clone, Debug, PartialEq)]
pub enum Step {
    Pass(Pass),
    /// Passes that hand their data on in registers.
    Fused(Vec<Pass>),
    Rescale(Rescale),
    /// Loops that are the first, shared loops of every pass inside.
    Repeat {
        counts: Vec<usize>,
        parallel: bool,
        body: Vec<Step>,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub struct Pass {
    /// The factor of the formula, for people who read generated code.
    pub label: Rc<str>,
    pub kernel: Kernel,
    pub loops: Vec<Loop>,
    /// The kernel's inputs are the points of these ports, one port after another.
    pub inputs: Vec<Port>,
    pub outputs: Vec<Port>,
    pub weights: Vec<Weighting>,
    /// For fixed point, unless the pass only moves data.
    pub scaling: Option<Scaling>,
    pub course: Course,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Course {
    /// In the direction that the program runs in.
    Forward,
    /// With −i for i.
    Backward,
    /// Forward, then times a response and `scale`, and then the same way back. The response's ports follow the inputs.
    RoundTrip { conjugates: bool, scale: f64 },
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
    /// Belongs to an enclosing `Repeat`.
    Shared,
    /// All iterations load before any stores.
    Whole,
    /// The strides are tables.
    Listed,
    /// The strides are tables, and each iteration stores only after the next has loaded.
    Cycles,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Access {
    Load,
    Store,
}

/// Where some of a kernel's inputs or outputs lie.
#[derive(Clone, Debug, PartialEq)]
pub struct Port {
    pub region: Region,
    /// In scalars.
    pub address: Affine,
    /// A table, and the index of the entry that is added to the address.
    pub lookup: Option<(Rc<[isize]>, Affine)>,
    /// Applied to what is loaded or stored.
    pub maps: Maps,
    pub handoff: Option<Handoff>,
}

impl Step {
    pub fn passes(&self) -> Vec<&Pass> {
        match self {
            Self::Pass(pass) => vec![pass],
            Self::Rescale(_) => vec![],
            Self::Fused(passes) => passes.iter().collect(),
            Self::Repeat { body, .. } => body.iter().flat_map(Self::passes).collect(),
        }
    }

    pub fn for_each_pass(&mut self, change: &mut impl FnMut(&mut Pass)) {
        match self {
            Self::Pass(pass) => change(pass),
            Self::Rescale(_) => {}
            Self::Fused(passes) => passes.iter_mut().for_each(change),
            Self::Repeat { body, .. } => body.iter_mut().for_each(|step| step.for_each_pass(change)),
        }
    }
}

impl Loop {
    pub fn free(count: usize) -> Self {
        Self { count, role: Role::Free }
    }
}

impl Pass {
    /// One that goes forward, without weights.
    pub fn new(label: impl ToString, kernel: Kernel, loops: Vec<Loop>, [inputs, outputs]: [Vec<Port>; 2]) -> Self {
        let label = label.to_string().into();
        Self { label, kernel, loops, inputs, outputs, weights: vec![], scaling: None, course: Course::Forward }
    }

    pub fn ports_mut(&mut self) -> impl Iterator<Item = &mut Port> {
        self.inputs.iter_mut().chain(&mut self.outputs)
    }

    pub fn ports(&self) -> impl Iterator<Item = &Port> {
        self.inputs.iter().chain(&self.outputs)
    }

    /// Of the port at this position among `ports`.
    pub fn access(&self, port: usize) -> Access {
        if port < self.inputs.len() { Access::Load } else { Access::Store }
    }

    pub fn has_maps(&self) -> bool {
        self.ports().any(|port| !port.maps.is_empty())
    }

    /// The loops with this role.
    pub fn loops_that_are(&self, role: Role) -> Vec<usize> {
        (0..self.loops.len()).filter(|&index| self.loops[index].role == role).collect()
    }

    pub fn counts(&self, loops: &[usize]) -> Vec<usize> {
        loops.iter().map(|&index| self.loops[index].count).collect()
    }

    fn affines(&mut self) -> Vec<&mut Affine> {
        let ports = self.inputs.iter_mut().chain(&mut self.outputs);
        let addresses =
            ports.flat_map(|port| [Some(&mut port.address), port.lookup.as_mut().map(|lookup| &mut lookup.1)]);
        addresses.flatten().chain(self.weights.iter_mut().flat_map(Weighting::affines)).collect()
    }

    /// Splits a loop in two. The second, at `index + 1`, runs over `inner` consecutive iterations.
    pub fn split_loop(&mut self, index: usize, inner: usize) {
        let Loop { count, role } = self.loops[index];
        self.loops.splice(index..=index, [Loop { count: count / inner, role }, Loop { count: inner, role }]);
        for affine in self.affines() {
            let outer = Stride::Linear(affine.step(index) * inner as isize);
            affine.strides.insert(index, outer);
        }
    }

    /// Merges loops where one continues another in every address and weight.
    pub fn merge_loops(&mut self) {
        while let Some((outer, inner)) = self.continued_loop() {
            self.loops[inner].count *= self.loops[outer].count;
            self.fix_loop(outer, 0);
        }
    }

    fn continued_loop(&mut self) -> Option<(usize, usize)> {
        let loops = self.loops.clone();
        let affines = self.affines();
        let mut pairs = (0..loops.len()).flat_map(|outer| (0..loops.len()).map(move |inner| (outer, inner)));
        pairs.find(|&(outer, inner)| {
            let role = loops[outer].role;
            let continues =
                |affine: &&mut Affine| affine.step(outer) == affine.step(inner) * loops[inner].count as isize;
            outer != inner
                && role == loops[inner].role
                && matches!(role, Role::Free | Role::Whole)
                && affines.iter().all(continues)
        })
    }

    /// Keeps these iterations of a loop.
    pub fn limit_loop(&mut self, index: usize, iterations: Range<usize>) {
        self.loops[index].count = iterations.len();
        self.affines().into_iter().for_each(|affine| affine.shift(affine.strides[index].at(iterations.start)));
    }

    /// Replaces a loop with one of its iterations.
    pub fn fix_loop(&mut self, index: usize, iteration: usize) {
        self.loops.remove(index);
        for affine in self.affines() {
            let offset = affine.strides.remove(index).at(iteration);
            affine.shift(offset);
        }
    }

    /// Replaces `loops` with a last one that makes these `visits`, each an iteration of all of them.
    fn list_loops(&mut self, loops: &[usize], visits: &[Vec<usize>], role: Role) {
        for affine in self.affines() {
            let value =
                |visit: &Vec<usize>| loops.iter().zip(visit).map(|(&index, &at)| affine.strides[index].at(at)).sum();
            let moves = loops.iter().any(|&index| affine.depends_on(index));
            let stride = if moves { Stride::Listed(visits.iter().map(value).collect()) } else { Stride::Linear(0) };
            affine.strides.push(stride);
        }
        self.loops.push(Loop { count: visits.len(), role });
        (0..self.loops.len()).rev().filter(|index| loops.contains(index)).for_each(|index| self.fix_loop(index, 0));
    }

    /// Makes a loop the first one, and hands it to a `Repeat` around the pass.
    fn hoist_loop(&mut self, index: usize) -> usize {
        self.loops[index].role = Role::Shared;
        self.loops[..=index].rotate_right(1);
        self.affines().into_iter().for_each(|affine| affine.strides[..=index].rotate_right(1));
        self.loops[0].count
    }
}
