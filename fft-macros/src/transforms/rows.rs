//! The addresses of samples and bins in the rows of a real or cosine transform.
//!
//! A row is a list of *cells*, and a cell holds one scalar of each of the batch's `inner` columns. A sample takes one
//! cell and a bin two, so the row `[a, b, c, d]` can be read as four samples or as the numbers a + ib and c + id.

use fft_codegen::formula::Kernel;
use fft_codegen::math::C64;
use fft_codegen::passes::{Affine, Factor, Frame, Loop, Maps, Pass, Port, Region, Side, Step, View, Weighting};
use fft_codegen::program::Buffer;

/// The rows of one side of a real transform.
#[derive(Clone)]
pub struct Rows {
    pub buffer: Buffer,
    pub offset: isize,
    /// The scalars from one row to the next.
    pub pitch: isize,
    pub holds: Numbers,
    pub maps: Maps,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Numbers {
    /// Each cell lies apart from the next.
    Real,
    /// The two cells of a number are interleaved.
    Complex,
}

/// The rows that go through the passes together.
pub struct RowGroup {
    /// If the array has more, a loop around the passes takes one group at a time.
    pub rows: usize,
    pub inner: usize,
    pub frame: Frame,
    /// Whether the passes run backwards, and read what the forward ones write.
    pub inverse: bool,
}

impl RowGroup {
    /// The scalars of a cell.
    fn cell(&self) -> isize {
        self.inner as isize
    }

    /// Complex numbers from the cell `first` on. Each of `dims` is a count, and a step in cells.
    pub fn complex(&self, side: &Rows, first: usize, dims: &[(usize, isize)]) -> View {
        let region = if side.holds == Numbers::Real && self.inner > 1 {
            Region::split(side.buffer, (side.buffer, self.cell()))
        } else {
            Region::interleaved(side.buffer)
        };
        self.view(side, region, first, dims, region.format.unit())
    }

    /// Like `complex`, for the real parts alone.
    pub fn reals(&self, side: &Rows, first: usize, dims: &[(usize, isize)]) -> View {
        self.view(side, Region::real(side.buffer), first, dims, if side.holds == Numbers::Real { 1 } else { 2 })
    }

    fn view(&self, side: &Rows, region: Region, first: usize, dims: &[(usize, isize)], column: isize) -> View {
        let inside = dims.iter().map(|&(count, step)| (count, step * self.cell()));
        let dims: Vec<_> = [(self.rows, side.pitch)].into_iter().chain(inside).chain([(self.inner, column)]).collect();
        let view = View::new(region, side.offset + first as isize * self.cell(), &dims).mapped(side.maps.clone());
        // Each group has the local scratch to itself.
        let step = if side.buffer == Buffer::Local { 0 } else { side.pitch * self.rows as isize };
        View { outer: vec![step; self.frame.outer.len()], ..view }
    }

    /// For a pass from `pass`: the numbers that start at `cells`, which move on by `step` cells for each bin.
    pub fn port(&self, side: &Rows, read_as: Numbers, cells: impl IntoIterator<Item = usize>, step: isize) -> Port {
        let view = if read_as == Numbers::Real { self.reals(side, 0, &[]) } else { self.complex(side, 0, &[]) };
        let scalar = |cell: usize| match side.holds {
            Numbers::Real => cell as isize * self.cell(),
            Numbers::Complex => (cell / 2 * 2) as isize * self.cell() + (cell % 2) as isize,
        };
        let column = if side.holds == Numbers::Real && (read_as == Numbers::Real || self.inner > 1) { 1 } else { 2 };
        view.port(cells.into_iter().map(scalar), &[side.pitch, step * self.cell(), column])
    }

    /// A pass over `count` bins of every row and column, given the inputs and outputs that it has forward.
    pub fn pass(
        &self,
        kernel: Kernel,
        count: usize,
        mut ports: [Vec<Port>; 2],
        weights: Vec<Weighting>,
    ) -> Option<Step> {
        let loops = [self.frame.shared_loops(), [self.rows, count, self.inner].map(Loop::free).to_vec()].concat();
        ports.rotate_left(usize::from(self.inverse));
        let mut pass = Pass { weights, ..Pass::new(kernel, kernel, loops, ports) };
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
