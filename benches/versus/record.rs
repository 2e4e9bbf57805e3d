//! The times of whole runs, as a CSV file with a line for each race.

use crate::suites::{IN_PLACE, OURS};
use benches::peers::ALL;
use benches::race::Row;
use std::io::{Read, Write};

pub struct Entry {
    pub suite: String,
    pub run: usize,
    pub row: Row,
}

/// The columns of times.
pub fn contestants() -> Vec<&'static str> {
    [&[OURS, IN_PLACE], ALL].concat()
}

pub fn write(entries: &[Entry], output: impl Write) -> csv::Result<()> {
    let mut writer = csv::Writer::from_writer(output);
    writer.write_record([vec!["suite", "run", "scalar", "size"], contestants()].concat())?;
    for Entry { suite, run, row } in entries {
        let time =
            |name| row.best(&[name]).map_or(String::new(), |ns| format!("{ns:.*}", if ns < 1e3 { 2 } else { 0 }));
        let labels = [suite.clone(), run.to_string(), row.scalar.clone(), row.size.clone()];
        writer.write_record(labels.into_iter().chain(contestants().into_iter().map(time)))?;
    }
    Ok(writer.flush()?)
}

pub fn read(input: impl Read) -> csv::Result<Vec<Entry>> {
    let entry = |(suite, run, scalar, size, times): (String, usize, String, String, Vec<Option<f64>>)| {
        let times = contestants().into_iter().zip(times).filter_map(|(name, time)| Some((name, time?))).collect();
        Entry { suite, run, row: Row { scalar, size, times } }
    };
    csv::Reader::from_reader(input).deserialize().map(|line| line.map(entry)).collect()
}
