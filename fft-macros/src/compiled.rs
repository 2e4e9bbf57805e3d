//! A transform that has been compiled, as the emitter sees it.

use crate::transforms::Description;
use fft_codegen::machine::Machine;
use fft_codegen::program::{Base, BinDigit, Counts, Direction, Interface, Program, Route, Routine, Table, Task};
use std::collections::BTreeSet;

pub struct Compiled {
    pub interface: Interface,
    /// The order of the bins, least significant digit first. There are no digits in natural order.
    pub bin_digits: Vec<BinDigit>,
    /// The best variant comes first, and the last one runs on every CPU of the target.
    pub variants: Vec<Variant>,
    pub tables: Vec<Table>,
}

/// The code of a transform for one machine.
pub struct Variant {
    pub machine: Machine,
    pub description: Description,
    pub routines: Vec<Routine>,
    /// The first program is a forward one.
    pub programs: Vec<(Route, Program)>,
}

impl Compiled {
    /// The scalars of scratch that are enough for every variant.
    pub fn scratch(&self) -> usize {
        self.variants.iter().map(|variant| self.scratch_of(variant)).max().unwrap_or(0)
    }

    /// The scalars of scratch that are enough for every route of `variant`.
    pub fn scratch_of(&self, variant: &Variant) -> usize {
        variant.programs.iter().map(|(_, program)| program.scratch_for(self.interface.threads)).max().unwrap_or(0)
    }

    pub fn table_bytes(&self, variant: &Variant) -> usize {
        let used: BTreeSet<usize> = variant.programs.iter().flat_map(|(_, program)| program.tables()).collect();
        used.into_iter().map(|table| self.tables[table].bytes(self.interface.scalar.bytes())).sum()
    }

    /// Whether some code reads the user's own window.
    pub fn has_given_window(&self) -> bool {
        let mut has = false;
        for (_, program) in &self.variants[0].programs {
            program.for_each_call(&mut |_, pointers, _| has |= pointers.iter().any(|each| each.base == Base::Window));
        }
        has
    }

    pub fn works_in_place(&self) -> bool {
        self.variants[0].has_route(|route| route.in_place)
    }
}

impl Variant {
    /// The number of vector operations that rustc compiles if every route is called.
    ///
    /// A routine that runs both with i and with −i is compiled twice.
    pub fn size(&self) -> usize {
        let mut instances = BTreeSet::new();
        for (route, program) in &self.programs {
            let conjugations: &[bool] = match (route.task, route.direction) {
                (Task::Convolution, _) | (_, Direction::Forward) => &[false],
                (_, Direction::Inverse) => &[true],
                (_, Direction::Both) => &[false, true],
            };
            for (routine, conjugated) in program.called_routines() {
                instances.extend(conjugations.iter().map(|&of_program| (routine, conjugated || of_program)));
            }
        }
        instances.into_iter().map(|(routine, _)| self.routines[routine].block.len()).sum()
    }

    pub fn has_route(&self, is_wanted: impl Fn(Route) -> bool) -> bool {
        self.programs.iter().any(|(route, _)| is_wanted(*route))
    }

    /// The operations of the forward transform.
    pub fn counts(&self) -> Counts {
        self.programs[0].1.counts(&self.routines, self.machine.fused)
    }

    /// The program that can do `call`, if the variant has one.
    pub fn program_for(&self, call: Route) -> Option<&Program> {
        self.programs.iter().find(|(route, _)| route.serves(call)).map(|(_, program)| program)
    }
}
