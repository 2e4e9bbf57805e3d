//! Stable Rust has no `cfg` for the DSP extension of Cortex-M, so it is read from the target's name.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(arm_dsp)");
    let target = std::env::var("TARGET").unwrap_or_default();
    // The instructions are written in assembly, which Miri cannot run.
    if target.starts_with("thumbv7em") && std::env::var_os("CARGO_CFG_MIRI").is_none() {
        println!("cargo::rustc-cfg=arm_dsp");
    }
}
