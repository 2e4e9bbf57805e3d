//! Races kronfft against the other libraries, in turns and on the same buffers.

mod chart;
mod record;
mod report;
mod suites;

use benches::peers::{ALL, Peers};
use benches::problem::HELD_TO_AVX2;
use benches::race::Track;
use record::Entry;
use std::error::Error;
use std::fs::{self, File};
use std::process::{Command, ExitCode, Stdio};
use suites::{SUITES, Suite, vectors};

const USAGE: &str =
    "usage: cargo bench --bench versus [--no-default-features] -- [SUITE]... [--csv | --publish=CPU | --redraw]
  --no-default-features  hold every contestant to AVX2
  --csv          print the times as CSV, and not as tables
  --publish=CPU  make three runs, put their times in docs/performance.csv under this name of the CPU, and redraw
  --redraw       make the summary in docs/performance.md and the charts from that file";

const DOCS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs");

type Outcome = Result<(), Box<dyn Error>>;

fn run(suites: &[&Suite], as_csv: bool) -> Outcome {
    let peers = Peers::load(HELD_TO_AVX2);
    eprintln!("kronfft: {}\n{}", vectors(), peers.describe().join("\n"));
    eprintln!("Times are nanoseconds a call. A lead is the fastest peer's time over ours.\n");
    let mut entries = Vec::new();
    for &&Suite { name, placement, run, .. } in suites {
        let entry = |row| Entry { vectors: vectors().into(), cpu: "This one".into(), suite: name.into(), run: 1, row };
        entries.extend(run(Track { peers: &peers, against: ALL, placement }).into_iter().map(entry));
        if !as_csv {
            println!("{}", report::times(&entries, vectors(), name));
        }
    }
    if as_csv {
        return Ok(record::write(&entries, std::io::stdout())?);
    }
    print!("{}", report::summary(&entries));
    Ok(())
}

/// Each run is a process of its own, with its own addresses. Other suites and instruction sets keep their times.
fn publish(suites: &[&Suite], cpu: &str) -> Outcome {
    let (path, names) = (format!("{DOCS}/performance.csv"), suites.iter().map(|suite| suite.name).collect::<Vec<_>>());
    let mut entries = File::open(&path).map_or(Ok(vec![]), record::read)?;
    entries.retain(|entry| entry.vectors != vectors() || !names.contains(&entry.suite.as_str()));
    for run in 1..=3 {
        let output =
            Command::new(std::env::current_exe()?).args(&names).arg("--csv").stderr(Stdio::inherit()).output()?;
        if !output.status.success() {
            return Err(format!("run {run} failed").into());
        }
        entries.extend(record::read(&output.stdout[..])?.into_iter().map(|entry| Entry {
            run,
            cpu: cpu.into(),
            ..entry
        }));
    }
    entries.sort_by_key(|entry| (entry.vectors.clone(), SUITES.iter().position(|suite| suite.name == entry.suite)));
    record::write(&entries, File::create(path)?)?;
    redraw()
}

fn redraw() -> Outcome {
    let entries = record::read(File::open(format!("{DOCS}/performance.csv"))?)?;
    let (path, summary) = (format!("{DOCS}/performance.md"), report::summary(&entries));
    let page = fs::read_to_string(&path)?;
    let start = page.find("| Work |").ok_or("docs/performance.md has no table whose first column is `Work`")?;
    let after = page[start..].split_once("\n\n").map_or("", |(_, after)| after);
    fs::write(path, format!("{}{summary}\n{after}", &page[..start]))?;
    for vectors in report::instruction_sets(&entries) {
        let path = format!("{DOCS}/speed-{}.svg", vectors.to_lowercase().replace('-', ""));
        fs::write(path, chart::speed_svg(&report::cases(&entries, vectors, "powers")))?;
    }
    fs::write(format!("{DOCS}/leads.svg"), chart::leads_svg(&entries))?;
    print!("{summary}");
    Ok(())
}

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    let (flags, wanted): (Vec<&str>, Vec<&str>) =
        arguments.iter().map(String::as_str).partition(|word| word.starts_with('-'));
    let suites: Vec<&Suite> = SUITES.iter().filter(|suite| wanted.is_empty() || wanted.contains(&suite.name)).collect();
    let names: Vec<&str> = SUITES.iter().map(|suite| suite.name).collect();
    let outcome = match (wanted.iter().all(|name| names.contains(name)), &flags[..]) {
        (true, [] | ["--csv"]) => run(&suites, !flags.is_empty()),
        (true, [flag]) if flag.starts_with("--publish=") => publish(&suites, &flag["--publish=".len()..]),
        (true, ["--redraw"]) => redraw(),
        _ => Err(format!("{USAGE}\nsuites: {}", names.join(", ")).into()),
    };
    outcome.map_err(|error| eprintln!("{error}")).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
