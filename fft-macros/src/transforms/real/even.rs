//! The rows of a real transform of even length: a DFT of the sample pairs, and the untangling.

use super::untangling::{OuterBins, tangling, untangling};
use crate::spec::Refusal;
use crate::transforms::arrays::{Array, Arrays};
use crate::transforms::rows::RowGroup;
use fft_codegen::algorithms::Design;
use fft_codegen::formula::product;
use fft_codegen::passes::{Ends, Room, Step, View};
use fft_codegen::program::Route;
use std::rc::Rc;

/// The passes of one group, and the design of its DFT.
pub fn passes(group: &RowGroup, route: Route, arrays: &Arrays) -> Result<(Vec<Step>, Design), Refusal> {
    let (builder, design) = (&group.builder, half_design(group)?);
    let (n, dft) = (builder.spec.row(), design.batched(group.rows));
    let outer_bins = match route {
        Route { in_place: true, .. } => OuterBins::Packed,
        _ if route.is_inverse() => OuterBins::RealParts,
        _ => OuterBins::WithZeros,
    };
    let (formula, source, destination) = if route.is_inverse() {
        let formula = product([dft, group.each(tangling(builder, n, outer_bins))]);
        (formula, bins(group, &arrays.input, outer_bins), sample_pairs(group, &arrays.output))
    } else {
        let formula = product([group.each(untangling(builder, n, outer_bins)), dft]);
        (formula, sample_pairs(group, &arrays.input), bins(group, &arrays.output, outer_bins))
    };
    Ok((builder.lower(&formula, Ends::new(&source, &destination), design.policy)?, design))
}

/// For a convolution, the design whose formula is the whole forward transform of one group, and the view of its `samples`.
pub fn forward_design(group: &RowGroup, samples: &Array) -> Result<(Design, View), Refusal> {
    let design = half_design(group)?;
    let untangling = group.each(untangling(&group.builder, group.builder.spec.row(), OuterBins::RealParts));
    Ok((Design { formula: product([untangling, design.batched(group.rows)]), ..design }, sample_pairs(group, samples)))
}

fn half_design(group: &RowGroup) -> Result<Design, Refusal> {
    let n = group.builder.spec.row();
    group.design(n / 2, 1, &format!(" (a real transform of length {n} runs a complex one of length {})", n / 2))
}

fn sample_pairs(group: &RowGroup, array: &Array) -> View {
    let n = group.builder.spec.row();
    group.pairs(array, n, &[(n / 2, 2)])
}

/// The view of the bins. The DFT can work in their memory, with each of its numbers where the bin of that number goes.
fn bins(group: &RowGroup, array: &Array, outer_bins: OuterBins) -> View {
    let n = group.builder.spec.row();
    let (bins, tangled) = match outer_bins {
        OuterBins::Packed => (group.reals(array, n, 0, &[(n, 1)]), sample_pairs(group, array)),
        OuterBins::WithZeros | OuterBins::RealParts => {
            (group.numbers(array, n + 2, 0, &[(n / 2 + 1, 2)]), group.numbers(array, n + 2, 0, &[(n / 2, 2)]))
        }
    };
    bins.with_room(if array.has_room { Room::Other(Rc::new(tangled)) } else { Room::None })
}
