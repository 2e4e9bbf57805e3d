//! Results as Markdown. Every figure is the median of the runs.

use crate::record::{Entry, contestants};
use crate::suites::{OURS, Part, SUITES};
use benches::peers::{ALL, INTEL, OPEN};
use benches::race::Row;
use benches::timing::geometric_mean;
use std::collections::BTreeSet;

pub fn median(values: impl Iterator<Item = f64>) -> Option<f64> {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    values.get(values.len().saturating_sub(1) / 2).copied()
}

/// Each case of a suite, as its row in each run.
pub fn cases<'a>(entries: &'a [Entry], vectors: &str, suite: &str) -> Vec<Vec<&'a Row>> {
    let mut cases: Vec<Vec<&Row>> = Vec::new();
    for Entry { row, .. } in entries.iter().filter(|entry| entry.vectors == vectors && entry.suite == suite) {
        match cases.iter_mut().find(|runs| (&runs[0].scalar, &runs[0].size) == (&row.scalar, &row.size)) {
            Some(runs) => runs.push(row),
            None => cases.push(vec![row]),
        }
    }
    cases
}

/// How many times longer the fastest of `peers` takes than our call.
fn lead(runs: &[&Row], peers: &[&str]) -> Option<f64> {
    median(runs.iter().filter_map(|row| Some(row.best(peers)? / row.best(&[OURS])?)))
}

fn line(cells: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    cells.into_iter().fold("|".to_owned(), |line, cell| format!("{line} {} |", cell.as_ref())) + "\n"
}

fn heading(columns: &[&str]) -> String {
    line(columns) + &line((0..columns.len()).map(|column| if column == 0 { "---" } else { "---:" }))
}

/// Nanoseconds for each case and contestant.
pub fn times(entries: &[Entry], vectors: &str, suite: &str) -> String {
    let row = |runs: &Vec<&Row>| {
        let time = |name| median(runs.iter().filter_map(|row| row.best(&[name])));
        let times =
            contestants().into_iter().map(|name| time(name).map(|ns| format!("{ns:.*}", usize::from(ns < 100.0))));
        let figures = times.chain([lead(runs, ALL).map(|lead| format!("{lead:.2}"))]);
        line(
            [format!("{} {}", runs[0].scalar, runs[0].size)]
                .into_iter()
                .chain(figures.map(|cell| cell.unwrap_or("–".into()))),
        )
    };
    heading(&[&[suite][..], &contestants(), &["lead"]].concat())
        + &cases(entries, vectors, suite).iter().map(row).collect::<String>()
}

/// One row of the summary: the cases of one part of a suite, on one instruction set.
pub struct Group<'a> {
    pub title: &'static str,
    pub vectors: &'a str,
    pub cpu: &'a str,
    cases: Vec<Vec<&'a Row>>,
}

/// The leads of one group over some peers.
pub struct Leads<'a> {
    /// The geometric mean.
    pub mean: f64,
    pub least: f64,
    pub closest: &'a Row,
}

impl<'a> Group<'a> {
    pub fn leads(&self, peers: &[&str]) -> Option<Leads<'a>> {
        let each: Vec<(f64, &Row)> = self.cases.iter().filter_map(|runs| Some((lead(runs, peers)?, runs[0]))).collect();
        let &(least, closest) = each.iter().min_by(|a, b| a.0.total_cmp(&b.0))?;
        Some(Leads { mean: geometric_mean(each.iter().map(|case| case.0)), least, closest })
    }
}

/// The instruction sets that `entries` has times for, each once.
pub fn instruction_sets(entries: &[Entry]) -> BTreeSet<&str> {
    entries.iter().map(|entry| entry.vectors.as_str()).collect()
}

pub fn groups(entries: &[Entry]) -> Vec<Group<'_>> {
    let mut groups = Vec::new();
    for vectors in instruction_sets(entries).into_iter().rev() {
        for suite in SUITES {
            let Some(entry) = entries.iter().find(|entry| entry.vectors == vectors && entry.suite == suite.name) else {
                continue;
            };
            for part in suite.parts {
                let cases = cases_of_part(cases(entries, vectors, suite.name), part);
                groups.extend(cases.map(|cases| Group { title: part.title, vectors, cpu: &entry.cpu, cases }));
            }
        }
    }
    groups
}

/// A part has no cases unless both of its ends have been timed, because its title would then promise too much.
fn cases_of_part<'a>(mut cases: Vec<Vec<&'a Row>>, part: &Part) -> Option<Vec<Vec<&'a Row>>> {
    let Some([shortest, longest]) = part.lengths else { return Some(cases) };
    let length = |runs: &Vec<&Row>| runs[0].size.parse::<usize>().unwrap_or(0);
    cases.retain(|runs| (shortest..=longest).contains(&length(runs)));
    [shortest, longest].iter().all(|&end| cases.iter().any(|runs| length(runs) == end)).then_some(cases)
}

pub fn summary(entries: &[Entry]) -> String {
    let mut table =
        heading(&["Work", "Vectors", "CPU", "Over all peers", "Over open libraries", "Over Intel's", "Closest case"]);
    for group in groups(entries) {
        let Some(Leads { closest, .. }) = group.leads(ALL) else { continue };
        let figures = [ALL, OPEN, INTEL].map(|peers| {
            group.leads(peers).map_or("–".into(), |Leads { mean, least, .. }| format!("{mean:.2} ({least:.2})"))
        });
        let labels = [group.title, group.vectors, group.cpu].map(String::from);
        table += &line([&labels[..], &figures, &[format!("{} {}", closest.scalar, closest.size)]].concat());
    }
    table
}
