//! A kernel with its type erased, and the memory that it runs on.

use crate::Info;
use fft_runtime::__private::Compiled;
use std::vec::Vec;

/// The scalars that the tuner takes, which are `f32` and `f64`.
pub trait Scalar: Copy + Default + From<f32> + Into<f64> + 'static {}

impl<T: Copy + Default + From<f32> + Into<f64> + 'static> Scalar for T {}

/// What a kernel computes: `scale` times I(outer) ⊗ F(dims) ⊗ I(inner).
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs)] // Only generated code names this.
pub struct Problem {
    pub dims: &'static [usize],
    pub outer: usize,
    pub inner: usize,
    pub real: bool,
    pub split: bool,
    pub scale: f64,
}

impl Problem {
    pub(super) fn n(&self) -> usize {
        self.dims.iter().product()
    }

    pub(super) fn elements(&self) -> usize {
        self.outer * self.n() * self.inner
    }
}

/// One of the kernels that [`candidates!`](crate::candidates) generates.
#[derive(Clone, Copy, Debug)]
pub struct Candidate<T> {
    options: &'static str,
    pub(super) problem: Problem,
    forward: unsafe fn(*mut T, *mut T, Option<*mut T>),
    describe: fn() -> Info,
    pub(super) bin_at: fn(usize) -> usize,
}

impl<T: Scalar> Candidate<T> {
    /// # Safety
    /// The signature's arrays have at most twice the problem's elements, and only a split one is `IN_PLACE`.
    #[doc(hidden)]
    pub unsafe fn new<K: Compiled<T, Signature>, Signature, const IN_PLACE: bool>(
        _kernel: K,
        options: &'static str,
        problem: Problem,
    ) -> Self {
        let forward = K::run::<false, IN_PLACE>;
        Self { options, problem, forward, describe: K::describe, bin_at: K::bin }
    }

    /// Returns the options that make this kernel, such as `n = 64, algo = pease, radix = 4`.
    pub fn options(&self) -> &'static str {
        self.options
    }

    /// Describes the variant that runs on this CPU.
    pub fn info(&self) -> Info {
        (self.describe)()
    }

    /// Returns a closure for the loop of a benchmark. Each call of it does one forward transform of noise, which is out of place unless the
    /// layout is split.
    pub fn job(&self) -> impl FnMut() + use<T> {
        let (candidate, mut buffers) = (*self, Buffers::new(&[*self]));
        move || candidate.run(&mut buffers)
    }

    pub(super) fn run(&self, buffers: &mut Buffers<T>) {
        let [input, output] = buffers.arrays();
        assert!(input.len() >= 2 * self.problem.elements());
        // SAFETY: both arrays are long enough, and are disjoint.
        unsafe { (self.forward)(input.as_mut_ptr(), std::hint::black_box(output.as_mut_ptr()), None) }
    }
}

/// An input and an output, each from a cache line on and long enough for every candidate.
pub struct Buffers<T> {
    scalars: Vec<T>,
    len: usize,
}

impl<T: Scalar> Buffers<T> {
    const LINE: usize = 64 / size_of::<T>();

    pub fn new(candidates: &[Candidate<T>]) -> Self {
        let elements = candidates.iter().map(|candidate| candidate.problem.elements()).max().unwrap_or(0);
        // An odd number of lines more keeps the arrays from aliasing modulo 4 KiB.
        let len = (2 * elements).next_multiple_of(Self::LINE) + 21 * Self::LINE;
        let mut buffers = Self { scalars: std::vec![T::default(); 2 * len + Self::LINE], len };
        buffers.fill();
        buffers
    }

    /// With the same uniform noise each time.
    pub fn fill(&mut self) {
        let mut state = 1_u64;
        self.scalars.fill_with(|| {
            state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
            T::from((state >> 40) as f32 / (1 << 24) as f32 - 0.5)
        });
    }

    pub fn arrays(&mut self) -> [&mut [T]; 2] {
        let start = self.scalars.as_ptr().addr().wrapping_neg() % 64 / size_of::<T>();
        self.scalars[start..][..2 * self.len].split_at_mut(self.len).into()
    }
}
