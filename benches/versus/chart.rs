//! The speed at each power of two and the lead in each suite, as SVG pictures.

use crate::record::Entry;
use crate::report::{Leads, groups, median};
use crate::suites::OURS;
use benches::peers::ALL;
use benches::race::Row;

const WIDTH: f64 = 360.0;
const HEIGHT: f64 = 240.0;
const TOP: f64 = 64.0;

const SERIES: [(&str, &str, &str); 7] = [
    ("kronfft", OURS, "#d1495b"),
    ("Intel IPP", "ipp", "#00798c"),
    ("Intel MKL", "mkl", "#66a182"),
    ("FFTW", "fftw", "#e09f3e"),
    ("RustFFT", "rustfft", "#6c757d"),
    ("zaft", "zaft", "#7b52ab"),
    ("FFmpeg", "ffmpeg", "#8c564b"),
];

/// By the convention of 5n·log₂n operations.
fn gflops(runs: &[&Row], name: &str) -> Option<f64> {
    let n: f64 = runs[0].size.parse().ok()?;
    Some(5.0 * n * n.log2() / median(runs.iter().filter_map(|row| row.best(&[name])))?)
}

fn text(x: f64, y: f64, anchor: &str, color: &str, content: impl std::fmt::Display) -> String {
    format!(r#"<text x="{x:.0}" y="{y:.0}" text-anchor="{anchor}" fill="{color}">{content}</text>"#)
}

fn picture(height: f64, lines: &[String]) -> String {
    let start = format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 860 {height}" font-family="sans-serif" font-size="13">"#
    );
    format!("{start}\n<rect width=\"860\" height=\"{height}\" fill=\"white\"/>\n{}\n</svg>\n", lines.join("\n"))
}

/// A line from the worst case of each suite to its mean, on a scale of logarithms.
pub fn leads_svg(entries: &[Entry]) -> String {
    let suites: Vec<_> = groups(entries).into_iter().filter_map(|group| Some((group.leads(ALL)?, group))).collect();
    let (x, bottom) = (|lead: f64| 510.0 + 110.0 * lead.log2(), 40.0 + 22.0 * suites.len() as f64);
    let mut lines =
        vec![text(x(2.0), 20.0, "middle", "#222", "The fastest peer's time over ours: ○ worst case, ● geometric mean")];
    for tick in [0.6, 0.75, 1.0, 1.5, 2.0, 4.0, 8.0] {
        let color = if tick == 1.0 { "#222" } else { "#ddd" };
        lines.push(format!(r#"<path d="M{:.0} 32V{bottom}" stroke="{color}"/>"#, x(tick)));
        lines.push(text(x(tick), bottom + 16.0, "middle", "#555", format!("{tick}×")));
    }
    for (row, (Leads { mean, least, .. }, group)) in suites.iter().enumerate() {
        let (y, from, to, ours) = (46.0 + 22.0 * row as f64, x(*least), x(*mean), SERIES[0].2);
        lines.push(text(410.0, y + 4.0, "end", "#222", format!("{}: {}", group.vectors, group.title.replace('`', ""))));
        lines.push(format!(r#"<g stroke="{ours}" stroke-width="2"><path d="M{from:.0} {y}H{to:.0}"/>"#));
        lines.push(format!(r#"<circle cx="{from:.0}" cy="{y}" r="4" fill="white"/><circle cx="{to:.0}" cy="{y}" r="4" fill="{ours}"/></g>"#));
    }
    picture(bottom + 28.0, &lines)
}

pub fn speed_svg(rows: &[Vec<&Row>]) -> String {
    let mut lines = Vec::new();
    for (index, (label, _, color)) in SERIES.into_iter().enumerate() {
        lines.push(text(100.0 + 110.0 * index as f64, 22.0, "middle", color, format!("● {label}")));
    }
    for (panel, rows) in rows.chunk_by(|a, b| a[0].scalar == b[0].scalar).enumerate() {
        lines.extend(draw(rows, 48.0 + 425.0 * panel as f64));
    }
    picture(345.0, &lines)
}

fn draw(rows: &[Vec<&Row>], left: f64) -> Vec<String> {
    let fastest = rows.iter().flat_map(|row| SERIES.map(|series| gflops(row, series.1))).flatten().fold(0.0, f64::max);
    let step = (fastest / 50.0).ceil() * 10.0;
    let x = |column: usize| left + WIDTH * column as f64 / (rows.len() - 1) as f64;
    let y = |gflops: f64| TOP + HEIGHT * (1.0 - gflops / (5.0 * step));

    let mut lines =
        vec![text(left, TOP - 14.0, "start", "#222", format!("{}: GFLOPS by 5n·log₂n, against n", rows[0][0].scalar))];
    for level in (0..=5).map(|tick| f64::from(tick) * step) {
        lines.push(format!(r##"<path d="M{left} {:.0}h{WIDTH}" stroke="#ddd"/>"##, y(level)));
        lines.push(text(left - 8.0, y(level) + 4.0, "end", "#555", level));
    }
    lines.extend(
        rows.iter()
            .enumerate()
            .step_by(2)
            .map(|(column, row)| text(x(column), TOP + HEIGHT + 22.0, "middle", "#555", &row[0].size)),
    );
    for (_, name, color) in SERIES.into_iter().rev() {
        let point =
            |(column, row): (usize, &Vec<&Row>)| Some(format!("{:.0},{:.0} ", x(column), y(gflops(row, name)?)));
        let points: String = rows.iter().enumerate().filter_map(point).collect();
        lines.push(format!(r#"<polyline points="{points}" fill="none" stroke="{color}" stroke-width="2.5"/>"#));
    }
    lines
}
