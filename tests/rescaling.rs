//! A registered kernel changes a plan's result only by rounding, whatever the two scales and the size of the data.

mod support;

use kronfft::prelude::*;
use kronfft::{DctKind, Norm, Planner, as_complex, as_complex_mut};
use support::{Float, Guarded, noise};

/// One way to call a plan.
#[derive(Clone, Copy, Debug)]
enum Call {
    Complex,
    ComplexInPlace,
    Real(usize),
    Packed(usize),
    Dct,
    DctInPlace,
    Mdct,
}

const N: usize = 16;

/// The real transforms of 2N samples run the complex kernel.
const CALLS: [Call; 10] = [
    Call::Complex,
    Call::ComplexInPlace,
    Call::Real(N),
    Call::Real(N - 1),
    Call::Real(2 * N),
    Call::Packed(N),
    Call::Packed(2 * N),
    Call::Dct,
    Call::DctInPlace,
    Call::Mdct,
];

/// A planner with a kernel for each of `CALLS`.
macro_rules! planner_with {
    ($scalar:ident, $($options:tt)*) => {
        Planner::<$scalar>::new()
            .with(fft!(n = 16, scalar = $scalar, simd = 4, $($options)*))
            .with(fft!(sizes = [15, 16], domain = real, scalar = $scalar, simd = 1, $($options)*))
            .with(fft!(n = 16, transform = dct2, scalar = $scalar, simd = 1, $($options)*))
            .with(fft!(n = 16, transform = mdct, scalar = $scalar, simd = 1, $($options)*))
    };
}

impl Call {
    /// The scalars of the input and of the output.
    fn lens(self, inverse: bool) -> [usize; 2] {
        let [signal, spectrum] = match self {
            Self::Complex | Self::ComplexInPlace => [2 * N; 2],
            Self::Real(n) => [n, n / 2 * 2 + 2],
            Self::Packed(n) => [n; 2],
            Self::Dct | Self::DctInPlace => [N; 2],
            Self::Mdct => [2 * N, N],
        };
        if inverse { [spectrum, signal] } else { [signal, spectrum] }
    }

    /// Whether the plan runs a kernel, and the length of its scratch.
    fn describe<T: kronfft::Float>(self, planner: &mut Planner<T>) -> (bool, usize) {
        match self {
            Self::Complex | Self::ComplexInPlace => planner.plan(N).map(|p| (p.is_baked(), p.max_scratch_len())),
            Self::Real(n) | Self::Packed(n) => planner.plan_real(n).map(|p| (p.is_baked(), p.max_scratch_len())),
            Self::Dct | Self::DctInPlace => {
                planner.plan_dct(DctKind::Dct2, N).map(|p| (p.is_baked(), p.max_scratch_len()))
            }
            Self::Mdct => planner.plan_mdct(N).map(|p| (p.is_baked(), p.max_scratch_len())),
        }
        .unwrap()
    }

    /// Noise of the given size. The parts that a real inverse ignores are huge.
    fn input<T: Float>(self, inverse: bool, size: f64) -> Vec<T> {
        let mut input: Vec<T> = noise::<f64>(self.lens(inverse)[0], 1).iter().map(|x| T::round(x * size)).collect();
        if let (Self::Real(n), true) = (self, inverse) {
            input[1] = T::round(1e38);
            input[n + 1..].fill(T::round(1e38));
        }
        input
    }

    fn output<T: Float + kronfft::Float>(self, planner: &mut Planner<T>, inverse: bool, input: &[T]) -> Vec<f64> {
        let is_in_place = matches!(self, Self::ComplexInPlace | Self::Packed(_) | Self::DctInPlace);
        let mut output = if is_in_place { Guarded::new(input, 0) } else { Guarded::nan(self.lens(inverse)[1], 0) };
        let mut scratch = Guarded::nan(2 * self.describe(planner).1, 2);
        self.run(planner, inverse, input, output.reals(), scratch.numbers()).unwrap();
        scratch.reals();
        output.reals().iter().map(|&part| part.into()).collect()
    }

    #[rustfmt::skip]
    fn run<T: kronfft::Float>(
        self, planner: &mut Planner<T>, inverse: bool, x: &[T], y: &mut [T], lent: &mut [Complex<T>],
    ) -> Result<(), kronfft::Error> {
        match (self, inverse) {
            (Self::Complex, false) => planner.plan(N)?.try_forward_into_with_scratch(as_complex(x)?, as_complex_mut(y)?, lent),
            (Self::Complex, true) => planner.plan(N)?.try_inverse_into_with_scratch(as_complex(x)?, as_complex_mut(y)?, lent),
            (Self::ComplexInPlace, false) => planner.plan(N)?.try_forward_with_scratch(as_complex_mut(y)?, lent),
            (Self::ComplexInPlace, true) => planner.plan(N)?.try_inverse_with_scratch(as_complex_mut(y)?, lent),
            (Self::Real(n), false) => planner.plan_real(n)?.try_forward_into_with_scratch(x, as_complex_mut(y)?, lent),
            (Self::Real(n), true) => planner.plan_real(n)?.try_inverse_into_with_scratch(as_complex(x)?, y, lent),
            (Self::Packed(n), false) => planner.plan_real(n)?.try_forward_packed_with_scratch(y, lent).map(drop),
            (Self::Packed(n), true) => planner.plan_real(n)?.try_inverse_packed_with_scratch(y, lent),
            (Self::Dct, false) => planner.plan_dct(DctKind::Dct2, N)?.try_forward_into_with_scratch(x, y, lent),
            (Self::Dct, true) => planner.plan_dct(DctKind::Dct2, N)?.try_inverse_into_with_scratch(x, y, lent),
            (Self::DctInPlace, false) => planner.plan_dct(DctKind::Dct2, N)?.try_forward_with_scratch(y, lent),
            (Self::DctInPlace, true) => planner.plan_dct(DctKind::Dct2, N)?.try_inverse_with_scratch(y, lent),
            (Self::Mdct, false) => planner.plan_mdct(N)?.try_forward_into_with_scratch(x, y, lent),
            (Self::Mdct, true) => planner.plan_mdct(N)?.try_inverse_into_with_scratch(x, y, lent),
        }
    }
}

/// Compares each call with and without the kernels, at each size of data for which the input and the result are within
/// 10 to the power of ±`range`. The planner's scale is 10 to the power of `scale`, and its negative for the inverse.
fn compare_at_scale<T: Float + kronfft::Float>(with_kernels: &Planner<T>, scale: i32, range: i32) {
    let factor = 10_f64.powi(scale);
    let mut planners = [with_kernels.clone(), Planner::new()].map(|planner| planner.scale(factor, -factor));
    let exponents = (-range..=range).step_by(range as usize / 12).chain([-10, -9, -8, range - scale, -range - scale]);
    for exponent in exponents.filter(|exponent| exponent.abs() <= range && (exponent + scale).abs() <= range) {
        for (call, inverse) in CALLS.into_iter().flat_map(|call| [(call, false), (call, true)]) {
            let input = call.input::<T>(inverse, 10_f64.powi(exponent));
            let [found, expected] = planners.each_mut().map(|planner| call.output(planner, inverse, &input));
            let peak = expected.iter().fold(0.0, |peak, part| part.abs().max(peak));
            assert!(
                peak.is_normal() && found.iter().zip(&expected).all(|(a, b)| (a - b).abs() <= 6.0 * T::EPSILON * peak),
                "{call:?}, inverse = {inverse}, scale 1e{scale}, data 1e{exponent}: {found:?} is not {expected:?}"
            );
        }
    }
}

#[test]
fn no_scale_or_data_overflows_or_underflows_in_f32() {
    for planner in [
        planner_with!(f32, norm = backward),
        planner_with!(f32, scale = [1e-17, 1e17]),
        planner_with!(f32, scale = [-1e17, 1e-17]),
        planner_with!(f32, scale = [1e-20, 1]),
        planner_with!(f32, scale = [1e-30, 1e-30]),
        planner_with!(f32, scale = [1e30, 1e30]),
    ] {
        [-34, -30, -20, -1, 0, 1, 20, 30, 34].into_iter().for_each(|scale| compare_at_scale(&planner, scale, 36));
    }
}

#[test]
fn no_scale_or_data_overflows_or_underflows_in_f64() {
    for planner in [
        planner_with!(f64, scale = [1e-149, 1e149]),
        planner_with!(f64, scale = [1e30, -1e-30]),
        planner_with!(f64, scale = [1e-250, 1e-250]),
        planner_with!(f64, scale = [1e250, 1e250]),
    ] {
        [-300, -200, -1, 0, 1, 200, 300].into_iter().for_each(|scale| compare_at_scale(&planner, scale, 300));
    }
}

#[test]
fn a_kernel_with_another_norm_keeps_the_digits_of_the_faintest_data() {
    let plain = Planner::<f32>::new().norm(Norm::None);
    let mut planners = [plain.clone().with(fft!(n = 4096, simd = 1)), plain];
    let [found, expected] = planners.each_mut().map(|planner| {
        let mut data = vec![Complex::new(2e-38, 0.0); 4096];
        planner.plan(4096).unwrap().try_inverse(&mut data).unwrap();
        data[0].re
    });
    assert!(planners[0].plan(4096).unwrap().is_baked());
    assert!((found / expected - 1.0).abs() <= 2.0 * f32::EPSILON, "{found} is not {expected}");
}

#[test]
fn a_kernel_is_used_exactly_when_the_manual_says() {
    let (moderate, extreme) = (planner_with!(f32, scale = [1e-17, 1e-17]), planner_with!(f32, scale = [1e-30, 1e-30]));
    // The last column is for the real plans that run the complex kernel, which do not depend on the planner's scale.
    for (planner, [forward, inverse], is_used, is_half_used) in [
        (&moderate, [1.0, 1.0], true, true),
        (&moderate, [1e-37, -1e-17], true, true),
        (&moderate, [100.0, 1.0], false, true),
        (&moderate, [1.0, 100.0], false, true),
        (&extreme, [1e-30, 1e-35], true, false),
        (&extreme, [1e-30, 1e-29], false, false),
        (&extreme, [1.0, 1.0], false, false),
    ] {
        let mut planner = planner.clone().scale(forward, inverse);
        for call in CALLS {
            let runs_half = matches!(call, Call::Real(n) | Call::Packed(n) if n == 2 * N);
            let expected = if runs_half { is_half_used } else { is_used };
            assert_eq!(call.describe(&mut planner).0, expected, "{call:?} at {forward} and {inverse}");
        }
    }
}
