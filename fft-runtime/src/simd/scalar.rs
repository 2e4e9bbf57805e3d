//! One complex number in two ordinary floats: the back end of every target.

macro_rules! pair_of {
    ($module:ident, $scalar:ident) => {
        pub mod $module {
            pub type Scalar = $scalar;
            const SCALARS: usize = 2;

            #[derive(Clone, Copy)]
            #[repr(C)]
            pub struct Vector(Scalar, Scalar);

            primitives! { []
                fn splat(k: Scalar) -> Vector = Vector(k, k);
                fn from_parts(re: Scalar, im: Scalar) -> Vector = Vector(re, im);
                fn parts(a: Vector) -> [Scalar; 2] = [a.0, a.1];
                fn add(a: Vector, b: Vector) -> Vector = Vector(a.0 + b.0, a.1 + b.1);
                fn sub(a: Vector, b: Vector) -> Vector = Vector(a.0 - b.0, a.1 - b.1);
                fn mul(a: Vector, k: Vector) -> Vector = Vector(a.0 * k.0, a.1 * k.1);
                fn root(a: Vector) -> Vector = Vector(super::super::root::$scalar(a.0), super::super::root::$scalar(a.1));
                fn swap(a: Vector) -> Vector = Vector(a.1, a.0);
                fn negate_re(a: Vector) -> Vector = Vector(-a.0, a.1);
                fn conj(a: Vector) -> Vector = Vector(a.0, -a.1);
                fn real_part(a: Vector) -> Vector = Vector(a.0, 0.0);
            }
            whole_register!([]);
            single_lane!([]);
            arithmetic!([] [0]);

            #[cfg(all(any(target_arch = "x86", target_arch = "x86_64"), target_feature = "sse2"))]
            fused_with!(super::super::x86::fma::$scalar, #[target_feature(enable = "fma")]);
            #[cfg(all(target_arch = "aarch64", target_endian = "little", target_feature = "neon"))]
            fused_with!(super::super::neon::fma::$scalar, #[target_feature(enable = "neon")]);
        }
    };
}

/// The fused operations from `$fma(a, b, c) = a·b + c`, which is an instruction and never a library call.
#[allow(unused_macros)] // Not every target has the instruction.
macro_rules! fused_with {
    ($fma:path, $(#[$attribute:meta])*) => {
        primitives! { [$(#[$attribute])*]
            fn add_mul(a: Vector, b: Vector, k: Vector) -> Vector = Vector($fma(b.0, k.0, a.0), $fma(b.1, k.1, a.1));
            fn sub_mul(a: Vector, b: Vector, k: Vector) -> Vector = add_mul(a, neg(b), k);
            fn alternate<const INV: bool>(a: Vector, b: Vector, k: Vector) -> Vector = add_mul(signs_of_i::<INV>(a), b, k);
        }
        fused!([$(#[$attribute])*]);
    };
}

pair_of!(f32x1, f32);
pair_of!(f64x1, f64);
