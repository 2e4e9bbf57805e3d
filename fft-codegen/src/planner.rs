//! The planner's codelets, for the runtime's module `dynamic::codelets`.

mod butterfly;
mod sums;

use crate::algorithms::{self, Context, rows, search};
use crate::formula::Kernel;
use crate::machine::{Machine, Scalar, Target, Wishes};
use crate::math::integers::largest_prime_factor;
use crate::program::{Command, Op, Routine};
use crate::request::{Algo, Radix};
use crate::text::routine::RoutineWriter;
use crate::text::source::{Source, commas, target_features};
use crate::vectorize::{Style, Vectorizer, transposition};

const RADICES: [usize; 15] = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 15, 16];

/// Defines `F32` and `F64`, which list a `Set` for each width, widest first.
pub fn codelets(target: &Target) -> String {
    let mut source = Source::default();
    for scalar in [Scalar::F32, Scalar::F64] {
        let mut machines = target.machines(Wishes { scalar, ..Wishes::default() });
        machines.extend(machines.last().filter(|last| last.lanes > 1).map(|last| Machine { lanes: 1, ..*last }));
        let names: Vec<String> = machines
            .iter()
            .map(|machine| format!("{}_{}_{}", scalar.name(), machine.backend.name, machine.lanes))
            .collect();
        for (machine, name) in machines.iter().zip(&names) {
            source.block(format!("mod {name}"), |source| set(source, machine, &whole_lengths(machine, &machines)));
        }
        let sets = commas(names.iter().map(|name| format!("{name}::SET")));
        source.line(format!("pub const {}: &[Set<{}>] = &[{sets}];", scalar.name().to_uppercase(), scalar.name()));
    }
    source.text
}

/// The lengths that get one codelet from end to end. Each adds to every user's build, so the fallbacks have none.
fn whole_lengths(machine: &Machine, all: &[Machine]) -> Vec<usize> {
    let is_served = |machine: &&Machine| machine.lanes > 1 && (machine.backend.level > 0 || **machine == all[0]);
    let narrowest = all.iter().rfind(is_served);
    let is_wanted = |&n: &usize| match largest_prime_factor(n) {
        _ if n <= 16 && Some(machine) == narrowest => true,
        prime if n.is_multiple_of(4) => prime <= 5 && n >= 4 * machine.lanes,
        prime => prime <= 5 && (17..=64).contains(&n),
    };
    (2..=machine.capacity().min(128)).filter(|_| is_served(&machine)).filter(is_wanted).collect()
}

fn set(source: &mut Source, machine: &Machine, whole_lengths: &[usize]) {
    let &Machine { lanes, backend, fused, .. } = machine;
    source.line(format!("use super::*; type T = {}; const INV: bool = false;", machine.scalar.name()));
    machine.widths().for_each(|width| source.line(format!("use rt::{} as w{width};", machine.register_type(width))));
    // The second pass runs its lanes along the outputs of the first.
    let first_radices: Vec<usize> = RADICES.into_iter().filter(|&radix| radix >= lanes.max(2)).collect();
    for radix in RADICES {
        butterfly::write(source, machine, &format!("dft{radix}"), Kernel::Dft(radix));
    }
    butterfly::write(source, machine, "blend", Kernel::Blend);
    for &radix in &first_radices {
        let writer = RoutineWriter { machine, routine: &transposition(radix, *machine) };
        source.machine_fn(machine, "#[inline]", format!("transpose{radix}(p0: *mut T, p1: *mut T)"), |source| {
            writer.statements(source, |_| true)
        });
    }
    let whole = commas(whole_lengths.iter().filter_map(|&n| {
        write_whole(source, machine, n, &in_registers(n, *machine)?);
        Some(format!("({n}, whole{n}::<false>)"))
    }));
    sums::write(source, machine);

    let named = |name: &str, radices: &[usize]| commas(radices.iter().map(|radix| format!("{radix} {name}{radix}")));
    let features = target_features(machine).unwrap_or_default();
    source.line(format!(
        "passes!([{features}] [{}] [{}]);",
        named("dft", &RADICES),
        named("transpose", &first_radices)
    ));
    source.line(format!("ends!([{features}]);"));
    let (level, registers) = (backend.level, machine.registers());
    source.line(format!(
        "pub const SET: Set<T> = Set {{ level: {level}, lanes: {lanes}, fused: {fused}, registers: {registers},"
    ));
    source.line("    first: FIRST, middle: MIDDLE, last: LAST, product, untangle, prime, direct, real_first,");
    source.line(format!("    ends: ENDS, whole: &[{whole}] }};"));
}

/// Each factor is a whole vector. It scales, and conjugates for the inverse, so that one codelet serves both directions.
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

/// The DFT of `n` points as one block, from cursor 0 to cursor 1, if it stays in the machine's registers.
fn in_registers(n: usize, machine: Machine) -> Option<Routine> {
    // Even with a few spills, one block is faster than the passes of a plan.
    let (context, mut tables) = (Context { fused_up_to: machine.capacity(), ..Context::alone(machine) }, Vec::new());
    let radices: Vec<Radix> = match context.is_short(n) {
        true => vec![Radix::Auto],
        false => search::shortlist(n, &context, 4).into_iter().map(|list| Radix::List(list.0)).collect(),
    };
    let design = |radix| algorithms::design(&Algo::Auto, n, &Context { radix, ..context }).ok();
    let steps = rows::steps(&rows::cheapest(radices.iter().filter_map(design).collect(), &context), &context);
    let mut vectorizer = Vectorizer::new(machine, Style::Fast, &mut tables);
    let [Command::Call { arguments, .. }] = &vectorizer.program(&steps)[..] else { return None };
    let routine = vectorizer.into_routines().pop()?;
    let is_plain = arguments.len() == 2 && arguments.iter().all(|pointer| pointer.offset == 0);
    (is_plain && routine.loops.is_empty()).then_some(routine)
}
