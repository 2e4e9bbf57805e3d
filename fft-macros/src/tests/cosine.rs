//! Cosine and sine transforms against SciPy's definitions.

use super::check::{Built, check};
use super::interpreter::Interpreter;
use crate::spec::Norm;
use fft_codegen::formula::verify::noise;
use fft_codegen::formula::wave::Wave;
use std::f64::consts::{PI, SQRT_2};

/// The weight of input j in output k.
fn entry(name: &str, n: usize, [j, k]: [usize; 2], ortho: bool) -> f64 {
    let cos = |top: usize, bottom: usize| (PI * (top % (2 * bottom)) as f64 / bottom as f64).cos();
    let sin = |top: usize, bottom: usize| (PI * (top % (2 * bottom)) as f64 / bottom as f64).sin();
    let input = |is_edge: bool| {
        if !is_edge {
            2.0
        } else if ortho {
            SQRT_2
        } else {
            1.0
        }
    };
    let output = |is_edge: bool| if is_edge && ortho { 1.0 / SQRT_2 } else { 1.0 };
    match name {
        "dct1" => input(j == 0 || j == n - 1) * output(k == 0 || k == n - 1) * cos(j * k, n - 1),
        "dct2" => 2.0 * output(k == 0) * cos((2 * j + 1) * k, 2 * n),
        "dct3" => input(j == 0) * cos(j * (2 * k + 1), 2 * n),
        "dct4" => 2.0 * cos((2 * j + 1) * (2 * k + 1), 4 * n),
        "dst1" => 2.0 * sin((j + 1) * (k + 1), n + 1),
        "dst2" => 2.0 * output(k == n - 1) * sin((2 * j + 1) * (k + 1), 2 * n),
        "dst3" => input(j == n - 1) * sin((j + 1) * (2 * k + 1), 2 * n),
        "dst4" => 2.0 * sin((2 * j + 1) * (2 * k + 1), 4 * n),
        "mdct" => cos((2 * j + 1 + n) * (2 * k + 1), 4 * n),
        _ => entry("mdct", n, [k, j], ortho),
    }
}

pub fn confirm(built: &Built, wave: Wave, options: &str) {
    let spec = &built.spec;
    for inverse in [false, true] {
        let wave = if inverse { wave.transposed() } else { wave };
        let name = if inverse && wave.name() == "mdct" { "its transpose" } else { wave.name() };
        let input: Vec<f64> = noise(spec.elements() * wave.lens(1)[0]).into_iter().map(|z| z.re).collect();
        let (mut expected, mut inner) =
            (input.iter().map(|x| x * spec.scales()[usize::from(inverse)]).collect::<Vec<_>>(), spec.batch.inner);
        for &n in spec.dims.iter().rev() {
            let [from, to] = wave.lens(n);
            let output = |at: usize| {
                let (row, k, column) = (at / inner / to, at / inner % to, at % inner);
                (0..from)
                    .map(|j| {
                        expected[(row * from + j) * inner + column] * entry(name, n, [j, k], spec.norm == Norm::Ortho)
                    })
                    .sum()
            };
            (expected, inner) = ((0..expected.len() / from * to).map(output).collect(), inner * n);
        }
        for variant in &built.variants {
            for &(route, _) in variant.programs.iter().filter(|program| program.0.inverse == inverse) {
                let (x, y) = if route.in_place {
                    (vec![], input.clone())
                } else {
                    (input.clone(), vec![f64::NAN; expected.len()])
                };
                let run =
                    std::panic::AssertUnwindSafe(|| Interpreter::run(built, variant, route, x, y).memory[1].clone());
                let found = std::panic::catch_unwind(run).unwrap_or_else(|_| panic!("{options}: {route:?}"));
                let squares: f64 = found.iter().zip(&expected).map(|(a, b)| (a - b).powi(2)).sum();
                let error = (squares / expected.iter().map(|value| value * value).sum::<f64>()).sqrt();
                let tolerance = 24.0 * f64::EPSILON
                    + if options.contains("postpischil") { spec.scalar.epsilon() / 16.0 } else { 0.0 };
                assert!(
                    error <= tolerance,
                    "{options}: {} {route:?} is off by {error:e}",
                    variant.machine.backend.name
                );
            }
        }
    }
}

#[test]
fn every_type_by_every_method() {
    let arrays = [
        "n = 2",
        "n = 7",
        "n = 17",
        "n = 18",
        "n = 40",
        "n = 4, radix = 2",
        "n = 2, algo = stockham",
        "n = 45, batch = 2, batch_layout = columns",
        "shape = [6, 8]",
        "shape = [34, 3]",
    ];
    for (index, wave) in Wave::all().enumerate() {
        for (at, array) in arrays.iter().enumerate() {
            check(&format!(
                "transform = {}, {array}, norm = {}",
                wave.name(),
                ["ortho", "backward"][(index / 4 + at) % 2]
            ));
        }
    }
    for array in [
        "n = 2",
        "n = 4",
        "n = 30",
        "n = 120",
        "n = 420",
        "n = 16, batch = 3",
        "n = 8, batch = 3, batch_layout = columns",
    ] {
        check(&format!("transform = mdct, {array}"));
    }
}
