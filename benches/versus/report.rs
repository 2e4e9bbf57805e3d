//! Results as Markdown. Every figure is the median of the runs.

use crate::record::{Entry, contestants};
use crate::suites::{OURS, SUITES};
use benches::peers::{ALL, INTEL, OPEN};
use benches::race::Row;

pub fn median(values: impl Iterator<Item = f64>) -> Option<f64> {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    values.get(values.len().saturating_sub(1) / 2).copied()
}

/// Each case of a suite, as its row in each run.
pub fn cases<'a>(entries: &'a [Entry], suite: &str) -> Vec<Vec<&'a Row>> {
    let mut cases: Vec<Vec<&Row>> = Vec::new();
    for Entry { row, .. } in entries.iter().filter(|entry| entry.suite == suite) {
        match cases.iter_mut().find(|runs| (&runs[0].scalar, &runs[0].size) == (&row.scalar, &row.size)) {
            Some(runs) => runs.push(row),
            None => cases.push(vec![row]),
        }
    }
    cases
}

/// How many times longer the fastest of `peers` takes than our call out of place.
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
pub fn times(entries: &[Entry], suite: &str) -> String {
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
        + &cases(entries, suite).iter().map(row).collect::<String>()
}

/// The leads of one suite over some peers.
pub struct Leads<'a> {
    /// Geometric.
    pub mean: f64,
    pub least: f64,
    pub closest: &'a Row,
}

pub fn leads<'a>(entries: &'a [Entry], suite: &str, peers: &[&str]) -> Option<Leads<'a>> {
    let each: Vec<(f64, &Row)> =
        cases(entries, suite).iter().filter_map(|runs| Some((lead(runs, peers)?, runs[0]))).collect();
    let &(least, closest) = each.iter().min_by(|a, b| a.0.total_cmp(&b.0))?;
    Some(Leads { mean: (each.iter().map(|case| case.0.ln()).sum::<f64>() / each.len() as f64).exp(), least, closest })
}

pub fn summary(entries: &[Entry]) -> String {
    let mut table =
        heading(&["Work", "Our vectors", "Over all peers", "Over open libraries", "Over Intel's", "Closest case"]);
    for suite in SUITES {
        let Some(Leads { closest, .. }) = leads(entries, suite.name, ALL) else { continue };
        let figures = [ALL, OPEN, INTEL].map(|peers| {
            leads(entries, suite.name, peers)
                .map_or("–".into(), |Leads { mean, least, .. }| format!("{mean:.2} ({least:.2})"))
        });
        let labels = [suite.title, suite.vectors].map(String::from);
        table += &line([&labels[..], &figures, &[format!("{} {}", closest.scalar, closest.size)]].concat());
    }
    table
}
