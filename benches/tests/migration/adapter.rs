use kronfft::{Complex, Error, Float, Norm, Plan, Planner};
use rustfft::{Direction, Fft, FftDirection, FftNum, Length};
use std::sync::Arc;

struct Adapter<T> {
    plan: Plan<T>,
    direction: FftDirection,
}

pub fn plan_fft<T: Float + FftNum>(n: usize, direction: FftDirection) -> Result<Arc<dyn Fft<T>>, Error> {
    // RustFFT scales neither direction.
    Ok(Arc::new(Adapter { plan: Planner::new().norm(Norm::None).plan(n)?, direction }))
}

impl<T: Float + FftNum> Fft<T> for Adapter<T> {
    fn process_with_scratch(&self, data: &mut [Complex<T>], scratch: &mut [Complex<T>]) {
        let result = match self.direction {
            FftDirection::Forward => self.plan.try_forward_many_with_scratch(data, scratch),
            FftDirection::Inverse => self.plan.try_inverse_many_with_scratch(data, scratch),
        };
        result.expect("the slices fit the plan");
    }

    fn process_immutable_with_scratch(&self, x: &[Complex<T>], y: &mut [Complex<T>], scratch: &mut [Complex<T>]) {
        let result = match self.direction {
            FftDirection::Forward => self.plan.try_forward_many_into_with_scratch(x, y, scratch),
            FftDirection::Inverse => self.plan.try_inverse_many_into_with_scratch(x, y, scratch),
        };
        result.expect("the slices fit the plan");
    }

    fn process_outofplace_with_scratch(&self, x: &mut [Complex<T>], y: &mut [Complex<T>], scratch: &mut [Complex<T>]) {
        self.process_immutable_with_scratch(x, y, scratch);
    }

    fn get_inplace_scratch_len(&self) -> usize {
        self.plan.scratch_len()
    }

    fn get_immutable_scratch_len(&self) -> usize {
        self.plan.scratch_len()
    }

    fn get_outofplace_scratch_len(&self) -> usize {
        self.plan.scratch_len()
    }
}

impl<T: Float> Length for Adapter<T> {
    fn len(&self) -> usize {
        self.plan.len()
    }
}

impl<T> Direction for Adapter<T> {
    fn fft_direction(&self) -> FftDirection {
        self.direction
    }
}
