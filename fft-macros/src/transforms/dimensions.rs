//! The formula of a complex DFT of any rank, which every kind is built around.

use super::Builder;
use crate::algorithms::{Context, Design, design, scrambled_design, vector_radix};
use crate::formula::{Formula, i, in_turn, kron, product, running};
use crate::math::integers::gcd;
use crate::spec::{Algo, Batch, Order, Refusal};

impl Builder<'_> {
    /// How many of `count` transforms of `size` elements fit half of the registers.
    fn together(&self, count: usize, size: usize) -> usize {
        gcd(count, (self.lowering.machine.capacity() / 2 / size).checked_ilog2().map_or(1, |log| 1 << log))
    }

    /// I(`count`) ⊗ `formula`. Short transforms go through the registers several at a time, which fills the vectors.
    pub(super) fn batched(&self, count: usize, formula: Formula) -> Formula {
        let together = self.together(count, formula.size());
        if together == 1 || formula.passes() == 1 || formula.size() * together > self.lowering.machine.resident() {
            return kron([i(count), formula]);
        }
        kron([
            i(count / together),
            product(formula.into_factors().into_iter().map(|factor| kron([i(together), factor]))),
        ])
    }

    /// The DFT over `dims` ⊗ I(`inner`), of which there are `outer`, and the permutation that it leaves undone.
    pub(super) fn dimensions(
        &self,
        dims: &[usize],
        Batch { outer, inner }: Batch,
        order: Order,
    ) -> Result<(Design, Option<Formula>), Refusal> {
        let spec = self.spec;
        if matches!(spec.algo, Algo::VectorRadix) {
            return Ok((vector_radix::design(dims, &self.context(outer, inner))?, None));
        }
        // Equation 22, from the last dimension to the first.
        let (mut designs, mut permutations) = (Vec::new(), Vec::new());
        let dims: Vec<usize> =
            if dims.iter().all(|&n| n == 1) { vec![1] } else { dims.iter().copied().filter(|&n| n > 1).collect() };
        let elements = dims.iter().product::<usize>() * inner;
        for (rows, n) in running(&dims).rev() {
            let size = elements / rows;
            let group = self.together(if dims.len() == 1 { outer } else { rows }, size);
            // A shape that stays in registers whole has nothing to gain from groups of rows, and pairs gain nothing.
            let is_grouped = dims.len() > 1 && group > 2 && elements > self.lowering.machine.resident();
            // The caller groups the transforms of a batch.
            let together = if is_grouped || dims.len() == 1 { group } else { 1 };
            let context = Context { together, ..self.context(outer * rows, size / n) };
            let design = if order == Order::Scrambled {
                let (design, permutation) = scrambled_design(&spec.algo, n, &context)?;
                permutations.push(kron([i(rows), permutation]));
                design
            } else {
                design(&spec.algo, n, &context)?
            };
            let formula = if is_grouped { self.batched(rows, design.formula) } else { kron([i(rows), design.formula]) };
            designs.push(Design { formula, ..design });
        }
        let name =
            if spec.dims.len() > 1 || matches!(spec.algo, Algo::RowColumn) { "row_column" } else { designs[0].name };
        let policy = designs[0].policy;
        let formula = in_turn(designs.into_iter().map(|design| design.formula));
        Ok((Design { name, formula, policy }, (order == Order::Scrambled).then(|| in_turn(permutations))))
    }
}
