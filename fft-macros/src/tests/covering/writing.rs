//! Writes a kernel's choices as the options of a macro call, with a definite value for each kind of value.

use super::choices::{Choices, Factor, Length};
use super::random::Random;
use super::rules::{self, SHARED_ELEMENTS};

pub fn options(choices: &Choices, random: &mut Random) -> String {
    let mut options = vec![length(choices.length)];
    for factor in Factor::ALL.into_iter().filter(|&factor| factor != Factor::Cpu) {
        options.extend(option(choices, factor, random));
    }
    options.join(", ")
}

fn length(length: &Length) -> String {
    match length {
        Length::N(n) => format!("n = {n}"),
        Length::Sizes(sizes) => format!("sizes = {sizes:?}"),
        Length::Shape(dims) => format!("shape = {dims:?}"),
        Length::Formula(k, m) => {
            format!("formula = kron(F({k}), I({m})) * T({n}, {m}) * kron(I({k}), F({m})) * L({n}, {k})", n = k * m)
        }
    }
}

fn option(choices: &Choices, factor: Factor, random: &mut Random) -> Option<String> {
    let (name, n) = (format!("{factor:?}").to_lowercase(), choices.length.transforms()[0].iter().product::<usize>());
    let bins = if choices.has(Factor::Domain) { n / 2 + 1 } else { n };
    let value = match choices.value(factor) {
        // A default is sometimes spelled out, which must change nothing.
        "" => {
            return default_value(factor)
                .filter(|_| random.below(8) == 0 && !matches!(choices.length, Length::Formula(..)))
                .map(|value| format!("{name} = {value}"));
        }
        "<scale>" => return Some(format!("scale = {}", random.pick(&["[3, -0.25]", "[1, 0.3]", "[-2, 1]"]))),
        "<scale by n>" => return Some(format!("scale = {}", random.pick(&["[1 / (2 * n), 1]", "[-2, n.sqrt()]"]))),
        "<several>" if choices.is(Factor::Algo, "multicore") => "2".into(),
        "<several>" => (2 + random.below(3)).to_string(),
        "<one>" | "<list>" => radix(choices, random),
        "<rows>" => format!("{}{}", batch(choices, random), random.pick(&["", ", batch_layout = rows"])),
        "<few columns>" | "<many columns>" => format!("{}, batch_layout = columns", batch(choices, random)),
        "<kaiser>" => format!("kaiser({})", random.pick(&["0", "2", "8.6"])),
        "<kbd>" => format!("kbd({})", random.pick(&["0", "3", "12.5"])),
        "<some>" if choices.is(Factor::Window, "<kbd>") && n > 1 => (2 + 2 * random.below(n / 2)).to_string(),
        "<offset>" => random.pick(&["2", "-0.75", "1.5"]).to_string(),
        "<some>" => (1 + random.below(n)).to_string(),
        "<lowest>" => format!("..{}", 1 + random.below(bins)),
        "<highest>" => format!("{}..", random.below(bins)),
        "<middle>" => {
            let start = random.below(bins);
            format!("{start}..{}", start + 1 + random.below(bins - start))
        }
        definite => definite.into(),
    };
    Some(format!("{name} = {value}"))
}

fn default_value(factor: Factor) -> Option<&'static str> {
    match factor {
        Factor::Algo | Factor::Radix | Factor::Simd | Factor::Fma | Factor::Unroll => Some("auto"),
        Factor::Threads | Factor::Batch => Some("1"),
        Factor::Transform => Some("dft"),
        Factor::Scalar => Some("f32"),
        Factor::Order => Some("natural"),
        Factor::Layout => Some("interleaved"),
        Factor::Convolve => Some("false"),
        Factor::Optimize => Some("speed"),
        _ => None,
    }
}

fn radix(choices: &Choices, random: &mut Random) -> String {
    // A kernel that is forbidden for another reason may have no radix that suits it.
    let suitable = Some(rules::radices(choices)).filter(|radices| !radices.is_empty()).unwrap_or(vec![vec![2]]);
    // Long codelets are slow to build, so the shorter of two draws is taken.
    let drawn = [random.pick(&suitable), random.pick(&suitable)];
    let radices = drawn.into_iter().min_by_key(|radices| radices.iter().max()).expect("two were drawn");
    if choices.is(Factor::Radix, "<list>") { format!("{radices:?}") } else { radices[0].to_string() }
}

/// A count that fills some vectors or leaves some lanes idle. Long and unrolled arrays get the smallest of their kind.
fn batch(choices: &Choices, random: &mut Random) -> usize {
    let lengths: Vec<usize> = choices.length.transforms().iter().map(|dims| dims.iter().product()).collect();
    let (shortest, longest) = (lengths[0], lengths[lengths.len() - 1]);
    let quick = if choices.is(Factor::Unroll, "full") { 128 } else { 1024 } / longest;
    let counts = rules::batch_counts(choices);
    let count = *random.pick(&counts[..counts.partition_point(|&count| count <= quick).max(1)]);
    if choices.has(Factor::Threads) { count.max(SHARED_ELEMENTS.div_ceil(shortest)) } else { count }
}
