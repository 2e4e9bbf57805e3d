//! The stages at one depth of loops, and where the data can lie between them.

use super::buffers::{Home, InPlace, Scratch, assign};
use super::digits::{Digit, Layout, Order, size, without};
use super::stages::{Stage, Work};
use super::{Affine, Port, Region, View};
use crate::program::{Buffer, Format};

/// A view, and the digits that do not address it: a temporary holds one iteration of the loops around it.
#[derive(Clone)]
pub struct Site {
    pub view: View,
    pub omitted: Order,
}

impl Site {
    pub fn layout(&self, order: &[Digit]) -> Option<Layout> {
        Layout::new(&without(order, &self.omitted), &self.view.dims)
    }

    pub fn port(&self, order: &[Digit], points: &[Digit], loops: &[Digit]) -> Port {
        let layout = self.layout(order).expect("the site was chosen to fit");
        self.view.port(layout.offsets(points), &layout.strides(loops))
    }
}

/// Consecutive stages inside `depth` groups.
#[derive(Clone, Copy)]
pub struct Level<'a> {
    pub stages: &'a [Stage],
    pub depth: usize,
}

impl<'a> Level<'a> {
    pub fn shared(self) -> Order {
        self.stages[0].groups[..self.depth].iter().flat_map(|group| group.digits.clone()).collect()
    }

    /// Each stage alone, or the stages of an inner group together.
    pub fn children(self) -> Vec<&'a [Stage]> {
        let together =
            |a: &Stage, b: &Stage| a.groups.len() > self.depth && a.groups.get(self.depth) == b.groups.get(self.depth);
        self.stages.chunk_by(together).collect()
    }
}

fn last<T>(items: &[T]) -> &T {
    &items[items.len() - 1]
}

/// The home of each boundary between the children of `level`.
pub fn homes(level: Level, [source, destination]: &[Site; 2], scratch: Scratch) -> Vec<Home> {
    let (children, shared) = (level.children(), level.shared());
    let is_same = |a: &View, b: &View| (a.region.buffer, a.offset) == (b.region.buffer, b.offset);
    let aliased = is_same(&source.view, &destination.view);
    // An end can hold a boundary if this iteration of the loops around covers the same addresses with both.
    let holds = |end: &Site, own: &Order, boundary: usize| {
        let footprint = |order| end.layout(order).map(|layout| layout.strides(&shared));
        let orders = [&last(children[boundary - 1]).write, &children[boundary][0].read];
        let is_complex = end.view.region.format != Format::Real;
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
    assign(children.len(), if aliased { Home::Destination } else { Home::Source }, scratch, fits, stays)
}

/// Whether a stage, or the group at `depth` that `stages` are, can read and write `site`.
pub fn in_place(stages: &[Stage], depth: usize, site: &Site) -> InPlace {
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
