//! Generates the codelets of the run-time `Plan`. The runtime's build script writes them to a file, which its module
//! `dynamic::codelets` includes.
//!
//! Each machine gets one module, which ends in a `Set`: the table of function pointers that the planner chooses from.
//! The loops around the codelets are the runtime's macros `passes!` and `ends!`, which each module expands.

mod butterfly;
mod sums;

use crate::algorithms::{self, Context, rows, search};
use crate::formula::Codelet;
use crate::machine::{Machine, Scalar, Target, Wishes};
use crate::math::integers::largest_prime_factor;
use crate::program::{Command, Op, Routine};
use crate::request::{Algo, Radix};
use crate::text::routine::RoutineWriter;
use crate::text::source::{Source, commas, target_features};
use crate::vectorize::{CodeStyle, Vectorizer, transposition};

/// The radices that have straight-line codelets. Radix 1 is the last pass of a plan whose first pass is the whole DFT.
const RADICES: [usize; 15] = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 15, 16];

/// The longest transform that may be a single codelet.
const MAX_WHOLE_LENGTH: usize = 128;

/// Returns source that defines the constants `F32` and `F64`. Each lists a `Set` for every machine, widest first.
pub fn codelets(target: &Target) -> String {
    let mut source = Source::default();
    for scalar in [Scalar::F32, Scalar::F64] {
        let machines = machines_for(scalar, target);
        for machine in &machines {
            let lengths = whole_lengths(machine, &machines);
            source.block(format!("mod {}", module_name(machine)), |source| write_module(source, machine, &lengths));
        }
        let sets = commas(machines.iter().map(|machine| format!("{}::SET", module_name(machine))));
        source.line(format!("pub const {}: &[Set<{}>] = &[{sets}];", scalar.name().to_uppercase(), scalar.name()));
    }
    source.text
}

/// Lists the target's machines, widest first. The last always has one lane, because a row may be a single number.
fn machines_for(scalar: Scalar, target: &Target) -> Vec<Machine> {
    let mut machines = target.machines(Wishes { scalar, ..Wishes::default() });
    machines.extend(machines.last().filter(|last| last.lanes > 1).map(|last| Machine { lanes: 1, ..*last }));
    machines
}

fn module_name(machine: &Machine) -> String {
    format!("{}_{}_{}", machine.scalar.name(), machine.backend.name, machine.lanes)
}

/// Lists the lengths for which `machine` gets a *whole* codelet: one that is the entire transform, with no passes.
fn whole_lengths(machine: &Machine, all: &[Machine]) -> Vec<usize> {
    if !has_whole_codelets(machine, all) {
        return Vec::new();
    }
    let is_narrowest = all.iter().rfind(|other| has_whole_codelets(other, all)) == Some(machine);
    // Every length up to 16 has a codelet on the narrowest machine, which any CPU with a wider one can run too.
    (2..=machine.capacity().min(MAX_WHOLE_LENGTH))
        .filter(|&n| (n <= 16 && is_narrowest) || deserves_whole_codelet(n, machine.lanes))
        .collect()
}

/// Each whole codelet adds to every user's build, so the machines that are only fallbacks have none. Those are the
/// machines with one lane, and those of level 0 where the target has a better one.
fn has_whole_codelets(machine: &Machine, all: &[Machine]) -> bool {
    machine.lanes > 1 && (machine.backend.level > 0 || *machine == all[0])
}

/// Only lengths with no prime factor above 5 qualify. A multiple of 4 must fill at least four vectors, and any other
/// length must be from 17 to 64.
fn deserves_whole_codelet(n: usize, lanes: usize) -> bool {
    largest_prime_factor(n) <= 5 && if n.is_multiple_of(4) { n >= 4 * lanes } else { (17..=64).contains(&n) }
}

/// Writes the content of one machine's module.
fn write_module(source: &mut Source, machine: &Machine, whole_lengths: &[usize]) {
    // The second pass runs its lanes along the outputs of the first, so the first radix must fill a vector.
    let first_radices: Vec<usize> = RADICES.into_iter().filter(|&radix| radix >= machine.lanes.max(2)).collect();
    write_imports(source, machine);
    write_butterflies(source, machine);
    write_transpositions(source, machine, &first_radices);
    let written_lengths = write_whole_codelets(source, machine, whole_lengths);
    sums::write(source, machine);
    write_passes(source, machine, &first_radices);
    write_set(source, machine, &written_lengths);
}

/// A plan computes its inverse by conjugating, so the codelets are only ever forward ones, and `INV` is `false`.
fn write_imports(source: &mut Source, machine: &Machine) {
    source.line(format!("use super::*; type T = {}; const INV: bool = false;", machine.scalar.name()));
    machine.widths().for_each(|width| source.line(format!("use rt::{} as w{width};", machine.register_type(width))));
}

/// Writes the DFT of each radix, and `blend`, which untangles a bin of a real transform and its mirror image.
fn write_butterflies(source: &mut Source, machine: &Machine) {
    for radix in RADICES {
        butterfly::write(source, machine, &format!("dft{radix}"), Codelet::Dft(radix));
    }
    butterfly::write(source, machine, "blend", Codelet::Blend);
}

/// A first pass has a different butterfly in each lane, and transposes to store the outputs of each side by side.
fn write_transpositions(source: &mut Source, machine: &Machine, first_radices: &[usize]) {
    for &radix in first_radices {
        let writer = RoutineWriter { machine, routine: &transposition(radix, *machine) };
        source.inlined_fn(machine, format!("transpose{radix}(p0: *mut T, p1: *mut T)"), |source| {
            writer.statements(source, |_| true)
        });
    }
}

/// Writes a codelet for each of `lengths` that compiles to a single block, and returns those lengths.
fn write_whole_codelets(source: &mut Source, machine: &Machine, lengths: &[usize]) -> Vec<usize> {
    let mut written = Vec::new();
    for &n in lengths {
        if let Some(routine) = in_registers(n, *machine) {
            write_whole(source, machine, n, &routine);
            written.push(n);
        }
    }
    written
}

/// Calls the runtime's macros that put loops around the butterflies.
fn write_passes(source: &mut Source, machine: &Machine, first_radices: &[usize]) {
    let features = target_features(machine).unwrap_or_default();
    let (dfts, transpositions) = (by_radix("dft", &RADICES), by_radix("transpose", first_radices));
    source.line(format!("passes!([{features}] [{dfts}] [{transpositions}]);"));
    source.line(format!("ends!([{features}]);"));
}

/// Lists each radix with its function, as `passes!` takes them: `2 dft2, 3 dft3`.
fn by_radix(prefix: &str, radices: &[usize]) -> String {
    commas(radices.iter().map(|radix| format!("{radix} {prefix}{radix}")))
}

/// Writes the constant `SET`, through which the planner reaches everything else in the module.
fn write_set(source: &mut Source, machine: &Machine, whole_lengths: &[usize]) {
    let &Machine { lanes, backend, fused, .. } = machine;
    let (level, registers) = (backend.level, machine.registers());
    let whole = commas(whole_lengths.iter().map(|n| format!("({n}, whole{n}::<false>)")));
    source.line(format!(
        "pub const SET: Set<T> = Set {{ level: {level}, lanes: {lanes}, fused: {fused}, registers: {registers},"
    ));
    source.line("    first: FIRST, middle: MIDDLE, last: LAST, product, untangle, prime, direct, real_first,");
    source.line(format!("    ends: ENDS, whole: &[{whole}] }};"));
}

/// Writes `routine` as a function that multiplies each input by the vector `before`, and each output by `after`.
///
/// Those vectors hold the scale factor. For the inverse they also negate the imaginary parts, so that one codelet
/// serves both directions.
fn write_whole(source: &mut Source, machine: &Machine, n: usize, routine: &Routine) {
    let writer = RoutineWriter { machine, routine };
    source.machine_fn(
        machine,
        "#[inline(never)]",
        format!("whole{n}<const INV: bool>(p0: *mut T, p1: *mut T, before: *mut T, after: *mut T)"),
        |source| {
            for width in machine.widths() {
                source.line(format!(
                    "let (before{width}, after{width}) = (w{width}::load(before, 0), w{width}::load(after, 0));"
                ));
            }
            for (id, node) in routine.block.iter().enumerate() {
                let (call, width) = (writer.expression(node), node.width);
                source.line(match node.op {
                    Op::Load { .. } => format!("let v{id} = w{width}::mul({call}, before{width});"),
                    Op::Store { value, .. } => {
                        format!("{{ let v{0} = w{width}::mul(v{0}, after{width}); {call} }}", value.0)
                    }
                    _ => format!("let v{id} = {call};"),
                });
            }
        },
    );
}

/// Compiles the DFT of `n` points to one block that reads at cursor 0 and writes at cursor 1. Returns `None` if the
/// transform does not stay in registers, and so needs loops, tables or scratch.
fn in_registers(n: usize, machine: Machine) -> Option<Routine> {
    // Even with a few spills, one block is faster than the passes of a plan.
    let (context, mut tables) = (Context { fused_up_to: machine.capacity(), ..Context::alone(machine) }, Vec::new());
    let radices: Vec<Radix> = match context.is_short(n) {
        true => vec![Radix::Auto],
        false => search::ranked(n, &context, 4).into_iter().map(|list| Radix::List(list.radices)).collect(),
    };
    let design = |radix| algorithms::design(&Algo::Auto, n, &Context { radix, ..context }).ok();
    let steps = rows::steps(&rows::cheapest(radices.iter().filter_map(design).collect(), &context), &context);
    let mut vectorizer = Vectorizer::new(machine, CodeStyle::Fast, &mut tables);
    let [Command::Call { arguments, .. }] = &vectorizer.program(&steps)[..] else { return None };
    let routine = vectorizer.into_routines().pop()?;
    let is_plain = arguments.len() == 2 && arguments.iter().all(|pointer| pointer.offset == 0);
    (is_plain && routine.loops.is_empty()).then_some(routine)
}
