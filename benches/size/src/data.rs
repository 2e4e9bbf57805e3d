//! Noise for any of the kernels' arrays, and a digest that changes with each of their bits.

use kronfft::Complex;

pub trait Data {
    /// Draws a value, and advances the generator's `state`.
    fn noise(state: &mut u32) -> Self;

    /// Mixes the value into the digest of those `before` it.
    fn digest(&self, before: u32) -> u32;
}

fn next(state: &mut u32) -> i32 {
    *state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
    state.cast_signed()
}

/// `$from` makes the number from 32 random bits.
macro_rules! numbers {
    ($($number:ty: $from:expr),*) => {
        $(impl Data for $number {
            fn noise(state: &mut u32) -> Self {
                $from(next(state)) as Self
            }

            fn digest(&self, before: u32) -> u32 {
                self.to_le_bytes().iter().fold(before, |digest, &byte| digest.wrapping_mul(31).wrapping_add(byte.into()))
            }
        })*
    };
}

numbers!(u8: |bits| bits >> 24, i16: |bits| bits >> 17, i32: |bits| bits >> 1, f32: |bits| bits >> 16, f64: |bits| bits);

impl<T: Data> Data for Complex<T> {
    fn noise(state: &mut u32) -> Self {
        Self::new(T::noise(state), T::noise(state))
    }

    fn digest(&self, before: u32) -> u32 {
        self.im.digest(self.re.digest(before))
    }
}

impl<T: Data, const N: usize> Data for [T; N] {
    fn noise(state: &mut u32) -> Self {
        core::array::from_fn(|_| T::noise(state))
    }

    fn digest(&self, before: u32) -> u32 {
        self.iter().fold(before, |digest, value| value.digest(digest))
    }
}
