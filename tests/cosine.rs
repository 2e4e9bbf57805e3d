//! Cosine and sine transforms and the MDCT, as kernels and as plans.

mod support;

use kronfft::prelude::*;
use kronfft::{DctKind, Error, Norm, Planner};
use std::f64::consts::{FRAC_1_SQRT_2, PI};
use support::{Float, Guarded, calls, exact, noise};

const KINDS: [DctKind; 8] = [
    DctKind::Dct1,
    DctKind::Dct2,
    DctKind::Dct3,
    DctKind::Dct4,
    DctKind::Dst1,
    DctKind::Dst2,
    DctKind::Dst3,
    DctKind::Dst4,
];

/// Σ x[j]·cos(π·(2j + a)·(2k + b)/(4·period)), or the same with the sine.
#[derive(Clone, Copy, Debug)]
struct Definition {
    sine: bool,
    offsets: [usize; 2],
    period: usize,
    lens: [usize; 2],
}

impl Definition {
    fn of(kind: DctKind, n: usize) -> Self {
        let table = [
            ([0, 0], n - 1),
            ([1, 0], n),
            ([0, 1], n),
            ([1, 1], n),
            ([2, 2], n + 1),
            ([1, 2], n),
            ([2, 1], n),
            ([1, 1], n),
        ];
        let (offsets, period) = table[kind as usize];
        Self { sine: kind as usize >= 4, offsets, period, lens: [n; 2] }
    }

    fn mdct(n: usize) -> Self {
        Self { sine: false, offsets: [n + 1, 1], period: n, lens: [2 * n, n] }
    }

    fn transposed(self) -> Self {
        Self { offsets: [self.offsets[1], self.offsets[0]], lens: [self.lens[1], self.lens[0]], ..self }
    }

    /// The relative L2 error of `found`, in units of ε, against sums in double-double arithmetic.
    fn error<T: Float>(self, input: &[T], found: &[T], gain: f64, edges: [f64; 2]) -> f64 {
        let weight = |side: usize, at: usize| {
            if [0, 2 * self.period].contains(&(2 * at + self.offsets[side])) { edges[side] } else { 1.0 }
        };
        let mut spread = vec![Complex::default(); 8 * self.period];
        for (j, &sample) in input.iter().enumerate() {
            let value = sample.into() * weight(0, j);
            spread[2 * j + self.offsets[0]] = if self.sine { Complex::new(0.0, value) } else { value.into() };
        }
        let bins = exact::transform(&spread, &[spread.len()], 1, false);
        let (mut squares, mut total) = (0.0, 0.0);
        for (k, &value) in found.iter().enumerate() {
            let bin = bins[2 * k + self.offsets[1]];
            squares += bin.minus((value.into() / (gain * weight(1, k))).into()).re.powi(2);
            total += bin.rounded().re.powi(2);
        }
        (squares / total).sqrt() / T::EPSILON
    }
}

type Run<'a, T> = &'a dyn Fn(support::Call, &[T], &mut [T], &mut [Complex<T>]) -> Option<Result<(), Error>>;

#[track_caller]
fn check<T: Float>(definition: Definition, gains: [f64; 2], edges: [f64; 2], scratch_len: usize, run: Run<T>) {
    for call in calls() {
        let definition = if call.inverse { definition.transposed() } else { definition };
        let (input, [_, len]) = (noise::<T>(definition.lens[0], 3), definition.lens);
        let (mut x, mut scratch) = (Guarded::new(&input, len), Guarded::nan(2 * scratch_len, 3));
        let mut y = if call.in_place { Guarded::new(&input, 1) } else { Guarded::nan(len, 3 * len) };
        let Some(result) = run(call, x.reals(), y.reals(), scratch.numbers()) else { continue };
        scratch.reals();
        assert!(result.is_ok() && x.reals() == input, "{call:?} of {definition:?}");
        let error = definition.error(&input, y.reals(), gains[usize::from(call.inverse)], edges);
        assert!(error <= 2.0 + 0.7 * (len as f64).log2().sqrt(), "{call:?} of {definition:?} is off by {error} ε");
    }
}

fn scales(norm: Norm, growth: usize) -> [f64; 2] {
    let whole = 1.0 / growth as f64;
    match norm {
        Norm::Backward => [1.0, whole],
        Norm::None => [1.0; 2],
        Norm::Forward => [whole, 1.0],
        Norm::Ortho => [whole.sqrt(); 2],
    }
}

#[track_caller]
fn check_dct<T: Float>(dct: &dyn DynDct<T>, kind: DctKind, norm: Norm) {
    for &n in dct.lengths() {
        let (definition, edges) =
            (Definition::of(kind, n), if norm == Norm::Ortho { [FRAC_1_SQRT_2; 2] } else { [0.5, 1.0] });
        let gains = scales(norm, 2 * definition.period).map(|scale| 2.0 * scale);
        check(definition, gains, edges, dct.max_scratch_len(), &|call, x, y, scratch| {
            Some(match (call.inverse, call.in_place, call.lent) {
                (false, false, false) => dct.try_forward_into(x, y),
                (true, false, false) => dct.try_inverse_into(x, y),
                (false, true, false) => dct.try_forward(y),
                (true, true, false) => dct.try_inverse(y),
                (false, false, true) => dct.try_forward_into_with_scratch(x, y, scratch),
                (true, false, true) => dct.try_inverse_into_with_scratch(x, y, scratch),
                (false, true, true) => dct.try_forward_with_scratch(y, scratch),
                (true, true, true) => dct.try_inverse_with_scratch(y, scratch),
            })
        });
    }
}

#[track_caller]
fn check_mdct<T: Float>(mdct: &dyn DynMdct<T>, norm: Norm) {
    for n in mdct.lengths().iter().map(|samples| samples / 2) {
        check(Definition::mdct(n), scales(norm, n / 2), [1.0; 2], mdct.max_scratch_len(), &|call, x, y, scratch| {
            (!call.in_place).then(|| match (call.inverse, call.lent) {
                (false, false) => mdct.try_forward_into(x, y),
                (true, false) => mdct.try_inverse_into(x, y),
                (false, true) => mdct.try_forward_into_with_scratch(x, y, scratch),
                (true, true) => mdct.try_inverse_into_with_scratch(x, y, scratch),
            })
        });
    }
}

#[test]
fn kernels_of_every_type() {
    check_dct(&fft!(sizes = [2, 17], transform = dct1, norm = ortho), DctKind::Dct1, Norm::Ortho);
    check_dct(&fft!(sizes = [1, 8, 18, 256], transform = dct2), DctKind::Dct2, Norm::Backward);
    check_dct(&fft!(sizes = [3, 16], transform = dct3, norm = ortho, simd = 8), DctKind::Dct3, Norm::Ortho);
    check_dct(&fft!(sizes = [2, 60], transform = dct4, norm = forward, scalar = f64), DctKind::Dct4, Norm::Forward);
    check_dct(&fft!(sizes = [1, 19], transform = dst1, norm = none), DctKind::Dst1, Norm::None);
    check_dct(&fft!(n = 20, transform = dst2, norm = ortho, scalar = f64, simd = 4), DctKind::Dst2, Norm::Ortho);
    check_dct(&fft!(n = 21, transform = dst3, simd = 4), DctKind::Dst3, Norm::Backward);
    check_dct(&fft!(n = 10, transform = dst4, simd = 1), DctKind::Dst4, Norm::Backward);
    // These two are planar on AVX2, with their bridges folded into the DFT's passes or beside them.
    check_dct(&fft!(n = 256, transform = dct4, simd = 8), DctKind::Dct4, Norm::Backward);
    check_dct(&fft!(n = 256, transform = dst2, scalar = f64, simd = 4), DctKind::Dst2, Norm::Backward);
    check_mdct(&fft!(sizes = [6, 120], transform = mdct), Norm::Backward);
}

#[test]
fn blocks_are_transformed_along_both_dimensions() {
    let (blocks, line, original) =
        (fft!(shape = [8, 8], batch = 2, transform = dct2), fft!(n = 8, transform = dct2), noise::<f32>(128, 1));
    let (mut found, mut expected) = ([0.0; 128], original.clone());
    blocks.forward_into(original[..].try_into().unwrap(), &mut found);
    for _ in 0..2 {
        expected.chunks_mut(8).for_each(|row| line.forward(row.try_into().unwrap()));
        expected = (0..128).map(|at| expected[at / 64 * 64 + at % 8 * 8 + at / 8 % 8]).collect();
    }
    assert!(found.iter().zip(expected).all(|(found, expected)| (found - expected).abs() < 1e-5));
    blocks.inverse(&mut found);
    assert!(found.iter().zip(original).all(|(found, original)| (found - original).abs() < 4e-7));
}

fn check_plans<T: Float + kronfft::Float>() {
    for (at, norm) in [Norm::Backward, Norm::Ortho, Norm::None, Norm::Forward].into_iter().enumerate() {
        let mut planner = Planner::<T>::new().norm(norm);
        // Each width of vector, with and without an overlap at the end.
        for n in [1, 2, 3, 5, 6, 12, 4, 9, 18, 32, 38].into_iter().take([11, 6, 2, 2][at]) {
            KINDS
                .into_iter()
                .skip(usize::from(n == 1))
                .for_each(|kind| check_dct(&planner.plan_dct(kind, n).unwrap(), kind, norm));
            check_mdct(&planner.plan_mdct(2 * n).unwrap(), norm);
        }
    }
}

#[test]
fn plans_of_every_type_and_norm() {
    check_plans::<f32>();
    check_plans::<f64>();
}

#[test]
fn a_planner_uses_the_kernels_whose_edges_are_its_own() {
    let planner = Planner::new()
        .with(fft!(n = 4, transform = dct2))
        .with(fft!(n = 4, transform = dct4))
        .with(fft!(n = 4, transform = mdct));
    for norm in [Norm::Forward, Norm::Ortho] {
        let mut planner = planner.clone().norm(norm);
        for (kind, is_baked) in [(DctKind::Dct2, norm != Norm::Ortho), (DctKind::Dct4, true), (DctKind::Dst4, false)] {
            let plan = planner.plan_dct(kind, 4).unwrap();
            assert_eq!(plan.is_baked(), is_baked);
            check_dct(&plan, kind, norm);
        }
        let plan = planner.plan_mdct(4).unwrap();
        assert!(plan.is_baked() && !planner.plan(4).unwrap().is_baked());
        check_mdct(&plan, norm);
    }
}

#[test]
fn wrong_lengths_are_errors() {
    let (mut planner, mut data) = (Planner::<f32>::new(), [1.0; 8]);
    assert_eq!(planner.plan_dct(DctKind::Dct1, 0).unwrap_err(), Error::ZeroLength);
    assert_eq!(
        planner.plan_dct(DctKind::Dct1, 1).unwrap_err().to_string(),
        "the length must be at least 2 for a DCT-I, and is 1"
    );
    assert_eq!(planner.plan_mdct(5).unwrap_err().to_string(), "the length must be even for an MDCT, and is 5");
    assert_eq!(
        planner.plan_mdct(4).unwrap().try_forward_into(&[0.0; 8], &mut data),
        Err(Error::WrongLength { expected: 4, actual: 8 })
    );
    assert_eq!(
        fft!(n = 2, transform = dst2).try_inverse(&mut data),
        Err(Error::WrongLength { expected: 2, actual: 8 })
    );
    assert_eq!(data, [1.0; 8]);
}

#[test]
fn the_accuracy_is_that_of_the_dft() {
    fn assert_accurate<T: Float + kronfft::Float>(kernel: &dyn DynDct<T>, kind: DctKind, limit: f64) {
        let n = kernel.lengths()[0];
        for dct in [kernel, &Planner::<T>::new().plan_dct(kind, n).unwrap()] {
            let (input, mut found) = (noise::<T>(n, 5), vec![T::default(); n]);
            dct.try_forward_into(&input, &mut found).unwrap();
            let error = Definition::of(kind, n).error(&input, &found, 2.0, [0.5, 1.0]) / (n as f64).log2().sqrt();
            println!("{error:.3} for {kind:?} of {n}, {}", std::any::type_name::<T>());
            assert!(error <= limit, "{kind:?} of {n}: {error}·ε·√log₂n");
        }
    }
    assert_accurate(&fft!(n = 64, transform = dct2, scalar = f64), DctKind::Dct2, 0.6);
    assert_accurate(&fft!(n = 480, transform = dct3), DctKind::Dct3, 0.6);
    assert_accurate(&fft!(n = 2048, transform = dct4, scalar = f64), DctKind::Dct4, 0.6);
    assert_accurate(&fft!(n = 67, transform = dst2), DctKind::Dst2, 0.9);
}

#[test]
fn noise_streams_through_the_windowed_mdct_of_aac_vorbis_and_opus() {
    let kernel = fft!(sizes = [120, 128, 960, 1024], transform = mdct);
    for n in kernel.lengths().iter().map(|samples| samples / 2) {
        let sine = |at: usize| (PI * (at as f64 + 0.5) / (2 * n) as f64).sin();
        for window in [&sine as &dyn Fn(usize) -> f64, &|at| (PI / 2.0 * sine(at).powi(2)).sin()] {
            let windowed = |frame: &[f32]| {
                frame.iter().enumerate().map(|(at, sample)| sample * window(at) as f32).collect::<Vec<_>>()
            };
            let (signal, mut sum) = (noise::<f32>(5 * n, 9), vec![0.0; 5 * n]);
            let (mut coefficients, mut frame) = (vec![0.0; n], vec![0.0; 2 * n]);
            for start in (0..4 * n).step_by(n) {
                kernel.try_forward_into(&windowed(&signal[start..][..2 * n]), &mut coefficients).unwrap();
                kernel.try_inverse_into(&coefficients, &mut frame).unwrap();
                sum[start..].iter_mut().zip(windowed(&frame)).for_each(|(sum, sample)| *sum += sample);
            }
            assert!((n..4 * n).all(|at| (sum[at] - signal[at]).abs() < 5e-7), "n = {n}");
        }
    }
}

#[test]
fn a_plan_says_that_it_runs_a_complex_kernel_inside() {
    let plan = Planner::<f32>::new().with(fft!(n = 4)).plan_dct(DctKind::Dct2, 8).unwrap();
    assert!(plan.is_baked());
    check_dct(&plan, DctKind::Dct2, Norm::Backward);
}

#[test]
fn a_length_whose_dft_is_too_long_is_refused_in_the_users_own_numbers() {
    let half = kronfft::Plan::<f32>::MAX_LEN / 2;
    for (kind, limit, actual) in
        [(DctKind::Dst1, half - 1, half), (DctKind::Dct1, half + 1, half + 7), (DctKind::Dct4, half, half + 1)]
    {
        assert_eq!(Planner::<f32>::new().plan_dct(kind, actual).unwrap_err(), Error::TooLong { limit, actual });
    }
}
