//! Results as Markdown.

use crate::peers::{INTEL, OPEN};
use crate::race::Row;
use crate::suites::{IN_PLACE, OURS};

/// How many times longer the fastest of `others` takes than our call out of place.
pub fn ratio(row: &Row, others: &[&str]) -> Option<f64> {
    Some(row.best(others)? / row.best(&[OURS])?)
}

pub fn table(rows: &[Row]) -> String {
    let names = [OURS, IN_PLACE, "fftw", "rustfft", "ipp", "mkl"];
    let mut lines = vec![
        "| Scalar | Size | kronfft | in place | FFTW | RustFFT | IPP | MKL | Lead over FFTW, RustFFT | Lead over IPP, MKL |".to_owned(),
        format!("| --- |{}", " ---: |".repeat(9)),
    ];
    for row in rows {
        let time = |name| row.best(&if name == "rustfft" { [name, "rustfft in place"] } else { [name; 2] });
        let times = names.map(|name| time(name).map_or("–".into(), |ns| format!("{ns:.*}", usize::from(ns < 100.0))));
        let leads = [OPEN, INTEL].map(|peers| ratio(row, peers).map_or("–".into(), |lead| format!("{lead:.2}")));
        lines.push(format!(
            "| {} | {} | {} | {} |",
            row.scalar,
            row.shape.label(),
            times.join(" | "),
            leads.join(" | ")
        ));
    }
    lines.push(String::new());
    for (what, others) in [
        ("Lead over FFTW and RustFFT", OPEN),
        ("Lead over IPP and MKL", INTEL),
        ("Time in place over out of place", &[IN_PLACE]),
    ] {
        let ratios: Vec<f64> = rows.iter().filter_map(|row| ratio(row, others)).collect();
        if let (Some(least), Some(most)) =
            (ratios.iter().copied().reduce(f64::min), ratios.iter().copied().reduce(f64::max))
        {
            let mean = (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
            lines.push(format!("- {what}: geometric mean {mean:.2}, from {least:.2} to {most:.2}."));
        }
    }
    lines.join("\n")
}

/// Our GFLOPS as a share of the FMA peak, in a row for each scalar.
pub fn shares_of_peak(rows: &[Row]) -> String {
    let scalars: Vec<&[Row]> = rows.chunk_by(|a, b| a.scalar == b.scalar).collect();
    let line = |first: String, cells: Vec<String>| format!("| {first} | {} |\n", cells.join(" | "));
    let mut table = line("Share of the FMA peak, %".into(), scalars[0].iter().map(|row| row.shape.label()).collect());
    table += &line("---".into(), vec!["---:".into(); scalars[0].len()]);
    for rows in scalars {
        let share = |row: &Row| Some(format!("{:.0}", 100.0 * row.gflops(&[OURS])? / row.peak?));
        let highest = rows.iter().filter_map(|row| row.peak).fold(0.0, f64::max);
        let cells = rows.iter().map(|row| share(row).unwrap_or("–".into())).collect();
        table += &line(format!("{}, of up to {highest:.0} GFLOPS", rows[0].scalar), cells);
    }
    table
}
