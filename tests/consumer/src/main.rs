//! Uses a renamed kronfft under the strictest lints, beside names that generated code might use too.
#![forbid(unsafe_code)]
#![deny(warnings, missing_docs, clippy::pedantic, clippy::nursery, unreachable_pub, unused_qualifications)]

use renamed::prelude::*;
use std::f32::consts;

#[allow(non_upper_case_globals)]
const scratch: f32 = 1.0;
struct T;
struct Option;

#[kernel(sizes = [60, 1024], crate = renamed)]
struct Spectra;

#[kernel(n = 256, domain = real, scalar = f64, crate = ::renamed)]
struct Real;

fn main() {
    let _ = (T, Option);
    // These factors reach the generated code as literals, which Clippy must not take for approximations.
    let _ = fft!(n = 16, transform = dct2, scale = [3.14, std::f64::consts::PI]);
    let _ = fft!(n = 16, convolve = true, scale = [1, consts::TAU]);
    let mut data = [Complex::new(scratch, 0.0); 1024];
    fft!(n = 1024, algo = stockham, radix = 4, simd = 4).forward(&mut data);
    assert_eq!(data[..2], [Complex::new(1024.0, 0.0), Complex::new(0.0, 0.0)]);
    Spectra.inverse(&mut data);
    assert_eq!(data[1023], Complex::new(1.0, 0.0));
    fft!(n = 1024, algo = gentleman_sande, order = scrambled).forward(&mut data);
    assert_eq!(data[0], Complex::new(1024.0, 0.0));

    fft!(n = 1024, optimize = size).forward(&mut data);
    assert_eq!(data[1023], Complex::new(1024.0, 0.0));

    let mut samples = [1.0; 256];
    Real.forward_packed(&mut samples);
    assert!((samples[0] - 256.0).abs() < 1e-12);
    println!("{}", Real.info());
}
