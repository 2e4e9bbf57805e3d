//! The values of the options after they have been read, and before `validate` has checked that they go together.

use crate::spec::{
    Algo, Analysis, Batch, Complex, Cosine, Domain, Fixed, Job, Kind, Layout, Norm, Order, Output, Radix, Real, Spec,
    Style,
};
use fft_codegen::formula::wave::{Family, Wave};
use fft_codegen::machine::{Scalar, Target};
use fft_codegen::math::windows::Window;
use std::ops::Range;

/// The default of the option `stack`.
const USUAL_STACK: usize = 32_768;

/// Its default on a microcontroller with `std`. ESP-IDF gives its main task 3584 bytes of stack in all.
const SMALL_TASK_STACK: usize = 1024;

/// The options of one transform. A kernel with several lengths or scalars has one `Choices` for each.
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
    /// The cosine or sine transform that the option `transform` names, or `None` for the DFT.
    pub wave: Option<Wave>,
    pub domain: Domain,
    pub layout: Layout,
    pub order: Order,
    pub batch: usize,
    pub batch_layout: BatchLayout,
    pub threads: usize,
    pub stack: Option<usize>,
    pub has_both_scalars: bool,
    pub job: JobChoices,
}

/// The options that add work around the transform. Each is `None` or `false` if it was left out.
#[derive(Clone, Default)]
pub struct JobChoices {
    pub input: Option<&'static str>,
    pub offset: Option<f64>,
    pub samples: Option<usize>,
    pub window: Option<Window>,
    pub bins: Option<BinRange>,
    pub output: Option<Output>,
    pub convolve: bool,
}

/// The value of the option `bins`.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct BinRange {
    pub start: usize,
    /// The end is `None` in a range such as `10..`, which goes on to the last bin.
    pub end: Option<usize>,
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
    /// Gives every option the value that it has when it is left out.
    pub fn new() -> Self {
        Self { batch: 1, threads: 1, ..Self::default() }
    }

    /// The elements of one transform.
    pub fn n(&self) -> usize {
        self.dims.iter().fold(1, |n, &dim| n.saturating_mul(dim))
    }

    /// The elements of the whole array.
    pub fn elements(&self) -> usize {
        self.n().saturating_mul(self.batch)
    }

    /// The number of bins in the whole spectrum of one transform, which must have one dimension.
    pub fn bins(&self) -> usize {
        if self.domain == Domain::Real { self.n() / 2 + 1 } else { self.n() }
    }

    pub fn wanted_bins(&self) -> Range<usize> {
        let BinRange { start, end } = self.job.bins.unwrap_or_default();
        start..end.unwrap_or(self.bins())
    }

    /// Whether the transform is the MDCT.
    pub fn is_lapped(&self) -> bool {
        self.wave.is_some_and(|wave| match wave.family {
            Family::Lapped { .. } => true,
            Family::One | Family::Two | Family::Three | Family::Four => false,
        })
    }

    fn job(&self) -> Job {
        let JobChoices { input, offset, samples, window, bins, output, convolve } = self.job;
        if let (Some(window), Some(_)) = (window, self.wave) {
            return Job::Window(window);
        }
        if convolve {
            return Job::Convolution;
        }
        let shapes_input = input.is_some() || offset.is_some() || samples.is_some() || window.is_some();
        if !shapes_input && bins.is_none() && output.is_none() {
            return Job::None;
        }
        let (offset, samples, output) =
            (offset.unwrap_or(0.0), samples.unwrap_or(self.n()), output.unwrap_or_default());
        // An input that has the type of the scalar needs no conversion.
        let input = input.filter(|&input| input != self.scalar.name());
        Job::Analysis(Analysis { input, offset, samples, window, bins: self.wanted_bins(), output })
    }

    /// Builds the `Spec`. Each kind keeps only the options that apply to it, so `validate` must have refused the
    /// others, or they would be dropped silently.
    pub fn into_spec(self, target: &Target) -> Spec {
        let batch = match self.batch_layout {
            BatchLayout::Rows => Batch { outer: self.batch, inner: 1 },
            BatchLayout::Columns => Batch { outer: 1, inner: self.batch },
        };
        let job = self.job();
        let Self { dims, scalar, algo, radix, simd, fma, domain, layout, order, threads, stack, .. } = self;
        let kind = match (self.wave, domain) {
            (Some(wave), _) => Kind::Cosine(Cosine { wave }),
            (None, _) if scalar.is_fixed() => Kind::Fixed(Fixed { domain }),
            (None, Domain::Real) => Kind::Real(Real),
            (None, Domain::Complex) => Kind::Complex(Complex { layout, order }),
        };
        let style = match (self.optimize, self.unroll) {
            (Optimize::Size, _) => Style::Compact,
            (Optimize::Speed, Unroll::Auto) => Style::Fast,
            (Optimize::Speed, Unroll::None) => Style::Looped,
            (Optimize::Speed, Unroll::Full) => Style::Unrolled,
        };
        let norm = self.norm.unwrap_or(if scalar.is_fixed() { Norm::Forward } else { Norm::Backward });
        // Without `std` there is no other place for scratch, so a lower default would only refuse more kernels.
        let stack = stack.unwrap_or(if target.small_stack && target.std { SMALL_TASK_STACK } else { USUAL_STACK });
        Spec { kind, dims, batch, scalar, norm, algo, radix, simd, fma, style, threads, stack, job }
    }
}
