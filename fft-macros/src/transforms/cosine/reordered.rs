//! The bridges around a DFT of n points, for types II and IV of an odd length.
//!
//! With the even samples first and then the odd ones in reverse, the sample at position j has the angle of 4j + 1 in every
//! result (Makhoul). Each result is then the real part of one bin, times a root of unity.

use super::line::{Bridges, Line};
use fft_codegen::formula::{Band, Bridge, Codelet, Run, Side, Spiral};
use fft_codegen::math::C64;

pub fn type_two(line: Line) -> Bridges {
    let Line { wave, n, gain, output_edge, .. } = line;
    // The sine negates the odd samples, and has its results in reverse.
    let before = reordering(n, 0, if wave.sine { -1.0 } else { 1.0 });
    let results =
        |first: usize| if wave.sine { Run::reals([(n - 1).saturating_sub(first)], -1) } else { Run::reals([first], 1) };
    let twiddles = |first: isize, factor: f64| Spiral { constant: factor.into(), first: 2 * first, step: 2 };
    let edge = twiddled_copy(n, 1, Run::complex([0], 2), results(0), twiddles(0, gain * output_edge));
    let others = twiddled_copy(n, n - 1, Run::complex([2], 2), results(1), twiddles(1, gain));
    Bridges::new(before, Bridge::new(n, n, [edge, others]))
}

pub fn type_four(Line { wave, n, gain, .. }: Line) -> Bridges {
    // The cosine negates the odd samples. The sine takes the imaginary parts of the same products.
    let before = reordering(n, 4, if wave.sine { 1.0 } else { -1.0 });
    let twiddles = Spiral { constant: if wave.sine { C64::I } else { C64::ONE } * gain, first: 1, step: 2 };
    Bridges::new(before, Bridge::new(n, n, [twiddled_copy(n, n, Run::complex([0], 2), Run::reals([0], 1), twiddles)]))
}

/// The number at position j is multiplied by ω^(j·`slope`), and an odd sample also by `odd_sign`.
fn reordering(n: usize, slope: isize, odd_sign: f64) -> Bridge {
    let upwards = Spiral { constant: C64::ONE, first: 0, step: slope };
    let downwards = Spiral { constant: odd_sign.into(), first: slope * (n as isize - 1), step: -slope };
    let even = twiddled_copy(n, n.div_ceil(2), Run::reals([0], 2), Run::complex([0], 2), upwards);
    let odd = twiddled_copy(n, n / 2, Run::reals([1], 2), Run::complex([2 * (n - 1)], -2), downwards);
    Bridge::new(n, n, [even, odd])
}

/// The root of unity ω of the `twiddles` has the order 8n.
fn twiddled_copy(n: usize, count: usize, from: Run, to: Run, twiddles: Spiral) -> Band {
    Band::new(Codelet::Dft(1), count, vec![from], vec![to]).weighted(Side::Before, 8 * n, [twiddles])
}
