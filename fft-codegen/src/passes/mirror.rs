//! The stages of a convolution: those of the transform, and then their mirror images.
//!
//! The unscaled inverse of a DFT is its conjugate transpose. So each stage is undone by its own transpose with −i for i, which
//! reads what the stage wrote and takes its twiddles from the same table. The last stage and its mirror image become one, with
//! the response between them, so the spectrum is never stored.
//!
//! Three stages A, B, C give the five stages A, B, C·response·C′, B′, A′.

use super::digits::{Digit, size};
use super::stage::{Diagonal, DiagonalKind, RoundTrip, Stage, Work};
use crate::formula::{Codelet, Convolution};
use crate::machine::{FIRST_LEVEL_BYTES, Machine};

/// The way back shares the tables of the way there. But one table of at most this size may get a copy that includes the scale.
const SCALED_TABLE_BYTES: usize = FIRST_LEVEL_BYTES / 8;

pub fn there_and_back(mut stages: Vec<Stage>, convolution: &Convolution, machine: &Machine) -> Vec<Stage> {
    let mut middle = stages.pop().expect("a walk makes at least one stage");
    let mut back: Vec<Stage> = stages.iter().rev().map(mirror_image).collect();

    // The scale costs nothing as a part of twiddles that are applied anyway. The middle stage of a real convolution also doubles
    // most bins, because each stands for its mirror image too. That factor moves with the scale, and the few other bins undo it.
    let mut scale = convolution.scale;
    if scale != 1.0
        && let Some(diagonals) = shortest_twiddles(&mut back, machine)
    {
        let moved = scale * usual_multiplicity(&middle);
        diagonals.push(Diagonal { kind: DiagonalKind::Listed([moved.into()].into()), rows: vec![], columns: vec![] });
        scale = usual_multiplicity(&middle).recip();
    }

    // Goedecker's butterfly needs its twiddles in a form that its transpose cannot use.
    if let Work::Codelet(codelet @ Codelet::Goedecker) = &mut middle.work {
        *codelet = Codelet::Dft(4);
    }
    let spectrum = std::mem::replace(&mut middle.write, middle.read.clone());
    middle.round_trip = Some(RoundTrip { spectrum, correlates: convolution.correlates, scale });
    middle.label = format!("{}, the product, and back", middle.label).into();
    [stages, vec![middle], back].concat()
}

fn mirror_image(stage: &Stage) -> Stage {
    let Stage { consumed, produced, read, write, before, after, .. } = stage.clone();
    let work = match &stage.work {
        Work::Codelet(codelet) => Work::Codelet(codelet.transposed()),
        Work::Bridge(bridge) => Work::Bridge(bridge.transposed().into()),
        // A nested transform is a whole DFT, which is symmetric.
        Work::Nested(nested) => Work::Nested(nested.clone()),
        Work::Folded(_) => unreachable!("the bridges of a convolution are not folded"),
    };
    Stage {
        work,
        label: format!("{} back", stage.label).into(),
        consumed: produced,
        produced: consumed,
        read: write,
        write: read,
        before: after,
        after: before,
        conjugated: !stage.conjugated,
        ..stage.clone()
    }
}

/// How many bins of the whole spectrum most outputs of the middle stage stand for. It is 2 in a real convolution, or else 1.
fn usual_multiplicity(middle: &Stage) -> f64 {
    match &middle.work {
        Work::Bridge(bridge) => bridge.bands.last().map_or(1.0, |band| band.codelet.bins_for_each_output()),
        Work::Codelet(_) | Work::Nested(_) | Work::Folded(_) => 1.0,
    }
}

/// The diagonals with the shortest table, among those that are applied to every element exactly once.
fn shortest_twiddles<'a>(stages: &'a mut [Stage], machine: &Machine) -> Option<&'a mut Vec<Diagonal>> {
    let sweeps =
        stages.iter_mut().filter(|stage| stage.is_sweep() && matches!(stage.work, Work::Codelet(Codelet::Dft(_))));
    let sides = sweeps.flat_map(|stage| [&mut stage.before, &mut stage.after]);
    let twiddles = sides.filter(|side| side.iter().any(|each| matches!(each.kind, DiagonalKind::Twiddle { .. })));
    twiddles
        .filter(|side| table_len(side) * machine.number_bytes() <= SCALED_TABLE_BYTES)
        .min_by_key(|side| table_len(side))
}

fn table_len(diagonals: &[Diagonal]) -> usize {
    let mut digits: Vec<Digit> = Vec::new();
    for &digit in diagonals.iter().flat_map(|diagonal| diagonal.rows.iter().chain(&diagonal.columns)) {
        if !digits.contains(&digit) {
            digits.push(digit);
        }
    }
    size(&digits)
}
