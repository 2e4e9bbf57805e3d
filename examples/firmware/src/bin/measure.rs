//! Prints the instructions and the bytes of stack that the call in `$CALL` takes. See the script `measure`.
#![no_std]
#![no_main]

use core::hint::black_box;
use cortex_m::peripheral::{SYST, syst::SystClkSource};
use cortex_m_semihosting::{debug, hprintln};
#[allow(unused_imports)] // The empty call uses none.
use kronfft::prelude::*;
use panic_semihosting as _;

const PAINT: u32 = 0xa5c3_96f0;
const PAINTED_WORDS: usize = 1024;

#[inline(never)]
fn measure(call: &mut dyn FnMut()) -> (u32, usize) {
    let top = cortex_m::register::msp::read() as *mut u32;
    // SAFETY: this memory is below the stack pointer, and there are no interrupts.
    unsafe {
        for depth in 1..=PAINTED_WORDS {
            top.sub(depth).write_volatile(PAINT);
        }
        let before = SYST::get_current();
        call();
        let ticks = before - SYST::get_current();
        let mut depth = PAINTED_WORDS;
        while depth > 0 && top.sub(depth).read_volatile() == PAINT {
            depth -= 1;
        }
        // Under `-icount shift=7` an instruction takes 128 ns, and a tick of the 25 MHz clock 40 ns.
        (ticks * 40 / 128, 4 * depth)
    }
}

/// The array is zeros: no instruction's count depends on the data, except in block floating point.
fn measure_on<A>(call: impl Fn(&mut A)) -> (u32, usize) {
    let mut memory = [0_u64; 1024];
    assert!(size_of::<A>() <= size_of_val(&memory));
    // SAFETY: `A` is an array of numbers, which fits.
    let array = unsafe { &mut *black_box(&mut memory).as_mut_ptr().cast() };
    measure(black_box(&mut || call(array)))
}

#[cortex_m_rt::entry]
fn main() -> ! {
    let mut timer = cortex_m::Peripherals::take().unwrap().SYST;
    timer.set_clock_source(SystClkSource::Core);
    timer.set_reload(0x00ff_ffff);
    timer.enable_counter();
    while SYST::get_current() == 0 {}

    let (instructions, stack) = measure_on(include!(concat!(env!("OUT_DIR"), "/call.rs")));
    hprintln!("{} {}", instructions, stack);
    debug::exit(debug::EXIT_SUCCESS);
    unreachable!("the emulator has exited")
}
