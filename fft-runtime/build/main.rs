//! Generates the routines of plans, and sets a `cfg` for each fact about the build that stable Rust has none for.

mod platform;

use platform::Platform;
use std::env;

fn variable(name: &str) -> String {
    env::var(name).unwrap_or_default()
}

fn main() {
    println!("cargo::rerun-if-changed=build");
    let (triple, os, features) =
        (variable("TARGET"), variable("CARGO_CFG_TARGET_OS"), variable("CARGO_CFG_TARGET_FEATURE"));
    let flags = variable("CARGO_ENCODED_RUSTFLAGS");
    let platform = Platform::new(&triple, &os, &features, &flags.split('\x1f').collect::<Vec<_>>());
    // The DSP instructions and the square roots are written in assembly, which Miri cannot run.
    let runs_assembly = env::var_os("CARGO_CFG_MIRI").is_none();
    set_cfg("small_stack", platform.has_small_stacks());
    set_cfg("arm_dsp", runs_assembly && platform.has_arm_dsp());
    set_cfg("fpu_f32", runs_assembly && platform.fpu_bits() >= 32);
    set_cfg("fpu_f64", runs_assembly && platform.fpu_bits() >= 64);
    set_cfg("for_least_size", variable("OPT_LEVEL") == "z");
    // A debug profile may optimize its dependencies and not the user's crate, whose frames would then be several times larger.
    set_cfg("for_size", ["s", "z"].contains(&variable("OPT_LEVEL").as_str()) && variable("PROFILE") == "release");
    #[cfg(feature = "dynamic")]
    write_routines(&platform);
}

fn set_cfg(name: &str, holds: bool) {
    println!("cargo::rustc-check-cfg=cfg({name})");
    if holds {
        println!("cargo::rustc-cfg={name}");
    }
}

#[cfg(feature = "dynamic")]
fn write_routines(platform: &Platform) {
    // These are the flags that `src/target.rs` gives a kernel.
    let target = fft_codegen::machine::Target::new(&|flag| {
        platform.vectors() == Some(flag) || flag == "small_stack" && platform.has_small_stacks()
    });
    let path = std::path::Path::new(&env::var_os("OUT_DIR").expect("Cargo sets it")).join("routines.rs");
    std::fs::write(path, fft_codegen::plan_routines::source(&target)).expect("the directory is ours to write");
}
