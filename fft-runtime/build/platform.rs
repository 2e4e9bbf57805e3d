//! Works out what the target's core and system have, from the name of the target and from the flags for rustc.
//!
//! Stable Rust tells a build script nothing about the features of 32-bit Arm, or about the floats of RISC-V. Every rule here errs
//! towards "no", which costs only speed. `tests/platform.rs` compares the rules with what rustc itself knows.

/// The values of `target_os` whose programs commonly have a few KiB of stack: bare metal, and real-time systems for small devices.
const SMALL_SYSTEMS: [&str; 7] = ["none", "espidf", "nuttx", "rtems", "solid_asp3", "qurt", "xous"];

/// The Cortex-M cores that have the DSP instructions, each with the widest float that LLVM assumes its FPU to have.
const DSP_CORES: [(&str, u32); 9] = [
    ("cortex-m4", 32),
    ("cortex-m7", 64),
    ("cortex-m33", 32),
    ("cortex-m35p", 32),
    ("cortex-m52", 64),
    ("cortex-m55", 64),
    ("cortex-m85", 64),
    ("star-mc1", 32),
    ("star-mc3", 64),
];

/// The Arm architectures of application and real-time cores, from version 7 on. All of them have the DSP instructions.
const LARGE_ARMS: [&str; 6] = ["armv7", "armv8", "armebv7", "thumbv7a", "thumbv7r", "thumbv7neon"];

pub struct Platform<'a> {
    triple: &'a str,
    /// The first part of the triple, such as `thumbv8m.main` or `riscv32imafc`.
    architecture: &'a str,
    os: &'a str,
    /// The features that the build system has listed, separated by commas.
    listed_features: &'a str,
    /// The value of `-Ctarget-cpu`, or the empty string.
    cpu: &'a str,
    /// The items of every `-Ctarget-feature` in order, each with its `+` or `-`.
    changes: Vec<&'a str>,
}

impl<'a> Platform<'a> {
    pub fn new(triple: &'a str, os: &'a str, listed_features: &'a str, flags: &[&'a str]) -> Self {
        let architecture = triple.split('-').next().unwrap_or(triple);
        let cpu = codegen_values(flags, "cpu").pop().unwrap_or("");
        let changes = codegen_values(flags, "feature").into_iter().flat_map(|list| list.split(',')).collect();
        Self { triple, architecture, os, listed_features, cpu, changes }
    }

    /// Whether kernels must work in place, because there may be no room for scratch on the stack.
    pub fn has_small_stacks(&self) -> bool {
        SMALL_SYSTEMS.contains(&self.os) || self.is_cortex_m()
    }

    /// Whether the core has Arm's instructions on pairs of 16-bit numbers, and its rounding 32-bit multiplications.
    pub fn has_arm_dsp(&self) -> bool {
        let is_implied = self.architecture == "thumbv7em" || self.is_large_arm() || self.dsp_core().is_some();
        // On an older architecture, the feature `dsp` stands for a smaller set of instructions.
        let may_be_added = ["thumbv7m", "thumbv8m.main"].contains(&self.architecture);
        self.is_on("dsp", is_implied) && (is_implied || may_be_added)
    }

    /// The bits of the widest float whose square root is an instruction of an Arm or RISC-V core, or 0 if there is none.
    pub fn fpu_bits(&self) -> u32 {
        match self.architecture.strip_prefix("riscv32").or(self.architecture.strip_prefix("riscv64")) {
            Some(extensions) => self.riscv_fpu_bits(extensions),
            None if self.is_32_bit_arm() => self.arm_fpu_bits(),
            None => 0,
        }
    }

    /// The compiler's flag for the target's vector instructions, if it has any that kernels use.
    #[cfg_attr(not(any(feature = "dynamic", test)), allow(dead_code))]
    pub fn vectors(&self) -> Option<&'static str> {
        // Code for firmware and for the kernel of a system may not touch the vector registers, unless the target says so.
        let saves_registers = !["none", "uefi"].contains(&self.os);
        let (flag, feature, is_in_baseline) = match self.architecture {
            "x86_64" | "x86_64h" | "i686" | "i386" => ("x86", "sse2", saves_registers),
            "i586" => ("x86", "sse2", false),
            "aarch64" | "aarch64v8r" | "arm64e" | "arm64_32" => ("neon", "neon", !self.triple.ends_with("softfloat")),
            "wasm32" | "wasm32v1" => ("simd128", "simd128", false),
            _ => return None,
        };
        // Some build systems list no features, such as some versions of Nix's `buildRustCrate`.
        let has_feature = match self.listed_features {
            "" => self.is_on(feature, is_in_baseline),
            listed => listed.split(',').any(|each| each == feature),
        };
        has_feature.then_some(flag)
    }

    fn is_32_bit_arm(&self) -> bool {
        self.architecture.starts_with("thumb")
            || self.architecture.starts_with("arm") && !self.architecture.starts_with("arm64")
    }

    fn is_cortex_m(&self) -> bool {
        ["thumbv6m", "thumbv7m", "thumbv7em", "thumbv8m"].iter().any(|name| self.architecture.starts_with(name))
    }

    fn is_large_arm(&self) -> bool {
        LARGE_ARMS.iter().any(|name| self.architecture.starts_with(name))
    }

    /// The entry of `DSP_CORES` that `-Ctarget-cpu` names.
    fn dsp_core(&self) -> Option<(&'static str, u32)> {
        DSP_CORES.into_iter().find(|&(name, _)| name == self.cpu && self.is_cortex_m())
    }

    fn arm_fpu_bits(&self) -> u32 {
        let has_fpu = self.triple.ends_with("hf") || self.dsp_core().is_some();
        if !self.is_on("fpregs", has_fpu) || !self.is_on("vfp2sp", has_fpu) || self.is_on("soft-float", false) {
            return 0;
        }
        // The Cortex-R52, for which `armv8r` is made, may lack doubles, as most Cortex-M cores do.
        let is_large = !self.is_cortex_m() && !self.architecture.ends_with("v8r");
        let has_doubles = self.is_on("fp64", is_large || self.dsp_core().is_some_and(|(_, bits)| bits == 64));
        if has_doubles { 64 } else { 32 }
    }

    /// `extensions` are the letters after `riscv32` or `riscv64`. The letter g includes f and d, and so does the profile a23.
    fn riscv_fpu_bits(&self, extensions: &str) -> u32 {
        let is_named = |letter: char| extensions.contains([letter, 'g']) || extensions == "a23";
        let has_doubles = self.is_on("d", is_named('d'));
        match self.is_on("f", is_named('f') || has_doubles) {
            true if has_doubles => 64,
            true => 32,
            false => 0,
        }
    }

    /// Whether `feature` is on after the last flag that mentions it. Without such a flag, it is `by_default`.
    fn is_on(&self, feature: &str, by_default: bool) -> bool {
        let last_change = self.changes.iter().rfind(|change| change.get(1..) == Some(feature));
        last_change.map_or(by_default, |change| change.starts_with('+'))
    }
}

/// The values of the option `-Ctarget-{name}`, however it is spelled.
fn codegen_values<'a>(flags: &[&'a str], name: &str) -> Vec<&'a str> {
    let value = |flag: &'a str| {
        let option = flag.strip_prefix("-C").or(flag.strip_prefix("--codegen=")).unwrap_or(flag);
        let rest = option.strip_prefix("target-").or(option.strip_prefix("target_"))?;
        rest.strip_prefix(name)?.strip_prefix('=')
    };
    flags.iter().copied().filter_map(value).collect()
}
