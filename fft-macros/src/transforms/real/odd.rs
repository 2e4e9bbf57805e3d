//! The rows of a real transform of odd length n = r·m.
//!
//! The samples are split into the r subsequences x[r·j + a], each of length m. Neighbouring subsequences pair up as the real
//! and imaginary parts of a complex one, and the last stays alone. Their DFTs go to a temporary. A bridge then untangles the
//! pairs and combines them by butterflies of radix r, of whose results it keeps the lower half of the bins.
//!
//! For n = 15 and r = 5, the temporary has three *spectra* of m = 3 bins:
//!
//! ```text
//! spectrum 0    the DFT of x0 + i·x1,  x5 + i·x6,  x10 + i·x11
//! spectrum 1    the DFT of x2 + i·x3,  x7 + i·x8,  x12 + i·x13
//! spectrum 2    the DFT of x4,         x9,         x14
//! ```
//!
//! Bin 0 of the three gives X0, X3 and X6. Their bins 1 and 2 give X1, X4, X7, X10 and X13, and the last two of those are
//! stored as their conjugates X5 and X2.

use crate::spec::{Algo, Radix, Refusal};
use crate::transforms::arrays::{Array, Arrays};
use crate::transforms::rows::RowGroup;
use fft_codegen::algorithms::{Context, Design, odd_real_radix};
use fft_codegen::formula::{Band, Bridge, Codelet, Run, Side, Spiral, f};
use fft_codegen::math::C64;
use fft_codegen::passes::{Ends, Policy, Step, View};
use fft_codegen::program::Route;

/// Builds the passes of one group in the forward direction, or their transposes for the inverse.
struct OddRows<'a> {
    group: &'a RowGroup<'a>,
    inverse: bool,
    samples: &'a Array,
    bins: &'a Array,
    n: usize,
}

/// How the length is split, and where the spectra lie in a row of the temporary.
#[derive(Clone, Copy)]
struct Subsequences {
    radix: usize,
    /// The length m of each spectrum.
    len: usize,
    /// The number of spectra that belong to a pair of subsequences. There is one more in all.
    pairs: usize,
    /// The cells from one bin of a spectrum to its next.
    bin_step: usize,
    /// The cells from one spectrum to the next.
    spectrum_step: usize,
}

/// The passes of one group, and the design of its DFTs.
pub fn passes(group: &mut RowGroup, route: Route, arrays: &Arrays) -> Result<(Vec<Step>, Design), Refusal> {
    let (n, inverse) = (group.builder.spec.row(), route.is_inverse());
    let (samples, bins) = if inverse { (&arrays.output, &arrays.input) } else { (&arrays.input, &arrays.output) };
    let radix = chosen_radix(group);
    if radix == Some(n) {
        return OddRows { group, inverse, samples, bins, n }.one_codelet();
    }
    let spectra = Subsequences::new(n, radix.unwrap_or(1), group.builder.lowering.machine.lanes);
    let size = group.rows * spectra.numbers() * group.columns;
    let work = Array::of_temporary(&group.builder.lowering.temporary(&mut group.builder.scope, size));
    OddRows { group, inverse, samples, bins, n }.through_spectra(spectra, &work)
}

/// The radix r, if the compiler is free to choose one. Otherwise r is 1, and `algo` and `radix` apply to the whole length.
fn chosen_radix(group: &RowGroup) -> Option<usize> {
    let (builder, spec) = (&group.builder, group.builder.spec);
    let is_free = matches!(spec.algo, Algo::Auto | Algo::RowColumn)
        && spec.radix == Radix::Auto
        && !spec.scalar.is_fixed()
        && !builder.lowering.machine.frugal;
    is_free.then(|| odd_real_radix(spec.row(), &Context { rows: 1, ..builder.context(group.rows, group.columns) }))
}

impl OddRows<'_> {
    fn one_codelet(&self) -> Result<(Vec<Step>, Design), Refusal> {
        let (n, codelet) = (self.n, Codelet::HalfSpectrum { radix: self.n, transposed: false });
        let band = Band::new(codelet, 1, vec![Run::reals(0..n, 0)], vec![Run::complex((0..n).step_by(2), 0)]);
        let samples = self.group.reals(self.samples, n, 0, &[(n, 1)]);
        let design = Design { name: "stockham_dif", formula: f(n), policy: Policy::default(), together: 1 };
        Ok((self.bridge_to_bins(Bridge::new(n, n / 2 + 1, [band]), samples)?, design))
    }

    fn through_spectra(&self, spectra: Subsequences, work: &Array) -> Result<(Vec<Step>, Design), Refusal> {
        let (group, Subsequences { radix, len, pairs, .. }) = (self.group, spectra);
        // The inverse has the temporary as the source of two formulas, so neither may overwrite it.
        let work = &if self.inverse { work.read_only() } else { work.clone() };
        let alone = group.reals(self.samples, self.n, radix - 1, &[(len, radix)]);
        let (mut dfts, design) = self.dfts(len, 1, alone, spectra.view(group, work, pairs, 1))?;
        if pairs > 0 {
            let paired = group.pairs(self.samples, self.n, &[(len, radix), (pairs, 2)]);
            dfts.extend(self.dfts(len, pairs, paired, spectra.view(group, work, 0, pairs))?.0);
        }
        let all = group.numbers(&work.read_only(), 2 * spectra.numbers(), 0, &[(spectra.numbers(), 2)]);
        let bridge =
            Bridge::new(spectra.numbers(), self.n / 2 + 1, [spectra.first_bins(), spectra.other_bins(self.inverse)]);
        let untangling = self.bridge_to_bins(bridge, all)?;
        Ok((if self.inverse { [untangling, dfts] } else { [dfts, untangling] }.concat(), design))
    }

    /// `count` DFTs of length `len` side by side, from `samples` to `spectra` or back.
    fn dfts(&self, len: usize, count: usize, samples: View, spectra: View) -> Result<(Vec<Step>, Design), Refusal> {
        let note = format!(" (a real transform of length {} runs a complex one of length {len})", self.n);
        let design = self.group.design(len, count, if len == self.n { "" } else { &note })?;
        let ends = if self.inverse { Ends::new(&spectra, &samples) } else { Ends::new(&samples, &spectra) };
        Ok((self.group.builder.lower(&design.batched(self.group.rows), ends, design.policy)?, design))
    }

    /// Lowers `bridge` from `other` to the bins, or its transpose the other way.
    fn bridge_to_bins(&self, bridge: Bridge, other: View) -> Result<Vec<Step>, Refusal> {
        let bins = self.group.numbers(self.bins, self.n + 1, 0, &[(self.n / 2 + 1, 2)]);
        let (bridge, ends) = if self.inverse {
            (bridge.transposed(), Ends::new(&bins, &other))
        } else {
            (bridge, Ends::new(&other, &bins))
        };
        self.group.builder.lower(&self.group.each(bridge), ends, Policy::default())
    }
}

impl Subsequences {
    fn new(n: usize, radix: usize, lanes: usize) -> Self {
        let (len, pairs) = (n / radix, radix / 2);
        // If the spectra fill whole vectors, the lanes of their DFTs run across them. They then stay side by side.
        let is_side_by_side = lanes > 1 && (pairs + 1).is_multiple_of(lanes);
        let (bin_step, spectrum_step) = if is_side_by_side { (2 * (pairs + 1), 2) } else { (2, 2 * len) };
        Self { radix, len, pairs, bin_step, spectrum_step }
    }

    /// The complex numbers in a row of the temporary.
    fn numbers(self) -> usize {
        (self.pairs + 1) * self.len
    }

    /// `count` spectra from the `first` one on.
    fn view(self, group: &RowGroup, work: &Array, first: usize, count: usize) -> View {
        group.numbers(
            work,
            2 * self.numbers(),
            first * self.spectrum_step,
            &[(self.len, self.bin_step), (count, self.spectrum_step)],
        )
    }

    /// The results of one butterfly that lie in the lower half: the bins `first`, `first` + m, and so on.
    fn lower_results(self, first: usize, step: isize) -> Run {
        Run::complex((0..=self.pairs).map(|q| 2 * (first + q * self.len)), step)
    }

    /// Bin 0 of a pair has the sums of its two subsequences as its parts, so it needs no untangling.
    fn first_bins(self) -> Band {
        let parts = Run::reals((0..2 * self.pairs).map(|part| part / 2 * self.spectrum_step + part % 2), 0);
        let inputs = vec![parts, Run::complex([self.pairs * self.spectrum_step], 0)];
        Band::new(
            Codelet::HalfSpectrum { radix: self.radix, transposed: false },
            1,
            inputs,
            vec![self.lower_results(0, 0)],
        )
    }

    /// The band for bins k and m − k of every spectrum. The inverse counts each bin twice, so it asks for them `doubled`.
    fn other_bins(self, doubled: bool) -> Band {
        let of_each_spectrum = |bin: usize, step| {
            Run::complex((0..=self.pairs).map(|q| bin * self.bin_step + q * self.spectrum_step), step)
        };
        let inputs = vec![
            of_each_spectrum(1, self.bin_step as isize),
            of_each_spectrum(self.len - 1, -(self.bin_step as isize)),
        ];
        let conjugated_results = Run::complex((1..=self.pairs).rev().map(|q| 2 * (q * self.len - 1)), -2);

        // Untangling leaves twice the first subsequence of a pair, and 2i times the second.
        let half = if doubled { 1.0 } else { 0.5 };
        let twiddle = |a: isize| Spiral {
            constant: if a % 2 == 0 { C64::new(half, 0.0) } else { C64::new(0.0, -half) },
            first: a,
            step: a,
        };
        let codelet = Codelet::OddReal { radix: self.radix, transposed: false };
        Band::new(codelet, self.len / 2, inputs, vec![self.lower_results(1, 2), conjugated_results]).weighted(
            Side::Inside,
            self.radix * self.len,
            (0..self.radix as isize).map(twiddle),
        )
    }
}
