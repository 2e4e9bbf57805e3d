//! Bars over a logarithmic frequency axis.

use crate::analysis::Spectrum;

const COLUMNS: usize = 70;
const ROWS: usize = 16;
const DECIBELS_A_ROW: f32 = 5.0;
const EIGHTHS: [char; 9] = [' ', '▁', '▂', '▃', '▄', '▅', '▆', '▇', '█'];

pub fn draw(spectrum: &Spectrum) -> String {
    let last = spectrum.decibels.len() - 1;
    let bin_at = |column: usize| 2.0 * (last as f32 / 2.0).powf(column as f32 / COLUMNS as f32);
    let level = |column: usize| {
        let bins = bin_at(column).round() as usize..=(bin_at(column + 1).round() as usize).min(last);
        spectrum.decibels[bins].iter().copied().fold(f32::MIN, f32::max)
    };
    let levels: Vec<f32> = (0..COLUMNS).map(level).collect();
    let top = (levels.iter().copied().fold(-100.0, f32::max) / 10.0).ceil() * 10.0 + 0.0;

    let mut text = String::new();
    for row in 0..ROWS {
        let ceiling = top - row as f32 * DECIBELS_A_ROW;
        let glyph = |level: &f32| EIGHTHS[(8.0 + 8.0 * (level - ceiling) / DECIBELS_A_ROW).clamp(0.0, 8.0) as usize];
        let label = if row % 4 == 0 { format!("{ceiling:4.0} dB ┤") } else { format!("{:8}│", "") };
        text += &format!("{label}{}\n", levels.iter().map(glyph).collect::<String>().trim_end());
    }
    let ticks: String =
        (0..COLUMNS).step_by(10).map(|column| format!("{:<10.0}", bin_at(column) * spectrum.hertz_per_bin)).collect();
    text + &format!("{:8}└{}\n{:6}Hz {}\n", "", "┬─────────".repeat(COLUMNS / 10), "", ticks.trim_end())
}
