//! Arrays in memory, as a formula sees them.

use super::affine::Affine;
use super::digits::{Digit, DigitOrder, DigitStrides, without};
use super::end::End;
use super::port::{Handoff, Lookup, Port, Region};
use std::rc::Rc;

/// The vector that a formula reads or writes. Offsets and strides count scalars.
#[derive(Clone, Debug, PartialEq)]
pub struct View {
    pub region: Region,
    pub offset: isize,
    /// The stride of each loop around the formula.
    pub outer: Vec<isize>,
    /// The size and stride of each digit of the index, most significant first.
    pub dims: Vec<(usize, isize)>,
    /// Present if a table has the offset of each element, in the place of the strides in `dims`.
    pub lookup: Option<Rc<[isize]>>,
    /// Present if the view is of a caller's array to which something is done.
    pub end: Option<Rc<End>>,
    pub handoff: Option<Handoff>,
    pub room: Room,
}

/// Whether the data between two passes may lie in the memory of a view.
#[derive(Clone, Debug, PartialEq)]
pub enum Room {
    None,
    /// It may, at the view's own addresses.
    Same,
    /// It may, at the addresses of this other view. A bridge needs that, because its two sides differ in length.
    Other(Rc<View>),
}

impl View {
    /// A view that is never overwritten as a source, and written only by the last pass as a destination.
    pub fn new(region: Region, offset: isize, dims: &[(usize, isize)]) -> Self {
        let mut merged: Vec<(usize, isize)> = Vec::new();
        for &(size, stride) in dims.iter().filter(|(size, _)| *size > 1) {
            match merged.last_mut() {
                Some(last) if last.1 == size as isize * stride => *last = (last.0 * size, stride),
                _ => merged.push((size, stride)),
            }
        }
        Self { region, offset, outer: vec![], dims: merged, lookup: None, end: None, handoff: None, room: Room::None }
    }

    pub fn dense(region: Region, size: usize) -> Self {
        Self::new(region, 0, &[(size, region.format.unit())])
    }

    pub fn with_room(self, room: Room) -> Self {
        Self { room, ..self }
    }

    pub fn size(&self) -> usize {
        self.dims.iter().map(|(size, _)| size).product()
    }

    /// The stride of a view with one dimension.
    pub fn stride(&self) -> isize {
        self.dims.last().map_or(0, |(_, stride)| *stride)
    }

    /// The elements at `indices` of a view with one dimension.
    pub fn picking(&self, indices: &[usize]) -> Self {
        let lookup = Some(indices.iter().map(|&index| index as isize * self.stride()).collect());
        Self { dims: vec![(indices.len(), 1)], lookup, room: Room::None, ..self.clone() }
    }

    /// A port with these `points`, whose loops are those around the formula and then ones with these `strides`.
    pub fn port(&self, points: impl IntoIterator<Item = isize>, strides: &[isize]) -> Port {
        let mut within = Affine::new(points, [&vec![0; self.outer.len()], strides].concat());
        let lookup = self.lookup.as_ref().map(|offsets| {
            let nothing = Affine::new(vec![0; within.points.len()], vec![0; within.strides.len()]);
            Lookup { offsets: offsets.clone(), index: std::mem::replace(&mut within, nothing) }
        });
        let own_strides = (self.outer.len()..within.strides.len()).map(|index| within.step(index));
        let points = within.points.iter().map(|point| point + self.offset);
        let address = Affine::new(points, self.outer.iter().copied().chain(own_strides));
        Port { region: self.region, address, lookup, end: self.end.clone(), wanted: None, handoff: self.handoff }
    }
}

/// A view as the place of the data between two stages.
#[derive(Clone)]
pub(super) struct Site {
    pub view: View,
    /// The digits of the index that do not address the view. A temporary inside a loop holds only one iteration's data, so
    /// the digits of that loop are omitted.
    pub omitted: DigitOrder,
}

impl Site {
    pub fn whole(view: &View) -> Self {
        Self { view: view.clone(), omitted: vec![] }
    }

    /// The stride of each digit when the data lies here in this `order`, or `None` if it cannot lie so.
    pub fn strides(&self, order: &[Digit]) -> Option<DigitStrides> {
        DigitStrides::new(&without(order, &self.omitted), &self.view.dims)
    }

    /// The port of a pass whose `points` and `loops` are these digits of data that lies here in this `order`.
    pub fn port(&self, order: &[Digit], points: &[Digit], loops: &[Digit]) -> Port {
        let strides = self.strides(order).expect("the site was chosen to fit");
        self.view.port(strides.offsets(points), &strides.strides(loops))
    }

    /// The same memory as a place for the data between two stages, if it may serve as one.
    pub fn room(&self) -> Option<Self> {
        let view = match &self.view.room {
            Room::None => return None,
            Room::Same => &self.view,
            Room::Other(view) => view,
        };
        Some(Self { view: View { end: None, room: Room::Same, ..view.clone() }, omitted: self.omitted.clone() })
    }
}
