use kronfft::prelude::*;

fn main() {
    fft!(n = 8, scale = 2.0);
    fft!(n = 8, scale = [1.0, 1.0 / 0.0]);
    fft!(n = 8, scale = [GAIN, 1.0]);
    fft!(n = 8, scale = [1e300, 1.0]);
    fft!(n = 8, scale = [1.0, 1.0], norm = none);
    fft!(n = 8, scale = [1.0, 1.0], scalar = q15);
    fft!(n = 8, scalar = [f32, q15]);
    fft!(n = 8, domain = real, order = shifted);
    fft!(sizes = [4, 8], scale = [n - 8, 1]);
}
