//! Lowers a formula: gives its stages their buffers, level by level, and makes their passes.

use super::addressing::{self, Sites};
use super::buffers::{Home, InPlace};
use super::cycles::follow_cycles;
use super::grouping::group_by_weight;
use super::levels::{Child, Level};
use super::lowering::{Lowering, Policy, Scope, TooLarge};
use super::nested::NestedLowering;
use super::pass::Pass;
use super::port::Region;
use super::stage::{Stage, Work};
use super::stages::stages;
use super::step::Step;
use super::view::{Site, View};
use super::{bands, bridged, pruning};
use crate::formula::{Codelet, Formula, Nested};
use crate::program::Buffer;
use std::ops::Range;

/// The arrays that a formula is applied to. The source and the destination may be the same.
#[derive(Clone, Copy)]
pub struct Ends<'a> {
    pub source: &'a View,
    pub destination: &'a View,
    /// The diagonal of a `Formula::Convolution`.
    pub response: Option<&'a View>,
}

impl<'a> Ends<'a> {
    pub fn new(source: &'a View, destination: &'a View) -> Self {
        Self { source, destination, response: None }
    }
}

/// The passes that apply `formula` to its `ends`, inside the loops of `scope`.
pub fn lower(
    lowering: &Lowering,
    formula: &Formula,
    ends: Ends,
    policy: Policy,
    scope: &Scope,
) -> Result<Vec<Step>, TooLarge> {
    let stages = stages(formula, ends.source, ends.response.unwrap_or(ends.destination), policy, &lowering.machine);
    let level = Level {
        stages: &stages,
        depth: 0,
        source: Site::whole(ends.source),
        destination: Site::whole(ends.destination),
    };
    LevelLowering::new(lowering, level, ends.response.map(Site::whole).as_ref(), policy, scope).steps()
}

/// One level, once its buffers are chosen.
struct LevelLowering<'a> {
    lowering: &'a Lowering<'a>,
    level: Level<'a>,
    children: Vec<Child<'a>>,
    /// The home of the data before each child, and after the last one.
    homes: Vec<Home>,
    /// The place of the data at the same boundaries.
    sites: Vec<Site>,
    response: Option<&'a Site>,
    policy: Policy,
    /// The scope around the level, with the level's temporaries taken.
    scope: Scope,
}

impl<'a> LevelLowering<'a> {
    fn new(
        lowering: &'a Lowering,
        level: Level<'a>,
        response: Option<&'a Site>,
        policy: Policy,
        scope: &Scope,
    ) -> Self {
        let children = level.children(policy);
        let homes = level.homes(&children, policy);
        let mut this = Self { lowering, level, children, homes, sites: vec![], response, policy, scope: scope.clone() };
        let temporaries = [this.reserve(Home::Temporary(0)), this.reserve(Home::Temporary(1))];
        let between = (1..this.children.len()).map(|boundary| this.site_between(boundary, &temporaries));
        this.sites =
            [this.level.source.clone()].into_iter().chain(between).chain([this.level.destination.clone()]).collect();
        this.postpone_norm();
        this
    }

    fn elements_before(&self, child: usize) -> usize {
        self.level.elements(&self.children[child].first().read)
    }

    /// Takes enough scratch for every boundary that has this `home`, if there is one.
    fn reserve(&mut self, home: Home) -> Option<View> {
        let boundaries = (1..self.children.len()).filter(|&boundary| self.homes[boundary] == home);
        let elements = boundaries.map(|boundary| self.elements_before(boundary)).max()?;
        let is_in_a_loop = !self.level.shared().is_empty() || !self.scope.outer.is_empty();
        Some(self.lowering.reserve(&mut self.scope, elements, is_in_a_loop))
    }

    fn site_between(&self, boundary: usize, temporaries: &[Option<View>; 2]) -> Site {
        let site = match self.homes[boundary] {
            Home::Source => self.level.source.room(),
            Home::Destination => self.level.destination.room(),
            Home::Temporary(index) => temporaries[index].clone().map(|view| Site {
                view: View { dims: vec![(self.elements_before(boundary), 2)], ..view },
                omitted: self.level.shared(),
            }),
        };
        let mut site = site.expect("the home was chosen because it has room");
        let neighbours = [self.children[boundary - 1].last(), self.children[boundary].first()];
        let is_private = self.lowering.machine.planar && neighbours.into_iter().all(moves_each_element_once);
        site.view.handoff = is_private.then(|| self.lowering.new_handoff());
        site
    }

    /// A permutation in place skips the elements that stay where they are. So the stage after it applies the `norm`.
    fn postpone_norm(&mut self) {
        if let [Child::Stage(first), second, ..] = self.children[..]
            && first.only_moves()
            && self.homes[0] == self.homes[1]
            && second.first().chosen.is_none()
        {
            self.sites[1].view.end = self.sites[0].view.end.take();
        }
    }

    /// The children are lowered from the last to the first, because the last may tell the one before what it reads.
    fn steps(&self) -> Result<Vec<Step>, TooLarge> {
        let mut steps_of_children = Vec::new();
        let mut wanted = None;
        for (index, &child) in self.children.iter().enumerate().rev() {
            // A `norm` that was postponed to this boundary belongs to the stage that reads it.
            let mut write = self.sites[index + 1].clone();
            write.view.end = write.view.end.filter(|_| index + 1 == self.children.len());
            let sites = Sites { read: &self.sites[index], write: &write, response: self.response };
            let wanted_of_child = wanted.take();
            steps_of_children.push(match child {
                Child::Group(stages) => self.group(stages, sites)?,
                Child::Fused(stages) => vec![self.fused(stages, sites)],
                Child::Stage(stage) => match &stage.work {
                    &Work::Codelet(codelet) => self.codelet(index, codelet, sites, wanted_of_child)?,
                    Work::Nested(nested) => self.nested(stage, nested, sites)?,
                    Work::Bridge(_) | Work::Folded(_) => self.bridge(stage, sites, &mut wanted),
                },
            });
        }
        Ok(group_by_weight(steps_of_children.into_iter().rev().flatten().collect()))
    }

    fn group(&self, stages: &'a [Stage], sites: Sites) -> Result<Vec<Step>, TooLarge> {
        let depth = self.level.depth;
        let level = Level { stages, depth: depth + 1, source: sites.read.clone(), destination: sites.write.clone() };
        let body = LevelLowering::new(self.lowering, level, self.response, self.policy, &self.scope).steps()?;
        let counts = stages[0].groups[depth].digits.iter().map(|digit| digit.size).collect();
        Ok(vec![Step::Repeat { counts, parallel: false, body }])
    }

    fn fused(&self, stages: &[Stage], sites: Sites) -> Step {
        let in_registers = |stage: &Stage| {
            let view = View::dense(Region::interleaved(Buffer::Registers), self.level.elements(&stage.read));
            Site { view: View { outer: vec![0; self.scope.outer.len()], ..view }, omitted: self.level.shared() }
        };
        let between = stages[1..].iter().map(in_registers);
        let all: Vec<Site> = [sites.read.clone()].into_iter().chain(between).chain([sites.write.clone()]).collect();
        let passes =
            |(stage, pair): (&Stage, &[Site])| self.passes(stage, Sites { read: &pair[0], write: &pair[1], ..sites });
        Step::Fused(stages.iter().zip(all.windows(2)).flat_map(passes).collect())
    }

    /// For a nested transform, this is one pass that only tells where its data lies.
    fn passes(&self, stage: &Stage, sites: Sites) -> Vec<Pass> {
        let (scope, scalar) = (&self.scope, self.lowering.machine.scalar);
        match &stage.work {
            &Work::Codelet(codelet) => vec![addressing::pass(stage, codelet, sites, scope, scalar)],
            Work::Nested(nested) => vec![addressing::pass(stage, Codelet::Dft(nested.size()), sites, scope, scalar)],
            Work::Bridge(bridge) => bands::passes(stage, bridge, sites, scope),
            Work::Folded(folded) => bridged::passes(folded, sites, scope, scalar),
        }
    }

    /// If the next child reads only some addresses, those are the `wanted` ones.
    fn codelet(
        &self,
        index: usize,
        codelet: Codelet,
        sites: Sites,
        wanted: Option<Vec<Range<isize>>>,
    ) -> Result<Vec<Step>, TooLarge> {
        let child = self.children[index];
        let mut pass = addressing::pass(child.first(), codelet, sites, &self.scope, self.lowering.machine.scalar);
        let stays = self.homes[index] == self.homes[index + 1];
        if stays && self.level.in_place(child, self.homes[index]) == InPlace::Slowly {
            return Ok(follow_cycles(pass, &self.lowering.machine)?.into_iter().map(Step::Pass).collect());
        }
        if stays && child.first().only_moves() && !pass.has_an_end() {
            return Ok(vec![]);
        }
        pass.outputs[0].wanted = wanted.filter(|_| child.first().is_sweep());
        Ok(vec![Step::Pass(pass)])
    }

    /// Where the caller keeps only some of the bridge's results, this sets `wanted` to the addresses that it then reads.
    fn bridge(&self, stage: &Stage, sites: Sites, wanted: &mut Option<Vec<Range<isize>>>) -> Vec<Step> {
        let mut passes = self.passes(stage, sites);
        if let Some(end) = sites.write.view.end.as_ref().filter(|end| end.has_bounds()) {
            let all: usize = passes.iter().map(Pass::free_iterations).sum();
            passes = pruning::limit_to_kept(passes, end);
            // Threads cannot share a pass that leaves out some of its results.
            let saves = passes.iter().map(Pass::free_iterations).sum::<usize>() + 1 < all && !self.policy.shares_passes;
            *wanted = saves.then(|| pruning::addresses_read(&passes, self.lowering.machine.lanes));
        }
        passes.into_iter().map(Step::Pass).collect()
    }

    fn nested(&self, stage: &Stage, nested: &Nested, sites: Sites) -> Result<Vec<Step>, TooLarge> {
        let lower_inside = |formula: &Formula, source: &View, destination: &View, policy: Policy, scope: &Scope| {
            lower(self.lowering, formula, Ends::new(source, destination), policy, scope)
        };
        let outline = self.passes(stage, sites).remove(0);
        NestedLowering::new(self.lowering, &lower_inside, &outline, self.policy, &self.scope).steps(nested)
    }
}

/// Only such a stage can leave the format of its data to an agreement with its neighbour. Any other may leave some elements
/// as they are, or read them in more ways than one.
fn moves_each_element_once(stage: &Stage) -> bool {
    stage.is_sweep() && !stage.only_moves() || matches!(stage.work, Work::Folded(_))
}
