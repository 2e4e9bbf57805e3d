//! The generated codelets, and how they are called.

use super::ends::Ends;
use crate::Complex;
use core::fmt::Debug;
use core::ptr::null_mut;

pub trait Scalar: Copy + Debug + Default + Send + Sync + Into<f64> + core::ops::Mul<Output = Self> + 'static {
    /// Widest first. The last has one lane, and runs on every CPU.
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

/// Takes the input, the output and a `Factor`.
pub type Codelet<T> = unsafe fn(&Sweep<T>, *mut T, *mut T, *mut T);

pub type ByRadix<T> = [Option<Codelet<T>>; MAX_RADIX + 1];

const fn by_radix<T>(mut codelets: &[(usize, Codelet<T>)]) -> ByRadix<T> {
    let mut table: ByRadix<T> = [None; MAX_RADIX + 1];
    while let [(radix, codelet), rest @ ..] = codelets {
        (table[*radix], codelets) = (Some(*codelet), rest);
    }
    table
}

/// Takes the input and the output, which may be the same, and a `Factor` for each.
pub type Whole<T> = unsafe fn(*mut T, *mut T, *mut T, *mut T);
pub type Direct<T> = unsafe fn(&Sweep<T>, *mut T, *mut T, *mut T, *mut T);

/// The codelets of one width.
pub struct Set<T: 'static> {
    level: u8,
    pub lanes: usize,
    pub fused: bool,
    pub registers: usize,
    /// Scales its inputs by the factor, twiddles each lane, and stores its outputs side by side.
    pub first: ByRadix<T>,
    /// Twiddles each row.
    pub middle: ByRadix<T>,
    /// Scales its outputs by the factor.
    pub last: ByRadix<T>,
    /// `middle` for the odd radix `span`, or `last` if the weights do not move with the rows. The weights start with
    /// `weights_step` scalars of the DFT's roots.
    pub prime: Codelet<T>,
    /// A first pass of radix `span` on `rows` real columns, with `len` outputs for each. Its weights are laid out likewise.
    pub real_first: Codelet<T>,
    /// Scales by the factor, and weights each lane.
    pub product: Codelet<T>,
    /// Scales by the factor, and untangles each bin with its mirror image, which starts `span` further on.
    pub untangle: Codelet<T>,
    /// A transform of length `span`, half of which is `len`. The weights are a quarter of its matrix.
    pub direct: Direct<T>,
    pub ends: Ends<T>,
    /// Each with its length.
    pub whole: &'static [(usize, Whole<T>)],
}

/// What a codelet is to cover. Distances are in scalars.
///
/// A row is at least one vector long. Its last vector overlaps the one before it, so the input and the output may be
/// the same only if the lanes divide `len`.
#[derive(Clone, Copy)]
pub struct Sweep<T> {
    /// Into a `Table` that the sweep's owner keeps.
    pub weights: *mut T,
    /// The distance of each point of a butterfly from its first, in the input and in the output.
    pub offsets: [[i32; MAX_RADIX]; 2],
    pub len: usize,
    pub rows: usize,
    /// What a row adds to the input, the output and the weights.
    pub row_steps: [usize; 3],
    /// What a vector adds to the weights.
    pub weights_step: usize,
    /// See `Set`.
    pub span: usize,
}

// SAFETY: the weights are only read.
unsafe impl<T: Sync> Send for Sweep<T> {}
// SAFETY: as above.
unsafe impl<T: Sync> Sync for Sweep<T> {}

impl<T> Sweep<T> {
    /// Of a point of a butterfly: in the input on side 0, and in the output on side 1.
    #[inline(always)]
    fn offset(&self, side: usize, point: usize) -> isize {
        if point == 0 { 0 } else { self.offsets[side][point] as isize }
    }

    /// One row, with no weights yet.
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

/// A scale for the real and the imaginary parts, as a vector.
#[derive(Clone)]
#[repr(align(64))]
pub struct Factor<T>([[T; 2]; 8]);

impl<T: Scalar> Factor<T> {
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

/// The sets that this CPU runs, widest first.
pub fn sets<T: Scalar>() -> impl Iterator<Item = &'static Set<T>> + Clone {
    let level = level();
    T::SETS.iter().filter(move |set| set.level <= level)
}

/// The widest set for rows of `len`.
pub fn widest<T: Scalar>(len: usize) -> &'static Set<T> {
    sets().find(|set| set.lanes <= len.max(1)).expect("the last set has one lane")
}

/// The positions in each vector of a row.
pub fn vectors(len: usize, lanes: usize) -> impl Iterator<Item = core::ops::Range<usize>> {
    (0..len).step_by(lanes).map(move |start| start.min(len - lanes)..(start + lanes).min(len))
}

#[cfg(all(any(target_arch = "x86", target_arch = "x86_64"), target_feature = "sse2"))]
use crate::simd::x86::level;

#[cfg(not(all(any(target_arch = "x86", target_arch = "x86_64"), target_feature = "sse2")))]
fn level() -> u8 {
    0
}

/// Written by the build script. Its `unsafe` relies on what `Set` and `Sweep` say.
#[allow(unused, clippy::all, clippy::undocumented_unsafe_blocks)]
mod generated {
    use super::{ByRadix, Ends, MAX_DIRECT, MAX_PRIME, Set, Sweep, by_radix};
    use crate::simd as rt;

    include!(concat!(env!("OUT_DIR"), "/codelets.rs"));
}
