//! simd128 on WebAssembly, which has no fused multiply-add.

use core::arch::wasm32::*;

/// What every register type does in the same way, given the names of its intrinsics.
macro_rules! wasm_register {
    ($lanes:tt, $splat:ident, $add:ident, $sub:ident, $mul:ident, $root:ident, $repeat:ident) => {
        pub type Vector = v128;
        primitives! { []
            fn splat(k: Scalar) -> Vector = $splat(k);
            fn add(a: Vector, b: Vector) -> Vector = $add(a, b);
            fn sub(a: Vector, b: Vector) -> Vector = $sub(a, b);
            fn mul(a: Vector, k: Vector) -> Vector = $mul(a, k);
            fn root(a: Vector) -> Vector = $root(a);
            fn negate_re(a: Vector) -> Vector = v128_xor(a, $repeat(-0.0, 0.0));
            fn conj(a: Vector) -> Vector = v128_xor(a, $repeat(0.0, -0.0));
            fn real_part(a: Vector) -> Vector = v128_and(a, $repeat(Scalar::from_bits(!0), 0.0));
        }
        arithmetic!([] $lanes);
    };
}

primitives! { []
    fn twice(re: f32, im: f32) -> v128 = f32x4(re, im, re, im);
}

/// One complex number in the low half of a register. The high half is never stored.
pub mod f32x2 {
    use super::*;
    pub type Scalar = f32;
    const SCALARS: usize = 2;

    wasm_register!([0], f32x4_splat, f32x4_add, f32x4_sub, f32x4_mul, f32x4_sqrt, twice);
    primitives! { []
        fn swap(a: Vector) -> Vector = i32x4_shuffle::<1, 0, 3, 2>(a, a);
        fn from_parts(re: Scalar, im: Scalar) -> Vector = twice(re, im);
        fn parts(a: Vector) -> [Scalar; 2] = [f32x4_extract_lane::<0>(a), f32x4_extract_lane::<1>(a)];
    }
    single_lane!([]);

    // These instructions take any alignment.
    accesses! { []
        fn load(data: *const Scalar, offset: isize) -> Vector = v128_load64_zero(data.offset(offset).cast());
        fn store(data: *mut Scalar, offset: isize, a: Vector) = v128_store64_lane::<0>(a, data.offset(offset).cast());
    }
}

pub mod f32x4 {
    use super::{f32x2 as half, *};
    pub type Scalar = f32;
    const SCALARS: usize = 4;

    wasm_register!([0 1], f32x4_splat, f32x4_add, f32x4_sub, f32x4_mul, f32x4_sqrt, twice);
    primitives! { []
        fn swap(a: Vector) -> Vector = half::swap(a);
        fn join(a: half::Vector, b: half::Vector) -> Vector = i64x2_shuffle::<0, 2>(a, b);
        fn low(a: Vector) -> half::Vector = a;
        fn high(a: Vector) -> half::Vector = i64x2_shuffle::<1, 1>(a, a);
        fn zip(re: half::Vector, im: half::Vector) -> Vector = i32x4_shuffle::<0, 4, 1, 5>(re, im);
        fn unzip(a: Vector) -> Vector = i32x4_shuffle::<0, 2, 1, 3>(a, a);
        fn reverse(a: Vector) -> Vector = i64x2_shuffle::<1, 0>(a, a);
        fn slide(a: Vector, b: Vector) -> Vector = i64x2_shuffle::<1, 2>(a, b);
        fn lows<const SPAN: usize>(a: Vector, b: Vector) -> Vector = join(a, b);
        fn highs<const SPAN: usize>(a: Vector, b: Vector) -> Vector = i64x2_shuffle::<1, 3>(a, b);
        fn even(a: Vector) -> Vector = i32x4_shuffle::<0, 0, 2, 2>(a, a);
        fn odd(a: Vector) -> Vector = i32x4_shuffle::<1, 1, 3, 3>(a, a);
    }
    whole_register!([]);
    two_halves!([]);
    #[cfg(for_size)]
    usual_loads! { [] |data|
        if S::IS_FLOAT { load(data.cast(), 0) } else { f32x4_convert_i32x4(crate::simd::converting::four_integers::<Scalar, S>(data)) }
    }
    twiddle_parts!([] even, odd at 0);
    primitives! { []
        fn evens(a: Vector, b: Vector) -> Vector = i32x4_shuffle::<0, 2, 4, 6>(a, b);
        fn odds(a: Vector, b: Vector) -> Vector = i32x4_shuffle::<1, 3, 5, 7>(a, b);
        fn zip_low(a: Vector, b: Vector) -> Vector = i32x4_shuffle::<0, 4, 1, 5>(a, b);
        fn zip_high(a: Vector, b: Vector) -> Vector = i32x4_shuffle::<2, 6, 3, 7>(a, b);
        fn scalar_lows(a: Vector, b: Vector) -> Vector = i32x4_shuffle::<0, 4, 2, 6>(a, b);
        fn scalar_highs(a: Vector, b: Vector) -> Vector = i32x4_shuffle::<1, 5, 3, 7>(a, b);
    }
    planar!(f32x4::planar [] in_order by_shuffles);
}

pub mod f64x2 {
    use super::*;
    pub type Scalar = f64;
    const SCALARS: usize = 2;

    wasm_register!([0], f64x2_splat, f64x2_add, f64x2_sub, f64x2_mul, f64x2_sqrt, f64x2);
    primitives! { []
        fn swap(a: Vector) -> Vector = i64x2_shuffle::<1, 0>(a, a);
        fn from_parts(re: Scalar, im: Scalar) -> Vector = f64x2(re, im);
        fn parts(a: Vector) -> [Scalar; 2] = [f64x2_extract_lane::<0>(a), f64x2_extract_lane::<1>(a)];
    }
    whole_register!([]);
    single_lane!([]);
    one_number!([] i64x2_shuffle::<0, 2>, i64x2_shuffle::<1, 3>);
    planar!(f64x2::planar [] in_order by_shuffles);
}
