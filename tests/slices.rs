//! Slices, constants and generic code.

mod support;

use kronfft::prelude::*;
use kronfft::{Error, Norm, Plan, Planner, RealPlan, as_complex, as_complex_mut};
use support::{
    Case, Float, Subject, case, check, check_complex, check_half_spectrum, check_split, complex_noise, through_packed,
};

#[track_caller]
fn check_slices<T: Float>(transform: &dyn DynFft<T>, case: &Case) {
    let subject = Subject { len: case.dims[0], scratch_len: transform.max_scratch_len(), offset: 1, info: transform };
    check_complex(&subject, case, &|position| position, &|call, x, y, scratch| {
        let result = match (call.inverse, call.in_place, call.lent) {
            (false, false, false) => transform.try_forward_into(x, y),
            (true, false, false) => transform.try_inverse_into(x, y),
            (false, true, false) => transform.try_forward(y),
            (true, true, false) => transform.try_inverse(y),
            (false, false, true) => transform.try_forward_into_with_scratch(x, y, scratch),
            (true, false, true) => transform.try_inverse_into_with_scratch(x, y, scratch),
            (false, true, true) => transform.try_forward_with_scratch(y, scratch),
            (true, true, true) => transform.try_inverse_with_scratch(y, scratch),
        };
        result.unwrap();
    });
}

#[track_caller]
fn check_real_slices<T: Float>(transform: &dyn DynRealFft<T>, case: &Case) {
    let n = case.dims[0];
    let subject = Subject { len: n, scratch_len: transform.max_scratch_len(), offset: 1, info: transform };
    check_half_spectrum(&subject, case, &|call, x, y, scratch| {
        let result = match (call.inverse, call.lent) {
            (false, false) => transform.try_forward_into(x, y),
            (true, false) => transform.try_inverse_into(y, x),
            (false, true) => transform.try_forward_into_with_scratch(x, y, scratch),
            (true, true) => transform.try_inverse_into_with_scratch(y, x, scratch),
        };
        result.unwrap();
    });
    if n % 2 == 1 {
        let mut data = vec![T::round(1.0); n];
        assert_eq!(transform.try_forward_packed(&mut data), Err(Error::NoPackedForm { actual: n }));
        return assert_eq!(data, vec![T::round(1.0); n]);
    }
    let packed = |call: support::Call, data: &mut [T], _: &mut [Complex<T>], scratch: &mut [Complex<T>]| match (
        call.inverse,
        call.lent,
    ) {
        (false, false) => assert_eq!(transform.try_forward_packed(data).unwrap().len(), n / 2),
        (true, false) => transform.try_inverse_packed(data).unwrap(),
        (false, true) => assert_eq!(transform.try_forward_packed_with_scratch(data, scratch).unwrap().len(), n / 2),
        (true, true) => transform.try_inverse_packed_with_scratch(data, scratch).unwrap(),
    };
    check_half_spectrum(&subject, case, &|call, x, y, scratch| through_packed(n, &packed, call, x, y, scratch));
}

#[kernel(sizes = [12, 200], scalar = [f32, f64], norm = forward)]
struct Either;

#[kernel(sizes = [15, 36], domain = real, scalar = [f64, f32])]
struct Spectra;

fn in_generic_code<T: Float + kronfft::Float>() {
    for n in [12, 200] {
        check_slices::<T>(&Either, &case(&[n]).dividing([n as f64, 1.0]));
    }
    [15, 36].into_iter().for_each(|n| check_real_slices::<T>(&Spectra, &case(&[n])));
    let mut planner = Planner::<T>::new().with(Either).with(Spectra).scale(0.5, -3.0_f32);
    for n in [2, 4, 12, 15, 21, 24, 36, 74, 400] {
        let (complex, real, case) =
            (planner.plan(n).unwrap(), planner.plan_real(n).unwrap(), case(&[n]).dividing([2.0, -1.0 / 3.0]));
        assert_eq!((complex.is_baked(), real.is_baked()), (n == 12, [15, 24, 36, 400].contains(&n)));
        check_slices(&complex, &case);
        check_real_slices(&real, &case);
    }
}

#[test]
fn one_kernel_serves_both_scalars_and_their_planners() {
    in_generic_code::<f32>();
    in_generic_code::<f64>();
}

#[test]
fn a_kernel_takes_the_place_of_a_real_plan_that_was_made_before() {
    let mut planner = Planner::<f32>::new();
    assert!(!planner.plan_real(24).unwrap().is_baked());
    assert!(planner.with(Either).plan_real(24).unwrap().is_baked());
}

#[test]
fn a_wrong_length_names_both_and_changes_nothing() {
    let (mut samples, mut bins) = ([1.0_f32; 36], [Complex::new(2.0, 3.0); 19]);
    let wrong = |expected, actual| Err(Error::WrongLength { expected, actual });
    assert_eq!(Spectra.try_forward_into(&samples, &mut bins[..18]), wrong(19, 18));
    assert_eq!(Spectra.try_inverse_into(&bins, &mut samples[..15]), wrong(8, 19));
    assert_eq!(
        Spectra.try_inverse_packed(&mut samples[..20]),
        Err(Error::UnlistedLength { listed: &[15, 36], actual: 20 })
    );
    assert_eq!(Either.try_forward_into(&[Complex::default(); 12], &mut bins), wrong(12, 19));
    assert_eq!(Plan::new(4).unwrap().try_forward_many(&mut bins), Err(Error::PartialFrame { frame: 4, actual: 19 }));
    assert_eq!(as_complex_mut(&mut samples[..3]), Err(Error::PartialFrame { frame: 2, actual: 3 }));
    assert_eq!((samples, bins), ([1.0; 36], [Complex::new(2.0, 3.0); 19]));
    assert_eq!(as_complex(&samples[1..5]).unwrap(), [Complex::new(1.0, 1.0); 2]);
}

#[test]
fn many_frames_are_each_transformed() {
    let (plan, original) = (Plan::<f64>::new(20).unwrap(), complex_noise(60, 1));
    let (mut together, mut apart, mut scratch) = (original.clone(), original, plan.make_scratch());
    plan.try_forward_many(&mut together).unwrap();
    apart.chunks_mut(20).for_each(|frame| plan.try_forward(frame).unwrap());
    assert_eq!(together, apart);
    plan.try_inverse_many_with_scratch(&mut together, &mut scratch).unwrap();
    apart.chunks_mut(20).for_each(|frame| plan.try_inverse(frame).unwrap());
    assert_eq!((together, plan.try_inverse_many(&mut [])), (apart, Ok(())));
}

#[test]
fn lengths_are_constants_unless_the_user_has_their_own() {
    #[kernel(n = 10, domain = real, batch = 3)]
    struct Frames;
    #[kernel(n = 200, scalar = [f32, f64])]
    struct Own;
    impl Own {
        const LEN: &str = "mine";
    }
    assert_eq!((Frames::LEN, Frames::BINS, Frames::SCRATCH_LEN), (30, 18, Frames.scratch_len()));
    assert_eq!((Own::LEN, Own::BINS), ("mine", 200));
    assert_eq!(Own::SCRATCH_LEN, Fft::<f32, 200>::scratch_len(&Own).max(Fft::<f64, 200>::scratch_len(&Own)));
}

#[test]
fn the_scratch_that_info_names_is_enough_at_any_address() {
    let kernel = fft!(n = 600);
    let len = kernel.info().scratch_bytes / size_of::<Complex<f32>>();
    for offset in [0, 1, 6] {
        let subject = Subject { len: 600, scratch_len: len, offset, info: kernel.info() };
        check_complex(&subject, &case(&[600]), &|position| position, &|call, x, y, scratch| {
            let result = if call.inverse { kernel.try_inverse_with_scratch(y, &mut scratch[1..]) } else { Ok(()) };
            assert_eq!(result.is_err(), call.inverse);
            y.copy_from_slice(x);
            let result = if call.inverse {
                kernel.try_inverse_with_scratch(y, scratch)
            } else {
                kernel.try_forward_with_scratch(y, scratch)
            };
            result.unwrap();
        });
    }
}

#[test]
fn scales_are_the_users_own() {
    check(&fft!(n = 48, scale = [2.0 / 48.0, -(2.0_f64).sqrt()]), case(&[48]).dividing([24.0, -(0.5_f64).sqrt()]));
    check_real_slices(&fft!(n = 48, domain = real, scale = [1 / 4, 1]), &case(&[48]).dividing([4.0, 1.0]));
    let plan = Planner::<f32>::new().scale(3.0, 3.0).norm(Norm::None).plan(6).unwrap();
    check_slices(&plan, &case(&[6]).dividing([1.0; 2]));
}

#[test]
fn shifted_bins_are_in_numpys_order() {
    let (odd, even, plane) =
        (fft!(n = 5, order = shifted), fft!(n = 256, order = shifted), fft!(shape = [3, 4], order = shifted));
    assert_eq!([0, 1, 2, 3, 4].map(|position| odd.bin_at(position)), [3, 4, 0, 1, 2]);
    assert_eq!([0, 127, 128].map(|position| even.bin_at(position)), [128, 255, 0]);
    assert_eq!([0, 1, 2, 4, 6, 11].map(|position| plane.bin_at(position)), [10, 11, 8, 2, 0, 5]);
    check(&odd, case(&[5]));
    check(&even, case(&[256]));
    check(&plane, case(&[3, 4]));
    check(&fft!(n = 1, order = shifted), case(&[1]));
    check(&fft!(n = 225, order = shifted, batch = 2, batch_layout = columns, scalar = f64), case(&[225]).columns(2));
    check_split(&fft!(n = 67, order = shifted, layout = split), case(&[67]));
}

#[test]
fn plans_need_no_bound_and_float_is_enough_for_arithmetic() {
    #[derive(Clone, Debug)]
    struct Holder<T>(Plan<T>, RealPlan<T>, Planner<T>);
    fn mixed<T: kronfft::Float + num_traits::Float>(mut value: T) -> bool {
        value *= -T::from_usize(2).unwrap();
        value.abs() > T::one()
    }
    let Holder(complex, real, mut planner) =
        Holder(Plan::<f32>::new(2).unwrap(), RealPlan::new(100).unwrap(), Planner::new()).clone();
    assert_eq!(
        (complex.lengths(), real.make_scratch().len()),
        (&[2][..], planner.plan_real(100).unwrap().scratch_len())
    );
    assert!(mixed(0.75_f32));
}
