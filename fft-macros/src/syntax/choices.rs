//! The value of each option, before anything says that they go together.

use crate::spec::{
    Algo, Analysis, Batch, Complex, Cosine, Domain, Fixed, Job, Kind, Layout, Norm, Order, Output, Radix, Real, Spec,
    Style,
};
use fft_codegen::formula::wave::Wave;
use fft_codegen::machine::Scalar;
use fft_codegen::math::windows::Window;
use std::ops::Range;

/// For one length.
#[derive(Clone, Default)]
pub struct Choices {
    pub dims: Vec<usize>,
    pub scalar: Scalar,
    pub algo: Algo,
    pub radix: Radix,
    pub simd: Option<usize>,
    pub fma: Option<bool>,
    pub unroll: Unroll,
    pub optimize: Optimize,
    pub norm: Option<Norm>,
    /// `None` for the DFT.
    pub wave: Option<Wave>,
    pub domain: Domain,
    pub layout: Layout,
    pub order: Order,
    pub batch: usize,
    pub batch_layout: BatchLayout,
    pub threads: usize,
    pub stack: usize,
    pub has_both_scalars: bool,
    pub job: JobChoices,
}

#[derive(Clone, Default)]
pub struct JobChoices {
    pub input: Option<&'static str>,
    pub samples: Option<usize>,
    pub window: Option<Window>,
    pub bins: Option<(usize, Option<usize>)>,
    pub output: Option<Output>,
    pub convolve: bool,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Unroll {
    #[default]
    Auto,
    Full,
    None,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Optimize {
    #[default]
    Speed,
    Size,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum BatchLayout {
    #[default]
    Rows,
    Columns,
}

impl Choices {
    /// Those of options that are left out.
    pub fn new() -> Self {
        Self { batch: 1, threads: 1, stack: 32_768, ..Self::default() }
    }

    /// The elements of one transform.
    pub fn n(&self) -> usize {
        self.dims.iter().fold(1, |n, &dim| n.saturating_mul(dim))
    }

    /// The elements of the whole array.
    pub fn elements(&self) -> usize {
        self.n().saturating_mul(self.batch)
    }

    /// Those of one transform of one dimension.
    pub fn bins(&self) -> usize {
        if self.domain == Domain::Real { self.n() / 2 + 1 } else { self.n() }
    }

    pub fn wanted_bins(&self) -> Range<usize> {
        let (start, end) = self.job.bins.unwrap_or_default();
        start..end.unwrap_or(self.bins())
    }

    fn job(&self) -> Job {
        let JobChoices { input, samples, window, bins, output, convolve } = self.job;
        match window {
            Some(window) if self.wave.is_some() => Job::Window(window),
            _ if convolve => Job::Convolution,
            None if (input, samples, bins, output) == (None, None, None, None) => Job::None,
            _ => {
                let (samples, output) = (samples.unwrap_or(self.n()), output.unwrap_or_default());
                let input = input.filter(|&input| input != self.scalar.name());
                Job::Analysis(Analysis { input, samples, window, bins: self.wanted_bins(), output })
            }
        }
    }

    /// For choices that `validate` has accepted, so that none is lost.
    pub fn into_spec(self) -> Spec {
        let batch = match self.batch_layout {
            BatchLayout::Rows => Batch { outer: self.batch, inner: 1 },
            BatchLayout::Columns => Batch { outer: 1, inner: self.batch },
        };
        let job = self.job();
        let Self { dims, scalar, algo, radix, simd, fma, domain, layout, order, threads, stack, .. } = self;
        let kind = match (self.wave, domain) {
            (Some(wave), _) => Kind::Cosine(Cosine { wave }),
            _ if scalar.is_fixed() => Kind::Fixed(Fixed { domain }),
            (_, Domain::Real) => Kind::Real(Real),
            (_, Domain::Complex) => Kind::Complex(Complex { layout, order }),
        };
        let style = match (self.optimize, self.unroll) {
            (Optimize::Size, _) => Style::Compact,
            (_, Unroll::Auto) => Style::Fast,
            (_, Unroll::None) => Style::Looped,
            (_, Unroll::Full) => Style::Unrolled,
        };
        let norm = self.norm.unwrap_or(if scalar.is_fixed() { Norm::Forward } else { Norm::Backward });
        Spec { kind, dims, batch, scalar, norm, algo, radix, simd, fma, style, threads, stack, job }
    }
}
