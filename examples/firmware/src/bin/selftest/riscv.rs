//! The start and the end on RISC-V. QEMU's user mode gives the program a stack, and answers two of Linux's calls.

use core::arch::asm;
use core::fmt::{self, Write};

const WRITE: usize = 64;
const EXIT: usize = 93;

struct Console;

impl Write for Console {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        // SAFETY: the call only reads the text.
        unsafe { asm!("ecall", in("a7") WRITE, inout("a0") 1 => _, in("a1") text.as_ptr(), in("a2") text.len()) };
        Ok(())
    }
}

fn exit(status: usize) -> ! {
    // SAFETY: the call does not return.
    unsafe { asm!("ecall", in("a7") EXIT, in("a0") status, options(noreturn)) }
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
