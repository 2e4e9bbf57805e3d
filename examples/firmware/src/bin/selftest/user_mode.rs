//! The start and the end on the other cores. QEMU's user mode gives the program a stack, and answers two of Linux's calls.

use core::arch::asm;
use core::fmt::{self, Write};

const WRITE: usize = if cfg!(target_arch = "x86_64") { 1 } else { 64 };
const EXIT: usize = if cfg!(target_arch = "x86_64") { 60 } else { 93 };

/// # Safety
/// The call with this `number` must be sound for these arguments.
unsafe fn system_call(number: usize, [a, b, c]: [usize; 3]) {
    // SAFETY: the caller's promise, and Linux changes only the registers that are named.
    unsafe {
        #[cfg(any(target_arch = "riscv32", target_arch = "riscv64"))]
        asm!("ecall", in("a7") number, inout("a0") a => _, in("a1") b, in("a2") c);
        #[cfg(target_arch = "aarch64")]
        asm!("svc 0", in("x8") number, inout("x0") a => _, in("x1") b, in("x2") c);
        #[cfg(target_arch = "x86_64")]
        asm!("syscall", inout("rax") number => _, in("rdi") a, in("rsi") b, in("rdx") c, out("rcx") _, out("r11") _);
    }
}

struct Console;

impl Write for Console {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        // SAFETY: the call only reads the text.
        unsafe { system_call(WRITE, [1, text.as_ptr().expose_provenance(), text.len()]) };
        Ok(())
    }
}

fn exit(status: usize) -> ! {
    // SAFETY: the call touches no memory.
    unsafe { system_call(EXIT, [status, 0, 0]) };
    unreachable!("the program has exited")
}

#[panic_handler]
fn panic(info: &core::panic::PanicInfo) -> ! {
    let _ = writeln!(Console, "{info}");
    exit(1)
}

#[unsafe(no_mangle)]
extern "C" fn _start() -> ! {
    let _ = Console.write_str(super::run());
    exit(0)
}
