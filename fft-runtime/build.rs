//! Generates the planner's codelets, and finds out what no `cfg` of stable Rust says.

use std::env;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(arm_dsp)");
    let target = env::var("TARGET").unwrap_or_default();
    // The DSP instructions of Cortex-M are written in assembly, which Miri cannot run.
    if target.starts_with("thumbv7em") && env::var_os("CARGO_CFG_MIRI").is_none() {
        println!("cargo::rustc-cfg=arm_dsp");
    }
    #[cfg(feature = "dynamic")]
    write_codelets();
}

#[cfg(feature = "dynamic")]
fn write_codelets() {
    let has = |key: &str, value: &str| {
        env::var(format!("CARGO_CFG_TARGET_{key}")).is_ok_and(|values| values.split(',').any(|each| each == value))
    };
    // The flags of `src/target.rs`.
    let target = fft_codegen::machine::Target::new(&|flag| match flag {
        "x86" => (has("ARCH", "x86") || has("ARCH", "x86_64")) && has("FEATURE", "sse2"),
        "neon" => has("ARCH", "aarch64") && has("ENDIAN", "little") && has("FEATURE", "neon"),
        "simd128" => has("ARCH", "wasm32") && has("FEATURE", "simd128"),
        "bare_metal" => has("OS", "none"),
        _ => false,
    });
    let path = std::path::Path::new(&env::var_os("OUT_DIR").expect("Cargo sets it")).join("codelets.rs");
    std::fs::write(path, fft_codegen::planner::codelets(&target)).expect("the directory is ours to write");
}
