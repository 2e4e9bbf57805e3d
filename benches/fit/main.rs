//! Times candidate kernels on this CPU, fits the prices of the cost model to them, and reports how far `auto` then is
//! from the best candidate, on sizes that the fit has not seen.

mod cases;
mod measure;
mod solve;

// A procedural macro cannot be linked, so its modules are built into this program a second time.
#[allow(dead_code)]
#[path = "../../fft-macros/src"]
mod macros {
    pub mod compile;
    pub mod compiled;
    pub mod emit;
    pub mod spec;
    pub mod syntax;
    pub mod transforms;
}

use cases::{Candidate, Case};
use fft_codegen::machine::{Backend, Prices, X86};
use macros::{compile, compiled, emit, spec, syntax, transforms};
use measure::Bench;
use std::error::Error;
use std::process::ExitCode;

const USAGE: &str = "usage: cargo run --release --bin fit -- [avx512 | avx2 | fma128]... [--check]
  --check  only report, with the prices as they are
With FIT_DETAILS set, it prints the time and the costs of every candidate.";

const FITTED: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../fft-codegen/src/machine/fitted.rs");

/// New prices have new favourites, which are timed for the next fit.
const ROUNDS: usize = 2;

/// A back end that stands for a kind of core, and the name of that kind's prices.
const CORES: [(&Backend, &str); 3] = [(&X86[0], "AVX512"), (&X86[1], "AVX2"), (&X86[2], "BITS_128")];

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

/// `backend` as the only one of its target.
fn with_prices(backend: &Backend, prices: Prices) -> &'static Backend {
    Box::leak(Box::new(Backend { level: 0, prices: Box::leak(Box::new(prices)), ..backend.clone() }))
}

fn fit(bench: &Bench, mut backend: &'static Backend) -> Outcome<&'static Backend> {
    let mut cases = cases::for_the_fit();
    for round in 1..=ROUNDS {
        for case in &mut cases {
            case.add_candidates(backend);
            case.add_detuned(backend);
        }
        let races = bench.race(&cases, backend)?;
        eprintln!("{}, before round {round}: {}", backend.name, report(&cases, &races, backend).0);
        backend = solve::prices(&cases, &races, backend);
    }
    Ok(backend)
}

/// A summary, and a line for each case.
fn report(cases: &[Case], races: &[Vec<measure::Timed>], backend: &'static Backend) -> (String, String) {
    let (mut losses, mut lines) = (Vec::new(), String::new());
    for (case, race) in cases.iter().zip(races) {
        let best = (0..race.len()).min_by(|&a, &b| race[a].time.total_cmp(&race[b].time)).expect("auto is a candidate");
        losses.push(100.0 * (race[0].time / race[best].time - 1.0));
        for (candidate, timed) in case.candidates.iter().zip(race).filter(|_| std::env::var_os("FIT_DETAILS").is_some())
        {
            let [estimate, count] = solve::costs(case, candidate, timed, backend);
            eprintln!(
                "{}; {candidate}; {:.1} ns; estimated {estimate:.0}; counted {count:.0}",
                case.options(),
                timed.time
            );
        }
        lines += &format!(
            "{:5.1}%  {}: {}{} of {}\n",
            losses[losses.len() - 1],
            case.options(),
            case.candidates[best],
            if matches!(case.candidates[best], Candidate::Planar(_)) { ", planar," } else { "" },
            race.len()
        );
    }
    let (mean, worst) = (losses.iter().sum::<f64>() / losses.len() as f64, losses.iter().copied().fold(0.0, f64::max));
    (
        format!("over {} cases, auto is {mean:.1}% behind the best on average and {worst:.1}% at worst", cases.len()),
        lines,
    )
}

/// Replaces the constant `name`.
fn save(name: &str, prices: &Prices) -> Outcome {
    let (file, head) = (std::fs::read_to_string(FITTED)?, format!("pub const {name}: Prices = "));
    let (before, rest) = file.split_once(&head).ok_or("the constant is missing")?;
    let after = rest.split_once(';').ok_or("the constant has no end")?.1;
    Ok(std::fs::write(FITTED, format!("{before}{head}{prices:#?};{after}"))?)
}

fn run(arguments: &[String]) -> Outcome {
    let has = |word: &str| arguments.iter().any(|argument| argument == word);
    if arguments.iter().any(|word| word != "--check" && CORES.iter().all(|core| core.0.name != word)) {
        return Err(USAGE.into());
    }
    let (bench, all) = (Bench::new()?, !CORES.iter().any(|core| has(core.0.name)));
    for (core, name) in CORES.into_iter().filter(|core| all || has(core.0.name)) {
        if !measure::runs_here(core) {
            println!("{}: this CPU does not have it", core.name);
            continue;
        }
        let mut backend = with_prices(core, core.prices.clone());
        if !has("--check") {
            backend = fit(&bench, backend)?;
            save(name, backend.prices)?;
        }
        let mut unseen = cases::unseen();
        unseen.iter_mut().for_each(|case| case.add_candidates(backend));
        let (summary, lines) = report(&unseen, &bench.race(&unseen, backend)?, backend);
        println!("{lines}{}: {summary}", core.name);
    }
    Ok(())
}

fn main() -> ExitCode {
    let outcome = run(&std::env::args().skip(1).collect::<Vec<_>>());
    outcome.map_err(|error| eprintln!("{error}")).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
