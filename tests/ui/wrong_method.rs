use kronfft::prelude::*;

#[kernel(n = 8, domain = real)]
struct Real;

#[kernel(n = 8, layout = split)]
struct Split;

fn main() {
    Real.forward(&mut [0.0; 8]);
    Split.inverse(&mut [Complex::new(0.0, 0.0); 8]);
}
