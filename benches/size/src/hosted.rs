//! Marks each call for `scripts/cycles`, which counts its instructions in QEMU's trace.

#[unsafe(no_mangle)]
#[inline(never)]
extern "C" fn cycles_mark() {
    std::hint::black_box(());
}

pub fn count(name: &str, digest: u32, call: &mut dyn FnMut()) {
    println!("{name}\t{digest:08x}");
    cycles_mark();
    call();
    cycles_mark();
}
