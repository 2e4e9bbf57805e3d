//! A system with small stacks gets kernels that need no scratch.
#![no_std]

use kronfft::prelude::*;

#[kernel(n = 1024)]
pub struct Spectrum;

#[kernel(n = 480, domain = real)]
pub struct RealSpectrum;

#[kernel(n = 256, scalar = q15)]
pub struct FixedSpectrum;

const _: () = assert!(Spectrum::SCRATCH_LEN + RealSpectrum::SCRATCH_LEN + FixedSpectrum::SCRATCH_LEN == 0);
