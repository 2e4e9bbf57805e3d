//! Runs a program in f64, lane by lane, with every access checked. This tests all but the emitter without rustc.

use crate::compile::{Compiled, Variant};
use fft_codegen::math::C64;
use fft_codegen::math::integers::indices;
use fft_codegen::program::{
    Address, Base, Buffer, Command, Counts, Format, Node, Op, Program, Route, Routine, Signature, Spread, Table,
};

const MAX_LANES: usize = 16;
type Vector = [C64; MAX_LANES];
type Cursor = (Base, isize);

pub struct Interpreter<'a> {
    compiled: &'a Compiled,
    variant: &'a Variant,
    program: &'a Program,
    route: Route,
    /// The input, output, scratch and local buffers.
    pub memory: [Vec<f64>; 4],
    pub executed: Counts,
}

impl<'a> Interpreter<'a> {
    pub fn run(compiled: &'a Compiled, variant: &'a Variant, route: Route, input: Vec<f64>, output: Vec<f64>) -> Self {
        let program = &variant.programs[variant.program_for(route).expect("the route exists")].1;
        let memory = [input, output, vec![f64::NAN; program.scratch], vec![f64::NAN; program.local]];
        let mut interpreter = Self { compiled, variant, program, route, memory, executed: Counts::default() };
        interpreter.commands(&program.commands, &[]);
        interpreter
    }

    fn commands(&mut self, commands: &[Command], outer: &[usize]) {
        for command in commands {
            match command {
                Command::Repeat { counts, parallel, body } => {
                    let mut iterations: Vec<Vec<usize>> = indices(counts).collect();
                    if *parallel {
                        iterations.reverse();
                    }
                    for iteration in iterations {
                        if *parallel {
                            self.memory[3] = vec![f64::NAN; self.program.local];
                        }
                        self.commands(body, &[outer, &iteration].concat());
                    }
                }
                Command::Rescale(_) => unreachable!("fixed point is tested compiled"),
                Command::Call { routine, arguments, .. } => {
                    let start = |pointer: &fft_codegen::program::Pointer| {
                        (pointer.base, pointer.offset + dot(&pointer.strides, outer))
                    };
                    self.call(&self.variant.routines[*routine], &arguments.iter().map(start).collect::<Vec<_>>());
                }
            }
        }
    }

    fn call(&mut self, routine: &Routine, start: &[Cursor]) {
        let counts: Vec<usize> = routine.loops.iter().map(|sweep| sweep.count).collect();
        let is_store = |node: &&Node| matches!(node.op, Op::Store { .. });
        let mut held: Option<(Vec<Cursor>, Vec<Vector>)> = None;
        for iteration in indices(&counts) {
            let advance = |(at, &(base, offset)): (usize, &Cursor)| {
                (base, offset + dot(&routine.loops.iter().map(|sweep| sweep.steps[at]).collect::<Vec<_>>(), &iteration))
            };
            let cursors: Vec<Cursor> = start.iter().enumerate().map(advance).collect();
            // The generated code advances its pointers with `offset`, which must stay in bounds.
            for (&(base, offset), kind) in cursors.iter().zip(&routine.cursors) {
                let wraps = matches!(kind, fft_codegen::program::Cursor::Edge { .. });
                assert!(wraps || (0..=self.len(base) as isize).contains(&offset), "{cursors:?}");
            }
            let mut values = Vec::with_capacity(routine.block.len());
            for node in &routine.block {
                values.push(if routine.deferred && is_store(&node) {
                    Vector::default()
                } else {
                    self.execute(node, &cursors, &values)
                });
            }
            if routine.deferred {
                let is_last = iteration.last().map(|at| at + 1) == counts.last().copied();
                let due = [held.replace((cursors, values)), held.take_if(|_| is_last)];
                for (cursors, values) in due.into_iter().flatten() {
                    routine.block.iter().filter(is_store).for_each(|node| _ = self.execute(node, &cursors, &values));
                }
            }
        }
    }

    fn execute(&mut self, &Node { ref op, width }: &Node, cursors: &[Cursor], values: &[Vector]) -> Vector {
        let conjugates = self.compiled.interface.signature.conjugates() && !self.route.convolves;
        let i = if self.route.inverse && conjugates { -C64::I } else { C64::I };
        let turned = |z: C64, turn: u8| (0..turn).fold(z, |z, _| C64::new(-z.im * i.im, z.re * i.im));
        let scalars = 2 * width as u64;
        match op {
            Op::Add { .. } => self.executed.adds += scalars,
            Op::Mul { .. } => self.executed.muls += scalars,
            Op::AddMul { .. } => self.executed.fmas += scalars,
            Op::Rotate { .. } => {
                (self.executed.muls, self.executed.fmas) = (self.executed.muls + scalars, self.executed.fmas + scalars)
            }
            _ => {}
        }
        let mut result = [C64::new(f64::NAN, f64::NAN); MAX_LANES];
        for (lane, result) in result[..width].iter_mut().enumerate() {
            let of = |id: fft_codegen::program::Id| values[id.0][lane];
            *result = match *op {
                Op::Load { count, .. } | Op::Store { count, .. } if lane >= count => C64::default(),
                Op::Load { at, .. } => {
                    let [re, im] = places(at, [lane, width], cursors, values)
                        .map(|place| place.map_or(0.0, |place| self.read(place)));
                    C64::new(re, im)
                }
                Op::Store { at, value, .. } => {
                    let parts =
                        places(at, [lane, width], cursors, values).into_iter().zip([of(value).re, of(value).im]);
                    parts.for_each(|(place, part)| place.into_iter().for_each(|place| self.write(place, part)));
                    C64::default()
                }
                Op::Entry { cursor, offset } => self.read(shifted(cursors[cursor], offset)).into(),
                Op::Factor { cursor, offset, spread } => {
                    let within = if spread == Spread::Broadcast {
                        0
                    } else if spread == Spread::Planar {
                        lane as isize
                    } else {
                        2 * lane as isize + isize::from(spread == Spread::Im)
                    };
                    if spread == Spread::Im {
                        self.read(shifted(cursors[cursor], offset + within + 1));
                    }
                    self.read(shifted(cursors[cursor], offset + within)).into()
                }
                Op::Literal(ref lanes) => f64::from_bits(lanes[lane % lanes.len()]).into(),
                Op::Widen { .. } | Op::WidenRotate { .. } | Op::Narrow { .. } => {
                    unreachable!("fixed point is tested compiled")
                }
                Op::Zero => C64::default(),
                Op::Add { a, b, turn } => of(a) + turned(of(b), turn),
                Op::AddMul { a, b, factor, turn } => of(a) + turned(of(b), turn) * of(factor).re,
                Op::Mul { a, factor } => of(a) * of(factor).re,
                Op::Rotate { a, re, im, back } => of(a) * (of(re).re + if back { -C64::I } else { i } * of(im).re),
                Op::Part { a, imaginary } => if imaginary { of(a).im } else { of(a).re }.into(),
                Op::Window { a, weights } => C64::new(of(a).re * of(weights).re, of(a).im * of(weights).im),
                Op::Powers(a, b) => {
                    let power = |at: usize| values[if at < width { a.0 } else { b.0 }][at % width].norm_sqr();
                    C64::new(power(2 * lane), power(2 * lane + 1))
                }
                Op::Root(a) => C64::new(of(a).re.sqrt(), of(a).im.sqrt()),
                Op::Normalize(a) => of(a) * self.compiled.interface.scales[usize::from(self.route.inverse)],
                Op::Turn { a, turn } => turned(of(a), turn),
                Op::Conj(a) => of(a).conj(),
                Op::Pick { a, b, imaginary } => {
                    let [re, im] = [(a, imaginary[0]), (b, imaginary[1])]
                        .map(|(id, is_im)| if is_im { of(id).im } else { of(id).re });
                    C64::new(re, im)
                }
                Op::RealPart(a) => of(a).re.into(),
                Op::Reverse(a) => values[a.0][width - 1 - lane],
                Op::Slide(a, b) => values[if lane + 1 < width { a.0 } else { b.0 }][(lane + 1) % width],
                Op::Exchange { a, b, span, high } => {
                    values[if lane & span == 0 { a.0 } else { b.0 }][lane & !span | if high { span } else { 0 }]
                }
                Op::Deal { a, b, high } => {
                    let (quarter, within) = (lane / (width / 4), lane % (width / 4));
                    values[if quarter < 2 { a.0 } else { b.0 }]
                        [(quarter % 2 * 2 + usize::from(high)) * (width / 4) + within]
                }
                Op::Join(low, high) => values[if lane < width / 2 { low.0 } else { high.0 }][lane % (width / 2)],
                Op::Half { a, high } => values[a.0][lane + if high { width } else { 0 }],
            };
        }
        result
    }

    fn len(&self, base: Base) -> usize {
        match base {
            Base::Buffer(buffer) => self.memory[buffer as usize].len(),
            Base::Window => unreachable!("only edges read it"),
            Base::Table(table) => match &self.compiled.tables[table] {
                Table::Weights(weights) => weights.len(),
                Table::Offsets(offsets) => offsets.len(),
            },
        }
    }

    fn read(&self, (base, offset): Cursor) -> f64 {
        match base {
            Base::Buffer(buffer) => {
                let value = self.memory[buffer as usize][offset as usize];
                assert!(!value.is_nan(), "{buffer:?}[{offset}] is read before it is written");
                value
            }
            Base::Window => given_weight(offset.try_into().expect("the window starts at 0")),
            Base::Table(table) => match &self.compiled.tables[table] {
                Table::Weights(weights) => weights[offset as usize],
                Table::Offsets(offsets) => offsets[offset as usize] as f64,
            },
        }
    }

    fn write(&mut self, (base, offset): Cursor, value: f64) {
        let Base::Buffer(buffer) = base else { panic!("a table is written") };
        assert!(
            buffer != Buffer::Input || matches!(self.compiled.interface.signature, Signature::Split { .. }),
            "the input is written"
        );
        self.memory[buffer as usize][offset as usize] = value;
    }
}

/// The window of `window = &PATH`.
pub fn given_weight(at: usize) -> f64 {
    1.0 + (at % 7) as f64 / 8.0
}

fn dot(strides: &[isize], index: &[usize]) -> isize {
    strides.iter().zip(index).map(|(stride, &at)| stride * at as isize).sum()
}

fn shifted((base, offset): Cursor, by: isize) -> Cursor {
    (base, offset + by)
}

/// Where the real and the imaginary part of a lane are.
fn places(at: Address, [lane, width]: [usize; 2], cursors: &[Cursor], values: &[Vector]) -> [Option<Cursor>; 2] {
    let offset = at.offset
        + at.via.map_or(0, |entry| values[entry.0][0].re as isize)
        + if at.format == Format::Blocked { 1 } else { at.format.unit() } * lane as isize;
    let imaginary = match at.format {
        Format::Interleaved => Some(shifted(cursors[at.cursor], offset + 1)),
        Format::Blocked => Some(shifted(cursors[at.cursor], offset + width as isize)),
        Format::Split => Some(shifted(cursors[at.cursor + 1], offset)),
        Format::Real => None,
        Format::Spaced { part, mask, .. } => {
            let place = |second: usize| shifted(cursors[at.cursor], offset + second as isize * part);
            return [0, 1].map(|second| (mask >> (2 * lane + second) & 1 != 0).then(|| place(second)));
        }
    };
    [Some(shifted(cursors[at.cursor], offset)), imaginary]
}
