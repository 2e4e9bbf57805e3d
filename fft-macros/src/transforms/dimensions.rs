//! The formula of a complex DFT of any rank, which every kind is built around.

use super::Builder;
use crate::spec::{Algo, Batch, Order, Refusal};
use fft_codegen::algorithms::{Context, Design, rows, scrambled_design, vector_radix};
use fft_codegen::formula::{Formula, i, in_turn, kron, running};

impl Builder<'_> {
    /// The DFT over `dims` ⊗ I(`inner`), of which there are `outer`, and the permutation that it leaves undone.
    pub(super) fn dimensions(
        &self,
        dims: &[usize],
        Batch { outer, inner }: Batch,
        order: Order,
    ) -> Result<(Design, Option<Formula>), Refusal> {
        let (spec, whole) = (self.spec, Context { rows: outer, ..self.context(outer, inner) });
        if matches!(spec.algo, Algo::VectorRadix) {
            return Ok((rows::cheapest(vec![vector_radix::design(dims, &whole)?], &whole), None));
        }
        // Equation 22, from the last dimension to the first.
        let (mut designs, mut permutations) = (Vec::new(), Vec::new());
        let dims: Vec<usize> =
            if dims.iter().all(|&n| n == 1) { vec![1] } else { dims.iter().copied().filter(|&n| n > 1).collect() };
        let elements = dims.iter().product::<usize>() * inner;
        for (rows, n) in running(&dims).rev() {
            let context = if dims.len() == 1 {
                whole
            } else {
                Context { rows, ..self.context(outer * rows, elements / rows / n) }
            };
            let design = if order == Order::Scrambled {
                let (design, permutation) = scrambled_design(&spec.algo, n, &context)?;
                permutations.push(kron([i(rows), permutation]));
                design
            } else {
                self.design(n, context)?
            };
            designs.push((design, rows));
        }
        let is_row_column = spec.dims.len() > 1 || matches!(spec.algo, Algo::RowColumn);
        let mut design =
            Design { name: if is_row_column { "row_column" } else { designs[0].0.name }, ..designs[0].0.clone() };
        if dims.len() > 1 {
            let formula = in_turn(designs.iter().map(|(design, rows)| design.batched(*rows)));
            design = rows::cheapest(vec![Design { formula, ..design }], &whole);
        }
        Ok((design, (order == Order::Scrambled).then(|| in_turn(permutations))))
    }
}
