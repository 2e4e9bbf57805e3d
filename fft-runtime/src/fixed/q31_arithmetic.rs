//! The arithmetic of Q31, where a complex number is two 32-bit words.

#[derive(Clone, Copy)]
#[repr(C)]
pub struct Raw(i32, i32);

impl Raw {
    inlined! {
        pub(super) fn new(re: i32, im: i32) -> Self {
            Self(re, im)
        }

        pub(super) fn re(self) -> i32 {
            self.0
        }

        /// See `Block::observe`.
        pub(super) fn changes(self) -> u32 {
            ((self.0 ^ self.0 << 1) | (self.1 ^ self.1 << 1)) as u32
        }
    }
}

inlined! {
    fn long(a: i32, b: i32) -> i64 {
        i64::from(a) * i64::from(b)
    }

    /// a / 2³², rounded.
    fn high(a: i64) -> i32 {
        ((a >> 32) as i32).wrapping_add((a as u32 >> 31) as i32)
    }
}

instructions! { i32:
    smmulr(a, b) "smmulr {}, {}, {}" = high(long(a, b));
    smmlar(a, b, sum) "smmlar {}, {}, {}, {}" = sum.wrapping_add(high(long(a, b)));
    smmlsr(a, b, sum) "smmlsr {}, {}, {}, {}" = sum.wrapping_add(high(-long(a, b)));
}

inlined! {
    /// Finishes `a` before anything more is loaded. LLVM would load all operands first, and run out of registers.
    fn settled(a: Raw) -> Raw {
        #[cfg(all(target_arch = "arm", not(miri)))]
        {
            let Raw(mut re, mut im) = a;
            // SAFETY: the assembly is empty.
            unsafe { core::arch::asm!("/* {} {} */", inout(reg) re, inout(reg) im, options(nostack, preserves_flags)) };
            Raw(re, im)
        }
        #[cfg(not(all(target_arch = "arm", not(miri))))]
        a
    }

    fn settled_wide(a: i64) -> i64 {
        let Raw(low, high) = settled(Raw(a as i32, (a >> 32) as i32));
        i64::from(high) << 32 | i64::from(low as u32)
    }

    /// The imaginary part of the weight, and its negative.
    fn sines<const INV: bool>(w: Raw) -> (i32, i32) {
        if INV { (w.1.wrapping_neg(), w.1) } else { (w.1, w.1.wrapping_neg()) }
    }
}

primitives! { []
    fn add(a: Raw, b: Raw) -> Raw = Raw(a.0.wrapping_add(b.0), a.1.wrapping_add(b.1));
    fn sub(a: Raw, b: Raw) -> Raw = Raw(a.0.wrapping_sub(b.0), a.1.wrapping_sub(b.1));
    fn times_i<const INV: bool>(a: Raw) -> Raw =
        if INV { Raw(a.1, a.0.wrapping_neg()) } else { Raw(a.1.wrapping_neg(), a.0) };
    fn add_i<const INV: bool>(a: Raw, b: Raw) -> Raw = add(a, times_i::<INV>(b));
    fn sub_i<const INV: bool>(a: Raw, b: Raw) -> Raw = sub(a, times_i::<INV>(b));
    fn rotate<const INV: bool>(a: Raw, w: Raw) -> (i64, i64) = (
        settled_wide(long(a.0, w.0).wrapping_add(long(a.1, sines::<INV>(w).1))),
        settled_wide(long(a.1, w.0).wrapping_add(long(a.0, sines::<INV>(w).0))),
    );
    fn add_rotated<const INV: bool>(re: i64, im: i64, a: Raw, w: Raw) -> (i64, i64) = {
        let product = rotate::<INV>(a, w);
        (re.wrapping_add(product.0), im.wrapping_add(product.1))
    };
    fn widen(a: Raw, gain: i64, bias: i64) -> (i64, i64) =
        ((a.0 as i64).wrapping_mul(gain).wrapping_add(bias), (a.1 as i64).wrapping_mul(gain).wrapping_add(bias));
    fn rotate_narrow<const INV: bool>(a: Raw, w: Raw) -> Raw = {
        let (re, im) = rotate::<INV>(a, w);
        settled(Raw(high(re), high(im)))
    };
    fn rotate_roughly<const INV: bool>(a: Raw, w: Raw) -> Raw = {
        let Raw(re, im) = Raw(smmulr(a.0, w.0), smmulr(a.1, w.0));
        settled(if INV { Raw(smmlar(a.1, w.1, re), smmlsr(a.0, w.1, im)) }
            else { Raw(smmlsr(a.1, w.1, re), smmlar(a.0, w.1, im)) })
    };
    fn shrink(a: Raw, gain: i64) -> Raw = Raw(smmulr(a.0, gain as i32), smmulr(a.1, gain as i32));
    fn without_guard(a: i64) -> i32 = ((a >> 32) as i32).saturating_add(high(a));
    fn times_factor(a: i64, k: i32) -> i64 =
        (long((a >> 32) as i32, k) << 2).wrapping_add(long((a as u32 >> 1) as i32, k) >> 29);
}

inlined! {
    pub unsafe fn load(data: *const i32, offset: isize) -> Raw {
        // SAFETY: the caller names two valid scalars, and `Raw` has their alignment.
        unsafe { *data.offset(offset).cast() }
    }

    pub unsafe fn store(data: *mut i32, offset: isize, a: Raw) {
        // SAFETY: as for `load`.
        unsafe { *data.offset(offset).cast() = a }
    }
}
