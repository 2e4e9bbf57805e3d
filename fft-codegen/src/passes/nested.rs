//! Lowers a DFT that runs a formula of its own through a temporary: by coprime factors, or as a convolution.
//!
//! Rader's and Bluestein's algorithms both multiply by a Hankel matrix, H[j, k] = h[j + k]. That matrix is
//! F·diag(F⁻¹h)·F, so both need two forward transforms and no inverse one.

use super::affine::Affine;
use super::buffers::Scratch;
use super::end::End;
use super::lowering::{Lowering, Policy, Scope, TooLarge};
use super::pass::{Loop, Pass, Role};
use super::port::Port;
use super::step::Step;
use super::view::View;
use super::weights::{WeightTerm, Weighting};
use crate::formula::{Codelet, Formula, Nested, Side, product};
use crate::math::C64;
use crate::math::dft::{Dft, chirp, conjugate_chirp};
use crate::math::integers::{coprime_maps, generator_powers};
use crate::math::roots::Wide;
use crate::program::Format;
use std::iter::repeat;
use std::rc::Rc;

type Steps = Result<Vec<Step>, TooLarge>;

/// Lowers a formula from a source to a destination.
type LowerInside<'a> = &'a dyn Fn(&Formula, &View, &View, Policy, &Scope) -> Steps;

pub struct NestedLowering<'a> {
    lowering: &'a Lowering<'a>,
    lower_inside: LowerInside<'a>,
    /// A pass that has the nested transform as its codelet. The transform runs once in each of its iterations.
    outline: &'a Pass,
    source: View,
    destination: View,
    policy: Policy,
    /// The scope inside the loops of the outline.
    scope: Scope,
}

impl<'a> NestedLowering<'a> {
    pub fn new(
        lowering: &'a Lowering,
        lower_inside: LowerInside<'a>,
        outline: &'a Pass,
        policy: Policy,
        scope: &Scope,
    ) -> Self {
        let mut scope = scope.clone();
        scope.outer = outline.loops.iter().map(|outer| outer.count).collect();
        let (source, destination) = (view_of_points(&outline.inputs[0]), view_of_points(&outline.outputs[0]));
        Self {
            lowering,
            lower_inside,
            outline,
            source,
            destination,
            policy: Policy { scratch: Scratch::Free, ..policy },
            scope,
        }
    }

    pub fn steps(mut self, nested: &Nested) -> Steps {
        let body = match nested {
            Nested::Coprime { factors, body } => {
                let (inputs, outputs) = coprime_maps(factors);
                self.lower(body, &self.source.picking(&inputs), &self.destination.picking(&outputs))?
            }
            Nested::Rader { inner } => self.rader(inner)?,
            Nested::Bluestein { inner, .. } => self.bluestein(inner)?,
        };
        Ok(Step::repeated(self.outline.counts(&self.outline.loops_that_are(Role::Free)), body))
    }

    fn lower(&self, formula: &Formula, source: &View, destination: &View) -> Steps {
        let formula = if self.outline.conjugated { &formula.clone().conjugated() } else { formula };
        (self.lower_inside)(formula, source, destination, self.policy, &self.scope)
    }

    /// A pass in the direction of the nested transform. It has a loop of its own if a `count` is given.
    fn pass(
        &self,
        label: String,
        codelet: Codelet,
        count: Option<usize>,
        inputs: Vec<Port>,
        outputs: Vec<Port>,
    ) -> Pass {
        let loops = self.scope.shared_loops().into_iter().chain(count.map(Loop::free)).collect();
        Pass { conjugated: self.outline.conjugated, ..Pass::new(label, codelet, loops, inputs, outputs) }
    }

    /// If g generates the nonzero residues of the prime, then y[gᵏ] − x₀ = Σ x[gʲ]·ω^(gʲ⁺ᵏ).
    fn rader(&mut self, inner: &Formula) -> Steps {
        let prime = self.source.size();
        let powers = generator_powers(prime);
        let mut diagonal = self.hankel_diagonal(prime, prime - 1, |k| Wide::root(powers[k], prime)).to_vec();
        // Bin 0 of the first transform is the sum that y₀ needs, so it stays as it is until the pass for x₀ has read it.
        diagonal[0] = C64::from(1.0);
        let spectrum = self.lowering.temporary(&mut self.scope, prime - 1);
        let first_elements = |view: &View| vec![view.port([0], &[]), spectrum.port([0], &[])];
        let (inputs, outputs) = (first_elements(&self.source), first_elements(&self.destination));
        let origin =
            self.pass(format!("bin 0 of rader({prime})"), Codelet::RaderOrigin { prime }, None, inputs, outputs);
        let first = product([Formula::Diagonal(diagonal.into()), inner.clone()]);
        Ok([
            self.lower(&first, &self.source.picking(&powers), &spectrum)?,
            vec![Step::Pass(origin)],
            self.lower(inner, &spectrum, &self.destination.picking(&powers))?,
        ]
        .concat())
    }

    /// Since 2jk = (j + k)² − j² − k², the DFT is a Hankel matrix between two diagonals, which are called chirps.
    fn bluestein(&mut self, inner: &Formula) -> Steps {
        let (n, padded) = (self.source.size(), inner.size());
        let diagonal = self.hankel_diagonal(n, padded, |k| if k < 2 * n - 1 { chirp(k, n) } else { Wide::default() });
        let chirp: Rc<[C64]> = (0..n).map(|k| conjugate_chirp(k, n)).collect();
        let work = self.lowering.temporary(&mut self.scope, padded);
        let padded_chirp =
            Formula::Diagonal(chirp.iter().copied().chain(repeat(C64::default())).take(padded).collect());

        // The first and the last pass of the convolution apply the chirps themselves, wherever they can reach the arrays.
        let (before, source, first) = match zero_padded(&self.source, padded) {
            Some(source) => (vec![], source, product([inner.clone(), padded_chirp.clone()])),
            None => (
                vec![self.chirped_copy(&chirp, &self.source, &work), self.padding(n, &work)],
                work.clone(),
                inner.clone(),
            ),
        };
        let (after, destination, second) = match zero_padded(&self.destination, padded) {
            Some(destination) => (vec![], destination, product([padded_chirp, inner.clone()])),
            None => (vec![self.chirped_copy(&chirp, &work, &self.destination)], work.clone(), inner.clone()),
        };
        let there = self.lower(&product([Formula::Diagonal(diagonal), first]), &source, &work)?;
        let back = self.lower(&second, &work, &destination)?;
        Ok([before, there, back, after].concat())
    }

    /// The pass that fills `work` with zeros from element `n` on.
    fn padding(&self, n: usize, work: &View) -> Step {
        let zeros = vec![work.port([2 * n as isize], &[2])];
        Step::Pass(self.pass(
            format!("the padding of bluestein({n})"),
            Codelet::Zero,
            Some(work.size() - n),
            vec![],
            zeros,
        ))
    }

    fn chirped_copy(&self, chirp: &Rc<[C64]>, from: &View, to: &View) -> Step {
        let index = Affine::new([0], [vec![0; self.scope.outer.len()], vec![1]].concat());
        let weights = vec![Weighting::complex(Side::Before, vec![WeightTerm::Listed { values: chirp.clone(), index }])];
        let (inputs, outputs) = (vec![from.port([0], &[from.stride()])], vec![to.port([0], &[to.stride()])]);
        let label = format!("the chirp of bluestein({})", chirp.len());
        Step::Pass(Pass { weights, ..self.pass(label, Codelet::Dft(1), Some(chirp.len()), inputs, outputs) })
    }

    /// The inverse DFT of the `len` values of `h`, which serves a transform of length `n`.
    fn hankel_diagonal(&self, n: usize, len: usize, h: impl Fn(usize) -> Wide) -> Rc<[C64]> {
        let compute = || {
            let spectrum = Dft::new(len).apply(&(0..len).map(h).collect::<Vec<_>>());
            (0..len).map(|k| spectrum[(len - k) % len].over(len)).collect()
        };
        self.lowering.spectra.borrow_mut().entry((n, len)).or_insert_with(compute).clone()
    }
}

/// The evenly spaced points of `port` as a view, with the port's loops around it.
fn view_of_points(port: &Port) -> View {
    let points = &port.address.points;
    let outer = (0..port.address.strides.len()).map(|index| port.address.step(index)).collect();
    View { outer, end: port.end.clone(), ..View::new(port.region, points[0], &[(points.len(), points[1] - points[0])]) }
}

/// `view` with zeros after its elements, up to the length `padded`. Only the start of a whole buffer can be viewed so.
fn zero_padded(view: &View, padded: usize) -> Option<View> {
    let is_whole_buffer =
        view.region.format == Format::Interleaved && view.offset == 0 && view.stride() == 2 && view.outer.is_empty();
    if !is_whole_buffer || view.end.as_ref().is_some_and(|end| !end.is_dense()) {
        return None;
    }
    let normalizes = view.end.as_ref().is_some_and(|end| end.normalizes);
    let end = End { kept: 0..2 * view.size() as isize, normalizes, ..End::dense(view.region.buffer, 2 * padded, true) };
    Some(View { end: Some(Rc::new(end)), ..View::dense(view.region, padded) })
}
