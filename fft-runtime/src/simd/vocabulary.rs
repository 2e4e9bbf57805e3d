//! The operations that every register type derives from its primitives.
//!
//! Each macro takes the `target_feature` of its functions, in brackets.

/// Defines the arithmetic that needs no fused multiply-add. `$lane` counts the complex numbers of the register from 0.
///
/// The module must supply `Scalar`, `Vector`, `SCALARS` (the number that a register holds), `add`, `sub`, `mul`, `swap` (of the
/// two parts), `negate_re` and `conj`.
macro_rules! arithmetic {
    ($feature:tt [$($lane:literal)*]) => {
        primitives! { $feature
            fn literal(scalars: [Scalar; SCALARS]) -> Vector = {
                // SAFETY: the array is as long as a vector, or else `load` fills the unused half of the register.
                unsafe {
                    if const { size_of::<Vector>() == size_of::<[Scalar; SCALARS]>() } {
                        crate::simd::Reinterpreted { scalars }.vector
                    } else {
                        load((&raw const scalars).cast(), 0)
                    }
                }
            };
            fn scalars_of(a: Vector) -> [Scalar; SCALARS] = {
                // SAFETY: a vector starts with its scalars.
                unsafe { *(&raw const a).cast() }
            };
            fn zero() -> Vector = splat(0.0);
            fn neg(a: Vector) -> Vector = conj(negate_re(a));
            /// A part of `a` as the real part, and one of `b` as the imaginary part. LLVM makes one shuffle of this.
            fn pick<const A_IM: bool, const B_IM: bool>(a: Vector, b: Vector) -> Vector = {
                let (a, b) = (scalars_of(a), scalars_of(b));
                literal([$(a[const { 2 * $lane + A_IM as usize }], b[const { 2 * $lane + B_IM as usize }]),*])
            };
            /// The real or the imaginary parts of `a`, as a real factor.
            fn factor<const IM: bool>(a: Vector) -> Vector = pick::<IM, IM>(a, a);
            /// Multiplies the real parts by the first of the `factors` and the imaginary parts by the second, if it `APPLIES`.
            fn scale_parts<const APPLIES: bool>(a: Vector, factors: [Scalar; 2]) -> Vector =
                if APPLIES { mul(a, literal([$(factors[const { 2 * $lane % 2 }], factors[1]),*])) } else { a };
            /// The signs that make `swap(a)` into i·a.
            fn signs_of_i<const INV: bool>(a: Vector) -> Vector = if INV { conj(a) } else { negate_re(a) };
            /// i·a
            fn times_i<const INV: bool>(a: Vector) -> Vector = signs_of_i::<INV>(swap(a));
            /// −i·a
            fn neg_times_i<const INV: bool>(a: Vector) -> Vector = swap(signs_of_i::<INV>(a));
            /// a + i·b
            fn add_i<const INV: bool>(a: Vector, b: Vector) -> Vector = add(a, times_i::<INV>(b));
            /// a − i·b
            fn sub_i<const INV: bool>(a: Vector, b: Vector) -> Vector = sub(a, times_i::<INV>(b));
        }
        accesses! { $feature
            /// The factor at `offset`, in every lane.
            fn broadcast(table: *const Scalar, offset: isize) -> Vector = splat(*table.offset(offset));
            /// Converts the scalars whose bits are set in `MASK`, and leaves the others zero. Numbers are `LANE` elements apart,
            /// and their parts `PART`. LLVM makes vector instructions of this where those are neighbours.
            fn load_spaced<const LANE: isize, const PART: isize, const MASK: u32>(
                data: *const impl crate::simd::Sample<Scalar>, offset: isize
            ) -> Vector = {
                let data = data.wrapping_offset(offset);
                #[cfg(for_size)]
                if let Some(vector) = load_usual::<LANE, PART, MASK, _>(data) {
                    return vector;
                }
                literal([$(spaced!(load data, $lane, 0), spaced!(load data, $lane, 1)),*])
            };
            /// The counterpart of `load_spaced`.
            fn store_spaced<const LANE: isize, const PART: isize, const MASK: u32>(data: *mut Scalar, offset: isize, a: Vector) = {
                let (data, scalars) = (data.wrapping_offset(offset), scalars_of(a));
                $(spaced!(store data, $lane, 0, scalars); spaced!(store data, $lane, 1, scalars);)*
            };
        }
        normalize!($feature);
    };
}

/// Moves one part of one lane for `load_spaced` or `store_spaced`, whose constants it uses.
macro_rules! spaced {
    (load $data:ident, $lane:literal, $part:literal) => {
        if spaced!(has $lane, $part) { (*spaced!(at $data, $lane, $part)).convert() } else { 0.0 }
    };
    (store $data:ident, $lane:literal, $part:literal, $scalars:ident) => {
        if spaced!(has $lane, $part) {
            *spaced!(at $data, $lane, $part) = $scalars[2 * $lane + $part];
        }
    };
    (has $lane:literal, $part:literal) => {
        const { MASK >> (2 * $lane + $part) & 1 != 0 }
    };
    (at $data:ident, $lane:literal, $part:literal) => {
        $data.wrapping_offset(const { $lane * LANE + $part * PART })
    };
}

macro_rules! normalize {
    ($feature:tt) => {
        operation! { $feature [] [] [normalize<const INV: bool, N: crate::simd::Norm<Scalar>>(a: Vector) -> Vector] {
            if const { N::SCALES[INV as usize] == 1.0 } { a } else { mul(a, splat(const { N::SCALES[INV as usize] })) }
        }}
    };
}

/// Defines the fused operations. The module must supply `add_mul` (a + b·k), `sub_mul` (a − b·k), and
/// `alternate::<INV>(a, b, k)`, which is b·k − a in the real parts and b·k + a in the imaginary ones, or the other way
/// round for `INV`. Each rounds once.
#[allow(unused_macros)] // Not every target has the instruction.
macro_rules! fused {
    ($feature:tt) => {
        primitives! { $feature
            /// a + i·b·k
            fn add_mul_i<const INV: bool>(a: Vector, b: Vector, k: Vector) -> Vector = add_mul(a, swap(b), signs_of_i::<INV>(k));
            /// a − i·b·k
            fn sub_mul_i<const INV: bool>(a: Vector, b: Vector, k: Vector) -> Vector = sub_mul(a, swap(b), signs_of_i::<INV>(k));
            /// a·(re + i·im)
            fn rotate<const INV: bool>(a: Vector, re: Vector, im: Vector) -> Vector = alternate::<INV>(mul(swap(a), im), a, re);
            /// a + b·(re + i·im). Each of the two steps negates one part of its first operand, so that of `a` keeps its sign.
            fn add_rotated<const INV: bool>(a: Vector, b: Vector, re: Vector, im: Vector) -> Vector =
                alternate::<INV>(alternate::<INV>(a, swap(b), im), b, re);
            /// 2·center − a. LLVM makes one instruction of this.
            fn reflect(a: Vector, center: Vector) -> Vector = add_mul(sub(splat(-0.0), a), center, splat(2.0));
        }
    };
}

/// The power and the memory operations of a register that holds one complex number. Needs `from_parts` and `parts`.
macro_rules! single_lane {
    ($feature:tt) => {
        primitives! { $feature
            /// The squared magnitude of `a`, and then that of `b`.
            fn powers(a: Vector, b: Vector) -> Vector = {
                let (a, b) = (mul(a, a), mul(b, b));
                add(pick::<false, false>(a, b), pick::<true, true>(a, b))
            };
        }
        accesses! { $feature
            fn load_split(re: *const Scalar, im: *const Scalar, offset: isize) -> Vector =
                from_parts(*re.offset(offset), *im.offset(offset));
            fn store_split(re: *mut Scalar, im: *mut Scalar, offset: isize, a: Vector) =
                [*re.offset(offset), *im.offset(offset)] = parts(a);
            fn load_real(re: *const Scalar, offset: isize) -> Vector = from_parts(*re.offset(offset), 0.0);
            fn store_real(re: *mut Scalar, offset: isize, a: Vector) = *re.offset(offset) = parts(a)[0];
        }

        /// Two scalars are loaded as quickly one at a time.
        #[cfg(for_size)]
        #[inline(always)]
        fn load_usual<const LANE: isize, const PART: isize, const MASK: u32, S>(_: *const S) -> Option<Vector> {
            None
        }
    };
}

/// The shuffles of a whole register that holds one complex number, which `planar` builds on.
#[allow(unused_macros)] // Not every target has such registers.
macro_rules! one_number {
    ($feature:tt $low:expr, $high:expr) => {
        primitives! { $feature
            fn reverse(a: Vector) -> Vector = a;
            fn slide(_a: Vector, b: Vector) -> Vector = b;
            fn lows<const SPAN: usize>(a: Vector, _b: Vector) -> Vector = a;
            fn highs<const SPAN: usize>(_a: Vector, b: Vector) -> Vector = b;
            fn evens(a: Vector, b: Vector) -> Vector = $low(a, b);
            fn odds(a: Vector, b: Vector) -> Vector = $high(a, b);
        }
        pub use {evens as scalar_lows, evens as zip_low, odds as scalar_highs, odds as zip_high};
    };
}

/// Defines the power and the memory operations of a register that is two registers of the module `half`. The module
/// must supply `join`, `low`, `high`, `evens`, `odds`, `zip` (which interleaves the scalars of two halves) and `unzip`.
#[allow(unused_macros)] // Not every target has such registers.
macro_rules! two_halves {
    ($feature:tt) => {
        primitives! { $feature
            /// The squared magnitudes of `a`, and then those of `b`.
            fn powers(a: Vector, b: Vector) -> Vector = {
                let (re, im) = (evens(a, b), odds(a, b));
                add(mul(re, re), mul(im, im))
            };
        }
        // Half a register holds one part of each number.
        accesses! { $feature
            fn load_split(re: *const Scalar, im: *const Scalar, offset: isize) -> Vector =
                zip(half::load(re, offset), half::load(im, offset));
            fn store_split(re: *mut Scalar, im: *mut Scalar, offset: isize, a: Vector) = {
                let parts = unzip(a);
                half::store(re, offset, low(parts));
                half::store(im, offset, high(parts));
            };
            fn load_real(re: *const Scalar, offset: isize) -> Vector = zip(half::load(re, offset), half::zero());
            fn store_real(re: *mut Scalar, offset: isize, a: Vector) = half::store(re, offset, low(unzip(a)));
        }
    };
}

/// `load` and `store` of a type that is laid out as its scalars.
macro_rules! whole_register {
    ($feature:tt) => {
        accesses! { $feature
            fn load(data: *const Scalar, offset: isize) -> Vector = (*data.offset(offset).cast::<Unaligned>()).0;
            fn store(data: *mut Scalar, offset: isize, a: Vector) = (*data.offset(offset).cast::<Unaligned>()).0 = a;
        }

        /// This type asks for no more than a scalar's alignment. Reading through it is cheaper than `read_unaligned` in a
        /// debug build.
        #[repr(C, packed(4))]
        struct Unaligned(Vector);
    };
}

/// `load_re` and `load_im`: the parts of a vector of twiddles, each as a real factor.
#[allow(unused_macros)] // Not every target has vectors.
macro_rules! twiddle_parts {
    ($feature:tt $even:ident, $odd:ident at $shift:literal) => {
        accesses! { $feature
            fn load_re(table: *const Scalar, offset: isize) -> Vector = $even(load(table, offset));
            /// A shifted load stays in its table, because tables end with a spare scalar.
            fn load_im(table: *const Scalar, offset: isize) -> Vector = $odd(load(table, offset + $shift));
        }
    };
}
