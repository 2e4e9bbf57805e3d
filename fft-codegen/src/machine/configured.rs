//! An instruction set as one kernel uses it: with a scalar type, a number of lanes and a layout of its vectors.

use super::backend::{Backend, X86};
use super::caches::FIRST_LEVEL_BYTES;
use super::scalar::Scalar;

/// A back end as one kernel uses it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Machine {
    pub backend: &'static Backend,
    pub scalar: Scalar,
    /// The most complex numbers in a vector.
    pub lanes: usize,
    /// Whether the widest vectors are *planar*: a register of real parts and one of imaginary parts. Narrower ones are
    /// always one register of interleaved numbers.
    pub planar: bool,
    /// Whether the second and the third quarter of a planar vector's lanes have changed places in its registers. On AVX2,
    /// that halves the shuffles between planar vectors and interleaved data. See `position_of_lane`.
    pub mixed_lanes: bool,
    /// Whether the code uses fused multiply-add instructions.
    pub fused: bool,
    /// Whether short code matters more than speed, because few CPUs run it and the kernel is slow to build.
    pub frugal: bool,
}

impl Machine {
    /// The machine that uses the full width of the back end, with interleaved vectors.
    pub fn new(backend: &'static Backend, scalar: Scalar) -> Self {
        Self {
            backend,
            scalar,
            lanes: (backend.bits / (16 * scalar.bytes())).max(1),
            planar: false,
            mixed_lanes: false,
            fused: backend.fma,
            frugal: false,
        }
    }

    /// The machine on which the compiler makes the choices that must be the same on every CPU, such as the order of a
    /// scrambled spectrum.
    pub fn reference() -> Self {
        Self::new(&X86[0], Scalar::F32)
    }

    /// This machine with one lane. Its code is short, because it needs no shuffles and nothing for the iterations that
    /// do not fill a vector.
    pub fn made_frugal(self) -> Self {
        Self { lanes: 1, planar: false, mixed_lanes: false, frugal: true, ..self }
    }

    /// This machine with planar vectors, or `None` if its vectors do not fill whole registers.
    ///
    /// The lanes stay in order if the caller's data `is_split`, because it is then loaded without any shuffle.
    pub fn with_planar_vectors(self, is_split: bool) -> Option<Self> {
        let is_whole = self.backend.bits == 8 * self.lanes * self.number_bytes();
        let mixed_lanes = self.backend.bits == 256 && !is_split;
        is_whole.then_some(Self { lanes: 2 * self.lanes, planar: true, mixed_lanes, ..self })
    }

    /// The scalar of its registers that a lane of a planar vector takes. Eight mixed lanes lie as 0 1 4 5 2 3 6 7.
    pub fn position_of_lane(&self, lane: usize) -> usize {
        match 4 * lane / self.lanes {
            1 if self.mixed_lanes => lane + self.lanes / 4,
            2 if self.mixed_lanes => lane - self.lanes / 4,
            _ => lane,
        }
    }

    /// Whether a twiddle becomes a part of the butterfly after it.
    pub fn fuses_twiddles(&self) -> bool {
        self.fused && self.backend.fuses_twiddles
    }

    /// Whether a vector of `width` lanes is planar.
    pub fn is_planar(&self, width: usize) -> bool {
        self.planar && width == self.lanes
    }

    /// The most complex numbers in one register.
    pub fn interleaved_lanes(&self) -> usize {
        if self.planar { self.lanes / 2 } else { self.lanes }
    }

    /// The numbers of lanes that registers come in, widest first.
    pub fn widths(&self) -> impl Iterator<Item = usize> + use<> {
        std::iter::successors(Some(self.lanes), |&width| (width > 1).then_some(width / 2))
    }

    /// The complex numbers that the register file holds.
    pub fn capacity(&self) -> usize {
        if self.backend.bits == 0 {
            self.backend.registers / 2
        } else {
            self.backend.registers * self.interleaved_lanes()
        }
    }

    /// The most complex numbers that can be *resident*: kept in registers from pass to pass.
    pub fn resident(&self) -> usize {
        (self.capacity() as f64 * self.backend.resident_share) as usize
    }

    /// How many of the widest vectors the register file holds.
    pub fn registers(&self) -> usize {
        self.capacity() / self.lanes
    }

    /// How many vectors of `width` lanes the register file holds.
    pub fn registers_for(&self, width: usize) -> usize {
        if self.planar && !self.is_planar(width) { 2 * self.registers() } else { self.registers() }
    }

    /// The lengths of the blocks that are taken through several passes while they stay in a cache, the shortest first.
    /// Each fills half of its cache, which leaves room for the twiddles.
    pub fn cached_blocks(&self) -> Vec<usize> {
        let first_level = self.backend.waits_for_second_level.then_some(FIRST_LEVEL_BYTES);
        first_level
            .into_iter()
            .chain([self.backend.second_level_bytes])
            .map(|bytes| bytes / 2 / self.number_bytes())
            .collect()
    }

    /// The bytes of a complex number.
    pub fn number_bytes(&self) -> usize {
        2 * self.scalar.bytes()
    }

    /// The complex numbers in a cache line.
    pub fn line(&self) -> usize {
        if self.backend.in_order { 1 } else { 32 / self.scalar.bytes() }
    }

    /// The path of the register type of `width` lanes, from the runtime's root.
    pub fn register_type(&self, width: usize) -> String {
        let scalar = self.scalar.name();
        match self.backend.bits {
            _ if self.scalar.is_fixed() => format!("q{}::wide", self.scalar.bits() - 1),
            0 => format!("{scalar}x1"),
            _ if self.is_planar(width) && self.mixed_lanes => {
                format!("{}::{scalar}x{width}::mixed", self.backend.module)
            }
            _ if self.is_planar(width) => format!("{}::{scalar}x{width}::planar", self.backend.module),
            _ => format!("{}::{scalar}x{}", self.backend.module, 2 * width),
        }
    }
}
