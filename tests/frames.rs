//! What every kind of plan has alike: its length, its scratch, and calls on many frames.

mod support;

use kronfft::prelude::*;
use kronfft::{DctKind, DctPlan, Error, MdctPlan, Plan, Planner, RealPlan};
use support::complex_noise;

fn reals(len: usize) -> Vec<f32> {
    complex_noise::<f32>(len, 1).iter().map(|z| z.re).collect()
}

/// Frames that go through a vector together are rounded in another way than one alone.
#[track_caller]
fn assert_close<E: Copy + Into<Complex<f32>>>(found: &[E], expected: &[E]) {
    let error: f32 = found.iter().zip(expected).map(|(&a, &b)| (a.into() - b.into()).norm_sqr()).sum();
    let size: f32 = expected.iter().map(|&b| b.into().norm_sqr()).sum();
    assert!(error.sqrt() <= 2.0 * f32::EPSILON * size.sqrt(), "{} elements", found.len());
}

/// Checks that each call on many frames gives what a call on one frame gives for each. Those calls are checked against
/// the definitions elsewhere.
macro_rules! check_frames {
    ($plan:expr, $signal:expr, $lens:expr) => {{
        let (plan, signal, [samples, bins]) = (&$plan, $signal, $lens);
        let (mut spectrum, mut back) = (vec![Default::default(); signal.len() / samples * bins], signal.clone());
        for ((x, y), z) in signal.chunks(samples).zip(spectrum.chunks_mut(bins)).zip(back.chunks_mut(samples)) {
            plan.try_forward_into(x, y).unwrap();
            plan.try_inverse_into(y, z).unwrap();
        }
        let mut scratch = plan.make_scratch();
        assert_eq!([scratch.len(), plan.max_scratch_len()], [plan.scratch_len(); 2]);
        for lends in [false, true] {
            let (mut y, mut z) = (vec![Default::default(); spectrum.len()], vec![Default::default(); signal.len()]);
            if lends {
                plan.try_forward_many_into_with_scratch(&signal, &mut y, &mut scratch).unwrap();
                plan.try_inverse_many_into_with_scratch(&spectrum, &mut z, &mut scratch).unwrap();
            } else {
                plan.try_forward_many_into(&signal, &mut y).unwrap();
                plan.try_inverse_many_into(&spectrum, &mut z).unwrap();
            }
            assert_close(&y, &spectrum);
            assert_close(&z, &back);
        }
        (signal, spectrum, back)
    }};
    (in_place: $plan:expr, $signal:expr) => {{
        let (plan, (mut data, spectrum, back)) = (&$plan, check_frames!($plan, $signal, [$plan.len(); 2]));
        let (mut again, mut scratch) = (data.clone(), plan.make_scratch());
        plan.try_forward_many(&mut data).unwrap();
        plan.try_forward_many_with_scratch(&mut again, &mut scratch).unwrap();
        assert_close(&data, &spectrum);
        plan.try_inverse_many(&mut data).unwrap();
        plan.try_inverse_many_with_scratch(&mut again, &mut scratch).unwrap();
        assert_close(&data, &back);
        assert_eq!(again, data);
    }};
}

#[test]
fn many_frames_are_transformed_one_by_one() -> Result<(), Error> {
    let mut planner = Planner::new().with(fft!(n = 10)).with(fft!(n = 10, transform = dct2));
    for (n, count) in (1..=17).chain([45, 64, 227]).flat_map(|n| [0, 1, 11].map(|count| (n, count))) {
        let (complex, cosine) = (planner.plan(n)?, planner.plan_dct(DctKind::Dct2, n)?);
        check_frames!(in_place: complex, complex_noise::<f32>(count * n, 0));
        check_frames!(in_place: cosine, reals(count * n));
        check_frames!(planner.plan_real(n)?, reals(count * n), [n, n / 2 + 1]);
        check_frames!(planner.plan_mdct(2 * n)?, reals(count * 4 * n), [4 * n, 2 * n]);
    }
    Ok(())
}

#[test]
fn a_plan_has_the_length_that_it_was_made_with() -> Result<(), Error> {
    let (dct, mdct) = (DctPlan::<f32>::new(DctKind::Dst1, 6)?, MdctPlan::<f32>::new(6)?);
    assert_eq!([Plan::<f32>::new(6)?.len(), RealPlan::<f32>::new(6)?.len(), dct.len(), mdct.len()], [6; 4]);
    assert_eq!(mdct.lengths(), [12]);
    Ok(())
}

#[test]
fn wrong_frames_are_errors_and_change_nothing() -> Result<(), Error> {
    let (real, cosine) = (RealPlan::<f32>::new(100)?, DctPlan::new(DctKind::Dct2, 100)?);
    let (mut bins, mut samples) = (complex_noise(102, 0), reals(250));
    let partial = Err(Error::PartialFrame { frame: 100, actual: 250 });
    assert_eq!(real.try_forward_many_into(&samples, &mut bins), partial);
    assert_eq!(cosine.try_forward_many(&mut samples), partial);
    assert_eq!(real.try_inverse_many_into(&bins, &mut samples), Err(Error::WrongLength { expected: 200, actual: 250 }));
    let refusal = real.try_forward_many_into_with_scratch(&samples[..200], &mut bins, &mut []);
    assert!(matches!(refusal, Err(Error::ScratchTooShort { actual: 0, .. })));
    assert_eq!((bins, samples), (complex_noise(102, 0), reals(250)));
    Ok(())
}
