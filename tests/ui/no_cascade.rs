use kronfft::prelude::*;

#[kernel(n = 64, algo = peas)]
pub struct Misspelt;

#[kernel(n = 64)]
struct WithField(u8);

static KERNEL: Misspelt = Misspelt;

fn run<const N: usize>(kernel: impl Fft<f32, N>, data: &mut [Complex<f32>; N]) {
    kernel.forward(data);
}

fn main() {
    let mut data = [Complex::new(0.0, 0.0); 64];
    Misspelt.forward(&mut data);
    run(KERNEL, &mut data);
    println!("{:?} {}", Misspelt::default(), KERNEL.info());

    let value = fft!(n = 64, norm = orto);
    value.forward(&mut data);
    run(value, &mut data);
}
