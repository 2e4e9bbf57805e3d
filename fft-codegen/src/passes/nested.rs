//! DFTs that run a formula of their own through a temporary: by coprime factors, or as a convolution.
//!
//! Both convolutions are Hankel matrices, H[j, k] = h[j + k], and H = F·diag(F⁻¹h)·F needs no inverse transform.

use super::lower::{Frame, Lowering, Policy, TooLarge};
use super::{Affine, Factor, Loop, Pass, Port, Role, Scratch, Side, Step, View, Weighting};
use crate::formula::{Formula, Kernel, Nested, product};
use crate::math::C64;
use crate::math::dft::{Dft, chirp, conjugate_chirp};
use crate::math::integers::{coprime_maps, generator_powers};
use crate::math::roots::Wide;
use std::rc::Rc;

type Steps = Result<Vec<Step>, TooLarge>;

impl Lowering<'_> {
    /// Runs `nested` in each iteration of `outline`, a pass that stands for it.
    pub(super) fn nested(&self, nested: &Nested, outline: Pass, policy: Policy, frame: &Frame) -> Steps {
        let view = |port: &Port| {
            let (points, size) = (&port.address.points, nested.size());
            let outer = (0..outline.loops.len()).map(|index| port.address.step(index)).collect();
            let view = View::new(port.region, points[0], &[(size, points[1] - points[0])]);
            View { outer, maps: port.maps.clone(), ..view }
        };
        let (source, destination) = (view(&outline.inputs[0]), view(&outline.outputs[0]));
        let mut frame = frame.clone();
        frame.outer = outline.loops.iter().map(|outer| outer.count).collect();
        let policy = Policy { scratch: Scratch::Free, ..policy };

        let body = match nested {
            Nested::Coprime { factors, body } => {
                let (inputs, outputs) = coprime_maps(factors);
                self.lower(body, [&source.picking(&inputs), &destination.picking(&outputs)], policy, &frame)?
            }
            Nested::Rader { inner } => self.rader(inner, [&source, &destination], policy, frame)?,
            Nested::Bluestein { inner, .. } => self.bluestein(inner, [&source, &destination], policy, frame)?,
        };
        let counts = outline.counts(&outline.loops_that_are(Role::Free));
        Ok(if counts.is_empty() { body } else { vec![Step::Repeat { counts, parallel: false, body }] })
    }

    /// With a generator g, y[gᵏ] − x₀ = Σ x[gʲ]·ω^(gʲ⁺ᵏ).
    fn rader(&self, inner: &Formula, [source, destination]: [&View; 2], policy: Policy, mut frame: Frame) -> Steps {
        let prime = source.size();
        let powers = generator_powers(prime);
        let mut diagonal = self.hankel(prime, prime - 1, |k| Wide::root(powers[k], prime)).to_vec();
        // Bin 0 is the sum that y₀ needs, so the pass between the transforms scales it.
        diagonal[0] = C64::from(1.0);
        let spectrum = self.temporary(&mut frame, prime - 1);
        let ports = [source, destination].map(|end| vec![end.port([0], &[]), spectrum.port([0], &[])]);
        let origin =
            Pass::new(format!("bin 0 of rader({prime})"), Kernel::RaderOrigin { prime }, frame.shared_loops(), ports);
        let first = product([Formula::Diagonal(diagonal.into()), inner.clone()]);
        Ok([
            self.lower(&first, [&source.picking(&powers), &spectrum], policy, &frame)?,
            vec![Step::Pass(origin)],
            self.lower(inner, [&spectrum, &destination.picking(&powers)], policy, &frame)?,
        ]
        .concat())
    }

    /// 2jk = (j + k)² − j² − k².
    fn bluestein(&self, inner: &Formula, [source, destination]: [&View; 2], policy: Policy, mut frame: Frame) -> Steps {
        let (n, padded) = (source.size(), inner.size());
        let diagonal = self.hankel(n, padded, |k| if k < 2 * n - 1 { chirp(k, n) } else { Wide::default() });
        let chirp: Rc<[C64]> = (0..n).map(|k| conjugate_chirp(k, n)).collect();
        let work = self.temporary(&mut frame, padded);
        let sweep = |label: &str, kernel, count, inputs, output| {
            let loops = [frame.shared_loops(), vec![Loop::free(count)]].concat();
            Pass::new(format!("the {label} of bluestein({n})"), kernel, loops, [inputs, vec![output]])
        };
        let chirped = |from: &View, to: &View| {
            let index = Affine::new([0], [vec![0; frame.outer.len()], vec![1]].concat());
            let weights = vec![Weighting::complex(Side::Before, vec![Factor::Listed { values: chirp.clone(), index }])];
            let (input, output) = (from.port([0], &[from.stride()]), to.port([0], &[to.stride()]));
            Step::Pass(Pass { weights, ..sweep("chirp", Kernel::Dft(1), n, vec![input], output) })
        };
        let padding = sweep("padding", Kernel::Zero, padded - n, vec![], work.port([2 * n as isize], &[2]));
        let convolution = product([inner.clone(), product([Formula::Diagonal(diagonal), inner.clone()])]);
        Ok([
            vec![chirped(source, &work), Step::Pass(padding)],
            self.lower(&convolution, [&work, &work], policy, &frame)?,
            vec![chirped(&work, destination)],
        ]
        .concat())
    }

    /// The inverse DFT of the `len` values of `h`, for a transform of length `n`.
    fn hankel(&self, n: usize, len: usize, h: impl Fn(usize) -> Wide) -> Rc<[C64]> {
        let compute = || {
            let spectrum = Dft::new(len).apply(&(0..len).map(h).collect::<Vec<_>>());
            (0..len).map(|k| spectrum[(len - k) % len].over(len)).collect()
        };
        self.spectra.borrow_mut().entry((n, len)).or_insert_with(compute).clone()
    }
}
