use kronfft::prelude::*;

fn main() {
    fft!(n = 8, transform = dct);
    fft!(n = 1, transform = dct1);
    fft!(n = 7, transform = mdct);
    fft!(shape = [8, 8], transform = mdct);
    fft!(n = 8, transform = dct2, scalar = q15);
    fft!(n = 8, transform = dct2, order = shifted);
    fft!(n = 65_538, transform = dst1);
}
