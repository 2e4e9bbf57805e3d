//! Shows the linker `memory.x`, and hands the call in `$CALL` to the program that measures it.

use std::{env, fs};

fn main() {
    println!("cargo::rustc-link-search={}", env::var("CARGO_MANIFEST_DIR").unwrap());
    println!("cargo::rerun-if-changed=memory.x");
    println!("cargo::rerun-if-env-changed=CALL");
    let call = env::var("CALL").unwrap_or("|_: &mut [f32; 2]| ()".into());
    fs::write(env::var("OUT_DIR").unwrap() + "/call.rs", call).unwrap();
}
