//! Whatever it is given, the compiler makes a kernel that the interpreter confirms, or an error.

use super::check::{check, check_if_valid};
use fft_codegen::algorithms::ALGORITHMS;
use fft_codegen::formula::{Formula, f, i, kron, l, product, t};
use fft_codegen::math::integers::divisors;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

fn config(cases: u32) -> ProptestConfig {
    let number = |name: &str| std::env::var(name).ok().and_then(|value| value.parse::<u32>().ok());
    let (seed, cases) = (number("KRONFFT_SEED").unwrap_or(1), cases * number("KRONFFT_EFFORT").unwrap_or(1));
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(seed.into()),
        failure_persistence: None,
        max_shrink_iters: 0,
        ..ProptestConfig::default()
    }
}

fn lengths() -> impl Strategy<Value = String> {
    let small = || prop_oneof![1..20_usize, select(&[24, 32, 36, 64, 67][..])];
    prop_oneof![
        (1..140_usize).prop_map(|n| format!("n = {n}")),
        (small(), small()).prop_map(|(a, b)| format!("n = {a} * {b}")),
        (0..11).prop_map(|log| format!("n = 1 << {log}")),
        (small(), 1..13).prop_map(|(a, b)| format!("shape = [{a}, {b}]")),
        (1..7, 1..7, 1..9).prop_map(|(a, b, c)| format!("shape = [{a}, {b}, {c}]")),
    ]
}

fn options() -> impl Strategy<Value = String> {
    let algos: Vec<&str> =
        ALGORITHMS.iter().map(|algorithm| algorithm.name).chain(["row_column", "vector_radix"]).collect();
    let groups = [
        (0.5, "algo", algos),
        (0.2, "radix", vec!["2", "3", "4", "8", "16", "[4, 4]", "[2, 3, 4]"]),
        (0.4, "scalar", vec!["f32", "f64", "f64", "q15", "[f64, f32]"]),
        (0.6, "simd", vec!["1", "2", "4", "8"]),
        (0.3, "fma", vec!["true", "false"]),
        (0.25, "unroll", vec!["full", "none", "none"]),
        (0.15, "optimize", vec!["size"]),
        (0.3, "norm", vec!["none", "forward", "ortho"]),
        (0.25, "transform", vec!["dct1", "dct2", "dct3", "dct4", "dst1", "dst2", "dst3", "dst4", "mdct"]),
        (0.3, "domain", vec!["real"]),
        (0.15, "layout", vec!["split"]),
        (0.3, "order", vec!["scrambled", "shifted"]),
        (0.1, "scale", vec!["[3, -0.25]", "[1, 1 / 3]"]),
        (0.3, "batch", vec!["2", "9", "3, batch_layout = columns", "8, batch_layout = columns"]),
        (0.1, "threads", vec!["2", "3"]),
    ];
    let option = |(odds, name, values): (f64, &'static str, Vec<&'static str>)| {
        prop::option::weighted(odds, select(values))
            .prop_map(move |value| value.map_or(String::new(), |value| format!(", {name} = {value}")))
    };
    groups.into_iter().map(option).collect::<Vec<_>>().prop_map(|options| options.concat())
}

/// The options of an analysis, or else a convolution.
fn jobs() -> impl Strategy<Value = String> {
    let some = |name: &'static str, values: &'static [&'static str]| {
        prop::option::of(select(values))
            .prop_map(move |value| value.map_or(String::new(), |value| format!(", {name} = {value}")))
    };
    let analysis = [
        some("input", &["i8", "u16", "f32"]),
        some("samples", &["1", "2", "3", "7", "16", "25", "50", "101"]),
        some("window", &["hamming", "kaiser(2)", "vorbis", "&OWN"]),
        some("bins", &["..1", "1..2", "..5", "3..", "4..17", "16..33", "30..41"]),
        some("output", &["complex", "power", "magnitude"]),
    ];
    prop_oneof![
        4 => analysis.prop_map(|options| options.concat()),
        3 => Just(", convolve = true".to_owned()),
        1 => some("window", &["sine", "&OWN"]).prop_map(|window| window + ", transform = mdct"),
    ]
}

fn tokens() -> impl Strategy<Value = String> {
    let words = "n = = = , , , sizes shape formula radix simd algo batch F I L T R kron transpose * * - << / . pow sqrt kaiser .. as usize f32 f64 auto \
                 0 1 2 3 4 8 6 1e3 'a' \"n\" 99999999999999999999999 18446744073709551615 4294967296 :: ! | || & # true 'label";
    let token = select(words.split_whitespace().collect::<Vec<_>>()).prop_map(str::to_owned);
    let tree = token.prop_recursive(4, 24, 6, |inner| {
        (select(&["()", "()", "[]", "{}"][..]), prop::collection::vec(inner, 0..6))
            .prop_map(|(brackets, inside)| format!("{}{}{}", &brackets[..1], inside.join(" "), &brackets[1..]))
    });
    (
        select(
            &[
                "",
                "n = ",
                "formula = ",
                "formula = F",
                "sizes = ",
                "n = 8, radix = ",
                "n = 8, scale = ",
                "n = 8, scalar = ",
                "n = 8, bins = ",
                "n = 8, window = ",
            ][..],
        ),
        prop::collection::vec(tree, 0..7),
    )
        .prop_map(|(start, trees)| format!("{start}{}", trees.join(" ")))
}

/// A DFT by equation 8 or its transpose at each level, with pairs of permutations that cancel.
fn factorization(n: usize, choices: &mut impl Iterator<Item = usize>) -> Formula {
    let (factors, mut choose) = (divisors(n), |count: usize| choices.next().unwrap_or(0) % count);
    let (k, stride, style) = (factors[choose(factors.len())], factors[choose(factors.len())], choose(6));
    if k == 1 || k == n {
        return f(n);
    }
    let (m, outer, inner) = (n / k, factorization(k, choices), factorization(n / k, choices));
    let detour = if style < 2 { l(n, stride) * l(n, n / stride) } else { i(n) };
    let formula = product([kron([outer, i(m)]), t(n, m), detour, kron([i(k), inner]), l(n, k)]);
    if style % 2 == 0 { formula } else { formula.transposed() }
}

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn any_combination_of_options(length in lengths(), options in options()) {
        check_if_valid(&(length + &options));
    }

    #[test]
    fn any_job(length in lengths(), job in jobs(), options in options(), dropped in any::<u16>()) {
        // Fewer options make a valid kernel more often.
        let kept = options.split(", ").enumerate().filter(|(at, option)| dropped >> at & 1 == 0 && !option.is_empty());
        check_if_valid(&kept.fold(length + &job, |all, (_, option)| all + ", " + option));
    }

    #[test]
    fn any_factorization(n in select(&[12, 30, 64, 72, 128, 134, 210][..]), choices in any::<[usize; 24]>(), extra in select(&["", "batch = 2", "simd = 1"][..])) {
        check(&format!("formula = {}, {extra}", factorization(n, &mut choices.into_iter())));
    }
}

proptest! {
    #![proptest_config(config(5000))]

    #[test]
    fn any_tokens(tokens in tokens()) {
        check_if_valid(&tokens);
    }
}
