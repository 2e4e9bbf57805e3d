//! The driver: one transform, through every stage, for every machine of the target.

use crate::spec::{Refusal, Spec, Style, refuse};
use crate::transforms::{self, Description, Lowered};
use fft_codegen::machine::{Machine, Target, Wishes};
use fft_codegen::passes::Spectra;
use fft_codegen::program::{Base, BinDigit, Counts, Interface, Program, Route, Routine, Signature, Table};
use fft_codegen::vectorize::{self, Vectorizer};
use std::collections::BTreeSet;

/// Shorter arrays gain nothing from `Compiled::detour`.
const LEAST_DETOUR_BYTES: usize = 8192;

pub struct Compiled {
    pub interface: Interface,
    /// Best first.
    pub variants: Vec<Variant>,
    pub tables: Vec<Table>,
}

pub struct Variant {
    pub machine: Machine,
    pub description: Description,
    pub routines: Vec<Routine>,
    /// The first is a forward one.
    pub programs: Vec<(Route, Program)>,
}

/// The routes of a transform as passes, for each machine.
type Variants = Vec<(Machine, Vec<(Route, Lowered)>)>;

/// Compiles the transforms of one macro call, which differ only in their lengths and scalars.
pub fn compile(specs: &[Spec], target: &Target) -> Result<Vec<Compiled>, Refusal> {
    // Whatever can be refused is found before the slow stage begins.
    let lowered = specs.iter().map(|spec| lower(spec, target)).collect::<Result<Vec<_>, _>>()?;
    let scratch_bytes = |(spec, variants): (&Spec, &Variants)| {
        let routes = variants.iter().flat_map(|variant| &variant.1);
        routes.map(|route| route.1.program(vec![]).scratch_for(spec.threads) * spec.scalar.bytes()).max()
    };
    check_scratch(&specs[0], target, specs.iter().zip(&lowered).filter_map(scratch_bytes).max().unwrap_or(0))?;
    Ok(specs.iter().zip(lowered).map(|(spec, variants)| vectorize(spec, variants)).collect())
}

fn machines(&Spec { scalar, simd, fma, style, .. }: &Spec, target: &Target) -> Vec<Machine> {
    target.machines(Wishes { scalar, simd, fma, one_variant: style == Style::Compact })
}

fn lower(spec: &Spec, target: &Target) -> Result<Variants, Refusal> {
    let spectra = Spectra::default();
    let variant =
        |machine| Ok((machine, transforms::lower(spec, target, machine, &transforms::routes(spec), &spectra)?));
    machines(spec, target)
        .into_iter()
        .map(|machine| cheaper_layout(spec, target, machine, &spectra))
        .map(variant)
        .collect()
}

/// The machine with the layout of vectors in which the first route costs less.
fn cheaper_layout(spec: &Spec, target: &Target, interleaved: Machine, spectra: &Spectra) -> Machine {
    let is_split = matches!(transforms::interface(spec).signature, Signature::Split { .. });
    let Some(planar) = interleaved
        .with_planar_vectors()
        .filter(|_| spec.style != Style::Compact && (interleaved.backend.planar_pays || is_split))
    else {
        return interleaved;
    };
    let price =
        |machine: Machine| match transforms::lower(spec, target, machine, &transforms::routes(spec)[..1], spectra) {
            Ok(routes) => vectorize::census(&routes[0].1.steps, machine).price(&machine),
            Err(_) => f64::INFINITY,
        };
    if price(planar) < price(interleaved) { planar } else { interleaved }
}

fn vectorize(spec: &Spec, lowered: Variants) -> Compiled {
    let style = match spec.style {
        Style::Unrolled => vectorize::Style::Unrolled,
        Style::Compact => vectorize::Style::Compact,
        Style::Fast | Style::Looped => vectorize::Style::Fast,
    };
    let (mut tables, mut variants) = (Vec::new(), Vec::new());
    for (machine, routes) in lowered {
        let mut vectorizer = Vectorizer::new(machine, style, &mut tables);
        let programs = routes
            .iter()
            .map(|(route, lowered)| (*route, lowered.program(vectorizer.program(&lowered.steps))))
            .collect();
        variants.push(Variant {
            machine,
            description: routes[0].1.description.clone(),
            routines: vectorizer.into_routines(),
            programs,
        });
    }
    Compiled { interface: transforms::interface(spec), variants, tables }
}

/// Whether the algorithm, the radices and the length go together, without generating any code.
pub fn is_possible(spec: &Spec, target: &Target) -> Result<(), Refusal> {
    transforms::lower(spec, target, machines(spec, target)[0], &transforms::routes(spec)[..1], &Spectra::default())
        .map(drop)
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

impl Compiled {
    /// The scalars of scratch that are enough for every variant.
    pub fn scratch(&self) -> usize {
        self.variants.iter().map(|variant| self.scratch_of(variant)).max().unwrap_or(0)
    }

    pub fn scratch_of(&self, variant: &Variant) -> usize {
        variant.scratch(self.interface.threads)
    }

    /// A program in place that also serves `route`, which is out of place, where the output is not aligned. It makes its
    /// passes in aligned scratch on the stack, so that only the last one's vectors straddle cache lines.
    pub fn detour<'a>(&self, variant: &'a Variant, route: Route) -> Option<&'a (Route, Program)> {
        let Interface { signature, scalar, stack, threads, .. } = self.interface;
        let found = &variant.programs[variant.program_for(Route { in_place: true, ..route })?];
        let pays = variant.machine.backend.bits > 128
            && (LEAST_DETOUR_BYTES..=stack).contains(&(found.1.scratch * scalar.bytes()));
        let is_same = matches!(signature, Signature::Interleaved { .. }) && threads == 1;
        (pays && is_same && found.1.works_in_scratch(&variant.routines)).then_some(found)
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

    /// Least significant first. There are none in natural order.
    pub fn bin_digits(&self) -> &[BinDigit] {
        &self.variants[0].description.bins
    }
}

impl Variant {
    pub fn has_route(&self, is_wanted: impl Fn(Route) -> bool) -> bool {
        self.programs.iter().any(|(route, _)| is_wanted(*route))
    }

    pub fn scratch(&self, threads: usize) -> usize {
        self.programs.iter().map(|(_, program)| program.scratch_for(threads)).max().unwrap_or(0)
    }

    pub fn counts(&self) -> Counts {
        self.programs[0].1.counts(&self.routines)
    }

    /// The position in `programs` of the one that serves a call.
    pub fn program_for(&self, call: Route) -> Option<usize> {
        let find = |wanted| self.programs.iter().position(|(route, _)| *route == wanted);
        find(call).or(find(Route { inverse: false, ..call }))
    }
}
