//! Stockham passes in frequency, for a length whose prime factors are at most 13.

use super::codelets::{Codelet, Factor, MAX_RADIX, Scalar, Set, Sweep, sets, vectors};
use super::memory::{Table, with_room};
use super::roots::Roots;
use crate::{Complex, Error};
use alloc::vec::Vec;
use core::ptr::null_mut;

pub fn is_smooth(mut n: usize) -> bool {
    for prime in [2, 3, 5, 7, 11, 13] {
        while n.is_multiple_of(prime) {
            n /= prime;
        }
    }
    n == 1
}

pub struct Stockham<T> {
    n: usize,
    /// At least two.
    passes: Vec<Pass<T>>,
    twiddles: Table<T>,
    last_in_place: bool,
}

/// The fields of its `Sweep` that do not change.
struct Pass<T> {
    codelet: Codelet<T>,
    offsets: [[i32; MAX_RADIX]; 2],
    /// The scalars of the earlier passes' twiddles.
    twiddles: usize,
    len: usize,
    rows: usize,
    row_steps: [usize; 3],
    weights_step: usize,
}

/// More than any length needs.
type Radices = ([usize; 32], usize);

/// The first radix fills vectors best. The others are as few and as even as the codelets allow.
fn radices<T>(n: usize, set: &Set<T>) -> Option<Radices> {
    // Beyond the first-level cache, more than eight points a power of two apart evict each other.
    let crowded = n.is_multiple_of(4096) && n * size_of::<Complex<T>>() > 32_768;
    let longest = if crowded {
        8
    } else if set.registers > 16 {
        MAX_RADIX
    } else {
        13
    };
    let suits = |radix: usize, rest: usize| radix <= longest.max(13 * (radix % 2)) && rest.is_multiple_of(radix);
    let firsts =
        (2..=MAX_RADIX).filter(|&radix| set.first[radix].is_some() && suits(radix, n) && n / radix >= set.lanes);
    let first =
        firsts.max_by_key(|&radix| (16 * radix / radix.next_multiple_of(set.lanes), n / radix >= radix / 2, radix))?;

    let (mut radices, mut count, mut rest) = ([first; 32], 1, n / first);
    while rest > 1 || count == 1 {
        let choices = (2..=MAX_RADIX).filter(|&radix| set.middle[radix].is_some() && suits(radix, rest));
        radices[count] = choices.max_by_key(|&radix| (rest / radix != 2, radix)).unwrap_or(1);
        (rest, count) = (rest / radices[count], count + 1);
    }
    // The last pass has no twiddles, so the longest radix gains most there.
    radices[1..count].sort_unstable();
    Some((radices, count))
}

impl<T: Scalar> Stockham<T> {
    /// For a smooth length of at least 2.
    pub fn new(n: usize) -> Result<Self, Error> {
        let (set, (radices, count)) =
            sets().find_map(|set| Some((set, radices(n, set)?))).expect("one lane takes any radix");
        let mut twiddles = Table::reserve(n + 2 * MAX_RADIX * set.lanes)?;
        let (mut passes, mut done, mut written) = (with_room(count)?, 1, 0);
        for (index, &radix) in radices[..count].iter().enumerate() {
            let (left, roots) = (n / (done * radix), Roots::new(n / done));
            let offsets = [n / radix, done]
                .map(|stride| core::array::from_fn(|point| (2 * stride * point.min(radix - 1)) as i32));
            let (codelets, len, rows, row_steps, weights_step) = if index == 0 {
                for vector in vectors(left, set.lanes) {
                    (1..radix).for_each(|bin| twiddles.extend(vector.clone().map(|column| roots.get(bin * column))));
                }
                (&set.first, left, 1, [0; 3], 2 * (radix - 1) * set.lanes)
            } else if index + 1 < count {
                (0..left).for_each(|row| twiddles.extend((1..radix).map(|bin| roots.get(bin * row))));
                (&set.middle, done, left, [2 * done, 2 * done * radix, 2 * (radix - 1)], 0)
            } else {
                (&set.last, done, 1, [0; 3], 0)
            };
            let codelet = codelets[radix].expect("the radix was chosen from the set");
            passes.push(Pass { codelet, offsets, twiddles: written, len, rows, row_steps, weights_step });
            (done, written) = (done * radix, written + rows * row_steps[2] + len.div_ceil(set.lanes) * weights_step);
        }
        Ok(Self { n, passes, twiddles, last_in_place: (n / radices[count - 1]).is_multiple_of(set.lanes) })
    }

    /// Whether an odd number of passes must each change buffers, so that a call in place needs a third.
    fn needs_detour(&self) -> bool {
        self.passes.len() % 2 == 1 && !self.last_in_place
    }

    pub fn scratch_len(&self) -> usize {
        self.n * if self.needs_detour() { 2 } else { 1 }
    }

    /// Sets `output` to `after(DFT(before(input)))`.
    ///
    /// # Safety
    /// `input` and `output` are valid for n numbers, and equal or apart. `scratch` is valid for `scratch_len`, and apart.
    pub unsafe fn run(&self, [input, output, scratch]: [*mut Complex<T>; 3], [before, after]: [&Factor<T>; 2]) {
        let count = self.passes.len();
        let stays = usize::from(count % 2 == 1 && self.last_in_place);
        let mut source = input;
        for (index, pass) in self.passes.iter().enumerate() {
            let destination = match (count - 1 - index).saturating_sub(stays) % 2 {
                1 => scratch,
                _ if index == 0 && input == output => scratch.wrapping_add(self.n),
                _ => output,
            };
            let &Pass { len, rows, row_steps, weights_step, .. } = pass;
            let sweep = Sweep {
                data: [source.cast(), destination.cast(), null_mut(), null_mut()],
                weights: self.twiddles.pointer().wrapping_add(pass.twiddles),
                factor: if index == 0 { before } else { after }.pointer(),
                offsets: pass.offsets.each_ref().map(|offsets| offsets.as_ptr().cast_mut()),
                len,
                rows,
                row_steps,
                weights_step,
            };
            // SAFETY: a pass covers n numbers of two buffers, or of one if it is the last and has whole vectors. Its set
            // runs on this CPU, and its rows are at least a vector long.
            unsafe { (pass.codelet)(&sweep) };
            source = destination;
        }
    }
}
