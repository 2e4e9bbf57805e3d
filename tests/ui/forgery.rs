//! Safe code cannot vouch for generated code.
#![forbid(unsafe_code)]

use kronfft::__private::{Bakeable, Baked, Kernel};

#[kronfft::kernel(shape = [16, 4], domain = real)]
struct Image;

#[derive(Debug)]
struct Forged;

impl Kernel for Forged {}

impl Bakeable<f32> for Forged {
    fn register(register: &mut dyn FnMut(Baked<f32>)) {
        register(Baked::real::<Image, 64, 48, false>([1.0; 2]));
    }
}

fn main() {
    kronfft::__compile! { value kronfft [x86 std big_endian] () n = 257 };
    kronfft::__with_features! { safe value kronfft [x86 big_endian] () n = 257 };
}
