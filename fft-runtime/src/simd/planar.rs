//! Planar vectors, which are a register of real parts and a register of imaginary parts. Other vectors interleave the two.
//!
//! A factor of i then only chooses the register, and a twiddle needs no shuffle. The price is twice the registers for a
//! butterfly, and shuffles where the data comes from or goes to interleaved memory. Between two passes it can stay
//! *blocked*: a vector's real parts, and then its imaginary parts, in the place that the interleaved vector would take.
//!
//! On AVX2, a shuffle is cheap only within each half of a register. The one that separates the parts of the numbers
//! 0 1 2 3 and 4 5 6 7 therefore leaves them in the order 0 1 4 5 2 3 6 7. Arithmetic does not care about that order, so such
//! registers have a second module, `mixed`, whose lanes simply stay in it. Its functions mean the same as those of `planar`.

/// Defines the module `$name` of planar vectors. It goes inside `$module`, the module of the widest interleaved vector, and
/// applies that module's operations to the real and to the imaginary register.
///
/// `$module` must supply `scalar_lows` and `scalar_highs`, which interleave the even and the odd scalars of two registers. `$order` is
/// `in_order` or `quarters_mixed`. `$io` is a macro for `load`, `store` and `broadcast`, and `$fused` has the attributes of
/// fused operations, if there are any.
macro_rules! planar {
    ($module:ident::$name:ident $attributes:tt $order:ident $io:ident $($fused:tt)?) => {
        pub mod $name {
            use super::super::$module as part;
            use super::{SCALARS, Scalar};

            /// A real factor takes one register.
            type Factor = part::Vector;

            #[derive(Clone, Copy)]
            pub struct Vector(part::Vector, part::Vector);

            $order!($attributes);
            primitives! { $attributes
                fn splat(k: Scalar) -> Factor = part::splat(k);
                fn literal(scalars: [Scalar; SCALARS]) -> Factor = reordered(part::literal(scalars));
                fn zero() -> Vector = Vector(part::zero(), part::zero());
                fn add(a: Vector, b: Vector) -> Vector = Vector(part::add(a.0, b.0), part::add(a.1, b.1));
                fn sub(a: Vector, b: Vector) -> Vector = Vector(part::sub(a.0, b.0), part::sub(a.1, b.1));
                fn mul(a: Vector, k: Factor) -> Vector = Vector(part::mul(a.0, k), part::mul(a.1, k));
                fn scale_parts<const APPLIES: bool>(a: Vector, factors: [Scalar; 2]) -> Vector =
                    if APPLIES { Vector(part::mul(a.0, splat(factors[0])), part::mul(a.1, splat(factors[1]))) } else { a };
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
                fn squared_magnitudes(a: Vector) -> part::Vector = reordered(part::add(part::mul(a.0, a.0), part::mul(a.1, a.1)));

                fn join(a: part::Vector, b: part::Vector) -> Vector = Vector(evens(a, b), odds(a, b));
                fn low(a: Vector) -> part::Vector = zip_low(a.0, a.1);
                fn high(a: Vector) -> part::Vector = zip_high(a.0, a.1);
                fn reverse(a: Vector) -> Vector = Vector(part::swap(part::reverse(a.0)), part::swap(part::reverse(a.1)));
                fn slide_part(a: Factor, b: Factor) -> Factor = {
                    let (a, b) = (reordered(a), reordered(b));
                    reordered(part::scalar_lows(part::swap(a), part::slide(a, b)))
                };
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
                fn add_rotated<const INV: bool>(a: Vector, b: Vector, re: Factor, im: Factor) -> Vector =
                    add_mul_i::<INV>(add_mul(a, b, re), b, im);
                fn reflect(a: Vector, center: Vector) -> Vector = Vector(part::reflect(a.0, center.0), part::reflect(a.1, center.1));
            })?
            normalize!($attributes);
            accesses! { $attributes
                fn load_factor(table: *const Scalar, offset: isize) -> Factor = part::load(table, offset);
                fn load_split(re: *const Scalar, im: *const Scalar, offset: isize) -> Vector =
                    Vector(reordered(part::load(re, offset)), reordered(part::load(im, offset)));
                fn store_split(re: *mut Scalar, im: *mut Scalar, offset: isize, a: Vector) = {
                    part::store(re, offset, reordered(a.0));
                    part::store(im, offset, reordered(a.1));
                };
                fn load_blocked(data: *const Scalar, offset: isize) -> Vector =
                    Vector(part::load(data, offset), part::load(data.add(SCALARS), offset));
                fn store_blocked(data: *mut Scalar, offset: isize, a: Vector) = {
                    part::store(data, offset, a.0);
                    part::store(data.add(SCALARS), offset, a.1);
                };
                fn load_real(re: *const Scalar, offset: isize) -> Vector = Vector(reordered(part::load(re, offset)), part::zero());
                fn store_real(re: *mut Scalar, offset: isize, a: Vector) = part::store(re, offset, reordered(a.0));
            }
            $io!($attributes);
        }
    };
    (@exchange $span:ident, $scalars:ident, $numbers:ident, $a:ident, $b:ident) => {
        match const { position($span) } {
            1 => Vector(part::$scalars($a.0, $b.0), part::$scalars($a.1, $b.1)),
            2 => Vector(part::$numbers::<1>($a.0, $b.0), part::$numbers::<1>($a.1, $b.1)),
            4 => Vector(part::$numbers::<2>($a.0, $b.0), part::$numbers::<2>($a.1, $b.1)),
            _ => Vector(part::$numbers::<4>($a.0, $b.0), part::$numbers::<4>($a.1, $b.1)),
        }
    };
}

/// Lanes that lie in their registers in order.
///
/// The register must supply `evens` and `odds`, which take those scalars of two registers, and their inverses `zip_low` and
/// `zip_high`.
macro_rules! in_order {
    ($attributes:tt) => {
        use part::{evens, odds, zip_high, zip_low};

        const fn position(lane: usize) -> usize {
            lane
        }

        primitives! { $attributes
            fn reordered(a: Factor) -> Factor = a;
        }
    };
}

/// Lanes whose second and third quarter have changed places. The register supplies the shuffles for that order.
macro_rules! quarters_mixed {
    ($attributes:tt) => {
        use part::{
            evens_in_halves as evens, odds_in_halves as odds, swap_middle_quarters as reordered,
            zip_high_in_halves as zip_high, zip_low_in_halves as zip_low,
        };

        /// Where a lane lies in the register, if its number is a power of two.
        const fn position(lane: usize) -> usize {
            match 4 * lane / SCALARS {
                1 => 2 * lane,
                2 => lane / 2,
                _ => lane,
            }
        }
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
