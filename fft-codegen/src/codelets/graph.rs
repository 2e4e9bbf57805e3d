//! Straight-line code on vectors of complex numbers, as a hash-consed graph.
//!
//! Adding an operation that the graph already has returns the existing node, so common subexpressions are computed
//! once. Loads and stores are never shared, because memory may change between two of them.

use crate::program::{Id, Node, Op};
use std::collections::HashMap;
use std::collections::hash_map::Entry;

/// A list of operations, in which no computation occurs twice.
#[derive(Default)]
pub struct Graph {
    /// An `Id` is a position in this list. The operands of a node come before it.
    pub nodes: Vec<Node>,
    /// The nodes that `add` may reuse.
    known: HashMap<Node, Id>,
}

impl Graph {
    /// Returns the node that computes `op` on vectors of `width` lanes, and adds it if there is none yet.
    pub fn add(&mut self, width: usize, op: Op) -> Id {
        let op = if self.vanishes(&op) { Op::Zero } else { op };
        let node = Node { op, width };
        let next = Id(self.nodes.len());
        if matches!(node.op, Op::Load { .. } | Op::Store { .. }) {
            self.nodes.push(node);
            return next;
        }
        match self.known.entry(node) {
            Entry::Occupied(entry) => *entry.get(),
            Entry::Vacant(entry) => {
                self.nodes.push(entry.key().clone());
                *entry.insert(next)
            }
        }
    }

    pub fn is_zero(&self, id: Id) -> bool {
        self.nodes[id.0].op == Op::Zero
    }

    /// Whether the result of `op` is zero because it only scales or shuffles zeros.
    fn vanishes(&self, op: &Op) -> bool {
        match *op {
            Op::Mul { a, .. } | Op::Rotate { a, .. } | Op::TimesI { a, .. } | Op::Half { a, .. } => self.is_zero(a),
            Op::Normalize(a) | Op::Conj(a) | Op::Reverse(a) => self.is_zero(a),
            Op::Exchange { a, b, .. } | Op::Deal { a, b, .. } | Op::Join(a, b) => self.is_zero(a) && self.is_zero(b),
            _ => false,
        }
    }

    /// Makes later nodes load their twiddles again, which is cheaper than keeping them in registers.
    pub fn forget_factors(&mut self) {
        self.known.retain(|node, _| !matches!(node.op, Op::Factor { .. }));
    }

    /// Returns a flag for each node, which is set for `roots` and for what they depend on. The operands of nodes before
    /// `first` are not followed.
    pub fn needed_by(&self, roots: &[Id], first: usize) -> Vec<bool> {
        let mut needed = vec![false; self.nodes.len()];
        roots.iter().for_each(|root| needed[root.0] = true);
        for id in (first..self.nodes.len()).rev() {
            if needed[id] {
                self.nodes[id].op.operands().into_iter().for_each(|operand| needed[operand.0] = true);
            }
        }
        needed
    }

    /// The number of lanes of a node.
    pub fn width(&self, id: Id) -> usize {
        self.nodes[id.0].width
    }
}
