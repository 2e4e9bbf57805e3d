//! Arithmetic whose value in Rust the macro cannot give.

use kronfft::prelude::*;

mod consts {
    pub const PI: f64 = 3.0;
}

fn main() {
    fft!(n = 1_u8 << 9);
    fft!(n = (200_u8 + 100) as usize);
    fft!(n = 300 as u8);
    fft!(n = 2_i32 - 6);
    fft!(n = 8, scale = [(1_u8 << 9) as f64, 1]);
    fft!(n = 8, scale = [1.0 / 16_u8.pow(2) as f64, 1]);
    fft!(n = 8, scale = [consts::PI, 1]);
    fft!(n = 8, window = kaiser(2.0 * consts::PI));
    fft!(n = 8, scale = [1.0 / (1 << 31) as f64, 1]);
}
