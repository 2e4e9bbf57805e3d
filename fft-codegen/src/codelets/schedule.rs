//! Orders a graph for short live ranges, and drops what no store needs.
//!
//! The arithmetic of the codelets keeps the depth-first order in which it was built. Loads, with their twiddles and
//! shuffles, sink to their first use. Stores rise to just after their last operand, but never above a load of the same
//! batch, because a pass may work in place.
//!
//! ```text
//! as built                  as scheduled
//! load a, b, c, d           load a, b
//! s = a + b,  t = a − b     s = a + b
//! u = c + d,  v = c − d     load c, d      (the first store forces the remaining loads)
//! store s, t, u, v          store s
//!                           t = a − b,  store t
//!                           u = c + d,  store u
//!                           v = c − d,  store v
//! ```

use super::graph::Graph;
use crate::program::{Block, Id, Op};

/// Builds a block from a graph, one batch of nodes after another.
#[derive(Default)]
pub struct Scheduler {
    block: Block,
    /// For each node of the graph that has been placed, its position in `block`.
    placed: Vec<Option<Id>>,
    /// The stores that wait until the next batch has been loaded.
    deferred_stores: Vec<Id>,
}

/// Describes a *batch*: the nodes that were added to a graph since it was last scheduled.
#[derive(Default)]
pub struct Agenda {
    /// The arithmetic of the codelets, in ascending order.
    pub butterflies: Vec<Id>,
    /// The stores of the batch. A node that none of them needs is dropped.
    pub stores: Vec<Id>,
    /// Whether the stores wait until the next batch has been loaded.
    pub deferred: bool,
}

impl Agenda {
    /// Records the arithmetic that `graph` has gained since it had `start` nodes. Real factors are left out, so that
    /// they sink to their first use.
    pub fn add_butterflies(&mut self, graph: &Graph, start: usize) {
        let added = (start..graph.nodes.len()).map(Id);
        self.butterflies.extend(added.filter(|id| !matches!(graph.nodes[id.0].op, Op::Literal(_) | Op::Factor { .. })));
    }

    /// The needed arithmetic and the stores in the order that they run: each store right after its last arithmetic.
    fn running_order(&self, graph: &Graph, first: usize, needed: &[bool]) -> Vec<Id> {
        let awaited = self.last_awaited_arithmetic(graph, first);
        let mut order: Vec<Id> = self.butterflies.iter().copied().filter(|id| needed[id.0]).collect();
        order.extend(&self.stores);
        order.sort_by_key(|id| awaited[id.0]);
        order
    }

    /// For each node from `first` on, the last of `butterflies` that it is or depends on, or 0 if there is none.
    fn last_awaited_arithmetic(&self, graph: &Graph, first: usize) -> Vec<usize> {
        let mut awaited = vec![0; graph.nodes.len()];
        for id in first..graph.nodes.len() {
            awaited[id] = if self.butterflies.binary_search(&Id(id)).is_ok() {
                id
            } else {
                graph.nodes[id].op.operands().iter().map(|operand| awaited[operand.0]).max().unwrap_or(0)
            };
        }
        awaited
    }
}

impl Scheduler {
    /// Appends a batch, all of whose loads come before its first store.
    pub fn append(&mut self, graph: &Graph, agenda: &Agenda) {
        let first = self.placed.len();
        self.placed.resize(graph.nodes.len(), None);
        let needed = graph.needed_by(&agenda.stores, first);

        // The stores that the previous batch deferred may overwrite what this one loads, so they follow its loads.
        let mut before_first_store = needed_loads(graph, first, &needed);
        before_first_store.append(&mut self.deferred_stores);

        for id in agenda.running_order(graph, first, &needed) {
            let is_store = matches!(graph.nodes[id.0].op, Op::Store { .. });
            if is_store {
                self.place_all(graph, std::mem::take(&mut before_first_store));
            }
            if is_store && agenda.deferred {
                self.defer_store(graph, id);
            } else {
                self.place(graph, id);
            }
        }
    }

    /// The number of operations that have been placed so far.
    pub fn operations(&self) -> usize {
        self.block.len()
    }

    /// Places the stores that are still deferred, and returns the block.
    pub fn finish(mut self, graph: &Graph) -> Block {
        let stores = std::mem::take(&mut self.deferred_stores);
        self.place_all(graph, stores);
        self.block
    }

    /// Computes the value and the address of `store` now, and leaves the store itself for the next batch.
    fn defer_store(&mut self, graph: &Graph, store: Id) {
        self.place_all(graph, graph.nodes[store.0].op.operands());
        self.deferred_stores.push(store);
    }

    fn place_all(&mut self, graph: &Graph, ids: Vec<Id>) {
        for id in ids {
            self.place(graph, id);
        }
    }

    /// Appends a node after its operands, unless it is in the block already. Returns its position there.
    fn place(&mut self, graph: &Graph, id: Id) -> Id {
        if let Some(position) = self.placed[id.0] {
            return position;
        }
        let mut node = graph.nodes[id.0].clone();
        for operand in node.op.operands_mut() {
            *operand = self.place(graph, *operand);
        }
        self.block.push(node);
        *self.placed[id.0].insert(Id(self.block.len() - 1))
    }
}

/// The loads among the nodes from `first` on that are marked as `needed`.
fn needed_loads(graph: &Graph, first: usize, needed: &[bool]) -> Vec<Id> {
    let batch = first..graph.nodes.len();
    batch.filter(|&id| needed[id] && matches!(graph.nodes[id].op, Op::Load { .. })).map(Id).collect()
}
