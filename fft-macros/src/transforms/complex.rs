//! Complex transforms of any rank, each of which is one formula.

use super::arrays::{Array, Arrays};
use super::builder::Builder;
use super::kind::{Description, Passes, Transform};
use crate::spec::{Batch, Complex, Layout, Order, Refusal, Spec};
use fft_codegen::algorithms::Design;
use fft_codegen::formula::{Formula, i, kron, product};
use fft_codegen::passes::{Ends, Policy, Region, View};
use fft_codegen::program::{Buffer, Direction, Route, Signature, Task};

impl Transform for Complex {
    fn signature(&self, spec: &Spec) -> Signature {
        match self.layout {
            Layout::Interleaved => Signature::Interleaved { len: spec.elements() },
            Layout::Split => Signature::Split { len: spec.elements() },
        }
    }

    fn routes(&self, _: &Spec) -> Vec<Route> {
        let directions: &[Direction] = match self.order {
            Order::Natural => &[Direction::Both],
            Order::Scrambled | Order::Shifted => &[Direction::Forward, Direction::Inverse],
        };
        match self.layout {
            Layout::Interleaved => Route::each(Task::Transform, directions, &[false, true]),
            Layout::Split => Route::each(Task::Transform, directions, &[true]),
        }
    }

    fn is_plannable(&self) -> bool {
        *self == Self { layout: Layout::Interleaved, order: Order::Natural }
    }

    fn inner_length(&self, spec: &Spec) -> usize {
        spec.row()
    }

    fn passes(&self, mut builder: Builder, route: Route, arrays: &Arrays) -> Result<Passes, Refusal> {
        builder.context.in_place = route.in_place;
        let Design { name, formula, policy, .. } = self.whole_design(&builder, route.is_inverse())?;
        let (source, destination) =
            (self.view(&arrays.input, formula.size()), self.view(&arrays.output, formula.size()));
        let aligned_up_to = match route.task {
            Task::UnalignedTransform => builder.spec.stack / builder.lowering.machine.number_bytes(),
            Task::Transform | Task::BlockTransform | Task::Convolution => 0,
        };
        let policy = Policy { aligned_up_to, ..policy };
        let steps = builder.tidy(builder.lower(&formula, Ends::new(&source, &destination), policy)?)?;
        Ok(Passes { steps, description: Description { algo: name, formula: formula.to_string() } })
    }
}

impl Complex {
    /// The design whose formula is that of the whole array. The `inverse` one is to run with −i for i.
    pub(super) fn whole_design(&self, builder: &Builder, inverse: bool) -> Result<Design, Refusal> {
        let Spec { dims, batch, .. } = builder.spec;
        let design = builder.design_over(dims, *batch)?;
        let dft = design.batched(batch.outer);
        let formula = match self.order {
            Order::Natural => dft,
            Order::Scrambled if inverse => dft.transposed(),
            Order::Scrambled => dft,
            Order::Shifted if inverse => product([shift(dims, *batch), dft]),
            Order::Shifted => product([dft, shift(dims, *batch)]),
        };
        Ok(Design { formula, ..design })
    }

    fn view(&self, array: &Array, len: usize) -> View {
        match self.layout {
            Layout::Interleaved => array.numbers(len),
            // The two arrays of a split call are the real and the imaginary parts, of both the input and the output.
            Layout::Split => array.view(Region::split(Buffer::Input, (Buffer::Output, 0)), 0, &[(len, 1)]),
        }
    }
}

/// Multiplying sample j by ω^(j·⌈n/2⌉) brings bin ⌈n/2⌉ to the front. For an even n, that only changes every other sign.
fn shift(dims: &[usize], Batch { outer, inner }: Batch) -> Formula {
    let each =
        dims.iter().map(|&size| if size > 1 { Formula::Modulation { size, bin: size.div_ceil(2) } } else { i(1) });
    kron([i(outer)].into_iter().chain(each).chain([i(inner)]))
}
