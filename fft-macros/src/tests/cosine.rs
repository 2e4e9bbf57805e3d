//! Cosine and sine transforms of every type.

use super::check::check;
use fft_codegen::formula::wave::Wave;

#[test]
fn every_type_by_every_method() {
    let arrays = [
        "n = 2",
        "n = 7",
        "n = 17",
        "n = 18",
        "n = 40",
        "n = 4, radix = 2",
        "n = 2, algo = stockham",
        "n = 45, batch = 2, batch_layout = columns",
        "shape = [6, 8]",
        "shape = [34, 3]",
    ];
    for (index, wave) in Wave::all().enumerate() {
        for (at, array) in arrays.iter().enumerate() {
            check(&format!(
                "transform = {}, {array}, norm = {}",
                wave.name(),
                ["ortho", "backward"][(index / 4 + at) % 2]
            ));
        }
    }
    for array in [
        "n = 2",
        "n = 4",
        "n = 30",
        "n = 120",
        "n = 420",
        "n = 16, batch = 3",
        "n = 8, batch = 3, batch_layout = columns",
    ] {
        check(&format!("transform = mdct, {array}"));
    }
}
