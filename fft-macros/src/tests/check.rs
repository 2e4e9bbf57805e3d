//! Builds a kernel, and compares every call of every variant with the reference.

use super::asked::Asked;
use super::calls::{self, Call, root_mean_square};
use super::interpreter::Interpreter;
use crate::compile::{compile, compile_for_machines, machines};
use crate::compiled::{Compiled, Variant};
use crate::spec::Spec;
use crate::syntax::Options;
use crate::transforms::Blueprint;
use fft_codegen::machine::Target;
use fft_codegen::program::{BinDigit, Route, Task};
use std::ops::Deref;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// A compiled transform, with what was asked for.
pub struct Built {
    pub asked: Asked,
    compiled: Compiled,
}

impl Deref for Built {
    type Target = Compiled;

    fn deref(&self) -> &Compiled {
        &self.compiled
    }
}

pub fn target(flags: &[&str]) -> Target {
    Target::new(&|flag| flags.contains(&flag))
}

fn specs(text: &str, target: &Target) -> Result<Vec<Spec>, String> {
    let options = Options::parse(text.parse().map_err(|_| "not tokens")?).map_err(|error| error.to_string())?;
    options.specs(target).map_err(|error| error.to_string())
}

/// The first transform of a macro call on x86, or the text of its error.
pub fn build(options: &str) -> Result<Built, String> {
    build_for(options, &target(&["x86", "std", "parallel"]))
}

pub fn build_for(options: &str, target: &Target) -> Result<Built, String> {
    let specs = specs(options, target)?;
    let compiled = compile(&specs, target).map_err(|refusal| refusal.message)?.swap_remove(0);
    Ok(Built { asked: Asked::new(options, &specs[0].dims), compiled })
}

/// Every transform of a macro call, each with only the variant that a CPU of this `level` runs.
///
/// With `frugal`, that is the variant which takes its place in a kernel that would have too much code.
pub fn build_for_cpu(options: &str, target: &Target, level: u8, frugal: bool) -> Result<Vec<Built>, String> {
    let specs = specs(options, target)?;
    let chosen = |spec: &Spec| {
        let machine = machines(spec, target).into_iter().find(|machine| machine.backend.level <= level);
        Vec::from_iter(machine.map(|machine| if frugal { machine.made_frugal() } else { machine }))
    };
    let compiled = compile_for_machines(&specs, target, chosen).map_err(|refusal| refusal.message)?;
    let built = |(spec, compiled): (&Spec, Compiled)| Built { asked: Asked::new(options, &spec.dims), compiled };
    Ok(specs.iter().zip(compiled).map(built).collect())
}

/// Builds a kernel for x86 and confirms it. A refusal fails the test.
#[track_caller]
pub fn check(options: &str) -> Built {
    check_for(options, &target(&["x86", "std", "parallel"]))
}

#[track_caller]
pub fn check_for(options: &str, target: &Target) -> Built {
    let built = build_for(options, target).unwrap_or_else(|error| panic!("{options}: {error}"));
    confirm(&built);
    built
}

#[track_caller]
pub fn confirm(built: &Built) {
    if let Err(fault) = find_fault(built) {
        panic!("{}: {fault}", built.asked.text);
    }
}

/// Describes the first call whose result is not the reference's.
pub fn find_fault(built: &Built) -> Result<(), String> {
    let order = order_of_bins(&built.asked)?;
    let calls = calls::all(&built.asked, &order);
    let order_of_batch = calls::order_of_batch(&built.asked, &order);
    let has_bin_at = !built.asked.is_analysis();
    if has_bin_at && bins_by_digits(&built.bin_digits, order_of_batch.len()) != order_of_batch {
        return Err("`bin_at` has the wrong order".into());
    }
    for variant in &built.variants {
        let calls = with_unaligned_calls(&calls, variant);
        if let Some((route, _)) =
            variant.programs.iter().find(|(route, _)| !calls.iter().any(|call| route.serves(call.route)))
        {
            return Err(format!("nothing checks {route:?}"));
        }
        for call in &calls {
            let error =
                catch_unwind(AssertUnwindSafe(|| error_over_tolerance(built, variant, call))).unwrap_or(f64::NAN);
            if error > 1.0 || error.is_nan() {
                let name = variant.machine.backend.name;
                return Err(format!("on {name}, {:?} is off by {error:.2e} times the tolerance", call.route));
            }
        }
    }
    Ok(())
}

/// Adds each call once more as the variant makes it for an unaligned output, if it has a program for that.
fn with_unaligned_calls(calls: &[Call], variant: &Variant) -> Vec<Call> {
    let transforms = calls.iter().filter(|call| call.route.task == Task::Transform);
    let unaligned =
        transforms.map(|call| Call { route: Route { task: Task::UnalignedTransform, ..call.route }, ..call.clone() });
    calls.iter().cloned().chain(unaligned.filter(|call| variant.program_for(call.route).is_some())).collect()
}

/// The bin that the manual promises at each position of one transform.
fn order_of_bins(asked: &Asked) -> Result<Vec<usize>, String> {
    match asked.value("order") {
        "shifted" => Ok(calls::shifted_order(&asked.dims)),
        "scrambled" => scrambled_order(asked),
        _ => Ok((0..asked.n()).collect()),
    }
}

/// A scrambled order follows from the length, `algo` and `radix`, so a kernel with no other options has the same one.
fn scrambled_order(asked: &Asked) -> Result<Vec<usize>, String> {
    let mut plain = format!("shape = {:?}, order = scrambled", asked.dims);
    for option in ["algo", "radix"].into_iter().filter(|option| !asked.value(option).is_empty()) {
        plain += &format!(", {option} = {}", asked.value(option));
    }
    let blueprint = Blueprint::new(&specs(&plain, &target(&["x86", "std"]))?[0]).map_err(|refusal| refusal.message)?;
    let order = bins_by_digits(&blueprint.bin_digits, asked.n());
    let mut sorted = order.clone();
    sorted.sort_unstable();
    if sorted.into_iter().eq(0..asked.n()) { Ok(order) } else { Err("`bin_at` names a bin twice".into()) }
}

/// What `bin_at` returns for each position below `len`.
fn bins_by_digits(digits: &[BinDigit], len: usize) -> Vec<usize> {
    let add_digit =
        |(rest, bin), digit: &BinDigit| (rest / digit.size, bin + (rest + digit.first) % digit.size * digit.stride);
    (0..len).map(|at| if digits.is_empty() { at } else { digits.iter().fold((at, 0), add_digit).1 }).collect()
}

fn error_over_tolerance(built: &Built, variant: &Variant, call: &Call) -> f64 {
    let is_split = built.asked.value("layout") == "split";
    let every_other = |first: usize| call.input.iter().skip(first).step_by(2).copied().collect();
    let (first_array, second_array) = match call.route {
        _ if is_split => (every_other(0), every_other(1)),
        route if route.in_place || route.task == Task::Convolution => (call.response.clone(), call.input.clone()),
        _ => (call.input.clone(), vec![f64::NAN; call.expected.len()]),
    };
    let run = Interpreter::run(built, variant, call.route, first_array, second_array);
    if variant.programs[0].0.serves(call.route) {
        assert_eq!(run.executed, variant.counts(), "info() reports other operations than run");
    }
    let [first_array, second_array, ..] = &run.memory;
    let found: Vec<f64> = match is_split {
        true => first_array.iter().zip(second_array).flat_map(|(&re, &im)| [re, im]).collect(),
        false => second_array.clone(),
    };
    let unit = 2.0_f64.powi(run.exponent);
    let errors: Vec<f64> = found.iter().zip(&call.expected).map(|(found, expected)| found * unit - expected).collect();
    root_mean_square(&errors) / tolerance(built, call, unit)
}

/// The root mean square that the errors may have. In fixed point, `unit` is the value of the result's last bit.
fn tolerance(built: &Built, call: &Call, unit: f64) -> f64 {
    let asked = &built.asked;
    if asked.fixed_point_bits().is_some() {
        // Each pass rounds, and keeps a few bits in reserve against overflow.
        return (4.0 + 2.0 * (asked.n() as f64).log2()) * unit;
    }
    // The interpreter computes in f64, so only its own rounding and the reference's remain.
    let epsilons = match asked.cosine_transform() {
        _ if call.route.task == Task::Convolution || asked.is_analysis() || !asked.value("window").is_empty() => 32.0,
        Some(_) => 24.0,
        None => 8.0,
    };
    // Goedecker's butterfly replaces a cosine of 0 with one that is negligible only in the kernel's own scalar.
    let has_tangents = asked.value("algo") == "postpischil";
    let tangents = if has_tangents { built.interface.scalar.epsilon() / 128.0 } else { 0.0 };
    (f64::EPSILON + tangents) * epsilons * call.size + f64::MIN_POSITIVE
}
