//! Our own kernels under criterion.

use criterion::{BenchmarkId, Criterion, Throughput};
use kronfft::prelude::*;
use std::hint::black_box;

fn bench<T: Copy + Default>(criterion: &mut Criterion, name: &str, kernel: &dyn DynFft<T>) {
    let mut group = criterion.benchmark_group(name);
    for &n in kernel.lengths() {
        // Zeros take as long as any other numbers, and stay finite however often they are transformed.
        let mut data = vec![Complex::default(); n];
        group.throughput(Throughput::Elements(n as u64));
        group.bench_function(BenchmarkId::from_parameter(n), |bencher| {
            bencher.iter(|| kernel.try_forward(black_box(&mut data)))
        });
    }
}

fn kernels(criterion: &mut Criterion) {
    bench(criterion, "f32", &fft!(sizes = [64, 480, 1009, 1024, 65_536]));
    bench(criterion, "f64", &fft!(sizes = [64, 480, 1009, 1024, 65_536], scalar = f64));
    bench(criterion, "stockham, radix 4, 4 lanes", &fft!(n = 1024, algo = stockham, radix = 4, simd = 4));

    let (kernel, mut bins) = (fft!(n = 1024, domain = real), [Complex::default(); 513]);
    criterion.bench_function("real/1024", |bencher| {
        bencher.iter(|| kernel.forward_into(black_box(&[0.0; 1024]), &mut bins))
    });
}

fn candidates(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("candidates");
    for candidate in kronfft::candidates!(n = 256, algo = [stockham, pease], radix = [4, 16]) {
        let mut job = candidate.job();
        group.bench_function(candidate.options(), |bencher| bencher.iter(&mut job));
    }
}

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    kernels(&mut criterion);
    candidates(&mut criterion);
    criterion.final_summary();
}
