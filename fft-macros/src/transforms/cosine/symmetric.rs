//! The bridges around a DFT of N points for type I, where N is n − 1 for the cosine and n + 1 for the sine.
//!
//! Type I is the real DFT of 2N cells that hold the samples and then their mirror image:
//!
//! ```text
//! cosine, n = 4    x0  x1  x2  x3  x2  x1
//! sine,   n = 2    0   x0  x1  0  −x1 −x0
//! ```
//!
//! As in any real DFT, each two cells make one complex number, and an untangling follows the DFT. The cosine's bins are real,
//! and are its results. The sine's bins are imaginary, and its result k is i times bin k + 1.

use super::line::{Bridges, Line};
use crate::transforms::builder::Builder;
use crate::transforms::real::interior_band;
use fft_codegen::formula::{Band, Bridge, Codelet, PartsTable, Run, Side, im, minus, re};
use fft_codegen::math::C64;

const EXCHANGED: PartsTable = &[&[[im(0), re(0)]]];
const EXCHANGED_AND_NEGATED: PartsTable = &[&[[minus(im(0)), minus(re(0))]]];

/// The period N is at least 4.
pub fn bridges(builder: &Builder, line: Line) -> Bridges {
    Bridges::new(extension(line), untangling(builder, line))
}

/// The cells 2 to N − 1 and their mirror images move two at a time. The few cells that this leaves out move one by one.
fn extension(line: Line) -> Bridge {
    let period = line.wave.period(line.n);
    // Cell t holds sample t − `shift`.
    let shift = usize::from(line.wave.sine);
    let (forward_pairs, backward_pairs) = (period / 2 - 1, (period - 1) / 2);
    let forwards =
        Band::new(Codelet::Dft(1), forward_pairs, vec![Run::complex([2 - shift], 2)], vec![Run::complex([2], 2)]);
    let exchange =
        Codelet::Parts { table: if line.wave.sine { EXCHANGED_AND_NEGATED } else { EXCHANGED }, transposed: false };
    let backwards = Band::new(
        exchange,
        backward_pairs,
        vec![Run::complex([1 - shift], 2)],
        vec![Run::complex([2 * period - 2], -2)],
    );
    let left_out = (0..2).chain(2 + 2 * forward_pairs..2 * (period - backward_pairs));
    Bridge::new(line.n, period, [forwards, backwards].into_iter().chain(left_out.map(|cell| single_cell(line, cell))))
}

fn single_cell(Line { wave, n, input_edge, .. }: Line, cell: usize) -> Band {
    let (period, outputs) = (wave.period(n), vec![Run::reals([cell], 0)]);
    let mirrored = cell.min(2 * period - cell);
    let is_on_an_axis = mirrored.is_multiple_of(period);
    if wave.sine && is_on_an_axis {
        return Band::new(Codelet::Zero, 1, vec![], outputs);
    }
    // Every other sample is there twice, so an edge needs twice its weight to count as much.
    let factor = match (wave.sine, is_on_an_axis) {
        (true, _) if cell > period => -1.0,
        (false, true) => 2.0 * input_edge,
        _ => 1.0,
    };
    Band::new(Codelet::Dft(1), 1, vec![Run::reals([mirrored - usize::from(wave.sine)], 0)], outputs)
        .scaled(Side::Before, [factor.into()])
}

/// The DFT has each term of the definition's sum twice, so the results get half of the gain.
fn untangling(builder: &Builder, Line { wave, n, gain, output_edge, .. }: Line) -> Bridge {
    let (period, shift) = (wave.period(n), usize::from(wave.sine));
    let factor = if wave.sine { C64::I } else { C64::ONE } * (gain / 2.0);
    let outputs = vec![Run::reals([1 - shift], 1), Run::reals([period - 1 - shift], -1)];
    let interior = interior_band(builder, 2 * period, outputs).scaled(Side::After, [factor; 2]);
    // The sine's bins 0 and N are zero, and are no results.
    let edges = Band::new(Codelet::Dft(2), 1 - shift, vec![Run::reals([0, 1], 0)], vec![Run::reals([0, period], 0)]);
    Bridge::new(period, n, [edges.scaled(Side::After, [factor * output_edge; 2]), interior])
}
