//! Tests that each function of `mixed` means the same as that of `planar`. The compiler's interpreter takes that for granted.

/// Runs every function that depends on the order of the lanes, and lists the results in the order of memory.
macro_rules! results {
    ($register:ident::$module:ident, $lanes:literal, [$($span:literal)*]) => {{
        use super::avx::$register::{self as part, Scalar, $module::*};
        let numbers: [Scalar; 4 * $lanes] = core::array::from_fn(|at| (at * at % 37 + at) as Scalar);
        let factors: [Scalar; $lanes] = core::array::from_fn(|at| at as Scalar - 2.0);
        let x = numbers.as_ptr();
        // SAFETY: the caller has found AVX2, and every access is within `numbers` or one of `results`.
        unsafe {
            let (a, b) = (load(x, 0), load(x, 2 * $lanes));
            let vectors = [
                a, reverse(a), slide(a, b), join(high(a), low(b)), mul(a, literal(factors)), load_real(x, 1),
                load_split(x, x.add($lanes), 3), join(squared_magnitudes(a), part::zero()),
                $(lows::<$span>(a, b), highs::<$span>(a, b),)*
            ];
            vectors.map(|vector| {
                let mut results = [0.0; 5 * $lanes];
                let y = results.as_mut_ptr();
                store(y, 0, vector);
                store_split(y.add(2 * $lanes), y.add(3 * $lanes), 0, vector);
                store_real(y, 4 * $lanes, vector);
                results
            })
        }
    }};
}

#[test]
fn mixed_lanes_give_the_results_of_lanes_in_order() {
    // An older CPU never runs these modules.
    if super::detect::level() >= 3 {
        assert_eq!(results!(f32x8::mixed, 8, [1 2 4]), results!(f32x8::planar, 8, [1 2 4]));
        assert_eq!(results!(f64x4::mixed, 4, [1 2]), results!(f64x4::planar, 4, [1 2]));
    }
}
