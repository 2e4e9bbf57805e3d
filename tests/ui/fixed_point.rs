use kronfft::prelude::*;

fn main() {
    fft!(n = 56, scalar = q15);
    fft!(n = 64, scalar = q31, algo = split_radix);
    fft!(n = 64, scalar = q15, radix = 16);
    fft!(n = 64, scalar = q15, batch = 2);
}
