//! The machines that code is generated for.

mod fitted;
mod scalar;
mod weights;

pub use scalar::Scalar;
pub use weights::Weights;

/// What the wrapper macros found out with `cfg`, which a procedural macro cannot see.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Target {
    /// The back ends of the architecture, best first. The last one runs everywhere.
    pub backends: &'static [Backend],
    pub bare_metal: bool,
    pub big_endian: bool,
    pub std: bool,
    pub parallel: bool,
    pub dynamic: bool,
}

/// The first-level data cache of most CPUs has this many ways of this many bytes.
pub const WAYS: usize = 8;
pub const WAY_BYTES: usize = 4096;
pub const FIRST_LEVEL_BYTES: usize = WAYS * WAY_BYTES;
pub const SECOND_LEVEL_BYTES: usize = 1 << 20;

/// One instruction set.
#[derive(Clone, Debug, PartialEq)]
pub struct Backend {
    pub name: &'static str,
    /// The runtime's module that holds the register types.
    pub module: &'static str,
    /// For `#[target_feature]`.
    pub features: &'static str,
    /// The least value of the module's `level()` at which the code may run; 0 if it always may.
    pub level: u8,
    /// The width of a vector register, or 0 for scalar code.
    pub bits: usize,
    pub registers: usize,
    pub fma: bool,
    /// Whether the widest registers have masked loads and stores.
    pub masks: bool,
    /// Whether every instruction takes its time, with no cache and nothing running beside it.
    pub in_order: bool,
    /// The longest table of twiddles that holds each part twice. Wider vectors wait for the cache sooner.
    pub doubled_table_bytes: usize,
    /// Whether planar vectors can be faster on interleaved data. Where shuffles have units of their own, they never are.
    pub planar_pays: bool,
    pub weights: &'static Weights,
}

const SCALAR: Backend = Backend {
    name: "scalar",
    module: "",
    features: "",
    level: 0,
    bits: 0,
    registers: 16,
    fma: false,
    masks: false,
    in_order: false,
    doubled_table_bytes: 64 << 10,
    planar_pays: false,
    weights: &fitted::BITS_128,
};

/// A microcontroller, with the 32 registers of Arm's FPU.
const FIRMWARE: Backend = Backend { registers: 32, in_order: true, weights: &weights::IN_ORDER, ..SCALAR };

const SSE2: Backend = Backend { name: "sse2", module: "x86", features: "sse2", bits: 128, ..SCALAR };

pub const X86: &[Backend] = &[
    Backend {
        name: "avx512",
        features: "avx512f,avx512dq,avx512vl,fma",
        level: 4,
        bits: 512,
        registers: 32,
        fma: true,
        masks: true,
        doubled_table_bytes: 16 << 10,
        weights: &fitted::AVX512,
        ..SSE2
    },
    Backend { name: "avx2", features: "avx2,fma", level: 3, bits: 256, fma: true, weights: &fitted::AVX2, ..SSE2 },
    Backend { name: "fma128", features: "fma", level: 2, fma: true, ..SSE2 },
    SSE2,
    Backend { module: "x86", features: "fma", level: 2, fma: true, ..SCALAR },
    SCALAR,
];

const NEON: Backend = Backend {
    name: "neon",
    module: "neon",
    features: "neon",
    bits: 128,
    registers: 32,
    fma: true,
    planar_pays: true,
    weights: &fitted::NEON,
    ..SCALAR
};

/// Each with the flag that the wrapper macros pass for it. The first that applies is taken.
const ARCHITECTURES: &[(&str, &[Backend])] = &[
    ("x86", X86),
    ("neon", &[NEON, Backend { name: "scalar", bits: 0, ..NEON }]),
    ("simd128", &[Backend { name: "simd128", module: "wasm", bits: 128, ..SCALAR }, SCALAR]),
    ("bare_metal", &[FIRMWARE]),
];

/// What a kernel wants of the target's back ends.
#[derive(Clone, Copy, Default)]
pub struct Wishes {
    pub scalar: Scalar,
    /// The most scalars in a register.
    pub simd: Option<usize>,
    pub fma: Option<bool>,
    /// Whether to do with the back end that runs everywhere, unless `simd` or `fma` names another.
    pub one_variant: bool,
}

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
    pub fused: bool,
}

impl Machine {
    pub fn new(backend: &'static Backend, scalar: Scalar) -> Self {
        Self {
            backend,
            scalar,
            lanes: (backend.bits / (16 * scalar.bytes())).max(1),
            planar: false,
            fused: backend.fma,
        }
    }

    /// Decides what must be the same on every CPU.
    pub fn reference() -> Self {
        Self::new(&X86[0], Scalar::F32)
    }

    /// The same with planar vectors, if it uses whole registers.
    pub fn with_planar_vectors(self) -> Option<Self> {
        let is_whole = self.backend.bits == 8 * self.lanes * self.number_bytes();
        is_whole.then_some(Self { lanes: 2 * self.lanes, planar: true, ..self })
    }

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

    /// The most complex numbers that can be *resident*: kept in registers from pass to pass. More would spill.
    pub fn resident(&self) -> usize {
        self.capacity() * 3 / 4
    }

    /// The widest vectors that the register file holds.
    pub fn registers(&self) -> usize {
        self.capacity() / self.lanes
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
            _ if self.is_planar(width) => format!("{}::{scalar}x{width}::planar", self.backend.module),
            _ => format!("{}::{scalar}x{}", self.backend.module, 2 * width),
        }
    }
}

impl Target {
    /// `has` says whether the wrapper macros passed a flag.
    pub fn new(has: &dyn Fn(&str) -> bool) -> Self {
        let backends = ARCHITECTURES.iter().find(|(flag, _)| has(flag)).map_or(&[SCALAR][..], |row| row.1);
        Self {
            backends,
            bare_metal: has("bare_metal"),
            big_endian: has("big_endian"),
            std: has("std"),
            parallel: has("parallel"),
            dynamic: has("dynamic"),
        }
    }

    /// The variants of a kernel, best first. The last one runs on every CPU of the target.
    pub fn machines(&self, wishes: Wishes) -> Vec<Machine> {
        // The same passes on every target give the same bits.
        if wishes.scalar.is_fixed() {
            return vec![Machine::new(&FIRMWARE, wishes.scalar)];
        }
        let most_scalars = wishes.simd.unwrap_or(usize::MAX);
        let mut machines: Vec<Machine> = Vec::new();
        for backend in self.backends {
            let fits = match backend.bits {
                0 => true,
                128 => most_scalars > 1,
                bits => most_scalars >= bits / (8 * wishes.scalar.bytes()),
            };
            // A back end that adds only FMA to a later one serves few CPUs, once a wider one has been taken.
            let adds_only_fma = backend.level > 0 && backend.bits <= 128;
            let wanted = match backend.level {
                0 => true,
                _ if adds_only_fma => wishes.fma.unwrap_or(machines.is_empty() && !wishes.one_variant),
                _ => !wishes.one_variant || (wishes.simd.is_some() && machines.is_empty()),
            };
            if fits && wanted {
                let machine = Machine::new(backend, wishes.scalar);
                let lanes = machine.lanes.min(most_scalars.div_ceil(2));
                machines.push(Machine { lanes, fused: backend.fma && wishes.fma != Some(false), ..machine });
                if backend.level == 0 {
                    break;
                }
            }
        }
        machines
    }
}
