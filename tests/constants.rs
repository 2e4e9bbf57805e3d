//! Constant arithmetic in options has the value that Rust gives the same tokens.
//!
//! Here syn has whichever features the test tools ask for. .ci/consumer also runs this file with and without its `full`.
#![allow(clippy::precedence, clippy::unnecessary_cast, clippy::excessive_precision, clippy::identity_op)] // These are the cases.

use kronfft::prelude::*;

/// The forward factor of a kernel of one point.
fn gain(kernel: impl Fft<f64, 1>) -> f64 {
    let mut data = [Complex::new(1.0, 0.0)];
    kernel.forward(&mut data);
    data[0].re
}

macro_rules! scale {
    ($($factor:tt)*) => { gain(fft!(n = 1, scalar = f64, simd = 1, scale = [$($factor)*, 1])) };
}

macro_rules! length {
    ($($n:tt)*) => { DynFft::<f32>::lengths(&fft!(n = $($n)*, optimize = size))[0] };
}

macro_rules! same_floats {
    ($([$($tokens:tt)*])*) => { $(assert_eq!(scale!($($tokens)*), ($($tokens)*) as f64, stringify!($($tokens)*));)* };
}

macro_rules! same_integers {
    ($([$($tokens:tt)*])*) => { $(assert_eq!(length!($($tokens)*), ($($tokens)*) as usize, stringify!($($tokens)*));)* };
}

#[test]
fn integers_under_a_cast_stay_integers() {
    same_floats! {
        [1.0 / (5 / 2) as f64]
        [(-7 / 2) as f64]
        [(-7 % 4) as f64]
        [(-7 >> 1) as f64]
        [(3_u8 << 7) as f64]
        [(1_i32 << 31) as f64]
        [(1_u64 << 40) as f64]
        [((1 << 7) + 1_i8) as f64]
        [300_i32 as u8 as f64]
        [-1_i8 as u16 as f64]
        [-128_i8 as f64]
        [2.9 as i32 as f64]
        [1e9 as i16 as f64]
        [(-2.5 as u8 + 1) as f64]
        [(-3_i32).pow(7 / 2) as f64]
        [2.0_f64.powi(5 / 2)]
        [2.0_f64.powi(-5 / 2)]
    }
}

#[test]
fn an_f32_is_rounded_at_each_step() {
    same_floats! {
        [0.1_f32]
        [0.1 as f32]
        [0.1_f64 as f32 as f64]
        [1.0 / 3.0_f32]
        [1.0 / 3_f32]
        [(1.0 / 3.0) as f32]
        [(16_777_216.0 + 1.0 - 16_777_215.0) * 1.0_f32]
        [(16_777_216.0 + 1.0 - 16_777_215.0) as f32]
        [16_777_217 as f32]
        [1.000_000_059_604_644_775_390_625_1 as f32]
        [2.0_f32.sqrt().recip()]
        [std::f32::consts::PI]
        [core::f32::consts::TAU / 7.0]
        [std::f64::consts::PI as f32]
    }
}

#[test]
fn signs_and_operators_have_their_precedence() {
    same_floats! {
        [-2.0_f64.powi(2)]
        [(-2.0_f64).powi(3)]
        [(-2.0_f64).powf(2.0)]
        [1.0 - 2.0 - 3.0 * 4.0 / 8.0]
        [-7.5 % 2.0]
        [(1 << 2 + 1) as f64]
        [1.0 / 4 as f64 * 3.0]
    }
}

#[test]
fn integer_options_have_the_types_of_rust() {
    same_integers! {
        [7 / 2 * 2]
        [1 << 1 + 1]
        [(3_u8 << 7) / 32]
        [(3_u8 << 7 >> 6) as usize]
        [260_u32 as u8]
        [(4 - 8 + 6) as usize]
        [2.9 as usize]
        [2_usize.pow(5 / 2)]
    }
    assert_eq!(length!(1 << 40 >> 38), 4);
}

#[test]
fn what_rust_rejects_is_evaluated_without_types() {
    assert_eq!([scale!(1 / 4), scale!(1.0 / 4), scale!(1 / 4.0_f32), scale!(1 / (1 << 2))], [0.25; 4]);
    assert_eq!([scale!(16.0.sqrt()), scale!(2.powi(2)), scale!(16_f64.powf(1 / 2))], [4.0; 3]);
    assert_eq!([scale!((1 << 40) as f64), scale!(1_099_511_627_776 as f64)], [2_f64.powi(40); 2]);
    assert_eq!(scale!(f64::consts::PI), std::f64::consts::PI);
    assert_eq!([length!(2.pow(2)), length!(2_u8 * 2_u32)], [4; 2]);
}

#[test]
fn n_is_the_length_of_each_transform() {
    fn gain_at(kernel: impl DynFft<f64>, len: usize) -> f64 {
        let mut data = vec![Complex::ZERO; len];
        data[0].re = 1.0;
        kernel.try_forward(&mut data).unwrap();
        data[0].re
    }
    macro_rules! gains {
        ($factor:expr) => {
            [4, 9].map(|len| gain_at(fft!(scale = [$factor, 1], sizes = [4, 9], scalar = f64, simd = 1), len))
        };
    }
    assert_eq!(gains!(1 / (2 * n)), [1.0 / 8.0, 1.0 / 18.0]);
    assert_eq!([gains!(n.sqrt()), gains!((n as f64).sqrt())], [[2.0, 3.0]; 2]);
    assert_eq!([gains!((n / 2) as f64), gains!(n >> 1)], [[2.0, 4.0]; 2]);
    assert_eq!([gains!(n), gains!(n.pow(2))], [[4.0, 9.0], [16.0, 81.0]]);
    assert_eq!(gain_at(fft!(shape = [2, 3], batch = 2, scalar = f64, simd = 1, scale = [n, 1]), 12), 6.0);
    assert_eq!(gain_at(fft!(formula = F(5), scalar = f64, simd = 1, scale = [n, 1]), 5), 5.0);
}

#[test]
fn a_constant_may_be_imported() {
    use std::f64::consts;
    same_floats!([consts::PI / 2.0]);
}

#[test]
fn a_fragment_is_one_operand() {
    macro_rules! check {
        ($negative:expr, $literal:literal, $sum:expr, $signed_sum:expr, $float:ty, $constant:path) => {
            same_floats! {
                [$negative.powi(2)]
                [$literal.powi(2)]
                [1.0 + -$literal.powi(2)]
                [2.0 * $negative.powi(2)]
                [($signed_sum * 2) as $float]
                [2.0_f64.powi(-$sum)]
                [$constant.sqrt()]
            }
            same_integers!([$sum * 2][2 * $sum][$sum as usize]);
        };
    }
    check!(-2.0_f64, -3.0_f64, 1 + 2, -1 + 4, f32, std::f64::consts::PI);
}

#[test]
fn a_fragment_is_one_operand_in_every_macro_and_option() {
    macro_rules! check {
        ($three:expr, $minus_two:expr) => {
            #[kernel(n = $three * 2)]
            struct Plain;
            #[kernel(n = $three * 2, crate = kronfft)]
            struct WithCrate;
            assert_eq!([Plain::LEN, WithCrate::LEN], [6; 2]);
            assert_eq!(DynFft::<f32>::lengths(&fft!(formula = F($three * 2))), [6]);
            assert_eq!(kronfft::candidates!(n = $three * 2)[0].options().replace(' ', ""), "n=(1+2)*2");
            assert_eq!(
                kronfft::fft_source!(n = 8, bins = $three * 2..$three * 3 - 1),
                kronfft::fft_source!(n = 8, bins = 6..8)
            );
            let (ones, mut found, mut expected) = ([Complex::ONE; 4], [Complex::ZERO; 4], [Complex::ZERO; 4]);
            fft!(n = 4, window = kaiser($minus_two.powi(2) + (5 / 2) as f64)).analyze(&ones, &mut found);
            fft!(n = 4, window = kaiser(6)).analyze(&ones, &mut expected);
            assert_eq!(found, expected);
        };
    }
    check!(1 + 2, -2.0_f64);
}
