use kronfft::prelude::*;

fn main() {
    fft!(n = 60, algo = postpischil);
    fft!(n = 1009, algo = stockham);
    fft!(n = 64, algo = multicore);
    fft!(n = 64, algo = split_radix, radix = 4);
    fft!(n = 64, radix = 3);
    fft!(n = 64, radix = [8, 4]);
    fft!(n = 64, domain = real, radix = [8, 8]);
    fft!(n = 64, algo = row_column);
    fft!(shape = [8, 8], algo = pease);
    fft!(n = 64, batch_layout = columns);
    fft!(n = 64, domain = real, layout = split);
    fft!(n = 64, domain = real, order = scrambled);
    fft!(n = 64, algo = stockham, order = scrambled);
}
