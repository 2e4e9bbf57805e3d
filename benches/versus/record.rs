//! The times of whole runs, as a CSV file with a line for each race.

use crate::suites::OURS;
use benches::peers::ALL;
use benches::race::Row;
use std::io::{Read, Write};

pub struct Entry {
    /// The instruction set of our kernels, which is also the most that a peer was allowed.
    pub vectors: String,
    pub cpu: String,
    pub suite: String,
    pub run: usize,
    pub row: Row,
}

/// The cells of one line of the file, in the order that `write` gives them.
type Line = (String, String, String, usize, String, String, Vec<Option<f64>>);

/// The columns of times.
pub fn contestants() -> Vec<&'static str> {
    [&[OURS], ALL].concat()
}

pub fn write(entries: &[Entry], output: impl Write) -> csv::Result<()> {
    let mut writer = csv::Writer::from_writer(output);
    writer.write_record([vec!["vectors", "cpu", "suite", "run", "scalar", "size"], contestants()].concat())?;
    for Entry { vectors, cpu, suite, run, row } in entries {
        let time =
            |name| row.best(&[name]).map_or(String::new(), |ns| format!("{ns:.*}", if ns < 1e3 { 2 } else { 0 }));
        let labels =
            [vectors.clone(), cpu.clone(), suite.clone(), run.to_string(), row.scalar.clone(), row.size.clone()];
        writer.write_record(labels.into_iter().chain(contestants().into_iter().map(time)))?;
    }
    Ok(writer.flush()?)
}

pub fn read(input: impl Read) -> csv::Result<Vec<Entry>> {
    let entry = |(vectors, cpu, suite, run, scalar, size, times): Line| {
        let times = contestants().into_iter().zip(times).filter_map(|(name, time)| Some((name, time?))).collect();
        Entry { vectors, cpu, suite, run, row: Row { scalar, size, times } }
    };
    csv::Reader::from_reader(input).deserialize().map(|line| line.map(entry)).collect()
}
