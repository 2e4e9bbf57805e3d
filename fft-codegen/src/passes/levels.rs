//! The stages at one depth of loops, and where the data lies between them.
//!
//! `kron(I(4), B * C) * A` has two levels. The outer one has two *children*: the stage A, and a group that loops over four
//! blocks. Inside that loop is a level whose children are the stages C and B. Each level chooses its own buffers.
//! The buffer that the data lies in between two children is its *home*.

use super::affine::Affine;
use super::buffers::{Home, InPlace, assign};
use super::digits::{Digit, DigitOrder, DigitStrides, size, without};
use super::lowering::Policy;
use super::port::Region;
use super::stage::{Stage, Work};
use super::view::{Site, View};
use crate::formula::Bridge;
use crate::program::Buffer;

/// Consecutive stages inside `depth` groups, with the places that the first one reads and the last one writes.
pub struct Level<'a> {
    pub stages: &'a [Stage],
    pub depth: usize,
    pub source: Site,
    pub destination: Site,
}

/// A part of a level that has its input and its output in memory.
#[derive(Clone, Copy)]
pub enum Child<'a> {
    Stage(&'a Stage),
    /// Stages inside one more loop, which make a level of their own.
    Group(&'a [Stage]),
    /// Stages that hand their data on in registers.
    Fused(&'a [Stage]),
}

impl<'a> Child<'a> {
    fn stages(self) -> &'a [Stage] {
        match self {
            Self::Stage(stage) => std::slice::from_ref(stage),
            Self::Group(stages) | Self::Fused(stages) => stages,
        }
    }

    pub fn first(self) -> &'a Stage {
        &self.stages()[0]
    }

    pub fn last(self) -> &'a Stage {
        &self.stages()[self.stages().len() - 1]
    }
}

impl<'a> Level<'a> {
    /// The digits of the loops around this level.
    pub fn shared(&self) -> DigitOrder {
        self.stages[0].groups[..self.depth].iter().flat_map(|group| group.digits.clone()).collect()
    }

    /// The elements of an array in this `order` that one iteration of the loops around this level works on.
    pub fn elements(&self, order: &[Digit]) -> usize {
        size(order) / size(&self.shared())
    }

    pub fn children(&self, policy: Policy) -> Vec<Child<'a>> {
        let is_grouped = |stage: &Stage| stage.groups.len() > self.depth;
        let belong_together = |a: &Stage, b: &Stage| match is_grouped(a) {
            true => a.groups.get(self.depth) == b.groups.get(self.depth),
            false => self.can_be_fused(a, policy) && self.can_be_fused(b, policy),
        };
        let child = |stages: &'a [Stage]| match stages {
            [first, ..] if is_grouped(first) => Child::Group(stages),
            [only] => Child::Stage(only),
            _ => Child::Fused(stages),
        };
        self.stages.chunk_by(belong_together).map(child).collect()
    }

    /// Fused stages are straight-line code without tables, so their data must fit the registers, and neither their weights
    /// nor the offsets that they look up may change with the loops around them.
    fn can_be_fused(&self, stage: &Stage, policy: Policy) -> bool {
        let shared = self.shared();
        let elements = match &stage.work {
            Work::Codelet(_) if stage.chosen.is_none() => self.elements(&stage.read),
            Work::Bridge(bridge) if bridge.keeps_parts_together => {
                self.elements(&stage.read).min(self.elements(&stage.write))
            }
            Work::Codelet(_) | Work::Bridge(_) | Work::Nested(_) | Work::Folded(_) => return false,
        };
        let looks_up = self.source.view.lookup.is_some() || self.destination.view.lookup.is_some();
        let varies = |&digit: &Digit| looks_up || stage.diagonals().any(|diagonal| diagonal.depends_on(digit));
        stage.groups.len() == self.depth && elements <= policy.fused_up_to && !shared.iter().any(varies)
    }

    fn is_in_place(&self) -> bool {
        let (source, destination) = (&self.source.view, &self.destination.view);
        source.region.buffer == destination.region.buffer && source.offset == destination.offset
    }

    /// The home of the data before each of the `children`, and after the last one.
    pub fn homes(&self, children: &[Child], policy: Policy) -> Vec<Home> {
        let first = if self.is_in_place() { Home::Destination } else { Home::Source };
        if let [Child::Fused(_)] = children {
            return vec![first, Home::Destination];
        }
        let needs_alignment = self.elements(&self.stages[0].read) <= policy.aligned_up_to;
        let fits = |boundary: usize, home: Home| {
            self.fits(children[boundary - 1], children[boundary], home) && (!needs_alignment || self.is_aligned(home))
        };
        let in_place = |child: usize, home: Home| match child == 0 && self.source.view.lookup.is_some() {
            true => InPlace::No,
            false => self.in_place(children[child], home),
        };
        assign(children.len(), first, policy.scratch, fits, in_place)
    }

    /// Whether `home` is in scratch, rather than in one of the caller's arrays.
    fn is_aligned(&self, home: Home) -> bool {
        let site = match home {
            Home::Temporary(_) => return true,
            Home::Source => &self.source,
            Home::Destination => &self.destination,
        };
        matches!(site.view.region.buffer, Buffer::Scratch | Buffer::Local)
    }

    /// Whether the data that `earlier` hands to `later` can lie in `home`.
    fn fits(&self, earlier: Child, later: Child, home: Home) -> bool {
        let (site, own_order) = match home {
            Home::Temporary(_) => return true,
            Home::Source if self.is_in_place() => return false,
            Home::Source => (&self.source, &self.stages[0].read),
            Home::Destination => (&self.destination, &self.stages[self.stages.len() - 1].write),
        };
        let Some(room) = site.room() else { return false };
        // An iteration of the loops around the level must not overwrite what another one reads from the source or has written
        // to the destination. So those loops must have the same strides here as there.
        let footprint =
            |site: &Site, order: &DigitOrder| site.strides(order).map(|strides| strides.strides(&self.shared()));
        [&earlier.last().write, &later.first().read]
            .into_iter()
            .all(|order| footprint(&room, order) == footprint(site, own_order))
    }

    /// Whether `child` can both read and write `home`.
    pub fn in_place(&self, child: Child, home: Home) -> InPlace {
        let stage = match child {
            Child::Fused(_) => return InPlace::Yes,
            Child::Group(_) => return self.group_in_place(child, home),
            Child::Stage(stage) => stage,
        };
        let bridge_can_overwrite = |bridge: &Bridge| bridge.works_in_place && home == Home::Destination;
        match &stage.work {
            Work::Codelet(_) | Work::Nested(_) => self.stage_in_place(stage, home),
            Work::Bridge(bridge) if stage.round_trip.is_some() || bridge_can_overwrite(bridge) => InPlace::Yes,
            Work::Folded(folded)
                if bridge_can_overwrite(&folded.bridge)
                    && self.stage_in_place(&folded.butterflies, home) == InPlace::Yes =>
            {
                InPlace::Yes
            }
            Work::Bridge(_) | Work::Folded(_) => InPlace::No,
        }
    }

    fn group_in_place(&self, group: Child, home: Home) -> InPlace {
        let loops = &group.first().groups[self.depth].digits;
        match (self.strides_at(home, &group.first().read), self.strides_at(home, &group.last().write)) {
            (Some(read), Some(write)) if read.strides(loops) == write.strides(loops) => InPlace::Yes,
            _ => InPlace::No,
        }
    }

    /// A stage works in place if each iteration writes the addresses that it has read. If it does not, but its points are
    /// evenly spaced, it can still follow the cycles of its permutation.
    fn stage_in_place(&self, stage: &Stage, home: Home) -> InPlace {
        let (Some(read), Some(write)) = (self.strides_at(home, &stage.read), self.strides_at(home, &stage.write))
        else {
            return InPlace::No;
        };
        let loops = without(&stage.read, &stage.consumed);
        if read.strides(&loops) == write.strides(&loops) {
            return if stage.chosen.is_some() { InPlace::Only } else { InPlace::Yes };
        }
        let can_follow_cycles = matches!(stage.work, Work::Codelet(_))
            && is_evenly_spaced(&read, &stage.consumed)
            && is_evenly_spaced(&write, &stage.produced);
        if can_follow_cycles { InPlace::Slowly } else { InPlace::No }
    }

    /// The strides that data in this `order` has in `home`, if it can lie there.
    fn strides_at(&self, home: Home, order: &DigitOrder) -> Option<DigitStrides> {
        let site = match home {
            Home::Source => self.source.room()?,
            Home::Destination => self.destination.room()?,
            Home::Temporary(_) => {
                let view = View::dense(Region::interleaved(Buffer::Scratch), self.elements(order));
                Site { view, omitted: self.shared() }
            }
        };
        site.strides(order)
    }
}

fn is_evenly_spaced(strides: &DigitStrides, points: &[Digit]) -> bool {
    Affine::new(strides.offsets(points), []).point_spacing().is_some()
}
