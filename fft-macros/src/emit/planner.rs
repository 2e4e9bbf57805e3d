//! The planner's codelets, for the runtime's module `dynamic::codelets`.

mod sums;

use super::routine::RoutineWriter;
use super::source::{Source, commas};
use crate::compile::in_registers;
use crate::machine::{Machine, Scalar, Target, Wishes};
use crate::math::integers::largest_prime_factor;
use crate::program::Routine;
use crate::vectorize::open::{FACTOR, OFFSETS, OpenCodelet, Position, WEIGHTS, open_codelet, opened};

const RADICES: [usize; 14] = [2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 15, 16];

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
            source.block(format!("mod {name}"), |source| {
                set(source, machine, &whole_lengths(machine, &machines), target)
            });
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
        prime => prime <= 5 && n.is_multiple_of(4) && n >= 4 * machine.lanes,
    };
    (2..=machine.resident().min(128)).filter(|_| is_served(&machine)).filter(is_wanted).collect()
}

fn set(source: &mut Source, machine: &Machine, whole_lengths: &[usize], target: &Target) {
    source.line(format!("use super::*; type T = {}; const INV: bool = false;", machine.scalar.name()));
    machine.widths().for_each(|width| source.line(format!("use rt::{} as w{width};", machine.register_type(width))));
    let mut define = |position, name: &str, radix: usize| {
        let name = format!("{name}{radix}");
        write(source, machine, &name, &open_codelet(*machine, position, radix));
        name
    };
    // The second pass runs its lanes along the outputs of the first.
    let mut table = |position, name: &str, least: usize| {
        let is_wanted = |radix: usize| radix >= least && (radix == 1 || RADICES.contains(&radix));
        commas((0..=16).map(|radix| {
            if is_wanted(radix) { format!("Some({})", define(position, name, radix)) } else { "None".into() }
        }))
    };
    let (first, middle, last) = (
        table(Position::First, "first", machine.lanes.max(2)),
        table(Position::Middle, "middle", 2),
        table(Position::Last, "last", 1),
    );
    let (product, untangle) = (define(Position::Product, "product", 1), define(Position::Untangle, "untangle", 1));
    let whole = commas(whole_lengths.iter().filter_map(|&n| {
        write_whole(source, machine, n, in_registers(n, target, *machine)?);
        Some(format!("({n}, whole{n})"))
    }));
    sums::write(source, machine);
    let Machine { lanes, backend, fused, .. } = machine;
    source.line(format!(
        "pub const SET: Set<T> = Set {{ level: {}, lanes: {lanes}, fused: {fused}, registers: {},",
        backend.level,
        machine.registers()
    ));
    source.line(format!(
        "    first: [{first}], middle: [{middle}], last: [{last}], product: {product}, untangle: {untangle},"
    ));
    source.line(format!("    prime, direct, real_first, whole: &[{whole}] }};"));
}

/// The last vector of a row overlaps the one before it, so there is no remainder.
fn write(source: &mut Source, machine: &Machine, name: &str, OpenCodelet { routine, lane_steps }: &OpenCodelet) {
    let (writer, lanes) = (RoutineWriter { machine, routine }, machine.lanes);
    writer.target_features(source);
    // Code that is `inline` is compiled only by the programs that plan.
    source.line("#[inline]");
    source.unsafe_fn(format!("{name}(sweep: &Sweep<T>, x: *mut T, y: *mut T, p{FACTOR}: *mut T)"), |source| {
        source
            .line(format!("let Sweep {{ weights: mut p{WEIGHTS}, len, rows, row_steps, weights_step, .. }} = *sweep;"));
        (0..2).for_each(|at| source.line(format!("let p{} = sweep.offsets[{at}].as_ptr().cast_mut();", OFFSETS + at)));
        source.line(match lane_steps.len() {
            2 => "let mut data = [x, y];",
            _ => "let mut data = [x, x.add(sweep.span), y, y.add(sweep.span)];",
        });
        source.block("for _ in 0..rows", |source| {
            source.line("let mut next = 0;");
            source.block("while next < len", |source| {
                source.line(format!("let at = if next + {lanes} < len {{ next }} else {{ len - {lanes} }} as isize;"));
                for (port, step) in lane_steps.iter().enumerate() {
                    source.line(format!("let p{port} = data[{port}].offset(at * {step});"));
                }
                writer.statements(source, |_| true);
                source.line(format!("(next, p{WEIGHTS}) = (next + {lanes}, p{WEIGHTS}.wrapping_add(weights_step));"));
            });
            source.line("data[0] = data[0].wrapping_add(row_steps[0]);");
            source.line("data[1] = data[1].wrapping_add(row_steps[1]);");
            source.line(format!("p{WEIGHTS} = p{WEIGHTS}.wrapping_add(row_steps[2]);"));
        });
    });
}

fn write_whole(source: &mut Source, machine: &Machine, n: usize, routine: Routine) {
    let routine = &Routine { block: opened(routine.block.clone(), 1, Position::Whole), ..routine };
    let writer = RoutineWriter { machine, routine };
    writer.target_features(source);
    source.line("#[inline]");
    source.unsafe_fn(format!("whole{n}(p0: *mut T, p1: *mut T, p{FACTOR}: *mut T, p{WEIGHTS}: *mut T)"), |source| {
        writer.statements(source, |_| true)
    });
}
