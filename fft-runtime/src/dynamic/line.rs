//! A `Line` is the transform of one line of data: of any kind, in one dimension, with its scale.
//! It is what every plan runs on each frame.

use super::Float;
use super::baked::Direction;
use super::cosine_engine::CosineEngine;
use super::engine::Engine;
use super::real_engine::RealEngine;
use super::rescaled::Rescaled;
use super::scalar::PartScales;
use super::smooth::SmoothDft;
use super::whole::Whole;
use triomphe::Arc;

/// Each direction has scale factors for its input and for its output. Those of the inverse also conjugate, because the
/// inverse is the conjugate of the forward transform of the conjugate.
type ComplexFactors<T> = [[PartScales<T>; 2]; 2];

/// Clones share their tables.
#[derive(Clone)]
pub enum Line<T> {
    /// A complex transform that is one routine. Such a call is so short that going through an `Arc` would slow it.
    Whole(Whole<T>, ComplexFactors<T>),
    Complex(Engine<T>, ComplexFactors<T>),
    Real(Arc<RealEngine<T>>, [PartScales<T>; 2]),
    /// Each direction has its own engine.
    Cosine(Arc<[CosineEngine<T>; 2]>),
    Baked(Rescaled<T>),
}

impl<T> Line<T> {
    /// Whether it runs a generated kernel that was registered with the planner.
    pub fn runs_kernel(&self) -> bool {
        match self {
            Self::Whole(..) | Self::Complex(..) => false,
            Self::Cosine(engines) => engines[0].runs_kernel(),
            Self::Real(engine, _) => engine.runs_kernel(),
            Self::Baked(_) => true,
        }
    }
}

impl<T: Float> Line<T> {
    pub fn complex(engine: Engine<T>, [forward, inverse]: [f64; 2]) -> Self {
        let factors = [[1.0, forward].map(PartScales::scaling), [1.0, inverse].map(PartScales::conjugating)];
        if let Engine::Smooth(dft) = &engine
            && let SmoothDft::Whole(whole) = **dft
        {
            return Self::Whole(whole, factors);
        }
        Self::Complex(engine, factors)
    }

    pub fn real(engine: Arc<RealEngine<T>>, scales: [f64; 2]) -> Self {
        let factors = engine.factors(scales);
        Self::Real(engine, factors)
    }

    /// Counts the scratch in complex numbers.
    pub fn scratch_len(&self) -> usize {
        match self {
            Self::Whole(..) => 0,
            Self::Complex(engine, _) => engine.scratch_len(),
            Self::Real(engine, _) => engine.scratch_len(),
            Self::Cosine(engines) => engines[0].scratch_len(),
            Self::Baked(kernel) => kernel.scratch_len(),
        }
    }

    /// Transforms one frame, with at most this many `threads`.
    ///
    /// # Safety
    /// The arrays are valid for this direction's input, its output and `scratch_len` numbers, and are apart. Or the input is
    /// the output, and the transform is neither an MDCT nor a real one of odd length.
    #[inline(always)]
    pub unsafe fn run(&self, direction: Direction, arrays @ [input, output, scratch]: [*mut T; 3], threads: usize) {
        // SAFETY: the caller's promise.
        unsafe {
            match self {
                Self::Whole(whole, factors) => whole.run(input, output, factors[direction as usize].each_ref()),
                Self::Complex(engine, factors) => {
                    engine.run(arrays.map(<*mut T>::cast), factors[direction as usize].each_ref(), threads)
                }
                Self::Real(engine, factors) => engine.run(direction, arrays, factors, threads),
                Self::Cosine(engines) => engines[direction as usize].run(input, output, scratch, threads),
                Self::Baked(kernel) => kernel.run(direction, arrays),
            }
        }
    }

    /// Transforms `count` frames that follow each other. `steps` are the scalars in a frame of the input and of the output.
    ///
    /// # Safety
    /// As for `run`, for each frame.
    #[inline(never)]
    pub unsafe fn run_many(
        &self,
        direction: Direction,
        count: usize,
        steps: [usize; 2],
        arrays: [*mut T; 3],
        threads: usize,
    ) {
        let [input, output, scratch] = arrays;
        // SAFETY: the caller's promise.
        unsafe {
            if let Self::Whole(whole, factors) = self {
                return whole.run_many(count, input, output, factors[direction as usize].each_ref());
            }
            for frame in 0..count {
                self.run(direction, [input.add(frame * steps[0]), output.add(frame * steps[1]), scratch], threads);
            }
        }
    }
}
