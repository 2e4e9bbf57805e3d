//! The vocabulary of fixed-point kernels. Every target computes the same bits.
//!
//! A pass multiplies each `Raw` input by its twiddle and by the pass's gain, so that its additions cannot overflow.
//! The `wide` modules keep the whole product, of twice the bits, and round once as they store. `narrow` and `rough`
//! round at once, which is quicker, and serve the early passes, whose errors the later ones shrink.
//!
//! A gain is in units of 2⁻ᴮᴵᵀˢ. A table is in units of 2²⁻ᴮᴵᵀˢ, and holds four times the gain where it includes one.
//!
//! # Safety
//! The functions that take pointers require the scalars that they name to be valid.
#![allow(missing_docs, clippy::missing_safety_doc)] // Stated above, once for both formats.

/// Defines DSP instructions of Arm on a type of one word, each with its equivalent for other targets.
macro_rules! instructions {
    ($word:ty: $($name:ident($($argument:ident),*) $template:literal = $portable:expr;)*) => {
        inlined! {
            $(fn $name($($argument: $word),*) -> $word {
                #[cfg(arm_dsp)]
                {
                    let result: i32;
                    // SAFETY: the instruction changes only its destination and the flags.
                    unsafe { core::arch::asm!($template, lateout(reg) result,
                        $(in(reg) i32::from($argument),)* options(pure, nomem, nostack)) };
                    result.into()
                }
                #[cfg(not(arm_dsp))]
                $portable
            })*
        }
    };
}

mod block;
mod q15_arithmetic;
mod q31_arithmetic;

pub use block::Block;

/// Defines a module whose sums are `Raw` numbers, with no wider type between them.
macro_rules! single_words {
    ($name:ident, $arithmetic:ident, $rotate:ident) => {
        pub mod $name {
            use crate::fixed::$arithmetic as arithmetic;
            pub use arithmetic::{Raw, add, add_i, load, store, sub, sub_i, $rotate as widen_rotate};

            inlined! {
                pub fn widen(a: Raw, gain: i64, _bias: i64) -> Raw {
                    arithmetic::shrink(a, gain)
                }

                pub fn narrow<const SHIFT: u32, const BIASED: bool>(a: Raw) -> Raw {
                    a
                }
            }
        }
    };
}

/// `$arithmetic` has `Raw`, the products of `Raw` numbers, and their sums.
macro_rules! format {
    ($name:ident, $scalar:ident, $double:ident, $arithmetic:ident, $($module:ident: $rotate:ident),*) => {
        pub mod $name {
            $(single_words!($module, $arithmetic, $rotate);)*

            pub mod wide {
                use crate::fixed::{Block, $arithmetic as arithmetic};
                pub use arithmetic::{Raw, load, store};

                const BITS: u32 = $scalar::BITS;

                #[derive(Clone, Copy)]
                pub struct Wide($double, $double);

                /// A real factor, in units of 2⁻³⁰.
                pub type Factor = i32;

                primitives! { []
                    fn splat(k: Factor) -> Factor = k;
                    fn add(a: Wide, b: Wide) -> Wide = Wide(a.0.wrapping_add(b.0), a.1.wrapping_add(b.1));
                    fn sub(a: Wide, b: Wide) -> Wide = add(a, neg(b));
                    /// 2·center − a
                    fn reflect(a: Wide, center: Wide) -> Wide = sub(add(center, center), a);
                    fn neg(a: Wide) -> Wide = Wide(a.0.wrapping_neg(), a.1.wrapping_neg());
                    fn conj(a: Wide) -> Wide = Wide(a.0, a.1.wrapping_neg());
                    fn real_part(a: Wide) -> Wide = Wide(a.0, 0);
                    fn times_i<const INV: bool>(a: Wide) -> Wide =
                        if INV { conj(Wide(a.1, a.0)) } else { Wide(a.1.wrapping_neg(), a.0) };
                    fn neg_times_i<const INV: bool>(a: Wide) -> Wide = neg(times_i::<INV>(a));
                    fn add_i<const INV: bool>(a: Wide, b: Wide) -> Wide = add(a, times_i::<INV>(b));
                    fn sub_i<const INV: bool>(a: Wide, b: Wide) -> Wide = sub(a, times_i::<INV>(b));
                    fn mul(a: Wide, k: Factor) -> Wide =
                        Wide(arithmetic::times_factor(a.0, k), arithmetic::times_factor(a.1, k));
                }

                inlined! {
                    /// `bias` reaches every output of a DFT, and rounds them all for the price of one.
                    pub fn widen(a: Raw, gain: i64, bias: i64) -> Wide {
                        let (re, im) = arithmetic::widen(a, gain, bias);
                        Wide(re, im)
                    }

                    /// a + b·weight
                    pub fn add_widen_rotated<const INV: bool>(a: Wide, b: Raw, weight: Raw) -> Wide {
                        let (re, im) = arithmetic::add_rotated::<INV>(a.0, a.1, b, weight);
                        Wide(re, im)
                    }

                    pub fn widen_rotate<const INV: bool>(a: Raw, weight: Raw) -> Wide {
                        let (re, im) = arithmetic::rotate::<INV>(a, weight);
                        Wide(re, im)
                    }

                    fn saturate(part: $double) -> $scalar {
                        part.max($scalar::MIN as $double).min($scalar::MAX as $double) as $scalar
                    }

                    /// A shift by less than `BITS` takes back the guard bit, and saturates.
                    pub fn narrow<const SHIFT: u32, const BIASED: bool>(a: Wide) -> Raw {
                        Raw::new(narrow_part::<SHIFT, BIASED>(a.0), narrow_part::<SHIFT, BIASED>(a.1))
                    }

                    fn narrow_part<const SHIFT: u32, const BIASED: bool>(part: $double) -> $scalar {
                        let part = part.wrapping_add(if BIASED { 0 } else { 1 << (SHIFT - 1) });
                        match BITS - SHIFT {
                            0 => (part >> SHIFT) as $scalar,
                            1 => arithmetic::without_guard(part),
                            _ => saturate(part >> SHIFT),
                        }
                    }

                    fn observed(re: $double, im: $double, block: &mut Block<$scalar>) -> Raw {
                        let raw = Raw::new(re as $scalar, im as $scalar);
                        block.observe(raw.changes());
                        raw
                    }

                    /// Divides by 2 to the power `shift`, which is at least 1, and rounds to nearest.
                    fn shift_rounded(part: $double, shift: i32) -> $double {
                        ((part >> (shift - 1).min(2 * BITS as i32 - 1)) + 1) >> 1
                    }

                    /// Shifts as `block` says, and tells it the size of the result. The half that rounds has been added.
                    pub fn rescale_biased(a: Wide, block: &mut Block<$scalar>) -> Raw {
                        observed(a.0 >> block.shift(), a.1 >> block.shift(), block)
                    }

                    pub fn rescale(a: Wide, block: &mut Block<$scalar>) -> Raw {
                        observed(shift_rounded(a.0, block.shift()), shift_rounded(a.1, block.shift()), block)
                    }

                    /// For the last pass of a transform with a fixed gain, whose shift may be too small.
                    pub fn rescale_saturating(a: Wide, block: &mut Block<$scalar>) -> Raw {
                        Raw::new(shift_saturating(a.0, block.shift()), shift_saturating(a.1, block.shift()))
                    }

                    fn shift_saturating(part: $double, shift: i32) -> $scalar {
                        match shift {
                            ..=0 => saturate($double::from(saturate(part)) << shift.unsigned_abs().min(BITS)),
                            _ => saturate(shift_rounded(part, shift)),
                        }
                    }

                    pub unsafe fn broadcast(table: *const $scalar, offset: isize) -> Factor {
                        // SAFETY: the caller names a valid scalar.
                        Factor::from(unsafe { *table.offset(offset) }) << (32 - BITS)
                    }

                    pub unsafe fn load_real(re: *const $scalar, offset: isize) -> Raw {
                        // SAFETY: the caller names a valid scalar.
                        Raw::new(unsafe { *re.offset(offset) }, 0)
                    }

                    pub unsafe fn store_real(re: *mut $scalar, offset: isize, a: Raw) {
                        // SAFETY: the caller names a valid scalar.
                        unsafe { *re.offset(offset) = a.re() }
                    }
                }
            }
        }
    };
}

format!(q15, i16, i32, q15_arithmetic, rough: rotate_narrow);
format!(q31, i32, i64, q31_arithmetic, rough: rotate_roughly, narrow: rotate_narrow);
