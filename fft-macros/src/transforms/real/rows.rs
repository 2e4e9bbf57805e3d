//! The addresses of samples and bins in the rows of a real transform.

use crate::formula::Kernel;
use crate::math::C64;
use crate::passes::{Affine, Factor, Frame, Loop, Pass, Port, Region, Side, Step, View, Weighting};
use crate::program::Buffer;

/// The rows of one side of a real transform. A row is a list of cells, and a cell holds each of `inner` columns.
#[derive(Clone, Copy)]
pub struct Rows {
    pub buffer: Buffer,
    pub offset: isize,
    /// The scalars from one row to the next.
    pub pitch: isize,
    /// Whether a cell is real, so that a complex number takes two.
    pub real: bool,
    pub normalize: bool,
}

/// How the rows are walked.
pub struct Walk {
    /// The rows that each pass covers. If there are others, a loop around the passes takes them one at a time.
    pub rows: usize,
    pub inner: usize,
    pub frame: Frame,
}

impl Walk {
    /// The scalars of a real cell, and half of those of a complex one.
    fn cell(&self) -> isize {
        self.inner as isize
    }

    /// The `count` complex numbers that are `step` real cells apart, from the real cell `first` on.
    pub fn complex(&self, side: Rows, first: usize, dims: &[(usize, isize)]) -> View {
        let split = side.real && self.inner > 1;
        let region = if split {
            Region::split(side.buffer, (side.buffer, self.cell()))
        } else {
            Region::interleaved(side.buffer)
        };
        self.view(side, region, first, dims, region.format.unit())
    }

    /// Like `complex`, for the real parts alone.
    pub fn reals(&self, side: Rows, first: usize, dims: &[(usize, isize)]) -> View {
        self.view(side, Region::real(side.buffer), first, dims, if side.real { 1 } else { 2 })
    }

    fn view(&self, side: Rows, region: Region, first: usize, dims: &[(usize, isize)], column: isize) -> View {
        let inside = dims.iter().map(|&(count, step)| (count, step * self.cell()));
        let dims: Vec<_> = [(self.rows, side.pitch)].into_iter().chain(inside).chain([(self.inner, column)]).collect();
        let view = View::new(region, side.offset + first as isize * self.cell(), &dims).normalized(side.normalize);
        View { outer: vec![side.pitch * self.rows as isize; self.frame.outer.len()], ..view }
    }

    /// A port of a pass from `pass`. `cells` and `step` count real cells; an imaginary part is one cell on.
    pub fn port(&self, side: Rows, parts: bool, cells: impl IntoIterator<Item = usize>, step: isize) -> Port {
        let view = if parts { self.reals(side, 0, &[]) } else { self.complex(side, 0, &[]) };
        let scalar = |cell: usize| match side.real {
            true => cell as isize * self.cell(),
            false => (cell / 2 * 2) as isize * self.cell() + (cell % 2) as isize,
        };
        let column = if side.real && (parts || self.inner > 1) { 1 } else { 2 };
        view.port(cells.into_iter().map(scalar), &[side.pitch, step * self.cell(), column])
    }

    /// A pass over `count` bins of every row and column. The inverse reads what the forward pass writes.
    pub fn pass(
        &self,
        kernel: Kernel,
        count: usize,
        mut ports: [Vec<Port>; 2],
        inverse: bool,
        weights: Vec<Weighting>,
    ) -> Option<Step> {
        let loops = [self.frame.shared_loops(), [self.rows, count, self.inner].map(Loop::free).to_vec()].concat();
        ports.rotate_left(usize::from(inverse));
        let [inputs, mut outputs] = ports;
        outputs.iter_mut().for_each(|port| port.normalize = false);
        let mut pass =
            Pass { label: kernel.to_string().into(), kernel, loops, inputs, outputs, weights, scaling: None };
        let trivial = (self.frame.outer.len()..pass.loops.len()).rev().filter(|&at| pass.loops[at].count == 1);
        trivial.collect::<Vec<_>>().into_iter().for_each(|at| pass.fix_loop(at, 0));
        (count > 0).then_some(Step::Pass(pass))
    }

    /// A value for each point of a pass from `pass`, and a step for each bin.
    pub fn affine(&self, points: Vec<isize>, step: isize) -> Affine {
        Affine::new(points, [vec![0; self.frame.outer.len()], vec![0, step, 0]].concat())
    }

    /// `constants[j]`·ω^(`multiples[j]`·k) for the bins k from 1 on, inside the kernel.
    pub fn twiddles(&self, n: usize, multiples: Vec<isize>, constants: Vec<C64>) -> Vec<Weighting> {
        let affine = |points, step| self.affine(points, step);
        let count = multiples.len();
        let root = Factor::Root { order: n, left: affine(multiples, 0), right: affine(vec![1; count], 1) };
        let constants = Factor::Listed { values: constants.into(), index: affine((0..count as isize).collect(), 0) };
        vec![Weighting::complex(Side::Inside, vec![root, constants])]
    }
}
