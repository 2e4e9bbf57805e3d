//! The target of a build, and the choice of the machines that a kernel gets a variant for.

use super::backend::{ARCHITECTURES, Backend, FIRMWARE, SCALAR};
use super::configured::Machine;
use super::scalar::Scalar;

/// What the wrapper macros found out with `cfg`, which a procedural macro cannot see.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Target {
    /// The back ends of the architecture, best first. The last one runs everywhere.
    pub backends: &'static [Backend],
    /// Whether the target has no operating system, or one for microcontrollers. Kernels then work in place.
    pub small_stack: bool,
    pub big_endian: bool,
    pub std: bool,
    pub parallel: bool,
    pub dynamic: bool,
}

impl Target {
    /// `has` says whether the wrapper macros passed a flag.
    pub fn new(has: &dyn Fn(&str) -> bool) -> Self {
        let architecture = ARCHITECTURES.iter().find(|architecture| has(architecture.flag));
        let backends = architecture.map_or(&[SCALAR][..], |architecture| architecture.backends);
        Self {
            backends,
            small_stack: has("small_stack"),
            big_endian: has("big_endian"),
            std: has("std"),
            parallel: has("parallel"),
            dynamic: has("dynamic"),
        }
    }

    /// The machines that a kernel gets a variant for, best first. The last one runs on every CPU of the target.
    pub fn machines(&self, wishes: Wishes) -> Vec<Machine> {
        // A fixed-point kernel runs the same passes on every target, so that it gives the same bits everywhere.
        if wishes.scalar.is_fixed() {
            return vec![Machine::new(&FIRMWARE, wishes.scalar)];
        }
        let mut machines = Vec::new();
        for backend in self.backends {
            let is_first = machines.is_empty();
            if wishes.allows_width_of(backend) && wishes.wants_variant_for(backend, is_first) {
                machines.push(wishes.machine_on(backend));
                // Every CPU runs this back end, so a later one would never be chosen.
                if backend.level == 0 {
                    break;
                }
            }
        }
        machines
    }
}

/// What a kernel wants of the target's back ends.
#[derive(Clone, Copy, Default)]
pub struct Wishes {
    pub scalar: Scalar,
    /// The most scalars in a register.
    pub simd: Option<usize>,
    /// The option `fma`, if the user gave it.
    pub fma: Option<bool>,
    /// Whether the kernel has only the variant that runs everywhere, unless `simd` or `fma` asks for another.
    pub one_variant: bool,
}

impl Wishes {
    fn most_scalars(&self) -> usize {
        self.simd.unwrap_or(usize::MAX)
    }

    /// Whether the option `simd` allows the registers of `backend`. Those of 128 bits may be used in part.
    fn allows_width_of(&self, backend: &Backend) -> bool {
        match backend.bits {
            0 => true,
            128 => self.most_scalars() > 1,
            bits => self.most_scalars() >= bits / (8 * self.scalar.bytes()),
        }
    }

    /// Whether `backend` is worth a variant. `is_first` says that no better back end has got one.
    fn wants_variant_for(&self, backend: &Backend, is_first: bool) -> bool {
        if backend.level == 0 {
            return true;
        }
        // A back end that adds only FMA to a later one serves few CPUs once a wider one has been taken.
        let adds_only_fma = backend.bits <= 128;
        if adds_only_fma {
            return self.fma.unwrap_or(is_first && !self.one_variant);
        }
        !self.one_variant || (self.simd.is_some() && is_first)
    }

    fn machine_on(&self, backend: &'static Backend) -> Machine {
        let widest = Machine::new(backend, self.scalar);
        let lanes = widest.lanes.min(self.most_scalars().div_ceil(2));
        Machine { lanes, fused: backend.fma && self.fma != Some(false), ..widest }
    }
}
