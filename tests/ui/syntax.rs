use kronfft::prelude::*;

const SIZE: usize = 64;

fn main() {
    fft!();
    fft!(1024);
    fft!(n = 64 simd = 4);
    fft!(n = 64, radx = 4);
    fft!(n = 64, algo = stokham);
    fft!(n = 64, algo = "stockham");
    fft!(n = 64, scalar = u8);
    fft!(n = 64, simd = 3);
    fft!(n = 64, n = 32);
    fft!(n = 64, sizes = [32]);
    fft!(n = SIZE);
    fft!(n = -4);
    fft!(n = 2 ^ 10);
    fft!(n = 1 << 70);
    fft!(n = 8.0);
    fft!(sizes = []);
    fft!(n = 64, crate = kronfft);
    fft!(n = 64, scalar = i16);
    fft!(n = 64, domain = r2c);
}
