//! Finds a tone in the samples of a 12-bit ADC, in floating and in fixed point, and checks the answers.
#![no_std]
#![no_main]

use cortex_m_semihosting::{debug, hprintln};
use kronfft::prelude::*;
use panic_semihosting as _;

const SAMPLES: usize = 512;
const RATE: usize = 8000;
const TONE: usize = 1250;
const MIDSCALE: i16 = 2048;

#[kernel(n = 512, domain = real, input = i16, output = magnitude)]
struct Float;

#[kernel(n = 512, domain = real, scalar = q15)]
struct Fixed;

/// A triangle wave with an amplitude of 400 codes, in noise that is as strong.
fn read_adc() -> [i16; SAMPLES] {
    let mut noise = 1_u32;
    core::array::from_fn(|at| {
        noise = noise.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        let phase = at * TONE % RATE;
        MIDSCALE + (phase.abs_diff(RATE / 2) / 5) as i16 - 400 + (noise >> 22) as i16 - 512
    })
}

/// The frequency and the power of the strongest bin.
fn strongest(power: impl Fn(usize) -> f32) -> (usize, f32) {
    let bin = (1..SAMPLES / 2).max_by(|&a, &b| power(a).total_cmp(&power(b))).unwrap_or_default();
    (bin * RATE / SAMPLES, power(bin))
}

#[cortex_m_rt::entry]
fn main() -> ! {
    let mut codes = read_adc().map(|code| code - MIDSCALE);
    let mut magnitudes = [0.0; Float::BINS];

    Float.analyze(&codes, &mut magnitudes);
    let (hertz, power) = strongest(|bin| magnitudes[bin] * magnitudes[bin]);
    hprintln!("f32: a tone at {} Hz", hertz);

    let exponent = Fixed.forward_block_packed(&mut codes);
    // A packed spectrum has bin k at 2k and 2k + 1, from k = 1 on.
    let (fixed_hertz, fixed_power) =
        strongest(|bin| codes[2 * bin..][..2].iter().map(|&part| f32::from(part) * f32::from(part)).sum());
    hprintln!("q15: a tone at {} Hz, with the exponent {}", fixed_hertz, exponent);

    let nyquist: i32 = read_adc().chunks(2).map(|pair| i32::from(pair[0] - pair[1])).sum();
    assert!((magnitudes[SAMPLES / 2] - nyquist.abs() as f32).abs() < 0.01);
    assert_eq!([hertz, fixed_hertz], [TONE; 2]);
    assert!((fixed_power * (1 << (2 * exponent)) as f32 / power - 1.0).abs() < 1e-3);
    debug::exit(debug::EXIT_SUCCESS);
    unreachable!("the emulator has exited")
}
