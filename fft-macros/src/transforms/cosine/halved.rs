//! The bridges around a DFT of m = n/2 points, for types II and IV of an even length and for the MDCT.
//!
//! Each iteration takes one of the DFT's numbers together with the number at the same distance from the other end.

use super::line::{Bridges, Line};
use fft_codegen::formula::{Band, Bridge, Codelet, Pairing, PartsTable, Run, Side, Spiral, im, minus, re};
use fft_codegen::math::C64;
use std::f64::consts::FRAC_1_SQRT_2;

/// Type IV makes number j of the samples 2j and n − 1 − 2j. The inputs are two samples from each end of the row.
const FOUR_IN: PartsTable = &[&[[re(0), im(1)]], &[[re(1), im(0)]]];
/// The sine reads the samples in reverse, which exchanges the two parts.
const SINE_FOUR_IN: PartsTable = &[&[[im(1), re(0)]], &[[im(0), re(1)]]];
/// Number k has result 2k as its real part, and result n − 1 − 2k as its negated imaginary part.
const FOUR_OUT: PartsTable = &[&[[re(0), minus(im(1))]], &[[re(1), minus(im(0))]]];

/// If the quarters of its samples are a, b, c and d, the MDCT is type IV of (−c reversed − d, a − b reversed). The four
/// inputs of this table go through d upwards, c downwards, a downwards and b upwards.
const MDCT_IN: PartsTable =
    &[&[[minus(re(0)), minus(re(3))], [minus(im(1)), im(2)]], &[[minus(im(3)), minus(im(0))], [re(2), minus(re(1))]]];

/// Type II is a real DFT of the even samples followed by the odd ones in reverse (Makhoul). Of four samples, the two even
/// ones make a number at the front, and the two odd ones a number at the back.
const TWO_IN: PartsTable = &[&[[re(0), re(1)]], &[[im(1), im(0)]]];
/// The sine negates the odd samples.
const SINE_TWO_IN: PartsTable = &[&[[re(0), re(1)]], &[[minus(im(1)), minus(im(0))]]];

const SAME: PartsTable = &[&[[re(0), im(0)]]];
const CONJUGATE: PartsTable = &[&[[re(0), minus(im(0))]]];
const TWICE: PartsTable = &[SAME[0], SAME[0]];

fn parts(table: PartsTable) -> Codelet {
    Codelet::Parts { table, transposed: false }
}

fn paired(input_len: usize, output_len: usize, pairing: Pairing, bands: impl IntoIterator<Item = Band>) -> Bridge {
    Bridge { pairing: Some(pairing), keeps_parts_together: true, ..Bridge::new(input_len, output_len, bands) }
}

/// Type IV and the MDCT are a DFT between two diagonals of twiddles.
pub fn type_four(Line { wave, n, gain, .. }: Line) -> Bridges {
    let (m, last) = (n / 2, n as isize / 2 - 1);
    let (table, inputs) = match (wave.is_lapped(), wave.sine) {
        (true, _) => {
            let around_first_quarter = Run::from_both_ends(m, m).into_iter().rev();
            (MDCT_IN, Run::from_both_ends(3 * m, 3 * m).into_iter().chain(around_first_quarter).collect())
        }
        (false, true) => (SINE_FOUR_IN, Run::from_both_ends(0, n)),
        (false, false) => (FOUR_IN, Run::from_both_ends(0, n)),
    };
    // Number j is multiplied by ω^(4j + 1), where ω has the order 8n.
    let constant = C64::from(gain);
    let twiddles = [Spiral { constant, first: 1, step: 4 }, Spiral { constant, first: 4 * last + 1, step: -4 }];
    let before = Band::new(parts(table), m.div_ceil(2), inputs, Run::from_both_ends(0, n)).weighted(
        Side::After,
        8 * n,
        twiddles,
    );

    // Bin k is multiplied by ω^k, where ω has the order 2n. The sine negates every other result.
    let twiddles =
        [Spiral { constant: C64::ONE, first: 0, step: 1 }, Spiral { constant: C64::ONE, first: last, step: -1 }];
    let after = Band::new(
        parts(if wave.sine { FOUR_IN } else { FOUR_OUT }),
        m.div_ceil(2),
        Run::from_both_ends(0, n),
        Run::from_both_ends(0, n),
    )
    .weighted(Side::Before, 2 * n, twiddles);
    Bridges::new(paired(wave.input(n).len, m, Pairing::Reversed, [before]), paired(m, n, Pairing::Reversed, [after]))
}

pub fn type_two(line: Line) -> Bridges {
    Bridges::new(reordering(line), untangling(line))
}

fn reordering(Line { wave, n, .. }: Line) -> Bridge {
    let (table, middle_table) = if wave.sine { (SINE_TWO_IN, CONJUGATE) } else { (TWO_IN, SAME) };
    let pairs = Band::new(parts(table), n / 4, vec![Run::complex([0, 2], 4)], Run::from_both_ends(0, n));
    // Where 4 does not divide n, the last two samples make the number in the middle.
    let middle =
        Band::new(parts(middle_table), n / 2 % 2, vec![Run::complex([n - 2], 0)], vec![Run::complex([n / 2 - 1], 0)]);
    // This bridge only shuffles. A pass that it was folded into measured slower than the two passes, so it has no pairing.
    Bridge { keeps_parts_together: true, ..Bridge::new(n, n / 2, [pairs, middle]) }
}

fn untangling(Line { wave, n, gain, output_edge, .. }: Line) -> Bridge {
    let m = n / 2;
    // The sine has its results in reverse.
    let results = |first: usize, step: isize| {
        if wave.sine { Run::reals([n - 1 - first], -step) } else { Run::reals([first], step) }
    };
    // Results 0 and m are the sum and the difference of the two parts of bin 0, each as the real part of a product.
    let constants = [C64::new(1.0, -1.0) * (gain * output_edge), C64::new(1.0, 1.0) * (gain * FRAC_1_SQRT_2)];
    let first = Band::new(parts(TWICE), 1, vec![Run::complex([0], 0)], vec![results(0, 0), results(m, 0)])
        .scaled(Side::After, constants);
    if m == 1 {
        return Bridge { keeps_parts_together: true, ..Bridge::new(m, n, [first]) };
    }
    let outputs = vec![results(1, 1), results(n - 1, -1), results(m - 1, -1), results(m + 1, 1)];
    let twiddles = [
        Spiral { constant: C64::new(gain / 2.0, 0.0), first: 1, step: 1 },
        Spiral { constant: C64::new(0.0, -gain / 2.0), first: 5, step: 5 },
    ];
    let others = Band::new(Codelet::CosineUntangle { transposed: false }, m / 2, Run::from_both_ends(2, n), outputs);
    paired(m, n, Pairing::Negated, [first, others.weighted(Side::Inside, 4 * n, twiddles)])
}
