//! The generated codelets, and how they are called.

use super::ends::Ends;
use crate::Complex;
use core::fmt::Debug;
use core::ptr::null_mut;

pub trait Scalar: Copy + Debug + Default + Send + Sync + Into<f64> + core::ops::Mul<Output = Self> + 'static {
    /// The sets of codelets for this scalar, widest first. The last has one lane, and runs on every CPU.
    const SETS: &'static [Set<Self>];

    fn nearest(value: f64) -> Self;
}

impl Scalar for f32 {
    const SETS: &'static [Set<Self>] = generated::F32;

    #[inline]
    fn nearest(value: f64) -> Self {
        value as f32
    }
}

impl Scalar for f64 {
    const SETS: &'static [Set<Self>] = generated::F64;

    #[inline]
    fn nearest(value: f64) -> Self {
        value
    }
}

pub fn widen<T: Scalar>(z: Complex<T>) -> Complex<f64> {
    Complex::new(z.re.into(), z.im.into())
}

pub fn narrow<T: Scalar>(z: Complex<f64>) -> Complex<T> {
    Complex::new(T::nearest(z.re), T::nearest(z.im))
}

/// The longest radix with straight-line codelets.
pub const MAX_RADIX: usize = 16;

/// The longest radix of `Set::prime`.
pub const MAX_PRIME: usize = 61;

/// The longest transform of `Set::direct`.
pub const MAX_DIRECT: usize = 192;

/// One pass of a plan. After the sweep, it takes the input, the output, and a pointer to `PartScales`.
pub type PassFn<T> = unsafe fn(&RowSweep<T>, *mut T, *mut T, *mut T);

pub type ByRadix<T> = [Option<PassFn<T>>; MAX_RADIX + 1];

const fn by_radix<T>(mut codelets: &[(usize, PassFn<T>)]) -> ByRadix<T> {
    let mut table: ByRadix<T> = [None; MAX_RADIX + 1];
    while let [(radix, codelet), rest @ ..] = codelets {
        (table[*radix], codelets) = (Some(*codelet), rest);
    }
    table
}

/// A codelet that is an entire transform. It takes the input and the output, which may be the same, and then the
/// `PartScales` for each.
pub type Whole<T> = unsafe fn(*mut T, *mut T, *mut T, *mut T);
pub type DirectFn<T> = unsafe fn(&RowSweep<T>, *mut T, *mut T, *mut T, *mut T);

/// The passes and codelets for one instruction set and vector width. "The factor" is the `PartScales` that a pass is
/// given.
pub struct Set<T: 'static> {
    level: u8,
    pub lanes: usize,
    pub fused: bool,
    pub registers: usize,
    /// A first pass scales its inputs by the factor, gives each lane its own twiddles, and stores the outputs of each
    /// butterfly side by side.
    pub first: ByRadix<T>,
    /// A middle pass uses the same twiddles for all the butterflies of a row.
    pub middle: ByRadix<T>,
    /// A last pass has no twiddles, and scales its outputs by the factor.
    pub last: ByRadix<T>,
    /// This is a middle pass for the odd radix `span`, or a last pass if the weights do not move with the rows. The
    /// weights start with `weights_step` scalars of the DFT's roots, and the twiddles follow.
    pub prime: PassFn<T>,
    /// This is a first pass of radix `span` on `rows` real columns, with `len` outputs for each. Its weights are laid
    /// out as those of `prime` are.
    pub real_first: PassFn<T>,
    /// This pass scales by the factor, and multiplies each number by its own weight.
    pub product: PassFn<T>,
    /// This pass scales by the factor, and untangles each bin of a real transform with its mirror image. The mirror
    /// image of the first bin lies `span` scalars further on.
    pub untangle: PassFn<T>,
    /// This is an entire transform of length `span`, with `len` half of that. Its weights are a quarter of the DFT's
    /// matrix, since symmetry gives the rest.
    pub direct: DirectFn<T>,
    pub ends: Ends<T>,
    /// The codelets that are entire transforms, each after its length.
    pub whole: &'static [(usize, Whole<T>)],
}

/// Describes the rows that one pass loops over. Distances are in scalars.
///
/// A row is at least one vector long. Its last vector overlaps the one before it, so the input and the output may be
/// the same only if the lanes divide `len`.
#[derive(Clone, Copy)]
pub struct RowSweep<T> {
    /// The weights lie in an `AlignedTable`, which the owner of the sweep keeps alive.
    pub weights: *mut T,
    /// The distance of each point of a butterfly from its first, in the input and in the output.
    pub offsets: [[i32; MAX_RADIX]; 2],
    pub len: usize,
    pub rows: usize,
    /// The distance from one row to the next in the input, in the output and in the weights.
    pub row_steps: [usize; 3],
    /// The distance in the weights from one vector of a row to the next.
    pub weights_step: usize,
    /// A radix, a length or a distance, depending on the pass. The fields of `Set` say which.
    pub span: usize,
}

// SAFETY: the weights are only read.
unsafe impl<T: Sync> Send for RowSweep<T> {}
// SAFETY: as above.
unsafe impl<T: Sync> Sync for RowSweep<T> {}

impl<T> RowSweep<T> {
    /// Returns the distance of a butterfly's point from its first: in the input if `side` is 0, and in the output if it
    /// is 1.
    #[inline(always)]
    fn offset(&self, side: usize, point: usize) -> isize {
        if point == 0 { 0 } else { self.offsets[side][point] as isize }
    }

    /// Describes a single row of `len` numbers, with no weights yet.
    pub fn row(len: usize) -> Self {
        Self {
            weights: null_mut(),
            offsets: [[0; MAX_RADIX]; 2],
            len,
            rows: 1,
            row_steps: [0; 3],
            weights_step: 0,
            span: 0,
        }
    }
}

/// One scale factor for the real parts and one for the imaginary parts, repeated to fill the widest vector. Opposite
/// signs conjugate the data, which is how a plan computes its inverse with forward codelets.
#[derive(Clone)]
#[repr(align(64))]
pub struct PartScales<T>([[T; 2]; 8]);

impl<T: Scalar> PartScales<T> {
    #[inline]
    pub fn scaling(scale: f64) -> Self {
        Self([[T::nearest(scale); 2]; 8])
    }

    #[inline]
    pub fn conjugating(scale: f64) -> Self {
        Self([[T::nearest(scale), T::nearest(-scale)]; 8])
    }

    #[inline]
    pub fn pointer(&self) -> *mut T {
        self.0.as_ptr().cast_mut().cast()
    }

    pub fn apply(&self, z: Complex<T>) -> Complex<T> {
        Complex::new(z.re * self.0[0][0], z.im * self.0[0][1])
    }

    /// # Safety
    /// `data` is valid for `len` numbers.
    pub unsafe fn apply_to(&self, data: *mut Complex<T>, len: usize) {
        if self.0[0].map(T::into) != [1.0; 2] {
            // SAFETY: the caller's promise.
            unsafe { core::slice::from_raw_parts_mut(data, len) }.iter_mut().for_each(|z| *z = self.apply(*z));
        }
    }
}

/// The sets that a plan may choose from, widest first. This CPU runs all of them, and the last has one lane.
#[derive(Clone, Copy)]
pub struct Sets<T: 'static>(&'static [Set<T>]);

impl<T: Scalar> Sets<T> {
    /// The sets with at most `width` scalars in a register, or else the one with a single complex number.
    pub fn up_to(width: usize) -> Self {
        let level = level();
        let is_allowed = |set: &Set<T>| set.level <= level && 2 * set.lanes <= width.max(2);
        Self(&T::SETS[T::SETS.iter().position(is_allowed).expect("the last set runs everywhere")..])
    }

    pub fn iter(self) -> core::slice::Iter<'static, Set<T>> {
        self.0.iter()
    }

    /// Returns the widest set whose vectors fit in a row of `len` numbers.
    pub fn widest(self, len: usize) -> &'static Set<T> {
        self.iter().find(|set| set.lanes <= len.max(1)).expect("the last set has one lane")
    }
}

/// Lists the positions that each vector of a row covers. The last overlaps the one before if the lanes do not divide
/// `len`.
pub fn vectors(len: usize, lanes: usize) -> impl Iterator<Item = core::ops::Range<usize>> {
    (0..len).step_by(lanes).map(move |start| start.min(len - lanes)..(start + lanes).min(len))
}

#[cfg(all(any(target_arch = "x86", target_arch = "x86_64"), target_feature = "sse2"))]
use crate::simd::x86::level;

#[cfg(not(all(any(target_arch = "x86", target_arch = "x86_64"), target_feature = "sse2")))]
fn level() -> u8 {
    0
}

/// The build script writes this module. Its `unsafe` code relies on what `Set` and `RowSweep` document.
#[allow(unused, clippy::all, clippy::undocumented_unsafe_blocks)]
mod generated {
    use super::{ByRadix, Ends, MAX_DIRECT, MAX_PRIME, RowSweep, Set, by_radix};
    use crate::simd as rt;

    include!(concat!(env!("OUT_DIR"), "/codelets.rs"));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_width_leaves_out_the_wider_sets_and_no_other() {
        let widest = Sets::<f32>::up_to(usize::MAX).widest(usize::MAX).lanes;
        for (width, lanes) in [(1, 1), (2, 1), (4, 2), (8, 4), (16, 8)] {
            assert_eq!(Sets::<f32>::up_to(width).widest(usize::MAX).lanes, lanes.min(widest));
            assert!(Sets::<f32>::up_to(width).iter().all(|set| set.level <= level()));
        }
    }
}
