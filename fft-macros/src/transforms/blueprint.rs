//! What is decided once for a kernel, and is then the same for every machine and every route.

use crate::spec::{Batch, Job, Kind, Order, Refusal, Spec};
use fft_codegen::algorithms::ScrambledDimension;
use fft_codegen::formula::{i, in_sequence, kron, running};
use fft_codegen::math::windows::Window;
use fft_codegen::passes::{Spectra, WindowWeights, digit_permutation};
use fft_codegen::program::BinDigit;

pub struct Blueprint {
    /// The transform that the passes are made for. If the frames of a batch go one at a time, it is that of one frame.
    pub spec: Spec,
    /// The batch whose frames go one at a time. That is how a batch runs whose caller's arrays are not the dense ones.
    pub frames: Batch,
    /// With `order = scrambled`, the transform of each of the `long_dimensions`.
    pub scrambled: Option<Vec<ScrambledDimension>>,
    /// The order of the bins, least significant digit first. There are no digits in natural order.
    pub bin_digits: Vec<BinDigit>,
    pub window: Option<WindowWeights>,
    /// Whether the weights of the window include the forward `norm`, which then costs nothing.
    pub window_has_norm: bool,
    pub spectra: Spectra,
}

impl Blueprint {
    pub fn new(whole: &Spec) -> Result<Self, Refusal> {
        let (spec, frames) = match whole.job {
            Job::Analysis(_) | Job::Window(_) => (Spec { batch: Batch::ONE, ..whole.clone() }, whole.batch),
            Job::None | Job::Convolution => (whole.clone(), Batch::ONE),
        };
        let order = match spec.kind {
            Kind::Complex(complex) => complex.order,
            Kind::Real(_) | Kind::Fixed(_) | Kind::Cosine(_) => Order::Natural,
        };
        let (scrambled, bin_digits) = match order {
            Order::Natural => (None, vec![]),
            Order::Shifted => (None, shifted_digits(&spec)),
            Order::Scrambled => {
                let dimensions = scrambled_dimensions(&spec)?;
                let digits = scrambled_digits(&spec, &dimensions);
                (Some(dimensions), digits)
            }
        };
        let (window, window_has_norm) = match &spec.job {
            Job::Analysis(analysis) => {
                let weights = analysis.window.map(|window| weights(window, analysis.samples, spec.scales()[0]));
                (weights, analysis.window.is_some_and(|window| window != Window::Given))
            }
            &Job::Window(window) => (Some(weights(window, 2 * spec.n(), 1.0)), false),
            Job::None | Job::Convolution => (None, false),
        };
        Ok(Self { spec, frames, scrambled, bin_digits, window, window_has_norm, spectra: Spectra::default() })
    }
}

/// The dimensions that need a transform, which are those longer than 1. If there are none, one of length 1 stands in.
pub fn long_dimensions(dims: &[usize]) -> Vec<usize> {
    Some(dims.iter().copied().filter(|&n| n > 1).collect::<Vec<_>>()).filter(|long| !long.is_empty()).unwrap_or(vec![1])
}

fn weights(window: Window, len: usize, factor: f64) -> WindowWeights {
    let Some(mut weights) = window.weights(len) else { return WindowWeights::Given };
    if factor != 1.0 {
        weights.iter_mut().for_each(|weight| *weight *= factor);
    }
    WindowWeights::Baked(weights.into())
}

fn scrambled_dimensions(spec: &Spec) -> Result<Vec<ScrambledDimension>, Refusal> {
    let dimension = |(earlier, n)| ScrambledDimension::new(&spec.algo, &spec.radix, n, spec.n() / (earlier * n));
    running(&long_dimensions(&spec.dims)).map(dimension).collect()
}

fn scrambled_digits(spec: &Spec, dimensions: &[ScrambledDimension]) -> Vec<BinDigit> {
    let Batch { outer, inner } = spec.batch;
    let permutation = |((earlier, n), dimension): ((usize, usize), &ScrambledDimension)| {
        kron([i(outer * earlier), dimension.permutation.clone(), i(spec.n() / (earlier * n) * inner)])
    };
    let whole = in_sequence(running(&long_dimensions(&spec.dims)).zip(dimensions).map(permutation));
    digit_permutation(&whole)
        .into_iter()
        .map(|digit| BinDigit { size: digit.size, first: 0, stride: digit.stride })
        .collect()
}

/// Each dimension is one digit, and starts at its bin ⌈n/2⌉. The rows or columns of a batch stay where they are.
fn shifted_digits(spec: &Spec) -> Vec<BinDigit> {
    let Batch { outer, inner } = spec.batch;
    let mut digits = vec![BinDigit { size: inner, first: 0, stride: 1 }];
    let mut stride = inner;
    for &size in spec.dims.iter().rev() {
        digits.push(BinDigit { size, first: size.div_ceil(2), stride });
        stride *= size;
    }
    digits.push(BinDigit { size: outer, first: 0, stride });
    digits.retain(|digit| digit.size > 1);
    digits
}
