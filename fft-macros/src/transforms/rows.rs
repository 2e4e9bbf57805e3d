//! The rows of a real or cosine transform, which go through their passes in groups that stay in the cache.
//!
//! With a batch of columns, a row has that many transforms side by side. Its *cell* c then holds real number c of each of
//! them. A sample takes one cell and a bin two, so the row `[a, b, c, d]` is four samples or the numbers a + ib and c + id.

use super::arrays::Array;
use super::builder::Builder;
use crate::spec::Refusal;
use fft_codegen::algorithms::Design;
use fft_codegen::formula::{Bridge, Formula, i, kron};
use fft_codegen::machine::FIRST_LEVEL_BYTES;
use fft_codegen::passes::{Region, Step, View};

/// The most bytes of samples in one group. With their bins, they fill half of a first-level cache.
pub const GROUP_BYTES: usize = FIRST_LEVEL_BYTES / 4;

/// The rows that go through the passes together.
pub struct RowGroup<'a> {
    /// A builder inside the loop over the groups.
    pub builder: Builder<'a>,
    pub rows: usize,
    /// The transforms that lie side by side in each row.
    pub columns: usize,
    /// The number of groups in the array.
    count: usize,
}

impl<'a> RowGroup<'a> {
    /// One group of `rows` among `all_rows`.
    pub fn new(builder: &Builder<'a>, all_rows: usize, rows: usize, columns: usize) -> Self {
        let count = all_rows / rows;
        Self { builder: Builder { scope: builder.scope.inside_loop(count), ..builder.clone() }, rows, columns, count }
    }

    /// The steps of one group, inside the loop over all groups.
    pub fn for_every_group(&self, steps: Vec<Step>) -> Vec<Step> {
        Step::repeated(Vec::from_iter((self.count > 1).then_some(self.count)), steps)
    }

    /// The design of `count` DFTs of length `n` side by side in each column. A refusal gets the `note`, if there is one.
    pub fn design(&self, n: usize, count: usize, note: &str) -> Result<Design, Refusal> {
        let design = self.builder.design(n, self.builder.context(self.rows, count * self.columns));
        design.map_err(|refusal| Refusal { message: refusal.message + note, ..refusal })
    }

    /// `bridge`, for each transform of the group.
    pub fn each(&self, bridge: Bridge) -> Formula {
        kron([i(self.rows), bridge.into(), i(self.columns)])
    }

    /// Some of the reals in rows of `cells`. They start at the cell `first`, and each of `dims` is a size and a step in cells.
    pub fn reals(&self, array: &Array, cells: usize, first: usize, dims: &[(usize, usize)]) -> View {
        self.view(array, Region::real(array.buffer), cells, first, dims, 1)
    }

    /// Like `reals`, with each real taken together with the one in the next cell as a complex number.
    pub fn pairs(&self, array: &Array, cells: usize, dims: &[(usize, usize)]) -> View {
        let region = Region::pairs(array.buffer, self.columns as isize);
        self.view(array, region, cells, 0, dims, region.format.unit())
    }

    /// Like `reals`, for an array of interleaved complex numbers.
    pub fn numbers(&self, array: &Array, cells: usize, first: usize, dims: &[(usize, usize)]) -> View {
        self.view(array, Region::interleaved(array.buffer), cells, first, dims, 2)
    }

    fn view(
        &self,
        array: &Array,
        region: Region,
        cells: usize,
        first: usize,
        dims: &[(usize, usize)],
        column: isize,
    ) -> View {
        let scalars = |cells: usize| (cells * self.columns) as isize;
        let within_row = dims.iter().map(|&(size, step)| (size, scalars(step)));
        let dims: Vec<_> =
            [(self.rows, scalars(cells))].into_iter().chain(within_row).chain([(self.columns, column)]).collect();
        let mut view = array.view(region, scalars(first), &dims);
        // A temporary from inside the loop over the groups has its stride for that loop already, which is 0.
        view.outer.resize(self.builder.scope.outer.len(), scalars(cells * self.rows));
        view
    }
}
