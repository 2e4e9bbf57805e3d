//! Stages to passes on real buffers.

use super::addressing::pass;
use super::buffers::{Home, InPlace, Scratch};
use super::cycles::follow_cycles;
use super::digits::size;
use super::grouping::group_by_weight;
use super::levels::{Level, Site, homes, in_place};
use super::stages::{Stage, Work, stages};
use super::{Handoff, Loop, Pass, Region, Role, Step, View};
use crate::formula::Formula;
use crate::machine::Machine;
use crate::math::C64;
use crate::program::Buffer;
use crate::request::Refusal;
use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::rc::Rc;

/// A table would be longer than is reasonable to compile.
#[derive(Debug)]
pub struct TooLarge;

impl From<TooLarge> for Refusal {
    fn from(_: TooLarge) -> Self {
        let message = "at this length, these options need larger tables than is reasonable to compile; \
         use `algo = auto`, or `Plan`";
        Self { option: "algo", message: message.into() }
    }
}

/// What an algorithm asks of the lowering, beyond its formula.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Policy {
    pub scratch: Scratch,
    /// Blocks of fewer elements than this are swept together, so that there is a loop to vectorize.
    pub min_block: usize,
    /// Passes over at most this many elements hand their data on in registers.
    pub fused_up_to: usize,
}

/// The spectra of convolution kernels by their lengths. They are slow to compute, and all variants share them.
pub type Spectra = RefCell<HashMap<(usize, usize), Rc<[C64]>>>;

pub struct Lowering<'a> {
    pub machine: Machine,
    pub(super) spectra: &'a Spectra,
    /// The scalars used of `Buffer::Scratch` and of `Buffer::Local`.
    used: Cell<[usize; 2]>,
    /// How many have been named.
    handoffs: Cell<usize>,
}

/// The surroundings of a formula.
#[derive(Clone, Default)]
pub struct Frame {
    /// The counts of the enclosing loops.
    pub outer: Vec<usize>,
    /// The scalars in use of `Buffer::Scratch` and of `Buffer::Local`.
    taken: [usize; 2],
}

impl Frame {
    pub fn shared_loops(&self) -> Vec<Loop> {
        self.outer.iter().map(|&count| Loop { count, role: Role::Shared }).collect()
    }
}

impl<'a> Lowering<'a> {
    pub fn new(machine: Machine, spectra: &'a Spectra) -> Self {
        Self { machine, spectra, used: Cell::default(), handoffs: Cell::default() }
    }

    /// For passes that may be thrown away, whose scratch is not to count.
    pub fn trial(&self) -> Self {
        Self::new(self.machine, self.spectra)
    }

    /// The scalars used of `Buffer::Scratch` and of `Buffer::Local`.
    pub fn used(&self) -> [usize; 2] {
        self.used.get()
    }

    /// Sets aside room for `size` complex numbers, until `frame` is dropped.
    pub fn temporary(&self, frame: &mut Frame, size: usize) -> View {
        self.reserve(frame, size, !frame.outer.is_empty())
    }

    /// Room for `size` complex numbers that no pass so far uses. If it is `local`, each thread has its own.
    pub fn unused(&self, size: usize, local: bool) -> View {
        self.reserve(&mut Frame { outer: vec![], taken: self.used() }, size, local)
    }

    fn reserve(&self, frame: &mut Frame, size: usize, local: bool) -> View {
        let (mut used, slot) = (self.used.get(), usize::from(local));
        let offset = frame.taken[slot].next_multiple_of(2 * self.machine.line());
        frame.taken[slot] = offset + 2 * size;
        used[slot] = used[slot].max(frame.taken[slot]);
        self.used.set(used);
        let region = Region::interleaved(if local { Buffer::Local } else { Buffer::Scratch });
        View { outer: vec![0; frame.outer.len()], expendable: true, ..View::new(region, offset as isize, &[(size, 2)]) }
    }

    pub fn lower(
        &self,
        formula: &Formula,
        ends: [&View; 2],
        policy: Policy,
        frame: &Frame,
    ) -> Result<Vec<Step>, TooLarge> {
        let stages = stages(formula, ends[0], ends[1], policy.min_block);
        let ends = ends.map(|view| Site { view: view.clone(), omitted: vec![] });
        self.level(Level { stages: &stages, depth: 0 }, ends, policy, frame.clone())
    }

    fn level(&self, level: Level, ends: [Site; 2], policy: Policy, mut frame: Frame) -> Result<Vec<Step>, TooLarge> {
        if let Some(passes) = self.fused(level, &ends, policy, &frame) {
            return Ok(vec![Step::Fused(passes)]);
        }
        let (children, shared) = (level.children(), level.shared());
        let homes = homes(level, &ends, policy.scratch);
        let elements = |boundary: usize| size(&children[boundary][0].read) / size(&shared);
        let temporaries = [0, 1].map(|index| {
            let boundaries = (1..children.len()).filter(|&boundary| homes[boundary] == Home::Temporary(index));
            let local = !shared.is_empty() || !frame.outer.is_empty();
            boundaries.map(elements).max().map(|most| self.reserve(&mut frame, most, local))
        });
        let first_handoff = self.handoffs.replace(self.handoffs.get() + children.len());
        let handoff = |boundary: usize| {
            // The other stages may leave elements as they are, or read them in more ways than one.
            let is_plain =
                |stage: &Stage| matches!(stage.work, Work::Kernel(_)) && stage.chosen.is_none() && !stage.only_moves();
            let ends = [children[boundary - 1].last()?, &children[boundary][0]];
            (self.machine.planar && ends.into_iter().all(is_plain)).then_some(Handoff(first_handoff + boundary))
        };
        let site = |boundary: usize| {
            let reused = |end: &Site| Site {
                view: View { maps: vec![], handoff: handoff(boundary), expendable: true, ..end.view.clone() },
                ..end.clone()
            };
            match homes[boundary] {
                _ if boundary == 0 => ends[0].clone(),
                _ if boundary == children.len() => ends[1].clone(),
                Home::Source => reused(&ends[0]),
                Home::Destination => reused(&ends[1]),
                Home::Temporary(index) => {
                    let view = temporaries[index].clone().expect("it was reserved");
                    Site {
                        view: View { dims: vec![(elements(boundary), 2)], handoff: handoff(boundary), ..view },
                        omitted: shared.clone(),
                    }
                }
            }
        };

        // A permutation in place may skip elements, so the pass after it applies the maps.
        let defers_maps = children.len() > 1
            && homes[0] == homes[1]
            && children[0].iter().all(Stage::only_moves)
            && children[1][0].chosen.is_none();

        let mut steps = Vec::new();
        for (index, &stages) in children.iter().enumerate() {
            let (mut ends, stage) = ([site(index), site(index + 1)], &stages[0]);
            if defers_maps && index < 2 {
                ends[0].view.maps = if index == 1 { site(0).view.maps } else { vec![] };
            }
            if let Some(group) = stage.groups.get(level.depth) {
                let body = self.level(Level { stages, depth: level.depth + 1 }, ends, policy, frame.clone())?;
                steps.push(Step::Repeat {
                    counts: group.digits.iter().map(|digit| digit.size).collect(),
                    parallel: false,
                    body,
                });
                continue;
            }
            let pass = pass(stage, &ends, &frame, self.machine.scalar);
            let stays = homes[index] == homes[index + 1];
            match &stage.work {
                Work::Nested(nested) => steps.extend(self.nested(nested, pass, policy, &frame)?),
                _ if stays && in_place(stages, level.depth, &ends[1]) == InPlace::Slowly => {
                    steps.extend(follow_cycles(pass, &self.machine)?.into_iter().map(Step::Pass));
                }
                _ if stays && stage.only_moves() && !pass.has_maps() => {}
                _ => steps.push(Step::Pass(pass)),
            }
        }
        Ok(group_by_weight(steps))
    }

    /// The passes of a level that is small enough for the registers, and whose twiddles can be literals.
    fn fused(&self, level: Level, ends: &[Site; 2], policy: Policy, frame: &Frame) -> Option<Vec<Pass>> {
        let (Level { stages, depth }, shared) = (level, level.shared());
        let elements = |stage: &Stage| size(&stage.read) / size(&shared);
        let plain = |stage: &Stage| {
            matches!(stage.work, Work::Kernel(_)) && stage.chosen.is_none() && stage.groups.len() == depth
        };
        if stages.len() < 2 || !stages.iter().all(|stage| plain(stage) && elements(stage) <= policy.fused_up_to) {
            return None;
        }
        let site = |boundary: usize| match stages.get(boundary) {
            None => ends[1].clone(),
            Some(_) if boundary == 0 => ends[0].clone(),
            Some(stage) => {
                let view = View::dense(Region::interleaved(Buffer::Registers), elements(stage));
                Site { view: View { outer: vec![0; frame.outer.len()], ..view }, omitted: shared.clone() }
            }
        };
        let passes: Vec<Pass> = (0..stages.len())
            .map(|at| pass(&stages[at], &[site(at), site(at + 1)], frame, self.machine.scalar))
            .collect();
        let is_literal = |pass: &Pass| {
            let varies = |index: usize| {
                let looks_up = pass.ports().flat_map(|port| &port.lookup).any(|lookup| lookup.1.depends_on(index));
                looks_up || pass.weights.iter().any(|weighting| weighting.depends_on(index))
            };
            !pass.loops_that_are(Role::Shared).into_iter().any(varies)
        };
        passes.iter().all(is_literal).then_some(passes)
    }
}
