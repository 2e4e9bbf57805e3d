//! Runs the routines of plans, whose loop counts and strides are arguments.

use super::{Cursor, Interpreter, Setting, UNSET, Vector};
use fft_codegen::machine::Machine;
use fft_codegen::math::C64;
use fft_codegen::program::{Base, Block, Buffer, Distance, Op, OpenLoop, OpenRoutine, Origin, Size, Sums, Table};

/// The arguments of one call.
#[derive(Clone, Debug, Default)]
pub struct OpenCall {
    pub rows: usize,
    pub columns: usize,
    pub stride: usize,
    pub pitch: usize,
    pub last: usize,
    pub terms: usize,
    pub groups: usize,
    pub weights: Vec<f64>,
    pub offsets: Vec<isize>,
    /// The factors for the real and the imaginary parts of the input, and then those for the output.
    pub factors: [[f64; 2]; 2],
}

impl OpenCall {
    pub fn size(&self, size: Size) -> isize {
        let value = match size {
            Size::Rows => self.rows,
            Size::Columns => self.columns,
            Size::Stride => self.stride,
            Size::Pitch => self.pitch,
            Size::Last => self.last,
            Size::Terms => self.terms,
            Size::Groups => self.groups,
        };
        value as isize
    }

    fn distance(&self, distance: &Distance) -> isize {
        distance.constant + distance.multiples.iter().map(|&(times, size)| times * self.size(size)).sum::<isize>()
    }

    /// Runs `routine` on `input`, and returns `output` as it leaves it. Without an input, it works in place.
    pub fn run(&self, routine: &OpenRoutine, machine: Machine, input: Option<Vec<f64>>, output: Vec<f64>) -> Vec<f64> {
        let tables = [Table::Weights(self.weights.clone()), Table::Offsets(self.offsets.clone())];
        let setting = Setting { tables: &tables, call: Some(self), ..Setting::forward(machine) };
        let base = |origin| match origin {
            Origin::Input if input.is_some() => Base::Buffer(Buffer::Input),
            Origin::Input | Origin::Output => Base::Buffer(Buffer::Output),
            Origin::Weights => Base::Table(0),
            Origin::Offsets => Base::Table(1),
        };
        let cursors: Vec<Cursor> =
            routine.cursors.iter().map(|cursor| (base(cursor.origin), self.distance(&cursor.start))).collect();
        let mut interpreter = Interpreter::new(setting, [input.unwrap_or_default(), output, vec![], vec![]]);
        interpreter.loops(routine, &routine.loops, &cursors);
        std::mem::take(&mut interpreter.memory[Buffer::Output as usize])
    }

    /// Lists the cursors of each iteration of the loop `each`.
    fn iterations(&self, routine: &OpenRoutine, each: OpenLoop, start: &[Cursor]) -> Vec<Vec<Cursor>> {
        let (count, span) = (self.size(each.count), each.span as isize);
        let cursors_at = |index: isize| {
            let moved = routine.cursors.iter().zip(start).map(|(cursor, &(base, offset))| {
                let position = if each.overlaps && cursor.moves_back { index.min(count - span) } else { index };
                (base, offset + position * cursor.step(each.count).map_or(0, |step| self.distance(step)))
            });
            moved.collect()
        };
        (0..count).step_by(each.span).map(cursors_at).collect()
    }
}

impl Interpreter<'_> {
    fn loops(&mut self, routine: &OpenRoutine, loops: &[OpenLoop], cursors: &[Cursor]) {
        if let [outer, inner @ ..] = loops {
            self.assert_in_bounds(cursors);
            let iterations = self.open_call().iterations(routine, *outer, cursors);
            return iterations.iter().for_each(|cursors| self.loops(routine, inner, cursors));
        }
        if let Some(sums) = &routine.sums {
            self.add_up(routine, sums, cursors);
        }
        self.values(&routine.block, cursors);
    }

    fn add_up(&mut self, routine: &OpenRoutine, sums: &Sums, cursors: &[Cursor]) {
        self.sums = vec![Vector::default(); sums.terms.len()];
        for cursors in self.open_call().iterations(routine, OpenLoop::over(Size::Terms), cursors) {
            let values = self.values(&sums.block, &cursors);
            for (sum, term) in self.sums.iter_mut().zip(&sums.terms) {
                let factor = |lane: usize| match term.factor {
                    None => [1.0; 2],
                    Some(id) if matches!(sums.block[id.0].op, Op::Factor { .. }) => [values[id.0][lane].re; 2],
                    Some(id) => [values[id.0][lane].re, values[id.0][lane].im],
                };
                for (lane, (sum, value)) in sum.iter_mut().zip(values[term.value.0]).enumerate() {
                    *sum += C64::new(value.re * factor(lane)[0], value.im * factor(lane)[1]);
                }
            }
        }
    }

    fn values(&mut self, block: &Block, cursors: &[Cursor]) -> Vec<Vector> {
        self.assert_in_bounds(cursors);
        let mut values = vec![UNSET; block.len()];
        self.execute_block(block, |_| false, cursors, &mut values);
        values
    }

    /// The generated code moves its pointers with `offset`, which must stay in bounds.
    fn assert_in_bounds(&self, cursors: &[Cursor]) {
        assert!(cursors.iter().all(|&(base, offset)| (0..=self.len(base) as isize).contains(&offset)), "{cursors:?}");
    }
}
