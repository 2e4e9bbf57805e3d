//! The user's window is safe code that can only give the array.
#![forbid(unsafe_code)]

use kronfft::prelude::*;

static W: [f32; 4] = [1.0; 4];

#[kernel(n = 4, window = &Self::W)]
struct Framed;

fn main() {
    fft!(n = 4, window = &*{ if W[0] > 0.0 { return 8 as *mut f32; } &W });
    fft!(n = 4, window = &*{ if W[0] > 0.0 { break; } &W });
    fft!(n = 4, window = &*Some(&W)?);
    fft!(n = 4, window = &*(8 as *const [f32; 4]));
    fft!(n = 8, window = &W);
}
