//! Orders a graph for short live ranges, and drops what no store needs.
//!
//! The butterflies keep the depth-first order in which they were built. Loads, with their twiddles and shuffles, sink
//! to their first use, and stores rise to just after their last operand.

use super::graph::Graph;
use crate::program::{Block, Id, Op};

#[derive(Default)]
pub struct Scheduler {
    block: Block,
    placed: Vec<Option<Id>>,
    held: Vec<Id>,
}

/// The nodes that were added to a graph since it was last scheduled.
#[derive(Default)]
pub struct Batch {
    /// The arithmetic of the kernels, ascending.
    pub butterflies: Vec<Id>,
    pub stores: Vec<Id>,
    /// Whether the stores wait until the next batch has been loaded.
    pub deferred: bool,
}

impl Batch {
    /// Takes the arithmetic that `graph` has gained since it had `start` nodes.
    pub fn add_butterflies(&mut self, graph: &Graph, start: usize) {
        let is_operand = |id: &usize| matches!(graph.nodes[*id].op, Op::Literal(_) | Op::Factor { .. });
        self.butterflies.extend((start..graph.nodes.len()).filter(|id| !is_operand(id)).map(Id));
    }
}

impl Scheduler {
    /// Appends a batch, all of whose loads come before its first store.
    pub fn append(&mut self, graph: &Graph, batch: &Batch) {
        let first = self.placed.len();
        self.placed.resize(graph.nodes.len(), None);
        let is_butterfly = |id: usize| batch.butterflies.binary_search(&Id(id)).is_ok();

        let live = graph.needed_by(&batch.stores, first);

        // The last butterfly that each node waits for.
        let mut ready = vec![0; graph.nodes.len()];
        for id in first..graph.nodes.len() {
            let inherited = graph.nodes[id].op.operands().iter().map(|operand| ready[operand.0]).max();
            ready[id] = if is_butterfly(id) { id } else { inherited.unwrap_or(0) };
        }
        let mut roots: Vec<Id> = batch.butterflies.iter().copied().filter(|id| live[id.0]).collect();
        roots.extend(&batch.stores);
        roots.sort_by_key(|root| ready[root.0]);

        let is_load = |&id: &usize| live[id] && matches!(graph.nodes[id].op, Op::Load { .. });
        let mut loads: Vec<usize> = (first..graph.nodes.len()).filter(is_load).collect();
        let mut earlier = std::mem::take(&mut self.held);
        for root in roots {
            if matches!(graph.nodes[root.0].op, Op::Store { .. }) {
                loads.drain(..).for_each(|load| _ = self.place(graph, Id(load)));
                earlier.drain(..).for_each(|store| _ = self.place(graph, store));
                if batch.deferred {
                    graph.nodes[root.0].op.operands().into_iter().for_each(|operand| _ = self.place(graph, operand));
                    self.held.push(root);
                    continue;
                }
            }
            self.place(graph, root);
        }
    }

    pub fn operations(&self) -> usize {
        self.block.len()
    }

    pub fn finish(mut self, graph: &Graph) -> Block {
        std::mem::take(&mut self.held).into_iter().for_each(|store| _ = self.place(graph, store));
        self.block
    }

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
