//! One variant as a module: its routines, and a function that calls them for each program.

use crate::compiled::{Compiled, Variant};
use fft_codegen::program::{Base, Buffer, Command, Cursor, Pointer, Program, Rescale, Route, Routine, Task};
use fft_codegen::text::routine::{RoutineWriter, at_most_six, element_type};
use fft_codegen::text::source::{Source, advanced, commas};
use std::collections::BTreeSet;

pub fn program_name(route: Route) -> String {
    let task = match route.task {
        Task::Convolution => return if route.is_inverse() { "correlate" } else { "convolve" }.into(),
        Task::Transform => "",
        Task::UnalignedTransform => "unaligned_",
        Task::BlockTransform => "block_",
    };
    format!(
        "{task}{}{}",
        if route.is_inverse() { "inverse_" } else { "" },
        if route.in_place { "in_place" } else { "out_of_place" }
    )
}

pub fn module_name(variant: &Variant) -> String {
    format!(
        "{}{}",
        variant.machine.backend.name,
        if variant.machine.backend.bits == 0 && variant.machine.fused { "_fma" } else { "" }
    )
}

/// The pointers that each program takes. `scratch` is the expression for the pointer to scratch.
pub fn arrays<'a>(compiled: &Compiled, scratch: &'a str) -> Vec<&'a str> {
    ["x", "y", scratch].into_iter().chain(compiled.has_given_window().then_some("window")).collect()
}

pub fn write(source: &mut Source, compiled: &Compiled, variant: &Variant) {
    let machine = &variant.machine;
    let parameters = commas(arrays(compiled, "scratch").iter().map(|name| format!("{name}: *mut T")));
    source.line(format!("// {}: {}", variant.description.algo, variant.description.formula));
    source.block(format!("mod {}", module_name(variant)), |source| {
        // `rt` is imported by name, because from the glob alone it would be ambiguous if the user had a crate called `rt`.
        source.line("use super::{rt, *};");
        for width in machine.widths() {
            source.line(format!("use rt::{} as w{width};", machine.register_type(width)));
        }
        let mut labels = vec![BTreeSet::new(); variant.routines.len()];
        for (route, program) in &variant.programs {
            source.line("#[inline]");
            let returns_exponent = route.task == Task::BlockTransform;
            let result = if returns_exponent { " -> u32" } else { "" };
            let mut writer = ProgramWriter { compiled, program, routines: &variant.routines, labels: &mut labels };
            source.unsafe_fn(format!("{}<const INV: bool>({parameters}){result}", program_name(*route)), |source| {
                if program.local > 0 {
                    source.line(format!("let local = scratch.add({});", program.scratch));
                }
                writer.commands(source, &program.commands, 0);
                if returns_exponent && !matches!(program.commands.last(), Some(Command::Rescale(_))) {
                    source.line("0");
                }
            });
        }
        for (index, (routine, labels)) in variant.routines.iter().zip(labels).enumerate() {
            labels.iter().for_each(|label| source.line(format!("// {label}")));
            RoutineWriter { machine, routine }.write(source, &format!("pass{index}"));
        }
    });
}

fn rescale(source: &mut Source, step: &Rescale) {
    match step {
        Rescale::Start { exponent, in_place, input } => {
            source.line(format!("let mut block = rt::Block::<T>::new({exponent});"));
            input.iter().for_each(|(offset, len)| {
                source.line(format!("block.measure({}.add({offset}), {len});", if *in_place { "y" } else { "x" }))
            });
        }
        Rescale::Shift { log_divisor, slack, last: None } => {
            source.line(format!("block.next({log_divisor}, {slack});"))
        }
        Rescale::Shift { log_divisor, slack, last: Some(floating) } => {
            source.line(format!("block.last({log_divisor}, {slack}, {floating});"))
        }
        Rescale::Finish { len } => source.line(format!("block.finish(y, {len})")),
    }
}

struct ProgramWriter<'a> {
    compiled: &'a Compiled,
    program: &'a Program,
    routines: &'a [Routine],
    /// The factors of the formula that each routine has been called for.
    labels: &'a mut [BTreeSet<String>],
}

impl ProgramWriter<'_> {
    fn commands(&mut self, source: &mut Source, commands: &[Command], depth: usize) {
        for command in commands {
            match command {
                Command::Call { routine, label, arguments, conjugated } => {
                    self.labels[*routine].insert(label.to_string());
                    let block = self.routines[*routine].uses_exponent().then(|| "&mut block".into());
                    let pointers = arguments.iter().zip(&self.routines[*routine].cursors);
                    let cursors = at_most_six(pointers.map(|(pointer, &cursor)| self.pointer(pointer, cursor)));
                    let arguments = commas(cursors.into_iter().chain(block));
                    let direction = if *conjugated { "true" } else { "INV" };
                    source.line(format!("pass{routine}::<{direction}>({arguments}); // {label}"));
                }
                Command::Rescale(step) => rescale(source, step),
                Command::Repeat { counts, parallel: true, body } => self.shared_loop(source, counts, body),
                Command::Repeat { counts, body, .. } => {
                    counts
                        .iter()
                        .enumerate()
                        .for_each(|(at, count)| source.open(format!("for i{} in 0..{count}_isize", depth + at)));
                    self.commands(source, body, depth + counts.len());
                    counts.iter().for_each(|_| source.close());
                }
            }
        }
    }

    fn shared_loop(&mut self, source: &mut Source, counts: &[usize], body: &[Command]) {
        let total: usize = counts.iter().product();
        let arrays = arrays(self.compiled, "scratch");
        let (names, len) = (arrays.join(", "), arrays.len());
        source.open("");
        source.unsafe_fn(
            format!("share<const INV: bool>([{names}]: [*mut T; {len}], thread: usize, share: Range<usize>)"),
            |source| {
                if self.program.local > 0 {
                    source.line(format!(
                        "let local = scratch.add({} + thread * {});",
                        self.program.scratch, self.program.local
                    ));
                }
                source.block("for i in share", |source| {
                    for (at, count) in counts.iter().enumerate() {
                        source.line(format!(
                            "let i{at} = (i / {} % {count}) as isize;",
                            counts[at + 1..].iter().product::<usize>()
                        ));
                    }
                    self.commands(source, body, counts.len());
                });
            },
        );
        source.line(format!(
            "rt::share({}, {total}, [{names}], share::<INV>);",
            self.compiled.interface.threads.min(total)
        ));
        source.close();
    }

    fn pointer(&self, Pointer { base, offset, strides }: &Pointer, cursor: Cursor) -> String {
        let base = match *base {
            Base::Table(table) => {
                format!("(&raw const TABLE{table} as *mut {})", element_type(self.compiled.tables[table].cursor()))
            }
            Base::Window => "window".into(),
            Base::Buffer(Buffer::Input) if cursor == (Cursor::End { converts: true }) => "x.cast::<Sample>()".into(),
            Base::Buffer(Buffer::Input) => "x".into(),
            Base::Buffer(Buffer::Output) => "y".into(),
            Base::Buffer(Buffer::Scratch) => "scratch".into(),
            Base::Buffer(Buffer::Local) => "local".into(),
            Base::Buffer(Buffer::Registers) => unreachable!("registers have no address"),
        };
        let variables: Vec<String> = (0..strides.len()).map(|depth| format!("i{depth}")).collect();
        advanced(&base, cursor, *offset, variables.iter().map(String::as_str).zip(strides.iter().copied()))
    }
}
