//! Stockham's algorithm with decimation in frequency, as a list of passes that alternate between two arrays.

use super::codelets::{MAX_PRIME, MAX_RADIX, PartScales, PassFn, RowSweep, Scalar, Sets, vectors};
use super::memory::{AlignedTable, with_room};
use super::radices::{Radices, cheapest, set_for};
use super::roots::Roots;
use crate::{Complex, Error};
use alloc::vec::Vec;

pub struct Stockham<T> {
    /// The length of the array that the passes write.
    elements: usize,
    passes: Vec<(PassFn<T>, RowSweep<T>)>,
    /// The sweeps point into these tables, which are kept only so that they stay alive.
    _twiddles: [AlignedTable<T>; 2],
    last_in_place: bool,
}

fn offsets(radix: usize, strides: [usize; 2]) -> [[i32; MAX_RADIX]; 2] {
    strides.map(|stride| core::array::from_fn(|point| (2 * stride * point.min(radix - 1)) as i32))
}

impl<T: Scalar> Stockham<T> {
    /// Plans the passes of a length for which `has_passes` is true.
    pub fn new(n: usize, sets: Sets<T>) -> Result<Self, Error> {
        let (set, radix, later) = cheapest(n, sets);
        let (columns, roots) = (n / radix, Roots::new(n));
        let mut twiddles = AlignedTable::reserve((radix - 1) * columns.next_multiple_of(set.lanes))?;
        for vector in vectors(columns, set.lanes) {
            (1..radix).for_each(|bin| twiddles.extend(vector.clone().map(|column| roots.get(bin * column))));
        }
        let sweep = RowSweep {
            offsets: offsets(radix, [columns, 1]),
            weights_step: 2 * (radix - 1) * set.lanes,
            ..RowSweep::row(columns)
        };
        Self::after(
            (set.first[radix].expect("the radix was chosen from the set"), sweep),
            twiddles,
            radix,
            &later,
            sets,
        )
    }

    /// Plans the `later` passes after a given `first` one, which reads `weights`. That pass leaves `done` columns side
    /// by side, and the later ones transform each column.
    pub fn after(
        first: (PassFn<T>, RowSweep<T>),
        weights: AlignedTable<T>,
        mut done: usize,
        later: &Radices,
        sets: Sets<T>,
    ) -> Result<Self, Error> {
        let (n, count) = (later.iter().product::<usize>(), later.iter().len());
        let long = later.iter().filter(|&radix| radix > MAX_RADIX).count();
        let mut twiddles = AlignedTable::<T>::reserve(n + long * MAX_PRIME * MAX_PRIME / 4)?;
        let (mut passes, elements, mut last_in_place) = (with_room(1 + count)?, n * done, false);
        passes.push((first.0, RowSweep { weights: weights.pointer(), ..first.1 }));
        let mut starts = [0; 32];
        for (index, radix) in later.iter().enumerate() {
            let (set, rows, is_last) = (set_for(radix, done, sets).0, elements / (done * radix), index + 1 == count);
            let mut sweep = RowSweep {
                offsets: offsets(radix, [elements / radix, done]),
                rows,
                span: radix,
                ..RowSweep::row(done)
            };
            starts[index] = twiddles.scalars();
            if radix > MAX_RADIX {
                let (roots, half) = (Roots::table::<MAX_PRIME>(radix), radix / 2);
                for first in (1..=half).step_by(3) {
                    (1..=half).for_each(|j| twiddles.extend((first..first + 3).map(|k| roots[j * k % radix])));
                }
                sweep.weights_step = twiddles.scalars() - starts[index];
            }
            if !is_last {
                let roots = Roots::new(rows * radix);
                (0..rows).for_each(|row| twiddles.extend((1..radix).map(|bin| roots.get(bin * row))));
                sweep.row_steps = [2 * done, 2 * done * radix, 2 * (radix - 1)];
            }
            let short = if is_last { &set.last } else { &set.middle }.get(radix);
            passes.push((short.map_or(set.prime, |codelet| codelet.expect("every set has this radix")), sweep));
            (last_in_place, done) = (done.is_multiple_of(set.lanes), done * radix);
        }
        passes[1..]
            .iter_mut()
            .zip(starts)
            .for_each(|(pass, start)| pass.1.weights = twiddles.pointer().wrapping_add(start));
        Ok(Self { elements, passes, _twiddles: [weights, twiddles], last_in_place })
    }

    /// Whether a call in place needs a third array. It does if the number of passes is odd and the last cannot work in
    /// place, because then the passes cannot alternate between two arrays and end where they began.
    fn needs_detour(&self) -> bool {
        self.passes.len() % 2 == 1 && !self.last_in_place
    }

    pub fn scratch_len(&self) -> usize {
        self.elements * if self.needs_detour() { 2 } else { 1 }
    }

    /// Sets `output` to `after(DFT(before(input)))`.
    ///
    /// # Safety
    /// `input` and `output` are valid for n numbers, and equal or apart. `scratch` is valid for `scratch_len`, and apart.
    // Arrays of pointers that go through memory may be read back in wider pieces, which stalls a short transform.
    #[inline(always)]
    pub unsafe fn run(&self, [input, output, scratch]: [*mut Complex<T>; 3], [before, after]: [&PartScales<T>; 2]) {
        let count = self.passes.len();
        let stays = usize::from(count % 2 == 1 && self.last_in_place);
        let (mut source, mut factor) = (input, before);
        for (index, (codelet, sweep)) in self.passes.iter().enumerate() {
            let destination = match (count - 1 - index).saturating_sub(stays) % 2 {
                1 => scratch,
                _ if index == 0 && input == output => scratch.wrapping_add(self.elements),
                _ => output,
            };
            // SAFETY: a pass covers n numbers of two buffers, or of one if it is the last and has whole vectors. Its set
            // runs on this CPU, and its rows are at least a vector long.
            unsafe { codelet(sweep, source.cast(), destination.cast(), factor.pointer()) };
            (source, factor) = (destination, after);
        }
    }
}
