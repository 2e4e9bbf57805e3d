//! The calls that `scripts/cycles` models: forward, out of place, and for RustFFT in place too. `run` builds and reports.

use kronfft::prelude::*;
use std::hint::black_box;

#[unsafe(no_mangle)]
#[inline(never)]
extern "C" fn cycles_mark() {
    black_box(());
}

fn case(scalar: &str, n: usize, library: &str, mut call: impl FnMut()) {
    // The first call finds out what the CPU has.
    call();
    println!("{scalar} {n}\t{library}");
    cycles_mark();
    call();
    cycles_mark();
}

macro_rules! cases {
    ($scalar:ident, $zaft:ident, [$($n:literal)*]) => {$({
        let (name, input) = (stringify!($scalar), Box::new([Complex::<$scalar>::default(); $n]));
        let mut output = input.clone();
        let kernel = fft!(n = $n, scalar = $scalar);
        case(name, $n, "kronfft", || kernel.forward_into(black_box(&input), black_box(&mut output)));
        #[cfg(feature = "peers")]
        {
            let mut scratch = vec![Complex::default(); 8 * $n];
            let plan = rustfft::FftPlanner::new().plan_fft_forward($n);
            case(name, $n, "rustfft", || plan.process_with_scratch(&mut output[..], &mut scratch));
            case(name, $n, "rustfft", || plan.process_immutable_with_scratch(&input[..], &mut output[..], &mut scratch));
            let plan = zaft::Zaft::$zaft($n).unwrap();
            case(name, $n, "zaft", || {
                plan.execute_out_of_place_with_scratch(&input[..], &mut output[..], &mut scratch).unwrap()
            });
        }
    })*};
}

fn main() {
    cases!(f32, make_forward_fft_f32, [64 128 256 480 512 1024 2048 4096]);
    cases!(f64, make_forward_fft_f64, [64 128 256 480 512 1024 2048 4096]);
}
