//! The passes around a DFT of n points, for types II to IV of an odd length.
//!
//! With the even samples first and then the odd ones in reverse, sample j has the angle of 4j + 1 (Makhoul). Each result is then
//! the real part of one bin, times a root of unity. Type III is the transpose of type II.

use super::{Line, Stations};
use crate::transforms::rows::{Numbers, Rows};
use fft_codegen::formula::Kernel;
use fft_codegen::formula::wave::Family;
use fft_codegen::math::C64;
use fft_codegen::passes::{Side, Step};

/// Some reals, and the numbers of the DFT that they go with.
struct Run {
    count: usize,
    /// Each is the first position, and the step.
    reals: (usize, isize),
    numbers: (usize, isize),
    /// Number j is multiplied by `constant`·ω^(`angle[0]` + j·`angle[1]`), where ω has the order 8n.
    constant: C64,
    angle: [isize; 2],
}

/// The passes before the DFT and those after it.
pub fn ends(&Line { wave, n, gain, edges, .. }: &Line, stations: &Stations) -> [Vec<Step>; 2] {
    let (is_four, is_three) = (wave.family == Family::Four, wave.family == Family::Three);
    let (one, angle) = (C64::from(1.0), [0, if is_four { 4 } else { 0 }]);
    let samples = [
        Run { count: n.div_ceil(2), reals: (0, 2), numbers: (0, 1), constant: one, angle },
        Run {
            count: n / 2,
            reals: (1, 2),
            numbers: (n - 1, -1),
            constant: if is_four == wave.sine { one } else { -one },
            angle,
        },
    ];
    let (gain, edge) = (if is_four && wave.sine { C64::I } else { one } * gain, edges[usize::from(!is_three)]);
    let bins = [(0, 1, if is_four { 1.0 } else { edge }), (1, n - 1, 1.0)].map(|(first, count, weight)| Run {
        count,
        // The sines of types II and III have their coefficients in reverse.
        reals: if wave.sine && !is_four { ((n - 1).saturating_sub(first), -1) } else { (first, 1) },
        numbers: (first, 1),
        constant: gain * weight,
        angle: [isize::from(is_four), 2],
    });
    let [before, after] = if is_three { [bins, samples] } else { [samples, bins] };
    [(before, &stations.input, 0), (after, &stations.output, 1)]
        .map(|(runs, side, position)| runs.iter().filter_map(|run| pass(stations, n, run, side, position)).collect())
}

/// The reals on `side` are the input of the pass at `position` 0, and its output at 1.
fn pass(stations: &Stations, n: usize, run: &Run, side: &Rows, position: usize) -> Option<Step> {
    let (group, &Run { count, reals, numbers: (first, step), constant, angle: [start, slope] }) =
        (&stations.group, run);
    let mut ports = [
        vec![group.port(side, Numbers::Real, [reals.0], reals.1)],
        vec![group.port(&stations.work, Numbers::Complex, [2 * first], 2 * step)],
    ];
    ports.rotate_left(position);
    let angles = [[start + slope * first as isize], [slope * step]];
    group.pass(
        Kernel::Dft(1),
        count,
        ports,
        stations.twiddles(Side::Before, 8 * n, [&angles[0], &angles[1]], &[constant]),
    )
}
