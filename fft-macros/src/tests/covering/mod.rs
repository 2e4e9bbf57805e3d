//! Kernels whose options are drawn together, so that a fault which needs several options at once is found.
//!
//! A *covering array* is a list of kernels in which every three option values that the manual allows together occur at
//! least once. Each kernel must be accepted, and each of its calls must give the reference's result.
//!
//! `KRONFFT_SEED` chooses another array and other random kernels. `KRONFFT_EFFORT` multiplies the number of random ones.

mod array;
mod choices;
mod random;
mod rules;
mod writing;

use super::check::{build_for_cpu, find_fault, target};
use crate::syntax::NAMES;
use choices::{Choices, Factor, Length};
use random::Random;
use rules::Verdict;
use std::collections::BTreeSet;
use std::panic::catch_unwind;
use std::sync::Mutex;

fn number_from_environment(name: &str) -> Option<u64> {
    std::env::var(name).ok().map(|value| value.parse().unwrap_or_else(|_| panic!("{name} must be a number")))
}

pub fn seed() -> u64 {
    number_from_environment("KRONFFT_SEED").unwrap_or(1)
}

pub fn effort() -> usize {
    number_from_environment("KRONFFT_EFFORT").unwrap_or(1) as usize
}

/// The options of one macro call, and the CPU that runs it.
struct Case {
    options: String,
    cpu: &'static str,
}

impl Case {
    fn new(choices: &Choices, random: &mut Random) -> Self {
        Self { options: writing::options(choices, random), cpu: choices.value(Factor::Cpu) }
    }

    fn build(&self) -> Result<Vec<super::check::Built>, String> {
        let (flags, level): (&[&str], u8) = match self.cpu {
            "avx512" => (&["x86", "std", "parallel"], 4),
            "avx2" => (&["x86", "std", "parallel"], 3),
            "fma128" => (&["x86", "std", "parallel"], 2),
            "sse2" | "frugal" => (&["x86", "std", "parallel"], 0),
            "bare_metal" => (&["small_stack"], 0),
            "neon_rtos" => (&["neon", "small_stack", "std", "parallel"], 0),
            other => (&[other, "std", "parallel"], 0),
        };
        build_for_cpu(&self.options, &target(flags), level, self.cpu == "frugal")
    }

    fn confirm(&self) -> Result<(), String> {
        for built in self.build().map_err(|refusal| format!("it is refused: {refusal}"))? {
            assert!(crate::emit::source(&built).contains("fn run"));
            find_fault(&built)?;
        }
        Ok(())
    }

    fn confirm_refusal(&self) -> Result<(), String> {
        self.build().map_or(Ok(()), |_| Err("it is accepted, although the manual forbids it".into()))
    }
}

/// Runs `test` on every kernel, on all cores, and fails with the list of those that did not pass.
fn test_each(kernels: &[Case], test: fn(&Case) -> Result<(), String>) {
    let (waiting, faults) = (Mutex::new(kernels.iter()), Mutex::new(Vec::new()));
    let next = || waiting.lock().unwrap().next();
    let work = || {
        while let Some(kernel) = next() {
            if let Err(fault) = catch_unwind(|| test(kernel)).unwrap_or(Err("the compiler panicked".into())) {
                faults.lock().unwrap().push(format!("fft!({}) for {}: {fault}", kernel.options, kernel.cpu));
            }
        }
    };
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    std::thread::scope(|scope| (0..cores).for_each(|_| _ = scope.spawn(work)));
    let faults = faults.into_inner().unwrap();
    assert!(
        faults.is_empty(),
        "{} of {} kernels, with seed {}:\n{}",
        faults.len(),
        kernels.len(),
        seed(),
        faults.join("\n")
    );
    println!("{} kernels, with seed {}", kernels.len(), seed());
}

fn test_covering_array(lengths: &[Length]) -> Vec<Case> {
    let mut random = Random::new(seed());
    let rows = array::cover_every_triple(lengths, &mut random);
    let kernels: Vec<Case> = rows.iter().map(|choices| Case::new(choices, &mut random)).collect();
    test_each(&kernels, Case::confirm);
    kernels
}

#[test]
fn every_three_option_values_work_together() {
    let kernels = test_covering_array(&Length::usual());
    let is_drawn =
        |name: &&str| kernels.iter().any(|kernel| format!(" {}", kernel.options).contains(&format!(" {name} = ")));
    let missing: BTreeSet<&str> = NAMES.into_iter().filter(|name| !is_drawn(name)).collect();
    // The attribute takes `crate` off before the compiler sees the options.
    assert_eq!(missing, BTreeSet::from(["crate"]));
}

#[test]
#[ignore = "takes several minutes; CI runs it"]
fn every_three_option_values_work_together_at_random_lengths() {
    let mut random = Random::new(seed());
    test_covering_array(&(0..24).map(|_| Length::random(&mut random)).collect::<Vec<_>>());
}

/// Where few options are given, the compiler chooses by the length, the CPU, `domain`, `order` and `batch`. So every
/// combination of those five is tried, in a kernel that has the calls of a convolution besides those of the transform.
#[test]
fn every_kind_of_array_works_on_every_cpu() {
    let (mut random, mut kernels) = (Random::new(seed()), Vec::new());
    for length in &Length::usual() {
        for mut choices in array::combinations(length, &[Factor::Cpu, Factor::Domain, Factor::Order, Factor::Batch]) {
            choices.set(Factor::Convolve, Some("true"));
            choices.set(Factor::Scalar, Some(*random.pick(&["", "f64"])));
            kernels.push(Case::new(&array::draw_the_rest(choices, 6, &mut random), &mut random));
        }
    }
    test_each(&kernels, Case::confirm);
}

/// Some kernels have many options and some have few. Each kind of work around the transform is about as likely.
fn random_choices<'a>(length: &'a Length, random: &mut Random) -> Choices<'a> {
    let job = *random.pick(&[Factor::Transform, Factor::Convolve, Factor::Output, Factor::Layout, Factor::Scalar]);
    let mut choices = *random.pick(&array::combinations(length, &[job]));
    // Long straight-line code would take most of the time, so it is drawn less often.
    if length.transforms()[0].iter().product::<usize>() > 200 && random.below(10) > 0 {
        choices.set(Factor::Unroll, Some(*random.pick(&["", "", "none"])));
    }
    array::draw_the_rest(choices, 1 + random.below(4), random)
}

#[test]
fn random_kernels_are_right() {
    let mut random = Random::new(seed());
    let draw = |_| {
        let length = Length::random(&mut random);
        Case::new(&random_choices(&length, &mut random), &mut random)
    };
    test_each(&(0..200 * effort()).map(draw).collect::<Vec<_>>(), Case::confirm);
}

/// Without this, a rule that forbids too much would leave a part of the compiler untested.
#[test]
fn what_the_rules_forbid_is_refused() {
    let (mut random, mut kernels) = (Random::new(seed()), Vec::new());
    while kernels.len() < 2000 * effort() {
        let length = Length::random(&mut random);
        let mut choices = random_choices(&length, &mut random);
        let factor = *random.pick(&Factor::ALL);
        choices.set(factor, Some(*random.pick(factor.values())));
        if rules::verdict(&choices) == Verdict::Forbidden {
            kernels.push(Case::new(&choices, &mut random));
        }
    }
    test_each(&kernels, Case::confirm_refusal);
}
