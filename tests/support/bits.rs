//! A digest of fixed-point results, which must be the same on every target. The firmware checks it too.

use kronfft::prelude::*;

/// Computed on x86-64, where `tests/fixed.rs` compares such kernels with the reference.
pub const EXPECTED: u32 = 2_375_491_620;

struct Digest {
    noise: u32,
    hash: u32,
}

impl Digest {
    fn sample(&mut self) -> i32 {
        self.noise = self.noise.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        self.noise as i32
    }

    fn take(&mut self, values: impl IntoIterator<Item = impl Into<i32>>) {
        self.hash = values
            .into_iter()
            .fold(self.hash, |hash, value| (hash ^ value.into() as u32).wrapping_mul(16_777_619).rotate_left(5));
    }
}

macro_rules! cases {
    ($($name:ident: $scalar:ident, $type:ty, $n:literal;)*) => {
        $(#[inline(never)] // A microcontroller has room for one case at a time.
        fn $name(digest: &mut Digest) {
            let mut sample = || (digest.sample() >> (32 - <$type>::BITS)) as $type;
            let (kernel, mut data) = (fft!(n = $n, scalar = $scalar), [(); $n].map(|()| Complex::new(sample(), sample())));
            kernel.forward(&mut data);
            digest.take(data.iter().flat_map(|z| [z.re, z.im]));
            kernel.inverse(&mut data);
            let exponent = kernel.forward_block(&mut data) as $type;
            digest.take(data.iter().flat_map(|z| [z.re, z.im]).chain([exponent]));

            let mut samples = data.map(|z| z.re);
            fft!(n = $n, scalar = $scalar, domain = real).forward_packed(&mut samples);
            digest.take(samples);
        })*

        pub fn digest() -> u32 {
            let mut digest = Digest { noise: 1, hash: 0 };
            $($name(&mut digest);)*
            digest.hash
        }
    };
}

cases! {
    q15_power: q15, i16, 128;
    q15_mixed: q15, i16, 120;
    q31_power: q31, i32, 128;
    q31_mixed: q31, i32, 120;
}
