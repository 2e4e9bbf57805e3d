//! `threads`, from outside a pool, from inside one, and from several threads at once.
#![cfg(feature = "parallel")]

mod support;

use kronfft::prelude::*;
use rayon::prelude::*;
use support::{array, case, check, check_packed, complex_noise};

#[kernel(n = 8192, threads = 2)]
struct Shared;

#[test]
fn every_kind_of_transform_is_shared() {
    check(&Shared, case(&[8192]));
    check(&fft!(n = 4096, threads = 4, algo = multicore, scalar = f64), case(&[4096]));
    check(&fft!(n = 1000, threads = 3), case(&[1000]));
    check(&fft!(n = 480, batch = 7, threads = 3), case(&[480]));
    check(&fft!(shape = [64, 96], threads = 2), case(&[64, 96]));
    check_packed(&fft!(n = 2048, domain = real, threads = 2), case(&[2048]));
}

#[test]
fn callers_in_and_out_of_a_pool_do_not_disturb_each_other() {
    let transformed = |seed: u64| {
        let mut data = complex_noise::<f32>(8192, seed);
        Shared.forward(array(&mut data));
        data
    };
    let expected: Vec<_> = (0..16).map(transformed).collect();
    for threads in [1, 4] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        assert!(pool.install(|| (0..16).into_par_iter().map(transformed).collect::<Vec<_>>()) == expected);
    }
    let callers: Vec<_> = (0..16).map(|seed| std::thread::spawn(move || transformed(seed))).collect();
    assert!(callers.into_iter().map(|caller| caller.join().unwrap()).eq(expected));
}
