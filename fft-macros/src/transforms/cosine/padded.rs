//! The passes around a DFT of 2N points, which serves any type and length with about four times the work.
//!
//! The wave of (j + a)·(k + b) is the real part of a root of j·b, one of j·k, which is the DFT, and one of a·(k + b).

use super::{Line, Stations};
use crate::transforms::rows::Numbers;
use fft_codegen::formula::Kernel;
use fft_codegen::math::C64;
use fft_codegen::passes::{Side, Step};

/// The passes before the DFT and those after it.
pub fn ends(&Line { wave, n, gain, edges, .. }: &Line, stations: &Stations) -> [Vec<Step>; 2] {
    let (Stations { group, input, work, output }, period) = (stations, wave.period(n));
    let ([a, b], lens) = (wave.offsets(n).map(|offset| offset as isize), wave.lens(n));
    // The first element, the middle and the last, each with its count and its weight.
    let runs = |side: usize| {
        let [first, last] = [0, lens[side] - 1].map(|at| usize::from(wave.is_edge(n, side, at)));
        let last = last.min(lens[side] - first);
        [(0, first, edges[side]), (first, lens[side] - first - last, 1.0), (lens[side] - last, last, edges[side])]
    };
    let numbers = |at: usize| vec![group.port(work, Numbers::Complex, [2 * at], 2)];
    let before = runs(0).map(|(at, count, weight)| {
        let twiddles = stations.twiddles(Side::Before, 4 * period, [&[at as isize * b], &[b]], &[C64::from(weight)]);
        group.pass(Kernel::Dft(1), count, [vec![group.port(input, Numbers::Real, [at], 1)], numbers(at)], twiddles)
    });
    let zeros = group.pass(Kernel::Zero, 2 * period - lens[0], [vec![], numbers(lens[0])], vec![]);
    let after = runs(1).map(|(at, count, weight)| {
        let constant = if wave.sine { C64::I } else { C64::from(1.0) } * (gain * weight);
        let twiddles =
            stations.twiddles(Side::Before, 8 * period, [&[a * (2 * at as isize + b)], &[2 * a]], &[constant]);
        group.pass(Kernel::Dft(1), count, [numbers(at), vec![group.port(output, Numbers::Real, [at], 1)]], twiddles)
    });
    [before.into_iter().chain([zeros]).flatten().collect(), after.into_iter().flatten().collect()]
}
