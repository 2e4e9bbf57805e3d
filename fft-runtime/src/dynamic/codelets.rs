//! The generated codelets, and how they are called.

use super::memory::Table;
use crate::{Complex, Error};
use core::fmt::Debug;
use core::ptr::null_mut;

/// The scalars that a [`Plan`](crate::Plan) takes: `f32` and `f64`. No other type can implement it.
pub trait Float: Scalar {}

impl Float for f32 {}
impl Float for f64 {}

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

pub const MAX_RADIX: usize = 16;

pub type Codelet<T> = unsafe fn(&Sweep<T>);

/// The codelets of one width. The arrays are indexed by the radix.
pub struct Set<T> {
    level: u8,
    pub lanes: usize,
    pub registers: usize,
    /// Scales its inputs by the factor, twiddles each lane, and stores its outputs side by side.
    pub first: [Option<Codelet<T>>; MAX_RADIX + 1],
    /// Twiddles each row.
    pub middle: [Option<Codelet<T>>; MAX_RADIX + 1],
    /// Scales its outputs by the factor.
    pub last: [Option<Codelet<T>>; MAX_RADIX + 1],
    /// Scales by the factor, and weights each lane.
    product: Codelet<T>,
    /// Scales by the factor, and untangles each bin with its mirror image.
    untangle: Codelet<T>,
}

/// The arguments of a codelet. Distances are in scalars.
///
/// A row is at least one vector long. Its last vector overlaps the one before it, so the input and the output may be
/// the same only if the lanes divide `len`.
#[derive(Clone, Copy)]
pub struct Sweep<T> {
    /// The input and the output. For `untangle`, each is followed by its mirror image.
    pub data: [*mut T; 4],
    pub weights: *mut T,
    pub factor: *mut T,
    /// The distance of each point of a butterfly from its first, in the input and in the output.
    pub offsets: [*mut i32; 2],
    pub len: usize,
    pub rows: usize,
    /// What a row adds to the input, the output and the weights.
    pub row_steps: [usize; 3],
    /// What a vector adds to the weights.
    pub weights_step: usize,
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
pub fn sets<T: Scalar>() -> impl Iterator<Item = &'static Set<T>> {
    T::SETS.iter().filter(|set| set.level <= level())
}

/// A weight for each of some numbers, in the order that a codelet reads them.
pub struct Weights<T: 'static> {
    set: &'static Set<T>,
    table: Table<T>,
    len: usize,
}

impl<T: Scalar> Weights<T> {
    pub fn reserve(len: usize) -> Result<Self, Error> {
        let set = sets().find(|set| set.lanes <= len.max(1)).expect("the last set has one lane");
        Ok(Self { set, table: Table::reserve(len.next_multiple_of(set.lanes))?, len })
    }

    pub fn fill(mut self, weight: impl Fn(usize) -> Complex<f64>) -> Self {
        vectors(self.len, self.set.lanes).for_each(|vector| self.table.extend(vector.map(&weight)));
        self
    }

    /// Sets `output[k]` to `factor(input[k])` times weight k.
    ///
    /// # Safety
    /// Both are valid for as many numbers as there are weights, and do not overlap.
    pub unsafe fn multiply(&self, input: *const Complex<T>, factor: &Factor<T>, output: *mut Complex<T>) {
        // SAFETY: the caller's promise.
        unsafe { (self.set.product)(&self.sweep([input.cast_mut(), output, null_mut(), null_mut()], factor)) }
    }

    /// Untangles the bins from 1 on with those from `half` − 1 down.
    ///
    /// # Safety
    /// Both are valid for `half` numbers and do not overlap, and there are `half / 2` weights.
    pub unsafe fn untangle(&self, input: *const Complex<T>, factor: &Factor<T>, output: *mut Complex<T>, half: usize) {
        let data = [(input.cast_mut(), 1), (input.cast_mut(), half - 1), (output, 1), (output, half - 1)];
        // SAFETY: the caller's promise.
        unsafe { (self.set.untangle)(&self.sweep(data.map(|(array, bin)| array.add(bin)), factor)) }
    }

    fn sweep(&self, data: [*mut Complex<T>; 4], factor: &Factor<T>) -> Sweep<T> {
        let (data, weights, factor) = (data.map(<*mut _>::cast), self.table.pointer(), factor.pointer());
        Sweep {
            data,
            weights,
            factor,
            offsets: [null_mut(); 2],
            len: self.len,
            rows: 1,
            row_steps: [0; 3],
            weights_step: 2 * self.set.lanes,
        }
    }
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

mod generated {
    use super::{Set, Sweep};
    use crate::simd as rt;

    // This module stands in for kronfft on the way to the compiler.
    mod compiler {
        pub use fft_macros::compile as __with_system;
    }

    __with_architecture! { unsafe codelets compiler [] () }
}
