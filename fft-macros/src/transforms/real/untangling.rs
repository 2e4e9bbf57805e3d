//! The bridge from the DFT of the sample pairs to the bins of a real transform of even length n = 2m.
//!
//! With the even samples as real parts and the odd ones as imaginary parts, the DFT Z of length m has the spectra of both
//! mixed. Bins k and m − k of Z together give bins k and m − k of the real transform.

use crate::transforms::builder::Builder;
use fft_codegen::algorithms::Butterflies;
use fft_codegen::formula::{Band, Bridge, Codelet, Pairing, Run, Side, Spiral};
use fft_codegen::math::C64;

/// The weights of a blend are no roots of unity, so their table cannot be split in two. This is the longest n that has one.
const LONGEST_BLEND: usize = 1 << 16;

/// Where the first and the last bin, which are real, lie in a row.
#[derive(Clone, Copy, PartialEq)]
pub enum OuterBins {
    /// They are the two cells that number 0 has. The row then has as many cells as samples.
    Packed,
    /// They are the numbers 0 and m, whose imaginary parts are written as zeros.
    WithZeros,
    /// They are the real parts of the numbers 0 and m, whose imaginary parts are ignored.
    RealParts,
}

/// The untangling of n samples.
pub fn untangling(builder: &Builder, n: usize, outer_bins: OuterBins) -> Bridge {
    bridge(builder, n, outer_bins, interior_band(builder, n, Run::from_both_ends(2, n)))
}

/// What undoes the untangling, up to a factor of 2, if it runs with −i for i.
///
/// Each bin but the first and the last also stands for its mirror image in the upper half of the spectrum. So this is the
/// transpose of an untangling that doubles those bins.
pub fn tangling(builder: &Builder, n: usize, outer_bins: OuterBins) -> Bridge {
    bridge(builder, n, outer_bins, untangle_band(n, true, Run::from_both_ends(2, n))).transposed()
}

fn bridge(builder: &Builder, n: usize, outer_bins: OuterBins, interior: Band) -> Bridge {
    let (len, outputs) = match outer_bins {
        OuterBins::Packed => (n, Run::reals([0, 1], 0)),
        OuterBins::WithZeros => (n / 2 + 1, Run::complex([0, n], 0)),
        OuterBins::RealParts => (n / 2 + 1, Run::reals([0, n], 0)),
    };
    // Without vectors, the two parts of Z₀ are as quickly loaded one by one, and fixed point has no other way to part them.
    let has_vectors = builder.lowering.machine.backend.bits > 0;
    let first = match has_vectors {
        true => Band::new(Codelet::OuterBins { transposed: false }, 1, vec![Run::complex([0], 0)], vec![outputs]),
        false => Band::new(Codelet::Dft(2), 1, vec![Run::reals([0, 1], 0)], vec![outputs]),
    };
    let pairing = (has_vectors && interior.iterations > 0).then_some(Pairing::Negated);
    Bridge {
        pairing,
        keeps_parts_together: has_vectors,
        works_in_place: true,
        ..Bridge::new(n / 2, len, [first, interior])
    }
}

/// The band that writes bins k and m − k to `outputs`, for each k from 1 to m/2.
pub fn interior_band(builder: &Builder, n: usize, outputs: Vec<Run>) -> Band {
    if n > LONGEST_BLEND || builder.context.butterflies == Butterflies::Shortest {
        return untangle_band(n, false, outputs);
    }
    let twiddles = Spiral { constant: C64::ONE, first: 1, step: 1 };
    Band::new(Codelet::Blend, n / 4, Run::from_both_ends(2, n), outputs).weighted(Side::Inside, n, [twiddles])
}

fn untangle_band(n: usize, doubled: bool, outputs: Vec<Run>) -> Band {
    let twiddles = Spiral { constant: C64::new(0.0, if doubled { -1.0 } else { -0.5 }), first: 1, step: 1 };
    Band::new(Codelet::Untangle { doubled }, n / 4, Run::from_both_ends(2, n), outputs).weighted(
        Side::Inside,
        n,
        [twiddles],
    )
}
