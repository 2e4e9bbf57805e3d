//! The passes around a DFT of n/2 points. Each takes a number together with its mirror image.

use super::{Line, Stations};
use crate::transforms::rows::{Numbers, Rows};
use fft_codegen::formula::Kernel;
use fft_codegen::formula::wave::{Family, Parts, im, minus, re};
use fft_codegen::math::C64;
use fft_codegen::passes::{Port, Side, Step};
use std::f64::consts::FRAC_1_SQRT_2;

/// Type IV pairs sample 2j with sample n − 1 − 2j. These tables are for the cosine and for the sine.
const FOUR_IN: [Parts; 2] = [&[&[[re(0), im(1)]], &[[re(1), im(0)]]], &[&[[im(1), re(0)]], &[[im(0), re(1)]]]];
const FOUR_OUT: [Parts; 2] = [&[&[[re(0), minus(im(1))]], &[[re(1), minus(im(0))]]], FOUR_IN[0]];

/// The MDCT is type IV of (−c reversed − d, a − b reversed), for the quarters a to d. These tables take them as d, c, a, b.
const FOLD: Parts =
    &[&[[minus(re(0)), minus(re(3))], [minus(im(1)), im(2)]], &[[minus(im(3)), minus(im(0))], [re(2), minus(re(1))]]];
const UNFOLD: Parts =
    &[&[[minus(re(0)), im(1)]], &[[im(1), minus(re(0))]], &[[re(1), minus(im(0))]], &[[im(0), minus(re(1))]]];

/// Type II is a real DFT of the even samples and then the odd ones in reverse (Makhoul). The sine negates the odd ones.
const TWO_IN: [Parts; 2] =
    [&[&[[re(0), re(1)]], &[[im(1), im(0)]]], &[&[[re(0), re(1)]], &[[minus(im(1)), minus(im(0))]]]];
const THREE_OUT: [Parts; 2] =
    [&[&[[re(0), minus(im(1))]], &[[minus(im(0)), re(1)]]], &[&[[re(0), im(1)]], &[[minus(im(0)), minus(re(1))]]]];
const SAME: Parts = &[&[[re(0), im(0)]]];
const CONJUGATE: Parts = &[&[[re(0), minus(im(0))]]];
const TWICE: Parts = &[SAME[0], SAME[0]];
const SUM: Parts = &[&[[re(0), im(0)], [re(1), im(1)]]];

/// The passes before the DFT and those after it.
pub fn ends(line: &Line, stations: &Stations) -> [Vec<Step>; 2] {
    let [before, after] = match line.wave.family {
        Family::Two => [reordering(line, stations, false), untangling(line, stations, false)],
        Family::Three => [untangling(line, stations, true), reordering(line, stations, true)],
        _ => type_four(line, stations),
    };
    [before, after].map(|steps| steps.into_iter().flatten().collect())
}

type Passes = Vec<Option<Step>>;

/// The numbers that start at cell `up` and go up, and those that end at cell `down` and go down.
fn mirrored(stations: &Stations, side: &Rows, [up, down]: [usize; 2]) -> Vec<Port> {
    vec![
        stations.group.port(side, Numbers::Complex, [up], 2),
        stations.group.port(side, Numbers::Complex, [down - 2], -2),
    ]
}

fn type_four(&Line { wave, n, gain, .. }: &Line, stations: &Stations) -> [Passes; 2] {
    let (Stations { group, input, work, output }, sine, last) = (stations, usize::from(wave.sine), n as isize / 2 - 1);
    let whole = |side| mirrored(stations, side, [0, n]);
    let quarters = |side| {
        [mirrored(stations, side, [3 * n / 2; 2]), mirrored(stations, side, [n / 2; 2]).into_iter().rev().collect()]
            .concat()
    };
    let (gather, inputs) = if wave.family == (Family::Lapped { transposed: false }) {
        (FOLD, quarters(input))
    } else {
        (FOUR_IN[sine], whole(input))
    };
    let (scatter, outputs) = if wave.family == (Family::Lapped { transposed: true }) {
        (UNFOLD, quarters(output))
    } else {
        (FOUR_OUT[sine], whole(output))
    };
    let before = stations.twiddles(Side::After, 8 * n, [&[1, 4 * last + 1], &[4, -4]], &[C64::from(gain); 2]);
    let after = stations.twiddles(Side::Before, 2 * n, [&[0, last], &[1, -1]], &[C64::from(1.0); 2]);
    [
        vec![group.pass(Kernel::Parts(gather), n.div_ceil(4), [inputs, whole(work)], before)],
        vec![group.pass(Kernel::Parts(scatter), n.div_ceil(4), [whole(work), outputs], after)],
    ]
}

fn swapped_if(transposed: bool, [a, b]: [Vec<Port>; 2]) -> [Vec<Port>; 2] {
    if transposed { [b, a] } else { [a, b] }
}

fn reordering(&Line { wave, n, .. }: &Line, stations: &Stations, transposed: bool) -> Passes {
    let (Stations { group, work, .. }, sine) = (stations, usize::from(wave.sine));
    let samples = if transposed { &stations.output } else { &stations.input };
    let ports = [vec![group.port(samples, Numbers::Complex, [0, 2], 4)], mirrored(stations, work, [0, n])];
    // Where 4 does not divide n, the last two samples make the number in the middle.
    let middle =
        [(samples, n - 2), (work, n / 2 - 1)].map(|(side, cell)| vec![group.port(side, Numbers::Complex, [cell], 0)]);
    let (parts, alone) =
        (if transposed { THREE_OUT } else { TWO_IN }[sine], if transposed == wave.sine { SAME } else { CONJUGATE });
    vec![
        group.pass(Kernel::Parts(parts), n / 4, swapped_if(transposed, ports), vec![]),
        group.pass(Kernel::Parts(alone), n / 2 % 2, swapped_if(transposed, middle), vec![]),
    ]
}

fn untangling(&Line { wave, n, gain, edges, .. }: &Line, stations: &Stations, transposed: bool) -> Passes {
    let (Stations { group, work, .. }, half) = (stations, n / 2);
    let (bins, edge) = if transposed { (&stations.input, edges[0]) } else { (&stations.output, edges[1]) };
    // The sine has its results in reverse.
    let reals = |(cell, step): (usize, isize)| match wave.sine {
        false => group.port(bins, Numbers::Real, [cell], step),
        true => group.port(bins, Numbers::Real, [n - 1 - cell], -step),
    };
    let origin = [vec![group.port(work, Numbers::Complex, [0], 0)], [(0, 0), (half, 0)].map(reals).to_vec()];
    let constants = [C64::new(1.0, -1.0) * (gain * edge), C64::new(1.0, 1.0) * (gain * FRAC_1_SQRT_2)];
    let (parts, side) = if transposed { (SUM, Side::Before) } else { (TWICE, Side::After) };
    let first = group.pass(
        Kernel::Parts(parts),
        1,
        swapped_if(transposed, origin),
        stations.twiddles(side, 1, [&[0; 2]; 2], &constants),
    );
    if n == 2 {
        return vec![first];
    }
    let ports =
        [mirrored(stations, work, [2, n]), [(1, 1), (n - 1, -1), (half - 1, -1), (half + 1, 1)].map(reals).to_vec()];
    let twiddles =
        stations.twiddles(Side::Inside, 4 * n, [&[1, 5]; 2], &[C64::from(gain / 2.0), C64::new(0.0, -gain / 2.0)]);
    vec![first, group.pass(Kernel::CosineUntangle { transposed }, half / 2, swapped_if(transposed, ports), twiddles)]
}
