use kronfft::prelude::*;

fn main() {
    fft!(n = 0);
    fft!(n = 1 << 25);
    fft!(n = 2 * 65_539);
    fft!(shape = [8192, 8192]);
    fft!(n = 8192, unroll = full);
    fft!(sizes = [4096, 4000, 3840], unroll = full);
    fft!(sizes = [8, 16, 8]);
    fft!(n = 1 << 24, batch = 5);
}
