//! The body of a transform's module: its variants, and the functions that choose among them.

use super::source::{Source, literal};
use super::variant::{self, module_name, program_name};
use crate::compile::{Compiled, Variant};
use crate::program::{Counts, Op, Route};

pub fn source(compiled: &Compiled) -> String {
    let (mut source, interface) = (Source::default(), &compiled.interface);
    source.line(format!("pub type T = {};", interface.scalar.name()));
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

    for (block, name, result) in [(false, "run", ""), (true, "run_block", " -> u32")] {
        if !compiled.variants[0].has_route(|route| route.block == block) {
            continue;
        }
        source.line("#[inline]");
        let signature = format!(
            "{name}<const INV: bool, const IN_PLACE: bool>(x: *mut T, y: *mut T, lent: Option<*mut T>){result}"
        );
        source.unsafe_fn(signature, |source| {
            if !compiled.variants[0].has_route(|route| route.in_place) {
                let message =
                    "the packed form needs one dimension of even length; use `forward_into` and `inverse_into`";
                source.line(format!("const {{ ::core::assert!(!IN_PLACE, {message:?}) }}"));
            }
            for_this_cpu(source, compiled, |source, variant| run(source, compiled, variant, block));
        });
    }

    source.line("#[inline]");
    source.block("pub fn describe() -> rt::Info", |source| {
        for_this_cpu(source, compiled, |source, variant| describe(source, compiled, variant))
    });

    source.line("#[inline]");
    source.block("pub fn bin(position: usize) -> usize", |source| {
        let (mut unit, mut terms) = (1, Vec::new());
        for (size, stride) in compiled.bin_digits().unwrap_or_default() {
            terms.push(format!("position / {unit} % {size} * {stride}"));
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

fn run(source: &mut Source, compiled: &Compiled, variant: &Variant, block: bool) {
    let interface = &compiled.interface;
    for (route, program) in variant.programs.iter().filter(|(route, _)| route.block == block) {
        let [forward, inverse] = [false, true].map(|inverse| variant.program_for(Route { inverse, ..*route }));
        let direction = match route.inverse {
            _ if forward == inverse => "",
            true => " && INV",
            false => " && !INV",
        };
        let function = format!("{}::{}::<INV>", module_name(variant), program_name(*route));
        let call = if interface.threads > 1 {
            format!("rt::in_pool([x, y, scratch], {function})")
        } else {
            format!("{function}(x, y, scratch)")
        };
        let condition = format!("if const {{ {}IN_PLACE{direction} }}", if route.in_place { "" } else { "!" });
        source.block(condition, |source| {
            let scalars = program.scratch_for(interface.threads);
            if scalars == 0 {
                return source.line(format!("return {};", call.replace("scratch", "::core::ptr::null_mut()")));
            }
            source.block("return match lent", |source| {
                source.line(format!("Some(scratch) => {call},"));
                source.line(match scalars * interface.scalar.bytes() <= interface.stack {
                    true => format!("None => rt::with_stack_scratch::<T, {scalars}, _>(move |scratch| {call}),"),
                    false => format!("None => rt::with_thread_scratch({scalars}, move |scratch| {call}),"),
                });
            });
        });
    }
    source.line("::core::unreachable!()");
}

fn describe(source: &mut Source, compiled: &Compiled, variant: &Variant) {
    let Counts { adds, muls, fmas } = variant.counts();
    let names = [variant.description.algo, &variant.description.formula, variant.machine.backend.name];
    let bytes = [
        compiled.table_bytes(variant),
        variant.scratch(compiled.interface.threads) * compiled.interface.scalar.bytes(),
    ];
    source.line(format!("rt::info({names:?}, [{adds}, {muls}, {fmas}], {bytes:?})"));
}
