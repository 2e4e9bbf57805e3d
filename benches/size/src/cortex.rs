//! Counts instructions on an emulated Cortex-M, whose clock advances by the same time for each.

use cortex_m::peripheral::{SYST, syst::SystClkSource};
use cortex_m_semihosting::{debug, hprintln};
use panic_semihosting as _;

/// The timer counts down from this, and then starts again.
const RELOAD: u32 = 0x00ff_ffff;

pub fn count(name: &str, digest: u32, call: &mut dyn FnMut()) {
    let before = SYST::get_current();
    call();
    let ticks = before.wrapping_sub(SYST::get_current()) & RELOAD;
    // Under `-icount shift=7` an instruction takes 128 ns, and a tick of the 25 MHz clock 40 ns.
    hprintln!("{}\t{:08x}\t{}", name, digest, ticks * 40 / 128);
}

/// Starts the timer, runs the `cases`, and ends the emulation.
pub fn run(cases: fn()) -> ! {
    let mut timer = cortex_m::Peripherals::take().unwrap().SYST;
    timer.set_clock_source(SystClkSource::Core);
    timer.set_reload(RELOAD);
    timer.enable_counter();
    cases();
    debug::exit(debug::EXIT_SUCCESS);
    unreachable!("the emulator has exited")
}
