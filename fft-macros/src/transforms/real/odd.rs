//! Real transforms of an odd length r·m.
//!
//! Of the r subsequences x[r·j + a], neighbours pair up as complex ones of length m, and the last stays alone. A last
//! pass of radix r untangles the pairs and computes only the lower half of the bins.

use crate::spec::{Algo, Radix, Refusal};
use crate::transforms::Builder;
use crate::transforms::rows::{Numbers, RowGroup, Rows};
use fft_codegen::algorithms::{Design, odd_real_radix};
use fft_codegen::formula::{Kernel, f};
use fft_codegen::math::C64;
use fft_codegen::passes::{Policy, Step};

type Phases = Result<(Vec<Vec<Step>>, Design), Refusal>;

impl Builder<'_> {
    /// The phases of the forward transform, in order.
    pub(super) fn odd_rows(&self, mut group: RowGroup, samples: &Rows, bins: &Rows) -> Phases {
        let (n, inverse) = (self.spec.row(), self.route.inverse);
        let is_free = matches!(self.spec.algo, Algo::Auto | Algo::RowColumn)
            && self.spec.radix == Radix::Auto
            && !self.spec.scalar.is_fixed();
        let radix = if is_free { odd_real_radix(n, &self.context(group.rows, group.inner)) } else { 1 };
        let (m, pairs) = (n / radix, radix / 2);
        let half_spectrum = Kernel::HalfSpectrum { radix, inverse };
        if radix == n && is_free {
            let ports =
                [group.port(samples, Numbers::Real, 0..n, 0), group.port(bins, Numbers::Complex, (0..n).step_by(2), 0)];
            let design = Design { name: "stockham_dif", formula: f(n), policy: Policy::default(), together: 1 };
            return Ok((
                vec![group.pass(half_spectrum, 1, ports.map(|port| vec![port]), vec![]).into_iter().collect()],
                design,
            ));
        }

        let row = (pairs + 1) * m * group.inner;
        let temporary = self.lowering.temporary(&mut group.frame, group.rows * row);
        let pitch = if group.rows > 1 { 2 * row as isize } else { 0 };
        let work = &Rows {
            buffer: temporary.region.buffer,
            offset: temporary.offset,
            pitch,
            holds: Numbers::Complex,
            maps: vec![],
        };
        // The real cells from a bin to the next, and from a spectrum to the next. Spectra that fill whole vectors stay
        // side by side, as the lanes leave them.
        let lanes = self.lowering.machine.lanes;
        let (bin, spectrum) =
            if lanes > 1 && (pairs + 1).is_multiple_of(lanes) { (2 * (pairs + 1), 2) } else { (2, 2 * m) };
        let spectra = |first: usize, count: usize| {
            group.complex(work, first * spectrum, &[(m, bin as isize), (count, spectrum as isize)])
        };
        let alone = group.reals(samples, radix - 1, &[(m, radix as isize)]);
        let (mut transforms, design) = self.complex_rows(&group, m, 1, [alone, spectra(pairs, 1)])?;
        if pairs > 0 {
            let paired = group.complex(samples, 0, &[(m, radix as isize), (pairs, 2)]);
            transforms.extend(self.complex_rows(&group, m, pairs, [paired, spectra(0, pairs)])?.0);
        }

        // The bins that are m apart.
        let spaced =
            |first: usize, step| group.port(bins, Numbers::Complex, (0..=pairs).map(|q| 2 * (first + q * m)), step);
        let mut origins = vec![
            group.port(work, Numbers::Real, (0..2 * pairs).map(|part| part / 2 * spectrum + part % 2), 0),
            group.port(work, Numbers::Complex, [pairs * spectrum], 0),
        ];
        let mut outputs =
            vec![spaced(1, 2), group.port(bins, Numbers::Complex, (1..=pairs).rev().map(|q| 2 * (q * m - 1)), -2)];
        [&mut origins, &mut outputs].into_iter().for_each(|ports| ports.retain(|port| !port.address.points.is_empty()));
        let edge = group.pass(half_spectrum, 1, [origins, vec![spaced(0, 0)]], vec![]);

        let half = if inverse { 1.0 } else { 0.5 };
        let constants = (0..radix).map(|part| if part % 2 == 0 { C64::new(half, 0.0) } else { C64::new(0.0, -half) });
        let twiddles = group.twiddles(n, (0..radix as isize).collect(), constants.collect());
        let of_each =
            |k: usize, step| group.port(work, Numbers::Complex, (0..=pairs).map(|q| k * bin + q * spectrum), step);
        let inputs = vec![of_each(1, bin as isize), of_each(m - 1, -(bin as isize))];
        let rest = group.pass(Kernel::OddReal { radix, inverse }, m / 2, [inputs, outputs], twiddles);
        Ok((vec![transforms, edge.into_iter().chain(rest).collect()], design))
    }
}
