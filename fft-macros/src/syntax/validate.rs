//! Limits, and options that do not go together. Everything here is quick.

use super::choices::{Choices, Optimize, Unroll};
use crate::spec::{Algo, Domain, Layout, Norm, Order, Radix, Refusal, refuse};
use fft_codegen::formula::wave::Family;
use fft_codegen::machine::{Scalar, Target};
use fft_codegen::math::integers::largest_prime_factor;
use std::collections::HashSet;

const MAX_LENGTH: usize = 1 << 24;
const MAX_PRIME: usize = 65_537;
const MAX_ELEMENTS: usize = 1 << 26;
const MAX_UNROLLED: usize = 4096;
const MAX_THREADS: usize = 256;

/// The most code of one macro call, in looped kernels.
pub const MAX_CODE: usize = 256;

pub fn check_length(n: usize) -> Result<(), String> {
    if n == 0 {
        return Err("a length must be at least 1".into());
    }
    if n > MAX_LENGTH {
        return Err(format!(
            "{n} is past the limit of {MAX_LENGTH} (2^24) for a generated kernel; `Plan` takes longer transforms"
        ));
    }
    match largest_prime_factor(n) {
        prime if prime > MAX_PRIME => Err(format!(
            "the prime factor {prime} is past the limit of {MAX_PRIME} for a generated kernel; `Plan` takes any length"
        )),
        _ => Ok(()),
    }
}

/// The code and tables of a transform, in looped kernels.
pub fn code_size(choices: &Choices) -> usize {
    let unrolled = if choices.unroll == Unroll::Full { choices.elements() / 32 } else { 0 };
    1 + unrolled + choices.dims.iter().map(|&n| largest_prime_factor(n) / 2048).sum::<usize>()
}

/// `given` says whether an option was written.
pub fn validate(lengths: &[Choices], target: &Target, given: &dyn Fn(&str) -> bool) -> Result<(), Refusal> {
    let mut seen = HashSet::new();
    if let Some(repeated) = lengths.iter().find(|choices| !seen.insert((&choices.dims, choices.scalar.name()))) {
        return refuse("sizes", format!("{} is listed twice; remove one", repeated.n()));
    }
    lengths.iter().try_for_each(check_sizes)?;
    lengths.iter().try_for_each(|choices| super::job::validate(choices, given))?;
    lengths.iter().try_for_each(|choices| check_wave(choices, given))?;
    if lengths.len() > MAX_CODE || lengths.iter().map(code_size).sum::<usize>() > MAX_CODE {
        let message =
            format!("this is more generated code than one macro call may have (that of {MAX_CODE} looped kernels)");
        return refuse("sizes", message + "; list fewer sizes, unroll less, or use `Plan`");
    }
    lengths.iter().filter(|choices| choices.scalar.is_fixed()).try_for_each(check_fixed_point)?;
    lengths.iter().try_for_each(check_scale)?;
    check_combination(&lengths[0], target, given)
}

fn check_wave(choices: &Choices, given: &dyn Fn(&str) -> bool) -> Result<(), Refusal> {
    let Some(wave) = choices.wave else { return Ok(()) };
    let (name, is_lapped) = (wave.name(), matches!(wave.family, Family::Lapped { .. }));
    let for_the_dft = [
        ("domain", given("domain") && choices.domain == Domain::Complex),
        ("layout", choices.layout == Layout::Split),
        ("order", choices.order != Order::Natural),
        ("threads", choices.threads > 1),
        ("formula", given("formula")),
        ("algo", matches!(choices.algo, Algo::VectorRadix)),
    ];
    if let Some((option, _)) = for_the_dft.into_iter().find(|option| option.1) {
        return refuse(option, format!("this `{option}` is for the DFT; remove it or `transform = {name}`"));
    }
    if choices.scalar.is_fixed() {
        return refuse("scalar", format!("`{name}` is computed in floats; use `f32` or `f64`"));
    }
    if is_lapped && given("shape") {
        return refuse("shape", "the MDCT has one dimension; give `n`, and `batch` for several frames");
    }
    for &n in &choices.dims {
        if is_lapped && n % 2 == 1 {
            return refuse(
                "n",
                format!("the MDCT has an even number of coefficients, and {n} is odd; `dct4` takes any length"),
            );
        }
        if wave.period(n) == 0 {
            return refuse("n", "`dct1` needs at least 2 points in each dimension; the other types take 1");
        }
        check_length(wave.dft_len(n))
            .or_else(|problem| refuse("n", format!("this runs a DFT of length {}, and {problem}", wave.dft_len(n))))?;
    }
    Ok(())
}

fn check_scale(choices: &Choices) -> Result<(), Refusal> {
    match (choices.norm, choices.scalar) {
        (Some(Norm::Factors(_)), Scalar::Q15 | Scalar::Q31) => {
            refuse("scale", "fixed point takes its gain from `norm`; use that, or `forward_block` and its exponent")
        }
        (Some(Norm::Factors(factors)), Scalar::F32) if !factors.iter().all(|&factor| (factor as f32).is_normal()) => {
            refuse("scale", "a factor is beyond the range of f32; use `scalar = f64`")
        }
        _ => Ok(()),
    }
}

fn check_sizes(choices: &Choices) -> Result<(), Refusal> {
    if choices.n() > MAX_LENGTH {
        return refuse(
            "shape",
            format!(
                "a shape may have at most {MAX_LENGTH} (2^24) elements; \
                 `Plan` transforms the rows and columns of larger ones"
            ),
        );
    }
    if choices.elements() > MAX_ELEMENTS {
        return refuse(
            "batch",
            format!(
                "a batch may have at most {MAX_ELEMENTS} (2^26) elements; call a kernel with a smaller batch in a loop"
            ),
        );
    }
    if choices.unroll == Unroll::Full && choices.elements() > MAX_UNROLLED {
        let message =
            format!("`unroll = full` is limited to {MAX_UNROLLED} elements, and this array has {}", choices.elements());
        return refuse("unroll", message + "; `unroll = auto` keeps the loops");
    }
    Ok(())
}

fn check_fixed_point(choices: &Choices) -> Result<(), Refusal> {
    const SWEEPING: [&str; 6] =
        ["stockham", "stockham_dif", "cooley_tukey", "gentleman_sande", "pease", "korn_lambiotte"];
    if let prime @ 7.. = largest_prime_factor(choices.n()) {
        return refuse(
            "n",
            format!(
                "a fixed-point length has only the factors 2, 3 and 5, and {} has {prime}; pad it, or use `f32`",
                choices.n()
            ),
        );
    }
    if !matches!(choices.algo, Algo::Auto) && !matches!(choices.algo, Algo::Named(named) if SWEEPING.contains(&named)) {
        let message = format!(
            "fixed point scales the whole array in each pass, as `auto`, `{}` do; use one of them",
            SWEEPING.join("`, `")
        );
        return refuse("algo", message);
    }
    let for_floats = [
        ("shape", choices.dims.len() > 1),
        ("batch", choices.batch > 1),
        ("layout", choices.layout == Layout::Split),
        ("order", choices.order != Order::Natural),
        ("threads", choices.threads > 1),
        ("simd", choices.simd.is_some_and(|lanes| lanes > 1)),
        ("fma", choices.fma == Some(true)),
    ];
    match for_floats.into_iter().find(|option| option.1) {
        Some((option, _)) => refuse(
            option,
            format!("a fixed-point kernel is one scalar transform in natural order; remove `{option}`, or use `f32`"),
        ),
        None => Ok(()),
    }
}

fn check_combination(choices: &Choices, target: &Target, given: &dyn Fn(&str) -> bool) -> Result<(), Refusal> {
    let for_shapes = matches!(choices.algo, Algo::RowColumn | Algo::VectorRadix);
    let is_formula = matches!(choices.algo, Algo::Formula(_));
    let (is_real, is_scrambled) = (choices.domain == Domain::Real, choices.order == Order::Scrambled);
    let rules = [
        (given("scale") && given("norm"), "scale", "`scale` takes the place of `norm`; remove one of them"),
        (
            is_real && choices.order == Order::Shifted,
            "order",
            "a real transform has no bins below 0 to shift; remove `order = shifted` or `domain = real`",
        ),
        (
            for_shapes && !given("shape"),
            "algo",
            "this algorithm is for several dimensions; give `shape = [rows, columns]`",
        ),
        (
            choices.dims.len() > 1 && matches!(choices.algo, Algo::Named(_)),
            "algo",
            "this algorithm is for one dimension; with `shape`, use `auto`, `row_column` or `vector_radix`",
        ),
        (
            choices.dims.len() > 1 && matches!(choices.radix, Radix::List(_)),
            "radix",
            "a list of passes describes one dimension; with `shape`, give one radix, such as `radix = 4`",
        ),
        (
            given("batch_layout") && !given("batch"),
            "batch_layout",
            "`batch_layout` needs `batch`, the number of transforms",
        ),
        (
            is_real && choices.layout == Layout::Split,
            "layout",
            "a real signal has no imaginary array; remove `layout = split` or `domain = real`",
        ),
        (
            is_real && is_scrambled,
            "order",
            "a real transform pairs bin k with bin n − k, which needs natural order; remove `order = scrambled`",
        ),
        (
            is_real && is_formula,
            "domain",
            "a formula describes a complex transform; with `domain = real`, choose by `algo` and `radix`",
        ),
        (
            is_real && matches!(choices.algo, Algo::VectorRadix),
            "algo",
            "a real transform takes the last dimension first; use `row_column` or `auto`",
        ),
        (
            is_scrambled && is_formula,
            "order",
            "a formula must be the DFT in natural order; with `order = scrambled`, choose by `algo` and `radix`",
        ),
        (
            is_scrambled && matches!(choices.algo, Algo::VectorRadix),
            "order",
            "`vector_radix` sorts as it goes and has no reordering to skip; use `row_column` or `auto`",
        ),
        (choices.threads > 1 && !target.parallel, "threads", "`threads` needs the cargo feature `parallel` of kronfft"),
        (
            choices.threads > 1 && choices.unroll == Unroll::Full,
            "threads",
            "threads share loops, and `unroll = full` leaves none; remove one of them",
        ),
        (
            choices.optimize == Optimize::Size && choices.unroll == Unroll::Full,
            "optimize",
            "`unroll = full` makes the largest code; remove it or `optimize = size`",
        ),
        (choices.threads > MAX_THREADS, "threads", "at most 256 threads can share a transform"),
    ];
    rules.into_iter().find(|rule| rule.0).map_or(Ok(()), |(_, option, message)| refuse(option, message))
}
