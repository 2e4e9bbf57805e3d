//! Complex transforms, of any rank, as one formula.

use super::{Builder, Description, Transform};
use crate::formula::{i, kron};
use crate::passes::{Frame, Region, Step, View};
use crate::program::{Buffer, Route, Signature};
use crate::spec::{Complex, Layout, Order, Refusal, Spec};

impl Transform for Complex {
    fn signature(&self, spec: &Spec) -> Signature {
        match self.layout {
            Layout::Interleaved => Signature::Interleaved { len: spec.elements() },
            Layout::Split => Signature::Split { len: spec.elements() },
        }
    }

    fn has_route(&self, _: &Spec, Route { inverse, in_place, block }: Route) -> bool {
        !block && (in_place || self.layout == Layout::Interleaved) && (!inverse || self.order == Order::Scrambled)
    }

    fn is_plannable(&self) -> bool {
        *self == Self { layout: Layout::Interleaved, order: Order::Natural }
    }

    fn steps(&self, builder: Builder) -> Result<(Vec<Step>, Description), Refusal> {
        let (Spec { dims, batch, .. }, route) = (builder.spec, builder.route);
        let (design, permutation) = builder.dimensions(dims, *batch, self.order)?;
        let formula = design.batched(batch.outer);
        let permutation = permutation.map(|each| kron([i(batch.outer), each]));
        let description = Description { algo: design.name, formula: formula.to_string(), permutation };

        let view = |buffer| match self.layout {
            Layout::Interleaved => View::dense(Region::interleaved(buffer), formula.size()),
            Layout::Split => View::dense(Region::split(Buffer::Input, (Buffer::Output, 0)), formula.size()),
        };
        let source =
            view(if route.in_place { Buffer::Output } else { Buffer::Input }).mapped(builder.input_maps.clone());
        let destination = view(Buffer::Output);
        let formula = if route.inverse && self.order == Order::Scrambled { formula.transposed() } else { formula };
        let steps = builder.lower(&formula, [&source, &destination], design.policy, &Frame::default())?;
        Ok((builder.tidy(steps)?, description))
    }
}
