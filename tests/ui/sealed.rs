//! Not even a kernel can be given a trait by hand.

use kronfft::prelude::*;

#[kernel(n = 8)]
struct Floats;

impl BlockFft<i16, 8> for Floats {
    fn forward_block(&self, _: &mut [Complex<i16>; 8]) -> u32 {
        0
    }

    fn inverse_block(&self, _: &mut [Complex<i16>; 8]) -> u32 {
        0
    }
}

fn main() {}
