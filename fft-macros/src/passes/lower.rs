//! Stages to passes on real buffers.

use super::buffers::{Home, InPlace, assign};
use super::cycles::follow_cycles;
use super::digits::{Digit, Layout, Order, size, without};
use super::grouping::group_by_weight;
use super::stages::{Diagonal, DiagonalKind, Stage, Work, stages};
use super::{Affine, Buffer, Factor, Form, Loop, Pass, Port, Region, Role, Side, Step, View, Weighting};
use crate::codelets::Kernel;
use crate::formula::Formula;
use crate::math::C64;
use crate::math::integers::indices;
use crate::target::Machine;
use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::rc::Rc;

/// A table would be longer than is reasonable to compile.
#[derive(Debug)]
pub struct TooLarge;

/// What an algorithm asks of the lowering, beyond its formula.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Policy {
    /// Permute in place, by cycles, to do without scratch.
    pub frugal: bool,
    /// Blocks of fewer elements than this are swept together, so that there is a loop to vectorize.
    pub min_block: usize,
    /// Passes over at most this many elements hand their data on in registers.
    pub fused_up_to: usize,
}

/// The spectra of convolution kernels by their lengths. They are slow to compute, and all variants share them.
pub type Tables = RefCell<HashMap<(usize, usize), Rc<[C64]>>>;

pub struct Lowering<'a> {
    pub machine: Machine,
    pub(super) tables: &'a Tables,
    /// The scalars used of `Buffer::Scratch` and of `Buffer::Local`.
    used: Cell<[usize; 2]>,
}

/// The surroundings of a formula.
#[derive(Clone, Default)]
pub struct Frame {
    /// The counts of the enclosing loops.
    pub outer: Vec<usize>,
    /// The scalars in use of `Buffer::Scratch` and of `Buffer::Local`.
    taken: [usize; 2],
}

/// A view, and the digits that do not address it: a temporary holds one iteration of the loops around it.
#[derive(Clone)]
struct Site {
    view: View,
    omitted: Order,
}

impl Site {
    fn layout(&self, order: &[Digit]) -> Option<Layout> {
        Layout::new(&without(order, &self.omitted), &self.view.dims)
    }

    fn port(&self, order: &[Digit], points: &[Digit], loops: &[Digit]) -> Port {
        let layout = self.layout(order).expect("the site was chosen to fit");
        self.view.port(layout.offsets(points), &layout.strides(loops))
    }
}

/// Consecutive stages inside `depth` groups.
#[derive(Clone, Copy)]
struct Level<'a> {
    stages: &'a [Stage],
    depth: usize,
}

impl<'a> Level<'a> {
    fn shared(self) -> Order {
        self.stages[0].groups[..self.depth].iter().flat_map(|group| group.digits.clone()).collect()
    }

    /// Each stage alone, or the stages of an inner group together.
    fn children(self) -> Vec<&'a [Stage]> {
        let together =
            |a: &Stage, b: &Stage| a.groups.len() > self.depth && a.groups.get(self.depth) == b.groups.get(self.depth);
        self.stages.chunk_by(together).collect()
    }
}

fn last<T>(items: &[T]) -> &T {
    &items[items.len() - 1]
}

impl Frame {
    pub fn shared_loops(&self) -> Vec<Loop> {
        self.outer.iter().map(|&count| Loop { count, role: Role::Shared }).collect()
    }
}

impl<'a> Lowering<'a> {
    pub fn new(machine: Machine, tables: &'a Tables) -> Self {
        Self { machine, tables, used: Cell::default() }
    }

    /// The scalars used of `Buffer::Scratch` and of `Buffer::Local`.
    pub fn used(&self) -> [usize; 2] {
        self.used.get()
    }

    /// Sets aside room for `size` complex numbers, until `frame` is dropped.
    pub fn temporary(&self, frame: &mut Frame, size: usize) -> View {
        self.reserve(frame, size, !frame.outer.is_empty())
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
        let homes = homes(level, &ends, policy);
        let elements = |boundary: usize| size(&children[boundary][0].read) / size(&shared);
        let temporaries = [0, 1].map(|index| {
            let boundaries = (1..children.len()).filter(|&boundary| homes[boundary] == Home::Temporary(index));
            let local = !shared.is_empty() || !frame.outer.is_empty();
            boundaries.map(elements).max().map(|most| self.reserve(&mut frame, most, local))
        });
        let site = |boundary: usize| {
            let reused = |end: &Site| Site {
                view: View { normalize: false, expendable: true, ..end.view.clone() },
                ..end.clone()
            };
            match homes[boundary] {
                _ if boundary == 0 => ends[0].clone(),
                _ if boundary == children.len() => ends[1].clone(),
                Home::Source => reused(&ends[0]),
                Home::Destination => reused(&ends[1]),
                Home::Temporary(index) => {
                    let view = temporaries[index].clone().expect("it was reserved");
                    Site { view: View { dims: vec![(elements(boundary), 2)], ..view }, omitted: shared.clone() }
                }
            }
        };

        // A permutation in place may skip elements, so the pass after it applies the norm.
        let defers_norm = ends[0].view.normalize
            && children.len() > 1
            && homes[0] == homes[1]
            && children[0].iter().all(Stage::only_moves)
            && children[1][0].chosen.is_none();
        let site = |boundary: usize| {
            let Site { view, omitted } = site(boundary);
            Site { view: if defers_norm { view.normalized(boundary == 1) } else { view }, omitted }
        };

        let mut steps = Vec::new();
        for (index, &stages) in children.iter().enumerate() {
            let (mut ends, stage) = ([site(index), site(index + 1)], &stages[0]);
            ends[1].view.normalize = false;
            if let Some(group) = stage.groups.get(level.depth) {
                let body = self.level(Level { stages, depth: level.depth + 1 }, ends, policy, frame.clone())?;
                steps.push(Step::Repeat {
                    counts: group.digits.iter().map(|digit| digit.size).collect(),
                    parallel: false,
                    body,
                });
                continue;
            }
            let pass = self.pass(stage, &ends, &frame);
            let stays = homes[index] == homes[index + 1];
            match &stage.work {
                Work::Nested(nested) => steps.extend(self.nested(nested, pass, policy, &frame)?),
                _ if stays && in_place(stages, level.depth, &ends[1]) == InPlace::Slowly => {
                    steps.extend(follow_cycles(pass, &self.machine)?.into_iter().map(Step::Pass));
                }
                _ if stays && stage.only_moves() && !pass.inputs[0].normalize => {}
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
        let passes: Vec<Pass> =
            (0..stages.len()).map(|at| self.pass(&stages[at], &[site(at), site(at + 1)], frame)).collect();
        let is_literal = |pass: &Pass| {
            let varies = |index: usize| {
                let looks_up = pass.ports().flat_map(|port| &port.lookup).any(|lookup| lookup.1.depends_on(index));
                looks_up || pass.weights.iter().any(|weighting| weighting.depends_on(index))
            };
            !pass.loops_that_are(Role::Shared).into_iter().any(varies)
        };
        passes.iter().all(is_literal).then_some(passes)
    }

    fn pass(&self, stage: &Stage, ends: &[Site; 2], frame: &Frame) -> Pass {
        let shared: Order = stage.groups.iter().flat_map(|group| group.digits.clone()).collect();
        let digits = [shared.clone(), without(&without(&stage.read, &stage.consumed), &shared)].concat();
        let role = |digit: &Digit| if shared.contains(digit) { Role::Shared } else { Role::Free };
        let mut loops = frame.shared_loops();
        loops.extend(digits.iter().map(|digit| Loop { count: digit.size, role: role(digit) }));

        let mut kernel = match &stage.work {
            Work::Kernel(kernel) => *kernel,
            Work::Nested(nested) => Kernel::Dft(nested.size()),
        };
        let sides = [(Side::Before, &stage.before, &stage.consumed), (Side::After, &stage.after, &stage.produced)];
        let weighting = |(side, diagonals, points): (Side, &Vec<Diagonal>, &Order)| {
            let affine = |order: &Order| {
                let layout = Layout::index(order);
                Affine::new(layout.offsets(points), [vec![0; frame.outer.len()], layout.strides(&digits)].concat())
            };
            let factors: Vec<Factor> = diagonals.iter().map(|diagonal| factor(diagonal, affine)).collect();
            let is_real =
                |factor: &Factor| matches!(factor, Factor::Listed { values, .. } if values.iter().all(|v| v.im == 0.0));
            Weighting { side, form: if factors.iter().all(is_real) { Form::Real } else { Form::Complex }, factors }
        };
        let mut weights: Vec<Weighting> = sides.into_iter().filter(|side| !side.1.is_empty()).map(weighting).collect();
        if kernel == Kernel::Goedecker {
            match weights.first_mut().filter(|weighting| weighting.side == Side::Before) {
                Some(weighting) => {
                    (weighting.side, weighting.form) = (Side::Inside, Form::Tangent(self.machine.scalar))
                }
                None => kernel = Kernel::Dft(4),
            }
        }

        let inputs = vec![ends[0].port(&stage.read, &stage.consumed, &digits)];
        let outputs = vec![ends[1].port(&stage.write, &stage.produced, &digits)];
        let mut pass = Pass { label: stage.label.clone(), kernel, loops, inputs, outputs, weights, scaling: None };
        if let Some((order, chosen)) = &stage.chosen {
            let loops: Vec<usize> =
                (0..digits.len()).filter(|&at| order.contains(&digits[at])).map(|at| at + frame.outer.len()).collect();
            let blocks: Vec<Vec<usize>> = indices(&pass.counts(&loops)).collect();
            pass.list_loops(
                &loops,
                &chosen.iter().map(|&block| blocks[block].clone()).collect::<Vec<_>>(),
                Role::Listed,
            );
        }
        pass
    }
}

fn factor(diagonal: &Diagonal, affine: impl Fn(&Order) -> Affine) -> Factor {
    let order = size(&diagonal.rows) * size(&diagonal.columns);
    let (mut left, right) = (affine(&diagonal.rows), affine(&diagonal.columns));
    match &diagonal.kind {
        DiagonalKind::Listed(values) => return Factor::Listed { values: values.clone(), index: right },
        DiagonalKind::SplitTwiddle => {
            left.points.iter_mut().for_each(|quarter| *quarter = [0, 0, 1, 3][*quarter as usize])
        }
        &DiagonalKind::Twiddle { order } => return Factor::Root { order, left, right },
    }
    Factor::Root { order, left, right }
}

fn homes(level: Level, [source, destination]: &[Site; 2], policy: Policy) -> Vec<Home> {
    let (children, shared) = (level.children(), level.shared());
    let is_same = |a: &View, b: &View| (a.region.buffer, a.offset) == (b.region.buffer, b.offset);
    let aliased = is_same(&source.view, &destination.view);
    // An end can hold a boundary if this iteration of the loops around covers the same addresses with both.
    let holds = |end: &Site, own: &Order, boundary: usize| {
        let footprint = |order| end.layout(order).map(|layout| layout.strides(&shared));
        let orders = [&last(children[boundary - 1]).write, &children[boundary][0].read];
        let is_complex = end.view.region.format != crate::codelets::graph::Format::Real;
        is_complex && end.view.lookup.is_none() && orders.into_iter().all(|order| footprint(order) == footprint(own))
    };
    let fits = |boundary, home| match home {
        Home::Source => source.view.expendable && !aliased && holds(source, &level.stages[0].read, boundary),
        Home::Destination => holds(destination, &last(level.stages).write, boundary),
        Home::Temporary(_) => true,
    };
    let stays = |child: usize, home| {
        let elements = size(&children[child][0].read) / size(&shared);
        let temporary =
            Site { view: View::dense(Region::interleaved(Buffer::Scratch), elements), omitted: shared.clone() };
        match home {
            _ if child == 0 && source.view.lookup.is_some() => InPlace::No,
            Home::Source => in_place(children[child], level.depth, source),
            Home::Destination => in_place(children[child], level.depth, destination),
            Home::Temporary(_) => in_place(children[child], level.depth, &temporary),
        }
    };
    assign(children.len(), if aliased { Home::Destination } else { Home::Source }, policy.frugal, fits, stays)
}

/// Whether a stage, or the group at `depth` that `stages` are, can read and write `site`.
fn in_place(stages: &[Stage], depth: usize, site: &Site) -> InPlace {
    let stage = &stages[0];
    let (Some(read), Some(write)) = (site.layout(&stage.read), site.layout(&last(stages).write)) else {
        return InPlace::No;
    };
    let group = stage.groups.get(depth);
    let loops = group.map_or_else(|| without(&stage.read, &stage.consumed), |group| group.digits.clone());
    let evenly_spaced = |layout: &Layout, points| Affine::new(layout.offsets(points), []).point_spacing().is_some();
    match (read.strides(&loops) == write.strides(&loops), group, &stage.work) {
        (true, None, _) if stage.chosen.is_some() => InPlace::Only,
        (true, ..) => InPlace::Yes,
        (false, None, Work::Kernel(_))
            if evenly_spaced(&read, &stage.consumed) && evenly_spaced(&write, &stage.produced) =>
        {
            InPlace::Slowly
        }
        _ => InPlace::No,
    }
}
