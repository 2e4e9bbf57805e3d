//! The loops of a plan's passes, around the generated butterflies.
//!
//! Each set of codelets expands this once, beside its `dft2` to `dft16`, its `blend` and its transpositions. `Set` says what
//! each pass does. The factor is a whole vector: it scales, and conjugates for the inverse.
//!
//! Every function is generic or `inline`, so only programs that plan compile it. The long ones are generic and never inlined,
//! which lets rustc compile the sets on several cores.

/// Takes the attributes of the instruction set, and each radix with its butterfly and with its transposition.
macro_rules! passes {
    ($attributes:tt [$($radix:literal $dft:ident),*] [$($first:literal $transpose:ident),*]) => {
        const FIRST: ByRadix<T> = by_radix(&[$(($first, first::<$first>)),*]);
        const MIDDLE: ByRadix<T> = by_radix(&[$(($radix, middle::<$radix>)),*]);
        const LAST: ByRadix<T> = by_radix(&[$(($radix, last::<$radix>)),*]);

        passes! { @functions $attributes
            #[helper]
            fn dft[const RADIX: usize](load: impl Fn(usize) -> w::Vector, store: impl FnMut(usize, w::Vector)) {
                $(if const { RADIX == $radix } {
                    return $dft(load, store);
                })*
            }

            #[helper]
            fn each_vector[](sweep: &RowSweep<T>, x: *mut T, y: *mut T, mut body: impl FnMut(*mut T, *mut T, *mut T, usize)) {
                let (RowSweep { mut weights, len, rows, row_steps, weights_step, .. }, mut x, mut y) = (*sweep, x, y);
                for _ in 0..rows {
                    let mut next = 0;
                    while next < len {
                        // The last vector overlaps the one before it, so there is no remainder.
                        body(x, y, weights, 2 * if next + LANES < len { next } else { len - LANES });
                        (next, weights) = (next + LANES, weights.wrapping_add(weights_step));
                    }
                    (x, y) = (x.wrapping_add(row_steps[0]), y.wrapping_add(row_steps[1]));
                    weights = weights.wrapping_add(row_steps[2]);
                }
            }

            #[helper]
            fn twiddled[const APPLIES: bool](value: &mut w::Vector, twiddles: *mut T, at: isize) {
                if APPLIES {
                    *value = rotate(*value, real_parts(twiddles, at), imaginary_parts(twiddles, at));
                }
            }

            #[inline(never)]
            fn first[const RADIX: usize](sweep: &RowSweep<T>, x: *mut T, y: *mut T, factor: *mut T) {
                each_vector(sweep, x, y, #[cfg_attr(for_size, inline(always))] |x, y, weights, at| {
                    let (factor, mut outputs) = (w::load(factor, 0), [[[0.0; 2]; LANES]; RADIX]);
                    let outputs = outputs.as_mut_ptr().cast::<T>();
                    dft::<RADIX>(
                        #[cfg_attr(for_size, inline(always))] |point| w::mul(w::load(x.add(at), sweep.offset(0, point)), factor),
                        #[cfg_attr(for_size, inline(always))] |point, mut value| {
                            let place = (2 * LANES * point) as isize;
                            if point > 0 {
                                twiddled::<true>(&mut value, weights, place - 2 * LANES as isize);
                            }
                            w::store(outputs, place, value)
                        },
                    );
                    $(if const { RADIX == $first } {
                        $transpose(outputs, y.add(at * RADIX));
                    })*
                })
            }

            #[inline(never)]
            fn middle[const RADIX: usize](sweep: &RowSweep<T>, x: *mut T, y: *mut T, _factor: *mut T) {
                each_vector(sweep, x, y, #[cfg_attr(for_size, inline(always))] |x, y, weights, at| {
                    dft::<RADIX>(
                        #[cfg_attr(for_size, inline(always))] |point| w::load(x.add(at), sweep.offset(0, point)),
                        #[cfg_attr(for_size, inline(always))] |point, value| {
                            let value = if point == 0 { value } else {
                                let entry = 2 * point as isize - 2;
                                rotate(value, w::broadcast(weights, entry), w::broadcast(weights, entry + 1))
                            };
                            w::store(y.add(at), sweep.offset(1, point), value)
                        },
                    )
                })
            }

            #[inline(never)]
            fn last[const RADIX: usize](sweep: &RowSweep<T>, x: *mut T, y: *mut T, factor: *mut T) {
                each_vector(sweep, x, y, #[cfg_attr(for_size, inline(always))] |x, y, _, at| {
                    let factor = w::load(factor, 0);
                    dft::<RADIX>(
                        #[cfg_attr(for_size, inline(always))] |point| w::load(x.add(at), sweep.offset(0, point)),
                        #[cfg_attr(for_size, inline(always))] |point, value| w::store(y.add(at), sweep.offset(1, point), w::mul(value, factor)),
                    )
                })
            }

            #[inline]
            fn product[](sweep: &RowSweep<T>, x: *mut T, y: *mut T, factor: *mut T) {
                each_vector(sweep, x, y, #[cfg_attr(for_size, inline(always))] |x, y, weights, at| {
                    let mut value = w::mul(w::load(x.add(at), 0), w::load(factor, 0));
                    twiddled::<true>(&mut value, weights, 0);
                    w::store(y.add(at), 0, value)
                })
            }

            #[inline]
            fn untangle[](sweep: &RowSweep<T>, x: *mut T, y: *mut T, factor: *mut T) {
                let top = sweep.span - 2 * (LANES - 1);
                each_vector(sweep, x, y, #[cfg_attr(for_size, inline(always))] |x, y, weights, at| {
                    let (factor, places) = (w::load(factor, 0), [at, top - at]);
                    let reversed_if_mirror = |point: usize, value| if point == 0 { value } else { reverse(value) };
                    blend(
                        weights,
                        #[cfg_attr(for_size, inline(always))] |point| reversed_if_mirror(point, w::mul(w::load(x.add(places[point]), 0), factor)),
                        #[cfg_attr(for_size, inline(always))] |point, value| w::store(y.add(places[point]), 0, reversed_if_mirror(point, value)),
                    )
                })
            }
        }
    };
    (@functions $attributes:tt $(#[$($inline:tt)*] fn $name:ident $generics:tt $parameters:tt $body:block)*) => {
        $(passes!(@function [$($inline)*] $attributes $name $generics $parameters $body);)*
    };
    (@function [helper] [$(#[$attribute:meta])*] $name:ident [$($generics:tt)*] $parameters:tt $body:block) => {
        #[cfg_attr(for_size, inline(always))]
        #[cfg_attr(not(for_size), inline $(, $attribute)*)]
        unsafe fn $name<$($generics)*> $parameters {
            // SAFETY: as for the pass that calls this.
            unsafe { $body }
        }
    };
    (@function [$inline:meta] [$(#[$attribute:meta])*] $name:ident [$($generics:tt)*] $parameters:tt $body:block) => {
        #[$inline]
        $(#[$attribute])*
        unsafe fn $name<$($generics)*> $parameters {
            // SAFETY: the caller's sweep covers valid numbers, with rows at least a vector long and weights for each.
            unsafe { $body }
        }
    };
}
