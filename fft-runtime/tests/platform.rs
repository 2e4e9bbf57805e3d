//! The build script's rules about targets, against what rustc itself knows of them.

#[path = "../build/platform.rs"]
mod platform;

use platform::Platform;
use std::process::Command;

/// The lines that rustc prints. As a nightly compiler, it lists the unstable features too.
fn rustc(arguments: &[&str]) -> Vec<String> {
    let compiler = std::env::var("RUSTC").unwrap_or("rustc".into());
    let output = Command::new(compiler).args(arguments).env("RUSTC_BOOTSTRAP", "1").output().unwrap();
    String::from_utf8(output.stdout).unwrap().lines().map(String::from).collect()
}

struct Truth(Vec<String>);

impl Truth {
    fn of(triple: &str, flags: &[&str]) -> Self {
        Self(rustc(&[&["--print=cfg", "--target", triple], flags].concat()))
    }

    fn value(&self, key: &str) -> &str {
        self.0.iter().find_map(|line| line.strip_prefix(&format!("target_{key}="))).unwrap_or("").trim_matches('"')
    }

    fn has(&self, feature: &str) -> bool {
        self.0.contains(&format!("target_feature=\"{feature}\""))
    }

    fn vectors(&self) -> Option<&'static str> {
        match self.value("arch") {
            "x86" | "x86_64" if self.has("sse2") => Some("x86"),
            "aarch64" if self.has("neon") && self.value("endian") == "little" => Some("neon"),
            "wasm32" if self.has("simd128") => Some("simd128"),
            _ => None,
        }
    }

    fn has_arm_dsp(&self) -> bool {
        self.has("dsp") && self.has("v6") && (self.has("thumb2") || !self.has("thumb-mode"))
    }

    fn fpu_bits(&self) -> u32 {
        let [single, double] = if self.value("arch") == "arm" { ["fpregs", "vfp2"] } else { ["f", "d"] };
        if self.has("soft-float") { 0 } else { 32 * (u32::from(self.has(single)) + u32::from(self.has(double))) }
    }
}

#[test]
fn every_target_gets_its_baseline_vectors_and_no_instruction_that_it_lacks() {
    let triples = rustc(&["--print=target-list"]);
    assert!(triples.len() > 200);
    for triple in &triples {
        let truth = Truth::of(triple, &[]);
        // rustc prints nothing for a target whose CPU must be named, or that this build of LLVM lacks.
        if truth.0.is_empty() {
            continue;
        }
        let platform = Platform::new(triple, truth.value("os"), "", &[]);
        assert_eq!(platform.vectors(), truth.vectors(), "{triple}");
        assert!(!platform.has_arm_dsp() || truth.has_arm_dsp(), "{triple}");
        assert!(platform.fpu_bits() <= truth.fpu_bits(), "{triple}");
    }
}

#[test]
fn flags_add_and_remove_the_instructions_of_a_microcontroller() {
    let cases = [
        ("thumbv6m-none-eabi", ""),
        ("thumbv7m-none-eabi", "-Ctarget-cpu=cortex-m3"),
        ("thumbv7m-none-eabi", "-C target-cpu=cortex-m4"),
        ("thumbv7em-none-eabi", ""),
        ("thumbv7em-none-eabi", "-Ctarget-cpu=cortex-m4 -Ctarget-feature=-fpregs"),
        ("thumbv7em-none-eabihf", ""),
        ("thumbv7em-none-eabihf", "--codegen target-cpu=cortex-m7"),
        ("thumbv7em-nuttx-eabihf", "-Ctarget-cpu=cortex-m7 -Ctarget-cpu=cortex-m4"),
        ("thumbv8m.base-none-eabi", "-Ctarget-cpu=cortex-m23"),
        ("thumbv8m.main-none-eabihf", ""),
        ("thumbv8m.main-none-eabihf", "--codegen=target-cpu=cortex-m33"),
        ("thumbv8m.main-none-eabihf", "-Ctarget-cpu=cortex-m33 -Ctarget-feature=-dsp"),
        ("thumbv8m.main-none-eabihf", "-Ctarget_feature=-dsp,+dsp"),
        ("thumbv8m.main-none-eabi", "-Ctarget-cpu=cortex-m35p"),
        ("thumbv8m.main-none-eabi", "-Ctarget-cpu=cortex-m55"),
        ("thumbv8m.main-none-eabi", "-Ctarget-cpu=cortex-m85"),
        ("armv7r-none-eabihf", ""),
        ("riscv32imc-unknown-none-elf", ""),
        ("riscv32imac-unknown-none-elf", "-Ctarget-feature=+f"),
        ("riscv32imac-unknown-none-elf", "-Ctarget-feature=+d"),
        ("riscv32imafc-esp-espidf", ""),
        ("riscv64gc-unknown-none-elf", ""),
    ];
    for (triple, text) in cases {
        let flags: Vec<&str> = text.split_whitespace().collect();
        let truth = Truth::of(triple, &flags);
        let platform = Platform::new(triple, truth.value("os"), "", &flags);
        assert_eq!(
            (platform.has_arm_dsp(), platform.fpu_bits()),
            (truth.has_arm_dsp(), truth.fpu_bits()),
            "{triple} {text}"
        );
        assert!(platform.has_small_stacks(), "{triple}");
    }
}

/// rustc passes `fp64` on to LLVM without knowing it, and so cannot be asked about it.
#[test]
fn fp64_says_whether_a_cortex_m7_has_doubles() {
    let bits = |flags| Platform::new("thumbv7em-none-eabihf", "none", "", flags).fpu_bits();
    assert_eq!(bits(&["-Ctarget-cpu=cortex-m7", "-Ctarget-feature=-fp64"]), 32);
    assert_eq!(bits(&["-Ctarget-feature=+fp64"]), 64);
}

#[test]
fn listed_features_decide_and_flags_stand_in_for_them() {
    let vectors = |triple, listed, flags| Platform::new(triple, "linux", listed, flags).vectors();
    assert_eq!(vectors("i586-unknown-linux-gnu", "fxsr,sse,sse2", &[]), Some("x86"));
    assert_eq!(vectors("i686-unknown-linux-gnu", "fxsr,sse", &[]), None);
    assert_eq!(vectors("aarch64-unknown-linux-gnu", "", &["-Ctarget-feature=-neon"]), None);
    assert_eq!(vectors("wasm32-wasip1", "", &["-Ctarget-feature=+simd128"]), Some("simd128"));
}

#[test]
fn desktops_and_phones_have_room_for_scratch() {
    for (triple, os) in [
        ("x86_64-pc-windows-gnu", "windows"),
        ("thumbv7neon-linux-androideabi", "android"),
        ("wasm32-unknown-unknown", "unknown"),
    ] {
        assert!(!Platform::new(triple, os, "", &[]).has_small_stacks(), "{triple}");
    }
}
