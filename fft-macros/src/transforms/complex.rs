//! Complex transforms, of any rank, as one formula.

use super::{Builder, Description, Transform};
use crate::spec::{Batch, Complex, Layout, Order, Refusal, Spec};
use fft_codegen::formula::{Formula, i, kron, product};
use fft_codegen::passes::{Frame, Region, Step, View, digit_permutation};
use fft_codegen::program::{BinDigit, Buffer, Route, Signature};

impl Transform for Complex {
    fn signature(&self, spec: &Spec) -> Signature {
        match self.layout {
            Layout::Interleaved => Signature::Interleaved { len: spec.elements() },
            Layout::Split => Signature::Split { len: spec.elements() },
        }
    }

    fn has_route(&self, _: &Spec, Route { inverse, in_place, block, .. }: Route) -> bool {
        !block && (in_place || self.layout == Layout::Interleaved) && (!inverse || self.order != Order::Natural)
    }

    fn is_plannable(&self) -> bool {
        *self == Self { layout: Layout::Interleaved, order: Order::Natural }
    }

    fn steps(&self, builder: Builder) -> Result<(Vec<Step>, Description), Refusal> {
        let (Spec { dims, batch, .. }, route) = (builder.spec, builder.route);
        let (design, permutation) = builder.dimensions(dims, *batch, self.order)?;
        let mut formula = design.batched(batch.outer);
        let scrambled = permutation.map(|each| digit_permutation(&kron([i(batch.outer), each]))).unwrap_or_default();
        let mut bins: Vec<_> =
            scrambled.into_iter().map(|(size, stride)| BinDigit { size, first: 0, stride }).collect();
        if self.order == Order::Shifted {
            let modulation = shift(dims, *batch);
            formula = product(if route.inverse { [modulation, formula] } else { [formula, modulation] });
            bins = shifted_bins(dims, *batch);
        }
        let description = Description { algo: design.name, formula: formula.to_string(), bins };

        let view = |buffer| match self.layout {
            Layout::Interleaved => View::dense(Region::interleaved(buffer), formula.size()),
            Layout::Split => View::dense(Region::split(Buffer::Input, (Buffer::Output, 0)), formula.size()),
        };
        let source =
            view(if route.in_place { Buffer::Output } else { Buffer::Input }).mapped(builder.input_maps.clone());
        let source = View { expendable: route.convolves, ..source };
        let destination = view(Buffer::Output).mapped(builder.output_maps.clone());
        let formula = if route.inverse && self.order == Order::Scrambled { formula.transposed() } else { formula };
        let steps = builder.lower(&formula, [&source, &destination], design.policy, &Frame::default())?;
        Ok((builder.tidy(steps)?, description))
    }
}

/// Multiplying sample j by ω^(j·⌈n/2⌉) brings bin ⌈n/2⌉ to the front. For even n that only changes signs.
fn shift(dims: &[usize], Batch { outer, inner }: Batch) -> Formula {
    let each =
        dims.iter().map(|&size| if size > 1 { Formula::Modulation { size, bin: size.div_ceil(2) } } else { i(1) });
    kron([i(outer)].into_iter().chain(each).chain([i(inner)]))
}

fn shifted_bins(dims: &[usize], Batch { outer, inner }: Batch) -> Vec<BinDigit> {
    let shifted = dims.iter().rev().map(|&size| (size, size.div_ceil(2)));
    let digit =
        |next: &mut usize, (size, first)| Some(BinDigit { size, first, stride: std::mem::replace(next, *next * size) });
    [(inner, 0)].into_iter().chain(shifted).chain([(outer, 0)]).filter(|digit| digit.0 > 1).scan(1, digit).collect()
}
