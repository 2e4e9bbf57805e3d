//! rustdct and pxdct, the crates for cosine transforms.

use crate::problem::{Job, Kind, Problem, Real, scratch};
use pxdct::Pxdct;
use std::slice::{from_raw_parts, from_raw_parts_mut};

/// It works only in place, where repeated calls would overflow, so each starts with a copy of the input.
pub fn rustdct<T: Real>(&Problem { ref shape, input, output }: &Problem<T>) -> Option<Job> {
    let (&[n], Kind::Dct(number)) = (&shape.dims[..], shape.kind) else { return None };
    let (mut planner, room) = (rustdct::DctPlanner::<T>::new(), scratch::<T>(8 * n));
    let (two, four) = (planner.plan_dct2(n), planner.plan_dct4(n));
    Some(Job::new("rustdct", move || {
        // SAFETY: the buffers are the problem's, and the scratch is this job's own.
        let (input, data, scratch) = unsafe { (from_raw_parts(input, n), from_raw_parts_mut(output, n), &mut *room()) };
        data.copy_from_slice(input);
        match number {
            2 => two.process_dct2_with_scratch(data, scratch),
            3 => two.process_dct3_with_scratch(data, scratch),
            _ => four.process_dct4_with_scratch(data, scratch),
        }
    }))
}

pub fn pxdct<T: Real>(problem: &Problem<T>) -> Option<Job> {
    if problem.shape.dims.len() == 2 { pxdct_blocks(problem) } else { pxdct_row(problem) }
}

/// Its DCT-II of two dimensions works in place on one block, and leaves the result transposed.
fn pxdct_blocks<T: Real>(&Problem { ref shape, output, .. }: &Problem<T>) -> Option<Job> {
    let (&[rows, columns], Kind::Dct(2), [_, len]) = (&shape.dims[..], shape.kind, shape.scalars()) else {
        return None;
    };
    macro_rules! job {
        ($scalar:ty: $line:ident, $plane:ident) => {{
            let [across, down] = [columns, rows].map(|n| Pxdct::$line(n).expect("pxdct takes the length"));
            let plan = Pxdct::$plane(across, down).expect("pxdct takes the shape");
            let room = scratch::<$scalar>(plan.scratch_size());
            // SAFETY: the buffer is the problem's, whose scalar this is, and the scratch is this job's own.
            Job::new("pxdct", move || unsafe {
                for block in from_raw_parts_mut(output.cast(), len).chunks_exact_mut(rows * columns) {
                    plan.execute_with_scratch(block, &mut *room()).expect("the lengths fit");
                }
            })
        }};
    }
    let job = match size_of::<T>() {
        4 => job!(f32: make_dct2_f32, make_2d_dct_f32),
        _ => job!(f64: make_dct2_f64, make_2d_dct_f64),
    };
    Some(job.in_place().transposing())
}

fn pxdct_row<T: Real>(&Problem { ref shape, input, output }: &Problem<T>) -> Option<Job> {
    let (&[n], [from, to]) = (&shape.dims[..], shape.scalars()) else { return None };
    macro_rules! job {
        ($scalar:ty: $two:ident, $three:ident, $four:ident, $lapped:ident) => {{
            let plan = match shape.kind {
                Kind::Dct(2) => Pxdct::$two(n),
                Kind::Dct(3) => Pxdct::$three(n),
                Kind::Dct(_) => Pxdct::$four(n),
                Kind::InverseMdct => Pxdct::$lapped(n),
                _ => return None,
            };
            let plan = plan.expect("pxdct takes the length");
            let room = scratch::<$scalar>(plan.scratch_size());
            // SAFETY: the buffers are the problem's, whose scalar this is, and the scratch is this job's own.
            Job::new("pxdct", move || unsafe {
                let (input, output) = (from_raw_parts(input.cast(), from), from_raw_parts_mut(output.cast(), to));
                plan.execute_into_with_scratch(input, output, &mut *room()).expect("the lengths fit")
            })
        }};
    }
    Some(match size_of::<T>() {
        4 => job!(f32: make_dct2_f32, make_dct3_f32, make_dct4_f32, make_imdct_f32),
        _ => job!(f64: make_dct2_f64, make_dct3_f64, make_dct4_f64, make_imdct_f64),
    })
}
