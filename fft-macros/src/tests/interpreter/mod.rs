//! Runs a program in f64, lane by lane, with every access checked. This tests all but the emitter without rustc.

mod fixed_point;
mod open;
mod races;

use super::reference::windows::given_weight;
use crate::compiled::{Compiled, Variant};
use fft_codegen::machine::Machine;
use fft_codegen::math::C64;
use fft_codegen::math::integers::indices;
use fft_codegen::program::{
    Address, Base, Buffer, Command, Counts, Format, Node, Op, Rescale, Route, Routine, Signature, Spread, Table, Task,
};
use fixed_point::FixedPoint;
pub use open::OpenCall;
use races::Races;

const MAX_LANES: usize = 16;
type Vector = [C64; MAX_LANES];
/// The lanes beyond the width of a result stay NaN, so that a program which uses one fails its test.
const UNSET: Vector = [C64::new(f64::NAN, f64::NAN); MAX_LANES];
type Cursor = (Base, isize);

/// What stays the same throughout a call.
struct Setting<'a> {
    machine: Machine,
    routines: &'a [Routine],
    tables: &'a [Table],
    /// Whether the routines run with −i for i.
    is_inverse: bool,
    /// The factors of `Op::Normalize`, in a forward and in an inverse routine.
    scales: [f64; 2],
    may_write_input: bool,
    /// The arguments, if the call is to a routine of plans.
    call: Option<&'a OpenCall>,
}

impl Setting<'_> {
    fn forward(machine: Machine) -> Self {
        Self {
            machine,
            routines: &[],
            tables: &[],
            is_inverse: false,
            scales: [1.0; 2],
            may_write_input: false,
            call: None,
        }
    }
}

pub struct Interpreter<'a> {
    setting: Setting<'a>,
    /// The input, output, scratch and local buffers.
    pub memory: [Vec<f64>; 4],
    pub executed: Counts,
    /// The exponent that a call in block floating point returns.
    pub exponent: i32,
    fixed_point: FixedPoint,
    /// The position of the routine that is running.
    running: usize,
    /// Whether that routine was called to run with −i for i.
    conjugated: bool,
    /// Present inside a parallel loop.
    races: Option<Races>,
    /// The results of `Op::Sum`.
    sums: Vec<Vector>,
}

impl<'a> Interpreter<'a> {
    pub fn run(compiled: &'a Compiled, variant: &'a Variant, route: Route, input: Vec<f64>, output: Vec<f64>) -> Self {
        let program = variant.program_for(route).expect("the route exists");
        let memory = [input, output, vec![f64::NAN; program.scratch], vec![f64::NAN; program.local]];
        let signature = &compiled.interface.signature;
        let setting = Setting {
            routines: &variant.routines,
            tables: &compiled.tables,
            is_inverse: route.is_inverse() && signature.conjugates() && route.task != Task::Convolution,
            scales: compiled.interface.scales,
            may_write_input: matches!(signature, Signature::Split { .. }),
            ..Setting::forward(variant.machine)
        };
        let mut interpreter = Self::new(setting, memory);
        interpreter.commands(&program.commands, &[]);
        interpreter
    }

    fn new(setting: Setting<'a>, memory: [Vec<f64>; 4]) -> Self {
        Self {
            fixed_point: FixedPoint::new(setting.machine.scalar.bits()),
            setting,
            memory,
            executed: Counts::default(),
            exponent: 0,
            running: 0,
            conjugated: false,
            races: None,
            sums: Vec::new(),
        }
    }

    fn open_call(&self) -> &'a OpenCall {
        self.setting.call.expect("only the routines of plans have arguments")
    }

    fn commands(&mut self, commands: &[Command], outer: &[usize]) {
        for command in commands {
            match command {
                Command::Repeat { counts, parallel: true, body } => self.parallel_loop(counts, body),
                Command::Repeat { counts, body, .. } => {
                    indices(counts).for_each(|iteration| self.commands(body, &[outer, &iteration].concat()))
                }
                Command::Rescale(rescale) => self.rescale(rescale),
                Command::Call { routine, arguments, conjugated, .. } => {
                    self.conjugated = *conjugated;
                    let start = |pointer: &fft_codegen::program::Pointer| {
                        (pointer.base, pointer.offset + dot(&pointer.strides, outer))
                    };
                    self.running = *routine;
                    self.call(self.routine(), &arguments.iter().map(start).collect::<Vec<_>>());
                }
            }
        }
    }

    /// Each iteration finds its local buffer unwritten, since any thread may run it.
    fn parallel_loop(&mut self, counts: &[usize], body: &[Command]) {
        assert!(self.races.replace(Races::default()).is_none(), "parallel loops do not nest");
        for iteration in indices(counts) {
            self.memory[Buffer::Local as usize].fill(f64::NAN);
            self.races.iter_mut().for_each(Races::begin_iteration);
            self.commands(body, &iteration);
        }
        self.races = None;
        self.memory[Buffer::Local as usize].fill(f64::NAN);
    }

    fn routine(&self) -> &'a Routine {
        &self.setting.routines[self.running]
    }

    fn rescale(&mut self, rescale: &Rescale) {
        match *rescale {
            Rescale::Start { exponent, in_place, ref input } => {
                self.fixed_point.exponent = exponent;
                let array = &self.memory[if in_place { Buffer::Output } else { Buffer::Input } as usize];
                input.iter().for_each(|&(offset, len)| self.fixed_point.observe(&array[offset..][..len]));
            }
            Rescale::Shift { log_divisor, slack, last } => {
                self.fixed_point.begin_pass(log_divisor as i32, slack as i32, last)
            }
            Rescale::Finish { len } => {
                self.fixed_point.finish(&mut self.memory[Buffer::Output as usize][..len]);
                self.exponent = self.fixed_point.exponent;
            }
        }
    }

    fn call(&mut self, routine: &Routine, start: &[Cursor]) {
        let counts: Vec<usize> = routine.loops.iter().map(|sweep| sweep.count).collect();
        let is_deferred = |node: &Node| routine.deferred && matches!(node.op, Op::Store { .. });
        let steps_of = |cursor: usize| routine.loops.iter().map(|sweep| sweep.steps[cursor]).collect();
        let steps: Vec<Vec<isize>> = (0..start.len()).map(steps_of).collect();
        let mut values = vec![UNSET; routine.block.len()];
        let mut held: Option<(Vec<Cursor>, Vec<Vector>)> = None;
        for iteration in indices(&counts) {
            let advance = |(&cursor, steps): (&Cursor, &Vec<isize>)| shifted(cursor, dot(steps, &iteration));
            let cursors: Vec<Cursor> = start.iter().zip(&steps).map(advance).collect();
            // The generated code advances its pointers with `offset`, which must stay in bounds.
            for (&(base, offset), kind) in cursors.iter().zip(&routine.cursors) {
                let wraps = matches!(kind, fft_codegen::program::Cursor::End { .. });
                assert!(wraps || (0..=self.len(base) as isize).contains(&offset), "{cursors:?}");
            }
            self.execute_block(&routine.block, is_deferred, &cursors, &mut values);
            if routine.deferred {
                let is_last = iteration.last().map(|at| at + 1) == counts.last().copied();
                let due = [held.replace((cursors, values.clone())), held.take_if(|_| is_last)];
                for (cursors, values) in due.into_iter().flatten() {
                    for store in routine.block.iter().filter(|node| is_deferred(node)) {
                        self.execute(store, &cursors, &values, &mut Vector::default());
                    }
                }
            }
        }
    }

    /// Executes the nodes in their order, except those for which `is_skipped` holds, and puts the result of each at its position in `values`.
    fn execute_block(
        &mut self,
        block: &[Node],
        is_skipped: impl Fn(&Node) -> bool,
        cursors: &[Cursor],
        values: &mut [Vector],
    ) {
        for (at, node) in block.iter().enumerate().filter(|(_, node)| !is_skipped(node)) {
            let (earlier, later) = values.split_at_mut(at);
            self.execute(node, cursors, earlier, &mut later[0]);
        }
    }

    fn execute(&mut self, &Node { ref op, width }: &Node, cursors: &[Cursor], values: &[Vector], result: &mut Vector) {
        let is_inverse = self.conjugated || self.setting.is_inverse;
        let i = if is_inverse { -C64::I } else { C64::I };
        let turned = |z: C64, power: u8| (0..power).fold(z, |z, _| C64::new(-z.im * i.im, z.re * i.im));
        let scalars = 2 * width as u64;
        match op {
            Op::Add { .. } => self.executed.adds += scalars,
            Op::Mul { .. } | Op::Widen { .. } => self.executed.muls += scalars,
            Op::WidenRotate { .. } => {
                (self.executed.adds, self.executed.muls) =
                    (self.executed.adds + scalars, self.executed.muls + 2 * scalars)
            }
            Op::AddWidenRotated { .. } => {
                self.executed.adds += 2 * scalars;
                self.executed.muls += 2 * scalars;
            }
            Op::Reflect { .. } if !self.setting.machine.fused => self.executed.adds += scalars,
            Op::AddMul { .. } | Op::Reflect { .. } => self.executed.fmas += scalars,
            Op::AddRotated { .. } => self.executed.fmas += 2 * scalars,
            Op::Hankel { inputs, .. } if self.setting.machine.fused => {
                self.executed.fmas += scalars * inputs.len().pow(2) as u64
            }
            Op::Hankel { inputs, .. } => {
                self.executed.adds += scalars * inputs.len().pow(2) as u64;
                self.executed.muls += scalars * inputs.len().pow(2) as u64;
            }
            Op::Rotate { .. } => {
                (self.executed.muls, self.executed.fmas) = (self.executed.muls + scalars, self.executed.fmas + scalars)
            }
            _ => {}
        }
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
                Op::Factor { cursor, offset, spread } if self.setting.machine.scalar.is_fixed() => {
                    let entry =
                        |at: isize| self.fixed_point.table_entry(self.read(shifted(cursors[cursor], offset + at)));
                    match spread {
                        Spread::Whole => C64::new(entry(0), entry(1)),
                        _ => (entry(0) / self.fixed_point.table_unit()).into(),
                    }
                }
                Op::Factor { cursor, offset, spread } => {
                    let within = if spread == Spread::Broadcast {
                        0
                    } else if spread == Spread::Planar {
                        self.setting.machine.position_of_lane(lane) as isize
                    } else {
                        2 * lane as isize + isize::from(spread == Spread::Im)
                    };
                    if spread == Spread::Im {
                        self.read(shifted(cursors[cursor], offset + within + 1));
                    }
                    self.read(shifted(cursors[cursor], offset + within)).into()
                }
                Op::Multiple { size, times } => ((times * self.open_call().size(size)) as f64).into(),
                Op::Sum(index) => self.sums[index][lane],
                Op::ScaleParts { a, after } => {
                    let [re, im] = self.open_call().factors[usize::from(after)];
                    C64::new(of(a).re * re, of(a).im * im)
                }
                Op::Literal(ref lanes) => f64::from_bits(lanes[lane % lanes.len()]).into(),
                Op::Widen { a, gain, bias } => {
                    self.fixed_point.product(of(a) * gain as f64, self.routine().precision)
                        + self.fixed_point.bias(bias, self.routine().precision)
                }
                Op::WidenRotate { a, weight } => {
                    self.fixed_point.product(of(a) * (of(weight).re + i * of(weight).im), self.routine().precision)
                }
                Op::AddWidenRotated { a, b, weight } => {
                    of(a)
                        + self
                            .fixed_point
                            .product(of(b) * (of(weight).re + i * of(weight).im), self.routine().precision)
                }
                Op::Narrow { a, narrowing, biased } => {
                    self.fixed_point.narrow(of(a), narrowing, biased, self.routine().precision)
                }
                Op::Zero | Op::Hankel { .. } | Op::Prefetch { .. } => C64::default(),
                Op::Element { array, index } => {
                    let Op::Hankel { start, inputs, coefficients } = &self.routine().block[array.0].op else {
                        panic!("only a Hankel matrix gives an array")
                    };
                    let term = |(j, &input): (usize, _)| of(input) * f64::from_bits(coefficients[j + index]);
                    inputs.iter().enumerate().map(term).fold(of(*start), |sum, term| sum + term)
                }
                Op::Add { a, b, power } => of(a) + turned(of(b), power),
                Op::AddMul { a, b, factor, power } => of(a) + turned(of(b), power) * of(factor).re,
                Op::Mul { a, factor } => of(a) * of(factor).re,
                Op::Rotate { a, re, im, back } => of(a) * (of(re).re + if back { -C64::I } else { i } * of(im).re),
                Op::AddRotated { a, b, re, im, back } => {
                    of(a) + of(b) * (of(re).re + if back { -C64::I } else { i } * of(im).re)
                }
                Op::Reflect { a, center } => of(center) * 2.0 - of(a),
                Op::Part { a, imaginary } => if imaginary { of(a).im } else { of(a).re }.into(),
                Op::Center { a, offset, mask } => {
                    let of_part = |part: usize| f64::from(mask >> (2 * lane + part) & 1) * f64::from_bits(offset);
                    of(a) - C64::new(of_part(0), of_part(1))
                }
                Op::Window { a, weights } => C64::new(of(a).re * of(weights).re, of(a).im * of(weights).im),
                Op::Powers(a, b) => {
                    let squared = |at: usize| values[if at < width { a.0 } else { b.0 }][at % width].norm_sqr();
                    C64::new(squared(2 * lane), squared(2 * lane + 1))
                }
                Op::PlanarPowers(a) => C64::new(values[a.0][2 * lane].norm_sqr(), values[a.0][2 * lane + 1].norm_sqr()),
                Op::Root(a) => C64::new(of(a).re.sqrt(), of(a).im.sqrt()),
                Op::Normalize(a) => of(a) * self.setting.scales[usize::from(is_inverse)],
                Op::TimesI { a, power } => turned(of(a), power),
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
    }

    fn len(&self, base: Base) -> usize {
        match base {
            Base::Buffer(buffer) => self.memory[buffer as usize].len(),
            Base::Window => unreachable!("only edges read it"),
            Base::Table(table) => match &self.setting.tables[table] {
                Table::Weights(weights) => weights.len(),
                Table::Offsets(offsets) => offsets.len(),
            },
        }
    }

    fn read(&self, (base, offset): Cursor) -> f64 {
        match base {
            Base::Buffer(buffer) => {
                self.races.iter().for_each(|races| races.touch(buffer, offset, false));
                let value = self.memory[buffer as usize][offset as usize];
                assert!(!value.is_nan(), "{buffer:?}[{offset}] is read before it is written");
                value
            }
            Base::Window => given_weight(offset.try_into().expect("the window starts at 0")),
            Base::Table(table) => match &self.setting.tables[table] {
                Table::Weights(weights) => weights[offset as usize],
                Table::Offsets(offsets) => offsets[offset as usize] as f64,
            },
        }
    }

    fn write(&mut self, (base, offset): Cursor, value: f64) {
        let Base::Buffer(buffer) = base else { panic!("a table is written") };
        assert!(buffer != Buffer::Input || self.setting.may_write_input, "the input is written");
        self.races.iter().for_each(|races| races.touch(buffer, offset, true));
        self.memory[buffer as usize][offset as usize] = value;
    }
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
