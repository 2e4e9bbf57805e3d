//! The bridges around a DFT of 2N points, which serve any type and length with about four times the work.
//!
//! The angle (j + a)·(k + b) of the definition is j·b + j·k + a·(k + b). The first term is a twiddle of the input, the second
//! is the DFT, and the third is a twiddle of the output, of which the real part is kept.

use super::line::{Bridges, Line};
use fft_codegen::formula::wave::WaveRow;
use fft_codegen::formula::{Band, Bridge, Codelet, Run, Side, Spiral};
use fft_codegen::math::C64;

/// Consecutive elements of a row that have the same weight.
struct Stretch {
    first: usize,
    count: usize,
    weight: f64,
}

pub fn bridges(Line { wave, n, gain, input_edge, output_edge }: Line) -> Bridges {
    let (input, output, period) = (wave.input(n), wave.output(n), wave.period(n));
    // These are twice the a and the b of the definition.
    let (a, b) = (input.doubled_offset as isize, output.doubled_offset as isize);

    let samples =
        stretches(input, input_edge).map(|Stretch { first, count, weight }| {
            let twiddles = Spiral { constant: weight.into(), first: first as isize * b, step: b };
            Band::new(Codelet::Dft(1), count, vec![Run::reals([first], 1)], vec![Run::complex([2 * first], 2)])
                .weighted(Side::Before, 4 * period, [twiddles])
        });
    let zeros = Band::new(Codelet::Zero, 2 * period - input.len, vec![], vec![Run::complex([2 * input.len], 2)]);
    let results =
        stretches(output, output_edge).map(|Stretch { first, count, weight }| {
            let constant = if wave.sine { C64::I } else { C64::ONE } * (gain * weight);
            let twiddles = Spiral { constant, first: a * (2 * first as isize + b), step: 2 * a };
            Band::new(Codelet::Dft(1), count, vec![Run::complex([2 * first], 2)], vec![Run::reals([first], 1)])
                .weighted(Side::Before, 8 * period, [twiddles])
        });
    Bridges::new(
        Bridge::new(input.len, 2 * period, samples.into_iter().chain([zeros])),
        Bridge::new(2 * period, output.len, results),
    )
}

/// The first element if it is an edge, the elements between the edges, and the last element if it is an edge.
fn stretches(row: WaveRow, edge_weight: f64) -> [Stretch; 3] {
    let leading = usize::from(row.is_edge(0));
    let trailing = usize::from(row.is_edge(row.len - 1)).min(row.len - leading);
    [
        Stretch { first: 0, count: leading, weight: edge_weight },
        Stretch { first: leading, count: row.len - leading - trailing, weight: 1.0 },
        Stretch { first: row.len - trailing, count: trailing, weight: edge_weight },
    ]
}
