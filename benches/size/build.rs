//! Gives the linker the memory of QEMU's Cortex-M4F board.

fn main() {
    let out = std::env::var("OUT_DIR").unwrap();
    let memory = "MEMORY { FLASH : ORIGIN = 0, LENGTH = 4M\n RAM : ORIGIN = 0x20000000, LENGTH = 4M }";
    std::fs::write(format!("{out}/memory.x"), memory).unwrap();
    println!("cargo::rustc-link-search={out}");
}
