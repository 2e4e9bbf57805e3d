//! Random formulas are compiled correctly, and random tokens never make the compiler panic.

use super::check::{build, check};
use super::covering::{effort, seed};
use fft_codegen::formula::{Formula, f, i, kron, l, product, t};
use fft_codegen::math::integers::divisors;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

fn config(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases: cases * effort() as u32,
        rng_seed: RngSeed::Fixed(seed()),
        failure_persistence: None,
        max_shrink_iters: 0,
        ..ProptestConfig::default()
    }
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
    fn any_factorization(n in select(&[12, 30, 64, 72, 128, 134, 210][..]), choices in any::<[usize; 24]>(), extra in select(&["", "batch = 2", "simd = 1"][..])) {
        check(&format!("formula = {}, {extra}", factorization(n, &mut choices.into_iter())));
    }
}

proptest! {
    #![proptest_config(config(5000))]

    #[test]
    fn any_tokens_give_a_kernel_or_a_message(tokens in tokens()) {
        match build(&tokens) {
            Ok(built) => prop_assert!(!built.variants.is_empty()),
            Err(message) => prop_assert!(message.contains(' '), "{message}"),
        }
    }
}
