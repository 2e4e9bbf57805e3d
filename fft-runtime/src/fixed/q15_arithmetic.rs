//! Two 16-bit parts in one word, as the DSP instructions of Cortex-M4 take them.

/// The real part is the low half.
#[derive(Clone, Copy)]
pub struct Raw(i32);

impl From<i32> for Raw {
    fn from(word: i32) -> Self {
        Self(word)
    }
}

impl From<Raw> for i32 {
    fn from(raw: Raw) -> Self {
        raw.0
    }
}

impl Raw {
    inlined! {
        pub(super) fn new(re: i16, im: i16) -> Self {
            Self(i32::from(re as u16) | i32::from(im) << 16)
        }

        pub(super) fn re(self) -> i16 {
            self.0 as i16
        }

        pub(super) fn im(self) -> i16 {
            (self.0 >> 16) as i16
        }

        /// See `Block::observe`.
        pub(super) fn changes(self) -> u32 {
            (self.0 ^ self.0 << 1) as u32
        }

        fn high_halves(re: i32, im: i32) -> Self {
            Self((re as u32 >> 16) as i32 | im & !0xffff)
        }

        /// Exchanges the halves if memory has them the other way round.
        fn in_memory_order(self) -> Self {
            if cfg!(target_endian = "big") { Self(self.0.rotate_left(16)) } else { self }
        }
    }
}

inlined! {
    #[cfg(not(arm_dsp))]
    fn products(first: [i16; 2], sign: i32, second: [i16; 2], Raw(sum): Raw) -> Raw {
        let (first, second) = (i32::from(first[0]) * i32::from(first[1]), i32::from(second[0]) * i32::from(second[1]));
        Raw(sum.wrapping_add(first).wrapping_add(sign * second))
    }
}

instructions! { Raw:
    sadd16(a, b) "sadd16 {}, {}, {}" = Raw::new(a.re().wrapping_add(b.re()), a.im().wrapping_add(b.im()));
    ssub16(a, b) "ssub16 {}, {}, {}" = Raw::new(a.re().wrapping_sub(b.re()), a.im().wrapping_sub(b.im()));
    sasx(a, b) "sasx {}, {}, {}" = Raw::new(a.re().wrapping_sub(b.im()), a.im().wrapping_add(b.re()));
    ssax(a, b) "ssax {}, {}, {}" = Raw::new(a.re().wrapping_add(b.im()), a.im().wrapping_sub(b.re()));
    smlabb(a, b, sum) "smlabb {}, {}, {}, {}" = products([a.re(), b.re()], 0, [0, 0], sum);
    smlatb(a, b, sum) "smlatb {}, {}, {}, {}" = products([a.im(), b.re()], 0, [0, 0], sum);
    smuad(a, b) "smuad {}, {}, {}" = smlad(a, b, Raw(0));
    smuadx(a, b) "smuadx {}, {}, {}" = smladx(a, b, Raw(0));
    smusd(a, b) "smusd {}, {}, {}" = smlsd(a, b, Raw(0));
    smusdx(a, b) "smusdx {}, {}, {}" = smlsdx(a, b, Raw(0));
    smlad(a, b, sum) "smlad {}, {}, {}, {}" = products([a.re(), b.re()], 1, [a.im(), b.im()], sum);
    smladx(a, b, sum) "smladx {}, {}, {}, {}" = products([a.re(), b.im()], 1, [a.im(), b.re()], sum);
    smlsd(a, b, sum) "smlsd {}, {}, {}, {}" = products([a.re(), b.re()], -1, [a.im(), b.im()], sum);
    smlsdx(a, b, sum) "smlsdx {}, {}, {}, {}" = products([a.re(), b.im()], -1, [a.im(), b.re()], sum);
}

const HALF: Raw = Raw(0x8000);

primitives! { []
    fn add(a: Raw, b: Raw) -> Raw = sadd16(a, b);
    fn sub(a: Raw, b: Raw) -> Raw = ssub16(a, b);
    fn add_i<const INV: bool>(a: Raw, b: Raw) -> Raw = if INV { ssax(a, b) } else { sasx(a, b) };
    fn sub_i<const INV: bool>(a: Raw, b: Raw) -> Raw = if INV { sasx(a, b) } else { ssax(a, b) };
    fn rotate<const INV: bool>(a: Raw, w: Raw) -> (i32, i32) =
        if INV { (smuad(w, a).0, smusdx(w, a).0) } else { (smusd(w, a).0, smuadx(w, a).0) };
    fn add_rotated<const INV: bool>(re: i32, im: i32, a: Raw, w: Raw) -> (i32, i32) = if INV {
        (smlad(w, a, Raw(re)).0, smlsdx(w, a, Raw(im)).0)
    } else {
        (smlsd(w, a, Raw(re)).0, smladx(w, a, Raw(im)).0)
    };
    /// Each part times `gain`, plus `bias`. The instructions take a gain of 16 bits, which all but the greatest have.
    fn widen(a: Raw, gain: i64, bias: i64) -> (i32, i32) = {
        let (gain, bias) = (gain as i32, bias as i32);
        if gain <= i16::MAX as i32 {
            (smlabb(a, Raw(gain), Raw(bias)).0, smlatb(a, Raw(gain), Raw(bias)).0)
        } else {
            ((a.re() as i32).wrapping_mul(gain).wrapping_add(bias), (a.im() as i32).wrapping_mul(gain).wrapping_add(bias))
        }
    };
    fn rotate_narrow<const INV: bool>(a: Raw, w: Raw) -> Raw = if INV {
        Raw::high_halves(smlad(w, a, HALF).0, smlsdx(w, a, HALF).0)
    } else {
        Raw::high_halves(smlsd(w, a, HALF).0, smladx(w, a, HALF).0)
    };
    fn shrink(a: Raw, gain: i64) -> Raw = rotate_narrow::<false>(a, Raw(gain as i32));
    fn without_guard(a: i32) -> i16 = (a >> 15).max(i16::MIN as i32).min(i16::MAX as i32) as i16;
    fn times_factor(a: i32, k: i32) -> i32 = ((i64::from(a) * i64::from(k)) >> 30) as i32;
}

inlined! {
    pub unsafe fn load(data: *const i16, offset: isize) -> Raw {
        // SAFETY: the caller names two valid scalars.
        Raw(unsafe { (*data.offset(offset).cast::<Pair>()).0 }).in_memory_order()
    }

    pub unsafe fn store(data: *mut i16, offset: isize, a: Raw) {
        // SAFETY: the caller names two valid scalars.
        unsafe { (*data.offset(offset).cast::<Pair>()).0 = a.in_memory_order().0 }
    }
}

#[repr(C, packed(2))]
struct Pair(i32);
