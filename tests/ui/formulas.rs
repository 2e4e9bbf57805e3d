use kronfft::prelude::*;

fn main() {
    fft!(formula = kron(F(2), I(4)) * kron(I(2), F(4)) * L(8, 2));
    fft!(formula = kron(F(2), I(4)) * T(4, 2));
    fft!(formula = F(8) * L(8, 3));
    fft!(formula = F(8) * R(8, 4));
    fft!(formula = korn(F(2), I(4)));
    fft!(formula = F(8) + F(8));
    fft!(formula = F(8), n = 16);
    fft!(formula = F(8), algo = pease);
}
