//! From the options `algo` and `order` to a design.

use super::context::Context;
use super::design::Design;
use super::scrambled::Scrambled;
use super::table::{names, suited};
use super::{auto, rows, subtransform};
use crate::formula::Formula;
use crate::machine::Machine;
use crate::passes::Scratch;
use crate::request::{Algo, Radix, Refusal, refuse};

/// The design for a DFT of length `n` with its bins in natural order.
pub fn design(algo: &Algo, n: usize, context: &Context) -> Result<Design, Refusal> {
    let designs = match algo {
        Algo::Named(name) => {
            let algorithm = suited(name, n)?;
            vec![Design::new(algorithm.name, (algorithm.natural)(n, context)?, algorithm.scratch, context)]
        }
        Algo::Formula(formula) => {
            let expanded = formula.with_dfts(&|n| subtransform::codelet_or_dft(n, context));
            vec![Design::new("formula", expanded, Scratch::Free, context)]
        }
        _ => auto::designs(n, context)?,
    };
    Ok(rows::cheapest(designs, context))
}

/// The transform of one dimension with `order = scrambled`, as every machine and every route runs it.
pub struct ScrambledDimension {
    name: &'static str,
    scratch: Scratch,
    formula: Formula,
    /// The permutation that the formula leaves undone.
    pub permutation: Formula,
}

impl ScrambledDimension {
    /// Users can see the permutation, so it follows from nothing but `algo`, `radix`, the length, and the
    /// `later_elements` of the dimensions after this one. The machine, the batch and the way of calling have no say in
    /// it.
    pub fn new(algo: &Algo, radix: &Radix, n: usize, later_elements: usize) -> Result<Self, Refusal> {
        let context = &Context { radix, inner: later_elements, ..Context::alone(Machine::reference()) };
        let Algo::Named(name) = algo else {
            let Scrambled { formula, permutation } = auto::scrambled(n, context)?;
            return Ok(Self { name: "auto", scratch: Scratch::Avoided, formula, permutation });
        };
        let Some(scrambled) = suited(name, n)?.scrambled else {
            let able = names(|other| other.scrambled.is_some() && (other.fits)(n).is_ok());
            return refuse(
                "order",
                format!("`{name}` has no final reordering to skip; for `order = scrambled`, use {able}"),
            );
        };
        let Scrambled { formula, permutation } = scrambled(n, context)?;
        // Without its reordering, only an algorithm of constant geometry has to move elements.
        let scratch = if *name == "korn_lambiotte" { Scratch::Free } else { Scratch::Avoided };
        Ok(Self { name, scratch, formula, permutation })
    }

    /// The design for a machine and a batch, which only decide how many rows go through the registers together.
    pub fn design(&self, context: &Context) -> Design {
        let reference = Context { machine: Machine::reference(), ..*context };
        rows::cheapest(vec![Design::new(self.name, self.formula.clone(), self.scratch, &reference)], context)
    }
}
