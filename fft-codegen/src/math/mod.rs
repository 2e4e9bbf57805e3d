//! Arithmetic that is done at compile time.

pub mod dft;
pub mod integers;
pub mod roots;
pub mod windows;

pub type C64 = num_complex::Complex<f64>;
