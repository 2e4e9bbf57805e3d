//! The passes before and after the DFT in a planned cosine transform, and the last pass of a real transform of odd
//! length.

/// A pass between complex numbers and two runs of reals: the real parts in ascending order, and the imaginary parts in
/// descending order.
///
/// It takes the count of numbers, their array, the start of the ascending run, the start of the descending run, a
/// twiddle for each number, and the sign of the imaginary parts. The count is 0, or fills at least two vectors.
pub type Zip<T> = unsafe fn(usize, *mut T, *mut T, *mut T, *mut T, T);

/// A pass that exchanges imaginary parts between mirror images. It takes a count of numbers that fills at least one
/// vector, the input, the output, a twiddle for each number, and a sign.
pub type Cross<T> = unsafe fn(usize, *mut T, *mut T, *mut T, T);

/// The pass that sorts the spectrum of `Odd`. It takes the number of rows, their length, the radix, that spectrum, and
/// the array for the bins. Half the radix must fill a vector.
pub type Sort<T> = unsafe fn(usize, usize, usize, *mut T, *mut T);

/// These passes for one vector width. A table of twiddles for them must end with a spare entry, which a load may touch.
#[derive(Clone, Copy)]
pub struct Ends<T> {
    /// These split each number into two reals. The first pass has no twiddles, and the second applies them before
    /// splitting.
    pub unzip: [Zip<T>; 2],
    /// These join two reals into each number. The first pass has no twiddles, and the second applies them after
    /// joining.
    pub zip: [Zip<T>; 2],
    /// These give each number the imaginary part of its mirror image, times the sign. The first pass applies the
    /// twiddles after that, and the second before.
    pub cross: [Cross<T>; 2],
    /// This puts the bins in order. The bins that were not computed are filled in as the conjugates of the mirrored
    /// rows.
    pub sort: Sort<T>,
}

/// Defines `ENDS` in a set of codelets, beside `passes!`, with the attributes of its instruction set.
macro_rules! ends {
    ($attributes:tt) => {
        const ENDS: Ends<T> = Ends {
            unzip: [unzipping::<false>, unzipping::<true>],
            zip: [zipping::<false>, zipping::<true>],
            cross: [crossing::<false>, crossing::<true>],
            sort: sorting,
        };

        passes! { @functions $attributes
            #[helper]
            fn in_steps[](count: usize, step: usize, mut body: impl FnMut(isize)) {
                let mut next = 0;
                while next < count {
                    body(next.min(count - step) as isize);
                    next += step;
                }
            }

            #[inline(never)]
            fn unzipping[const TWIDDLES: bool](count: usize, numbers: *mut T, up: *mut T, down: *mut T, twiddles: *mut T, sign: T) {
                in_steps(count, 2 * LANES, #[cfg_attr(for_size, inline(always))] |at| {
                    let (first, second) = (2 * at, 2 * (at + LANES as isize));
                    let (mut a, mut b) = (w::load(numbers, first), w::load(numbers, second));
                    twiddled::<TWIDDLES>(&mut a, twiddles, first);
                    twiddled::<TWIDDLES>(&mut b, twiddles, second);
                    let [re, im] = unzip(a, b);
                    w::store(down, 1 - at - 2 * LANES as isize, w::swap(reverse(w::mul(im, w::splat(sign)))));
                    w::store(up, at, re);
                })
            }

            #[inline(never)]
            fn zipping[const TWIDDLES: bool](count: usize, numbers: *mut T, up: *mut T, down: *mut T, twiddles: *mut T, sign: T) {
                in_steps(count, 2 * LANES, #[cfg_attr(for_size, inline(always))] |at| {
                    let (first, second) = (2 * at, 2 * (at + LANES as isize));
                    let im = w::swap(reverse(w::load(down, 1 - at - 2 * LANES as isize)));
                    let [mut a, mut b] = zip(w::load(up, at), w::mul(im, w::splat(sign)));
                    twiddled::<TWIDDLES>(&mut a, twiddles, first);
                    twiddled::<TWIDDLES>(&mut b, twiddles, second);
                    w::store(numbers, first, a);
                    w::store(numbers, second, b);
                })
            }

            #[inline]
            fn sorting[](rows: usize, columns: usize, radix: usize, work: *mut T, bins: *mut T) {
                for row in 0..rows / 2 + 1 {
                    let (direct, first) = (work.add(2 * row * columns), bins.add(2 * row * radix));
                    in_steps(radix / 2 + 1, LANES, #[cfg_attr(for_size, inline(always))] |at| w::store(first, 2 * at, w::load(direct, 2 * at)));
                    if row < rows / 2 {
                        let (mirrored, last) = (work.add(2 * (rows - 1 - row) * columns + 2), first.add(2 * (radix - LANES)));
                        in_steps(radix / 2, LANES, #[cfg_attr(for_size, inline(always))] |at| w::store(last, -2 * at, w::conj(reverse(w::load(mirrored, 2 * at)))));
                    }
                }
            }

            #[inline(never)]
            fn crossing[const BEFORE: bool](count: usize, x: *mut T, y: *mut T, twiddles: *mut T, sign: T) {
                let signs = w::pick::<false, true>(w::splat(1.0), w::splat(sign));
                in_steps(count.div_ceil(2).max(LANES), LANES, #[cfg_attr(for_size, inline(always))] |at| {
                    let (low, high) = (2 * at, 2 * ((count - LANES) as isize - at));
                    let (mut a, mut b) = (w::load(x, low), w::load(x, high));
                    twiddled::<BEFORE>(&mut a, twiddles, low);
                    twiddled::<BEFORE>(&mut b, twiddles, high);
                    for (place, own, mirrored) in [(low, a, b), (high, b, a)] {
                        let mut crossed = w::mul(w::pick::<false, true>(own, reverse(mirrored)), signs);
                        if !BEFORE {
                            twiddled::<true>(&mut crossed, twiddles, place);
                        }
                        w::store(y, place, crossed);
                    }
                })
            }
        }
    };
}
