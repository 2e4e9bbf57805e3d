//! An array that is *held*: it lies in registers, between fused passes.

use crate::codelets::graph::Graph;
use crate::program::{Id, Op};
use std::cell::RefCell;
use std::collections::HashMap;

/// The register and lane of each address. All ports of a pass share it.
#[derive(Clone, Default)]
pub struct Held(RefCell<HashMap<isize, (Id, usize)>>);

impl Held {
    pub fn put(&self, row: &[Option<isize>], value: Id) {
        let lanes = row.iter().enumerate().filter_map(|(lane, &address)| Some((address?, (value, lane))));
        self.0.borrow_mut().extend(lanes);
    }

    /// A register with these lanes, if they are an aligned part of one or lie one lane off that.
    pub fn find(&self, graph: &mut Graph, row: &[Option<isize>]) -> Option<Id> {
        let width = row.len();
        let first_lane = self.0.borrow()[&row[0]?].1 % width;
        if first_lane == 0 {
            return self.part(graph, row, 0, width);
        }
        if first_lane != 1 && first_lane != width - 1 {
            return None;
        }
        let (head, tail) = row.split_at(width - first_lane);
        let (a, b) = (self.part(graph, head, first_lane, width)?, self.part(graph, tail, 0, width)?);
        if first_lane == 1 {
            return Some(graph.add(width, Op::Slide(a, b)));
        }
        // LLVM merges the reversals with the slide.
        let [a, b] = [a, b].map(|part| graph.add(width, Op::Reverse(part)));
        let slid = graph.add(width, Op::Slide(b, a));
        Some(graph.add(width, Op::Reverse(slid)))
    }

    /// The aligned `width` lanes of a register that have `run` from `first_lane` on.
    fn part(&self, graph: &mut Graph, run: &[Option<isize>], first_lane: usize, width: usize) -> Option<Id> {
        let places = self.0.borrow();
        let (mut value, start) = places[&run[0]?];
        let matches = |(lane, address): (usize, &Option<isize>)| {
            address.is_none_or(|address| places[&address] == (value, start + lane))
        };
        if start % width != first_lane || graph.width(value) < width || !run.iter().enumerate().all(matches) {
            return None;
        }
        while let half @ 1.. = graph.width(value) / 2
            && half >= width
        {
            value = graph.add(half, Op::Half { a: value, high: start & half != 0 });
        }
        Some(value)
    }
}
