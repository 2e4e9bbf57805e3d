//! `Plan` against RustFFT, in turns: a forward call in place with lent scratch, and planning with a new planner.

use benches::problem::{Buffer, Job, Real};
use benches::timing::time_in_turns;
use kronfft::Plan;
use kronfft::prelude::*;
use std::hint::black_box;
use std::rc::Rc;

/// RustFFT's time over ours for a call, and ours over its for planning.
fn ratios<T: Real + kronfft::Float>(n: usize) -> [f64; 2] {
    let (ours, theirs) =
        (Plan::<T>::new(n).expect("the length is fine"), rustfft::FftPlanner::<T>::new().plan_fft_forward(n));
    let lens = [n, ours.max_scratch_len().max(theirs.get_inplace_scratch_len())];
    let buffers = Rc::new([0, 1].map(|slot| Buffer::new(lens[slot] * size_of::<Complex<T>>(), slot, 0)));
    let arrays = move || {
        // SAFETY: the buffers are zeroed, have these lengths, and are borrowed by one job at a time.
        [0, 1].map(|slot| unsafe { std::slice::from_raw_parts_mut(buffers[slot].at::<Complex<T>>(), lens[slot]) })
    };
    let (for_us, for_them) = (arrays.clone(), arrays.clone());
    let mut jobs = [
        Job::new("", move || {
            let [data, scratch] = for_us();
            ours.try_forward_with_scratch(data, scratch).expect("the lengths fit");
        }),
        Job::new("", move || {
            let [data, scratch] = for_them();
            theirs.process_with_scratch(data, scratch);
        }),
        Job::new("", move || drop(black_box(Plan::<T>::new(n)))),
        Job::new("", move || drop(black_box(rustfft::FftPlanner::<T>::new().plan_fft_forward(n)))),
    ];
    let [found, expected] = [0, 1].map(|job| {
        arrays()[0]
            .iter_mut()
            .enumerate()
            .for_each(|(at, z)| *z = Complex::from(T::from_usize(at * at % 101).expect("a float")));
        (jobs[job].run)();
        arrays()[0].iter().map(|z| Complex::<f64>::new(z.re.into(), z.im.into())).collect::<Vec<_>>()
    });
    let error: f64 = found.iter().zip(&expected).map(|(a, b)| (a - b).norm_sqr()).sum();
    assert!(error < (20.0 * T::EPSILON).powi(2) * expected.iter().map(|z| z.norm_sqr()).sum::<f64>(), "n = {n}");

    let times = time_in_turns(&mut jobs, if n > 1 << 16 { 13 } else { 41 });
    [times[1].1 / times[0].1, times[2].1 / times[3].1]
}

fn main() {
    let others = [96, 384, 1536, 6144, 98_304, 1000, 44_100, 1009, 100_003];
    for lengths in [(6..=20).map(|log| 1 << log).collect(), others.to_vec()] {
        println!(
            "\n| n | Lead, f32 | Lead, f64 | Planning, f32 | Planning, f64 |\n| ---: | ---: | ---: | ---: | ---: |"
        );
        let mut logs = [0.0; 4];
        for &n in &lengths {
            let ([single, single_planning], [double, double_planning]) = (ratios::<f32>(n), ratios::<f64>(n));
            let row = [single, double, single_planning, double_planning];
            logs = std::array::from_fn(|column| logs[column] + row[column].ln());
            println!("| {n} | {} |", row.map(|ratio| format!("{ratio:.2}")).join(" | "));
        }
        println!(
            "| Geometric mean | {} |",
            logs.map(|sum| format!("{:.2}", (sum / lengths.len() as f64).exp())).join(" | ")
        );
    }
}
