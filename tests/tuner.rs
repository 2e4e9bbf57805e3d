//! `candidates!`, the ranking and the view of generated code.

use kronfft::prelude::*;
use kronfft::tune::{Candidate, Problem, rank};
use kronfft::{candidates, fft_source};

#[test]
fn lists_and_wildcards_give_every_valid_combination() {
    let listed = candidates!(n = 12, algo = [pease, rader, winograd], radix = [auto, 5, [3, 4]], simd = 1);
    let expected =
        ["pease, radix = auto", "pease, radix = [3, 4]", "winograd, radix = auto", "winograd, radix = [3, 4]"];
    assert_eq!(
        listed.map(|candidate| candidate.options()),
        expected.map(|middle| format!("n = 12, algo = {middle}, simd = 1"))
    );
    assert_eq!(candidates!(n = 4, scalar = f64, simd = *, unroll = _).len(), 12);
    assert_eq!(
        candidates!(n = 67, algo = *, simd = 1).map(|candidate| candidate.info().algo),
        ["rader", "rader", "bluestein"]
    );
}

#[test]
fn the_winning_line_compiles_to_the_same_kernel() {
    macro_rules! pasted {
        ($(fft!($($options:tt)*)),*) => { [$((format!("fft!({})", stringify!($($options)*)), fft!($($options)*).info())),*] };
    }
    let pasted = pasted![fft!(n = 64, algo = stockham, radix = 2), fft!(n = 64, algo = pease, radix = 2)];
    let report = rank(&candidates!(n = 64, algo = [stockham, pease], radix = 2));
    let (best, printed) = (report.measurements()[0], report.to_string());
    assert!(pasted.contains(&(printed.lines().last().unwrap().to_owned(), best.info)), "{printed}");
    assert!(
        best.nanoseconds <= report.measurements()[1].nanoseconds
            && (best.gflops * best.nanoseconds - 1920.0).abs() < 1e-9
    );

    let csv = report.to_csv();
    assert_eq!(csv.lines().count(), 3);
    assert!(csv.lines().nth(1).unwrap().starts_with(&format!("\"{}\",{},", best.options, best.info.backend)));
}

#[test]
fn every_kind_of_transform_is_checked() {
    let all = [
        candidates!(n = 15, domain = real, batch = 3, batch_layout = columns, scalar = f64),
        candidates!(shape = [4, 6], domain = real, norm = ortho, scalar = f64),
        candidates!(n = 8, batch = 5, layout = split, scalar = f64),
        candidates!(n = 128, order = scrambled, scalar = f64),
    ];
    all[0][0].job()();
    for measurement in rank(all.as_flattened()).measurements() {
        assert!(measurement.correct && (0.1..1.5).contains(&measurement.error), "{measurement:?}");
    }
}

#[test]
fn a_wrong_kernel_does_not_win() {
    let problem = Problem { dims: &[8], outer: 1, inner: 1, real: false, split: false, scale: 1.0 };
    // SAFETY: the kernel has the problem's length, though another scale.
    let wrong = unsafe { Candidate::<f32>::new::<_, _, false>(fft!(n = 8, norm = ortho), "wrong", problem) };
    assert_eq!(rank(&[wrong]).winner(), None);
    let report = rank(&[wrong, candidates!(n = 64)[0]]);
    assert_eq!(report.winner().unwrap(), "fft!(n = 64)");
    assert!(report.to_string().contains("wrong (WRONG)"));
}

#[test]
fn the_source_labels_each_pass_with_its_factor() {
    let source = fft_source!(n = 512, algo = cooley_tukey, radix = 8, unroll = none);
    for factor in ["kron(I(8), F(8), I(8))", "kron(F(8), I(64))"] {
        assert!(
            source.lines().any(|line| line.starts_with("            pass") && line.ends_with(&format!("// {factor}"))),
            "{factor}"
        );
    }
}
