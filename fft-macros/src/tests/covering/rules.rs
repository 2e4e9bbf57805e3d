//! Which options go together, as `docs/options.md` and `docs/algorithms.md` state it.
//!
//! A rule looks only at factors that have been drawn, so a set that is not allowed stays so whatever is added to it.

use super::choices::Factor::*;
use super::choices::{Choices, Length};
use fft_codegen::math::integers::{divisors, gcd, prime_factors, prime_powers};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Verdict {
    Allowed,
    Forbidden,
    /// The set is not tested, because the manual does not say whether it is accepted, or because no radix suits it.
    Open,
}

/// An array of this many elements can always be shared among threads.
pub const SHARED_ELEMENTS: usize = 512;

/// The most elements of an array with `unroll = full`.
const UNROLLED_ELEMENTS: usize = 4096;

const SWEEPING: [&str; 6] = ["stockham", "stockham_dif", "cooley_tukey", "gentleman_sande", "pease", "korn_lambiotte"];

#[rustfmt::skip]
const SCRAMBLING: [&str; 8] = [
    "", "row_column", "cooley_tukey", "gentleman_sande", "korn_lambiotte", "recursive_dif", "postpischil", "split_radix",
];

pub fn verdict(choices: &Choices) -> Verdict {
    let clashes = [options_clash, algo_clashes, cosine_clashes, job_clashes, fixed_point_clashes, length_clashes];
    if clashes.iter().any(|clashes| clashes(choices)) {
        return Verdict::Forbidden;
    }
    if is_open(choices) { Verdict::Open } else { Verdict::Allowed }
}

fn is_formula(choices: &Choices) -> bool {
    matches!(choices.length, Length::Formula(..))
}

fn rank(choices: &Choices) -> usize {
    if let Length::Shape(dims) = choices.length { dims.len() } else { 1 }
}

fn options_clash(choices: &Choices) -> bool {
    choices.has(Domain) && (choices.has(Layout) || choices.has(Order) || is_formula(choices))
        || is_formula(choices) && (choices.has(Algo) || choices.has(Radix) || choices.is(Order, "scrambled"))
        || rank(choices) > 1 && choices.is(Radix, "<list>")
        || choices.is(Unroll, "full") && (choices.has(Threads) || choices.has(Optimize))
        // Threads need `std`, which the bare-metal target lacks.
        || choices.is(Cpu, "bare_metal") && choices.has(Threads)
}

fn algo_clashes(choices: &Choices) -> bool {
    let Some(algo) = choices.get(Algo) else { return false };
    let is_for_shapes = ["row_column", "vector_radix"].contains(&algo);
    is_for_shapes && !matches!(choices.length, Length::Shape(_))
        || !is_for_shapes && !algo.is_empty() && rank(choices) > 1
        || algo == "vector_radix" && (choices.has(Domain) || choices.has(Transform))
        || algo == "multicore" && choices.is(Threads, "")
        || choices.is(Order, "scrambled") && !SCRAMBLING.contains(&algo)
        || choices.has(Radix) && ["postpischil", "split_radix", "rader", "bluestein"].contains(&algo)
}

fn cosine_clashes(choices: &Choices) -> bool {
    let has_dft_option =
        [Layout, Order, Threads, Convolve, Input, Offset, Samples, Bins, Output].map(|factor| choices.has(factor));
    choices.has(Transform) && (has_dft_option.contains(&true) || is_formula(choices) || choices.is_fixed_point())
        || choices.has(Transform) && choices.has(Window) && !choices.is(Transform, "mdct")
        || choices.is(Transform, "mdct") && matches!(choices.length, Length::Shape(_))
}

fn job_clashes(choices: &Choices) -> bool {
    let has_sizes = matches!(choices.length, Length::Sizes(_));
    let analyzes = [Input, Offset, Samples, Window, Bins, Output].iter().any(|&factor| choices.has(factor));
    (analyzes || choices.has(Convolve)) && (choices.has(Layout) || choices.is_fixed_point())
        || analyzes && (rank(choices) > 1 || choices.is(Order, "scrambled") || choices.has(Convolve))
        || has_sizes && (choices.has(Samples) || choices.has(Bins))
        || choices.is(Window, "<kbd>") && has_odd_window(choices)
        || choices.is(Window, "&OWN") && (has_sizes || choices.is(Scalar, "[f32, f64]"))
}

/// An even number of `samples` is drawn for `kbd` wherever the length has room for one. An MDCT has an even length anyway.
fn has_odd_window(choices: &Choices) -> bool {
    choices.length.transforms().concat().into_iter().any(|n| n == 1 || n % 2 == 1 && choices.is(Samples, ""))
}

fn fixed_point_clashes(choices: &Choices) -> bool {
    choices.is_fixed_point()
        && ([Batch, Layout, Order, Threads].iter().any(|&factor| choices.has(factor))
            || rank(choices) > 1
            || is_formula(choices)
            || choices.is(Norm, "<scale>")
            || choices.is(Norm, "<scale by n>")
            || choices.is(Fma, "true")
            || choices.has(Simd) && !choices.is(Simd, "1")
            || choices.has(Algo) && !SWEEPING.contains(&choices.value(Algo))
            || choices.length.transforms().concat().into_iter().any(|n| largest_prime(n) > 5))
}

fn length_clashes(choices: &Choices) -> bool {
    let dims = choices.length.transforms().concat();
    choices.is(Transform, "dct1") && dims.contains(&1)
        || choices.is(Transform, "mdct") && dims.iter().any(|n| n % 2 == 1)
        || choices.is(Unroll, "full") && least_elements(choices).1 > UNROLLED_ELEMENTS
        // Two unrolled transforms of the longest kind are more code than one macro call may have.
        || choices.is(Unroll, "full") && choices.is(Scalar, "[f32, f64]") && least_elements(choices).1 == UNROLLED_ELEMENTS
        || choices.has(Algo) && dft_lengths(choices).into_iter().any(|n| !algo_takes_length(choices.value(Algo), n))
}

/// The counts that the kind of batch stands for, ascending.
pub fn batch_counts(choices: &Choices) -> &'static [usize] {
    match choices.get(Batch) {
        Some("<rows>") => &[2, 3, 4, 5, 8, 9, 16, 24],
        Some("<few columns>") => &[2, 3, 4],
        Some("<many columns>") => &[5, 8, 9, 16, 24],
        _ => &[1],
    }
}

/// The elements of the shortest and of the longest array, with the smallest batch.
fn least_elements(choices: &Choices) -> (usize, usize) {
    let batch = batch_counts(choices)[0];
    let lengths = choices.length.transforms().into_iter().map(|dims| batch * dims.iter().product::<usize>());
    (lengths.clone().min().unwrap_or(0), lengths.max().unwrap_or(0))
}

fn is_open(choices: &Choices) -> bool {
    let lacks_radix = || {
        choices.get(Algo).is_some()
            && choices.get(Scalar).is_some()
            && has_dft_lengths(choices)
            && radices(choices).is_empty()
    };
    // Without `std`, whether the default `stack` is enough depends on the kernel's scratch.
    choices.is(Cpu, "bare_metal") && choices.get(Stack).is_some_and(|stack| stack != "1 << 30")
        || choices.has(Threads) && choices.is(Batch, "") && least_elements(choices).0 < SHARED_ELEMENTS
        || choices.has(Radix) && lacks_radix()
}

fn has_dft_lengths(choices: &Choices) -> bool {
    choices.get(Transform).is_some() && choices.get(Domain).is_some()
}

/// The lengths of the complex DFTs that `algo` and `radix` apply to. There are none until enough has been drawn.
fn dft_lengths(choices: &Choices) -> Vec<usize> {
    if !has_dft_lengths(choices) {
        return vec![];
    }
    let mut lengths = Vec::new();
    for dims in choices.length.transforms() {
        for (axis, &n) in dims.iter().enumerate() {
            lengths.push(match choices.value(Transform) {
                "" if choices.has(Domain) && axis + 1 == dims.len() && n % 2 == 0 => n / 2,
                "" => n,
                "dct1" => (2 * n - 2).max(1),
                "dst1" => 2 * n + 2,
                "mdct" if n % 4 != 0 => 2 * n,
                _ if n % 2 == 0 => n / 2,
                _ => n,
            });
        }
    }
    lengths
}

fn largest_prime(n: usize) -> usize {
    prime_factors(n).into_iter().max().unwrap_or(1)
}

fn algo_takes_length(algo: &str, n: usize) -> bool {
    match algo {
        "row_column" => true,
        "four_step" | "six_step" => prime_factors(n).len() > 1,
        "short_vector" => n.is_multiple_of(4),
        // Each factor is a multiple of the number of threads times the numbers in a cache line.
        "multicore" => n.is_multiple_of(256),
        "postpischil" => n.is_power_of_two() && n >= 4,
        "split_radix" => n.is_power_of_two(),
        "prime_factor" => prime_powers(n).len() > 1,
        "winograd" => n > 1 && 5040 % n == 0,
        "rader" => n > 2 && largest_prime(n) == n,
        "bluestein" => n >= 2,
        _ => largest_prime(n) < 64,
    }
}

/// Some values of `radix`, of the kind that was drawn, which suit every DFT of the kernel.
pub fn radices(choices: &Choices) -> Vec<Vec<usize>> {
    let lengths = dft_lengths(choices);
    let candidates = match choices.value(Radix) {
        "<one>" => divisors(lengths[0]).into_iter().skip(1).map(|radix| vec![radix]).collect(),
        _ if lengths.iter().all(|&n| n == lengths[0]) => factorizations(lengths[0], 4),
        _ => vec![],
    };
    let is_list = choices.is(Radix, "<list>");
    candidates
        .into_iter()
        .filter(|radices| lengths.iter().all(|&n| radix_suits(choices, n, radices, is_list)))
        .collect()
}

/// The ways to write `n` as a product of at most `count` factors above 1, in any order.
fn factorizations(n: usize, count: usize) -> Vec<Vec<usize>> {
    let mut found = Vec::from_iter((n > 1).then(|| vec![n]));
    for first in divisors(n).into_iter().filter(|&first| count > 1 && first > 1 && first < n) {
        found.extend(factorizations(n / first, count - 1).into_iter().map(|rest| [vec![first], rest].concat()));
    }
    found
}

fn radix_suits(choices: &Choices, n: usize, radices: &[usize], is_list: bool) -> bool {
    let (first, algo) = (radices[0], choices.value(Algo));
    let is_split = n.is_multiple_of(first) && first < n && radices.len() <= 2;
    let is_coprime = radices.iter().all(|&radix| n.is_multiple_of(radix) && gcd(radix, n / radix) == 1);
    match algo {
        "four_step" | "six_step" => is_split,
        "short_vector" => is_split && gcd(first, n / first).is_multiple_of(2),
        "multicore" => is_split && gcd(first, n / first).is_multiple_of(16),
        "prime_factor" => is_coprime && first < n,
        "winograd" => is_coprime && radices.iter().all(|&radix| prime_powers(radix).len() == 1),
        _ => {
            let longest = if choices.is_fixed_point() { 8 } else { 64 };
            (is_list || n.is_multiple_of(first)) && radices.iter().all(|&radix| radix <= longest)
        }
    }
}
