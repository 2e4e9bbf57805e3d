//! The second layout: a register of real parts and a register of imaginary parts.
//!
//! A factor of i then only chooses the register, and a twiddle needs no shuffle. The price is twice the registers for a
//! butterfly, and shuffles where the data comes from or goes to interleaved memory. Between two passes it can stay
//! *blocked*: a vector's real parts, and then its imaginary parts, in the place that the interleaved vector would take.

/// Defines the module `planar` inside `$module`, a whole register, whose operations it applies to each part.
///
/// That supplies `evens` and `odds` (the scalars of two registers), their inverses `zip_low` and `zip_high`, and
/// `scalar_lows` and `scalar_highs`, which are `lows` and `highs` on single scalars. `$io` is a macro for `load`, `store`
/// and `broadcast`, and `$fused` the attributes of fused operations, if there are any.
macro_rules! planar {
    ($module:ident $attributes:tt $io:ident $($fused:tt)?) => {
        pub mod planar {
            use super::super::$module as part;
            use super::{SCALARS, Scalar};

            /// A real factor takes one register.
            type Factor = part::Vector;

            #[derive(Clone, Copy)]
            pub struct Vector(part::Vector, part::Vector);

            primitives! { $attributes
                fn splat(k: Scalar) -> Factor = part::splat(k);
                fn literal(scalars: [Scalar; SCALARS]) -> Factor = part::literal(scalars);
                fn zero() -> Vector = Vector(part::zero(), part::zero());
                fn add(a: Vector, b: Vector) -> Vector = Vector(part::add(a.0, b.0), part::add(a.1, b.1));
                fn sub(a: Vector, b: Vector) -> Vector = Vector(part::sub(a.0, b.0), part::sub(a.1, b.1));
                fn mul(a: Vector, k: Factor) -> Vector = Vector(part::mul(a.0, k), part::mul(a.1, k));
                fn neg(a: Vector) -> Vector = Vector(part::neg(a.0), part::neg(a.1));
                fn conj(a: Vector) -> Vector = Vector(a.0, part::neg(a.1));
                fn pick<const A_IM: bool, const B_IM: bool>(a: Vector, b: Vector) -> Vector =
                    Vector(if A_IM { a.1 } else { a.0 }, if B_IM { b.1 } else { b.0 });
                fn factor<const IM: bool>(a: Vector) -> Factor = if IM { a.1 } else { a.0 };
                fn real_part(a: Vector) -> Vector = Vector(a.0, part::zero());
                fn times_i<const INV: bool>(a: Vector) -> Vector =
                    if INV { Vector(a.1, part::neg(a.0)) } else { Vector(part::neg(a.1), a.0) };
                fn neg_times_i<const INV: bool>(a: Vector) -> Vector = if INV { times_i::<false>(a) } else { times_i::<true>(a) };
                fn add_i<const INV: bool>(a: Vector, b: Vector) -> Vector = if INV {
                    Vector(part::add(a.0, b.1), part::sub(a.1, b.0))
                } else {
                    Vector(part::sub(a.0, b.1), part::add(a.1, b.0))
                };
                fn sub_i<const INV: bool>(a: Vector, b: Vector) -> Vector = if INV { add_i::<false>(a, b) } else { add_i::<true>(a, b) };

                fn join(a: part::Vector, b: part::Vector) -> Vector = Vector(part::evens(a, b), part::odds(a, b));
                fn low(a: Vector) -> part::Vector = part::zip_low(a.0, a.1);
                fn high(a: Vector) -> part::Vector = part::zip_high(a.0, a.1);
                fn reverse(a: Vector) -> Vector = Vector(part::swap(part::reverse(a.0)), part::swap(part::reverse(a.1)));
                fn slide_part(a: Factor, b: Factor) -> Factor = part::scalar_lows(part::swap(a), part::slide(a, b));
                fn slide(a: Vector, b: Vector) -> Vector = Vector(slide_part(a.0, b.0), slide_part(a.1, b.1));
                fn lows<const SPAN: usize>(a: Vector, b: Vector) -> Vector = planar!(@exchange SPAN, scalar_lows, lows, a, b);
                fn highs<const SPAN: usize>(a: Vector, b: Vector) -> Vector = planar!(@exchange SPAN, scalar_highs, highs, a, b);
            }
            $(primitives! { $fused
                fn add_mul(a: Vector, b: Vector, k: Factor) -> Vector = Vector(part::add_mul(a.0, b.0, k), part::add_mul(a.1, b.1, k));
                fn sub_mul(a: Vector, b: Vector, k: Factor) -> Vector = Vector(part::sub_mul(a.0, b.0, k), part::sub_mul(a.1, b.1, k));
                fn add_mul_i<const INV: bool>(a: Vector, b: Vector, k: Factor) -> Vector = if INV {
                    Vector(part::add_mul(a.0, b.1, k), part::sub_mul(a.1, b.0, k))
                } else {
                    Vector(part::sub_mul(a.0, b.1, k), part::add_mul(a.1, b.0, k))
                };
                fn sub_mul_i<const INV: bool>(a: Vector, b: Vector, k: Factor) -> Vector =
                    if INV { add_mul_i::<false>(a, b, k) } else { add_mul_i::<true>(a, b, k) };
                fn rotate<const INV: bool>(a: Vector, re: Factor, im: Factor) -> Vector = add_mul_i::<INV>(mul(a, re), a, im);
            })?
            planar!(@normalize $attributes);
            accesses! { $attributes
                fn load_factor(table: *const Scalar, offset: isize) -> Factor = part::load(table, offset);
                fn load_split(re: *const Scalar, im: *const Scalar, offset: isize) -> Vector =
                    Vector(part::load(re, offset), part::load(im, offset));
                fn store_split(re: *mut Scalar, im: *mut Scalar, offset: isize, a: Vector) = {
                    part::store(re, offset, a.0);
                    part::store(im, offset, a.1);
                };
                fn load_blocked(data: *const Scalar, offset: isize) -> Vector = load_split(data, data.add(SCALARS), offset);
                fn store_blocked(data: *mut Scalar, offset: isize, a: Vector) = store_split(data, data.add(SCALARS), offset, a);
                fn load_real(re: *const Scalar, offset: isize) -> Vector = Vector(part::load(re, offset), part::zero());
                fn store_real(re: *mut Scalar, offset: isize, a: Vector) = part::store(re, offset, a.0);
            }
            $io!($attributes);
        }
    };
    (@exchange $span:ident, $scalars:ident, $numbers:ident, $a:ident, $b:ident) => {
        match $span {
            1 => Vector(part::$scalars($a.0, $b.0), part::$scalars($a.1, $b.1)),
            2 => Vector(part::$numbers::<1>($a.0, $b.0), part::$numbers::<1>($a.1, $b.1)),
            4 => Vector(part::$numbers::<2>($a.0, $b.0), part::$numbers::<2>($a.1, $b.1)),
            _ => Vector(part::$numbers::<4>($a.0, $b.0), part::$numbers::<4>($a.1, $b.1)),
        }
    };
    (@normalize [$(#[$attribute:meta])*]) => {
        normalize!($(#[$attribute])*);
    };
}

/// `load`, `store` and `broadcast` of `planar`, for an instruction set that has nothing better than shuffles.
macro_rules! by_shuffles {
    ($attributes:tt) => {
        accesses! { $attributes
            fn load(data: *const Scalar, offset: isize) -> Vector = {
                let Vector(first, second) = load_blocked(data, offset);
                join(first, second)
            };
            fn store(data: *mut Scalar, offset: isize, a: Vector) = store_blocked(data, offset, Vector(low(a), high(a)));
            fn broadcast(table: *const Scalar, offset: isize) -> Factor = part::broadcast(table, offset);
        }
    };
}
