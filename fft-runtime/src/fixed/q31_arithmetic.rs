//! Two 32-bit parts. The compiler finds the long multiplications of Cortex-M4 by itself.

#[derive(Clone, Copy)]
#[repr(C)]
pub struct Raw(i32, i32);

impl Raw {
    #[inline]
    pub(super) fn new(re: i32, im: i32) -> Self {
        Self(re, im)
    }

    #[inline]
    pub(super) fn re(self) -> i32 {
        self.0
    }

    #[inline]
    pub(super) fn im(self) -> i32 {
        self.1
    }
}

#[inline]
fn long(a: i32, b: i32) -> i64 {
    i64::from(a) * i64::from(b)
}

/// a·b / 2³², rounded.
#[inline]
fn high(a: i32, b: i32) -> i32 {
    ((long(a, b) + (1 << 31)) >> 32) as i32
}

/// The imaginary part of the weight, and its negative.
#[inline]
fn sines<const INV: bool>(w: Raw) -> (i32, i32) {
    if INV { (w.1.wrapping_neg(), w.1) } else { (w.1, w.1.wrapping_neg()) }
}

primitives! { []
    fn add(a: Raw, b: Raw) -> Raw = Raw(a.0.wrapping_add(b.0), a.1.wrapping_add(b.1));
    fn sub(a: Raw, b: Raw) -> Raw = Raw(a.0.wrapping_sub(b.0), a.1.wrapping_sub(b.1));
    fn times_i<const INV: bool>(a: Raw) -> Raw = if INV { Raw(a.1, a.0.wrapping_neg()) } else { Raw(a.1.wrapping_neg(), a.0) };
    fn add_i<const INV: bool>(a: Raw, b: Raw) -> Raw = add(a, times_i::<INV>(b));
    fn sub_i<const INV: bool>(a: Raw, b: Raw) -> Raw = sub(a, times_i::<INV>(b));
    fn rotate<const INV: bool>(a: Raw, w: Raw) -> (i64, i64) =
        (long(a.0, w.0).wrapping_add(long(a.1, sines::<INV>(w).1)), long(a.1, w.0).wrapping_add(long(a.0, sines::<INV>(w).0)));
    fn rotate_narrow<const INV: bool>(a: Raw, w: Raw) -> Raw =
        add_i::<INV>(Raw(high(a.0, w.0), high(a.1, w.0)), Raw(high(a.0, w.1), high(a.1, w.1)));
    fn shrink(a: Raw, gain: i64) -> Raw = Raw(high(a.0, gain as i32), high(a.1, gain as i32));
    fn times_factor(a: i64, k: i32) -> i64 = (long((a >> 32) as i32, k) << 2).wrapping_add(long((a as u32 >> 1) as i32, k) >> 29);
}

#[inline]
pub unsafe fn load(data: *const i32, offset: isize) -> Raw {
    // SAFETY: the caller names two valid scalars, and `Raw` has their alignment.
    unsafe { *data.offset(offset).cast() }
}

#[inline]
pub unsafe fn store(data: *mut i32, offset: isize, a: Raw) {
    // SAFETY: as for `load`.
    unsafe { *data.offset(offset).cast() = a }
}
