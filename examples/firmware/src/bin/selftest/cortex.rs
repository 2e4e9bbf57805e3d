//! The start and the end on a Cortex-M, which talks to the emulator by semihosting.

use cortex_m_semihosting::{debug, hprint};
use panic_semihosting as _;

#[cortex_m_rt::entry]
fn main() -> ! {
    hprint!("{}", super::run());
    debug::exit(debug::EXIT_SUCCESS);
    unreachable!("the emulator has exited")
}
