use kronfft::prelude::*;

fn main() {
    fft!(n = 8, samples = 9);
    fft!(n = 8, domain = real, bins = 2..6);
    fft!(n = 8, bins = 0..=3);
    fft!(n = 8, window = hanning);
    fft!(n = 8, window = kaiser);
    fft!(n = 8, output = power, convolve = true);
    fft!(sizes = [8, 16], samples = 4);
    fft!(n = 8, transform = dct2, window = hann);
    fft!(n = 8, offset = 1e39);
    fft!(n = 8, offset = 2048, scalar = q15);
    fft!(n = 8, window = kbd);
    fft!(n = 8, window = kbd(701));
    fft!(n = 8, samples = 7, window = kbd(4));
}
