//! A transform along several axes of an array, which is the transform along each of them in turn.

use super::axis::Axis;
use super::engine::{Arrays, Engine, Method};
use super::memory::to_cache_lines;
use super::scalar::Scalar;
use super::sharing::useful_threads;
use super::step::Factors;
use super::transform::Transform;
use crate::Error;
use alloc::vec::Vec;

/// One direction of a transform along several axes. Each axis applies its own part of the scale.
pub struct Axes<T> {
    /// The first reads the input, and the others work in place.
    axes: Vec<Axis<T>>,
    /// The inverse of a real transform has no room in its output for the spectrum, and must not change its input. So the axes
    /// that run before the halved one work in this many numbers of the scratch. For other transforms this is 0.
    spectrum_len: usize,
    /// The most threads that the scratch has room for.
    threads: usize,
}

impl<T: Scalar> Axes<T> {
    /// Returns the transform that runs these `axes` in their order. There must be at least one.
    pub fn joined(axes: Vec<Axis<T>>, threads: usize) -> Result<Transform<T>, Error> {
        let (input, [before_last, output]) = (axes[0].scalars()[0], axes[axes.len() - 1].scalars());
        // Only the inverse of a real transform changes the size of the data in the axis that runs last.
        let spectrum_len = if axes.len() > 1 && before_last != output { to_cache_lines(input / 2) } else { 0 };
        let method = Self { axes, spectrum_len, threads: useful_threads(threads, input.min(output)) };
        Ok(Transform::new(Engine::new(method)?, [input, output]))
    }
}

impl<T: Scalar> Method<T> for Axes<T> {
    fn scratch_len(&self) -> usize {
        // A call may have fewer threads than the plan, and `frames_at_once` does not always grow with their count.
        let of_axis = |axis: &Axis<T>| (1..=self.threads).map(|threads| axis.scratch_len(threads)).max();
        self.spectrum_len + self.axes.iter().filter_map(of_axis).max().unwrap_or(0)
    }

    fn runs_kernel(&self) -> bool {
        self.axes.iter().any(Axis::runs_kernel)
    }

    unsafe fn run(&self, [mut source, output, scratch]: Arrays<T>, _: Factors<T>, threads: usize) {
        for (at, axis) in self.axes.iter().enumerate() {
            let target = if self.spectrum_len > 0 && at + 1 < self.axes.len() { scratch } else { output };
            // SAFETY: the caller's promise. An axis works in place only if its input and its output have the same size.
            unsafe { axis.run([source, target, scratch.add(self.spectrum_len)], threads.min(self.threads)) };
            source = target;
        }
    }
}
