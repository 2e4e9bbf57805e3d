//! The body of a transform's module: its variants, and the functions that choose among them.

use super::variant::{self, arrays, module_name, program_name};
use crate::compiled::{Compiled, Variant};
use fft_codegen::machine::Scalar;
use fft_codegen::program::{BinDigit, Counts, Direction, Interface, Op, Program, Route, Task};
use fft_codegen::text::source::{Source, literal};

/// Less scratch stays in the first-level cache wherever it lies.
const LEAST_STAGGERED_BYTES: usize = 8192;

pub fn source(compiled: &Compiled) -> String {
    let (mut source, interface) = (Source::default(), &compiled.interface);
    source.line(format!("pub type T = {};", interface.scalar.name()));
    if let Some(input) = interface.input {
        source.line(format!("pub type Sample = {input};"));
    }
    if compiled.variants[0]
        .routines
        .iter()
        .flat_map(|routine| &routine.block)
        .any(|node| matches!(node.op, Op::Normalize(_)))
    {
        let [forward, inverse] = interface.scales.map(|scale| exact_factor(scale, interface.scalar));
        source.line("pub struct Norm;");
        source.block("impl rt::Norm<T> for Norm", |source| {
            source.line(format!("const SCALES: [T; 2] = [{forward}, {inverse}];"))
        });
    }

    for (name, result) in [("run", ""), ("run_block", " -> u32"), ("run_convolution", "")] {
        if !compiled.variants[0].has_route(|route| entry(route) == name) {
            continue;
        }
        source.line("#[inline]");
        let window = if compiled.has_given_window() { ", window: *mut T" } else { "" };
        let signature = format!(
            "{name}<const INV: bool, const IN_PLACE: bool>(x: *mut T, y: *mut T, lent: Option<*mut T>{window}){result}"
        );
        source.unsafe_fn(signature, |source| {
            if !compiled.works_in_place() {
                let message =
                    "the packed form needs one dimension of even length; use `forward_into` and `inverse_into`";
                source.line(format!("const {{ rt::builtin::assert!(!IN_PLACE, {message:?}) }}"));
            }
            for_this_cpu(source, compiled, |source, variant| run(source, compiled, variant, name));
        });
    }

    source.line("#[inline]");
    source.block("pub fn scratch_here() -> usize", |source| {
        for_this_cpu(source, compiled, |source, variant| source.line(compiled.scratch_of(variant).to_string()))
    });

    source.line("#[inline]");
    source.block("pub fn describe() -> rt::Info", |source| {
        for_this_cpu(source, compiled, |source, variant| describe(source, compiled, variant))
    });

    source.line("#[inline]");
    source.block("pub fn bin(position: usize) -> usize", |source| {
        let (mut unit, mut terms) = (1, Vec::new());
        for &BinDigit { size, first, stride } in &compiled.bin_digits {
            terms.push(format!("(position / {unit} + {first}) % {size} * {stride}"));
            unit *= size;
        }
        source.line(if terms.is_empty() { "position".into() } else { terms.join(" + ") });
    });

    compiled.variants.iter().for_each(|each| variant::write(&mut source, compiled, each));
    source.text
}

/// A float is written as its bits, because Clippy rejects a literal that resembles a constant such as π in the user's crate.
fn exact_factor(factor: f64, scalar: Scalar) -> String {
    match scalar {
        Scalar::F32 => format!("T::from_bits({:#x}) /* {factor:?} */", (factor as f32).to_bits()),
        Scalar::F64 => format!("T::from_bits({:#x}) /* {factor:?} */", factor.to_bits()),
        Scalar::Q15 | Scalar::Q31 => literal(factor, scalar),
    }
}

fn for_this_cpu(source: &mut Source, compiled: &Compiled, body: impl Fn(&mut Source, &Variant)) {
    if let [only] = &compiled.variants[..] {
        return body(source, only);
    }
    source.block(format!("match rt::{}::level()", compiled.variants[0].machine.backend.module), |source| {
        for variant in &compiled.variants {
            let level = variant.machine.backend.level;
            source.block(if level == 0 { "_ =>".into() } else { format!("{level}.. =>") }, |source| {
                body(source, variant)
            });
        }
    });
}

/// The name of the function that a route is called through.
fn entry(route: Route) -> &'static str {
    match route.task {
        Task::Transform | Task::UnalignedTransform => "run",
        Task::BlockTransform => "run_block",
        Task::Convolution => "run_convolution",
    }
}

/// Writes the body of the function `name` for one variant, which chooses the route by its const parameters.
fn run(source: &mut Source, compiled: &Compiled, variant: &Variant, name: &str) {
    let is_chosen_here = |route: Route| entry(route) == name && route.task != Task::UnalignedTransform;
    for (route, program) in variant.programs.iter().filter(|(route, _)| is_chosen_here(*route)) {
        let direction = match route.direction {
            Direction::Forward => " && !INV",
            Direction::Inverse => " && INV",
            Direction::Both => "",
        };
        let unaligned = Route { task: Task::UnalignedTransform, ..*route };
        source.block(
            format!("if const {{ {}IN_PLACE{direction} }}", if route.in_place { "" } else { "!" }),
            |source| {
                if let Some(program) = variant.program_for(unaligned).filter(|_| route.task == Task::Transform) {
                    let vector_bytes = variant.machine.backend.bits / 8;
                    source.block(format!("if y.addr() % {vector_bytes} != 0"), |source| {
                        call(source, compiled, variant, unaligned, program)
                    });
                }
                call(source, compiled, variant, *route, program);
            },
        );
    }
    source.line("rt::builtin::unreachable!()");
}

/// Finds scratch for a program, and returns its result.
fn call(source: &mut Source, compiled: &Compiled, variant: &Variant, route: Route, program: &Program) {
    let Interface { threads, scalar, stack, .. } = compiled.interface;
    let conjugates =
        if compiled.interface.signature.conjugates() && route.task != Task::Convolution { "INV" } else { "false" };
    let function = format!("{}::{}::<{conjugates}>", module_name(variant), program_name(route));
    let scalars = program.scratch_for(threads);
    if scalars == 0 {
        return source.line(format!("return {};", invocation(compiled, &function, "null_mut()")));
    }
    let bytes = scalars * scalar.bytes();
    let (room, start) = match bytes >= LEAST_STAGGERED_BYTES && !variant.machine.backend.in_order {
        true => (format!("{scalars} + rt::STAGGER_BYTES / {}", scalar.bytes()), "rt::staggered(scratch, y)"),
        false => (scalars.to_string(), "scratch"),
    };
    let own = invocation(compiled, &function, start);
    source.block("return match lent", |source| {
        source.line(format!("Some(scratch) => {},", invocation(compiled, &function, "scratch")));
        source.line(match bytes <= stack {
            true => format!("None => rt::with_stack_scratch::<T, {{ {room} }}, _>(move |scratch| {own}),"),
            false => format!("None => rt::with_thread_scratch({room}, move |scratch| {own}),"),
        });
    });
}

/// The call of a program's `function` with the given `scratch`, in rayon's pool if the kernel has threads.
fn invocation(compiled: &Compiled, function: &str, scratch: &str) -> String {
    let arguments = arrays(compiled, scratch).join(", ");
    if compiled.interface.threads == 1 {
        return format!("{function}({arguments})");
    }
    let names = arrays(compiled, "scratch").join(", ");
    format!("rt::in_pool([{arguments}], |[{names}]| {function}({names}))")
}

fn describe(source: &mut Source, compiled: &Compiled, variant: &Variant) {
    let Counts { adds, muls, fmas } = variant.counts();
    let names = [variant.description.algo, &variant.description.formula, variant.machine.backend.name];
    let bytes = [compiled.table_bytes(variant), compiled.scratch_of(variant) * compiled.interface.scalar.bytes()];
    source.line(format!("rt::info({names:?}, [{adds}, {muls}, {fmas}], {bytes:?})"));
}
