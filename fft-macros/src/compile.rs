//! The driver, which takes one transform through every phase, for every machine of the target.

use crate::compiled::{Compiled, Variant};
use crate::spec::{Algo, Refusal, Spec, Style, refuse};
use crate::transforms::{self, Blueprint, Lowered};
use fft_codegen::machine::{Machine, PlanarUse, Target, Wishes};
use fft_codegen::program::{Signature, Table};
use fft_codegen::vectorize::{self, CodeStyle, Vectorizer};

/// The most vector operations that one transform should have. rustc takes about four seconds for that many.
const CODE_BUDGET: usize = 13_000;

/// Computing and writing this many bytes of tables takes as long as compiling one vector operation.
const TABLE_BYTES_FOR_EACH_OPERATION: usize = 2048;

/// A planar vector of AVX2 is a whole cache line, which makes its instructions about this much cheaper than their count says.
const WHOLE_LINES_SHARE: f64 = 0.97;

/// One transform on its way through the phases.
struct Driver<'a> {
    spec: &'a Spec,
    target: &'a Target,
    blueprint: Blueprint,
}

/// The routes of a transform as passes, for one machine.
struct LoweredVariant {
    machine: Machine,
    routes: Vec<Lowered>,
}

/// Compiles the transforms of one macro call, which differ only in their lengths and scalars.
pub fn compile(specs: &[Spec], target: &Target) -> Result<Vec<Compiled>, Refusal> {
    compile_for_machines(specs, target, |spec| machines(spec, target))
}

/// Like `compile`, with variants for the machines that `machines_of` gives for a transform.
pub fn compile_for_machines(
    specs: &[Spec],
    target: &Target,
    machines_of: impl Fn(&Spec) -> Vec<Machine>,
) -> Result<Vec<Compiled>, Refusal> {
    // Whatever can be refused is found for all transforms before the slow phase begins for any.
    let mut lowered = Vec::new();
    for spec in specs {
        let driver = Driver::new(spec, target)?;
        let variants =
            machines_of(spec).into_iter().map(|machine| driver.lower(machine)).collect::<Result<Vec<_>, _>>()?;
        lowered.push((driver, variants));
    }
    let most_scratch = lowered.iter().map(|(driver, variants)| driver.scratch_bytes(variants)).max();
    check_scratch(&specs[0], target, most_scratch.unwrap_or(0))?;
    Ok(lowered.into_iter().map(|(driver, variants)| driver.vectorize_within_budget(variants)).collect())
}

/// The machines that a transform has variants for, best first.
pub fn machines(&Spec { scalar, simd, fma, style, .. }: &Spec, target: &Target) -> Vec<Machine> {
    target.machines(Wishes { scalar, simd, fma, one_variant: style == Style::Compact })
}

/// Finds out whether the algorithm, the radices and the length go together, without generating any code.
pub fn is_possible(spec: &Spec, target: &Target) -> Result<(), Refusal> {
    Driver::new(spec, target)?.lower_first_route(machines(spec, target)[0]).map(drop)
}

impl<'a> Driver<'a> {
    fn new(spec: &'a Spec, target: &'a Target) -> Result<Self, Refusal> {
        Ok(Self { spec, target, blueprint: Blueprint::new(spec)? })
    }

    fn lower_first_route(&self, machine: Machine) -> Result<Lowered, Refusal> {
        Ok(transforms::lower(&self.blueprint, self.target, machine, &transforms::routes(self.spec)[..1])?.remove(0))
    }

    fn lower(&self, machine: Machine) -> Result<LoweredVariant, Refusal> {
        let machine = self.with_cheaper_vectors(machine);
        Ok(LoweredVariant {
            machine,
            routes: transforms::lower(&self.blueprint, self.target, machine, &transforms::routes(self.spec))?,
        })
    }

    /// The machine with interleaved or with planar vectors, whichever makes the first route cheaper.
    fn with_cheaper_vectors(&self, interleaved: Machine) -> Machine {
        let is_split = match transforms::interface(self.spec).signature {
            Signature::Split { .. } => true,
            Signature::Interleaved { .. }
            | Signature::Real { .. }
            | Signature::Cosine { .. }
            | Signature::Lapped { .. } => false,
        };
        let wants_speed = self.spec.style != Style::Compact && !interleaved.frugal;
        let Some(planar) = interleaved.with_planar_vectors(is_split).filter(|_| wants_speed) else {
            return interleaved;
        };
        let usage = interleaved.backend.planar_use;
        let is_worth_trying = is_split
            || usage.allows(self.spec.n() * self.spec.batch.inner * planar.number_bytes())
                && (!planar.mixed_lanes || self.is_designed_for_machine());
        let is_better = usage == PlanarUse::Always || is_worth_trying && self.price(planar) < self.price(interleaved);
        if is_better { planar } else { interleaved }
    }

    /// Whether the compiler is free to order the passes. Planar vectors pay on AVX2 only in the order that `auto` gives them.
    fn is_designed_for_machine(&self) -> bool {
        let is_automatic = match self.spec.algo {
            Algo::Auto | Algo::RowColumn => true,
            Algo::VectorRadix | Algo::Named(_) | Algo::Formula(_) => false,
        };
        is_automatic && self.blueprint.scrambled.is_none()
    }

    /// The cost of the first route. It can be compared only with that on another machine of the same back end.
    fn price(&self, machine: Machine) -> f64 {
        let Ok(lowered) = self.lower_first_route(machine) else { return f64::INFINITY };
        let census = vectorize::census(&lowered.steps, machine);
        match machine.backend.bits {
            256 if machine.planar => WHOLE_LINES_SHARE * census.vector_instructions(&machine),
            256 => census.vector_instructions(&machine),
            _ => census.price(&machine),
        }
    }

    fn scratch_bytes(&self, variants: &[LoweredVariant]) -> usize {
        let routes = variants.iter().flat_map(|variant| &variant.routes);
        routes.map(|lowered| lowered.program(vec![]).scratch_for(self.spec.threads)).max().unwrap_or(0)
            * self.spec.scalar.bytes()
    }

    /// Compiles the variants of the transform within `CODE_BUDGET`.
    ///
    /// The variant that most CPUs run is always compiled in full. If all of them would exceed the budget, those for older
    /// CPUs get only one lane. If that does not save enough, the variant for AVX-512 is left out.
    fn vectorize_within_budget(self, mut lowered: Vec<LoweredVariant>) -> Compiled {
        let (count, most_scratch) = (lowered.len(), self.scratch_bytes(&lowered));
        let widest = (count > 1 && lowered[0].machine.backend.bits > 256).then(|| lowered.remove(0));
        let has_budget = self.spec.style != Style::Unrolled;
        let mut tables = Vec::new();

        let mut variants = vec![self.vectorize(lowered.remove(0), &mut tables)];
        let is_too_long = has_budget && variants[0].size() * count > CODE_BUDGET;
        for older in lowered {
            let older = if is_too_long { self.frugal(older, most_scratch) } else { older };
            variants.push(self.vectorize(older, &mut tables));
        }
        if let Some(widest) = widest {
            let widest = match has_budget && self.spec.simd.is_none() {
                true => self.vectorize_if_it_fits(widest, &variants, &mut tables),
                false => Some(self.vectorize(widest, &mut tables)),
            };
            variants.splice(..0, widest);
        }
        Compiled {
            interface: transforms::interface(self.spec),
            bin_digits: self.blueprint.bin_digits,
            variants,
            tables,
        }
    }

    /// The same variant with one lane, unless that would need more scratch than has been found to fit the stack.
    fn frugal(&self, variant: LoweredVariant, most_scratch: usize) -> LoweredVariant {
        let fits = |frugal: &LoweredVariant| {
            self.target.std || self.scratch_bytes(std::slice::from_ref(frugal)) <= most_scratch
        };
        self.lower(variant.machine.made_frugal()).ok().filter(fits).unwrap_or(variant)
    }

    /// Compiles `widest`, if the `others` and their `tables` leave room for it in the budget.
    fn vectorize_if_it_fits(
        &self,
        widest: LoweredVariant,
        others: &[Variant],
        tables: &mut Vec<Table>,
    ) -> Option<Variant> {
        let room = CODE_BUDGET.saturating_sub(others.iter().map(Variant::size).sum::<usize>() + size_of_tables(tables));
        // A wider variant is seldom shorter than the usual one, so it is not even built without room for that much.
        if others[0].size() > room {
            return None;
        }
        let tables_before = tables.len();
        let widest = self.vectorize(widest, tables);
        if widest.size() + size_of_tables(&tables[tables_before..]) > room {
            tables.truncate(tables_before);
            return None;
        }
        Some(widest)
    }

    fn vectorize(&self, LoweredVariant { machine, routes }: LoweredVariant, tables: &mut Vec<Table>) -> Variant {
        let style = match self.spec.style {
            Style::Unrolled => CodeStyle::Unrolled,
            Style::Compact => CodeStyle::Compact,
            Style::Fast | Style::Looped => CodeStyle::Fast,
        };
        let mut vectorizer = Vectorizer::new(machine, style, tables);
        let programs =
            routes.iter().map(|lowered| (lowered.route, lowered.program(vectorizer.program(&lowered.steps)))).collect();
        Variant { machine, description: routes[0].description.clone(), routines: vectorizer.into_routines(), programs }
    }
}

/// The build time of these tables, as the number of vector operations that would take as long.
fn size_of_tables(tables: &[Table]) -> usize {
    tables.iter().map(|table| table.bytes(size_of::<f32>())).sum::<usize>() / TABLE_BYTES_FOR_EACH_OPERATION
}

fn check_scratch(spec: &Spec, target: &Target, bytes: usize) -> Result<(), Refusal> {
    if target.std || bytes <= spec.stack {
        return Ok(());
    }
    let problem = format!(
        "this kernel needs {bytes} bytes of scratch, more than `stack = {}` allows, \
         and without `std` there is no other place",
        spec.stack
    );
    let ways_out = format!(
        "raise it to `stack = {bytes}`, choose an algorithm without scratch such as `algo = cooley_tukey`, \
         or enable the feature `std`"
    );
    refuse("stack", format!("{problem}; {ways_out}"))
}
