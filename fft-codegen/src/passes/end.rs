//! The caller's array at one end of a transform, and what is done to each of its elements.
//!
//! A formula reads and writes *dense* arrays, which have all elements of the transform, one after another, as scalars of
//! the kernel's type. The caller's array may hold less, or something else. Passes keep the addresses of the dense array, and
//! the `End` translates each load and store. So conversion, padding, an offset, a window, the `norm` and the power cost no pass.
//!
//! For example, take `n = 8, domain = real, samples = 6, input = i16` in a batch of 3 columns. The dense array has 8 scalars,
//! of which the first 6 are kept. Dense address 4 is the caller's `i16` number 12, and dense address 6 is loaded as a zero.

use crate::program::Buffer;
use crate::request::Output;
use std::ops::Range;
use std::rc::Rc;

#[derive(Clone, Debug, PartialEq)]
pub struct End {
    /// The buffer that the array starts at.
    pub buffer: Buffer,
    /// The scalars of one frame of the dense array. A batch whose frames go one at a time has them one after another.
    pub len: isize,
    /// The scalars of each frame that the caller has. The others are loaded as zeros, and are not stored.
    pub kept: Range<isize>,
    /// Whether the dense array holds complex numbers. If it does not, a pass takes one sample or two as a number.
    pub is_complex: bool,
    /// The distance in the caller's array from one element of a frame to the next, in elements.
    pub step: isize,
    /// Whether the caller's elements have another type than the kernel's scalar.
    pub converts: bool,
    /// What is subtracted from each scalar that is kept, before the window.
    pub offset: f64,
    pub window: Option<WindowWeights>,
    /// Whether each element is multiplied by the `norm` of the direction that runs.
    pub normalizes: bool,
    pub output: Output,
}

#[derive(Clone, Debug, PartialEq)]
pub enum WindowWeights {
    /// One weight for each element that is kept.
    Baked(Rc<[f64]>),
    /// The weights are in an array of the user's, which the compiler never sees.
    Given,
}

impl End {
    /// An array that is the dense one itself, and to which nothing is done.
    pub fn dense(buffer: Buffer, len: usize, is_complex: bool) -> Self {
        let len = len as isize;
        Self {
            buffer,
            len,
            kept: 0..len,
            is_complex,
            step: 1,
            converts: false,
            offset: 0.0,
            window: None,
            normalizes: false,
            output: Output::Complex,
        }
    }

    /// Whether a pass can move whole vectors of the caller's array as it would those of the dense one.
    pub fn is_dense(&self) -> bool {
        let changes_values = self.converts || self.offset != 0.0 || self.window.is_some() || self.drops_phase();
        !self.has_bounds() && self.step == 1 && !changes_values
    }

    /// Whether some elements of the dense array are not kept.
    pub fn has_bounds(&self) -> bool {
        self.kept != (0..self.len)
    }

    /// Whether each complex number is stored as one real one.
    pub fn drops_phase(&self) -> bool {
        match self.output {
            Output::Complex => false,
            Output::Power | Output::Magnitude => true,
        }
    }

    /// The scalars of the dense array that make one element.
    pub fn element(&self) -> isize {
        if self.is_complex { 2 } else { 1 }
    }

    /// The distance in the caller's array that corresponds to this many `scalars` within a frame of the dense one.
    pub fn distance(&self, scalars: isize) -> isize {
        self.step * if self.drops_phase() { scalars / 2 } else { scalars }
    }

    /// The distance in the caller's array from one frame to the next.
    pub fn frame_pitch(&self) -> isize {
        // Frames that are columns start at neighbouring elements.
        if self.step > 1 { self.distance(self.element()) / self.step } else { self.distance(self.kept.len() as isize) }
    }
}
