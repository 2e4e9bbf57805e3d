//! Keeps track of an array that is *held*: it lies in registers, between fused passes.
//!
//! A store to such an array only records which lane of which register has each address. A load then looks for a
//! register that has its lanes. Suppose that `a` holds the addresses `[0 1 2 3]` and `b` holds `[4 5 6 7]`:
//!
//! ```text
//! [4 5 6 7]    is b itself
//! [2 3]        is the high half of a
//! [1 2 3 4]    is a slide of a and b
//! [0 2 4 6]    is not found, and the caller joins it from smaller parts
//! ```

use crate::codelets::graph::Graph;
use crate::program::{Id, Op};
use std::cell::RefCell;
use std::collections::HashMap;

/// Records where each address of the array is. All ports of a pass share one, so it changes behind a shared reference.
#[derive(Clone, Default)]
pub struct Held(RefCell<HashMap<isize, HeldLane>>);

/// One lane of one register.
#[derive(Clone, Copy, PartialEq)]
struct HeldLane {
    register: Id,
    lane: usize,
}

impl Held {
    /// Records that the lanes of `value` now hold the addresses of `row`.
    pub fn put(&self, row: &[Option<isize>], value: Id) {
        let mut places = self.0.borrow_mut();
        for (lane, address) in row.iter().enumerate() {
            if let Some(address) = *address {
                places.insert(address, HeldLane { register: value, lane });
            }
        }
    }

    /// Returns a vector with the addresses of `row`, if they are an aligned part of a register or lie one lane off one.
    pub fn find(&self, graph: &mut Graph, row: &[Option<isize>]) -> Option<Id> {
        let width = row.len();
        let first_lane = self.0.borrow()[&row[0]?].lane % width;
        if first_lane == 0 {
            return self.aligned_part(graph, row, 0, width);
        }
        if first_lane != 1 && first_lane != width - 1 {
            return None;
        }
        let (head, tail) = row.split_at(width - first_lane);
        let a = self.aligned_part(graph, head, first_lane, width)?;
        let b = self.aligned_part(graph, tail, 0, width)?;
        Some(if first_lane == 1 { graph.add(width, Op::Slide(a, b)) } else { slide_back(graph, a, b, width) })
    }

    /// Returns the aligned `width` lanes of a register that have the addresses of `run` from their `first_lane` on.
    fn aligned_part(&self, graph: &mut Graph, run: &[Option<isize>], first_lane: usize, width: usize) -> Option<Id> {
        let start = self.start_of_run(run)?;
        if start.lane % width != first_lane || graph.width(start.register) < width {
            return None;
        }
        let mut part = start.register;
        while graph.width(part) >= 2 * width {
            let half = graph.width(part) / 2;
            part = graph.add(half, Op::Half { a: part, high: start.lane & half != 0 });
        }
        Some(part)
    }

    /// Returns where `run` begins, if its addresses lie in consecutive lanes of one register.
    fn start_of_run(&self, run: &[Option<isize>]) -> Option<HeldLane> {
        let places = self.0.borrow();
        let start = places[&run[0]?];
        let is_consecutive = run.iter().enumerate().all(|(offset, address)| {
            address.is_none_or(|address| places[&address] == HeldLane { lane: start.lane + offset, ..start })
        });
        is_consecutive.then_some(start)
    }
}

/// Returns the last lane of `a`, followed by all but the last lane of `b`. This is a slide of the reversed vectors, and
/// LLVM merges the three reversals with it into one shuffle.
fn slide_back(graph: &mut Graph, a: Id, b: Id, width: usize) -> Id {
    let a = graph.add(width, Op::Reverse(a));
    let b = graph.add(width, Op::Reverse(b));
    let slid = graph.add(width, Op::Slide(b, a));
    graph.add(width, Op::Reverse(slid))
}
