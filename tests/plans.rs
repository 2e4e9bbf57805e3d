//! Lengths that are known only at run time.

mod support;

use kronfft::prelude::*;
use kronfft::{Error, Norm, Plan, Planner, RealPlan};
use support::{Case, Float, Subject, case, check_complex, check_half_spectrum, complex_noise, error, exact, widen};

#[track_caller]
fn check<T: Float + kronfft::Float>(plan: &Plan<T>, case: &Case) {
    let subject = Subject { len: case.dims[0], scratch_len: plan.max_scratch_len(), offset: case.dims[0], info: plan };
    check_complex(&subject, case, &|position| position, &|call, x, y, scratch| {
        let result = match (call.inverse, call.in_place, call.lent) {
            (false, false, false) => plan.try_forward_into(x, y),
            (true, false, false) => plan.try_inverse_into(x, y),
            (false, true, false) => plan.try_forward(y),
            (true, true, false) => plan.try_inverse(y),
            (false, false, true) => plan.try_forward_into_with_scratch(x, y, scratch),
            (true, false, true) => plan.try_inverse_into_with_scratch(x, y, scratch),
            (false, true, true) => plan.try_forward_with_scratch(y, scratch),
            (true, true, true) => plan.try_inverse_with_scratch(y, scratch),
        };
        result.unwrap();
    });
}

#[track_caller]
fn check_real<T: Float + kronfft::Float>(plan: &RealPlan<T>, case: &Case) {
    let subject = Subject { len: plan.samples(), scratch_len: plan.scratch_len(), offset: plan.bins(), info: plan };
    check_half_spectrum(&subject, case, &|call, x, y, scratch| {
        let result = match (call.inverse, call.lent) {
            (false, false) => plan.try_forward_into(x, y),
            (true, false) => plan.try_inverse_into(y, x),
            (false, true) => plan.try_forward_into_with_scratch(x, y, scratch),
            (true, true) => plan.try_inverse_into_with_scratch(y, x, scratch),
        };
        result.unwrap();
    });
}

fn every_length() -> impl Iterator<Item = usize> {
    let each_radix_in_each_place = (2..=16).flat_map(|radix| [radix * radix * 16, radix * radix * radix]);
    (1..=130).chain(each_radix_in_each_place).chain([
        183,
        189,
        191,
        257,
        323,
        441,
        561,
        735,
        798,
        2 * 17 * 19,
        16 * 61,
        9 * 17 * 23,
        8192,
    ])
}

fn check_lengths<T: Float + kronfft::Float>(lengths: impl IntoIterator<Item = usize>) {
    check_lengths_with(Planner::<T>::new(), lengths);
}

fn check_lengths_with<T: Float + kronfft::Float>(mut planner: Planner<T>, lengths: impl IntoIterator<Item = usize>) {
    for n in lengths {
        check(&planner.plan(n).unwrap(), &case(&[n]));
        check_real(&planner.plan_real(n).unwrap(), &case(&[n]));
    }
}

#[test]
fn every_length_in_f32() {
    check_lengths::<f32>(every_length());
}

#[test]
fn every_length_in_f64() {
    check_lengths::<f64>(every_length());
}

/// A CPU with wider vectors would not otherwise run most of these routines.
#[test]
fn every_length_in_256_and_in_128_bits() {
    for width in [8, 4] {
        check_lengths_with(Planner::<f32>::new().simd(width), every_length().chain([1024, 2048]));
        check_lengths_with(Planner::<f64>::new().simd(width / 2), every_length().chain([1024, 2048]));
    }
}

/// These go through their passes block by block, and the first two run their first pass in segments.
#[test]
fn lengths_beyond_the_cache() {
    check_lengths::<f32>([3 << 13, 17 << 10, 3 * 3 * 5 * 7 * 11 * 13]);
    check_lengths::<f64>([3 << 13]);
}

/// One planner goes through all widths, so a table that it kept from another width would show.
#[test]
fn every_width_gives_the_same_results() {
    fn check_widths<T: Float + kronfft::Float>() {
        let mut planner = Planner::<T>::new();
        for width in [16, 1, 8, 2, 4] {
            planner = planner.simd(width);
            for n in [1, 2, 7, 16, 17, 30, 45, 46, 97, 143, 152, 227, 256] {
                check(&planner.plan(n).unwrap(), &case(&[n]));
                check_real(&planner.plan_real(n).unwrap(), &case(&[n]));
            }
        }
    }
    check_widths::<f32>();
    check_widths::<f64>();
}

/// Only the code for AVX2 and AVX-512 has fused multiply-adds, which round differently.
#[test]
fn a_width_applies_to_lengths_that_were_planned_before() {
    let spectrum = |planner: &mut Planner<f32>| {
        let mut data = complex_noise::<f32>(360, 0);
        planner.plan(360).unwrap().try_forward(&mut data).unwrap();
        data
    };
    let mut planner = Planner::new();
    let widest = spectrum(&mut planner);
    let narrow = spectrum(&mut planner.simd(4));
    assert_eq!(narrow, spectrum(&mut Planner::new().simd(4)));
    assert_eq!(narrow != widest, fft!(n = 64).info().backend.starts_with("avx"));
}

#[test]
fn an_unknown_width_is_an_error_until_it_is_corrected() {
    for actual in [0, 3, 32] {
        let mut planner = Planner::<f64>::new().simd(actual).with(fft!(n = 8, scalar = f64));
        let refusals = [planner.plan(8).err(), planner.plan_real(9).err(), planner.plan_mdct(8).err()];
        assert_eq!(refusals, [Some(Error::UnknownWidth { actual }); 3]);
        assert!(planner.simd(2).plan(8).unwrap().is_baked());
    }
}

/// For emulators, which are too slow for every length.
#[test]
fn a_length_of_each_method() {
    let lengths = [1, 2, 7, 16, 17, 30, 45, 46, 97, 143, 152, 227, 512];
    check_lengths::<f32>(lengths);
    check_lengths::<f64>(lengths);
}

#[test]
fn the_accuracy_is_that_of_generated_kernels() {
    fn assert_accurate<T: Float + kronfft::Float>(n: usize, limit: f64) {
        let mut data = complex_noise::<T>(n, 5);
        let bins: Vec<usize> = (0..n).step_by((n / 1400).pow(2).clamp(1, n / 24)).collect();
        let expected = exact::bins(&widen(&data), &bins);
        Plan::new(n).unwrap().try_forward(&mut data).unwrap();
        let error = error(&bins.iter().map(|&bin| data[bin]).collect::<Vec<_>>(), &expected) / (n as f64).log2().sqrt();
        println!("{error:.3} for n = {n}, {}", std::any::type_name::<T>());
        assert!(error <= limit, "n = {n}: {error}·ε·√log₂n");
    }
    // The square of an index of the last length overflows 32 bits.
    for (n, limit) in
        [(729, 0.45), (1000, 0.45), (4096, 0.45), (127, 0.85), (719, 0.85), (976, 0.85), (1009, 0.85), (100_003, 0.85)]
    {
        assert_accurate::<f32>(n, limit);
        assert_accurate::<f64>(n, limit);
    }
}

#[test]
fn every_norm_holds_whatever_the_kernels_own() {
    for norm in [Norm::Backward, Norm::None, Norm::Forward, Norm::Ortho] {
        let mut planner = Planner::new()
            .with(fft!(sizes = [12, 100], norm = forward))
            .with(fft!(n = 15, domain = real, norm = none))
            .norm(norm);
        for n in [1, 12, 15, 17, 47, 100] {
            let whole = n as f64;
            let case = case(&[n]).dividing(match norm {
                Norm::Backward => [1.0, whole],
                Norm::None => [1.0; 2],
                Norm::Forward => [whole, 1.0],
                Norm::Ortho => [whole.sqrt(); 2],
            });
            let (complex, real) = (planner.plan(n).unwrap(), planner.plan_real(n).unwrap());
            assert_eq!((complex.is_baked(), real.is_baked()), (n == 12 || n == 100, n == 15));
            check(&complex, &case);
            check_real(&real, &case);
        }
    }
}

#[test]
fn impossible_lengths_are_errors() {
    fn is_shareable_error(_: impl Clone + Send + Sync, _: &dyn core::error::Error) {}
    is_shareable_error((Plan::<f32>::new(1), RealPlan::<f64>::new(1)), &Error::ZeroLength);

    assert_eq!(Plan::<f32>::new(0).unwrap_err(), Error::ZeroLength);
    assert_eq!(RealPlan::<f64>::new(0).unwrap_err(), Error::ZeroLength);
    let limit = Plan::<f64>::MAX_LEN;
    assert_eq!(limit, if usize::BITS == 64 { 1 << 28 } else { 1 << 23 });
    for actual in [limit + 1, usize::MAX / 2 + 2, usize::MAX] {
        assert_eq!(Plan::<f64>::new(actual).unwrap_err(), Error::TooLong { limit, actual });
    }
}

#[test]
fn wrong_slices_are_errors_and_stay_as_they_were() {
    let (plan, real, original) = (Plan::<f32>::new(20).unwrap(), RealPlan::new(20).unwrap(), complex_noise(20, 0));
    let (mut data, wrong) = (original.clone(), |expected, actual| Err(Error::WrongLength { expected, actual }));
    assert_eq!(plan.try_forward(&mut data[..19]), wrong(20, 19));
    assert_eq!(plan.try_inverse_into(&original[..3], &mut data), wrong(20, 3));
    assert_eq!(real.try_forward_into(&[0.0; 20], &mut data), wrong(11, 20));
    let refusal = real.try_forward_into_with_scratch(&[0.0; 20], &mut data[..11], &mut []);
    assert!(matches!(refusal, Err(Error::ScratchTooShort { actual: 0, .. })));
    assert_eq!(data, original);
}
