//! Writes `memory.x` for the linker, and hands the call in `$CALL` to the program that measures it.

use std::{env, fs};

fn main() {
    let out = env::var("OUT_DIR").unwrap();
    // The Cortex-M33 starts in its secure state, which has addresses of its own. The sizes are the micro:bit's.
    let is_secure = env::var("TARGET").unwrap().starts_with("thumbv8m");
    let (flash, ram) = if is_secure { (0x1000_0000, 0x3800_0000) } else { (0, 0x2000_0000) };
    let memory = format!("MEMORY {{ FLASH : ORIGIN = {flash}, LENGTH = 256K\n RAM : ORIGIN = {ram}, LENGTH = 16K }}");
    fs::write(format!("{out}/memory.x"), memory).unwrap();
    println!("cargo::rustc-link-search={out}");

    println!("cargo::rerun-if-env-changed=CALL");
    let call = env::var("CALL").unwrap_or("|_: &mut [f32; 2]| ()".into());
    fs::write(format!("{out}/call.rs"), call).unwrap();
}
