//! Races kronfft against FFTW, RustFFT, Intel IPP and Intel MKL, in turns and on the same buffers.

mod chart;
mod peak;
mod peers;
mod race;
mod report;
mod suites;
#[path = "../support/mod.rs"]
mod support;

use kronfft::prelude::*;
use peers::Peers;
use std::process::ExitCode;
use suites::{SUITES, Track};

const USAGE: &str = "usage: cargo bench --bench versus -- [SUITE]... [--misaligned] [--peers-avx2] [--chart]
  --chart       draw the suite powers to docs/speed.svg
  --misaligned  start the buffers 16 bytes after a cache line, as a Vec may
  --peers-avx2  hold IPP and MKL to AVX2, for the suite avx2";

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    let has = |word: &str| arguments.iter().any(|argument| argument == word);
    let names: Vec<&str> = SUITES.iter().map(|suite| suite.name).collect();
    let known = [&names[..], &["--misaligned", "--peers-avx2", "--chart"]].concat();
    if let Some(unknown) = arguments.iter().find(|argument| !known.contains(&argument.as_str())) {
        eprintln!("unknown argument `{unknown}`\n{USAGE}\nsuites: {}", names.join(", "));
        return ExitCode::FAILURE;
    }

    let peers = Peers::load(has("--peers-avx2"));
    println!("- kronfft: {}, {}", env!("CARGO_PKG_VERSION"), fft!(n = 64).info().backend);
    peers.describe().iter().for_each(|line| println!("- {line}"));
    println!("\nTimes are nanoseconds a call. A lead is the faster peer's time over ours.");

    let track = Track { peers: &peers, misalignment: if has("--misaligned") { 16 } else { 0 } };
    let all = !names.iter().any(|name| has(name));
    for suite in SUITES.iter().filter(|suite| all || has(suite.name)) {
        let rows = (suite.run)(&track);
        println!("\n### {}\n\n{}", suite.title, report::table(&rows));
        if suite.name == "powers" {
            print!("\n{}", report::shares_of_peak(&rows));
            if has("--chart") {
                std::fs::write(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/speed.svg"), chart::svg(&rows))
                    .expect("docs is writable");
            }
        }
    }
    ExitCode::SUCCESS
}
