//! Straight-line code on vectors of complex numbers, as a hash-consed graph.

use crate::program::{Id, Node, Op};
use std::collections::HashMap;

#[derive(Default)]
pub struct Graph {
    pub nodes: Vec<Node>,
    known: HashMap<Node, Id>,
}

impl Graph {
    pub fn add(&mut self, width: usize, op: Op) -> Id {
        let op = if self.vanishes(&op) { Op::Zero } else { op };
        let (node, next) = (Node { op, width }, Id(self.nodes.len()));
        let touches_data = matches!(node.op, Op::Load { .. } | Op::Store { .. });
        let id = if touches_data { next } else { *self.known.entry(node.clone()).or_insert(next) };
        if id == next {
            self.nodes.push(node);
        }
        id
    }

    pub fn is_zero(&self, id: Id) -> bool {
        self.nodes[id.0].op == Op::Zero
    }

    /// Whether the result of `op` is zero, because that is what it scales or shuffles.
    fn vanishes(&self, op: &Op) -> bool {
        match *op {
            Op::Mul { a, .. } | Op::Rotate { a, .. } | Op::Turn { a, .. } | Op::Half { a, .. } => self.is_zero(a),
            Op::Normalize(a) | Op::Conj(a) | Op::Reverse(a) => self.is_zero(a),
            Op::Exchange { a, b, .. } | Op::Deal { a, b, .. } | Op::Join(a, b) => self.is_zero(a) && self.is_zero(b),
            _ => false,
        }
    }

    /// Makes later nodes load their twiddles anew, which is cheaper than holding them.
    pub fn forget_factors(&mut self) {
        self.known.retain(|node, _| !matches!(node.op, Op::Factor { .. }));
    }

    /// Marks `roots`, and what they depend on among the nodes from `first` on.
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

    pub fn width(&self, id: Id) -> usize {
        self.nodes[id.0].width
    }
}
