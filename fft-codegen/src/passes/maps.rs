//! What is done to each element on its way into the first pass of a formula, or out of the last.
//!
//! A view carries its maps, and hands them to the ports that read it as a source or write it as a destination. Where it
//! only holds the data between two passes, it has none. So a map costs no pass of its own.

use super::Port;
use crate::request::Output;
use std::ops::Range;
use std::rc::Rc;

#[derive(Clone, Debug, PartialEq)]
pub enum Map {
    /// Multiplies by the `norm` of the direction that runs.
    Norm,
    Scale(f64),
    /// Changes nothing. It tells a job which ports have the finished spectrum.
    Finished,
    /// Stores only the vectors that have one of these addresses.
    Only(Vec<Range<isize>>),
    Edge(Rc<Edge>),
}

/// In the order that they apply.
pub type Maps = Vec<Map>;

/// An array of the caller's that stands in for the dense one which a transform reads or writes.
///
/// Ports keep the addresses of the dense array, and each load or store translates its own.
#[derive(Clone, Debug, PartialEq)]
pub struct Edge {
    /// The scalars of the dense array.
    pub len: isize,
    /// Those that the caller has. The others are loaded as zeros, and not stored.
    pub kept: Range<isize>,
    /// Whether the dense array holds complex numbers. Else a port's number is one sample, or two.
    pub is_complex: bool,
    /// The caller's elements from one to the next.
    pub step: isize,
    /// Whether the caller's elements have another type than the scalar.
    pub converts: bool,
    pub window: Option<Weights>,
    pub output: Output,
}

/// One for each element that is kept.
#[derive(Clone, Debug, PartialEq)]
pub enum Weights {
    Baked(Vec<f64>),
    Given,
}

impl Edge {
    /// The scalars of the dense array that make one element.
    pub fn element(&self) -> isize {
        1 + isize::from(self.is_complex)
    }

    /// A distance in the dense array, as one in the caller's.
    pub fn translate(&self, scalars: isize) -> isize {
        self.step * if self.output == Output::Complex { scalars } else { scalars / 2 }
    }
}

impl Port {
    pub fn edge(&self) -> Option<&Rc<Edge>> {
        self.maps.iter().find_map(|map| if let Map::Edge(edge) = map { Some(edge) } else { None })
    }

    pub fn is_finished(&self) -> bool {
        self.maps.contains(&Map::Finished)
    }

    /// The addresses at which the port begins or ceases to move data.
    pub fn bounds(&self) -> Vec<isize> {
        let of_map = |map: &Map| match map {
            Map::Only(ranges) => ranges.iter().flat_map(|range| [range.start, range.end]).collect(),
            Map::Edge(edge) => [edge.kept.start, edge.kept.end].into_iter().filter(|at| at % edge.len != 0).collect(),
            _ => vec![],
        };
        self.maps.iter().flat_map(of_map).collect()
    }

    /// Adds `offset` to every address.
    pub fn shift(&mut self, offset: isize) {
        self.address.shift(offset);
        for map in &mut self.maps {
            if let Map::Only(ranges) = map {
                ranges.iter_mut().for_each(|range| *range = range.start + offset..range.end + offset);
            }
        }
    }
}
