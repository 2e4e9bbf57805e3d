//! The operations that every register type derives from its primitives.
//!
//! Each macro takes the attributes of its functions. They are `#[inline]`, not `#[inline(always)]`, which would make
//! the frames of a debug build several times larger.

/// Needs `Scalar`, `Vector`, `SCALARS` (the number that a register holds), `add`, `sub`, `mul`, `swap` (of the two
/// parts), `negate_re` and `conj`.
macro_rules! arithmetic {
    ($(#[$attribute:meta])*) => {
        #[inline]
        $(#[$attribute])*
        pub fn literal(scalars: [Scalar; SCALARS]) -> Vector {
            // SAFETY: the array is as long as a vector.
            unsafe { load(scalars.as_ptr(), 0) }
        }

        #[inline]
        $(#[$attribute])*
        pub fn zero() -> Vector {
            splat(0.0)
        }

        /// The factor at `offset`, in every lane.
        #[inline]
        $(#[$attribute])*
        pub unsafe fn broadcast(table: *const Scalar, offset: isize) -> Vector {
            // SAFETY: the caller names a valid scalar.
            splat(unsafe { *table.offset(offset) })
        }

        #[inline]
        $(#[$attribute])*
        pub fn neg(a: Vector) -> Vector {
            conj(negate_re(a))
        }

        /// A part of `a` as the real part, and one of `b` as the imaginary part. LLVM makes one shuffle of this.
        #[inline]
        $(#[$attribute])*
        pub fn pick<const A_IM: bool, const B_IM: bool>(a: Vector, b: Vector) -> Vector {
            // SAFETY: a vector starts with its scalars.
            let [a, b] = unsafe { [core::mem::transmute_copy::<_, [Scalar; SCALARS]>(&a), core::mem::transmute_copy(&b)] };
            let (mut picked, mut at) = (a, 0);
            while at < SCALARS {
                (picked[at], picked[at + 1]) = (a[at + A_IM as usize], b[at + B_IM as usize]);
                at += 2;
            }
            literal(picked)
        }

        /// The real or the imaginary parts of `a`, as a real factor.
        #[inline]
        $(#[$attribute])*
        pub fn factor<const IM: bool>(a: Vector) -> Vector {
            pick::<IM, IM>(a, a)
        }

        /// Converts the scalars whose bits are set in `MASK`, and leaves the others zero. Numbers are `LANE` elements apart,
        /// and their parts `PART`. LLVM makes vector instructions of this where those are neighbours.
        #[inline]
        $(#[$attribute])*
        pub unsafe fn load_spaced<const LANE: isize, const PART: isize, const MASK: u32>(
            data: *const impl crate::simd::Sample<Scalar>,
            offset: isize,
        ) -> Vector {
            let (mut scalars, mut at) = ([0.0; SCALARS], 0);
            while at < SCALARS as isize {
                if MASK >> at & 1 != 0 {
                    // SAFETY: the caller names valid elements with `MASK`.
                    scalars[at as usize] = unsafe { *data.wrapping_offset(offset + at / 2 * LANE + at % 2 * PART) }.convert();
                }
                at += 1;
            }
            literal(scalars)
        }

        /// The counterpart of `load_spaced`.
        #[inline]
        $(#[$attribute])*
        pub unsafe fn store_spaced<const LANE: isize, const PART: isize, const MASK: u32>(data: *mut Scalar, offset: isize, a: Vector) {
            // SAFETY: a vector starts with its scalars.
            let (scalars, mut at) = (unsafe { core::mem::transmute_copy::<_, [Scalar; SCALARS]>(&a) }, 0);
            while at < SCALARS as isize {
                if MASK >> at & 1 != 0 {
                    // SAFETY: the caller names valid scalars with `MASK`.
                    unsafe { *data.wrapping_offset(offset + at / 2 * LANE + at % 2 * PART) = scalars[at as usize] };
                }
                at += 1;
            }
        }

        normalize!($(#[$attribute])*);

        /// The signs that make `swap(a)` into i·a.
        #[inline]
        $(#[$attribute])*
        fn signs_of_i<const INV: bool>(a: Vector) -> Vector {
            if INV { conj(a) } else { negate_re(a) }
        }

        /// i·a
        #[inline]
        $(#[$attribute])*
        pub fn times_i<const INV: bool>(a: Vector) -> Vector {
            signs_of_i::<INV>(swap(a))
        }

        /// −i·a
        #[inline]
        $(#[$attribute])*
        pub fn neg_times_i<const INV: bool>(a: Vector) -> Vector {
            swap(signs_of_i::<INV>(a))
        }

        /// a + i·b
        #[inline]
        $(#[$attribute])*
        pub fn add_i<const INV: bool>(a: Vector, b: Vector) -> Vector {
            add(a, times_i::<INV>(b))
        }

        /// a − i·b
        #[inline]
        $(#[$attribute])*
        pub fn sub_i<const INV: bool>(a: Vector, b: Vector) -> Vector {
            sub(a, times_i::<INV>(b))
        }
    };
}

macro_rules! normalize {
    ($(#[$attribute:meta])*) => {
        #[inline]
        $(#[$attribute])*
        pub fn normalize<const INV: bool, N: crate::simd::Norm<Scalar>>(a: Vector) -> Vector {
            if const { N::SCALES[INV as usize] == 1.0 } { a } else { mul(a, splat(N::SCALES[INV as usize])) }
        }
    };
}

/// Needs `add_mul` (a + b·k), `sub_mul` (a − b·k), and `alternate::<INV>(a, b, k)`: b·k − a in the real parts and
/// b·k + a in the imaginary ones, or the other way round for `INV`. Each rounds once.
#[allow(unused_macros)] // Not every target has the instruction.
macro_rules! fused {
    ($(#[$attribute:meta])*) => {
        /// a + i·b·k
        #[inline]
        $(#[$attribute])*
        pub fn add_mul_i<const INV: bool>(a: Vector, b: Vector, k: Vector) -> Vector {
            add_mul(a, swap(b), signs_of_i::<INV>(k))
        }

        /// a − i·b·k
        #[inline]
        $(#[$attribute])*
        pub fn sub_mul_i<const INV: bool>(a: Vector, b: Vector, k: Vector) -> Vector {
            sub_mul(a, swap(b), signs_of_i::<INV>(k))
        }

        /// a·(re + i·im)
        #[inline]
        $(#[$attribute])*
        pub fn rotate<const INV: bool>(a: Vector, re: Vector, im: Vector) -> Vector {
            alternate::<INV>(mul(swap(a), im), a, re)
        }
    };
}

/// The power and the memory operations of a register that holds one complex number. Needs `from_parts` and `parts`.
macro_rules! single_lane {
    ($(#[$attribute:meta])*) => {
        /// The squared magnitude of `a`, and then that of `b`.
        #[inline]
        $(#[$attribute])*
        pub fn powers(a: Vector, b: Vector) -> Vector {
            let (a, b) = (mul(a, a), mul(b, b));
            add(pick::<false, false>(a, b), pick::<true, true>(a, b))
        }

        #[inline]
        $(#[$attribute])*
        pub unsafe fn load_split(re: *const Scalar, im: *const Scalar, offset: isize) -> Vector {
            // SAFETY: the caller names valid scalars.
            unsafe { from_parts(*re.offset(offset), *im.offset(offset)) }
        }

        #[inline]
        $(#[$attribute])*
        pub unsafe fn store_split(re: *mut Scalar, im: *mut Scalar, offset: isize, a: Vector) {
            // SAFETY: the caller names valid scalars.
            unsafe { [*re.offset(offset), *im.offset(offset)] = parts(a) }
        }

        #[inline]
        $(#[$attribute])*
        pub unsafe fn load_real(re: *const Scalar, offset: isize) -> Vector {
            // SAFETY: the caller names a valid scalar.
            from_parts(unsafe { *re.offset(offset) }, 0.0)
        }

        #[inline]
        $(#[$attribute])*
        pub unsafe fn store_real(re: *mut Scalar, offset: isize, a: Vector) {
            // SAFETY: the caller names a valid scalar.
            unsafe { *re.offset(offset) = parts(a)[0] }
        }
    };
}

/// The shuffles of a whole register that holds one complex number, which `planar` builds on.
#[allow(unused_macros)] // Not every target has such registers.
macro_rules! one_number {
    ($attributes:tt $low:expr, $high:expr) => {
        primitives! { $attributes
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

/// The same of a register made of two of the module `half`. Needs `join`, `low`, `high`, `evens`, `odds`, `zip` (which
/// interleaves the scalars of two halves) and `unzip`.
#[allow(unused_macros)] // Not every target has such registers.
macro_rules! two_halves {
    ($(#[$attribute:meta])*) => {
        /// The squared magnitudes of `a`, and then those of `b`.
        #[inline]
        $(#[$attribute])*
        pub fn powers(a: Vector, b: Vector) -> Vector {
            let (re, im) = (evens(a, b), odds(a, b));
            add(mul(re, re), mul(im, im))
        }

        #[inline]
        $(#[$attribute])*
        pub unsafe fn load_split(re: *const Scalar, im: *const Scalar, offset: isize) -> Vector {
            // SAFETY: half a register holds one part of each number, and the caller names that many.
            unsafe { zip(half::load(re, offset), half::load(im, offset)) }
        }

        #[inline]
        $(#[$attribute])*
        pub unsafe fn store_split(re: *mut Scalar, im: *mut Scalar, offset: isize, a: Vector) {
            let parts = unzip(a);
            // SAFETY: as for `load_split`.
            unsafe {
                half::store(re, offset, low(parts));
                half::store(im, offset, high(parts));
            }
        }

        #[inline]
        $(#[$attribute])*
        pub unsafe fn load_real(re: *const Scalar, offset: isize) -> Vector {
            // SAFETY: as for `load_split`.
            zip(unsafe { half::load(re, offset) }, half::zero())
        }

        #[inline]
        $(#[$attribute])*
        pub unsafe fn store_real(re: *mut Scalar, offset: isize, a: Vector) {
            // SAFETY: as for `load_split`.
            unsafe { half::store(re, offset, low(unzip(a))) }
        }
    };
}

/// Defines primitives, each one expression, with the same attributes.
macro_rules! primitives {
    ($attributes:tt $(fn $name:ident $(<$(const $constant:ident: $kind:ty),*>)? ($($argument:ident: $type:ty),*) -> $result:ty
        = $body:expr;)*) => {
        $(primitives!(@one $attributes pub fn $name $(<$(const $constant: $kind),*>)? ($($argument: $type),*)
            -> $result { $body });)*
    };
    (@one [$(#[$attribute:meta])*] $function:item) => {
        #[inline]
        $(#[$attribute])*
        $function
    };
}

/// Like `primitives`, for those that take pointers.
#[allow(unused_macros)] // Not every target has vectors.
macro_rules! accesses {
    ($attributes:tt $(fn $name:ident ($($argument:ident: $type:ty),*) $(-> $result:ty)? = $body:expr;)*) => {
        $(primitives!(@one $attributes pub unsafe fn $name($($argument: $type),*) $(-> $result)? {
            // SAFETY: the caller names valid scalars.
            unsafe { $body }
        });)*
    };
}

/// `load` and `store` of a type that is laid out as its scalars.
macro_rules! whole_register {
    ($(#[$attribute:meta])*) => {
        #[inline]
        $(#[$attribute])*
        pub unsafe fn load(data: *const Scalar, offset: isize) -> Vector {
            // SAFETY: the caller names valid scalars, and `Unaligned` asks for no more than their alignment.
            unsafe { (*data.offset(offset).cast::<Unaligned>()).0 }
        }

        #[inline]
        $(#[$attribute])*
        pub unsafe fn store(data: *mut Scalar, offset: isize, a: Vector) {
            // SAFETY: as for `load`.
            unsafe { (*data.offset(offset).cast::<Unaligned>()).0 = a }
        }

        /// Cheaper than `read_unaligned` in a debug build.
        #[repr(C, packed(4))]
        struct Unaligned(Vector);
    };
}

/// `load_re` and `load_im`: the parts of a vector of twiddles, each as a real factor.
#[allow(unused_macros)] // Not every target has vectors.
macro_rules! twiddle_parts {
    ($features:literal, $even:ident, $odd:ident at $shift:literal) => {
        #[inline]
        #[target_feature(enable = $features)]
        pub unsafe fn load_re(table: *const Scalar, offset: isize) -> Vector {
            // SAFETY: the caller names a valid vector.
            $even(unsafe { load(table, offset) })
        }

        #[inline]
        #[target_feature(enable = $features)]
        pub unsafe fn load_im(table: *const Scalar, offset: isize) -> Vector {
            // SAFETY: the caller names a valid vector, and tables end with a spare scalar.
            $odd(unsafe { load(table, offset + $shift) })
        }
    };
}
