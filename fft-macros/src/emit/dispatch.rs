//! The body of a transform's module: its variants, and the functions that choose among them.

use super::variant::{self, module_name, program_name};
use crate::compile::{Compiled, Variant};
use fft_codegen::program::{BinDigit, Counts, Interface, Op, Program, Route};
use fft_codegen::text::source::{Source, literal};

/// Less scratch stays in the first-level cache wherever it lies.
const LEAST_STAGGERED_BYTES: usize = 8192;

pub fn source(compiled: &Compiled) -> String {
    let (mut source, interface) = (Source::default(), &compiled.interface);
    source.line(format!("pub type T = {};", interface.scalar.name()));
    if let Some(input) = interface.input {
        source.line(format!("pub type Sample = {input};"));
    }
    if compiled.has_given_window() {
        source.line("pub struct Window;");
    }
    if compiled.variants[0]
        .routines
        .iter()
        .flat_map(|routine| &routine.block)
        .any(|node| matches!(node.op, Op::Normalize(_)))
    {
        let [forward, inverse] = interface.scales.map(|scale| literal(scale, interface.scalar));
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
        let signature = format!(
            "{name}<const INV: bool, const IN_PLACE: bool>(x: *mut T, y: *mut T, lent: Option<*mut T>){result}"
        );
        source.unsafe_fn(signature, |source| {
            if !compiled.works_in_place() {
                let message =
                    "the packed form needs one dimension of even length; use `forward_into` and `inverse_into`";
                source.line(format!("const {{ ::core::assert!(!IN_PLACE, {message:?}) }}"));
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
        for &BinDigit { size, first, stride } in compiled.bin_digits() {
            terms.push(format!("(position / {unit} + {first}) % {size} * {stride}"));
            unit *= size;
        }
        source.line(if terms.is_empty() { "position".into() } else { terms.join(" + ") });
    });

    compiled.variants.iter().for_each(|each| variant::write(&mut source, compiled, each));
    source.text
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

/// The function that serves a route.
fn entry(route: Route) -> &'static str {
    match route {
        Route { block: true, .. } => "run_block",
        Route { convolves: true, .. } => "run_convolution",
        _ => "run",
    }
}

fn run(source: &mut Source, compiled: &Compiled, variant: &Variant, name: &str) {
    for (route, program) in variant.programs.iter().filter(|(route, _)| entry(*route) == name) {
        let [forward, inverse] = [false, true].map(|inverse| variant.program_for(Route { inverse, ..*route }));
        let direction = match route.inverse {
            _ if forward == inverse => "",
            true => " && INV",
            false => " && !INV",
        };
        let condition = format!("if const {{ {}IN_PLACE{direction} }}", if route.in_place { "" } else { "!" });
        source.block(condition, |source| {
            if let Some((route, program)) = compiled.detour(variant, *route).filter(|_| !route.in_place) {
                let vector_bytes = variant.machine.backend.bits / 8;
                source.block(format!("if y.addr() % {vector_bytes} != 0"), |source| {
                    call(source, compiled, variant, *route, program)
                });
            }
            call(source, compiled, variant, *route, program);
        });
    }
    source.line("::core::unreachable!()");
}

/// Finds scratch for a program, and returns its result.
fn call(source: &mut Source, compiled: &Compiled, variant: &Variant, route: Route, program: &Program) {
    let Interface { threads, scalar, stack, .. } = compiled.interface;
    let conjugates = if compiled.interface.signature.conjugates() && !route.convolves { "INV" } else { "false" };
    let function = format!("{}::{}::<{conjugates}>", module_name(variant), program_name(route));
    let with = |scratch: &str| match threads {
        1 => format!("{function}(x, y, {scratch})"),
        _ => format!("rt::in_pool([x, y, {scratch}], {function})"),
    };
    let scalars = program.scratch_for(threads);
    if scalars == 0 {
        return source.line(format!("return {};", with("::core::ptr::null_mut()")));
    }
    let bytes = scalars * scalar.bytes();
    let (room, own) = match bytes >= LEAST_STAGGERED_BYTES && !variant.machine.backend.in_order {
        true => (format!("{scalars} + rt::STAGGER_BYTES / {}", scalar.bytes()), with("rt::staggered(scratch, y)")),
        false => (scalars.to_string(), with("scratch")),
    };
    source.block("return match lent", |source| {
        source.line(format!("Some(scratch) => {},", with("scratch")));
        source.line(match bytes <= stack {
            true => format!("None => rt::with_stack_scratch::<T, {{ {room} }}, _>(move |scratch| {own}),"),
            false => format!("None => rt::with_thread_scratch({room}, move |scratch| {own}),"),
        });
    });
}

fn describe(source: &mut Source, compiled: &Compiled, variant: &Variant) {
    let Counts { adds, muls, fmas } = variant.counts();
    let names = [variant.description.algo, &variant.description.formula, variant.machine.backend.name];
    let bytes = [compiled.table_bytes(variant), compiled.scratch_of(variant) * compiled.interface.scalar.bytes()];
    source.line(format!("rt::info({names:?}, [{adds}, {muls}, {fmas}], {bytes:?})"));
}
